/**
 * Build settings for a published package: ESM, CommonJS and types.
 * @param {Record<string, string>} [entries] Entry points besides `src/index.ts`.
 * @returns {import('tsup').Options}
 */
export function library(entries = {}) {
  const entry = { index: 'src/index.ts', ...entries };
  // A worker is started by its path and never imported, so it needs no types.
  const imported = Object.fromEntries(Object.entries(entry).filter(([name]) => name !== 'worker'));
  return {
    entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    // Declarations refer to the built dependencies, as they will once installed.
    dts: { entry: imported, compilerOptions: { customConditions: [] } },
    shims: true,
    sourcemap: true,
    clean: true,
    silent: true,
  };
}
