import type { Priority } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import type { JSX } from 'preact';
import { isAllTied } from '../../policy.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { ConditionRule, MeasureRule, newCondition, newMeasure } from './lines.js';
import { RuleList, RuleName, Tally } from './rule.js';

const MERITS = {
  tier: 'tier (lower first)',
  score: 'score (higher first)',
  rank: 'merit rank (lower first)',
};

/** What settles whatever the rules leave equal. */
function restIn(problem: Problem): string {
  const { rules } = problem;
  const merits = (['tier', 'score', 'rank'] as const)
    .filter(
      (name) =>
        (rules?.students?.[name] ?? rules?.applications?.[name]) && (rules?.unranked?.includes(1) ?? true),
    )
    .map((name) => MERITS[name]);
  if (merits.length > 0) return `by ${merits.join(', then ')}, unless a school has its own list`;
  return isAllTied(problem) ? 'by the lottery' : 'by each school’s own list';
}

interface LineProps extends Pick<RuleProps, 'loaded' | 'checked'> {
  readonly rule: Priority;
  readonly path: string;
  readonly onChange: (rule: Priority) => void;
}

function Line({ rule, ...props }: LineProps): JSX.Element {
  const { path, loaded, onChange } = props;
  if ('if' in rule) return <ConditionRule {...props} rule={rule} />;
  if (!('tiers' in rule)) return <MeasureRule {...props} rule={rule} />;
  const { tiers } = rule;
  return (
    <>
      {rule.name !== undefined && (
        <div class="fields">
          <RuleName rule={rule} onChange={onChange} />
        </div>
      )}
      <p class="note">A student is in the first tier that holds for them. The later ones add nothing.</p>
      <RuleList noun="Tier" rules={tiers} onChange={(next) => onChange({ ...rule, tiers: next })}>
        {(tier, change, index) => (
          <ConditionRule {...props} rule={tier} path={`${path}.tiers.${index}`} onChange={change} />
        )}
      </RuleList>
      <div class="row">
        <button onClick={() => onChange({ ...rule, tiers: [...tiers, newCondition(loaded.terms, tiers)] })}>
          Add a tier
        </button>
      </div>
      <Tally {...props} />
    </>
  );
}

export function Priorities(props: RuleProps): JSX.Element {
  const { policy, set, loaded, checked } = props;
  const { problem, terms } = loaded;
  const { priority = [] } = policy;
  const add = (line: Priority) => (): void => set({ priority: [...priority, line] });
  const condition = newCondition(terms, priority);
  const rest = problem ? ` Applicants whom they leave equal go ${restIn(problem)}.` : '';
  const canLift =
    problem &&
    !problem.lists.supervisors &&
    policy.lottery?.tieBreak !== 'listed' &&
    (priority.length > 0 || !isAllTied(problem));
  return (
    <RuleCard
      title="Priorities"
      lead={`Who goes first. An earlier rule always outweighs a later one.${rest} A full school turns away whoever comes last, however much they want it.`}
    >
      <RuleList noun="Priority" rules={priority} onChange={(lines) => set({ priority: lines })}>
        {(rule, onChange, index) => (
          <Line {...{ loaded, checked, rule, onChange }} path={`priority.${index}`} />
        )}
      </RuleList>
      <div class="row">
        <button onClick={add(condition)}>Add a condition</button>
        <button onClick={add({ tiers: [condition] })}>Add tiers</button>
        <button onClick={add(newMeasure(terms))}>Add an order by number</button>
      </div>
      <Forecast {...props} trial={{}} />
      {canLift && (
        <Forecast {...props} trial={{ lift: 'priorities' }} lead="By lottery, with no priorities" />
      )}
    </RuleCard>
  );
}
