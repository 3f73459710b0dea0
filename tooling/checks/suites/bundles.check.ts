// Bundles the libraries from their tarballs, as a user's project would.
import { copyFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { budgets } from '../src/budgets.js';
import { withEsbuild, withVite } from '../src/bundlers.js';
import { installInto } from '../src/outside.js';
import { run, scratchFolder, writeFiles } from '../src/shell.js';
import { libraries, pack } from '../src/workspace.js';

const project = scratchFolder();
const specifiers = libraries
  .flatMap(({ entries }) => entries.map(({ specifier }) => specifier))
  .filter((name) => !name.endsWith('/threads'));

beforeAll(async () => installInto(project, Object.values(await pack(libraries, project))));

let pages = 0;
/** Writes a page with this script, in a folder of its own. */
function pageOf(script: string): { folder: string; entry: string } {
  const folder = writeFiles(join(project, `page-${pages++}`), {
    'index.html': '<script type="module" src="./main.js"></script>',
    'main.js': script,
  });
  return { folder, entry: join(folder, 'main.js') };
}

describe.each(specifiers)('%s bundles for a browser', (name) => {
  const script = `import * as library from '${name}'; console.log(library);`;

  test('with esbuild', async () => expect((await withEsbuild(pageOf(script).entry)).warnings).toEqual([]));

  test('with esbuild, from CommonJS', async () => {
    const { entry } = pageOf(`console.log(require('${name}'));`);
    expect((await withEsbuild(entry)).warnings).toEqual([]);
  });

  test('with Vite', async () => expect(await withVite(pageOf(script).folder)).toEqual([]));
});

test('a Node built-in is noticed with both', async () => {
  const { folder, entry } = pageOf("import { threadSolver } from '@smcut/exact/threads'; threadSolver();");
  await expect(withEsbuild(entry)).rejects.toThrow('worker_threads');
  expect(await withVite(folder)).toContainEqual(expect.stringContaining('worker_threads'));
});

describe('HiGHS', () => {
  /** Prints 2, the least whole x with 2x ≥ 3. */
  const solveWith = (solver: string): string => `
    const rows = { start: [0, 1], columns: [0], values: [-2], limit: [-3] };
    const program = { offset: 0, cost: [1], lower: [0], upper: [5], integer: [1], start: [5], rows };
    const { values } = await ${solver}.solve(program, { seconds: 300, nodes: Infinity });
    console.log(String(values[0]));`;
  const local = `import { localSolver } from '@smcut/exact'; ${solveWith('localSolver()')}`;
  const putWasmIn = (folder: string): void =>
    copyFileSync(
      createRequire(join(project, 'package.json')).resolve('highs/runtime'),
      join(folder, 'highs.wasm'),
    );

  test("solves in esbuild's bundle, with highs.wasm beside it", async () => {
    const { folder, entry } = pageOf(local);
    putWasmIn(writeFiles(folder, { 'bundle.js': (await withEsbuild(entry, { format: 'esm' })).code }));
    expect(await run(['node', 'bundle.js'], folder)).toBe('2\n');
  });

  test("comes whole with Vite's page", async () => {
    const { folder } = pageOf(local);
    await withVite(folder);
    expect(readdirSync(join(folder, 'dist/assets'))).toContainEqual(expect.stringMatching(/^highs.*\.wasm$/));
  });

  test('solves in a worker that was bundled from `@smcut/exact/worker`', async () => {
    const { folder, entry } = pageOf("import '@smcut/exact/worker';");
    const solver = "threadSolver(new URL('./bundle.js', import.meta.url))";
    writeFiles(folder, {
      'bundle.js': (await withEsbuild(entry, { format: 'esm', platform: 'node' })).code,
      'server.js': `import { threadSolver } from '@smcut/exact/threads'; ${solveWith(solver)}`,
    });
    putWasmIn(folder);
    expect(await run(['node', 'server.js'], folder)).toBe('2\n');
  });
});

test.each(['@smcut/flow', '@smcut/lattice'])('%s brings no other package', async (name) => {
  expect((await withEsbuild(pageOf(`export * from '${name}';`).entry)).packages).toEqual([name]);
});

test('deferred acceptance leaves the lattice out', async () => {
  const classes = ['RotationPoset', 'Sublattice', 'Census', 'Matching'];
  const kept = async (names: string): Promise<string[]> => {
    const { code } = await withEsbuild(pageOf(`export ${names} from '@smcut/lattice';`).entry, {
      format: 'esm',
    });
    return classes.filter((name) => code.includes(`var ${name} = class`));
  };
  expect(await kept('*')).toEqual(classes);
  expect(await kept('{ Market, studentOptimalMatching }')).toEqual(['Matching']);
});

test.for(budgets)('the budget for $job is kept', async ({ kB, imports }, { annotate }) => {
  const lines = Object.entries(imports).map(([name, names]) => `export { ${names} } from '@smcut/${name}';`);
  const { code } = await withEsbuild(pageOf(lines.join('\n')).entry, { format: 'esm', minify: true });
  const size = gzipSync(code).length / 1000;
  await annotate(`${size} kB`);
  expect(size).toBeLessThanOrEqual(kB);
});
