import {
  counted,
  figures,
  type Document,
  field,
  figure,
  percent,
  rounded,
  section,
  sideBySide,
  table,
} from '@smcut/report';
import { countColumn, ranksChart, shift } from '../../parts/before-after.js';
import type { DocumentOptions } from '../../parts/context.js';
import { marketFact } from '../../parts/facts.js';
import { matchingTable } from '../../parts/matching.js';
import { departureFacts } from '../../parts/policy.js';
import { rulesFacts } from '../../parts/rules.js';
import type { OverbookResult } from './run.js';

export function overbookDocument(
  result: OverbookResult,
  { problem, names = true }: DocumentOptions,
): Document {
  const { schools, simulated, risk, from, to } = result;
  const [without, moves] = [simulated.movesWithout, simulated.moves].map(Math.round);
  const extra = schools.reduce((sum, { made, seats }) => sum + Math.max(0, made - seats), 0);
  const overflowing = schools.reduce((sum, { overflow }) => sum + overflow, 0);
  return {
    headline: `${counted(extra, 'more offer')} than seats, at a risk of at most ${percent(risk)} for each school`,
    facts: [
      [
        'Later moves',
        `about ${shift(without, moves)}, over ${counted(simulated.draws, 'simulated round')} of declines`,
      ],
      [
        'Overflow',
        `${rounded(overflowing)} schools on average, by ${rounded(simulated.excess)} students in all`,
      ],
      [
        'First offers',
        `${shift(from.matched, to.matched)} students; first choices ${shift(from.rankCounts[0] ?? 0, to.rankCounts[0] ?? 0)}`,
      ],
      ['Assumed', 'each student declines independently of all others'],
      marketFact(result),
      ...rulesFacts(result),
      ...departureFacts(result),
    ],
    blocks: [
      names && matchingTable(result, problem),
      figures(
        { label: 'Extra offers', value: figure(extra) },
        { label: 'Later moves saved', value: figure(without - moves), note: shift(without, moves) },
        { label: 'Schools that overflow', value: rounded(overflowing), note: 'on average' },
      ),
      sideBySide(
        section(
          'Offers by school',
          '“Allowed” keeps to the risk. A school may have too few applicants to make them all.',
          table({
            title: 'Offers',
            sheet: 'schools',
            rows: schools,
            columns: [
              field('school', 'School'),
              countColumn('seats', 'Seats'),
              { ...countColumn('offers', 'Offers'), title: 'Allowed' },
              countColumn('made', 'Made'),
              {
                ...field('overflow', 'Chance of overflow'),
                numeric: true,
                show: ({ overflow }) => percent(overflow),
              },
            ],
          }),
        ),
        section(
          'The choices in the first offers',
          null,
          ranksChart(['As many as seats', from], ['With extra offers', to]),
        ),
      ),
    ],
  };
}
