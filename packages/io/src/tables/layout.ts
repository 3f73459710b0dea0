/** Tells whether a table of preferences or priorities is long, wide or a matrix, and where its parts are. */
import type { Draft, ListRole } from '../draft.js';
import { type IdIndex, nearest } from '../ids.js';
import { isNumeric } from '../numbers.js';
import type { Layout } from '../options.js';
import { fit, fitAsBareId, isChoice, meansBlank, ordinalIn } from '../vocabulary.js';
import { Columns, knownHeader, share, unknownHeader } from './header.js';
import { findMatrix, type MatrixPlan } from './matrix.js';
import type { Body, Table } from './table.js';

export interface LongPlan {
  readonly layout: 'long';
  readonly body: Body;
  readonly owner: number;
  readonly item: number;
  /** -1 when the order of the rows is the ranking. */
  readonly value: number;
  /** What the header says the values are, if it does. */
  readonly meaning?: 'rank' | 'score';
}

export interface WidePlan {
  readonly layout: 'wide';
  readonly body: Body;
  readonly owner: number;
  /** Best first. */
  readonly choices: readonly number[];
  /** Columns from here on have no header, and continue the list. */
  readonly overflow: number;
}

/** What is known before a table of lists is read. For preferences, `owners` is still empty. */
export interface ListContext {
  readonly table: Table;
  readonly role: ListRole;
  readonly owners: IdIndex;
  readonly items: IdIndex;
  readonly layout?: Layout;
  readonly scores: boolean;
  readonly matrixRows?: 'students' | 'schools';
}

export function listContext(table: Table, role: ListRole, draft: Draft): ListContext {
  const { scores, matrixRows } = draft.options;
  const layout = draft.options[`${role}Layout`];
  return {
    table,
    role,
    ...draft.sides(role),
    layout,
    scores: scores === true || scores === role,
    matrixRows,
  };
}

function countKnown({ owners, items }: ListContext, row: readonly string[]): number {
  // A school may well be called "Option 1".
  const cells = row
    .slice(0, 100)
    .filter((cell) => !(/\d/.test(cell) && (items.has(cell) || owners.has(cell))));
  const fields = ([owners.side, items.side, 'rank', 'score'] as const).filter((field) =>
    cells.some(
      (cell) => fit(cell, field) < Infinity || (field === owners.side && fitAsBareId(cell) < Infinity),
    ),
  );
  const choices = row.some((cell) => items.has(cell))
    ? []
    : cells.filter((cell) => isChoice(cell, items.side));
  // Beside columns that are named after schools, "Total score" does not make a long table.
  return 2 * cells.filter((cell) => items.has(cell)).length > row.length - fields.length + 1
    ? 0
    : fields.length + Math.min(choices.length, 2);
}

function isData({ owners, items }: ListContext, cells: readonly string[]): boolean {
  const rest = cells.slice(1, 30);
  if (owners.has(cells[0]) || rest.some((cell) => items.has(cell))) return true;
  const first = ordinalIn(rest[0] ?? '') ?? NaN;
  if (rest.length > 1 && first <= 1 && rest.every((cell, i) => ordinalIn(cell) === first + i)) return false;
  // A first row with a slip in it must end in an error, not pass for a header.
  return rest.some((cell) => isNumeric(cell) || (cell.length > 4 && nearest(cell, items.ids) !== undefined));
}

function longPlan({ owners, items }: ListContext, columns: Columns, found: number[]): LongPlan {
  const rank = columns.named('rank');
  const score = rank < 0 ? columns.named('score') : -1;
  let value = Math.max(rank, score);
  const [owner, item] = found;
  const spare = columns.free().filter((column) => share(columns.values(column), isNumeric) >= 0.5);
  const hasValues =
    value >= 0 ||
    (owner >= 0 && item >= 0 ? spare.length > 0 : columns.free().length > found.filter((c) => c < 0).length);
  if (value < 0 && owner >= 0 && item >= 0 && spare.length === 1) {
    value = columns.claim(spare[0]);
    columns.table.reporter.warn(`no column is headed "rank", so ${columns.label(value)} orders the lists`);
  }
  const fields = hasValues ? ([owners.side, items.side, 'rank'] as const) : [owners.side, items.side];
  const filled = columns.fillIn(fields, [owner, item, value].slice(0, fields.length));
  if (!hasValues)
    columns.table.reporter.info('there is no rank column, so the order of the rows is the ranking');
  const meaning = score >= 0 ? 'score' : rank >= 0 ? 'rank' : undefined;
  return {
    layout: 'long',
    body: columns,
    owner: filled[0],
    item: filled[1],
    value: filled[2] ?? -1,
    meaning,
  };
}

/** The numbered columns, in the order of their numbers. In other words than ours, they must hold ids. */
function numberedColumns({ items }: ListContext, columns: Columns, candidates: number[]): number[] {
  const numberOf = (column: number): number => ordinalIn(columns.names[column] ?? '') ?? NaN;
  const numbered = candidates.filter((column) => !Number.isNaN(numberOf(column)));
  const known = numbered.filter((column) => isChoice(columns.names[column], items.side));
  const fitting = numbered.filter((column) => {
    const values = columns.values(column);
    if (values.length === 0 || columns.hits(column, items) > 0.5) return true;
    return known.includes(column) && !values.every(isNumeric);
  });
  const chosen = known.length > 0 && fitting.length === 0 ? known : fitting;
  return chosen.sort((a, b) => numberOf(a) - numberOf(b));
}

