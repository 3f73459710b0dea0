import { figures, counted, type Document, field, figure, section, sideBySide, table } from '@smcut/report';
import { countColumn, ranksChart, shift } from '../../parts/before-after.js';
import { marketFact } from '../../parts/facts.js';
import { departureFacts } from '../../parts/policy.js';
import { rulesFacts } from '../../parts/rules.js';
import type { ExpandResult } from './run.js';

export function expandDocument(result: ExpandResult): Document {
  const { goal, before, value, optimal, bound, added, obvious, better, worse, from, to } = result;
  const seats = Object.values(added).reduce((sum, count) => sum + count, 0);
  // A fallback comes after what is weighed here.
  const lack = result.leftAside?.includes('fallback') ? 'a listed school' : 'a seat';
  const gainOf = (after: number): string =>
    goal === 'most-placed'
      ? `${counted(before - after, 'more student')} placed`
      : `${counted(before - after, 'rank step')} saved`;
  const schools = [...new Set([...Object.keys(added), ...Object.keys(obvious.added)])];
  const at = (plan: Record<string, number>, school: string): number =>
    Object.hasOwn(plan, school) ? plan[school] : 0;
  return {
    headline:
      seats === 0
        ? 'No seat that may be added helps anyone'
        : `With ${counted(seats, 'more seat')}: ${gainOf(value)}`,
    facts: [
      [
        goal === 'most-placed' ? `Without ${lack}` : 'Sum of ranks',
        `${shift(before, value)}; ${optimal ? 'no plan does better' : `the best found, and no plan is below ${figure(bound)}`}`,
      ],
      ['Obvious plan', `${gainOf(obvious.value)}, by one seat to each of the longest waiting lists`],
      [
        'Students',
        `${figure(better)} better off, ${worse > 0 ? figure(worse) : 'none'} worse; without ${lack} ${shift(from.unplaced, to.unplaced)}`,
      ],
      result.rules?.reserves && ['Added seats', 'are open to all; the reserves stay as they are'],
      marketFact(result),
      ...rulesFacts(result),
      ...departureFacts(result),
    ],
    blocks: [
      figures(
        { label: 'Seats added', value: figure(seats), note: `of at most ${figure(result.extra)}` },
        {
          label: goal === 'most-placed' ? 'More placed' : 'Rank steps saved',
          value: figure(before - value),
          note: `longest waiting lists: ${figure(before - obvious.value)}`,
        },
        { label: 'Better off', value: figure(better) },
      ),
      sideBySide(
        section(
          'Where the seats go',
          null,
          table({
            title: 'Seats to add',
            sheet: 'added',
            briefRows: 30,
            empty: 'Nowhere.',
            rows: schools
              .map((school) => ({ school, best: at(added, school), plain: at(obvious.added, school) }))
              .sort((a, b) => b.best - a.best),
            columns: [
              field('school', 'School'),
              countColumn('best', 'Added'),
              countColumn('plain', 'By the longest lists'),
            ],
          }),
        ),
        section('The choices that students get', null, ranksChart(['Now', from], ['With the seats', to])),
      ),
    ],
  };
}
