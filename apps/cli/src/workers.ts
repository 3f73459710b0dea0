// The threads of the bundled command. The build puts their files beside this code.
import type { Solver } from '@smcut/exact';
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

/** Each thread holds its own copy of the market, so more than this are used only on request. */
const MOST_BY_DEFAULT = 16;

/** The kernels are loops that call loops. Left alone, V8 compiles each again inside every caller, on every thread. */
async function compileSooner(): Promise<void> {
  (await import('node:v8')).setFlagsFromString('--max-inlined-bytecode-size=100');
}

/** Threads for scenarios, or none if only one may be used. They end with the process. */
export async function startThreads(asked = MOST_BY_DEFAULT): Promise<Threads | undefined> {
  await compileSooner();
  const size = Math.min(asked, (await import('node:os')).availableParallelism());
  if (size === 1) return undefined;
  const { threadPool } = await import('@smcut/two-stage/threads');
  return threadPool(size, new URL('./scenario-worker.js', import.meta.url));
}
