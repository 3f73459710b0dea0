import { type Document, present, tablesIn } from './document.js';
import { type Cell, rowsOf, type Table } from './table.js';

/** A table for a workbook or a CSV file. Its rows are made as they are read, any number of times. */
export interface Sheet {
  readonly name: string;
  readonly columns: readonly string[];
  readonly rows: Iterable<readonly Cell[]>;
}

function sheetOf(name: string, table: Table): Sheet {
  const columns = present(table.columns).filter(({ field }) => field !== undefined);
  function* rows(): Generator<Cell[]> {
    let index = 0;
    for (const row of rowsOf(table)) {
      yield columns.map((column) => column.value?.(row, index) ?? null);
      index++;
    }
  }
  return { name, columns: columns.map(({ field = '' }) => field), rows: { [Symbol.iterator]: rows } };
}

/** A document's sheets: the main one first, and its headline and facts last. */
export function sheetsOf({ headline, facts, blocks, sheetOrder = [] }: Document): Sheet[] {
  const placeOf = ({ name }: Sheet): number =>
    sheetOrder.includes(name) ? sheetOrder.indexOf(name) : sheetOrder.length;
  const sheets = tablesIn(blocks).flatMap((table) => (table.sheet ? sheetOf(table.sheet, table) : []));
  return [
    ...sheets.sort((a, b) => placeOf(a) - placeOf(b)),
    { name: 'summary', columns: ['item', 'text'], rows: [['Result', headline], ...present(facts)] },
  ];
}
