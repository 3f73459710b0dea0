import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { useTask } from '../use-task.js';
import type { Data } from '../work.js';
import type { Trial } from '../worker/forecast.js';
import type { Account } from './rule-texts.js';

interface ForecastProps {
  readonly data: Data;
  readonly trial: Trial;
  readonly lead?: string;
}

export function Forecast({ data, trial, lead = 'On your data' }: ForecastProps): JSX.Element {
  const task = useTask(undefined, (api) => api.forecast(data, trial), [data, JSON.stringify(trial)]);
  const { status, value, error } = task;
  return (
    <p class="forecast" aria-busy={status === 'running'}>
      <b>{lead}:</b> {status === 'done' ? value : status === 'running' ? 'working it out…' : error}
    </p>
  );
}

/** A search of many seconds would hold up all else, so it waits to be asked. */
export function SlowForecast(props: ForecastProps): JSX.Element {
  const [askedFor, setAskedFor] = useState<Data>();
  if (askedFor === props.data) return <Forecast {...props} />;
  return (
    <p class="forecast">
      <button class="link" onClick={() => setAskedFor(props.data)}>
        Work out what it would gain
      </button>{' '}
      This can take a while.
    </p>
  );
}

interface OptionProps {
  /** That of its radio buttons. Without one it is a checkbox. */
  readonly group?: string;
  readonly label: string;
  readonly account: Account;
  readonly checked: boolean;
  readonly onChange: () => void;
  readonly children?: ComponentChildren;
}

export function Option({ group, label, account, checked, onChange, children }: OptionProps): JSX.Element {
  const id = useId();
  const shared = { id, checked, onChange, 'aria-describedby': `${id}-account` };
  return (
    <div class="option">
      {group ? <input type="radio" name={group} {...shared} /> : <input type="checkbox" {...shared} />}
      <label for={id}>{label}</label>
      <p id={`${id}-account`}>
        {account[0]}{' '}
        <span class="price">
          <b>The price:</b> {account[1]}
        </span>
      </p>
      {children}
    </div>
  );
}
