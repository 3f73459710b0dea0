/** An office's rules and its lottery, in words. */
import { type Block, counted, type Fact, figure, listed, section, table } from '@smcut/report';
import type { GroupOutcome } from '../outcomes/groups.js';
import type { Overview } from '../outcomes/overview.js';

const CRITERIA = {
  tier: 'tier (lower first)',
  score: 'score (higher first)',
  rank: 'merit rank (lower first)',
};

const RESERVE_RULES = {
  minimum: 'as minimums, which a group’s best count towards',
  'over-and-above': 'over and above the open seats, which are given first',
};

const DRAWS = {
  single: 'a single lottery',
  multiple: 'one lottery a list',
  'by-id': 'a lottery drawn from each id',
};

export const PART_LABELS = {
  guarantee: 'Guarantee',
  eligible: 'To be eligible',
  priority: 'Who goes first',
  reserves: 'Reserved',
  fallback: 'Fallback',
};

function lotteryFact({ lottery }: Overview): Fact | null {
  if (!lottery) return null;
  const { tieBreak, seed, source, families, newcomers, studentTies } = lottery;
  if (source === 'saved')
    return [
      'Lottery',
      `ties broken by the saved lottery${newcomers ? `; ${counted(newcomers, 'newcomer')} given a number` : ''}`,
    ];
  const advice =
    tieBreak === 'by-id' ? '' : '; it depends on the order of rows, so prefer the tie-break by-id';
  const draw = `${DRAWS[tieBreak]}, seed ${seed}${families ? ', shared by siblings' : ''}${advice}`;
  if (!source) return ['Lottery', `ties broken by ${draw}`];
  const rest =
    source === 'partly given' ? `, and then by ${draw}` : studentTies ? `, and students’ own by ${draw}` : '';
  return ['Lottery', `ties broken by the given numbers${rest}`];
}

/** The rules, and then the lottery. */
export function rulesFacts(overview: Overview): (Fact | null)[] {
  const { priorities = [], reserves, supervisors, policy = [] } = overview.rules ?? {};
  return [
    ...policy.map(({ part, text }, index): Fact => [
      part === policy[index - 1]?.part ? '' : PART_LABELS[part],
      text,
    ]),
    priorities.length > 0
      ? [
          'Priorities',
          `${policy.some(({ part }) => part === 'priority') ? 'then ' : ''}by ${priorities.map((name) => CRITERIA[name]).join(', then ')}`,
        ]
      : null,
    reserves
      ? [
          'Reserves',
          `${counted(reserves.seats, 'seat')} for ${listed(reserves.groups)}, ${RESERVE_RULES[reserves.rule]}`,
        ]
      : null,
    supervisors
      ? [
          'Supervisors',
          `${figure(supervisors.count)}, who take at most ${counted(supervisors.seats, 'student')}`,
        ]
      : null,
    lotteryFact(overview),
  ];
}

const MEASURES = [
  ['placed', 'Placed', figure],
  ['firstChoices', 'First choices', figure],
  ['meanRank', 'Mean rank', (mean: number) => mean.toFixed(2)],
] as const;

/** @param hasFallback Its seats are not among these figures. */
export function groupsSection(groups: readonly GroupOutcome[], hasFallback = false): Block {
  const columns = MEASURES.flatMap(([key, title, format]) => [
    {
      title: hasFallback && key === 'placed' ? 'At a listed school' : title,
      field: title.toLowerCase(),
      numeric: true,
      value: (row: GroupOutcome) => row[key],
      show: (row: GroupOutcome) => ({
        text: format(row[key]),
        note: `${format(row.withoutReserves[key])} without`,
      }),
    },
    {
      field: `${title.toLowerCase()} without reserves`,
      value: (row: GroupOutcome) => row.withoutReserves[key],
    },
  ]);
  return section(
    'Reserved seats',
    '“Without” is the student-optimal matching with every seat open.',
    table({
      title: 'How each group fared, with and without the reserves',
      sheet: 'groups',
      rows: groups,
      columns: [
        {
          title: 'Group',
          field: 'group',
          value: ({ group }) => group,
          show: ({ group }) => group ?? 'everyone else',
        },
        { title: 'Students', field: 'students', numeric: true, value: ({ students }) => students },
        ...columns,
      ],
    }),
  );
}
