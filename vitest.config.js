import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** The apps' end-to-end tests take longest, so they start first and leave no core idle at the end. */
class AppsFirst extends BaseSequencer {
  async sort(files) {
    return files.toSorted((a, b) => a.moduleId.localeCompare(b.moduleId));
  }
}

export default defineConfig({
  ssr: { resolve: { conditions: ['@smcut/source', 'node'] } },
  test: {
    include: ['{packages,apps,tooling}/*/test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    sequence: { sequencer: AppsFirst },
  },
});
