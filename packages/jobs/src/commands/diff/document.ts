import {
  type Column,
  counted,
  type Document,
  field,
  figure,
  figures,
  rounded,
  section,
  sideBySide,
  signed,
  table,
  type Text,
} from '@smcut/report';
import { countColumn, ranksChart, shift } from '../../parts/before-after.js';
import { withoutSmall } from '../../parts/breakdown.js';
import { changeColumns } from '../../parts/changes.js';
import type { DocumentOptions } from '../../parts/context.js';
import { marketFact } from '../../parts/facts.js';
import { departureFacts } from '../../parts/policy.js';
import { rulesFacts } from '../../parts/rules.js';
import type { DiffResult, Effect } from './run.js';

const effectText = ({ mean, interval, luck }: Effect): Text => ({
  text: `${signed(mean, rounded)} (${interval.map((end) => signed(end, rounded)).join(' to ')})`,
  note: luck ? 'only luck' : undefined,
});

/** Each side's rules, in the words of its own report. */
function* comparedRows({
  sides,
}: DiffResult): Generator<readonly [side: string, part: string, text: string]> {
  for (const { label, market, lottery = null, rules, policy } of sides) {
    const objectives = policy?.objectives?.join(', then ');
    const facts = market
      ? [
          ...rulesFacts({ market, lottery, rules }),
          ...departureFacts({ policy }),
          objectives && (['Objectives', objectives] as const),
          policy?.improve && (['Ties', 'used for better seats, with nobody worse off'] as const),
        ].filter((fact) => typeof fact === 'object' && fact !== null)
      : [['Seats', 'as given'] as const];
    if (facts.length === 0) yield [label, 'Priorities', 'the schools’ own'];
    for (const [index, [part, text]] of facts.entries()) yield [index === 0 ? label : '', part, text];
  }
}

export function diffDocument(result: DiffResult, { names = true }: DocumentOptions): Document {
  const { students, better, worse, unplacedBefore, unplacedAfter, changed, overDraws, from, to, byGroup } =
    result;
  const groups = names ? result.groups : withoutSmall(result.groups);
  const [first, second] = result.sides.map(({ label }) => label);
  const hidden = result.groups.length - groups.length;
  const effects = overDraws?.effects.filter(
    ({ group }) => group === null || groups.some((shown) => shown.group === group),
  );
  return {
    headline:
      changed.length === 0
        ? 'Both give everyone the same seat'
        : `${counted(better, 'student')} better off, and ${figure(worse)} worse`,
    facts: [
      ['Compared', `${first} → ${second}`],
      marketFact(result),
      ['Without a seat', shift(unplacedBefore, unplacedAfter)],
      ['First choices', shift(from.rankCounts[0] ?? 0, to.rankCounts[0] ?? 0)],
      hidden > 0 && ['Hidden', `${counted(hidden, 'group')}, so that nobody can be told from a small one`],
    ],
    blocks: [
      sideBySide(
        section(
          'Winners and losers',
          null,
          {
            kind: 'shares',
            shares: [
              { name: 'Better off', tone: 'good', count: better },
              { name: 'The same', tone: 'plain', count: students - better - worse },
              { name: 'Worse off', tone: 'bad', count: worse },
            ],
          },
          figures(
            { label: 'Without a seat', value: shift(unplacedBefore, unplacedAfter) },
            { label: 'First choices', value: shift(from.rankCounts[0] ?? 0, to.rankCounts[0] ?? 0) },
          ),
        ),
        section('The choices that students get', null, ranksChart([first, from], [second, to])),
      ),
      result.sides.some(({ policy }) => policy) &&
        section(
          'What is compared',
          null,
          table({
            title: 'What is compared',
            briefRows: Infinity,
            rows: () => comparedRows(result),
            columns: ['Side', 'Part', 'Rule'].map((title, cell): Column<readonly string[]> => ({
              title,
              show: (row) => row[cell],
            })),
          }),
        ),
      byGroup !== null &&
        section(
          `By ${byGroup}`,
          null,
          table({
            title: `By ${byGroup}`,
            sheet: 'groups',
            briefRows: 40,
            rows: groups,
            columns: [
              { ...field('group', 'Group'), show: ({ group }) => group || 'blank' },
              countColumn('students', 'Students'),
              countColumn('better', 'Better'),
              countColumn('worse', 'Worse'),
              countColumn('unplacedBefore', 'Unplaced before'),
              countColumn('unplacedAfter', 'Unplaced after'),
            ],
          }),
        ),
      effects &&
        section(
          'Luck, or the policy?',
          `Means over ${counted(overDraws?.draws ?? 0, 'fresh lottery', 'fresh lotteries')}, with 95% intervals. Where an interval has 0 in it, a difference on one lottery may be only luck.`,
          table({
            title: 'Over many lotteries',
            sheet: 'over draws',
            briefRows: 40,
            rows: effects,
            columns: [
              { ...field('group', 'Group'), show: ({ group }) => group ?? 'everyone' },
              ...(
                [
                  ['net', 'Better less worse'],
                  ['placed', 'More placed'],
                ] as const
              ).flatMap(([key, title]): Column<(typeof effects)[number]>[] => [
                {
                  title,
                  field: title.toLowerCase(),
                  value: (row) => row[key].mean,
                  show: (row) => effectText(row[key]),
                },
                { field: `${title.toLowerCase()} is luck`, value: (row) => row[key].luck },
              ]),
            ],
          }),
        ),
      section(
        'By school',
        null,
        table({
          title: 'By school',
          sheet: 'schools',
          empty: 'No school’s students change.',
          rows: result.schools.filter(({ arrived, left }) => arrived + left > 0),
          columns: [
            field('school', 'School'),
            countColumn('before', 'Before'),
            countColumn('after', 'After'),
            countColumn('arrived', 'Arrived'),
            countColumn('left', 'Left'),
          ],
        }),
      ),
      names &&
        section(
          'Who changes',
          null,
          table({
            title: 'Changed',
            sheet: 'changed',
            empty: 'Nobody.',
            pageRows: 20_000,
            rows: changed,
            columns: [...changeColumns, field('direction', 'For them')],
          }),
        ),
    ],
    sheetOrder: ['changed'],
  };
}
