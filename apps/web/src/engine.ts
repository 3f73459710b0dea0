/** The page's side of the worker. A task cannot be interrupted, so cancelling one replaces the worker. */
import type { Problem } from '@smcut/io';
import { type Remote, wrap } from 'comlink';
import type { Api } from './worker/index.js';
import workerUrl from './worker/index.js?worker&url';

export type Task<T> = (api: Remote<Api>) => Promise<T>;

/** An unwanted task may have this long to end by itself, which is cheaper than a new worker. */
const GRACE_MS = 300;

/** A worker started from a blob inherits the page's Content-Security-Policy. One from a file does not. */
const starter = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL(workerUrl, location.href).href)};`], {
    type: 'text/javascript',
  }),
);

interface Connection {
  readonly worker: Worker;
  readonly api: Remote<Api>;
  /** The problem that the worker holds. */
  problem?: Problem;
}

let connection: Connection | undefined;
let queue: Promise<unknown> = Promise.resolve();

function connect(): Connection {
  const worker = new Worker(starter, { type: 'module' });
  return { worker, api: wrap<Api>(worker) };
}

async function runNow<T>(task: Task<T>, problem: Problem | undefined, signal: AbortSignal): Promise<T> {
  signal.throwIfAborted();
  const current = (connection ??= connect());
  const finished = new AbortController();
  const stopped = new Promise<never>((_, reject) => {
    const stop = (reason: unknown): void => {
      if (finished.signal.aborted) return;
      current.worker.terminate();
      connection = undefined;
      reject(reason);
    };
    const whileRunning = { signal: finished.signal };
    const crash = new Error(
      'The solver stopped. The market may be too large for this browser, or the page’s server may have been shut down.',
    );
    signal.addEventListener('abort', () => setTimeout(stop, GRACE_MS, signal.reason), whileRunning);
    current.worker.addEventListener('error', () => stop(crash), whileRunning);
  });
  const work = async (): Promise<T> => {
    if (problem && problem !== current.problem) await current.api.use(problem);
    current.problem = problem ?? current.problem;
    return task(current.api);
  };
  try {
    return await Promise.race([work(), stopped]);
  } finally {
    finished.abort();
  }
}

/** Runs a task in the worker, after those before it, on the given problem. */
export function run<T>(task: Task<T>, problem: Problem | undefined, signal: AbortSignal): Promise<T> {
  const result = queue.then(() => runNow(task, problem, signal));
  queue = result.catch(() => undefined);
  return result;
}

/** Runs a short task that cannot be cancelled. */
export const ask = <T>(task: Task<T>): Promise<T> => run(task, undefined, new AbortController().signal);
