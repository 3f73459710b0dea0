/** Sibling priority and using the ties, of which an office can have one. */
import { canUseTies, hasActivities } from '@smcut/jobs';
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { LABELS } from '../../controls.js';
import { OptionalNumber } from '../../parts/fields.js';
import { claimOptionsOf, type Method } from '../../work.js';
import { adviceIn } from '../step.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { Option } from './option.js';
import * as texts from './texts.js';

interface MethodsProps extends RuleProps {
  readonly title: string;
  readonly off: readonly [label: string, account: texts.Account];
  readonly methods: readonly (readonly [Exclude<Method, 'plain'>, label: string])[];
}

function Methods({ title, off, methods, ...props }: MethodsProps): JSX.Element {
  const { work, onChange } = props;
  const { policy } = work;
  const choose = (method: Method): void => onChange({ ...work, policy: { ...policy, method } });
  return (
    <div class="options" role="radiogroup" aria-label={`Choice of ${title.toLowerCase()}`}>
      <Option
        group={title}
        label={off[0]}
        account={off[1]}
        checked={methods.every(([method]) => method !== policy.method)}
        onChange={() => choose('plain')}
      />
      {methods.map(([method, label]) => (
        <Option
          group={title}
          label={label}
          account={texts.METHOD_TEXTS[method]}
          checked={method === policy.method}
          onChange={() => choose(method)}
        >
          <Forecast {...props} trial={{ policy: { ...policy, method } }} />
        </Option>
      ))}
    </div>
  );
}

const NOT_SUPERVISED = 'It cannot be combined with supervisors.';

export function SiblingPriority(props: RuleProps): JSX.Element {
  const { problem, work, onChange } = props;
  const { siblings, rules, lists } = problem;
  const { policy } = work;
  const title = LABELS.siblingPriority;
  const isOn = claimOptionsOf(policy).siblingPriority;
  if (!isOn && (siblings.length === 0 || lists.supervisors)) {
    const none = `Your data have no siblings.${adviceIn(props, 'Mark a column as Family or Sibling, or add a table of siblings.')}`;
    return <RuleCard title={title} lead={siblings.length === 0 ? none : NOT_SUPERVISED} />;
  }
  const methods = [
    ['by-school', 'At the same school'],
    ['by-activity', 'On the same campus'],
  ] as const;
  const hasCampuses = hasActivities(problem) || policy.method === 'by-activity';
  const hint = hasCampuses
    ? ''
    : adviceIn(
        props,
        'If each grade is its own row of the schools, mark a column there as Campus or activity.',
      );
  return (
    <RuleCard
      title={title}
      lead={`Your data have ${counted(siblings.length, 'family', 'families')} with siblings. Choosing a priority for them switches off using the ties.${hint}`}
    >
      <Methods
        {...props}
        title={title}
        off={['No priority for siblings', texts.NO_CLAIMS]}
        methods={hasCampuses ? methods : [methods[0]]}
      />
      {(policy.keepTiers !== undefined || (isOn && (rules?.students?.tier ?? rules?.applications?.tier))) && (
        <div class="fields">
          <OptionalNumber
            label={LABELS.keepTiers}
            hint="Students up to this tier are never passed over for a sibling."
            placeholder="None"
            max={1_000_000}
            value={policy.keepTiers}
            onChange={(keepTiers) => onChange({ ...work, policy: { ...policy, keepTiers } })}
          />
        </div>
      )}
    </RuleCard>
  );
}

export function UsingTies(props: RuleProps): JSX.Element {
  const { problem, work } = props;
  const title = 'Using the ties';
  const methods = [
    ['improve', LABELS.improve],
    ['most-placed', 'Place the most'],
  ] as const;
  if (!canUseTies(problem) && methods.every(([method]) => method !== work.policy.method))
    return (
      <RuleCard
        title={title}
        lead={problem.lists.supervisors ? NOT_SUPERVISED : 'Your lists have no ties to use.'}
      />
    );
  const either = problem.siblings.length > 0 ? ' Either use switches off sibling priority.' : '';
  return (
    <RuleCard
      title={title}
      lead={`A lottery can waste seats, and ties leave room to do better. Nobody is ever passed over for a student of lower priority.${either}`}
    >
      <Methods {...props} title={title} off={['The lottery alone', texts.LOTTERY_ALONE]} methods={methods} />
    </RuleCard>
  );
}
