import { columnsIn } from '@smcut/admissions';
import { counted, type Document, type Fact, field, table } from '@smcut/report';
import { mechanismOf } from '../../mechanisms/records.js';
import { marketFact } from '../../parts/facts.js';
import { mappingFacts } from '../../parts/mapping.js';
import { PART_LABELS, rulesFacts } from '../../parts/rules.js';
import { rulesIn } from '../../policy/policy.js';
import type { ValidateResult } from './run.js';

export function validateDocument(result: ValidateResult): Document {
  const optional = (label: string, count: number, what: string): Fact | false =>
    count > 0 && [label, counted(count, what)];
  const { policy = {} } = result;
  const used = [...columnsIn(rulesIn(policy)), ...(mechanismOf(policy).columns ?? [])];
  return {
    headline: 'The problem is valid',
    facts: [
      marketFact(result),
      [
        'Lists',
        `${counted(result.preferences, 'preference')}, ${counted(result.priorities, 'priority', 'priorities')}`,
      ],
      ['Acceptable', `${counted(result.acceptablePairs, 'pair')} listed by both sides`],
      optional('No options', result.studentsWithoutOptions, 'student'),
      optional('Siblings', result.siblingGroups, 'group'),
      optional('Activities', result.activities, 'kind'),
      optional('Costs', result.costs, 'pair'),
      optional('Forced', result.forced, 'pair'),
      optional('Forbidden', result.forbidden, 'pair'),
      optional('Two stages', result.scenarios, 'scenario'),
      ...rulesFacts(result),
      ...(result.mapping ? mappingFacts(result.mapping, { used }) : []),
    ],
    blocks: result.ruleCounts && [
      table({
        title: 'For how many applications each rule holds',
        sheet: 'rules',
        briefRows: Infinity,
        rows: result.ruleCounts,
        columns: [
          { ...field('part', 'Part'), show: ({ part }) => PART_LABELS[part] },
          field('rule', 'Rule'),
          { ...field('holds', 'Holds for'), numeric: true },
          { ...field('of', 'Of'), numeric: true },
        ],
      }),
    ],
  };
}
