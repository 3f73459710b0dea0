/** The tables of who sits where, and of who moved. */
import type { Problem } from '@smcut/io';
import type { Placement } from '@smcut/lattice';
import { type Column, field, ordinal, type Table, table, type TableOptions, type Text } from '@smcut/report';
import type { Change } from '../running/outcome.js';

/** Enough for a region, in a report of about a megabyte. */
const MOST_STUDENTS = 20_000;

/** Each row's rank of its school, or 0. The rows are in input order, so one pass finds every student. */
function ranksOf({ lists }: Problem, rows: readonly Placement[]): Int32Array {
  const { start, items, ranks } = lists.preferences;
  let index = 0;
  return Int32Array.from(rows, ({ student, school }) => {
    index = lists.studentIds.indexOf(student, index);
    for (let entry = start[index]; entry < start[index + 1]; entry++)
      if (lists.schoolIds[items[entry]] === school) return ranks?.[entry] ?? entry - start[index] + 1;
    return 0;
  });
}

/** @param source Its rows are not read, and so not built, until the table is shown. */
export function matchingTable(
  source: { readonly matching: readonly Placement[] | null },
  problem?: Problem,
): Table {
  const rows = (): readonly Placement[] => source.matching ?? [];
  let ranks: Int32Array | undefined;
  return table({
    title: 'The matching',
    sheet: 'matching',
    only: 'report',
    pageRows: MOST_STUDENTS,
    rows,
    columns: [
      field('student', 'Student'),
      { ...field('school', 'School'), show: ({ school }) => school ?? { text: 'no seat', look: 'faint' } },
      problem && { field: 'rank', value: (_, row) => (ranks ??= ranksOf(problem, rows()))[row] || null },
    ],
  });
}

const seat = (school: string | null, rank: number): Text =>
  school === null ? 'no seat' : { text: school, note: ordinal(rank) };

export const changeColumns: readonly Column<Change>[] = [
  field('student', 'Student'),
  { ...field('from', 'From'), show: ({ from, fromRank }) => seat(from, fromRank) },
  { ...field('to', 'To'), show: ({ to, toRank }) => seat(to, toRank) },
  { field: 'from rank', value: ({ fromRank }) => fromRank },
  { field: 'to rank', value: ({ toRank }) => toRank },
];

export const changesTable = (options: Omit<TableOptions<Change>, 'columns'>): Table =>
  table({ ...options, columns: changeColumns });
