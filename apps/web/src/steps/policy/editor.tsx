/** All of one policy, with what the data make of each rule. */
import type { Policy } from '@smcut/jobs';
import { isolated } from '@smcut/report';
import type { JSX } from 'preact';
import { plain } from '../../advice.js';
import { Outcome } from '../../parts/outcome.js';
import { amended } from '../../policy.js';
import { type TaskState, useTask } from '../../use-task.js';
import type { Data } from '../../work.js';
import { Aims } from './aims.js';
import type { Checked, RuleProps } from './card.js';
import { Eligibility, Reserves, Supervisors } from './limits.js';
import { Lottery } from './lottery.js';
import { Mechanisms } from './mechanisms.js';
import { Periods } from './periods.js';
import { Priorities } from './priorities.js';
import { Rest } from './rest.js';
import { Fallback, Guarantee } from './safety.js';
import { UsingTies } from './ties.js';

export const useChecked = (data: Data, policy: Policy): TaskState<Checked> =>
  useTask(undefined, async (api) => ({ ...(await api.verdictOn(data, policy)), data, policy }), [
    data,
    policy,
  ]);

export function Findings({ task }: { readonly task: TaskState<Checked> }): JSX.Element {
  const { fault, warnings = [] } = task.value ?? {};
  return (
    <>
      <Outcome task={task} doing="Checking the rules" />
      {fault && (
        <p class="callout bad lines" role="alert">
          <strong>To mend before seats can be given:</strong> {isolated(fault.message)}
        </p>
      )}
      {warnings.map((warning) => (
        <p class="callout warn sentence">{isolated(plain(warning))}.</p>
      ))}
    </>
  );
}

const CARDS = [
  Periods,
  Priorities,
  Eligibility,
  Reserves,
  Guarantee,
  Fallback,
  Lottery,
  Mechanisms,
  UsingTies,
  Aims,
  Supervisors,
  Rest,
];

export function PolicyEditor({
  onChange,
  ...props
}: Omit<RuleProps, 'set'> & { readonly onChange: (policy: Policy) => void }): JSX.Element {
  const set = (change: Policy): void => onChange(amended(props.policy, change));
  return (
    <>
      {CARDS.map((Card) => (
        <Card {...props} set={set} />
      ))}
    </>
  );
}
