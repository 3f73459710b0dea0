import { limits, mebibytes } from '../limits.js';
import { causeOf, InputError, type Reporter } from '../notes.js';
import type { RowSource } from './table.js';

export interface Sheet {
  readonly title: string;
  readonly rows: RowSource;
}

const CELL_WITH_CONTENT = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g;
const ROW = /<(?:\w+:)?row\s[^<>]*?\br=["']([^"']*)/g;

/** The cells that the reader will allocate for a sheet: it fills in the rectangle around them all. */
function cellCount(xml: string): number {
  let [rows, columns, lastRow] = [0, 0, 0];
  for (const [, letters, row] of xml.matchAll(CELL_WITH_CONTENT)) {
    let column = 0;
    for (let i = 0; i < letters.length; i++) column = 26 * column + letters.charCodeAt(i) - 64;
    columns = Math.max(columns, column);
    rows = Math.max(rows, Number(row));
  }
  for (const [, row] of xml.matchAll(ROW)) lastRow = Math.max(lastRow, Number(row) || 0);
  // Even an empty row is an array, which weighs as much as several cells.
  return Math.max(rows * columns, 8 * Math.max(rows, lastRow));
}

/**
 * The workbook packed again without compression, once it is known to be within the limits. Error values
 * such as `#N/A` become text, as the reader would silently take them for blanks.
 */
async function vetted(bytes: Uint8Array, reporter: Reporter): Promise<Uint8Array> {
  const { strFromU8, strToU8, unzipSync, zipSync } = await import('fflate');
  let size = 0;
  const entries = unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (!/\.(xml|rels)$/.test(name)) return false;
      size += originalSize;
      if (size <= limits.workbookBytes) return true;
      return reporter.fail(
        `unpacked, the workbook is over ${mebibytes(limits.workbookBytes)}; use CSV files`,
      );
    },
  });
  if (!Object.keys(entries).some((name) => name.endsWith('workbook.xml'))) {
    reporter.fail('this archive is not an .xlsx workbook; save it as one, or as CSV');
  }
  let cells = 0;
  for (const [name, entry] of Object.entries(entries)) {
    const xml = strFromU8(entry);
    if (!xml.includes('sheetData')) continue;
    cells += cellCount(xml);
    if (cells > limits.workbookCells)
      reporter.fail(`the sheets span over ${limits.workbookCells} cells; use CSV files`);
    if (xml.includes(' t="e"')) entries[name] = strToU8(xml.replace(/ t="e"(?=[^<>]*>)/g, ' t="str"'));
  }
  return zipSync(entries, { level: 0 });
}

function cellText(value: unknown): string {
  return value instanceof Date ? (value.toJSON() ?? '').replace('T00:00:00.000Z', '') : String(value ?? '');
}

/** The sheets of an `.xlsx` workbook that are not empty. */
export async function openWorkbook(bytes: Uint8Array, reporter: Reporter): Promise<Sheet[]> {
  if (bytes[0] === 0xd0)
    reporter.fail('this is an old .xls workbook or has a password; save it as plain .xlsx');
  if (bytes.length === 0) reporter.fail('the file is empty');
  const { default: readWorkbook } = await import('read-excel-file/universal');
  try {
    const sheets = await readWorkbook((await vetted(bytes, reporter)).buffer as ArrayBuffer);
    return sheets
      .filter(({ data }) => data.length > 0)
      .map(({ sheet, data }) => ({
        title: sheet,
        rows: {
          name: `${reporter.file}, sheet ${sheet}`,
          pointIsDecimal: 'always',
          scan: (visit) => void data.some((cells, i) => visit(cells.map(cellText), i + 1)),
        },
      }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    return reporter.fail(`not a readable .xlsx workbook: ${causeOf(error)}`);
  }
}
