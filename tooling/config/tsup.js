import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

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
 * Build settings for a published package: ESM, CommonJS and types.
 * @param {Record<string, string>} [entries] Entry points besides `src/index.ts`.
 * @returns {import('tsup').Options}
 */
export function library(entries = {}) {
  const entry = { index: 'src/index.ts', ...entries };
  // A worker is started by its path and never imported, so it needs no types.
  const imported = Object.fromEntries(Object.entries(entry).filter(([name]) => name !== 'worker'));
  const sharesErrors = Object.keys(entries).length > 0 && existsSync(ERRORS);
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
    shims: true,
    sourcemap: true,
    clean: true,
    silent: true,
  };
}
