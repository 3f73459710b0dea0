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
import { forecastFacts } from '../../mechanisms/records.js';
import { objectiveNamed } from '../../objectives/records.js';
import { breakdownSection } from '../../parts/breakdown.js';
import { changeColumns } from '../../parts/changes.js';
import type { DocumentOptions } from '../../parts/context.js';
import { constraintsFact, marketFact, roomFact, toleranceFact } from '../../parts/facts.js';
import { rankChart } from '../../parts/outcome.js';
import { departureFacts } from '../../parts/policy.js';
import { rulesFacts } from '../../parts/rules.js';
import { fixedRoomFact } from '../../parts/ties.js';
import { valueText } from '../../parts/values.js';
import type { CompareResult, Comparison } from './run.js';

const rowsOf = ({ objectives, usingTies = [] }: CompareResult): Comparison[] => [...objectives, ...usingTies];
const usesTies = ({ objective, improve }: Comparison): boolean =>
  improve ?? objectiveNamed(objective).usesTies ?? false;
const nameOf = ({ objective, improve }: Comparison): string => (improve ? 'improve' : objective);
const labelOf = ({ objective, improve }: Comparison): string =>
  improve ? 'Improved within the ties' : objectiveNamed(objective).label;

function objectiveCell(row: Comparison): Text {
  const { value, optimal } = row;
  const note = typeof value === 'number' ? rounded(value) : undefined;
  const name: Phrase = { text: labelOf(row), note, look: 'whole' };
  return optimal ? name : [name, ' ', { text: 'not proved', look: 'warn' }];
}

export function comparisonSection(result: CompareResult): Block {
  const { siblingGroups, constraints } = result;
  const objectives = rowsOf(result);
  const weak = objectives.filter(usesTies);
  const placing =
    weak.length > 0
      ? `Rows that use the ties are weakly stable, and may place more: ${weak.map(labelOf).join('; ')}.`
      : 'All place the same students.';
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
      value: nameOf,
      show: objectiveCell,
      brief: { title: 'Objective', show: nameOf },
    },
    { field: 'value', value: ({ value }) => (typeof value === 'number' ? value : value.join(' ')) },
    weak.length > 0
      ? { ...headings('Placed', 'Placed', 'placed'), ...measure(Math.max, ({ matched }) => matched) }
      : { field: 'placed', value: ({ matched }) => matched, brief: { title: 'Placed' } },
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
        show: (row) =>
          `${typeof row.value === 'number' ? '' : 'students’ '}${valueText(row.objective, typeof row.value === 'number' ? row.value : row.rankCounts)}${row.optimal ? '' : ' (not proved)'}`,
      },
    },
  ];
  return section(
    'Comparison',
    `The best stable matching by each objective${constraints > 0 ? ', under the constraints' : ''}. ${placing} Green marks the best of a column.`,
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
function chartsOf(result: CompareResult): Block[] {
  const alike = new Map<string, Comparison[]>();
  for (const row of rowsOf(result).filter(({ moved }) => moved.length > 0)) {
    const key = JSON.stringify(row.moved);
    alike.set(key, [...(alike.get(key) ?? []), row]);
  }
  return Array.from(alike.values(), ([first, ...others]) =>
    section(
      [labelOf(first), ...others.map(nameOf)].join(', '),
      `Moves ${counted(first.moved.length, 'student')} from the student-optimal matching.`,
      rankChart(first, result.studentOptimal),
    ),
  );
}

export function compareDocument(result: CompareResult, options: DocumentOptions): Document {
  const { siblingGroups, room } = result;
  const objectives = rowsOf(result);
  return {
    headline: `${counted(objectives.length, 'objective')} side by side`,
    facts: [
      marketFact(result),
      objectives.some(usesTies)
        ? fixedRoomFact(room, 'under the lottery alone; more by using the ties')
        : roomFact(room),
      siblingGroups > 0 && ['Siblings', counted(siblingGroups, 'group')],
      ...departureFacts(result),
      ...forecastFacts(result, options),
      ...rulesFacts(result),
      constraintsFact(result.constraints),
      toleranceFact(result.tolerance),
    ],
    blocks: [
      comparisonSection(result),
      result.byGroup && breakdownSection(result.byGroup, objectives.map(nameOf)),
      deferred(() => [sideBySide(...chartsOf(result))]),
      table({
        sheet: 'moved',
        rows: () =>
          objectives.flatMap((row) => row.moved.map((change) => ({ objective: nameOf(row), ...change }))),
        columns: [field('objective'), ...changeColumns],
      }),
    ],
  };
}
