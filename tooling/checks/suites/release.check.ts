// Rehearses two releases against a local registry, and follows them as a user would. The tests run in order.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { programOf, typeErrors } from '../src/compiler.js';
import { installedPackages } from '../src/outside.js';
import { type Registry, startRegistry } from '../src/release/registry.js';
import { type Rehearsal, rehearsalIn } from '../src/release/rehearsal.js';
import { run, scratchFolder, writeFiles } from '../src/shell.js';
import { cli, libraries, manifestOf, root, withDependencies } from '../src/workspace.js';

const LATTICE = '@smcut/lattice';
const names = libraries.map(({ name }) => name).sort();
const dependents = names.filter((name) => name !== LATTICE && withDependencies(name).includes(LATTICE));

const scratch = scratchFolder();
let registry: Registry;
let rehearsal: Rehearsal;
let first: Record<string, string>;
let second: Record<string, string>;

beforeAll(async () => {
  registry = await startRegistry(join(scratch, 'registry'));
  rehearsal = rehearsalIn(scratch, registry.url);
});
afterAll(() => registry.stop());

/** Our scope comes from the local registry, and all else from wherever npm is set to look. */
const newProject = (name: string): string =>
  writeFiles(join(scratch, name), {
    'package.json': '{ "private": true, "type": "module" }',
    '.npmrc': `@smcut:registry=${registry.url}`,
  });
const install = (project: string, ...args: string[]): Promise<string> =>
  run(['npm', 'install', '--no-audit', '--no-fund', '--prefer-online', ...args], project);
const oursIn = (project: string): string[] =>
  installedPackages(project)
    .filter((name) => names.includes(name))
    .sort();
const latticeIn = (project: string): string => join(project, 'node_modules', LATTICE);
const earlyUser = join(scratch, 'early');

test('a release can be installed: the libraries with their peers, and the command', async () => {
  first = await rehearsal.version();
  await rehearsal.publish();
  await install(newProject('early'), ...names.filter((name) => name !== LATTICE));
  expect(oursIn(earlyUser)).toEqual(names);

  const project = newProject('command');
  await install(project, `--registry=${registry.url}`, cli.name);
  expect(await run([join(project, 'node_modules/.bin/smcut'), '--version'], project)).toBe(
    `${first[cli.name]}\n`,
  );
});

test('a minor release of lattice bumps nothing else', async () => {
  rehearsal.note(LATTICE, 'minor');
  second = await rehearsal.version();
  const [major, minor] = first[LATTICE].split('.').map(Number);
  expect(second).toEqual({ ...first, [LATTICE]: `${major}.${minor + 1}.0` });
  await rehearsal.publish();
});

test('a project that takes it has one copy of each package, and compiles strictly', async () => {
  await install(earlyUser, `${LATTICE}@latest`);
  expect(manifestOf(latticeIn(earlyUser)).version).toBe(second[LATTICE]);
  expect(readFileSync(join(latticeIn(earlyUser), 'CHANGELOG.md'), 'utf8')).toContain(`## ${second[LATTICE]}`);
  expect(oursIn(earlyUser)).toEqual(names);

  // The examples hand the values of one package to another.
  const examples = join(root, 'apps/examples/src');
  cpSync(examples, earlyUser, { recursive: true });
  const programs = readdirSync(examples).map((name) => join(earlyUser, name));
  expect(typeErrors(programOf(programs, { skipLibCheck: true }))).toEqual([]);
});

test('a new project of pnpm that keeps to the older lattice gets no second copy', async () => {
  const project = newProject('late');
  const wanted = [`${LATTICE}@${first[LATTICE]}`, '@smcut/admissions', '@smcut/representability'];
  await run(
    [
      'pnpm',
      'add',
      `--store-dir=${join(scratch, 'store')}`,
      `--cache-dir=${join(scratch, 'cache')}`,
      ...wanted,
    ],
    project,
  );
  const copies = readdirSync(join(project, 'node_modules/.pnpm')).filter((name) =>
    name.startsWith('@smcut+lattice@'),
  );
  expect(copies).toEqual([`@smcut+lattice@${first[LATTICE]}`]);
});

test('a major release of lattice is a major one of all that need it', async () => {
  rehearsal.note(LATTICE, 'major');
  const third = await rehearsal.version();
  const raised = names.filter((name) => parseInt(third[name]) > parseInt(second[name]));
  expect(raised).toEqual([LATTICE, ...dependents].sort());
});
