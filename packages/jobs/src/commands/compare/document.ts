import {
  type Block,
  type Column,
  counted,
  deferred,
  type Document,
  field,
  figure,
  meansLike,
  type Phrase,
  rounded,
  section,
  sideBySide,
  table,
  type Text,
} from '@smcut/report';
import { objectiveNamed } from '../../objectives/records.js';
import { constraintsFact, marketFact, roomFact, toleranceFact } from '../../parts/facts.js';
import { rulesFacts } from '../../parts/rules.js';
import { changeColumns } from '../../parts/matching.js';
import { rankChart } from '../../parts/outcome.js';
import { valueText } from '../../parts/values.js';
import type { CompareResult, Comparison } from './run.js';

function objectiveCell({ objective, value, optimal }: Comparison): Text {
  const note = typeof value === 'number' ? rounded(value) : undefined;
  const name: Phrase = { text: objectiveNamed(objective).label, note, look: 'whole' };
  return optimal ? name : [name, ' ', { text: 'not proved', look: 'warn' }];
}

export function comparisonSection({ objectives, siblingGroups, constraints }: CompareResult): Block {
  /** A column whose best cells are marked, unless all are alike. */
  function measure(
    best: typeof Math.min,
    value: (row: Comparison) => number,
    format: (values: number[]) => typeof figure = () => figure,
  ): Column<Comparison> {
    const values = objectives.map(value);
    const texts = values.map(format(values));
    const marked = new Set(texts).size > 1 ? texts[values.indexOf(best(...values))] : undefined;
    return {
      numeric: true,
      value,
      show: (_, row) => ({ text: texts[row], look: texts[row] === marked ? 'best' : undefined }),
    };
  }
  const headings = (title: string, short: string, field: string): Column<Comparison> => ({
    title,
    brief: { title: short },
    field,
  });
  const together: Column<Comparison> = { field: 'siblings together', value: (row) => row.siblingsTogether };
  const columns: Column<Comparison>[] = [
    {
      ...field('objective', 'Objective, and its value'),
      show: objectiveCell,
      brief: { title: 'Objective', show: ({ objective }) => objective },
    },
    { field: 'value', value: ({ value }) => (typeof value === 'number' ? value : value.join(' ')) },
    { field: 'placed', value: ({ matched }) => matched, brief: { title: 'Placed' } },
    {
      ...headings('First choices', 'Firsts', 'first choices'),
      ...measure(Math.max, (row) => row.rankCounts[0] ?? 0),
    },
    { ...headings('Mean rank', 'Mean', 'mean rank'), ...measure(Math.min, (row) => row.meanRank, meansLike) },
    { ...headings('Worst rank', 'Worst', 'worst rank'), ...measure(Math.min, (row) => row.worstRank) },
    {
      ...headings('Schools’ mean rank', 'Schools', 'mean school rank'),
      ...measure(Math.min, (row) => row.meanSchoolRank, meansLike),
    },
    {
      title: 'Sum of both sides',
      brief: false,
      ...measure(Math.min, (row) => Math.round(row.matched * (row.meanRank + row.meanSchoolRank))),
    },
    siblingGroups > 0
      ? {
          ...together,
          title: 'Families together',
          brief: { title: 'Together' },
          ...measure(Math.max, (row) => row.siblingsTogether ?? 0),
        }
      : together,
    { title: 'Moved', field: 'moved', numeric: true, value: ({ moved }) => moved.length },
    ...(objectives[0]?.reserveGroups ?? []).slice(0, -1).map(({ group }, index) => ({
      title: `Mean rank, ${group}`,
      field: `mean rank of ${group}`,
      brief: false as const,
      ...measure(Math.min, (row) => row.reserveGroups?.[index].meanRank ?? 0, meansLike),
    })),
    {
      brief: {
        title: 'Value',
        show: (row) => `${valueText(row.objective, row.value)}${row.optimal ? '' : ' (not proved)'}`,
      },
    },
  ];
  return section(
    'Comparison',
    `The best stable matching by each objective${constraints > 0 ? ', under the constraints' : ''}. All place the same students. Green marks the best of a column.`,
    table({
      title: "Students' ranks, schools' mean rank, and students moved from the student-optimal matching",
      sheet: 'objectives',
      briefRows: Infinity,
      rows: objectives,
      columns,
    }),
  );
}

/** A chart for each different matching. */
function chartsOf({ objectives, studentOptimal }: CompareResult): Block[] {
  const alike = new Map<string, Comparison[]>();
  for (const row of objectives.filter(({ moved }) => moved.length > 0)) {
    const key = JSON.stringify(row.moved);
    alike.set(key, [...(alike.get(key) ?? []), row]);
  }
  return Array.from(alike.values(), ([first, ...others]) =>
    section(
      [objectiveNamed(first.objective).label, ...others.map(({ objective }) => objective)].join(', '),
      `Moves ${counted(first.moved.length, 'student')} from the student-optimal matching.`,
      rankChart(first, studentOptimal),
    ),
  );
}

export function compareDocument(result: CompareResult): Document {
  const { objectives, siblingGroups } = result;
  return {
    headline: `${counted(objectives.length, 'objective')} side by side`,
    facts: [
      marketFact(result),
      roomFact(result.room),
      siblingGroups > 0 && ['Siblings', counted(siblingGroups, 'group')],
      ...rulesFacts(result),
      constraintsFact(result.constraints),
      toleranceFact(result.tolerance),
    ],
    blocks: [
      comparisonSection(result),
      deferred(() => [sideBySide(...chartsOf(result))]),
      table({
        sheet: 'moved',
        rows: () =>
          objectives.flatMap(({ objective, moved }) => moved.map((change) => ({ objective, ...change }))),
        columns: [field('objective'), ...changeColumns],
      }),
    ],
  };
}
