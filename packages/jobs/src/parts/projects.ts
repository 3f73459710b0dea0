/** Closed projects, supervisors' loads, and the price of stability. */
import { type Blocks, type Column, counted, type Fact, field, figure, table } from '@smcut/report';
import type { ProjectFields } from '../mechanisms/projects/record.js';
import type { ObjectiveName } from '../objectives/records.js';
import type { Outcome, Standing } from '../outcomes/outcome.js';
import type { ProjectOutcome } from '../outcomes/projects.js';
import { advice, type DocumentOptions } from './context.js';
import { valueText } from './values.js';

export interface Allocated extends Outcome, ProjectFields, ProjectOutcome {
  readonly objectives: readonly ObjectiveName[];
  readonly weak?: true;
  readonly module?: object;
  /** If present, each row of the lists above has its `period`. */
  readonly periods?: readonly unknown[];
}

const periodOf = (row: object): string | null => (row as { period?: string }).period ?? null;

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

function priceFact({ withStability: best, blockingPairs, objectives }: Allocated): Fact | undefined {
  if (best === undefined || !blockingPairs?.length) return undefined;
  if (!best) return ['If stable', 'none was found that meets the constraints'];
  const values = objectives.flatMap((name, index) =>
    name === 'most-placed' ? [] : `; ${name} ${valueText(name, best.values[index])}`,
  );
  return [
    'If stable',
    `${standingText(best.standing)}${values.join('')}${best.optimal ? '' : ', in the best found'}`,
  ];
}

function leftOutFact({ weak, module, objectives, standing, studentOptimal }: Allocated): Fact | undefined {
  if (!weak || module || objectives[0] === 'most-placed' || standing.unplaced <= studentOptimal.unplaced)
    return undefined;
  return [
    'Left out',
    'a student without a seat adds nothing to a sum or a worst rank, so leaving them out can pay: put most-placed first',
  ];
}

export function projectFacts(result: Allocated): (Fact | undefined)[] {
  const { closed, loads, blockingPairs, periods } = result;
  const full = loads?.filter(({ students, capacity }) => students >= capacity).length ?? 0;
  const counts = loads?.map(({ students }) => students).sort((a, b) => a - b) ?? [];
  return [
    leftOutFact(result),
    closed && [
      'Closed',
      closed.length === 0
        ? 'none: every minimum is met'
        : `${figure(closed.length)} with a minimum size: ${closed
            .slice(0, 8)
            .map((row) => row.school + (periods ? ` (${periodOf(row)})` : ''))
            .join(', ')}${closed.length > 8 ? ' and more' : ''}`,
    ],
    blockingPairs && [
      'Blocking',
      blockingPairs.length === 0
        ? 'nobody, so stability costs nothing here'
        : counted(blockingPairs.length, 'pair'),
    ],
    priceFact(result),
    counts.length > 0
      ? [
          'Loads',
          `${figure(counts[0])} to ${figure(counts.at(-1) ?? 0)} students for each supervisor${periods ? ' and period' : ''}; ${figure(full)} of ${figure(counts.length)} at their limit`,
        ]
      : undefined,
  ];
}

export function projectTables({ closed, loads, blockingPairs, periods }: Allocated): Blocks {
  const period: Column<object> | undefined = periods && { title: 'Period', field: 'period', value: periodOf };
  return [
    closed &&
      table({
        title: 'Closed',
        sheet: 'closed',
        only: 'page',
        rows: closed,
        columns: [
          period,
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
        columns: [
          period,
          field('supervisor', 'Supervisor'),
          field('students', 'Students'),
          field('capacity', 'Limit'),
        ],
      }),
    blockingPairs &&
      table({
        title: 'Would both rather be together',
        sheet: 'blocking',
        only: 'page',
        rows: blockingPairs,
        columns: [period, field('student', 'Student'), field('school', 'School')],
      }),
  ];
}
