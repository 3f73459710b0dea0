import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { programOf, typeErrors } from '../src/compiler.js';
import { commandsOf, runCommand } from '../src/manual/commands.js';
import { brokenLinks, parsePage } from '../src/manual/page.js';
import { runProgram } from '../src/manual/programs.js';
import { scratchFolder, writeFiles } from '../src/shell.js';

const scratch = scratchFolder();

describe('programs', () => {
  const run = (code) => runProgram(code, join(scratch, 'program.mjs'));

  test.each([
    'const sum: number = 1 + 1;\nconsole.log(sum, [sum]); // → 2 [ 2 ]\nconsole.log("unclaimed");',
    'console.log(\n  1,\n);\n// → 1',
    'for (const i of [1, 2]) {\n  console.log(i);\n}\n// → 1\n// → 2',
  ])('a true claim passes: %j', (code) => expect(run(code)).resolves.toBeUndefined());

  test.each([
    ['console.log(12); // → 1', 'claims: 1\nprints: 12'],
    ['console.log(1); // → 2\nconsole.log(2); // → 1', 'claims: 2\nprints: 1'],
    ['if (false) console.log(1); // → 1', 'never ran'],
    ['const one = 1; // → 1', 'cannot be checked'],
    ['throw new Error("broken");', 'broken'],
  ])('%j fails', (code, message) => expect(run(code)).rejects.toThrow(message));

  test('types are strict', () => {
    writeFiles(scratch, { 'loose.mts': '\nconst text: string = null;' });
    const path = join(scratch, 'loose.mts');
    expect(typeErrors(programOf([path]), path)).toEqual([
      expect.stringContaining("loose.mts:2: Type 'null'"),
    ]);
  });
});

describe('commands', () => {
  test('are found with their lines and statuses', () => {
    const { blocks } = parsePage(
      '# Title\n\n```sh file=run.sh\nnpm test\nsmcut a \\\n  b # exit 1\nsmcut c\n```',
    );
    expect(blocks).toMatchObject([{ language: 'sh', file: 'run.sh' }]);
    expect(commandsOf(blocks[0])).toEqual([
      { text: 'smcut a \\\n  b # exit 1', line: 5, status: 1 },
      { text: 'smcut c', line: 7, status: 0 },
    ]);
  });

  test('must end with the stated status, also in a pipe', async () => {
    writeFiles(scratch, { 'exit.js': 'process.exit(Number(process.argv[2]));' });
    const run = (text, status) => runCommand({ text, status, line: 1 }, scratch, 'exit.js');
    await run('smcut 2 # exit 2', 2);
    await expect(run('smcut 0', 1)).rejects.toThrow('exited with 0, not 1');
    await expect(run('smcut 2 | cat', 0)).rejects.toThrow('exited with 2, not 0');
  });
});

test('links must lead to a file, a folder or a heading', () => {
  const good = [
    '../README.md#the-solve-command',
    '#here',
    'images/',
    'images/a%20b.svg',
    'https://example.org/x',
  ];
  const bad = ['README.md', '../README.md#missing', '#there', 'image'];
  const links = [...good, ...bad].map((target) => `[text](${target})`).join(' ');
  const pages = new Map([
    ['README.md', parsePage('## The `solve` command')],
    ['docs/page.md', parsePage(`# Here\n\n${links} ![](a.png) <img src="b.png"> \`[code](ignored)\``)],
  ]);
  const files = [...pages.keys(), 'docs/images/a b.svg'];
  expect(brokenLinks('docs/page.md', pages, files)).toEqual([...bad, 'a.png', 'b.png']);
});
