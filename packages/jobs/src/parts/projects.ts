/** Closed projects, supervisors' loads, and the price of stability. */
import { type Blocks, counted, type Fact, field, figure, table } from '@smcut/report';
import type { ProjectFields } from '../mechanisms/projects/record.js';
import type { Outcome, Standing } from '../outcomes/outcome.js';
import type { ProjectOutcome } from '../outcomes/projects.js';
import { advice, type DocumentOptions } from './context.js';

type Allocated = Outcome & ProjectFields & ProjectOutcome;

const standingText = ({ matched, rankCounts }: Standing): string =>
  `${figure(matched)} placed, ${counted(rankCounts[0] ?? 0, 'first choice')}`;

/** It goes before all else, as most who give no rankings want no lottery. */
export function bestAllocationFact(
  { bestAllocation: best, standing }: Allocated,
  options: DocumentOptions,
): Fact | undefined {
  if (best === undefined || (best?.matched === standing.matched && best.meanRank >= standing.meanRank))
    return undefined;
  const gain = best
    ? `gives ${standingText(best)}, against ${standingText(standing)} here`
    : 'may place more, and better';
  return [
    'Lottery',
    advice(
      `nobody ranks the students, so a lottery decided; the best allocation ${gain}: add \`searchTies\``,
      options,
    ),
  ];
}

export function projectFacts({
  closed,
  loads,
  blockingPairs,
  withStability,
}: Allocated): (Fact | undefined)[] {
  const full = loads?.filter(({ students, capacity }) => students >= capacity).length ?? 0;
  const counts = loads?.map(({ students }) => students).sort((a, b) => a - b) ?? [];
  return [
    closed && [
      'Closed',
      closed.length === 0
        ? 'none: every minimum is met'
        : `${figure(closed.length)} with a minimum size: ${closed
            .slice(0, 8)
            .map(({ school }) => school)
            .join(', ')}${closed.length > 8 ? ' and more' : ''}`,
    ],
    blockingPairs && [
      'Blocking',
      blockingPairs.length === 0
        ? 'nobody, so stability costs nothing here'
        : counted(blockingPairs.length, 'pair'),
    ],
    withStability && blockingPairs?.length
      ? [
          'If stable',
          `${standingText(withStability.standing)}${withStability.optimal ? '' : ', in the best found'}`,
        ]
      : undefined,
    counts.length > 0
      ? [
          'Loads',
          `${figure(counts[0])} to ${figure(counts.at(-1) ?? 0)} students for each supervisor; ${figure(full)} of ${figure(counts.length)} at their limit`,
        ]
      : undefined,
  ];
}

export const projectTables = ({ closed, loads, blockingPairs }: Allocated): Blocks => [
  closed &&
    table({
      title: 'Closed',
      sheet: 'closed',
      only: 'page',
      rows: closed,
      columns: [
        field('school', 'School'),
        field('minimum', 'Minimum'),
        field('applicants', 'Would rather be there'),
      ],
    }),
  loads &&
    table({
      title: 'Supervisors’ loads',
      sheet: 'loads',
      only: 'page',
      rows: loads,
      columns: [field('supervisor', 'Supervisor'), field('students', 'Students'), field('capacity', 'Limit')],
    }),
  blockingPairs &&
    table({
      title: 'Would both rather be together',
      sheet: 'blocking',
      only: 'page',
      rows: blockingPairs,
      columns: [field('student', 'Student'), field('school', 'School')],
    }),
];
