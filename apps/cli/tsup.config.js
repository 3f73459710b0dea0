import { copyFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { defineConfig } from 'tsup';
import { thirdPartyNotices } from '../../tooling/config/notices.js';

const inPackage = (name, ...path) => join(import.meta.dirname, '../../packages', name, ...path);

/** The folder of a library's main file, as the package that depends on it sees it. */
const folderOf = (library, dependent) =>
  dirname(createRequire(inPackage(dependent, 'package.json')).resolve(library));

const STAND_INS = {
  // Importing it would load every export, and so Node's streams.
  fs: `module.exports = process.getBuiltinModule('fs');`,
  // commander needs it only for subcommands that are programs of their own, and it loads `net`.
  child_process: `module.exports = { get spawn() { return process.getBuiltinModule('child_process').spawn; } };`,
};

/** Spares the command's start the parts of Node that it does not use. */
const quickStart = {
  name: 'quick-start',
  setup(build) {
    build.onResolve({ filter: /^node:(fs|child_process)$/ }, ({ path, importer }) => {
      const isLoadedAtStart =
        importer.startsWith(join(import.meta.dirname, 'src')) || importer.includes('commander');
      return isLoadedAtStart ? { path: path.slice('node:'.length), namespace: 'stand-in' } : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

export default defineConfig(({ outDir = 'dist' }) => ({
  entry: {
    smcut: 'src/smcut.ts',
    'table-worker': 'src/table-worker.ts',
    'exact-worker': inPackage('exact', 'src/worker.ts'),
    'scenario-worker': inPackage('two-stage', 'src/worker.ts'),
    // tinypool starts its threads from this path, beside its own code.
    'entry/worker': join(folderOf('tinypool', 'two-stage'), 'entry/worker.js'),
  },
  format: 'esm',
  target: 'node20',
  noExternal: [/./],
  splitting: true,
  minifyWhitespace: true,
  removeNodeProtocol: false,
  clean: true,
  silent: true,
  // Bundled CommonJS libraries load Node's own modules with `require`.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  esbuildPlugins: [thirdPartyNotices, quickStart],
  esbuildOptions(options) {
    options.conditions = ['@smcut/source'];
    options.chunkNames = '[name]-[hash]';
  },
  onSuccess: async () =>
    copyFileSync(join(folderOf('highs', 'exact'), 'highs.wasm'), join(outDir, 'highs.wasm')),
}));
