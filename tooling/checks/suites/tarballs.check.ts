// Packs what would be published, and uses it from outside the checkout.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, join } from 'node:path';
import { build, type Metafile } from 'esbuild';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { beforeAll, describe, expect, test } from 'vitest';
import { programOf, typeErrors } from '../src/compiler.js';
import { installedPackages, installInto, testCommand } from '../src/outside.js';
import { run, scratchFolder, writeFiles } from '../src/shell.js';
import { cli, libraries, pack, root } from '../src/workspace.js';

const scratch = scratchFolder();
const published = [...libraries, cli];
const tarballs: Record<string, string> = {};

beforeAll(async () => {
  for (const each of published) tarballs[each.name] = await pack(each, scratch);
});

describe.each(published.map(({ name }) => name))('the tarball of %s', (name) => {
  test('passes publint', async () => {
    const tarball = new Uint8Array(readFileSync(tarballs[name])).buffer;
    const { messages, pkg } = await publint({ pack: { tarball }, level: 'warning' });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
    expect(pkg).toMatchObject({ license: 'MIT', engines: { node: expect.any(String) } });
    if (name !== cli.name) expect(pkg.sideEffects).toBe(false);
  });

  test('holds a README and the licence', async () => {
    const paths = (await run(['tar', '-tzf', tarballs[name]], scratch)).split('\n');
    expect(['README.md', 'LICENSE'].filter((file) => !paths.includes(`package/${file}`))).toEqual([]);
  });

  if (name !== cli.name)
    test('passes attw', async () => {
      const attw = join(root, 'tooling/checks/node_modules/.bin/attw');
      expect(await run([attw, '--no-definitely-typed', tarballs[name]], scratch)).toContain(
        'No problems found',
      );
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
      cpSync(join(root, 'tooling/checks/fixtures/threads.cts'), join(project, 'threads.cts'));
      const everything = specifiers
        .map((name, index) => `export * as entry${index} from '${name}';`)
        .join('\n');
      writeFiles(project, { 'everything.mts': everything, 'everything.cts': everything });
      const names = [...programs, 'threads.cts', 'everything.mts', 'everything.cts'];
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
  });

  describe('in a browser bundle', () => {
    async function bundle(contents: string): Promise<Metafile> {
      const { metafile } = await build({
        stdin: { contents, resolveDir: project },
        absWorkingDir: project,
        bundle: true,
        format: 'esm',
        platform: 'browser',
        external: ['node:*'],
        write: false,
        metafile: true,
      });
      return metafile;
    }

    const packageOf = (path: string): string | undefined =>
      /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
    const sizeOf = ({ outputs }: Metafile): number => Object.values(outputs)[0].bytes;

    test.each(specifiers.filter((name) => !name.endsWith('/threads')))(
      '%s needs no Node built-in',
      async (name) => {
        const { inputs } = await bundle(`export * from '${name}';`);
        const users = Object.keys(inputs).filter((file) =>
          inputs[file].imports.some(({ path }) => isBuiltin(path)),
        );
        // HiGHS has one file for all platforms, which loads Node's modules only when it runs in Node.
        expect(users.filter((file) => packageOf(file) !== 'highs')).toEqual([]);
      },
    );

    test.each(['@smcut/flow', '@smcut/lattice'])('%s brings no other package', async (name) => {
      const { inputs } = await bundle(`export * from '${name}';`);
      expect(new Set(Object.keys(inputs).flatMap((file) => packageOf(file) ?? []))).toEqual(new Set([name]));
    });

    test('deferred acceptance leaves most of the lattice package out', async () => {
      const part = await bundle("export { Market, studentOptimalMatching } from '@smcut/lattice';");
      expect(sizeOf(part)).toBeLessThan(sizeOf(await bundle("export * from '@smcut/lattice';")) / 2);
    });
  });
});
