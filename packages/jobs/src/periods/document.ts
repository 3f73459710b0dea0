import { figures, counted, field, figure, table, type Document, type Fact } from '@smcut/report';
import type { Assignment } from '../outcomes/assignment.js';
import type { Outcome } from '../outcomes/outcome.js';
import { advice, type DocumentOptions } from '../parts/context.js';
import { marketFact, standingFacts } from '../parts/facts.js';
import { matchingTable } from '../parts/matching.js';
import { placedFigure } from '../parts/outcome.js';
import { departureFacts } from '../parts/policy.js';
import { rulesFacts } from '../parts/rules.js';
import type { Stamp } from '../policy/job-plan.js';
import type { PeriodFields } from './solve.js';

type Periodic = Outcome &
  Assignment &
  Required<PeriodFields> &
  Stamp & { readonly optimal: boolean; readonly weak?: true };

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

/** By period, and then by school. */
function rostersOf({ matching, periods }: Periodic): Assignment['matching'] {
  const order = new Map(periods.map(({ period }, index) => [period, index]));
  const place = ({ period = '' }: Assignment['matching'][number]): number => order.get(period) ?? 0;
  const collator = new Intl.Collator('en', { numeric: true });
  return matching
    .filter(({ school }) => school !== null)
    .sort((a, b) => place(a) - place(b) || collator.compare(a.school ?? '', b.school ?? ''));
}

export function periodsDocument(result: Periodic, options: DocumentOptions): Document {
  const { periods, standing, market, policy } = result;
  const closed = periods.flatMap(({ period, closed: own = [] }) => own.map((row) => ({ period, ...row })));
  return {
    headline: `A seat in each of ${counted(periods.length, 'period')}${policy?.noRepeats ? ', without repeats' : ''}`,
    facts: [
      marketFact(result),
      ...standingFacts(standing, market),
      ...luckFacts(result, options),
      policy?.fairOrder && ['Order', 'in each later period, ties went to those who had fared worst'],
      !result.optimal && ['Bound', 'not proved optimal in every period'],
      ...departureFacts(result),
      ...rulesFacts(result),
    ],
    blocks: [
      matchingTable(result, options.problem),
      figures(placedFigure(result), { label: 'First choices', value: figure(standing.rankCounts[0] ?? 0) }),
      table({
        title: 'Periods',
        sheet: 'periods',
        briefRows: Infinity,
        rows: periods.map(({ period, standing: own }) => ({
          period,
          placed: own.matched,
          unplaced: own.unplaced,
          first: own.rankCounts[0] ?? 0,
          mean: Number(own.meanRank.toFixed(2)),
        })),
        columns: [
          field('period', 'Period'),
          field('placed', 'Placed'),
          field('unplaced', 'No seat'),
          field('first', 'First choices'),
          field('mean', 'Mean rank'),
        ],
      }),
      closed.length > 0 &&
        table({
          title: 'Closed',
          sheet: 'closed',
          rows: closed,
          columns: [field('period', 'Period'), field('school', 'School'), field('minimum', 'Minimum')],
        }),
      table({
        title: 'Groups',
        sheet: 'rosters',
        only: 'report',
        dense: true,
        rows: () => rostersOf(result),
        columns: [
          { title: 'Period', field: 'period', value: ({ period }) => period ?? null },
          field('school', 'School'),
          field('student', 'Student'),
        ],
      }),
    ],
  };
}
