// The threads of the bundled command. The build puts their files beside this code.
import { threadSolver } from '@smcut/exact/threads';
import type { Threads } from '@smcut/two-stage';

/** Runs `highs` in a thread, where a time limit can stop it. Nothing is loaded until a job needs it. */
export const solver = threadSolver(new URL('./exact-worker.js', import.meta.url));

/** Each thread holds its own copy of the market, so more than this are used only on request. */
const MOST_BY_DEFAULT = 16;

/** Threads for scenarios, or none if only one may be used. They end with the process. */
export async function startThreads(asked = MOST_BY_DEFAULT): Promise<Threads | undefined> {
  const size = Math.min(asked, (await import('node:os')).availableParallelism());
  if (size === 1) return undefined;
  const { threadPool } = await import('@smcut/two-stage/threads');
  return threadPool(size, new URL('./scenario-worker.js', import.meta.url));
}
