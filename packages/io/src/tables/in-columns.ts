/** A list in each column, under its owner. */
import { isNumeric } from '../numbers.js';
import { fit, fitAsBareId, isChoice, meansBlank } from '../vocabulary.js';
import { Columns } from './columns.js';
import type { ListContext } from './context.js';
import { share } from './header.js';

export interface ColumnsPlan {
  readonly layout: 'columns';
  readonly body: Columns;
  readonly lists: readonly number[];
}

/** A first column may count the places. */
const countsPlaces = (header: string): boolean =>
  header === '' || header === '#' || fit(header, 'rank') < Infinity;

/** Whether the top row holds owners only, and all that is under it is what they list. */
export function hasListsInColumns({ table, role, owners, items, ownerField }: ListContext): boolean {
  const [top, ...below] = table.head;
  const isCounted = countsPlaces(top.cells[0]) && below.every(({ cells }, i) => cells[0] === String(i + 1));
  const [heads, ...rows] = [top, ...below].map(({ cells }) => cells.slice(Number(isCounted)));
  const isWord = (cell: string): boolean =>
    cell === '' ||
    Math.min(fit(cell, ownerField), fit(cell, items.side), fitAsBareId(cell)) < Infinity ||
    isChoice(cell, items.side);
  const isOwner = (cell: string): boolean =>
    !items.has(cell) && (role === 'priorities' ? owners.has(cell) : !isWord(cell) && !isNumeric(cell));
  if (rows.length === 0 || !(role === 'priorities' ? share(heads, isOwner) > 0.5 : heads.every(isOwner)))
    return false;
  const filled = (cells: readonly string[]): string[] => cells.filter((cell) => cell && !meansBlank(cell));
  const firsts = filled(rows.map(([first]) => first));
  if (
    share(firsts, (cell) => items.has(cell)) <= 0.5 ||
    share(filled(rows.flat()), (cell) => items.has(cell)) <= 0.5
  )
    return false;
  if (
    new Set(firsts).size < firsts.length - 1 ||
    firsts.some((cell) => role === 'priorities' && owners.has(cell))
  )
    return false;
  if (!firsts.every(isNumeric)) return true;
  // Numbers down the side may be owners, or the cells of a matrix.
  const areLists = heads.every(
    (_, column) =>
      filled(rows.map((cells) => cells[column])).length ===
      new Set(filled(rows.map((cells) => cells[column]))).size,
  );
  if (
    areLists &&
    role === 'preferences' &&
    rows.every((cells) => cells[0] && new Set(filled(cells.slice(1))).size === filled(cells.slice(1)).length)
  )
    table.reporter.fail(
      `each row or each column could be a list; say which with \`${role}Layout: wide\` or columns`,
    );
  return areLists;
}

export function columnsPlan({ table }: ListContext): ColumnsPlan {
  const body = new Columns(table, table.head[0]);
  const isCounted = countsPlaces(body.names[0]) && body.values(0).every((cell, i) => cell === String(i + 1));
  for (const column of body.free()) if (column > 0 || !isCounted) body.claim(column, 'list');
  return { layout: 'columns', body, lists: body.columnsWith('list') };
}
