import {
  type Blocks,
  counted,
  deferred,
  type Document,
  type Fact,
  field,
  figure,
  figures,
  listed,
  placeholder,
  section,
  signed,
  type Table,
  table,
  warning,
} from '@smcut/report';
import { forecastFacts, mechanismOf } from '../../mechanisms/records.js';
import type { DocumentOptions } from '../../parts/context.js';
import { constraintsFact, outcomeFacts, toleranceFact } from '../../parts/facts.js';
import { matchingTable } from '../../parts/matching.js';
import { changeSections, roomFigure } from '../../parts/outcome.js';
import { valueText } from '../../parts/values.js';
import type { FamilyOutcome, SiblingsResult } from './run.js';

/** What can become of a family, in the order of the table: the news first. */
const ENDINGS = {
  gained: { tone: 'good', name: 'Gained' },
  parted: { tone: 'bad', name: 'Parted for others' },
  traded: { tone: 'warn', name: 'Lost a trade-off' },
  kept: { tone: 'accent', name: 'Together already' },
  impossible: { tone: 'plain', name: 'Impossible' },
} as const;

function endingOf({ status, before }: FamilyOutcome): (typeof ENDINGS)[keyof typeof ENDINGS] {
  if (status === 'together') return before ? ENDINGS.kept : ENDINGS.gained;
  return status === 'impossible' ? ENDINGS.impossible : before ? ENDINGS.parted : ENDINGS.traded;
}

/** One bar, shared out among the endings, above a row for each family. */
function allFamilies(families: readonly FamilyOutcome[]): Blocks {
  if (families.length === 0) return [placeholder('This market has no siblings.')];
  const groups = Object.values(ENDINGS).map((ending) => ({
    ...ending,
    rows: families.filter((family) => endingOf(family) === ending),
  }));
  return [
    { kind: 'shares', shares: groups.map(({ name, tone, rows }) => ({ name, tone, count: rows.length })) },
    table({
      title: 'Families',
      rows: groups.flatMap(({ rows }) => rows),
      columns: [
        { title: 'Family', show: ({ members }) => members.join(', ') },
        { title: 'Seats', show: ({ schools }) => schools.map((school) => school ?? 'no seat').join(', ') },
        {
          title: 'Outcome',
          show: (family) => ({ text: endingOf(family).name, look: endingOf(family).tone }),
        },
      ],
    }),
  ];
}

function fewFamilies(title: string, rows: readonly FamilyOutcome[]): Table {
  const show = ({ members, schools }: FamilyOutcome): string =>
    listed(members.map((member, index) => `${member} (${schools[index] ?? 'no seat'})`));
  return table({
    title,
    only: 'summary',
    bare: true,
    briefRows: 5,
    rows,
    columns: [{ title: 'Family', show }],
  });
}

const membersSheet = (families: readonly FamilyOutcome[]): Table =>
  table({
    sheet: 'families',
    rows: () =>
      families.flatMap(({ members, schools, status, before }, index) =>
        members.map((student, place) => ({
          family: index + 1,
          student,
          school: schools[place],
          status,
          before,
        })),
      ),
    columns: [
      field('family'),
      field('student'),
      field('school'),
      field('status'),
      { ...field('before'), field: 'together before' },
    ],
  });

export function siblingsDocument(result: SiblingsResult, options: DocumentOptions): Document {
  const { by, groups, together, baseline, optimal, bound, families, conflict } = result;
  const within = result.constraints > 0 ? ' within the constraints' : '';
  const [impossible, traded] = ['impossible', 'trade-off'].map((wanted) =>
    families.filter(({ status }) => status === wanted),
  );
  const own = mechanismOf(result.policy).describe?.(result, options);
  const rivals = conflict.length > 1 && listed(conflict, 6, (members) => members.join(' + '));
  return {
    headline: `${figure(together)} of ${counted(groups, 'sibling group')} together at one ${by}`,
    facts: [
      ['Before', `${figure(baseline)} in the student-optimal matching`],
      ...result.objectives.map((name, index): Fact => [
        'Then',
        `${name} ${valueText(name, result.values[index])}`,
      ]),
      together < groups && [
        'Apart',
        `${figure(impossible.length)} that no stable matching${within} unites; ${figure(traded.length)} lost a trade-off`,
      ],
      [
        'Method',
        `${result.method.replaceAll('-', ' ')}; ${optimal ? 'proved optimal' : `time ran out, and at most ${figure(bound)} can be together`}`,
      ],
      rivals !== false && ['Conflict', `these cannot all be together: ${rivals}`],
      ...outcomeFacts(result),
      ...(own?.facts ?? []),
      ...forecastFacts(result, options),
      constraintsFact(result.constraints),
      toleranceFact(result.tolerance),
    ],
    blocks: [
      matchingTable(result, options.problem),
      !optimal &&
        warning(
          `Time ran out: this is the best matching found. At most ${figure(bound)} families can be together.`,
        ),
      figures(
        { label: 'Together', value: figure(together), note: `of ${counted(groups, 'family', 'families')}` },
        {
          label: 'Net gain',
          value: signed(together - baseline),
          note: `student-optimal: ${figure(baseline)}`,
        },
        { label: 'Impossible', value: figure(impossible.length), note: `in any stable matching${within}` },
        { label: 'Trade-offs', value: figure(traded.length), note: 'possible, at others’ cost' },
        roomFigure(result.room),
      ),
      section(
        'Families',
        `A family is together when all its children are placed ${by === 'school' ? 'at' : 'in'} one ${by}.` +
          (rivals ? ` These can each be together, but not all at once: ${rivals}.` : ''),
        deferred(() => allFamilies(families)),
        fewFamilies(
          'United',
          families.filter((family) => endingOf(family) === ENDINGS.gained),
        ),
        fewFamilies('Lost a trade-off', traded),
      ),
      changeSections(result),
      ...(own?.blocks ?? []),
      membersSheet(families),
    ],
  };
}
