// The one part of this package that needs Node.
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Outcome, Solver } from './solver.js';

/** How long HiGHS gets to stop by itself and report its last bound. */
const GRACE_MS = 200;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Solves in a worker thread, which is stopped at the time limit or by a signal. The thread starts with the
 * first program, and does not keep the process alive.
 * @param workerUrl The URL or the path where a bundler has put `@smcut/exact/worker`.
 */
export function threadSolver(workerUrl: URL | string = new URL('./worker.js', import.meta.url)): Solver {
  const idle: Worker[] = [];
  const isPath = typeof workerUrl === 'string' && !/^[a-z][a-z+]+:/i.test(workerUrl);
  const url = isPath ? pathToFileURL(workerUrl) : new URL(workerUrl);
  return {
    kind: 'thread',
    solve: (program, limits, signal) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        const worker = idle.pop() ?? new Worker(url, { execArgv: [] });
        let latest: Outcome = { values: null, bound: -Infinity, optimal: false };
        const finish = (reusable: boolean, error?: unknown): void => {
          clearTimeout(timer);
          signal?.removeEventListener('abort', onAbort);
          worker.off('message', onMessage).off('error', onError).unref();
          if (reusable) idle.push(worker);
          else void worker.terminate();
          if (error === undefined) resolve(latest);
          else reject(error);
        };
        const onMessage = ({ outcome, final }: { outcome: Outcome; final: boolean }): void => {
          latest = outcome;
          if (final) finish(true);
        };
        const onError = (error: unknown): void => finish(false, error);
        const onAbort = (): void => onError(signal?.reason);
        const timer = setTimeout(
          () => finish(false),
          Math.min(1000 * limits.seconds + GRACE_MS, LONGEST_TIMER_MS),
        );
        signal?.addEventListener('abort', onAbort);
        worker.on('message', onMessage).on('error', onError).postMessage({ program, limits });
      }),
  };
}
