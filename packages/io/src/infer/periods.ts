import { fold } from '../build/ids.js';
import { PREAMBLE_ROWS } from './header.js';
import type { Table } from './table.js';
import { wordsOf } from './vocabulary.js';

/** Finds the column that gives a student one list for each period. */

const isPeriod = (header: string): boolean =>
  /^((which|the) )?(period|(week)?day)( (id|name|number))?$/.test(wordsOf(header).join(' '));

/** Gives such a column its role, unless a mapping gives it another, or all rows are of one period. */
export function wishForPeriods(table: Table): void {
  const { head, wishes } = table;
  if (!wishes || wishes.columns.some(({ role }) => role === 'period')) return;
  const row = head.slice(0, PREAMBLE_ROWS).find(({ cells }) => cells.length > 2 && cells.some(isPeriod));
  const column = row?.cells.findIndex(isPeriod) ?? -1;
  const header = row?.cells[column];
  if (!row || !header) return;
  if (
    wishes.columns.some((wish) =>
      wish.header ? fold(wish.header) === fold(header) : wish.column === column + 1,
    )
  )
    return;
  const values = new Set<string>();
  table.scan(
    (cells, number) =>
      number > row.number && Boolean(cells[column]) && values.add(fold(cells[column])).size > 1,
  );
  if (values.size > 1)
    table.wishes = {
      ...wishes,
      columns: [
        ...wishes.columns,
        {
          header,
          column: column + 1,
          role: 'period',
          isBinding: false,
          isPointed: false,
          isGuess: true,
          met() {},
        },
      ],
    };
}
