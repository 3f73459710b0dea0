import { counted, type Document, field, figure, table } from '@smcut/report';
import { blocksTable } from '../../mechanisms/couples/document.js';
import { unmetTable } from '../../mechanisms/sibling-priority/document.js';
import { notionWords } from '../../mechanisms/strong-stability.js';
import { advice, type DocumentOptions } from '../../parts/context.js';
import { marketFact } from '../../parts/facts.js';
import { rulesFacts } from '../../parts/rules.js';
import type { VerifyResult } from './run.js';

const TIES = 'only the tie-break makes it so: give the `tieBreak` and `seed` it was made with, or `weak`';

const USED_TIES = 'they fell otherwise than the lottery had them; if that was meant, add `weak`';

const WHY = {
  school: 'the school does not list the student, or they are not eligible',
  student: 'the student does not list the school, or is absent',
};

const SIBLINGS = 'it respects sibling priority: if it was made so, add `siblingPriority`';

function headlineOf({
  stable,
  verdict,
  unmetClaims,
  fair,
  withinLimits,
  belowMinimum,
  stability,
  waived,
}: VerifyResult): string {
  if (stability) return `The matching is ${stable ? '' : 'not '}${notionWords({ stability })}`;
  if (belowMinimum?.length)
    return `The matching leaves ${counted(belowMinimum.length, 'school')} below the minimum size`;
  if (withinLimits && !stable) return 'The matching is within the limits, as was asked, and is not stable';
  if (unmetClaims && !stable && fair)
    return `The matching is fair, but leaves ${counted(unmetClaims.length, 'claim')} unmet`;
  if (unmetClaims) return `The matching is ${stable ? '' : 'not '}stable under sibling priority`;
  if (waived && stable) return 'The matching is stable under waivers';
  if (verdict !== 'weakly-stable') return stable ? 'The matching is stable' : 'The matching is not stable';
  return stable
    ? 'The matching is stable with ties left as ties, though not under the lottery'
    : 'The matching is not stable under the lottery, but is weakly stable';
}

export function verifyDocument(result: VerifyResult, options: DocumentOptions): Document {
  const { unmetClaims, fair } = result;
  const { stable, weaklyStable, blockingPairs, blockingAgents, overCapacity, overLimit = [] } = result;
  const period = result.periods && {
    title: 'Period',
    field: 'period',
    value: (row: object) => (row as { period?: string }).period ?? null,
  };
  const pair = [field('student', 'Student'), field('school', 'School')];
  function* faults(): Generator<{
    fault: string;
    student: string | null;
    school: string | null;
    supervisor?: string;
  }> {
    const nobody = { student: null, school: null };
    for (const row of blockingPairs) yield { fault: 'blocking pair', ...row };
    for (const { students, schools } of result.blockingCouples ?? [])
      yield* students.map((student, member) => ({
        fault: 'blocking couple',
        student,
        school: schools[member],
      }));
    for (const student of result.splitCouples?.flat() ?? [])
      yield { fault: 'not a pair of the couple', ...nobody, student };
    for (const row of blockingAgents) yield { fault: `not acceptable to the ${row.agent}`, ...row };
    for (const row of result.notOnOffer ?? []) yield { fault: 'not on offer', ...row };
    for (const row of result.belowMinimum ?? []) yield { fault: 'below the minimum', ...nobody, ...row };
    for (const row of overCapacity) yield { fault: 'over capacity', ...nobody, ...row };
    for (const row of overLimit) yield { fault: 'over the limit', ...nobody, ...row };
  }
  return {
    headline: headlineOf(result),
    refusal: !(result.withinLimits ?? stable),
    facts: [
      marketFact(result),
      ['Placed', figure(result.matched)],
      result.waived && [
        'Waived',
        `${counted(result.waived.length, 'pair')} would block, but for the students’ consent`,
      ],
      blockingPairs.length > 0 && ['Blocking', counted(blockingPairs.length, 'pair')],
      !stable &&
        weaklyStable &&
        !result.stability && ['Ties', advice(result.lottery?.source === 'saved' ? USED_TIES : TIES, options)],
      fair && !unmetClaims && ['Siblings', advice(SIBLINGS, options)],
      ...rulesFacts(result),
    ],
    blocks: [
      unmetClaims && unmetTable(unmetClaims),
      !(unmetClaims && fair) &&
        table({ title: 'Would both rather be together', rows: blockingPairs, columns: [period, ...pair] }),
      result.blockingCouples && { ...blocksTable(result.blockingCouples), sheet: undefined },
      table({
        title: 'Hold no pair of their list',
        rows: result.splitCouples ?? [],
        columns: [{ title: 'Couple', show: (members) => members.join(' and ') }],
      }),
      table({ title: 'Not on offer under the waivers', rows: result.notOnOffer ?? [], columns: pair }),
      table({
        title: 'Not acceptable',
        rows: blockingAgents,
        columns: [
          period,
          ...pair,
          {
            title: 'Why',
            show: ({ agent }) =>
              WHY[agent] + (agent === 'school' && result.policy?.noRepeats ? ', or held it before' : ''),
          },
        ],
      }),
      table({
        title: 'Over capacity',
        rows: overCapacity,
        columns: [
          period,
          field('school', 'School'),
          field('students', 'Students'),
          field('capacity', 'Seats'),
        ],
      }),
      table({
        title: 'Below the minimum',
        rows: result.belowMinimum ?? [],
        columns: [
          period,
          field('school', 'School'),
          field('students', 'Students'),
          field('minimum', 'Minimum'),
        ],
      }),
      table({
        title: 'Supervisors over their limit',
        rows: overLimit,
        columns: [
          period,
          field('supervisor', 'Supervisor'),
          field('students', 'Students'),
          field('capacity', 'Limit'),
        ],
      }),
      table({
        sheet: 'faults',
        rows: faults,
        columns: [
          field('fault'),
          ...pair,
          result.overLimit && { field: 'supervisor', value: ({ supervisor }) => supervisor ?? null },
          period && { ...period, title: undefined },
        ],
      }),
    ],
  };
}
