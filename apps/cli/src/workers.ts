// The threads of the bundled command. The build puts their files beside this code.
import type { Solver } from '@smcut/exact';
import type { ReadAhead } from '@smcut/io';
import type { Threads } from '@smcut/two-stage';

let loaded: Solver | undefined;

/** Runs `highs` in a thread, where a time limit can stop it. Nothing is loaded until a job needs it. */
export const solver: Solver = {
  kind: 'thread',
  async solve(...request) {
    const { threadSolver } = await import('@smcut/exact/threads');
    loaded ??= threadSolver(new URL('./exact-worker.js', import.meta.url));
    return loaded.solve(...request);
  },
};

/** Starts reading a large table on another thread. Null, as for a table that cannot be read so, if the thread fails. */
export function scanElsewhere(path: string, size: number): Promise<ReadAhead | null> {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const worker = new Worker(new URL('./table-worker.js', import.meta.url), {
    workerData: { path, size },
    execArgv: [],
  });
  return new Promise((resolve) => worker.once('message', resolve).once('error', () => resolve(null)));
}

/** Each thread holds its own copy of the market, so more than this are used only on request. */
const MOST_BY_DEFAULT = 16;

/** The kernels are loops that call loops. Left alone, V8 compiles each again inside every caller, on every thread. */
export function compileSooner(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--max-inlined-bytecode-size=100');
}

/** Threads for scenarios, or none if only one may be used. They end with the process. */
export async function startThreads(asked = MOST_BY_DEFAULT): Promise<Threads | undefined> {
  compileSooner();
  const size = Math.min(asked, (await import('node:os')).availableParallelism());
  if (size === 1) return undefined;
  const { threadPool } = await import('@smcut/two-stage/threads');
  return threadPool(size, new URL('./scenario-worker.js', import.meta.url));
}
