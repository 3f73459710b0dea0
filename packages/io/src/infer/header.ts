/** Finds the header of a table, if it has one. */
import { fold } from '../build/ids.js';
import type { Row, Table } from './table.js';

/** Titles and export details end within this many rows that are not blank. */
export const PREAMBLE_ROWS = 20;

const IN_FIGURES = /^(\d{4}([-/.]\d\d?){2}|(\d\d?[-/.]){2}(\d{4}|\d\d(?= )))(,?[ T]+\d\d?[:.]\d\d.*)?$/;
/** A year and then a time of day, with the month spelt in any language. */
const IN_WORDS = /^.{0,30}(?<!\d)(19|20)\d\d\D.{0,15}\d:\d\d/;

export const isTimestamp = (cell: string): boolean => IN_FIGURES.test(cell) || IN_WORDS.test(cell);

export function filledCount({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

/** The share of `values` that pass `test`, or 0 if there are none. */
export function share<T>(values: readonly T[], test: (value: T) => boolean): number {
  return values.filter(test).length / (values.length || 1);
}

/** The first row in which `countKnown` finds the most headers, if that is two or more. */
export function knownHeader(
  { head }: Table,
  countKnown: (cells: readonly string[]) => number,
): Row | undefined {
  const counts = head.slice(0, PREAMBLE_ROWS).map(({ cells }) => countKnown(cells));
  const most = Math.max(...counts);
  return most >= 2 ? head[counts.indexOf(most)] : undefined;
}

/**
 * A header in words that we do not know: a row that is not data and has only a preamble above it. A row of
 * a preamble is narrower than the header, or set off by a blank row.
 */
export function unknownHeader(
  { head }: Table,
  isData: (cells: readonly string[]) => boolean,
): Row | undefined {
  const rows = head
    .slice(0, PREAMBLE_ROWS)
    .map((row) => ({ row, data: isData(row.cells), filled: filledCount(row) }));
  return rows.findLast(
    ({ row, data, filled }, i) =>
      !data &&
      filled >= 2 &&
      rows.slice(0, i).every((above, j) => {
        const setOff = row.number - above.row.number > i - j;
        return above.data ? above.filled <= 2 && above.filled < filled : above.filled < filled || setOff;
      }),
  )?.row;
}

/** The row that has the most of a mapping's headers, or the one that it names, or else the one detected. */
export function wishedHeader({ head, wishes }: Table, detected: Row | undefined): Row | undefined {
  const headers = new Set(wishes?.columns.flatMap(({ header }) => (header ? fold(header) : [])));
  const countIn = (row?: Row): number =>
    headers.size > 0 ? (row?.cells.filter((cell) => headers.has(fold(cell))).length ?? 0) : 0;
  const named =
    wishes?.headerRow === undefined ? detected : head.find(({ number }) => number === wishes.headerRow);
  return head
    .slice(0, PREAMBLE_ROWS)
    .reduce((best, row) => (countIn(row) > countIn(best) ? row : best), named);
}
