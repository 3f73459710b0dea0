// A user's project, outside the checkout.
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { run, writeFiles } from './shell.js';
import { cli } from './workspace.js';

/** Makes a project and installs tarballs or git addresses into it with npm. */
export async function installInto(project: string, sources: readonly string[]): Promise<void> {
  writeFiles(project, { 'package.json': '{ "private": true, "type": "module" }' });
  await run(['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...sources], project);
}

/** Every package that npm put in the project, at any depth. */
export function installedPackages(project: string): string[] {
  const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
  return Object.keys(packages).flatMap((path) => (path ? path.replace(/.*node_modules\//, '') : []));
}

/** Tests that the command installed in `project` has all its parts: lazy chunks, workers and HiGHS. */
export function testCommand(project: string): void {
  const district = join(cli.folder, 'examples/district.json');
  const installed = [join(project, 'node_modules/.bin/smcut')];
  const built = ['node', join(cli.folder, 'dist/smcut.js')];
  const answer = async (smcut: string[], ...args: string[]): Promise<unknown> =>
    JSON.parse(await run([...smcut, ...args, '--json'], project));

  test('solves', async () => {
    const args = ['solve', district, '--objective', 'egalitarian'];
    const result = await answer(installed, ...args);
    expect(result).toMatchObject({ values: [expect.any(Number)], optimal: true });
    expect(result).toEqual(await answer(built, ...args));
  });

  test('credits the libraries that it bundles', () => {
    const folder = dirname(realpathSync(installed[0]));
    expect(readFileSync(join(folder, 'third-party-notices.txt'), 'utf8')).toMatch(
      /==== commander .*\s+.*MIT/,
    );
  });

  test('plans two stages on two threads as on one', async () => {
    const args = ['two-stage', district, '--leave-students', '0.2', '--samples', '20000'];
    const result = await answer(installed, ...args, '--threads', '2');
    expect(result).toMatchObject({ value: expect.any(Number) });
    expect(result).toEqual(await answer(built, ...args, '--threads', '1'));
  });

  test('proves with HiGHS that the most are placed', async () => {
    const shape = [
      '--students',
      '30',
      '--schools',
      '10',
      '--list-length',
      '2',
      '--tiers',
      '2',
      '--seed',
      '2',
    ];
    await run([...installed, 'generate', 'city', ...shape, '--out', 'tied.json'], project);
    const result = await answer(
      installed,
      'solve',
      'tied.json',
      '--objective',
      'most-placed,student-optimal',
    );
    expect(result).toMatchObject({ method: 'integer-program', optimal: true });
  });
}
