import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const ERRORS = 'src/errors.ts';

/**
 * CommonJS entries share no chunks, so each would have error classes of its own, which fail `instanceof`.
 * With this they all require one file.
 * @type {NonNullable<import('tsup').Options['esbuildPlugins']>[number]}
 */
const sharedErrors = {
  name: 'shared-errors',
  setup(build) {
    if (build.initialOptions.format !== 'cjs') return;
    const errors = resolve(ERRORS).replace(/ts$/, 'js');
    build.onResolve({ filter: /^\..*\/errors\.js$/ }, ({ resolveDir, path }) =>
      resolve(resolveDir, path) === errors ? { path: './errors.cjs', external: true } : undefined,
    );
  },
};

/**
 * HiGHS imports `node:module` when it runs in Node, and that stops esbuild's bundle for a browser. The
 * `browser` field leads to this copy instead. It is under `publishConfig`, as source must bundle unbuilt.
 * @param {string} path
 */
function copyHighs(path) {
  const read = (file) => readFileSync(`node_modules/highs/${file}`, 'utf8');
  const code = read('build/highs.mjs').replace(
    'await import("node:module")',
    'process.getBuiltinModule("module")',
  );
  writeFileSync(path, `/*! highs-js\n${read('LICENSE')}*/\n${code}`);
  // The code looks for it in its own folder, and so does Vite.
  writeFileSync(join(dirname(path), 'highs.wasm'), readFileSync('node_modules/highs/build/highs.wasm'));
}

/**
 * Build settings for a published package: ESM, CommonJS and types.
 * @param {Record<string, string>} [entries] Entry points besides `src/index.ts`.
 * @returns {import('tsup').Options}
 */
export function library(entries = {}) {
  const entry = { index: 'src/index.ts', ...entries };
  // A worker is started by its path and never imported, so it needs no types.
  const imported = Object.fromEntries(Object.entries(entry).filter(([name]) => name !== 'worker'));
  const sharesErrors = Object.keys(entries).length > 0 && existsSync(ERRORS);
  const highs = JSON.parse(readFileSync('package.json', 'utf8')).publishConfig?.browser?.highs;
  return {
    entry: sharesErrors ? { ...entry, errors: ERRORS } : entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    // Declarations refer to the built dependencies, as they will once installed.
    dts: { entry: imported, compilerOptions: { customConditions: [] } },
    esbuildPlugins: sharesErrors ? [sharedErrors] : [],
    esbuildOptions(options, { format }) {
      // From CommonJS, `import()` would load a second, ESM copy of a package, with classes of its own.
      if (format === 'cjs') options.supported = { ...options.supported, 'dynamic-import': false };
    },
    onSuccess: highs && (async () => copyHighs(highs)),
    shims: true,
    sourcemap: true,
    clean: true,
    silent: true,
  };
}
