import { counted, isolated, listed } from '@smcut/report';
import type { JSX } from 'preact';
import { LABELS } from '../../controls.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { Option } from './option.js';
import * as texts from './texts.js';

export const PERIOD_KEYS = ['noRepeats', 'fairOrder'] as const;

export function Periods(props: RuleProps): JSX.Element | null {
  const { policy, set, loaded } = props;
  const periods = loaded.problem?.periods?.map(({ id }) => isolated(id));
  // One that came with a policy for other data must be there to be switched off.
  const keys = PERIOD_KEYS.filter((key) => periods ?? policy[key]);
  if (keys.length === 0) return null;
  return (
    <RuleCard
      title="Periods"
      lead={
        periods
          ? `Your data have ${counted(periods.length, 'period')}, settled in this order: ${listed(periods, 7)}. A student gets one seat in each, and a school offers all its seats in each.`
          : 'These need a column of periods among the students’ choices.'
      }
    >
      <div class="options">
        {keys.map((key) => (
          <Option
            key={key}
            label={LABELS[key]}
            account={texts.PERIODS[key]}
            checked={policy[key] === true}
            onChange={() => set({ [key]: !policy[key] })}
          >
            <Forecast
              {...props}
              lead={policy[key] ? 'Without it' : undefined}
              trial={{ change: { [key]: !policy[key] } }}
            />
          </Option>
        ))}
      </div>
    </RuleCard>
  );
}
