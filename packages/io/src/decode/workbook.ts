/** Workbooks: `.xlsx`, `.xls` and `.ods`. */
import type * as SheetJS from '@e965/xlsx';
import { UNCALCULATED } from '../build/ids.js';
import type { RowSource } from '../infer/table.js';
import { limits, mebibytes } from '../limits.js';
import { causeOf, InputError, quote, type Reporter } from '../notes.js';
import { type Concealed, concealedIn } from './concealed.js';
import { damagedPart, hasSoundLinks, hasWholeRecords } from './damage.js';

export interface Sheet {
  readonly title: string;
  readonly isHidden: boolean;
  /** Its rows, with remarks on its cells made to the reporter for this name. */
  open(reporterFor: (name: string) => Reporter): RowSource;
}

type Library = typeof SheetJS;
/** The library gives its reader of .xls containers no type. */
interface Containers {
  read(bytes: Uint8Array, options: object): { FileIndex: { name: string; content: ArrayLike<number> }[] };
}
type Cell = SheetJS.CellObject | undefined;

const ADVICE = 'save or download it again';

/** A cell this many empty columns past all the others is a slip of the hand. */
const STRAY_GAP = 100;

/**
 * The archive's XML, packed again without compression once it is known to be within the limit. The workbook
 * library's own unpacking has no limit, and can run for ever on damaged data.
 */
async function unpacked(bytes: Uint8Array, reporter: Reporter): Promise<[Uint8Array, Concealed]> {
  const { strFromU8, strToU8, unzipSync, zipSync } = await import('fflate');
  let size = 0;
  const entries = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(xml|rels|vml)$|^mimetype$/.test(name)) return false;
      size += originalSize;
      return (
        size <= limits.workbookBytes ||
        reporter.fail(`unpacked, the workbook is over ${mebibytes(limits.workbookBytes)}; use CSV files`)
      );
    },
  });
  if (!Object.keys(entries).some((name) => /workbook\.xml$|^content\.xml$/.test(name)))
    reporter.fail('this archive is not an .xlsx workbook; save it as one, or as CSV');
  const repacked = zipSync(entries, { level: 0 });
  const part = damagedPart(bytes, repacked, entries);
  if (part !== undefined) reporter.fail(`the workbook is damaged, in ${quote(part)}; ${ADVICE}`);
  if (!entries['content.xml']) return [repacked, concealedIn(entries)];
  // The library complains on the console of an .ods file's conditional formats, which change no value.
  for (const name of ['content.xml', 'styles.xml'].filter((each) => entries[each]))
    entries[name] = strToU8(strFromU8(entries[name]).replace(/<style:map [^>]*\/>/g, ''));
  return [zipSync(entries, { level: 0 }), concealedIn(entries)];
}

/** An .xls file has no checksums, so only damage to its structure shows. */
function checkedOld({ CFB }: Library, bytes: Uint8Array, reporter: Reporter): Uint8Array {
  const streamsOf = (): Uint8Array[] =>
    (CFB as Containers)
      .read(bytes, { type: 'array' })
      .FileIndex.filter(({ name }) => /^(Workbook|Book)$/i.test(name))
      .map(({ content }) => Uint8Array.from(content));
  return hasSoundLinks(bytes) && streamsOf().every(hasWholeRecords)
    ? bytes
    : reporter.fail(`the workbook is damaged; ${ADVICE}`);
}

/** The sheets in which we write fractions, which must come back to the last digit. */
const EXACT_SHEETS = /^(costs|scenarios|settings)$/;

/** To a spreadsheet's 15 digits. A typed number that needs them all, such as a third, is left whole. */
function numberText(value: number, isComputed: boolean, isExact: boolean): string {
  if (Number.isInteger(value)) return String(value);
  const shown = Number(value.toPrecision(15));
  return String(isComputed || (!isExact && shown === Number(value.toPrecision(12))) ? shown : value);
}

function dateText({ SSF }: Library, serial: number, date1904: boolean): string {
  return (SSF.format('yyyy-mm-dd hh:mm:ss', serial, { date1904 }) as string).replace(' 00:00:00', '');
}

