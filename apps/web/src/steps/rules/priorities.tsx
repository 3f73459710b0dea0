import type { JSX } from 'preact';
import { adviceIn } from '../step.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';

const MERITS = {
  tier: 'tier (lower first)',
  score: 'score (higher first)',
  rank: 'merit rank (lower first)',
};

export function Priorities(props: RuleProps): JSX.Element {
  const { problem, work } = props;
  const { rules, lists } = problem;
  const merits = (['tier', 'score', 'rank'] as const)
    .filter(
      (name) =>
        (rules?.students?.[name] ?? rules?.applications?.[name]) && (rules?.unranked?.includes(1) ?? true),
    )
    .map((name) => MERITS[name]);
  const isAllTied = lists.priorities.ranks?.every((rank) => rank === 1);
  const order =
    merits.length > 0
      ? `Unless a school has its own list, it takes applicants by ${merits.join(', then ')}.`
      : isAllTied
        ? 'Your data give no priorities, so all applicants are equal and the lottery decides.'
        : 'Each school takes applicants in the order of its own list.';
  return (
    <RuleCard
      title="Priorities"
      lead={`${order} A full school turns away whoever comes last, however much they want it.${adviceIn(props, 'To change the order, mark a column as Tier, Merit score or Merit rank under Your data, or add a table of schools’ priorities.')}`}
    >
      <Forecast {...props} trial={{}} />
      {!isAllTied && !lists.supervisors && work.data.settings.tieBreak !== 'listed' && (
        <Forecast {...props} trial={{ lift: 'priorities' }} lead="By lottery, with no priorities" />
      )}
    </RuleCard>
  );
}
