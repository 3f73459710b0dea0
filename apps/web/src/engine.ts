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

/** A worker, and the tasks that wait for it. */
class Lane {
  private connection?: Connection;
  private queue: Promise<unknown> = Promise.resolve();
  waiting = 0;

  run<T>(task: Task<T>, problem?: Problem, signal = new AbortController().signal): Promise<T> {
    this.waiting++;
    const result = this.queue.then(() => this.runNow(task, problem, signal)).finally(() => this.waiting--);
    this.queue = result.catch(() => undefined);
    return result;
  }

  close(): void {
    this.connection?.worker.terminate();
    this.connection = undefined;
  }

  private async runNow<T>(task: Task<T>, problem: Problem | undefined, signal: AbortSignal): Promise<T> {
    signal.throwIfAborted();
    const current = (this.connection ??= connect());
    const finished = new AbortController();
    const stopped = new Promise<never>((_, reject) => {
      const stop = (reason: unknown): void => {
        if (finished.signal.aborted) return;
        this.close();
        reject(reason);
      };
      const whileRunning = { signal: finished.signal };
      const crash = new Error(
        'The calculation stopped. The data may be too large for this browser, or the page may be out of reach.',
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
}

function connect(): Connection {
  const worker = new Worker(starter, { type: 'module' });
  return { worker, api: wrap<Api>(worker) };
}

const main = new Lane();

/** Runs a task in the worker, after those before it, on the given problem. */
export const run = <T>(task: Task<T>, problem?: Problem, signal?: AbortSignal): Promise<T> =>
  main.run(task, problem, signal);

/** Runs a long task in a worker of its own, so that it holds up no other. */
export const apart: typeof run = (task, problem, signal) => {
  const lane = new Lane();
  return lane.run(task, problem, signal).finally(() => lane.close());
};

/** Runs a short task now. If the worker is busy, the task gets one of its own. */
export const aside = <T>(task: Task<T>): Promise<T> => (main.waiting === 0 ? run : apart)(task);
