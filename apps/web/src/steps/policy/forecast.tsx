import { signed } from '@smcut/report';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useTask } from '../../use-task.js';
import { isAllTied, mechanismIn, placesMost, plainOf } from '../../policy.js';
import type { Prospect, Trial } from '../../worker/forecast.js';
import type { Checked, RuleProps } from './card.js';

interface Props extends RuleProps {
  readonly trial: Trial;
  readonly lead?: string;
}

/** In list entries. Past this, a forecast takes more than a few seconds. */
function mostUnasked({ change = {} }: Trial, { policy, loaded: { problem, usual } }: RuleProps): number {
  const { searches, pursues, yields } = mechanismIn(change, usual);
  // Where nothing sets one applicant before another, the best allocation needs no search.
  const isPlain = !(
    policy.priority ??
    policy.reserves ??
    change.objectives ??
    problem?.rules?.reserves ??
    problem?.minimums
  );
  if (!pursues && isPlain && problem && isAllTied(problem) && (searches || change.searchTies)) return 20_000;
  if (searches || pursues || change.searchTies) return 100;
  if (placesMost(change)) return 500;
  return yields.includes('lattice') ? 500_000 : 100_000;
}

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
  checked: { data, policy },
  trial,
  lead = 'On your data',
  onStop,
}: Props & { readonly checked: Checked; readonly onStop?: () => void }): JSX.Element {
  const { status, value, error, progress } = useTask(
    undefined,
    (api, listener) => api.forecast(data, policy, trial, listener()),
    [data, JSON.stringify([plainOf(policy), trial])],
  );
  // Quick work leaves the old figures in place, or the controls below would jump at each change.
  const shown = status === 'running' && onStop ? undefined : value;
  return (
    <div class="forecast" aria-busy={status === 'running'}>
      <b>{lead}</b>
      {shown && <Figures {...shown} />}
      {status === 'failed' && <p class="sentence">{error}</p>}
      {status === 'running' && !shown && (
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
  const { checked, forecasts, loaded, trial, lead } = props;
  const [askedFor, setAskedFor] = useState<string>();
  if (!loaded.problem || !forecasts || !checked || checked.fault) return null;
  if (loaded.problem.lists.preferences.items.length <= mostUnasked(trial, props))
    return <Working {...props} checked={checked} />;
  if (forecasts === 'quick') return null;
  const subject = JSON.stringify([checked.data, plainOf(checked.policy)]);
  if (askedFor === subject)
    return <Working {...props} checked={checked} onStop={() => setAskedFor(undefined)} />;
  return (
    <div class="forecast">
      {lead && <b>{lead}</b>}
      <p>
        <button class="link" onClick={() => setAskedFor(subject)}>
          Work out what it would gain
        </button>{' '}
        This can take a while.
      </p>
    </div>
  );
}
