/** Tells whether a table of preferences or priorities is long, wide, a matrix or in columns, and where its parts are. */
import { nearest } from '../build/ids.js';
import { isNumeric } from '../decode/numbers.js';
import type { ColumnRole } from '../mapping.js';
import type { Layout } from '../options.js';
import { type Field, fit, fitAsBareId, isChoice, meansBlank, namePartIn, ordinalIn } from './vocabulary.js';
import { idInHeader, isList } from './cells.js';
import type { ListContext } from './context.js';
import { Columns } from './columns.js';
import { knownHeader, share, unknownHeader } from './header.js';
import { type LongPlan, longPlan } from '../read/tables/long.js';
import { type ColumnsPlan, columnsPlan, hasListsInColumns } from '../read/tables/in-columns.js';
import { findMatrix, type MatrixPlan } from '../read/tables/matrix.js';
import { studentColumn } from './student-column.js';
import { listColumn, numberedColumns, type WidePlan, widePlan } from '../read/tables/wide.js';

/** How many of our headers a row has. */
function countKnown({ owners, ownerField, items }: ListContext, row: readonly string[]): number {
  const cells = row.slice(0, 100);
  const fields = ([ownerField, items.side, 'rank', 'score'] as const).map((field) =>
    cells.find(
      (cell) =>
        fit(cell, field) < Infinity ||
        (field === ownerField && (fitAsBareId(cell) < Infinity || namePartIn(cell))),
    ),
  );
  const named = fields.filter(Boolean).length;
  // A school may well be called "Option 1", and a column "Total score" may stand beside a matrix.
  // In `Choice [1]`, a small number counts the choices even if it is an id as well.
  const isId = (cell: string, own = idInHeader(cell, items)): boolean =>
    items.has(cell) || owners.has(cell) || (items.has(own) && !(Number(own) < cells.length));
  const ids = cells.filter((cell) => !fields.includes(cell) && isId(cell)).length;
  if (ids > 0) return 2 * ids >= cells.length - named ? 0 : named;
  const counts = fields[0] !== undefined && cells.join().includes(',1,2');
  return named + Math.min(2, Number(counts) + cells.filter((cell) => isChoice(cell, items.side)).length);
}

function isData({ owners, items }: ListContext, cells: readonly string[]): boolean {
  const rest = cells.slice(1, 30);
  if (owners.has(cells[0]) || rest.some((cell) => items.has(cell) || isList(cell, items))) return true;
  const first = ordinalIn(rest[0] ?? '') ?? NaN;
  if (rest.length > 1 && first <= 1 && rest.every((cell, i) => ordinalIn(cell) === first + i)) return false;
  // A first row with a slip in it must end in an error, not pass for a header.
  return rest.some((cell) => isNumeric(cell) || (cell.length > 4 && nearest(cell, items.ids) !== undefined));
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
  const holders = free.filter((column) => column !== owner && columns.hits(column, items) > 0.5);
  if (holders.length === 1 && ownersRepeat(columns, owner)) return 'long';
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
    `${columns.label(third)} could hold ranks or second choices; say which with \`${role}Layout: long\` or \`${role}Layout: wide\``,
  );
}

/** Long or wide, if the headers say. `owner` is the column that they name as such, or -1. */
function layoutByHeader({ items }: ListContext, columns: Columns, owner: number): Layout | undefined {
  const free = columns.free();
  const isGiven = (...roles: ColumnRole[]): boolean =>
    roles.some((role) => columns.columnsWith(role).length > 0);
  if (isGiven('choice', 'list')) return 'wide';
  if (isGiven(items.side, 'rank', 'score')) return 'long';
  const numbered = numberedColumns(columns, free, items);
  // `bonus rank 1` and `bonus rank 2` beside a school are not choices.
  const holdsNoIds = numbered.every((column) => columns.hits(column, items) <= 0.5);
  const isLong =
    holdsNoIds &&
    free.some(
      (column) =>
        fit(columns.names[column] ?? '', items.side) < Infinity && columns.hits(column, items) > 0.5,
    );
  if (numbered.length > 1) return isLong ? 'long' : 'wide';
  if (listColumn(columns, items) >= 0) return 'wide';
  const headed = (...fields: Field[]): number[] =>
    free.filter((column) => fields.some((field) => fit(columns.names[column] ?? '', field) < Infinity));
  const isRagged = columns.sample.some(({ cells }) => cells.length > columns.names.length);
  const hasItem = headed(items.side).length > 0;
  const hasRank = headed('rank', 'score').some((column) => share(columns.values(column), isNumeric) > 0.5);
  if (hasItem && hasRank) return 'long';
  if (numbered.length === 1 && isChoice(columns.names[numbered[0]], items.side)) return 'wide';
  if (isRagged) return undefined;
  if (!hasItem || owner < 0) return hasRank && free.length > 1 ? 'long' : undefined;
  // `student, school, alternative` has a row for each student.
  const holdsIds = (column: number): boolean =>
    columns.hits(column, items) > 0.5 && !columns.values(column).every(isNumeric);
  return free.filter(holdsIds).length > 1 && !ownersRepeat(columns, owner) ? 'wide' : 'long';
}

/** @throws InputError naming the flag that settles it, when the table can be read in two ways. */
export function planLists(context: ListContext): LongPlan | WidePlan | MatrixPlan | ColumnsPlan {
  const { table, owners, ownerField } = context;
  if (context.layout === 'columns' || (!context.layout && hasListsInColumns(context)))
    return columnsPlan(context);
  const known =
    context.layout === 'matrix' ? undefined : knownHeader(table, (cells) => countKnown(context, cells));
  const matrix = (context.layout ?? 'matrix') === 'matrix' && findMatrix(context, known?.number ?? Infinity);
  if (matrix) return matrix;

  // Under `student, 1, 2, 3`, the numbers count the choices even where they are ids as well.
  const isCounting = (cells: readonly string[]): boolean =>
    (cells[0] === '' || fit(cells[0], ownerField) < Infinity) &&
    cells.every((cell, i) => i === 0 || cell === String(i));
  const isDataRow = (cells: readonly string[]): boolean => !isCounting(cells) && isData(context, cells);
  const columns = new Columns(table, known ?? unknownHeader(table, isDataRow), isDataRow);
  const owner =
    ownerField === 'student'
      ? studentColumn(columns, owners)
      : columns.named(ownerField, { ids: owners, bare: true });
  const layout =
    context.layout ?? layoutByHeader(context, columns, owner) ?? layoutByContent(context, columns, owner);
  return (layout === 'wide' ? widePlan : longPlan)(context, columns, owner);
}
