import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { TaskState } from '../use-task.js';

interface Props<T> {
  readonly task: TaskState<T>;
  /** What the task does: "Solving". */
  readonly doing: string;
  readonly children?: (value: T) => ComponentChildren;
}

function Working({ task: { progress, cancel }, doing }: Omit<Props<unknown>, 'children'>): JSX.Element {
  const box = useRef<HTMLDivElement | null>(null);
  useEffect(() => {
    const listen = ({ key }: KeyboardEvent): void => {
      if (key === 'Escape' && !box.current?.closest('[hidden]')) cancel();
    };
    addEventListener('keydown', listen);
    return () => removeEventListener('keydown', listen);
  }, [cancel]);
  return (
    <div ref={box} class="working" role="status">
      <span>{doing}…</span>
      {progress ? (
        <progress key="known" aria-label={doing} max={progress.total} value={progress.done} />
      ) : (
        <progress aria-label={doing} />
      )}
      <button aria-keyshortcuts="Escape" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}

function Cancelled({ retry }: Pick<TaskState, 'retry'>): JSX.Element {
  const button = useRef<HTMLButtonElement | null>(null);
  // The Cancel button has gone, and the keyboard's place would go with it.
  useLayoutEffect(() => {
    if (document.activeElement === document.body) button.current?.focus();
  }, []);
  return (
    <p class="callout row" role="status">
      Cancelled.{' '}
      <button ref={button} onClick={retry}>
        Run again
      </button>
    </p>
  );
}

/** A task's answer, or its progress, or why there is no answer. */
export function Outcome<T>({ task, doing, children }: Props<T>): JSX.Element {
  const { status, value, error } = task;
  return (
    <div class="outcome stack" aria-busy={status === 'running'}>
      {status === 'running' && <Working task={task} doing={doing} />}
      {status === 'cancelled' && <Cancelled retry={task.retry} />}
      {status === 'failed' && (
        <p class="callout bad lines row" role="alert">
          {error} <button onClick={task.retry}>Try again</button>
        </p>
      )}
      {value !== undefined && children?.(value)}
    </div>
  );
}
