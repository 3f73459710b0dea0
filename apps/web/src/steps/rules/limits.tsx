/** The rules that limit who may have a school's seats. */
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { CHOICES, LABELS } from '../../controls.js';
import { adviceIn, settingsSetter } from '../step.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { Option } from './option.js';
import * as texts from './texts.js';

export function Reserves(props: RuleProps): JSX.Element {
  const { reserves = [], reserveRule = 'minimum' } = props.problem.rules ?? {};
  const { data } = props.work;
  if (reserves.length === 0)
    return (
      <RuleCard
        title={LABELS.reserveRule}
        lead={`None.${adviceIn(props, 'To hold seats for a group, add a table of school, group and seats, and mark a column of the students as Group.')}`}
      />
    );
  const held = reserves.reduce((sum, { seats }) => sum + seats, 0);
  const chosen = data.settings.reserveRule ?? reserveRule;
  return (
    <RuleCard
      title={LABELS.reserveRule}
      lead={`Your data hold ${counted(held, 'seat')} for groups. One that its group does not want goes to someone else.`}
    >
      <div class="options" role="radiogroup" aria-label="How reserved seats are filled">
        {CHOICES.reserveRule.map(([value, label]) => (
          <Option
            group="reserves"
            label={label}
            account={texts.RESERVE_RULES[value ?? 'minimum']}
            checked={value === chosen}
            onChange={() => settingsSetter(props)({ reserveRule: value })}
          >
            <Forecast
              {...props}
              trial={{ groups: true, ...(value !== chosen && { settings: { reserveRule: value } }) }}
            />
          </Option>
        ))}
      </div>
    </RuleCard>
  );
}

export function Supervisors(props: RuleProps): JSX.Element {
  const { supervisors } = props.problem.lists;
  if (!supervisors)
    return (
      <RuleCard
        title="Supervisors"
        lead={`None.${adviceIn(props, 'If several projects share one person’s limit, mark columns of the schools as Supervisor and Supervisor’s limit.')}`}
      />
    );
  return (
    <RuleCard
      title="Supervisors"
      lead={`Your data name ${counted(supervisors.ids.length, 'supervisor')}, each with a limit across their projects. The price is that a project with room may still turn a student away.`}
    >
      <Forecast {...props} trial={{ lift: 'supervisors' }} lead="Without the limits" />
    </RuleCard>
  );
}
