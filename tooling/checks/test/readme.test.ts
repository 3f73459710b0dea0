import { expect, test } from 'vitest';
import { importedBy, installedBy, linksOutOf, pagesNamedBy, unmentioned } from '../src/readme.js';

const install = '```sh\nnode ../smcut/install.js --global smcut io\n```\n';

test('the install command counts only at the top', () => {
  expect(installedBy(`# Title\n\n${install}`)).toEqual(['smcut', 'io']);
  expect(installedBy('words\n'.repeat(20) + install)).toBeNull();
  expect(installedBy('```sh\nnpm install smcut\n```')).toBeNull();
});

test('imports and pages are found', () => {
  expect(importedBy("import { a } from '@smcut/two-stage/threads';")).toEqual(['two-stage']);
  expect(pagesNamedBy('See `docs/ties.md`.')).toEqual(['docs/ties.md']);
});

test('a link must stay within the tarball, or be a full address', () => {
  const good = ['#title', 'src', 'src/index.ts', 'https://example.org'];
  const bad = ['../../docs/ties.md', '../lattice/README.md', 'test/a.ts', '#absent'];
  const readme = `# Title\n\n${[...good, ...bad].map((link) => `[text](${link})`).join(' ')}`;
  expect(linksOutOf(readme, ['README.md', 'src/index.ts'])).toEqual(bad);
});

test('a word of prose does not mention an export', () => {
  const readme = 'It can fill and `solve(problem)`.\n\n```ts\njoin(a, b);\n```';
  expect(unmentioned(readme, ['fill', 'solve', 'join', 'sol'])).toEqual(['fill', 'sol']);
});
