/** The rules that limit who may have a school's seats. */
import type { Problem } from '@smcut/io';
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { CHOICES, LABELS } from '../../controls.js';
import { TextField } from '../../parts/fields.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { LocalRule, newCondition } from './lines.js';
import { Option } from './option.js';
import { RuleList } from './rule.js';
import * as texts from './texts.js';

export function Eligibility({ policy: { eligible = [] }, set, loaded, checked }: RuleProps): JSX.Element {
  return (
    <RuleCard
      title="Eligibility"
      lead="An application that fails a requirement is dropped, and the family is told which one."
    >
      <RuleList noun="Requirement" rules={eligible} onChange={(rules) => set({ eligible: rules })}>
        {(rule, onChange, index) => (
          <LocalRule {...{ loaded, checked, rule, onChange }} path={`eligible.${index}`} />
        )}
      </RuleList>
      <div class="row">
        <button onClick={() => set({ eligible: [...eligible, newCondition(loaded.terms, eligible)] })}>
          Add a requirement
        </button>
      </div>
    </RuleCard>
  );
}

function obstacleToReserves({ lists, couples }: Problem): string | undefined {
  if (lists.supervisors) return 'supervisors';
  return lists.needs ? 'several seats for a student' : couples && 'couples';
}

export function Reserves(props: RuleProps): JSX.Element {
  const { policy, set, loaded, checked } = props;
  const { reserves: given = [], reserveRule = 'minimum' } = loaded.problem?.rules ?? {};
  const { reserves = [], reserveRule: chosen = reserveRule } = policy;
  const held = given.reduce((sum, { seats }) => sum + seats, 0);
  const group = useId();
  const obstacle = loaded.problem && obstacleToReserves(loaded.problem);
  if (obstacle && given.length + reserves.length === 0)
    return <RuleCard title={LABELS.reserveRule} lead={`They cannot be combined with ${obstacle}.`} />;
  return (
    <RuleCard
      title={LABELS.reserveRule}
      lead={`${held > 0 ? `Your data hold ${counted(held, 'seat')} for groups. ` : ''}A reserved seat that its group does not want goes to someone else.`}
    >
      <RuleList noun="Reserve" rules={reserves} onChange={(rules) => set({ reserves: rules })}>
        {(rule, onChange, index) => (
          <LocalRule {...{ loaded, checked, rule, onChange }} path={`reserves.${index}`}>
            <TextField
              label="Seats at each school"
              placeholder="Such as 5, or 20%"
              value={String(rule.seats)}
              onChange={(seats) =>
                onChange({ ...rule, seats: /^\d{1,9}$/.test(seats) ? Number(seats) : seats })
              }
            />
          </LocalRule>
        )}
      </RuleList>
      <div class="row">
        <button
          onClick={() =>
            set({ reserves: [...reserves, { ...newCondition(loaded.terms, reserves), seats: '20%' }] })
          }
        >
          Add a reserve
        </button>
      </div>
      {(given.length + reserves.length > 0 || policy.reserveRule) && (
        <div class="options" role="radiogroup" aria-label="How reserved seats are filled">
          {CHOICES.reserveRule.map(([value, label]) => (
            <Option
              {...{ group, label }}
              account={texts.RESERVE_RULES[value ?? 'minimum']}
              checked={value === chosen}
              onChange={() => set({ reserveRule: value })}
            >
              <Forecast
                {...props}
                trial={{ groups: true, ...(value !== chosen && { change: { reserveRule: value } }) }}
              />
            </Option>
          ))}
        </div>
      )}
    </RuleCard>
  );
}

export function Supervisors(props: RuleProps): JSX.Element | null {
  const supervisors = props.loaded.problem?.lists.supervisors;
  if (props.loaded.usual?.takesSupervisors === false) return null;
  if (!supervisors)
    return (
      <RuleCard
        title="Supervisors"
        lead={`None.${props.advise('If several projects share one person’s limit, mark columns of the schools as Supervisor and Supervisor’s limit.')}`}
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
