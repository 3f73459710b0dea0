import type { RankedLists } from '@smcut/lattice';
import type { Draft } from '../../build/draft.js';
import { fold } from '../../build/ids.js';
import { ListBuilder } from '../../build/lists.js';
import type { Columns } from '../../infer/columns.js';
import type { ListContext } from '../../infer/context.js';
import { PREAMBLE_ROWS } from '../../infer/header.js';
import { planLists } from '../../infer/layout.js';
import { idIn } from '../../infer/namesakes.js';
import { isImportRow, type Table } from '../../infer/table.js';
import { keywordIn } from '../../infer/vocabulary.js';
import { limits } from '../../limits.js';
import type { Period } from '../../problem.js';
import { startsAfresh, tellsOfSchools } from './resent.js';

/** Preferences with a list for each period. Each period's rows are read as a table of their own, by one plan. */

type Plan = ReturnType<typeof planLists>;

/** The column of the periods, and the last row above the data. Undefined if there is none. */
export function periodColumn({ wishes, head }: Table): { column: number; above: number } | undefined {
  const wish = wishes?.columns.findLast(({ role }) => role === 'period');
  if (!wish?.header) return wish && { column: (wish.column ?? 0) - 1, above: wishes?.headerRow ?? 0 };
  const fits = (cell: string): boolean => fold(cell) === fold(wish.header ?? '');
  const row = head.slice(0, PREAMBLE_ROWS).find(({ cells }) => cells.some(fits));
  const next = row && head[head.indexOf(row) + 1];
  return row && { column: row.cells.findIndex(fits), above: (next && isImportRow(next) ? next : row).number };
}

/** A column that never parts one student's lists may be about the students, or about the schools. */
function doubtPeriods(columns: Columns, column: number, student: number, rank: number): void {
  const seen = new Map<string, string>();
  let isParted = false;
  columns.table.scan((cells, number) => {
    if (number < columns.from) return false;
    const [key, period] = [
      `${fold(idIn(columns, cells, student))}\n${cells[rank] ?? ''}`,
      fold(cells[column] ?? ''),
    ];
    isParted = (seen.get(key) ?? period) !== period;
    seen.set(key, period);
    return isParted;
  });
  if (!isParted)
    columns.fail(
      `no student has a list under two values of ${columns.label(column)}; if the schools offer their seats afresh in each, give it the role period with \`columns\`, and if not, ignore it`,
    );
}

/** All that each student lists in any period. If some period has ties it is one tie, so that a lottery orders it. */
function unionOf(periods: readonly Period[], { students, schools, log }: Draft): RankedLists {
  const builder = new ListBuilder(log.at());
  const isTied = periods.some(({ preferences }) => preferences.ranks);
  students.ids.forEach((_, student) => {
    const listed = periods.flatMap(({ preferences: { start, items } }) => [
      ...items.subarray(start[student], start[student + 1]),
    ]);
    [...new Set(listed)].forEach((school, place) => builder.add(student, school, isTied ? 1 : place + 1));
  });
  return builder.build(students.ids.length, schools.ids.length, () => undefined);
}

/** Returns false, having read nothing, if the column only says when each school meets. */
export function readPeriods(
  context: ListContext,
  { column, above }: { column: number; above: number },
  read: (plan: Plan) => void,
): boolean {
  const { table, draft } = context;
  const keyOf = (cells: readonly string[]): string => fold(keywordIn(cells[column] ?? ''));
  const only = (key: string): void =>
    table.narrow((cells, number) => number <= above || keyOf(cells) === key);
  only(keyOf(table.head.find(({ number, cells }) => number > above && keyOf(cells))?.cells ?? []));
  const plan = planLists(context);
  table.layout = plan.layout;
  table.narrow();
  if (plan.layout === 'columns' || (plan.layout === 'matrix' && plan.rows !== 'student'))
    return table.reporter.fail('with periods, each row must be of one student');
  const [columns, student] =
    plan.layout === 'wide'
      ? [plan.columns, plan.owner]
      : [plan.body, plan.layout === 'long' ? plan.owner : plan.label];
  const { wishes } = table;
  if (wishes && !wishes.columns.some(({ role, isGuess }) => role === 'period' && !isGuess)) {
    const rank = plan.layout === 'long' ? plan.value : -1;
    if (
      plan.layout === 'long' &&
      rank >= 0 &&
      tellsOfSchools(columns, plan.item, column) &&
      !(plan.meaning === 'score' || context.scores) &&
      !startsAfresh(columns, student, rank, column)
    ) {
      table.wishes = { ...wishes, columns: wishes.columns.filter(({ isGuess }) => !isGuess) };
      return false;
    }
    doubtPeriods(columns, column, student, rank);
  }

  const ids = new Map<string, string>();
  table.forEachRow(plan.body, (cells) => {
    if (!keyOf(cells))
      return table.reporter.error(`${columns.label(column)} is blank, so the row is in no period`);
    if (!ids.has(keyOf(cells))) ids.set(keyOf(cells), cells[column]);
    if (ids.size > limits.periods) table.reporter.fail(`more than the limit of ${limits.periods} periods`);
    // Students keep the order of their first rows. A form that is replaced may spell a name otherwise.
    if (!draft.options.latest) draft.students.intern(cells[student] ?? '', table.reporter);
  });
  const given = Array.from(ids, ([key, id]) => {
    only(key);
    read(plan);
    return { id, lists: draft.lists.preferences as RankedLists };
  });
  table.narrow();
  plan.criteria?.addSiblings();
  draft.periods = given.map(({ id, lists }) => ({
    id,
    preferences: {
      ...lists,
      start: Int32Array.from(
        { length: draft.students.ids.length + 1 },
        (_, owner) => lists.start[owner] ?? lists.items.length,
      ),
    },
  }));
  draft.lists.preferences = unionOf(draft.periods, draft);
  draft.choiceNumbers = undefined;
  table.reporter.info(`read a list for each of ${ids.size} periods, by ${columns.label(column)}`);
  return true;
}
