import type { Scanned } from '../decode/bytes/scan.js';
import { type DecimalMark, isNumeric, parseDigits, parseTyped } from '../decode/numbers.js';
import type { ColumnMapping, TableLayout, TableMapping } from '../mapping.js';
import { type Log, quote, type Reporter } from '../notes.js';
import type { Wishes } from './mapper.js';

/** The rows of a CSV file or a sheet. */
export interface RowSource {
  readonly name: string;
  /** The file, if it is UTF-8 with this separator, for readers that go through it by the byte. */
  readonly raw?: {
    load(): Uint8Array;
    readonly separator: number;
    readonly scanned?: Scanned;
    cellsOf(row: string): string[];
  };
  /** How to take `1.234`: as a decimal `always`, `usually` (unless other cells disagree), or by them alone. */
  readonly pointIsDecimal: 'always' | 'usually' | 'unknown';
  /** Visits rows, numbered from 1, until `visit` returns true. The visitor may keep and change the cells. */
  scan(visit: (cells: string[], number: number) => boolean): void;
}

/** A row that is not blank. Its cells are trimmed, and the last one is not empty. */
export interface Row {
  readonly cells: readonly string[];
  readonly number: number;
  /** How many cells it had with the empty ones at the end. */
  readonly span: number;
}

/** Where the data of a table are. */
export interface Body {
  /** The number of the first row that may hold data. */
  readonly from: number;
  /** A row with more cells than this is an error. */
  readonly width: number;
}

/** What has been made of a table's columns. */
export interface Plan {
  readonly header: Row | undefined;
  readonly sample: readonly Row[];
  /** The columns of first and last names. The first then holds both. */
  readonly joined?: readonly [number, number];
  describe(): ColumnMapping[];
  /** Names the columns that were left out, but for those used elsewhere. */
  noteIgnored(used?: ReadonlySet<number>): void;
}

export function joinName(cells: readonly string[], [first, last]: readonly [number, number]): string[] {
  const joined = Array.from(
    { length: Math.max(cells.length, first + 1) },
    (_, column) => cells[column] ?? '',
  );
  joined[first] = `${joined[first]} ${cells[last] ?? ''}`.trim();
  return joined;
}

/** Qualtrics puts a row of these between the questions and the answers. */
export const isImportRow = (row: Row | undefined): boolean =>
  row?.cells[0].startsWith('{"ImportId":') ?? false;

const SHOWN_ROWS = 5;
const SHOWN_CELLS = 200;
const HEAD_ROWS = 300;
/** Past this many cells, the head of a very wide table is cut short. */
const HEAD_CELLS = 100_000;
const FEWEST_HEAD_ROWS = 8;

/** A point that cannot be a thousands separator. */
const PLAIN_DECIMAL = /^-?(0\.\d+|\d{1,15}\.(\d\d?|\d{4,}))$/;

/** A sum below the data, or the end of a code fence. Sum is also a name. */
function isFooter(cells: readonly string[], isId: (text: string) => boolean): boolean {
  const [label, ...rest] = cells.filter(Boolean);
  if (isId(label)) return false;
  return label === '```' || (/^((grand )?totals?|sum):?$/i.test(label) && rest.every(isNumeric));
}

