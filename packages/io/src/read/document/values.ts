import { checkCapacity } from '../../build/draft.js';
import type { IdIndex } from '../../build/ids.js';
import type { ListBuilder } from '../../build/lists.js';
import { type Cursor, type Fields, show, toNumber } from './cursor.js';

export function readCapacity(cursor: Cursor, fields: Fields, key = 'capacity'): number {
  return cursor.field(fields, key, (value) => checkCapacity(toNumber(value), show(value), cursor.reporter));
}

/** Returns a function that reads the list of one owner. */
export function listReader(
  cursor: Cursor,
  builder: ListBuilder,
  items: IdIndex,
): (owner: number, list: unknown) => void {
  let owner = -1;
  let rank = 0;
  const readItem = (value: unknown): void => {
    if (value === null || value === '') return cursor.reporter.info('skipped an empty entry');
    const item = cursor.resolve(value, items);
    if (item >= 0 && owner >= 0) builder.add(owner, item, rank);
  };
  const readEntry = (entry: unknown, index: number): void => {
    rank = index + 1;
    if (Array.isArray(entry)) cursor.each(entry, readItem);
    else readItem(entry);
  };
  return (listOwner, list) => {
    owner = listOwner;
    if (list instanceof Int32Array) builder.addList(owner, list);
    else if (list !== null) cursor.each(list, readEntry);
  };
}
