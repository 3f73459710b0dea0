/**
 * Build settings for a published package: ESM, CommonJS and types.
 * @param {Record<string, string>} [entries] Entry points besides `src/index.ts`.
 * @returns {import('tsup').Options}
 */
export function library(entries = {}) {
  return {
    entry: { index: 'src/index.ts', ...entries },
    format: ['esm', 'cjs'],
    target: 'es2022',
    // Declarations refer to the built dependencies, as they will once installed.
    dts: { compilerOptions: { customConditions: [] } },
    shims: true,
    sourcemap: true,
    clean: true,
    silent: true,
  };
}
