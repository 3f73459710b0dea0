/** Finds the header of a table, if it has one, and the column of each field. */
import type { IdIndex } from '../ids.js';
import { quote } from '../notes.js';
import { isNumeric } from '../numbers.js';
import { type Field, fit, fitAsBareId, names, wordsOf } from '../vocabulary.js';
import type { Body, Row, Table } from './table.js';

/** Titles and export details end within this many rows that are not blank. */
export const PREAMBLE_ROWS = 20;

const IN_FIGURES = /^(\d{4}([-/.]\d\d?){2}|(\d\d?[-/.]){2}(\d{4}|\d\d(?= )))(,?[ T]+\d\d?[:.]\d\d.*)?$/;
/** A year and then a time of day, with the month spelt in any language. */
const IN_WORDS = /^.{0,30}(?<!\d)(19|20)\d\d\D.{0,15}\d:\d\d/;

const isTimestamp = (cell: string): boolean => IN_FIGURES.test(cell) || IN_WORDS.test(cell);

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

/** A table's header, or the lack of one, with a sample of the rows below it. Columns are claimed one by one. */
export class Columns implements Body {
  readonly names: readonly string[];
  readonly from: number;
  readonly width: number;
  readonly sample: readonly Row[];
  private readonly claimed = new Set<number>();

  /** Without a header, the rows of one cell at the top are titles, unless `isData`. */
  constructor(
    readonly table: Table,
    readonly header: Row | undefined,
    isData: (cells: readonly string[]) => boolean = () => false,
  ) {
    const { head } = table;
    const first = header ?? head.find((row) => filledCount(row) > 1 || isData(row.cells)) ?? head[0];
    this.names = header?.cells ?? [];
    this.from = first.number + (header ? 1 : 0);
    this.sample = head.filter(({ number }) => number >= this.from);
    const spans = this.sample.map(({ span }) => span).sort((a, b) => a - b);
    this.width = header?.span ?? Math.max(first.span, spans[spans.length >> 1]);
    if (first !== head[0]) {
      const title = quote(head[0].cells.join(' ').trim());
      table.reporter[header ? 'info' : 'warn'](
        `skipped what is above row ${first.number}, starting with ${title}`,
      );
    }
  }

  /** The cells of a column in the sample, without the blank ones. */
  values(column: number): string[] {
    return this.sample.map(({ cells }) => cells[column]).filter(Boolean);
  }

  /** The share of a column's cells that are among `ids`. */
  hits(column: number, ids: IdIndex): number {
    return share(this.values(column), (cell) => ids.has(cell));
  }

  claim(column: number): number {
    this.claimed.add(column);
    return column;
  }

  /**
   * Claims the column whose header best names `field`, or returns -1. Between `School code` and
   * `School name`, the one that holds `ids` wins. With `bare`, plain `ID` or `Name` will do. Only the
   * columns `among` are considered.
   */
  named(
    field: Field,
    { ids, bare = false, among }: { ids?: IdIndex; bare?: boolean; among?: readonly number[] } = {},
  ): number {
    const [best, second] = this.names
      .map((name, column) => ({
        column,
        fit: Math.min(fit(name, field), bare ? fitAsBareId(name) : Infinity),
      }))
      .filter(
        ({ column, fit }) => fit < Infinity && !this.claimed.has(column) && (among?.includes(column) ?? true),
      )
      .map((match) => ({ ...match, holdsIds: ids && this.hits(match.column, ids) > 0.5 ? 1 : 0 }))
      .sort((a, b) => b.holdsIds - a.holdsIds || a.fit - b.fit);
    if (!best) return -1;
    if (second?.holdsIds === best.holdsIds) {
      const [chosen, other] = [best, second].map(({ column }) => quote(this.names[column]));
      if (second.fit === best.fit) this.fail(`both ${chosen} and ${other} could be the ${field}; rename one`);
      this.table.reporter.info(`took the ${field} from column ${chosen}, not ${other}`);
    }
    return this.claim(best.column);
  }

  /** As `named`, for numbers. Failing a plain header, one such as `travel cost` or `seats offered` will do. */
  quantity(field: Field): number {
    const named = this.named(field);
    if (named >= 0) return named;
    const [only = -1, rival] = this.free().filter(
      (column) =>
        wordsOf(this.names[column] ?? '').some((word) => names(word, field)) &&
        share(this.values(column), isNumeric) > 0.5,
    );
    if (only < 0) return only;
    if (rival !== undefined)
      this.fail(`both ${this.label(only)} and ${this.label(rival)} could be the ${field}; rename one`);
    this.table.reporter.info(`took the ${field} from column ${this.label(only)}`);
    return this.claim(only);
  }

  /** The unclaimed columns, without the empty ones, a form's timestamps and a data frame's row numbers. */
  free(): number[] {
    const width = this.sample.reduce((most, { cells }) => Math.max(most, cells.length), this.names.length);
    return [...Array(width).keys()].filter((column) => {
      if (this.claimed.has(column)) return false;
      const values = this.values(column);
      if (values.length === 0) return Boolean(this.names[column]);
      return share(values, isTimestamp) < 0.5 && !(column === 0 && this.countsRows(values));
    });
  }

  /** Gives the fields that no header named (-1) the free columns, in order. */
  fillIn(fields: readonly Field[], found: readonly number[]): number[] {
    const missing = fields.filter((_, i) => found[i] < 0);
    if (missing.length === 0) return [...found];
    const free = this.free();
    const partlyKnown = missing.length < fields.length;
    // With columns to spare, position is a guide only if the known headers are in their usual places too.
    const isGuess = partlyKnown && free.length > missing.length;
    const inOrder = found.every((column, i) => column < 0 || column === i);
    if (free.length < missing.length || (isGuess && !inOrder)) {
      const lacking = partlyKnown ? `no column is headed ${quote(missing[0])}` : 'too few columns';
      this.fail(`${lacking}; expected ${fields.join(', ')}`);
    }
    const columns = found.map((column) => (column < 0 ? this.claim(free.shift() ?? -1) : column));
    this.noteReading(
      columns.map((column, i) => `${this.label(column)} as ${fields[i]}`).join(', '),
      isGuess ? 'warn' : 'info',
    );
    return columns;
  }

  /** Says how columns were read that no known header explains. */
  noteReading(reading: string, level: 'info' | 'warn' = 'info'): void {
    this.table.reporter[level](this.header ? `read ${reading}` : `found no header, and read ${reading}`);
  }

  noteIgnored(column: number): void {
    this.table.reporter.info('ignored', () => `ignored ${this.label(column)}`);
  }

  label(column: number): string {
    return this.names[column] ? quote(this.names[column]) : `column ${column + 1}`;
  }

  fail(message: string): never {
    return this.table.reporter.at(`row ${this.header?.number ?? this.from}`).fail(message);
  }

  private countsRows(values: readonly string[]): boolean {
    const first = Number(values[0]);
    const unnamed = this.names[0] === '' || this.names[0] === '#';
    return (
      unnamed && this.names.length > 2 && first <= 1 && values.every((cell, i) => Number(cell) === first + i)
    );
  }
}

/** The columns of a table whose header, if it is in our words, names `fields`. */
export function findColumns(
  table: Table,
  fields: readonly Field[],
  isData: (cells: readonly string[]) => boolean,
): Columns {
  const countKnown = (cells: readonly string[]): number =>
    fields.filter((field) => cells.some((cell) => fit(cell, field) < Infinity)).length;
  const known = knownHeader(table, countKnown);
  return new Columns(table, known ?? unknownHeader(table, isData), isData);
}
