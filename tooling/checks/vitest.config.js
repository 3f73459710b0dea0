import { defineConfig } from 'vitest/config';

// The checks of what is shipped. They need a build and the registry, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ['suites/*.check.ts'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // The suites spend much of their time waiting, so all start at once.
    maxWorkers: 4,
  },
});
