/** The most that each job may add to a page: kB of 1,000 bytes, minified by esbuild and gzipped. */
export const budgets = [
  { job: 'a minimum cut', kB: 4.6, imports: { flow: 'minimumCut' } },
  { job: 'deferred acceptance', kB: 14, imports: { lattice: 'Market, studentOptimalMatching' } },
  { job: 'minimize', kB: 17.5, imports: { representability: 'minimize' } },
];
