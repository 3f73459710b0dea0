import { type Document, field, figure, listed, ordinal, table } from '@smcut/report';
import { lotteryFact } from '../../parts/facts.js';
import type { Choice, ExplainResult } from './run.js';

const FIELDS = ['rank', 'school', 'status', 'priority', 'cutoff', 'capacity', 'stable', 'allowed'] as const;

function reasonOf({ status, priority, cutoff }: Choice): string {
  const place = `priority ${figure(priority ?? 0)}`;
  return {
    placed: `placed here, with ${place}`,
    'not-listed': 'the school does not list this student',
    'no-seats': 'the school has no seats',
    full: `full: the cut-off is ${figure(cutoff ?? 0)}, and this student has ${place}`,
    'lost-tie': `full: tied at the cut-off, ${place}, and lost the tie-break`,
    lower: 'they prefer the seat they have',
  }[status];
}

export function explainDocument(result: ExplainResult): Document {
  const { student, school, rank, choices, stableSchools } = result;
  const others = stableSchools.filter((other) => other !== school);
  const fixed =
    school === null
      ? 'none: no stable matching places this student'
      : 'none: every stable matching gives this seat';
  return {
    headline:
      rank === null ? `${student} has no seat` : `${student} is at ${school}, their ${ordinal(rank)} choice`,
    facts: [
      ['Matching', result.objectives.join(', then ') || 'as given'],
      ['Other seats', others.length > 0 ? `some stable matching gives ${listed(others)}` : fixed],
      choices.length === 0 && ['Choices', 'this student lists no school'],
      lotteryFact(result),
    ],
    blocks: [
      table({
        title: 'Choices, and whether any stable matching makes them possible',
        briefRows: Infinity,
        rows: choices.filter(({ status, stable }) => status !== 'lower' || stable),
        columns: [
          field('rank', 'Rank'),
          field('school', 'School'),
          {
            title: 'Possible',
            show: ({ allowed, stable }) => (allowed ? 'yes' : stable ? 'barred by constraints' : 'no'),
          },
          { title: 'In this matching', show: reasonOf },
        ],
      }),
      table({ sheet: 'choices', rows: choices, columns: FIELDS.map((key) => field(key)) }),
    ],
  };
}
