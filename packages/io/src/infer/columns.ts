/** Gives the columns of a table their roles. */
import { fold, type IdIndex, suggestion } from '../build/ids.js';
import type { ColumnMapping, ColumnRole } from '../mapping.js';
import { quote } from '../notes.js';
import { isNumeric } from '../decode/numbers.js';
import {
  type Field,
  fit,
  fitAsBareId,
  mayMatter,
  names,
  namesAnId,
  ordinalIn,
  wordsOf,
} from './vocabulary.js';
import { type Body, isImportRow, joinName, type Plan, type Row, type Table } from './table.js';

import { filledCount, isTimestamp, knownHeader, share, unknownHeader, wishedHeader } from './header.js';

/** Roles that several columns can have. */
const REPEATABLE: readonly ColumnRole[] = ['choice', 'list', 'numbers', 'group', 'sibling', 'ignored'];
const MOST_NAMED = 100;

/** A table's header, or the lack of one, with a sample of the rows below it. Columns are claimed one by one. */
export class Columns implements Body, Plan {
  readonly names: readonly string[];
  readonly from: number;
  readonly width: number;
  readonly header: Row | undefined;
  readonly sample: readonly Row[];
  joined?: readonly [number, number];
  private readonly claimed = new Map<number, ColumnRole>();
  /** Those whose role a mapping gave, and those left out with a word of their own. */
  private readonly settled = new Set<number>();
  private readonly noted = new Set<number>();
  private readonly dismissed = new Set<number>();
  /** Those without a role that are used all the same: names, and what a policy reads. */
  private readonly kept = new Set<number>();

  /** Without a header, the rows of one cell at the top are titles, unless `isData`. */
  constructor(
    readonly table: Table,
    detected: Row | undefined,
    isData: (cells: readonly string[]) => boolean = () => false,
  ) {
    const { head } = table;
    const header = (this.header = wishedHeader(table, detected));
    const first = header ?? head.find((row) => filledCount(row) > 1 || isData(row.cells)) ?? head[0];
    this.names = header?.cells ?? [];
    const next = head[head.indexOf(first) + 1];
    this.from = header ? (isImportRow(next) ? next : header).number + 1 : first.number;
    this.sample = head.filter(({ number }) => number >= this.from);
    const spans = this.sample.map(({ span }) => span).sort((a, b) => a - b);
    this.width = header?.span ?? Math.max(first.span, spans[spans.length >> 1]);
    if (first !== head[0]) {
      const title = quote(head[0].cells.join(' ').trim());
      table.reporter[header ? 'info' : 'warn'](
        `skipped what is above row ${first.number}, starting with ${title}`,
      );
    }
    table.plan = this;
    this.grantWishes();
  }

  private grantWishes(): void {
    for (const { header, column = 0, role, isBinding, isPointed, met } of this.table.wishes?.columns ?? []) {
      const fits = (name = ''): boolean => fold(name) === fold(header ?? '');
      const index =
        !header || fits(this.names[column - 1]) ? column - 1 : this.names.findIndex((name) => fits(name));
      if (index < 0 && isBinding)
        this.fail(
          `no column is headed ${quote(header ?? '')}, which \`mapping\` makes the ${role}${suggestion(header ?? '', this.names)}`,
        );
      if (index < 0) continue;
      // A role that only one column can have passes from an earlier wish to this one.
      if (!REPEATABLE.includes(role)) for (const other of this.columnsWith(role)) this.release(other);
      this.release(index);
      this.settled.add(this.claim(index, role));
      if (role === 'ignored' && isPointed) this.dismissed.add(index);
      met();
    }
  }

  /** Whether the user asked for this very column to be ignored. */
  isDismissed(column: number): boolean {
    return this.dismissed.has(column);
  }

  isSettled(column: number): boolean {
    return this.settled.has(column);
  }

  release(column: number): void {
    this.claimed.delete(column);
    this.settled.delete(column);
  }

  get lastClaimed(): number {
    return [...this.claimed.keys()].reduce((last, column) => Math.max(last, column), -1);
  }

  /** The columns that have this role so far, in the order in which they got it. */
  columnsWith(role: ColumnRole): number[] {
    return [...this.claimed].flatMap(([column, own]) => (own === role ? column : []));
  }

  /** The cells of a column in the sample, without the blank ones. */
  values(column: number): string[] {
    const { joined } = this;
    return this.sample
      .map(({ cells }) => (column === joined?.[0] ? joinName(cells, joined) : cells)[column])
      .filter(Boolean);
  }

  /** How many different values these columns hold together, in the whole table, and in how many rows. */
  variety(...columns: number[]): { distinct: number; rows: number } {
    const seen = new Set<string>();
    let rows = 0;
    this.table.scan((cells, number) => {
      if (number < this.from) return false;
      rows++;
      seen.add(columns.map((column) => fold(cells[column] ?? '')).join());
      return false;
    });
    return { distinct: seen.size, rows };
  }

  /** In the whole table. */
  everyCell(column: number, test: (cell: string) => boolean): boolean {
    let holds = true;
    this.table.scan((cells, number) => number >= this.from && !(holds = test(cells[column] ?? '')));
    return holds;
  }

  /** The share of a column's cells that are among `ids`. */
  hits(column: number, ids: IdIndex): number {
    return share(this.values(column), (cell) => ids.has(cell));
  }

  claim(column: number, role: ColumnRole): number {
    if (column >= 0 && column !== this.joined?.[0]) this.claimed.set(column, role);
    return column;
  }

  keep(column: number): void {
    this.kept.add(column);
  }

