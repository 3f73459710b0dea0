// The command at the top of every README, run as a user would.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installedPackages } from '../src/outside.js';
import { attempt, run, scratchFolder, writeFiles } from '../src/shell.js';
import { root } from '../src/workspace.js';

const scratch = scratchFolder();
const install = ['node', join(root, 'install.js')];
const projectWith = (name: string, files: Record<string, string> = {}): string =>
  writeFiles(join(scratch, name), { 'notes.txt': '', ...files });
const exportsOf = (name: string, project: string): Promise<string> =>
  run(['node', '--print', `Object.keys(require('@smcut/${name}')).join()`], project);

test('a package comes with those that it needs, and later ones join it', async () => {
  const project = projectWith('new project');
  await run([...install, 'admissions'], project);
  expect(installedPackages(project)).toEqual(['@smcut/admissions', '@smcut/lattice', 'jsep']);

  writeFiles(project, { 'vendor/smcut/smcut-flow-0.0.1-0123abcd.tgz': '', 'vendor/smcut/mine.txt': '' });
  await run([...install, '@smcut/flow'], project);
  expect(installedPackages(project)).toEqual(['@smcut/admissions', '@smcut/flow', '@smcut/lattice', 'jsep']);
  expect(readdirSync(join(project, 'vendor/smcut'))).toEqual([
    'mine.txt',
    ...['admissions', 'flow', 'lattice'].map((name) => expect.stringContaining(name)),
  ]);

  // The project no longer needs the checkout.
  expect(readFileSync(join(project, 'package-lock.json'), 'utf8')).not.toContain('../');
  rmSync(join(project, 'node_modules'), { recursive: true });
  await run(['npm', 'ci', '--no-audit', '--no-fund'], project);
  expect(await exportsOf('admissions', project)).toContain('marketFrom');
});

test("another package manager's project is told what to add", async () => {
  const project = projectWith('pnpm', { 'package.json': '{}', 'pnpm-lock.yaml': '' });
  const advice = await run([...install, 'admissions'], project);
  expect(readFileSync(join(project, 'package.json'), 'utf8')).toBe('{}');

  const sources: unknown = JSON.parse(advice.slice(advice.indexOf('{')));
  writeFiles(project, { 'package.json': JSON.stringify({ dependencies: sources, resolutions: sources }) });
  await run(['pnpm', 'install', '--prefer-offline', '--no-frozen-lockfile'], project);
  expect(await exportsOf('admissions', project)).toContain('marketFrom');
});

test('the command installs for all folders', async () => {
  const prefix = projectWith('prefix');
  const { status } = await attempt([...install, '--global', 'smcut'], scratch, { npm_config_prefix: prefix });
  expect(status).toBe(0);
  expect(await run([join(prefix, 'bin/smcut'), '--help'], scratch)).toContain('solve');
});

test.each([
  [[], 'name at least one'],
  [['latice'], 'no package "latice"'],
  [['--global', 'flow'], 'only the command'],
])('%j is refused, and nothing is written', async (words, message) => {
  const project = projectWith('refused');
  const finished = await attempt([...install, ...words], project);
  expect(finished).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(readdirSync(project)).toEqual(['notes.txt']);
});

test('the checkout is refused as a project', async () => {
  const finished = await attempt([...install, 'flow'], join(root, 'docs'));
  expect(finished).toMatchObject({ status: 2, stderr: expect.stringContaining('inside the checkout') });
});
