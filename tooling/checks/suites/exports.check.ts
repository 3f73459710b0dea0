// Compares what each entry point exports with its record in the package's `api` folder.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { describe, expect, test } from 'vitest';
import { declaredValues, programOf } from '../src/compiler.js';
import { unmentioned } from '../src/readme.js';
import { run, scratchFolder } from '../src/shell.js';
import { libraries } from '../src/workspace.js';

const scratch = scratchFolder();
const entries = libraries.flatMap(({ folder, entries }) => entries.map((entry) => ({ folder, ...entry })));
const declarations = entries.map(({ types }) => types);
const overrideTsconfig = {
  compilerOptions: { strict: true, module: 'NodeNext', lib: ['ES2023'], types: ['node'], skipLibCheck: true },
  files: declarations,
};

function configOf({ folder, types }: (typeof entries)[number]): ExtractorConfig {
  const quiet = { default: { logLevel: ExtractorLogLevel.None } };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig },
      // A type that is not exported by name still binds us if a signature uses it.
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: 'report',
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'temporary'),
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
}

const compilerState = CompilerState.create(configOf(entries[0]), { additionalEntryPoints: declarations });
const program = programOf(declarations);

describe.each(entries.map((entry) => [entry.specifier, entry] as const))('%s', (specifier, entry) => {
  test('is as recorded (if the change is meant, run `npm run exports`)', async () => {
    const { succeeded } = Extractor.invoke(configOf(entry), {
      compilerState,
      localBuild: true,
      messageCallback: (message) => (message.handled = message.logLevel !== ExtractorLogLevel.Error),
    });
    expect(succeeded).toBe(true);
    const report = readFileSync(join(scratch, 'report.api.md'), 'utf8');
    const record = join(entry.folder, 'api', basename(entry.types).replace('.d.ts', '.api.md'));
    // Without its comments, the record changes only when a signature or an @alpha tag does.
    await expect(
      report.replace(/^ *\/\/(?! @alpha).*\n/gm, '').replaceAll(' (undocumented)', ''),
    ).toMatchFileSnapshot(record);
  });

  test.each([
    ['import', `import('${specifier}')`],
    ['require', `Promise.resolve(require('${specifier}'))`],
  ])('gives %s the values that it declares', async (_, load) => {
    const script = `${load}.then((module) => console.log(JSON.stringify(Object.keys(module))))`;
    const names: string[] = JSON.parse(await run(['node', '--eval', script], entry.folder));
    expect(names.sort()).toEqual(
      declaredValues(program, entry.types)
        .map(({ name }) => name)
        .sort(),
    );
  });

  test('has each value in its README, or tagged @alpha', () => {
    const promised = declaredValues(program, entry.types).flatMap(({ name, isAlpha }) =>
      isAlpha ? [] : name,
    );
    expect(unmentioned(readFileSync(join(entry.folder, 'README.md'), 'utf8'), promised)).toEqual([]);
  });
});