  isKept(column: number): boolean {
    return this.kept.has(column);
  }

  /** Leaves out a column with a warning of its own. */
  leaveOut(column: number, why: string): void {
    this.table.reporter.warn(`ignored ${this.label(column)}${why}`);
    this.noted.add(this.claim(column, 'ignored'));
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
    const [given] = this.columnsWith(field);
    if (given !== undefined) return given;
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
      if (second.fit === best.fit) this.failBetween(best.column, second.column, field);
      this.table.reporter.info(`took the ${field} from column ${chosen}, not ${other}`);
    }
    return this.claim(best.column, field);
  }

  /** As `named`, for numbers. Failing a plain header, one such as `travel cost` or `seats offered` will do. */
  quantity(field: Field): number {
    const named = this.named(field);
    if (named >= 0) return named;
    const [only = -1, rival] = this.free().filter(
      (column) =>
        wordsOf(this.names[column] ?? '').some((word) => names(word, field)) &&
        !namesAnId(this.names[column]) &&
        share(this.values(column), isNumeric) > 0.5,
    );
    if (only < 0) return only;
    if (rival !== undefined) this.failBetween(only, rival, field);
    this.table.reporter.info(`took the ${field} from column ${this.label(only)}`);
    return this.claim(only, field);
  }

  /** The unclaimed columns, without the empty ones, a form's timestamps and a data frame's row numbers. */
  free(): number[] {
    return this.unclaimed().filter((column) => {
      const values = this.values(column);
      if (values.length === 0) return true;
      return share(values, isTimestamp) < 0.5 && !(column === 0 && this.countsRows(values));
    });
  }

  /** Gives the fields that no header named (-1) the free columns, in order. The caller has a use for `spare` more. */
  fillIn(fields: readonly Field[], found: readonly number[], spare = 0): number[] {
    const missing = fields.filter((_, i) => found[i] < 0);
    found.forEach((column, i) => this.claim(column, fields[i]));
    if (missing.length === 0) return [...found];
    const free = this.free().filter((column) => !/\b(tier|lottery)\b/i.test(this.names[column] ?? ''));
    const partlyKnown = missing.length < fields.length;
    // With columns to spare, position is a guide only if the known headers are in their usual places too.
    const isGuess = partlyKnown && free.length > missing.length;
    const inOrder = found.every((column, i) => column < 0 || column === i);
    if (free.length < missing.length || (isGuess && !inOrder)) {
      const lacking = partlyKnown ? `no column is headed ${quote(missing[0])}` : 'too few columns';
      this.fail(
        `${lacking}; expected ${fields.join(', ')}${partlyKnown && this.table.wishes ? '; name it with `columns`' : ''}`,
      );
    }
    const columns = found.map((column, i) =>
      column < 0 ? this.claim(free.shift() ?? -1, fields[i]) : column,
    );
    this.noteReading(
      columns.map((column, i) => `${this.label(column)} as ${fields[i]}`).join(', '),
      free.length > spare ? 'warn' : 'info',
    );
    return columns;
  }

  /** Says how columns were read that no known header explains. */
  noteReading(reading: string, level: 'info' | 'warn' = 'info'): void {
    this.table.reporter[level](this.header ? `read ${reading}` : `found no header, and read ${reading}`);
  }

  unclaimed(): number[] {
    const width = this.sample.reduce((most, { cells }) => Math.max(most, cells.length), this.names.length);
    return [...Array(width).keys()].filter(
      (column) => !this.claimed.has(column) && (this.names[column] || this.values(column).length > 0),
    );
  }

  noteIgnored(used?: ReadonlySet<number>): void {
    const ignored = [
      ...this.unclaimed(),
      ...this.columnsWith('ignored').filter((column) => !this.noted.has(column)),
    ]
      .filter((column) => !used?.has(column) && !this.kept.has(column))
      .sort((a, b) => a - b);
    const isSuspect = (column: number): boolean =>
      !this.settled.has(column) && mayMatter(this.names[column] ?? '');
    const reporter = this.table.reporter.at();
    for (const column of ignored.filter(isSuspect))
      reporter.warn(
        `ignored ${this.label(column)}, which looks like a priority, a limit or a lottery; if it is one, give it a role with \`columns\``,
      );
    const labels = ignored.filter((column) => !isSuspect(column)).map((column) => this.label(column));
    const rest = labels.length > MOST_NAMED ? ` and ${labels.length - MOST_NAMED} more` : '';
    if (labels.length > 0)
      reporter.info('ignored', () => `ignored ${labels.slice(0, MOST_NAMED).join(', ')}${rest}`);
  }

  describe(): ColumnMapping[] {
    // Choices without numbers keep their order, which is their meaning.
    const choices = this.columnsWith('choice');
    const isNumbered = choices.every((column) => ordinalIn(this.names[column] ?? '') !== undefined);
    return [...this.claimed.keys(), ...this.unclaimed()]
      .sort((a, b) => a - b)
      .map((column) =>
        !isNumbered && this.claimed.get(column) === 'choice' ? (choices.shift() as number) : column,
      )
      .map((column) => ({
        column: column + 1,
        ...(this.names[column] && { header: this.names[column] }),
        role: this.claimed.get(column) ?? 'ignored',
        sample: this.sample.find(({ cells }) => cells[column])?.cells[column],
      }));
  }

  failBetween(one: number, other: number, role: string): never {
    return this.fail(
      `both ${this.label(one)} and ${this.label(other)} could be the ${role}; rename one, or say which with \`columns\``,
    );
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
