/** Tells whether a table of preferences or priorities is long, wide or a matrix, and where its parts are. */
import type { Draft, ListRole } from '../draft.js';
import { type IdIndex, nearest } from '../ids.js';
import { isNumeric } from '../numbers.js';
import type { Layout } from '../options.js';
import { type Field, fit, fitAsBareId, isChoice, meansBlank, ordinalIn, wordsOf } from '../vocabulary.js';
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

/** How many of our headers a row has. */
function countKnown({ owners, items }: ListContext, row: readonly string[]): number {
  const cells = row.slice(0, 100);
  const fields = ([owners.side, items.side, 'rank', 'score'] as const).map((field) =>
    cells.find(
      (cell) => fit(cell, field) < Infinity || (field === owners.side && fitAsBareId(cell) < Infinity),
    ),
  );
  const named = fields.filter(Boolean).length;
  // A school may well be called "Option 1", and a column "Total score" may stand beside a matrix.
  const ids = cells.filter((cell) => !fields.includes(cell) && (items.has(cell) || owners.has(cell))).length;
  if (ids > 0) return 2 * ids >= cells.length - named ? 0 : named;
  return named + Math.min(2, cells.filter((cell) => isChoice(cell, items.side)).length);
}

function isData({ owners, items }: ListContext, cells: readonly string[]): boolean {
  const rest = cells.slice(1, 30);
  if (owners.has(cells[0]) || rest.some((cell) => items.has(cell))) return true;
  const first = ordinalIn(rest[0] ?? '') ?? NaN;
  if (rest.length > 1 && first <= 1 && rest.every((cell, i) => ordinalIn(cell) === first + i)) return false;
  // A first row with a slip in it must end in an error, not pass for a header.
  return rest.some((cell) => isNumeric(cell) || (cell.length > 4 && nearest(cell, items.ids) !== undefined));
}

/** A column of numbers that no header calls a rank, if it is the only one that could be. */
function unnamedRank(columns: Columns): number | undefined {
  const numeric = columns.free().filter((column) => share(columns.values(column), isNumeric) >= 0.5);
  if (numeric.length > 1) columns.fail('no column is headed "rank", and several could be it');
  if (numeric.length === 0) return undefined;
  columns.table.reporter.warn(`no column is headed "rank", so ${columns.label(numeric[0])} orders the lists`);
  return columns.claim(numeric[0]);
}

/** `owner` and `item` are the columns that headers name, or -1. */
function longPlan({ owners, items }: ListContext, columns: Columns, owner: number, item: number): LongPlan {
  const rank = columns.named('rank');
  const score = rank < 0 ? columns.named('score') : -1;
  const unnamed = [owner, item].filter((column) => column < 0).length;
  let value: number | undefined = Math.max(rank, score);
  if (value < 0 && unnamed === 0) value = unnamedRank(columns);
  else if (value < 0 && columns.free().length <= unnamed) value = undefined;
  const plan = { layout: 'long', body: columns } as const;
  if (value === undefined) {
    columns.table.reporter.info('there is no rank column, so the order of the rows is the ranking');
    [owner, item] = columns.fillIn([owners.side, items.side], [owner, item]);
    return { ...plan, owner, item, value: -1 };
  }
  [owner, item, value] = columns.fillIn([owners.side, items.side, 'rank'], [owner, item, value]);
  return { ...plan, owner, item, value, meaning: score >= 0 ? 'score' : rank >= 0 ? 'rank' : undefined };
}

/**
 * The numbered columns that are choices, in the order of their numbers: those that hold ids or have our
 * words, and all that are named like them. So "Phone 2" is none, and a last choice with one slip in it is.
 */
function numberedColumns({ items }: ListContext, columns: Columns, candidates: number[]): number[] {
  const numberOf = (column: number): number => ordinalIn(columns.names[column] ?? '') ?? NaN;
  const stemOf = (column: number): string => wordsOf(columns.names[column].replace(/\d+/g, '')).join();
  const numbered = candidates.filter((column) => !Number.isNaN(numberOf(column)));
  const holdingIds = numbered.filter((column) => columns.hits(column, items) > 0.5);
  const ours = numbered.filter(
    (column) =>
      isChoice(columns.names[column], items.side) &&
      (holdingIds.length === 0 ||
        share(columns.values(column), isNumeric) < 1 ||
        holdingIds.includes(column)),
  );
  const stems = new Set((ours.length > 0 ? ours : holdingIds).map(stemOf));
  return numbered
    .filter((column) => stems.has(stemOf(column)) || holdingIds.includes(column))
    .sort((a, b) => numberOf(a) - numberOf(b));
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
  const matrix = (context.layout ?? 'matrix') === 'matrix' && findMatrix(context, known?.number ?? Infinity);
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
  const isNamed = (...fields: Field[]): number[] =>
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
  return longPlan(context, columns, owner, item);
}