function rowsOf(
  library: Library,
  sheet: SheetJS.WorkSheet,
  { date1904, isExact, concealed }: { date1904: boolean; isExact: boolean; concealed?: Concealed },
  reporter: Reporter,
): string[][] {
  const data = (sheet['!data'] ?? []) as Cell[][];
  const remarks = new Set<string>();
  const remark = (kind: string, r: number, c: number, describe: (address: string) => string): void => {
    if (!remarks.has(kind)) reporter.warn(describe(library.utils.encode_cell({ r, c })));
    remarks.add(kind);
  };
  const textOf = ({ t, v, f, z }: SheetJS.CellObject, r: number, c: number): string => {
    if (t === 'z' || v === undefined) {
      if (f === undefined || concealed?.hasEmptyResults) return '';
      remark(
        'formula',
        r,
        c,
        (address) =>
          `the formula in ${address} was never calculated; open the workbook in a spreadsheet and save it`,
      );
      return `${UNCALCULATED}${library.utils.encode_cell({ r, c })})`;
    }
    if (concealed?.asksForRecalculation && f !== undefined && v === 0)
      remark(
        'stale',
        r,
        c,
        (address) =>
          `the formula in ${address} is stored as 0, and the workbook asks to be recalculated; open it in a spreadsheet, recalculate and save it`,
      );
    if (t === 'e') return library.utils.format_cell({ t, v }) || '#ERROR';
    if (typeof v !== 'number') return v instanceof Date ? v.toISOString() : String(v);
    if (typeof z === 'string' && z !== 'General' && library.SSF.is_date(z))
      return dateText(library, v, date1904);
    if (typeof z === 'string' && /^00+$/.test(z) && String(v).length < z.length)
      remark(
        `zeros ${c}`,
        r,
        c,
        (address) =>
          `${address} shows ${quote(String(v).padStart(z.length, '0'))} but holds the number ${v}, and is read as that`,
      );
    return numberText(v, f !== undefined, isExact);
  };
  const rows: string[][] = [];
  let [widest, size] = [0, 0];
  data.forEach((cells, r) => {
    const row: string[] = (rows[r] = []);
    cells.forEach((cell, c) => {
      const text = cell ? textOf(cell, r, c) : '';
      if (text === '') return;
      if (widest > 0 && c >= Math.max(widest, row.length) + STRAY_GAP)
        return remark(`stray ${c}`, r, c, (address) => `ignored the stray cell ${address}, ${quote(text)}`);
      while (row.length < c) row.push('');
      row.push(text);
    });
    widest = Math.max(widest, row.length);
    if ((size += row.length) > limits.workbookCells)
      reporter.fail(`the sheet has over ${limits.workbookCells} cells; use CSV files`);
  });
  // A merged cell holds for every row that it spans. Across columns it is one cell still, as a title is.
  for (const { s, e } of sheet['!merges'] ?? []) {
    for (let r = s.r + 1; rows[s.r]?.[s.c] && r <= Math.min(e.r, rows.length - 1); r++) {
      if (!rows[r]?.length) continue;
      while (rows[r].length <= s.c) rows[r].push('');
      rows[r][s.c] = rows[s.r][s.c];
    }
  }
  // Every row is as wide as the sheet, as in a CSV file saved from it.
  if (rows.length * widest <= limits.workbookCells)
    rows.forEach((row) => row.push(...new Array<string>(Math.min(widest - row.length, STRAY_GAP)).fill('')));
  return rows;
}

function sheetsOf(
  library: Library,
  [bytes, concealed]: [Uint8Array, Concealed?],
  reporter: Reporter,
): Sheet[] {
  const options = {
    type: 'array',
    dense: true,
    sheetStubs: true,
    cellFormula: true,
    cellNF: true,
    cellText: false,
    cellHTML: false,
    cellStyles: concealed?.mayHideRows ?? true,
  } as const;
  const { SheetNames, Sheets, Workbook } = library.read(bytes, options);
  return SheetNames.flatMap((title, index): Sheet[] => {
    const sheet = Sheets[title];
    if (!sheet) return reporter.fail(`the sheet ${quote(title)} is damaged`);
    const isFilled = (cell: Cell): boolean =>
      cell !== undefined && (cell.f !== undefined || (cell.t !== 'z' && cell.v !== ''));
    if (
      sheet['!type'] === 'chart' ||
      !(sheet['!data'] as Cell[][] | undefined)?.some((cells) => cells.some(isFilled))
    )
      return [];
    const open: Sheet['open'] = (reporterFor) => {
      const name = `${reporter.file}, sheet ${title}`;
      const manner = {
        date1904: Boolean(Workbook?.WBProps?.date1904),
        isExact: EXACT_SHEETS.test(title),
        concealed,
      };
      const rows = rowsOf(library, sheet, manner, reporterFor(name));
      const hidden = (
        concealed?.sheets[index]?.hiddenRows ??
        sheet['!rows']?.flatMap((row, r) => (row?.hidden ? r + 1 : [])) ??
        []
      ).filter((row) => rows[row - 1]?.some(Boolean));
      if (hidden.length > 0)
        reporterFor(name).warn(
          `row ${hidden[0]}${hidden.length > 1 ? ` and ${hidden.length - 1} more are hidden, and were` : ' is hidden, and was'} read all the same; delete any that should not count`,
        );
      return {
        name,
        pointIsDecimal: 'always',
        scan: (visit) => void rows.some((cells, i) => visit([...cells], i + 1)),
      };
    };
    return [
      {
        title,
        isHidden: concealed?.sheets[index]?.isHidden ?? Boolean(Workbook?.Sheets?.[index]?.Hidden),
        open,
      },
    ];
  });
}

/** The sheets that have cells. */
export async function openWorkbook(bytes: Uint8Array, reporter: Reporter): Promise<Sheet[]> {
  if (bytes.length === 0) reporter.fail('the file is empty');
  try {
    const isOld = bytes[0] === 0xd0;
    if (bytes.length > limits.workbookBytes)
      reporter.fail(`the workbook is over ${mebibytes(limits.workbookBytes)}; use CSV files`);
    const library = await import('@e965/xlsx');
    return sheetsOf(
      library,
      isOld ? [checkedOld(library, bytes, reporter)] : await unpacked(bytes, reporter),
      reporter,
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = causeOf(error);
    return reporter.fail(
      /password|encrypt/i.test(cause)
        ? 'the workbook has a password; save it without one'
        : `not a readable .xlsx, .xls or .ods workbook: ${cause}`,
    );
  }
}
