import { figures, counted, field, figure, table, type Document, type Fact } from '@smcut/report';
import type { Assignment } from '../outcomes/assignment.js';
import { advice, type DocumentOptions } from '../parts/context.js';
import { marketFact, standingFacts } from '../parts/facts.js';
import { matchingTable } from '../parts/matching.js';
import { placedFigure } from '../parts/outcome.js';
import { departureFacts } from '../parts/policy.js';
import { type Allocated, bestAllocationFact, projectFacts, projectTables } from '../parts/projects.js';
import { rostersTable } from '../parts/rosters.js';
import { rulesFacts } from '../parts/rules.js';
import type { Stamp } from '../policy/job-plan.js';
import type { PeriodFields, PeriodOutcome } from './solve.js';

type Periodic = Omit<Allocated, 'periods'> &
  Assignment &
  Required<PeriodFields> &
  Stamp & { readonly optimal: boolean };

function luckFacts(
  { luck: { firstChoices, unplaced }, policy }: Periodic,
  options: DocumentOptions,
): (Fact | false)[] {
  const spread = (counts: readonly number[]): string =>
    counts
      .flatMap((students, periods) =>
        students > 0 ? `in ${periods > 0 ? counted(periods, 'period') : 'none'}: ${figure(students)}` : [],
      )
      .reverse()
      .join('; ');
  const [never, always] = [firstChoices[0], firstChoices[firstChoices.length - 1]];
  return [
    ['Luck', `students with a first choice ${spread(firstChoices)}`],
    unplaced.slice(1).some(Boolean) && ['', `without a seat ${spread(unplaced)}`],
    !policy?.fairOrder &&
      never > 0 &&
      always > 0 && ['', advice('to give ties to those who have fared worst, add `fairOrder`', options)],
  ];
}

/** The periods' closed schools, loads and blocking pairs, each in one list. */
function allocationOf(result: Periodic): Allocated {
  const all = <Row>(rowsIn: (own: PeriodOutcome) => Row[] | undefined): Row[] | undefined =>
    rowsIn(result.periods[0]) &&
    result.periods.flatMap((own) => rowsIn(own)?.map((row) => ({ period: own.period, ...row })) ?? []);
  return {
    ...result,
    closed: all(({ closed }) => closed),
    loads: all(({ loads }) => loads),
    blockingPairs: all(({ blockingPairs }) => blockingPairs),
  };
}

export function periodsDocument(result: Periodic, options: DocumentOptions): Document {
  const { periods, standing, market, policy } = result;
  const allocation = allocationOf(result);
  const isPriced = periods[0].withStability !== undefined;
  return {
    headline: `A seat in each of ${counted(periods.length, 'period')}${policy?.noRepeats ? ', without repeats' : ''}`,
    facts: [
      bestAllocationFact(allocation, options),
      marketFact(result),
      ...standingFacts(standing, market),
      ...luckFacts(result, options),
      policy?.fairOrder && ['Order', 'in each later period, ties went to those who had fared worst'],
      !result.optimal && ['Bound', 'not proved optimal in every period'],
      ...departureFacts(result),
      ...rulesFacts(result),
      ...projectFacts(allocation),
    ],
    blocks: [
      matchingTable(result, options.problem),
      figures(placedFigure(result), { label: 'First choices', value: figure(standing.rankCounts[0] ?? 0) }),
      table({
        title: 'Periods',
        sheet: 'periods',
        briefRows: Infinity,
        rows: periods.map(({ period, standing: own, withStability }) => ({
          period,
          placed: own.matched,
          unplaced: own.unplaced,
          first: own.rankCounts[0] ?? 0,
          mean: Number(own.meanRank.toFixed(2)),
          'placed if stable': withStability?.standing.matched ?? null,
          'first if stable': withStability ? (withStability.standing.rankCounts[0] ?? 0) : null,
        })),
        columns: [
          field('period', 'Period'),
          field('placed', 'Placed'),
          field('unplaced', 'No seat'),
          field('first', 'First choices'),
          field('mean', 'Mean rank'),
          isPriced && field('placed if stable', 'Placed if stable'),
          isPriced && field('first if stable', 'First choices if stable'),
        ],
      }),
      ...projectTables(allocation),
      rostersTable(
        result,
        periods.map(({ period }) => period),
      ),
    ],
  };
}
