/** A table is described once, for people and for spreadsheets. No row is made until a renderer asks for it. */

import { figure } from './numbers.js';

/** Stands where a part does not apply, so that `condition && part` can be written in a list. */
export type Absent = false | null | undefined;

/** What a spreadsheet holds. Null is an empty cell. */
export type Cell = string | number | boolean | null;

export type Tone = 'good' | 'accent' | 'warn' | 'bad' | 'plain';

/** Text with a look. A summary keeps the text and the note. */
export interface Phrase {
  readonly text: string;
  /** Follows in lighter type, or in brackets. */
  readonly note?: string;
  /** A tone makes a badge, and `whole` text is not broken across lines. */
  readonly look?: Tone | 'strong' | 'best' | 'faint' | 'whole';
  /** A small bar, filled to this share from 0 to 1. */
  readonly meter?: number;
}

/** The pieces of an array run together. Of `items`, each medium shows as many as it has room for. */
export type Text = string | Phrase | readonly (string | Phrase)[] | { readonly items: readonly Phrase[] };

export interface Column<Row> {
  /** Its heading for people, who do not see a column without one. */
  readonly title?: string;
  /** Its heading in a sheet, which leaves out a column without one. */
  readonly field?: string;
  value?(row: Row, index: number): Cell;
  /** @defaultValue the value, in words */
  show?(row: Row, index: number): Text;
  /** Set to the right on a page. A summary goes by the cells. */
  readonly numeric?: boolean;
  /** What differs in a summary, which is narrow. False leaves the column out. */
  readonly brief?: false | { readonly title?: string; show?(row: Row, index: number): Text };
}

export interface TableOptions<Row> {
  /** People do not see a table without one. */
  readonly title?: string;
  /** Its name in a workbook, which leaves out a table without one. */
  readonly sheet?: string;
  /** A function is called each time that the rows are needed, and no sooner. */
  readonly rows: readonly Row[] | (() => Iterable<Row>);
  readonly columns: readonly (Column<NoInfer<Row>> | Absent)[];
  /** `page` includes a report. `report` is a listing at a report's end, outside any section. */
  readonly only?: 'summary' | 'page' | 'report';
  /** How many rows a summary shows. @defaultValue 10 */
  readonly briefRows?: number;
  /** How many rows a page shows. @defaultValue 500 */
  readonly pageRows?: number;
  /** A plain list, without headings. @defaultValue false */
  readonly bare?: boolean;
  /** A long listing: it has tight rows and little markup, and does not scroll. @defaultValue false */
  readonly dense?: boolean;
  /** What its section says when there are no rows. */
  readonly empty?: string;
}

export interface Table extends TableOptions<unknown> {
  readonly kind: 'table';
}

export const table = <Row>(options: TableOptions<Row>): Table => ({ kind: 'table', ...options });

/** A column that is a property of its rows, under that name in a sheet. */
export const field = <Key extends string>(key: Key, title?: string): Column<Readonly<Record<Key, Cell>>> => ({
  field: key,
  title,
  value: (row) => row[key],
});

export const rowsOf = ({ rows }: Table): Iterable<unknown> => (typeof rows === 'function' ? rows() : rows);

/** The first rows, and the number of all. The others are not kept. */
export function firstRows(source: Table, most: number): { rows: unknown[]; count: number } {
  const all = rowsOf(source);
  if (Array.isArray(all)) return { rows: all.slice(0, most), count: all.length };
  const rows: unknown[] = [];
  let count = 0;
  for (const row of all) if (count++ < most) rows.push(row);
  return { rows, count };
}

export function textOf(column: Column<unknown>, row: unknown, index: number): Text {
  if (column.show) return column.show(row, index);
  const value = column.value?.(row, index) ?? '';
  return typeof value === 'number' ? figure(value) : typeof value === 'string' ? value : value ? 'yes' : 'no';
}
