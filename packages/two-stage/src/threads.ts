// The one part of this package that needs Node.
import { availableParallelism } from 'node:os';
import { Tinypool } from 'tinypool';
import { requireCount } from './errors.js';
import type { Threads } from './fast/stream.js';

export interface ThreadPool extends Threads {
  close(): Promise<void>;
}

/**
 * Starts threads for the `threads` option. Start them early, as they take a moment, and close them after.
 * @param size The calling thread included. By default, one for each core.
 * @param workerUrl Where a bundler has put this package's `worker` file.
 */
export function threadPool(
  size = availableParallelism(),
  workerUrl: URL | string = new URL('./worker.js', import.meta.url),
): ThreadPool {
  const helpers = requireCount(size, 'the number of threads') - 1;
  // The caller's Node flags, such as export conditions, are not meant for our workers.
  const start = (): Tinypool =>
    new Tinypool({ filename: String(workerUrl), minThreads: helpers, maxThreads: helpers, execArgv: [] });
  let pool = helpers > 0 ? start() : undefined;
  return {
    size,
    run: (job) => (pool ??= start()).run(job),
    async close() {
      await pool?.destroy();
      pool = undefined;
    },
  };
}
