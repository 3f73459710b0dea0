/** Tables to CSV and workbooks. */
import { InputError, quote } from '../notes.js';
import { FORMULA } from '../decode/csv.js';
import { concatenate, encode } from './bytes.js';

/** Null is an empty cell. */
export type Cell = string | number | boolean | null;

export interface OutputTable {
  /** The name of its sheet in a workbook. */
  readonly name: string;
  readonly columns: readonly string[];
  /** Gone through once, so a generator will do. */
  readonly rows: Iterable<readonly Cell[]>;
}

const BATCH_ROWS = 4096;
/** Excel's limits. */
const [SHEET_ROWS, SHEET_COLUMNS, CELL_LENGTH, NAME_LENGTH] = [1_048_576, 16_384, 32_767, 31];

/** A spreadsheet may split a row at any of these, and take what follows for a formula. */
const hasSeparator = (cell: unknown): boolean => typeof cell === 'string' && /[;\t|]/.test(cell);

/** Whatever needs quotes or an apostrophe. Some plain text is caught too, at no cost but time. */
const NEEDS_CARE = /["';\t|\r\ufeff]|(?:^|[,\n])[ =+@-]| [,\n]/;

/** Most tables need no quotes, and are several times as quick to write. Null if these rows may. */
function plainLines(rows: readonly (readonly Cell[])[]): string | null {
  let [text, cells] = ['', 0];
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) text += `${row[i] ?? ''}${i + 1 < row.length ? ',' : '\n'}`;
    cells += row.length || NaN;
  }
  if (NEEDS_CARE.test(text)) return null;
  // Any comma or line end past those put there is inside a cell.
  for (let i = 0, code; i < text.length; i++) if ((code = text.charCodeAt(i)) === 44 || code === 10) cells--;
  return cells === 0 ? text : null;
}

/**
 * A table as UTF-8 CSV. Text that looks like a formula gets a leading apostrophe, which the readers here
 * remove. A file that is not plain ASCII starts with a byte-order mark, without which Excel garbles it.
 */
export async function writeCsv({ columns, rows }: Omit<OutputTable, 'name'>): Promise<Uint8Array> {
  const { default: papa } = await import('papaparse');
  const parts: Uint8Array[] = [];
  let isAscii = true;
  let batch: (readonly Cell[])[] = [columns];
  const flush = (): void => {
    const text =
      plainLines(batch) ??
      `${papa.unparse(batch, { newline: '\n', escapeFormulae: FORMULA, quotes: hasSeparator })}\n`;
    const bytes = new TextEncoder().encode(text);
    isAscii &&= bytes.length === text.length;
    parts.push(bytes);
    batch = [];
  };
  for (const row of rows) {
    if (batch.length === BATCH_ROWS) flush();
    batch.push(row);
  }
  flush();
  return concatenate(isAscii ? parts : [encode(['\ufeff']), ...parts]);
}

/** What XML would drop or change, and an underscore that would pass for the start of an escape. */
const UNSAFE_IN_SHEET = /(?![\t\n])[\p{Cc}\p{Cs}\p{NChar}\ufffd]|_(?=x[\da-fA-F]{4})/gu;

const escaped = (text: string): string =>
  text.replace(/[^]/g, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);

function escapeForSheet(text: string): string {
  // The writer keeps text as the keys of an object, where "constructor" is taken. An escape is not.
  if (text in Object.prototype) return escaped(text[0]) + text.slice(1);
  return text.replace(UNSAFE_IN_SHEET, escaped);
}

/** Excel allows no two alike, none of a few signs, and not its own "History". */
function sheetNames(tables: readonly OutputTable[]): string[] {
  const taken = new Set(['history']);
  return tables.map(({ name }) => {
    const stem = name.replace(/[[\]:*?/\\\p{Cc}]/gu, ' ').trim() || 'sheet';
    for (let copy = 1; ; copy++) {
      const suffix = copy > 1 ? ` ${copy}` : '';
      const own = stem.slice(0, NAME_LENGTH - suffix.length).replace(/^'|['\ud800-\udbff]$/g, '_') + suffix;
      if (taken.size < taken.add(own.toLowerCase()).size) return own;
    }
  });
}

/** A sheet has no NaN and no infinity: the first is left blank, and the second becomes text. */
function sheetCell(cell: Cell, refuse: (excess: string) => never): Cell {
  if (typeof cell === 'number')
    return Number.isFinite(cell) ? cell : Number.isNaN(cell) ? null : String(cell);
  if (typeof cell !== 'string') return cell;
  return cell.length > CELL_LENGTH
    ? refuse(`a text of more than the ${CELL_LENGTH} characters of a cell, ${quote(cell)}`)
    : escapeForSheet(cell);
}

/**
 * Tables as the sheets of an `.xlsx` workbook. Text is stored as text, never as a formula. A name that a sheet
 * cannot have is shortened or changed.
 * @throws InputError if a table has more rows or columns, or a longer text, than a sheet can hold.
 */
export async function writeWorkbook(tables: readonly OutputTable[]): Promise<Uint8Array> {
  const { default: writeSheets } = await import('write-excel-file/universal');
  const names = sheetNames(tables);
  const sheets = tables.map(({ name, columns, rows }, index) => {
    const refuse = (excess: string): never => {
      throw new InputError(`the table ${quote(name)} has ${excess}; write CSV instead`);
    };
    const cellsOf = (row: readonly Cell[]): Cell[] =>
      row.length > SHEET_COLUMNS
        ? refuse(`more than the ${SHEET_COLUMNS} columns of a sheet`)
        : row.map((cell) => sheetCell(cell, refuse));
    const body: Cell[][] = [];
    for (const row of rows)
      if (body.push(cellsOf(row)) >= SHEET_ROWS) refuse(`more than the ${SHEET_ROWS} rows of a sheet`);
    const widthOf = (header: string, column: number): number =>
      Math.min(
        60,
        2 + Math.max(header.length, ...body.slice(0, 200).map((row) => String(row[column] ?? '').length)),
      );
    return {
      sheet: names[index],
      data: [
        cellsOf(columns).map((header) => ({ value: header as string, fontWeight: 'bold' as const })),
        ...body,
      ],
      columns: columns.map((header, column) => ({ width: widthOf(header, column) })),
      stickyRowsCount: 1,
    };
  });
  return new Uint8Array(await (await writeSheets(sheets).toBlob()).arrayBuffer());
}
