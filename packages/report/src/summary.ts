import { type Document, type Fact, present, tablesIn } from './document.js';
import { figure, listed } from './numbers.js';
import { type Column, firstRows, type Table, type Text, textOf } from './table.js';

/** A short account of a document. All of it is plain text, and may hold users' ids. */
export interface Summary {
  readonly headline: string;
  readonly facts: readonly Fact[];
  readonly sections: readonly Section[];
}

export interface Section {
  readonly title: string;
  readonly columns?: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** How many further rows were left out. */
  readonly more: number;
}

function plain(text: Text): string {
  if (typeof text === 'string') return text;
  if ('items' in text) return listed(text.items, 2, plain);
  if (!('text' in text)) return text.map(plain).join('');
  return text.note === undefined ? text.text : `${text.text} (${text.note})`;
}

/** A line that says "and 2 more" would save nothing. */
const SLACK = 2;

function sectionOf(table: Table): Section[] {
  const { title, only = 'summary', bare, briefRows = 10 } = table;
  if (title === undefined || only !== 'summary') return [];
  const { rows, count } = firstRows(table, briefRows + SLACK);
  if (count === 0) return [];
  const shown = count > rows.length ? rows.slice(0, briefRows) : rows;
  const columns = present(table.columns)
    .flatMap((column): Column<unknown>[] => (column.brief === false ? [] : [{ ...column, ...column.brief }]))
    .filter((column) => column.title !== undefined);
  return [
    {
      title,
      columns: bare ? undefined : columns.map((column) => column.title ?? ''),
      rows: shown.map((row, index) => columns.map((column) => plain(textOf(column, row, index)))),
      more: count - shown.length,
    },
  ];
}

/** The headline, the facts and the first rows of each table. No other row is put into words. */
export function summaryOf({ headline, facts, blocks }: Document): Summary {
  return { headline, facts: present(facts), sections: tablesIn(blocks).flatMap(sectionOf) };
}

/** Spells out what a terminal would obey: control characters, and those that reorder text. */
export function printable(text: string): string {
  return text.replace(
    /[^ -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const NUMERIC = /^([+−-]?\d[\d,.e+-]*%?( ± [\d,.e-]+)?)?$/;

function aligned(table: readonly (readonly string[])[], headerRows = 0): string[] {
  const rows = table.map((row) => row.map(printable));
  const layout = (rows[0] ?? []).map((_, column) => ({
    width: rows.reduce((width, row) => Math.max(width, row[column].length), 0),
    numeric: headerRows > 0 && rows.every((row, index) => index < headerRows || NUMERIC.test(row[column])),
  }));
  const padded = (cell: string, column: number): string =>
    layout[column].numeric ? cell.padStart(layout[column].width) : cell.padEnd(layout[column].width);
  return rows.map((row) => `  ${row.map(padded).join('  ')}`.trimEnd());
}

/** A summary as lines of text that are safe to print on a terminal. */
export function formatSummary({ headline, facts, sections }: Summary): string {
  const blocks = sections.map(({ title, columns, rows, more }) => [
    printable(title),
    ...(columns ? aligned([columns, ...rows], 1) : aligned(rows)),
    ...(more > 0 ? [`  … and ${figure(more)} more`] : []),
  ]);
  return [[printable(headline)], aligned(facts), ...blocks]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
