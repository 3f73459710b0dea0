import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { attempt, scratchFolder, writeFiles } from '../src/shell.js';
import { root } from '../src/workspace.js';

/** A file, its source, and the rules that it breaks. */
const cases = [
  ['packages/representability/src/a.ts', "import '@smcut/flow';", []],
  ['packages/siblings/src/a.ts', "await import('@smcut/exact');", []],
  ['packages/exact/src/threads.ts', "import 'node:os';", []],
  ['apps/cli/src/a.ts', "import 'node:fs'; import '@smcut/flow';", []],
  ['packages/lattice/src/a.ts', "import '@smcut/flow';", ['layer-of-lattice']],
  ['packages/io/src/a.ts', "import type { A } from '@smcut/exact'; export type B = A;", ['layer-of-io']],
  ['packages/new/src/a.ts', "import '@smcut/flow';", ['package-without-a-layer']],
  ['packages/siblings/src/b.ts', "import '@smcut/exact';", ['exact-is-loaded-on-demand']],
  ['packages/jobs/src/a.ts', "import '../../flow/src/index.js';", ['packages-are-imported-by-name']],
  [
    'packages/jobs/src/b.ts',
    "import '../../../apps/cli/src/a.js';",
    ['nothing-imports-apps-or-tooling', 'packages-are-imported-by-name'],
  ],
  ['packages/io/src/b.ts', "import 'node:fs';", ['node-only-behind-threads']],
  ['packages/exact/src/a.ts', "import './threads.js';", ['threads-are-a-separate-entry']],
  ['packages/flow/src/a.ts', "import 'stray';", ['undeclared-dependency']],
  ['packages/flow/src/b.ts', "import 'absent';", ['unresolved-import']],
  ['packages/io/src/c.ts', "import './d.js';", ['cycle-of-types', 'import-cycle']],
  ['packages/flow/src/c.ts', "import type { D } from './d.js'; export type C = D;", ['cycle-of-types']],
];

const workspace = scratchFolder();
const depcruise = (...args) =>
  attempt(
    [
      join(root, 'node_modules/.bin/depcruise'),
      'packages',
      'apps',
      '--config',
      join(root, 'tooling/config/layers.cjs'),
      ...args,
    ],
    workspace,
  );
let violations;

beforeAll(async () => {
  writeFiles(workspace, {
    ...Object.fromEntries(cases),
    'packages/io/src/d.ts': "import './c.js';",
    'packages/flow/src/d.ts': "import './c.js'; export type D = 1;",
    'node_modules/stray/index.js': '',
    'package.json': '{}',
  });
  mkdirSync(join(workspace, 'node_modules/@smcut'));
  for (const name of ['flow', 'exact']) {
    const folder = writeFiles(join(workspace, 'packages', name), {
      'package.json': JSON.stringify({ exports: { '@smcut/source': './src/index.ts' } }),
      'src/index.ts': 'export type A = 1;',
    });
    symlinkSync(folder, join(workspace, 'node_modules/@smcut', name));
  }
  ({ violations } = JSON.parse((await depcruise('--output-type', 'json')).stdout).summary);
});

test.each(cases)('%s with `%s` breaks %j', (file, _, rules) => {
  expect(
    violations
      .filter(({ from }) => from === file)
      .map(({ rule }) => rule.name)
      .sort(),
  ).toEqual(rules);
});

test('a violation fails the check', async () => {
  const { status, stdout } = await depcruise();
  expect(stdout).toContain('layer-of-lattice');
  expect(status).toBeGreaterThan(0);
});