function widePlan(context: ListContext, columns: Columns, named: number): WidePlan {
  const { owners, items, table } = context;
  const free = columns.free();
  const numbered = numberedColumns(context, columns, free);
  const numbers = numbered.map((column) => ordinalIn(columns.names[column]));
  if (new Set(numbers).size < numbers.length) columns.fail('two columns have the same choice number');
  const owner = named >= 0 ? named : (free.find((column) => !numbered.includes(column)) ?? 0);
  const others = free.filter(
    (column) => column !== owner && column < columns.names.length && !numbered.includes(column),
  );
  const holdsIds = (column: number): boolean => columns.hits(column, items) > 0;
  let choices = numbered;
  if (numbered.length === 0) {
    // Unnumbered columns are choices from the first that holds an id, except those that hold only other things.
    const first = others.find(holdsIds) ?? owner + 1;
    const isOther = (column: number): boolean =>
      column > first && columns.values(column).length > 1 && !holdsIds(column);
    choices = others.filter((column) => column >= first && !isOther(column));
  }
  for (const column of others.filter((other) => !choices.includes(other))) {
    if (holdsIds(column))
      table.reporter.warn(`ignored ${columns.label(column)}, which is not a numbered choice`);
    else table.reporter.info('ignored', () => `ignored the column ${columns.label(column)}`);
  }
  if (named < 0 || numbered.length === 0) {
    columns.noteReading(`${columns.label(owner)} as the ${owners.side}, followed by a list, best first`);
  }
  const overflow = Math.max(columns.names.length, owner + 1);
  return { layout: 'wide', body: { from: columns.from, width: Infinity }, owner, choices, overflow };
}

/** Whether at least a fifth of the rows repeat an earlier row's owner, as those of a long table do. */
function ownersRepeat(columns: Columns, owner: number): boolean {
  const seen = new Set<string>();
  let rows = 0;
  const enough = (): boolean => rows > 0 && 5 * (rows - seen.size) >= rows;
  columns.table.scan((cells, number) => {
    if (number < columns.from) return false;
    seen.add(cells[owner]);
    return ++rows > 100 && enough();
  });
  return enough();
}

/** Long or wide, by the cells alone. */
function layoutByContent(context: ListContext, columns: Columns, named: number): Layout {
  const { items, role } = context;
  const free = columns.free();
  const [owner, second, third] = named >= 0 ? [named, ...free] : free;
  if (second === undefined || third === undefined) return second === undefined ? 'wide' : 'long';
  const values = columns.values(third).filter((cell) => !meansBlank(cell));
  if (share(values, isNumeric) < 0.5)
    return values.length > 0 && ownersRepeat(columns, owner) && columns.hits(third, items) === 0
      ? 'long'
      : 'wide';
  if (ownersRepeat(columns, owner) || columns.hits(third, items) < 0.5) return 'long';
  const fourth = free[free.indexOf(third) + 1];
  if (fourth !== undefined && columns.hits(fourth, items) > 0.5) return 'wide';
  if (columns.sample.some(({ cells }) => cells[second] && !cells[third])) return 'wide';
  return columns.fail(
    `${columns.label(third)} could hold ranks or second choices; say which with --${role}-layout long or wide`,
  );
}

/** @throws InputError naming the flag that settles it, when the table can be read in two ways. */
export function planLists(context: ListContext): LongPlan | WidePlan | MatrixPlan {
  const { table, owners, items } = context;
  const known =
    context.layout === 'matrix' ? undefined : knownHeader(table, (cells) => countKnown(context, cells));
  const matrix =
    known || context.layout === 'long' || context.layout === 'wide' ? undefined : findMatrix(context);
  if (matrix) return matrix;

  // Under `student, 1, 2, 3`, the numbers count the choices even where they are ids as well.
  const isCounting = (cells: readonly string[]): boolean =>
    (cells[0] === '' || fit(cells[0], owners.side) < Infinity) &&
    cells.every((cell, i) => i === 0 || cell === String(i));
  const isDataRow = (cells: readonly string[]): boolean => !isCounting(cells) && isData(context, cells);
  const columns = new Columns(table, known ?? unknownHeader(table, isDataRow), isDataRow);
  const owner = columns.named(owners.side, { ids: owners, bare: true });
  const free = columns.free();
  const numbered = numberedColumns(context, columns, free);
  const isNamed = (...fields: Parameters<typeof fit>[1][]): number[] =>
    free.filter((column) => fields.some((field) => fit(columns.names[column] ?? '', field) < Infinity));
  const ranked = isNamed('rank', 'score').some((column) => share(columns.values(column), isNumeric) > 0.5);
  const ragged = columns.sample.some(({ cells }) => cells.length > columns.names.length);

  let layout = context.layout;
  if (numbered.length > 1) layout ??= 'wide';
  if (isNamed(items.side).length > 0 && (ranked || (owner >= 0 && !ragged))) layout ??= 'long';
  if (numbered.length === 1 && isChoice(columns.names[numbered[0]], items.side)) layout ??= 'wide';
  if (ranked && !ragged && free.length > 1) layout ??= 'long';
  layout ??= layoutByContent(context, columns, owner);
  if (layout === 'wide') return widePlan(context, columns, owner);
  const item =
    free.length === 1 && owner >= 0 ? columns.claim(free[0]) : columns.named(items.side, { ids: items });
  return longPlan(context, columns, [owner, item]);
}
