import type { Problem } from '@smcut/io';
import { proxy, type Remote } from 'comlink';
import { createContext } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from './advice.js';
import { run } from './engine.js';
import type { Api } from './worker/index.js';
import type { Progress } from './worker/planner.js';

interface State<T> {
  readonly status: 'running' | 'done' | 'failed' | 'cancelled';
  /** While running, this is the previous answer, so that the view does not flicker. */
  readonly value?: T;
  readonly error?: string;
  readonly progress?: Progress;
}

export interface TaskState<T = unknown> extends State<T> {
  cancel(): void;
  retry(): void;
}

type ReportingTask<T> = (api: Remote<Api>, onProgress: () => (progress: Progress) => void) => Promise<T>;

/** Whether a view is on show. One that is not gives up its unfinished tasks, and takes them up again later. */
export const Shown = createContext(true);

/**
 * Runs a task in the worker, and again whenever an input changes. The task may call its second argument
 * for a listener that it can pass to the worker.
 */
export function useTask<T>(
  problem: Problem | undefined,
  task: ReportingTask<T>,
  inputs: readonly unknown[],
  runner = run,
): TaskState<T> {
  const [state, setState] = useState<State<T>>({ status: 'running' });
  const [attempt, setAttempt] = useState(0);
  const controller = useRef<AbortController | null>(null);

  const paused = !useContext(Shown) && state.status === 'running';

  useLayoutEffect(() => {
    if (paused) return undefined;
    const own = (controller.current = new AbortController());
    const { signal } = own;
    const update = (change: (old: State<T>) => State<T>): void => {
      if (!signal.aborted) setState(change);
    };
    const listener = (): ((progress: Progress) => void) =>
      proxy((progress: Progress) => update((old) => ({ ...old, progress })));
    update(({ value }) => ({ status: 'running', value }));
    runner((api) => task(api, listener), problem, signal).then(
      (value) => update(() => ({ status: 'done', value })),
      (error: unknown) => update(() => ({ status: 'failed', error: messageOf(error) })),
    );
    return () => own.abort();
  }, [problem, attempt, paused, ...inputs]);

  return {
    ...state,
    cancel() {
      controller.current?.abort();
      setState({ status: 'cancelled' });
    },
    retry: () => setAttempt(attempt + 1),
  };
}
