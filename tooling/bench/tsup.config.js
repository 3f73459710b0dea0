export default {
  entry: ['src/main.ts', 'src/child.ts', 'src/peak.ts'],
  format: 'esm',
  target: 'node20',
  clean: true,
  silent: true,
};
