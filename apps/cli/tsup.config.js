import { copyFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { defineConfig } from 'tsup';
import { thirdPartyNotices } from '../../tooling/config/notices.js';

const inPackage = (name, ...path) => join(import.meta.dirname, '../../packages', name, ...path);

/** The folder of a library's main file, as the package that depends on it sees it. */
const folderOf = (library, dependent) =>
  dirname(createRequire(inPackage(dependent, 'package.json')).resolve(library));

export default defineConfig(({ outDir = 'dist' }) => ({
  entry: {
    smcut: 'src/smcut.ts',
    'exact-worker': inPackage('exact', 'src/worker.ts'),
    'scenario-worker': inPackage('two-stage', 'src/worker.ts'),
    // tinypool starts its threads from this path, beside its own code.
    'entry/worker': join(folderOf('tinypool', 'two-stage'), 'entry/worker.js'),
  },
  format: 'esm',
  target: 'node20',
  noExternal: [/./],
  splitting: true,
  clean: true,
  silent: true,
  // Bundled CommonJS libraries load Node's own modules with `require`.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  esbuildPlugins: [thirdPartyNotices],
  esbuildOptions(options) {
    options.conditions = ['@smcut/source'];
    options.chunkNames = '[name]-[hash]';
  },
  onSuccess: async () =>
    copyFileSync(join(folderOf('highs', 'exact'), 'highs.wasm'), join(outDir, 'highs.wasm')),
}));
