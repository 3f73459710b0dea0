import type { Problem } from '@smcut/io';
import {
  counted,
  type Document,
  field,
  figure,
  percent,
  rounded,
  section,
  sideBySide,
  table,
} from '@smcut/report';
import type { DocumentOptions } from '../../parts/context.js';
import { credentialWords } from '../../parts/credentials.js';
import { marketFact } from '../../parts/facts.js';
import { departureFacts } from '../../parts/policy.js';
import { rulesFacts } from '../../parts/rules.js';
import type { ChancesResult, CutoffSeen } from './run.js';

function cutoffText(cutoff: CutoffSeen | null): string {
  if (!cutoff) return '';
  const words =
    credentialWords(cutoff).join(', ') ||
    (cutoff.marks?.length
      ? 'none of the priorities'
      : cutoff.priority > 1
        ? `priority ${figure(cutoff.priority)}`
        : 'all level');
  return cutoff.admitted < 1 ? `${words}: ${percent(cutoff.admitted)} get in` : words;
}

/** The schools in the student's order, which an object does not keep for ids that are numbers. */
function* rowsOf(
  { chances }: ChancesResult,
  problem?: Problem,
): Generator<{ student: string; school: string | null; chance: number }> {
  let index = 0;
  for (const { student, schools, unplaced, fallback } of chances) {
    const lists = problem?.lists;
    index = lists?.studentIds.indexOf(student, index) ?? 0;
    const own = lists
      ? Array.from(
          lists.preferences.items.subarray(
            lists.preferences.start[index],
            lists.preferences.start[index + 1],
          ),
          (school) => lists.schoolIds[school],
        )
      : [];
    const isSame =
      own.length === Object.keys(schools).length &&
      own.every((school) => school in schools) &&
      chances.length > 1;
    for (const school of isSame ? own : Object.keys(schools))
      yield { student, school, chance: schools[school] };
    if (fallback) yield { student, school: '(fallback)', chance: fallback };
    yield { student, school: null, chance: unplaced };
  }
}

export function chancesDocument(result: ChancesResult, { problem, names = true }: DocumentOptions): Document {
  const { chances, draws, luck, atRisk, meanRankCounts, meanUnplaced, cutoffs, market } = result;
  const only = chances.length === 1 && market.students > 1 && names ? chances[0] : undefined;
  const name = only && problem?.names?.[problem.lists.studentIds.indexOf(only.student)];
  const errorOf = (chance: number): number => Math.sqrt((chance * (1 - chance)) / draws);
  const sure = chances.filter(({ unplaced }) => unplaced === 0).length;
  const sent = chances.filter(({ unplaced, fallback }) => unplaced === 0 && fallback).length;
  const hasFallback = chances[0]?.fallback !== undefined;
  const risks = new Map(chances.map(({ student, unplaced }) => [student, unplaced]));
  return {
    headline: !luck
      ? 'Nothing is tied, so there is no luck in this market'
      : `${only ? `The chances of ${name ? `${name} (${only.student})` : only.student}` : 'Each student’s chances'}, over ${counted(draws, 'lottery', 'lotteries')}`,
    facts: [
      marketFact(result),
      luck && [
        'Draws',
        `seed ${result.seed}; a chance is right to within ${percent(Math.min(1, 1.96 * errorOf(0.5)))} or better, 19 times in 20`,
      ],
      [
        'Without a seat',
        only ? `${percent(only.unplaced)} of the draws` : `${rounded(meanUnplaced)} on average`,
      ],
      !only &&
        hasFallback && [
          'By the fallback',
          `${rounded(chances.reduce((sum, { fallback = 0 }) => sum + fallback, 0))} on average, at a school that they did not list`,
        ],
      !only && [
        'At high risk',
        `${counted(atRisk.length, 'student')} with no seat in half the draws or more`,
      ],
      ...rulesFacts(result),
      ...departureFacts(result),
    ],
    blocks: [
      names &&
        table({
          title: 'Chances',
          sheet: 'chances',
          only: only ? undefined : 'report',
          briefRows: Infinity,
          dense: !only,
          pageRows: 20_000,
          rows: () => rowsOf(result, problem),
          columns: [
            field('student', only ? undefined : 'Student'),
            { ...field('school', 'School'), show: ({ school }) => school ?? 'no seat' },
            {
              ...field('chance', 'Chance'),
              numeric: true,
              show: ({ chance }) => ({ text: percent(chance), meter: only && chance }),
            },
            {
              title: '±',
              field: 'standard error',
              numeric: true,
              value: ({ chance }) => errorOf(chance),
              show: ({ chance }) => percent(1.96 * errorOf(chance)),
            },
          ],
        }),
      !only &&
        sideBySide(
          section('The choices that students get', 'On average over the draws.', {
            kind: 'histogram',
            subject: 'Students',
            unit: 'rank',
            axis: 'Rank of the school on the student’s list',
            after: { name: 'On average', counts: meanRankCounts.map(Math.round) },
          }),
          section(
            'The risk of no seat',
            null,
            {
              kind: 'shares',
              shares: [
                {
                  name: `A ${hasFallback ? 'listed school' : 'seat'} in every draw`,
                  tone: 'good',
                  count: sure - sent,
                },
                { name: 'In some draws by the fallback', tone: 'accent', count: sent },
                { name: 'Some risk', tone: 'warn', count: chances.length - sure - atRisk.length },
                { name: 'High risk', tone: 'bad', count: atRisk.length },
              ],
            },
            names &&
              table({
                title: 'At high risk of no seat',
                sheet: 'at risk',
                rows: atRisk,
                empty: 'Nobody is at high risk.',
                columns: [
                  { title: 'Student', field: 'student', value: (student) => student },
                  {
                    title: 'No seat',
                    field: 'unplaced',
                    numeric: true,
                    value: (student) => risks.get(student) ?? 0,
                    show: (student) => percent(risks.get(student) ?? 0),
                  },
                ],
              }),
          ),
        ),
      section(
        'Cut-offs',
        `Where each school drew the line, at its strictest and its mildest in ${counted(result.cutoffDraws, 'draw')}.`,
        table({
          title: 'Cut-offs',
          sheet: 'cut-offs',
          only: only && 'page',
          empty: 'No school turns anyone away.',
          rows: cutoffs.filter(({ strictest }) => strictest),
          columns: [
            field('school', 'School'),
            {
              ...field('oversubscribed', 'Turns some away'),
              numeric: true,
              show: ({ oversubscribed }) => percent(oversubscribed),
            },
            { title: 'Strictest', field: 'strictest', value: ({ strictest }) => cutoffText(strictest) },
            { title: 'Mildest', field: 'mildest', value: ({ mildest }) => cutoffText(mildest) },
          ],
        }),
      ),
    ],
  };
}
