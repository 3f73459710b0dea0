/** The table of who sits where. */
import { madeWithCell, madeWithOf, type Problem } from '@smcut/io';
import type { Placement } from '@smcut/lattice';
import { type Cell, type Column, field, type Table } from '@smcut/report';
import { jointRanks } from '../mechanisms/couples/outcome.js';
import type { Assignment } from '../outcomes/assignment.js';
import { policyOf, type Stamp } from '../policy/job-plan.js';

/** Enough for a region, in a report of about a megabyte. */
const MOST_STUDENTS = 20_000;

type Row = Assignment['matching'][number];

/** Each row's rank of its school, or 0. The rows are in input order, so one pass finds every student. */
function ranksOf(problem: Problem, rows: readonly Row[]): Int32Array {
  const { lists, periods = [] } = problem;
  const byPeriod = new Map(periods.map(({ id, preferences }) => [id, preferences]));
  const joint = jointRanks(problem, (student) => lists.schoolIds.indexOf(rows[student].school ?? ''));
  let index = 0;
  return new Int32Array(rows.length).map((_, row) => {
    const { student, school, period = '' } = rows[row];
    const { start, items, ranks } = byPeriod.get(period) ?? lists.preferences;
    index = lists.studentIds.indexOf(student, index);
    if (school !== null && joint.has(index)) return joint.get(index) ?? 0;
    for (let entry = start[index]; entry < start[index + 1]; entry++)
      if (lists.schoolIds[items[entry]] === school) return ranks?.[entry] ?? entry - start[index] + 1;
    return 0;
  });
}

/** A matching, and what a later command needs to go on from it. */
interface Seated extends Pick<Assignment, 'tickets' | 'reservedSeats' | 'fallback' | 'fingerprints'>, Stamp {
  readonly gaveUp?: readonly Placement[];
  readonly reinstated?: readonly string[];
  readonly matching: readonly Row[] | null;
  readonly periods?: readonly unknown[];
  readonly declined?: readonly string[];
  readonly late?: readonly string[];
  readonly capacities?: readonly { readonly school: string; readonly capacity: number }[];
}

/** So many changed capacities share a cell, which a spreadsheet limits in length. */
const CAPACITIES_A_CELL = 100;

function byStudent(
  name: string,
  cells: readonly (readonly [student: string, cell: Cell])[],
): Column<Placement> {
  const cellOf = new Map(cells);
  return { field: name, value: ({ student }) => cellOf.get(student) ?? null };
}

/** As much of a policy's JSON as a spreadsheet's cell holds. */
const POLICY_A_CELL = 15_000;

/** What later commands need of the policy beyond the cell `made with`, in pieces for the first rows. */
function policyCells(source: Seated): string[] {
  const { policy, matching } = source;
  const lasting = JSON.stringify(policyOf({ policy }));
  const rows = matching?.length ?? 0;
  if (
    rows === 0 ||
    lasting === '{}' ||
    lasting === JSON.stringify(policyOf({ madeWith: madeWithOf(source) }))
  )
    return [];
  // Pieces are numbered, as the rows may be sorted.
  const size = Math.max(POLICY_A_CELL, Math.ceil(lasting.length / rows));
  if (lasting.length <= size) return [lasting];
  return Array.from({ length: Math.ceil(lasting.length / size) }, (_, piece) =>
    JSON.stringify([piece, lasting.slice(piece * size, (piece + 1) * size)]),
  );
}

/** The columns that `readMatching` reads back. Each is there only if it is needed. */
function carriedColumns(source: Seated): Column<Placement>[] {
  const { tickets = [], declined = [], late = [], capacities = [], matching } = source;
  const perCell = Math.max(CAPACITIES_A_CELL, Math.ceil(capacities.length / (matching?.length || 1)));
  const made = madeWithCell(source);
  const byRow = (name: string, cells: readonly string[]): Column<Placement> | false =>
    cells.some(Boolean) && { field: name, value: (_, row) => cells[row] ?? null };
  const ofStudents = (name: string, cells: readonly (readonly [string, Cell])[]): Column<Placement> | false =>
    cells.length > 0 && byStudent(name, cells);
  return [
    ofStudents(
      'lottery',
      tickets.flatMap(({ student, lottery }) => (lottery === undefined ? [] : [[student, lottery]])),
    ),
    ofStudents(
      'draws',
      tickets.flatMap(({ student, draws }) => (draws ? [[student, JSON.stringify(draws)]] : [])),
    ),
    ofStudents('status', [
      ...late.map((student) => [student, 'late'] as const),
      ...(source.reinstated ?? []).map((student) => [student, 'reinstated'] as const),
      ...declined.map((student) => [student, 'declined'] as const),
    ]),
    byRow(
      'capacities',
      (matching ?? [])
        .slice(0, Math.ceil(capacities.length / perCell))
        .map((_, row) =>
          JSON.stringify(
            capacities
              .slice(row * perCell, (row + 1) * perCell)
              .map(({ school, capacity }) => [school, capacity]),
          ),
        ),
    ),
    byRow('made with', matching?.length ? [made] : []),
    byRow('policy', policyCells(source)),
    // A dash is for one who had no seat.
    ofStudents(
      'gave up',
      (source.gaveUp ?? []).map(({ student, school }) => [student, school ?? '–']),
    ),
    ofStudents(
      'fallback',
      (source.fallback ?? []).map(({ student }) => [student, 'yes']),
    ),
    byRow('fingerprint', source.fingerprints?.split(' ') ?? []),
  ].filter((column) => column !== false);
}

/** @param source Its rows are not read, and so not built, until the table is shown. */
export function matchingTable(source: Seated, problem?: Problem): Table {
  const rows = (): readonly Row[] => source.matching ?? [];
  let ranks: Int32Array | undefined;
  const columns = (): (Column<Row> | undefined)[] => [
    field('student', 'Student'),
    source.periods && { title: 'Period', field: 'period', value: ({ period }) => period ?? null },
    { ...field('school', 'School'), show: ({ school }) => school ?? { text: 'no seat', look: 'faint' } },
    problem && { field: 'rank', value: (_, row) => (ranks ??= ranksOf(problem, rows()))[row] || null },
    source.reservedSeats && {
      ...byStudent(
        'reserve',
        source.reservedSeats.map(({ student, group }) => [student, group]),
      ),
      title: 'Reserve',
    },
    ...carriedColumns(source),
  ];
  return {
    kind: 'table',
    title: 'The matching',
    sheet: 'matching',
    only: 'report',
    pageRows: MOST_STUDENTS,
    dense: true,
    rows,
    get columns() {
      return columns();
    },
  };
}
