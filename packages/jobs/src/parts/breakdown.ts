import { type Block, field, section, table } from '@smcut/report';
import type { Breakdown } from '../outcomes/breakdown.js';
import { FEWEST_UNNAMED } from './schools.js';

/** The groups that a report without names may show. A lone small one could be worked out from the totals, so the next goes with it. */
export function withoutSmall<Group extends { readonly students: number }>(groups: readonly Group[]): Group[] {
  const hidden = new Set<Group>();
  let count = 0;
  for (const group of groups.toSorted((a, b) => a.students - b.students)) {
    if (group.students >= FEWEST_UNNAMED && (count === 0 || count >= FEWEST_UNNAMED)) break;
    hidden.add(group);
    count += group.students;
  }
  return groups.filter((group) => !hidden.has(group));
}

/** @param names Of the matchings, if there are several. */
export function breakdownSection(breakdowns: readonly Breakdown[], names?: readonly string[]): Block {
  const [{ column, groups }] = breakdowns;
  const rows = groups.flatMap((_, index) =>
    breakdowns.map((each, matching) => ({ ...each.groups[index], objective: names?.[matching] ?? '' })),
  );
  return section(
    `By ${column}`,
    null,
    table({
      title: `How students fare, by ${column}`,
      sheet: 'by group',
      briefRows: 40,
      rows,
      columns: [
        { ...field('group', 'Group'), show: ({ group }) => group || 'blank' },
        names && field('objective', 'Objective'),
        { ...field('students', 'Students'), numeric: true },
        { ...field('placed', 'Placed'), numeric: true },
        { ...field('firstChoices', 'First choices'), field: 'first choices', numeric: true },
        {
          ...field('meanRank', 'Mean rank'),
          field: 'mean rank',
          numeric: true,
          show: ({ meanRank }) => meanRank.toFixed(2),
        },
      ],
    }),
  );
}