const isComment = (cells: readonly string[]): boolean =>
  /^#+(\s+\D|\s*\d+[-/.]\d+[-/.]\d)/.test(cells[0]) ||
  (cells.length === 1 && /^#\S*\s+\D|^#[-=#]*$/.test(cells[0]));

/** A table that is read row by row, never held whole. Its first rows are kept, to tell its layout by. */
export class Table {
  readonly head: Row[] = [];
  /** Reports on the row being visited. */
  readonly reporter: Reporter;
  /** For a table of a problem. Any other table says nothing of the columns that it leaves out. */
  wishes?: Wishes;
  plan?: Plan;
  layout?: TableLayout;
  /** The number of the row being visited. */
  row = 0;
  private keeps?: (cells: readonly string[], number: number) => boolean;
  private readonly marks = new Map<number, DecimalMark | undefined>();

  constructor(
    readonly source: RowSource,
    log: Log,
    private readonly isId: (text: string) => boolean,
    private readonly decimal?: DecimalMark,
    mayBeOneColumn = false,
  ) {
    this.reporter = log.at(source.name, () => (this.row > 0 ? `row ${this.row}` : undefined));
    this.narrow();
    if (this.head.length === 0) this.reporter.fail('the table is empty');
    if (!mayBeOneColumn && this.head.every(({ span }) => span === 1))
      this.reporter.fail('there is only one column; separate cells with commas, semicolons or tabs');
  }

  /** From now on the table has only the rows that `keeps` accepts, or all of them again. */
  narrow(keeps?: Table['keeps']): void {
    this.keeps = keeps;
    this.head.length = 0;
    let size = 0;
    this.scan((cells, number, span) => {
      size += cells.length;
      return this.head.push({ cells, number, span }) >= (size > HEAD_CELLS ? FEWEST_HEAD_ROWS : HEAD_ROWS);
    });
    // Above its questions, Qualtrics has codes for them.
    if (isImportRow(this.head[2])) this.head.shift();
  }

  get isNarrowed(): boolean {
    return this.keeps !== undefined;
  }

  /** The table as it is now planned, or with its first row for a header if it is not. */
  describe(): Pick<TableMapping, 'layout' | 'headerRow' | 'columns' | 'rows'> {
    const { plan, head, layout } = this;
    const columns =
      plan?.describe() ??
      head[0].cells.map((header, i): ColumnMapping => ({
        column: i + 1,
        header,
        role: 'ignored',
        sample: head[1]?.cells[i],
      }));
    return {
      ...(layout && { layout }),
      headerRow: plan ? (plan.header?.number ?? 0) : head[0].number,
      columns: columns.slice(0, SHOWN_CELLS),
      rows: (plan?.sample ?? head.slice(1))
        .slice(0, SHOWN_ROWS)
        .map(({ cells }) => cells.slice(0, SHOWN_CELLS)),
    };
  }

  /** Visits the rows that are not blank until `visit` returns true. */
  scan(
    visit: (cells: readonly string[], number: number, span: number) => boolean,
    source: Pick<RowSource, 'scan'> = this.source,
  ): void {
    source.scan((cells, number) => {
      const span = cells.length;
      let length = 0;
      for (let i = 0; i < span; i++) if ((cells[i] = cells[i].trim()) !== '') length = i + 1;
      if (length < span) cells.length = length;
      return length > 0 && (this.keeps?.(cells, number) ?? true) && visit(cells, number, span);
    });
  }

  /** Visits the data rows, or those of `source`, which has some and the last. A row may be shorter than the table is wide. */
  forEachRow(
    { from, width }: Body,
    visit: (cells: readonly string[]) => void,
    source?: Pick<RowSource, 'scan'>,
  ): void {
    const joined = this.plan?.joined;
    // Where most rows start with the sign, it is part of the ids.
    const hasComments =
      2 * this.head.filter(({ cells }) => cells.length > 1 && cells[0][0] === '#').length <= this.head.length;
    const visitChecked = (cells: readonly string[]): void => {
      if (cells[0][0] === '#' && hasComments && isComment(cells) && !this.isId(cells[0]))
        return this.reporter.warn(
          'comment',
          () => `skipped ${quote(cells.join(' '))}, which starts with "#"`,
        );
      if (cells.length <= width) return visit(joined ? joinName(cells, joined) : cells);
      this.reporter.error(
        'too many cells',
        () =>
          `${cells.length} cells in a table of ${width} columns; a value with the separator in it needs quotes`,
      );
    };
    // One row behind the scan, as the last row may be a footer.
    let waiting: readonly string[] = [];
    this.scan((cells, number) => {
      if (number < from) return false;
      if (waiting.length > 0) visitChecked(waiting);
      waiting = cells;
      this.row = number;
      return false;
    }, source);
    if (waiting.length > 0 && isFooter(waiting, this.isId)) {
      this.reporter.warn(`skipped the last row, ${quote(waiting.join(' ').trim())}, which is not data`);
    } else if (waiting.length > 0) visitChecked(waiting);
    this.row = 0;
  }

  /**
   * The number in a cell, or undefined. For one such as `1,234`, the other cells of its `column` show the
   * decimal mark, or those of the whole table if no column is given.
   */
  number(text: string, column = -1): number | undefined {
    const digits = parseDigits(text);
    if (digits >= 0) return digits;
    if (PLAIN_DECIMAL.test(text)) return Number(text);
    const withPoint = parseTyped(text, 'point');
    const withComma = parseTyped(text, 'comma');
    if (withPoint === undefined || withComma === undefined || withPoint === withComma)
      return withPoint ?? withComma;
    const { pointIsDecimal } = this.source;
    const hasPoint = text.includes('.');
    if (hasPoint && pointIsDecimal === 'always') return withPoint;
    const mark = this.decimal ?? this.markOf(column);
    if (!mark && !(hasPoint && pointIsDecimal === 'usually')) this.reportDoubt(text, withPoint, withComma);
    return mark === 'comma' ? withComma : withPoint;
  }

  /** As `number`, for a count: `1,200` and `1.200` can only be twelve hundred, but `1.000` is in doubt. */
  count(text: string, column: number): number | undefined {
    if (text.endsWith('%')) return undefined;
    const isGrouped = /^[1-9]\d{0,2}[.,]\d{3}$/.test(text);
    const isCertain =
      this.decimal !== undefined || (text.includes('.') && this.source.pointIsDecimal === 'always');
    if (!isGrouped || isCertain) return this.number(text, column);
    const grouped = Number(text.replace(/[.,]/, ''));
    if (text.endsWith('000')) {
      if (this.markOf(column)) return this.number(text, column);
      this.reportDoubt(text, grouped / 1000, grouped);
    } else this.reporter.info('thousands', () => `read ${quote(text)} as ${grouped}`);
    return grouped;
  }

  private reportDoubt(text: string, one: number, other: number): void {
    const choice = `${quote(text)} could be ${one} or ${other}`;
    this.reporter.error(
      'decimal mark',
      () => `${choice}; say which with \`decimal: point\` or \`decimal: comma\``,
    );
  }

  /** The decimal mark of the cells that can be read in only one way, if they agree. */
  private markOf(column: number): DecimalMark | undefined {
    if (this.marks.has(column)) return this.marks.get(column);
    const seen = new Set<DecimalMark>();
    this.scan((cells) => {
      for (const cell of column < 0 ? cells.slice(1) : cells.slice(column, column + 1)) {
        if (!/[.,]/.test(cell)) continue;
        const fits = (['point', 'comma'] as const).filter((mark) => parseTyped(cell, mark) !== undefined);
        if (fits.length === 1) seen.add(fits[0]);
      }
      return seen.size > 1;
    });
    const mark = seen.size === 1 && this.source.pointIsDecimal !== 'always' ? [...seen][0] : undefined;
    this.marks.set(column, mark);
    return mark;
  }
}
