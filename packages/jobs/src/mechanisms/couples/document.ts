import type { Block, CoupleFate } from '@smcut/couples';
import { counted, field, figure, ordinal, table, type Document } from '@smcut/report';
import type { Assignment } from '../../outcomes/assignment.js';
import { rostersTable } from '../../parts/rosters.js';
import type { CoupleFields } from './outcome.js';

const postsText = (schools: readonly (string | null)[]): string =>
  schools.map((school) => school ?? 'no post').join(' and ');

export const blocksTable = (rows: readonly Block[]): ReturnType<typeof table> =>
  table({
    title: 'Would rather have, and would be kept',
    sheet: 'blocking',
    rows,
    columns: [
      { title: 'Who', field: 'students', value: ({ students }) => students.join(' and ') },
      { title: 'Where', field: 'schools', value: ({ schools }) => postsText(schools) },
    ],
  });

/** "No stable matching" is said only with a proof. */
export const lackOf = ({ stableExists }: CoupleFields): string =>
  stableExists === false
    ? 'there is no stable matching'
    : 'none was found that is stable, though one may exist';

export function describeCouples(
  result: CoupleFields & Partial<Pick<Assignment, 'matching'>> & { readonly optimal?: boolean },
): Pick<Document, 'headline' | 'facts' | 'blocks'> {
  const { stable, optimal, blocking = [], couples = [] } = result;
  const count = (test: (rank: number | null) => boolean): string =>
    figure(couples.filter(({ rank }) => test(rank)).length);
  return {
    headline: stable
      ? 'A stable matching with couples'
      : `A matching with couples that is not stable: ${lackOf(result)}`,
    facts: [
      [
        'Couples',
        `${count((rank) => rank !== null)} of ${figure(couples.length)} hold a pair of their list, ${count((rank) => rank === 1)} their first`,
      ],
      !stable && [
        'Blocking',
        `${counted(blocking.length, 'pair')}, the fewest ${optimal ? 'possible' : 'found'}`,
      ],
      stable && !optimal && ['Bound', 'another stable matching may place more'],
    ],
    blocks: [
      blocksTable(blocking),
      table({
        title: 'Couples',
        sheet: 'couples',
        only: 'page',
        rows: couples,
        columns: [
          { title: 'Student', field: 'student', value: ({ members }) => members[0] },
          { title: 'Partner', field: 'partner', value: ({ members }) => members[1] },
          { title: 'School', field: 'school', value: ({ schools }) => schools[0] },
          { title: 'Partner’s school', field: 'partner school', value: ({ schools }) => schools[1] },
          field('rank', 'Choice'),
        ],
      }),
      rostersTable(result),
    ],
  };
}

/** To one member. It tells them nothing of others but their partner. */
export function coupleLetter({ members, rank, choices }: CoupleFate, member: number): string[] {
  const partner = members[1 - member];
  const posts = (schools: readonly (string | null)[]): string =>
    `${schools[member] ?? 'no post'} for you and ${schools[1 - member] ?? 'no post'} for ${partner}`;
  const whyNot = ({ schools, kept }: CoupleFate['choices'][number]): string => {
    if (kept.every(Boolean)) return 'was open to you, so this matching is not stable.';
    if (schools[0] === schools[1])
      return `was not possible: ${schools[0]} would not keep you both, as its seats go to others first.`;
    const refusals = [member, 1 - member]
      .filter((each) => !kept[each])
      .map((each) => `${schools[each]} has no seat for ${each === member ? 'you' : partner}`);
    return `was not possible: ${refusals.join(', and ')}.`;
  };
  return [
    rank === null
      ? `You and ${partner} hold none of the pairs that you listed together.`
      : `You and ${partner} have your ${ordinal(rank)} choice together: ${posts(choices[rank - 1].schools)}.`,
    ...choices
      .slice(0, (rank ?? Infinity) - 1)
      .map(
        (choice, place) => `Your ${ordinal(place + 1)} choice, ${posts(choice.schools)}, ${whyNot(choice)}`,
      ),
  ];
}
