// Packs what would be published, and uses it from outside the checkout.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { beforeAll, describe, expect, test } from 'vitest';
import { programOf, typeErrors } from '../src/compiler.js';
import { installedPackages, installInto, testCommand } from '../src/outside.js';
import { importedBy, installedBy, linksOutOf, pagesNamedBy } from '../src/readme.js';
import { run, scratchFolder, writeFiles } from '../src/shell.js';
import { cli, libraries, pack, published, root, withDependencies } from '../src/workspace.js';

const scratch = scratchFolder();
let tarballs: Record<string, string>;

beforeAll(async () => {
  tarballs = await pack(published, scratch);
});

describe.each(published.map(({ name }) => name))('the tarball of %s', (name) => {
  test('passes publint', async () => {
    const tarball = new Uint8Array(readFileSync(tarballs[name])).buffer;
    const { messages, pkg } = await publint({ pack: { tarball }, level: 'warning' });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
    expect(pkg).toMatchObject({ license: 'MIT', engines: { node: expect.any(String) } });
    // A worker is imported only for its effect, so a bundler must be told to keep it.
    const worker = pkg.exports?.['./worker'];
    if (name !== cli.name) expect(pkg.sideEffects).toEqual(worker ? [worker] : false);
  });

  test('holds a changelog that opens with its version', async () => {
    const read = (file: string): Promise<string> =>
      run(['tar', '-xzOf', tarballs[name], `package/${file}`], scratch);
    const { version } = JSON.parse(await read('package.json'));
    expect((await read('CHANGELOG.md')).split('\n', 3)).toEqual([`# ${name}`, '', `## ${version}`]);
  });

  test('holds the licence, and a README that needs no repository around it', async () => {
    const files = (await run(['tar', '-tzf', tarballs[name]], scratch))
      .replace(/^package\//gm, '')
      .split('\n');
    expect(files).toContain('LICENSE');
    const readme = await run(['tar', '-xzOf', tarballs[name], 'package/README.md'], scratch);
    expect(linksOutOf(readme, files)).toEqual([]);
    expect(pagesNamedBy(readme).filter((page) => !existsSync(join(root, page)))).toEqual([]);

    expect(installedBy(readme)).toContain(basename(name));
    const installed = installedBy(readme)?.flatMap((word) => withDependencies(`@smcut/${word}`));
    expect(importedBy(readme).filter((word) => !installed?.includes(`@smcut/${word}`))).toEqual([]);
  });

  if (name !== cli.name)
    test('passes attw', async () => {
      const tarball = new Uint8Array(readFileSync(tarballs[name]));
      // A worker exports nothing, so it has no types.
      const analysis = await checkPackage(createPackageFromTarballData(tarball), {
        excludeEntrypoints: ['./worker'],
      });
      expect(analysis).toMatchObject({ types: { kind: 'included' }, problems: [] });
    });
});

test.each(['@smcut/flow', '@smcut/lattice'])('%s installs nothing else', async (name) => {
  const project = join(scratch, basename(name));
  await installInto(project, [tarballs[name]]);
  expect(installedPackages(project)).toEqual([name]);
});

describe('the command, from its tarball', () => {
  const project = join(scratch, 'command');
  beforeAll(() => installInto(project, [tarballs[cli.name]]));
  testCommand(project);
});

describe('the libraries, from their tarballs', () => {
  const project = join(scratch, 'libraries');
  const examples = join(root, 'apps/examples');
  const programs = readdirSync(join(examples, 'src'));
  const specifiers = libraries.flatMap(({ entries }) => entries.map(({ specifier }) => specifier));

  beforeAll(() =>
    installInto(
      project,
      libraries.map(({ name }) => tarballs[name]),
    ),
  );

  describe('in strict TypeScript', () => {
    let errors: string[];

    beforeAll(() => {
      cpSync(join(examples, 'src'), project, { recursive: true });
      cpSync(join(root, 'tooling/checks/fixtures'), project, { recursive: true });
      const everything = specifiers
        .map((name, index) => `export * as entry${index} from '${name}';`)
        .join('\n');
      writeFiles(project, { 'everything.mts': everything, 'everything.cts': everything });
      const names = [...programs, 'threads.cts', 'errors.cts', 'everything.mts', 'everything.cts'];
      const program = programOf(names.map((name) => join(project, name)));
      errors = typeErrors(program);
      program.emit();
    });

    test('compile, with their declarations checked too', () => expect(errors).toEqual([]));

    test.each(programs.map((name) => basename(name, '.ts')))('run the example %s', async (name) => {
      const expected = readFileSync(join(examples, `test/${name}.txt`), 'utf8');
      expect(await run(['node', `${name}.js`], project)).toBe(expected);
    });

    test('start their threads from CommonJS', async () => {
      expect(await run(['node', 'threads.cjs'], project)).toBe('integer-program true\nsame plan true\n');
    });

    test('throw the classes that CommonJS required', async () => {
      expect(await run(['node', 'errors.cjs'], project)).toBe('René Müller\n');
    });
  });
});
