/** A list in each column, under its owner. */
import { isNumeric } from '../../decode/numbers.js';
import { fit, fitAsBareId, isChoice, meansBlank, ordinalIn } from '../../infer/vocabulary.js';
import { Columns } from '../../infer/columns.js';
import type { ListContext } from '../../infer/context.js';
import { PREAMBLE_ROWS, share } from '../../infer/header.js';
import type { Row, Table } from '../../infer/table.js';

export interface ColumnsPlan {
  readonly layout: 'columns';
  readonly body: Columns;
  readonly lists: readonly { readonly column: number; readonly owner: string }[];
}

/** The first rows from the widest, as a title is narrower than the row of owners. */
export function rowsFromOwners({ head }: Table): Row[] {
  const lengths = head.slice(0, PREAMBLE_ROWS).map(({ cells }) => cells.length);
  const top = lengths.indexOf(Math.max(...lengths));
  return head.slice(lengths.slice(0, top).every((length) => length <= 2 && length < lengths[top]) ? top : 0);
}

/** A first column may count the places. */
export function countsPlaces([top, ...below]: readonly Row[]): boolean {
  const [corner, labels] = [top.cells[0], below.map(({ cells }) => cells[0])];
  const first = labels[0] === '0' ? 0 : 1;
  const isPlain = corner === '' || corner === '#' || fit(corner, 'rank') < Infinity;
  return labels.every(
    (label, i) =>
      (isPlain && label === String(first + i)) || (isChoice(label, 'rank') && ordinalIn(label) === i + 1),
  );
}

/** R heads the columns of a matrix V1, V2…, and they stand for those numbered 1, 2… */
const areOfR = (heads: readonly string[]): boolean => heads.every((head, i) => head === `V${i + 1}`);

/** Whether the top row holds owners only, and all that is under it is what they list. */
export function hasListsInColumns({ table, role, owners, items, ownerField }: ListContext): boolean {
  const head = rowsFromOwners(table);
  const isCounted = countsPlaces(head);
  const [heads, ...rows] = head.map(({ cells }) => cells.slice(Number(isCounted)));
  const isWord = (cell: string): boolean =>
    cell === '' ||
    Math.min(fit(cell, ownerField), fit(cell, items.side), fitAsBareId(cell)) < Infinity ||
    isChoice(cell, items.side);
  const areNumbered =
    areOfR(heads) &&
    !owners.has('V1') &&
    rows.flat().every((cell) => isNumeric(cell) || !cell || meansBlank(cell));
  const isOwner = (cell: string): boolean =>
    areNumbered ||
    (!items.has(cell) && (role === 'priorities' ? owners.has(cell) : !isWord(cell) && !isNumeric(cell)));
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
    firsts.some((cell) => role === 'priorities' && !areNumbered && owners.has(cell))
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
    (role === 'preferences' || (areNumbered && rows.length === owners.ids.length)) &&
    rows.every((cells) => cells[0] && new Set(filled(cells.slice(1))).size === filled(cells.slice(1)).length)
  )
    table.reporter.fail(
      `each row or each column could be a list; say which with \`${role}Layout: wide\` or columns`,
    );
  return areLists;
}

export function columnsPlan({ table, owners }: Pick<ListContext, 'table' | 'owners'>): ColumnsPlan {
  const head = rowsFromOwners(table);
  const body = new Columns(table, head[0]);
  const isCounted = head.length > 1 && countsPlaces(head);
  for (const column of body.free()) if (column > 0 || !isCounted) body.claim(column, 'list');
  const columns = body.columnsWith('list');
  const heads = columns.map((column) => body.names[column] ?? '');
  const areNumbered = areOfR(heads) && !owners.has('V1');
  if (areNumbered) table.reporter.info(`read the headers V1, V2… as the ${owners.side}s 1, 2…`);
  const lists = columns.map((column, i) => ({ column, owner: areNumbered ? String(i + 1) : heads[i] }));
  return { layout: 'columns', body, lists };
}
