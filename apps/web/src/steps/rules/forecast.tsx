import { signed } from '@smcut/report';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useTask } from '../../use-task.js';
import type { Data, Method } from '../../work.js';
import type { Prospect, Trial } from '../../worker/forecast.js';
import { isLocked, type StepProps } from '../step.js';

interface Props extends StepProps {
  readonly trial: Trial;
  readonly lead?: string;
}

/** In list entries. Past these, a forecast takes more than a few seconds. */
const MOST_UNASKED: Record<Method, number> = {
  plain: 500_000,
  improve: 500_000,
  'by-school': 100_000,
  'by-activity': 100_000,
  'most-placed': 500,
};

function Figures({ totals, remarks }: Prospect): JSX.Element {
  return (
    <>
      <ul class="run-in">
        {totals.map(({ text, change }) => (
          <li>
            {text}{' '}
            {change !== 0 && <span class={`badge ${change > 0 ? 'good' : 'warn'}`}>{signed(change)}</span>}
          </li>
        ))}
      </ul>
      {remarks.length > 0 && <p>{remarks.join(' ')}</p>}
    </>
  );
}

function Working({
  work: { data },
  trial,
  lead = 'On your data',
  onStop,
}: Props & { readonly onStop?: () => void }): JSX.Element {
  const { status, value, error, progress } = useTask(
    undefined,
    (api, listener) => api.forecast(data, trial, listener()),
    [data, JSON.stringify(trial)],
  );
  return (
    <div class="forecast" aria-busy={status === 'running'}>
      <b>{lead}</b>
      {status === 'done' && value && <Figures {...value} />}
      {status === 'failed' && <p class="sentence">{error}</p>}
      {status === 'running' && (
        <p class="row">
          Working it out…
          {progress && <progress aria-label={lead} max={progress.total} value={progress.done} />}
          {onStop && (
            <button class="link" onClick={onStop}>
              Stop
            </button>
          )}
        </p>
      )}
    </div>
  );
}

/** What an option would do with the data. A search of many seconds would hold up all else, so it waits to be asked. */
export function Forecast(props: Props): JSX.Element | null {
  const { work, loaded, trial, lead } = props;
  const [askedFor, setAskedFor] = useState<Data>();
  if (!loaded.problem) return null;
  if (loaded.problem.lists.preferences.items.length <= MOST_UNASKED[trial.policy?.method ?? 'plain'])
    return <Working {...props} />;
  if (isLocked(props)) return null;
  if (askedFor === work.data) return <Working {...props} onStop={() => setAskedFor(undefined)} />;
  return (
    <div class="forecast">
      {lead && <b>{lead}</b>}
      <p>
        <button class="link" onClick={() => setAskedFor(work.data)}>
          Work out what it would gain
        </button>{' '}
        This can take a while.
      </p>
    </div>
  );
}
