/** From a file to the rows of one table. */
import type { Draft } from '../build/draft.js';
import { fold, suggestion } from '../build/ids.js';
import type { Place } from '../infer/mapper.js';
import { type RowSource, Table } from '../infer/table.js';
import { limits } from '../limits.js';
import { type TableRole, tableRoles } from '../mapping.js';
import { InputError, Log, quote } from '../notes.js';
import type { NamedBytes } from '../options.js';
import type { Reading } from '../reading.js';
import { baseName, isPrefLib, prefLibTypeOf, sniffFormat } from './formats.js';
import { parseJson, parseYaml } from './syntax.js';
import { checkSize, readText } from './text.js';
import type { Sheet } from './workbook.js';

export async function sheetsIn({ name, bytes }: NamedBytes, { log, workbooks }: Reading): Promise<Sheet[]> {
  const { openWorkbook } = await import('../read/tables/index.js');
  const sheets = workbooks.get(name) ?? openWorkbook(bytes, log.at(name));
  workbooks.set(name, sheets);
  return sheets;
}

export function openSheet(sheet: Sheet, log: Log): RowSource {
  const rows = sheet.open((name) => log.at(name));
  if (sheet.isHidden) log.at(rows.name).warn('this sheet is hidden, and was read all the same');
  return rows;
}

type Opener = (log: Log) => RowSource | Promise<RowSource>;

/** A table, for a look at its first rows. Whatever is wrong with it is left for the real reading to find. */
export async function peek(open: Opener): Promise<Table | undefined> {
  const { Table } = await import('../read/tables/index.js');
  const log = new Log();
  try {
    return new Table(await open(log), log, () => false);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

/** What the contents say that a table is. */
export async function guessRole(open: Opener): Promise<TableRole | undefined> {
  const table = await peek(open);
  return table && (await import('../read/tables/index.js')).recognise(table);
}

/** Of several sheets: the one that the mapping picks, or that `isWanted`, or whose contents fit. */
async function pickSheet(
  file: NamedBytes,
  reading: Reading,
  wanted: string,
  isWanted: (title: string) => boolean,
): Promise<Sheet> {
  const reporter = reading.log.at(file.name);
  const sheets = await sheetsIn(file, reading);
  const titles = sheets.map(({ title }) => title);
  if (sheets.length === 0) reporter.fail('the workbook is empty');
  if (sheets.length === 1) return sheets[0];
  const role = tableRoles.find((each) => each === wanted);
  const picked = role && reading.mapper.sheetFor(role);
  if (picked !== undefined)
    return (
      sheets.find(({ title }) => fold(title) === fold(picked)) ??
      reporter.fail(`there is no sheet ${quote(picked)}${suggestion(picked, titles)}`)
    );
  const named = sheets.filter(({ title }) => isWanted(title));
  if (named.length === 1) return named[0];
  const guesses = role
    ? await Promise.all(sheets.map((sheet) => guessRole((log) => openSheet(sheet, log))))
    : [];
  const [only, rival] = sheets.filter((_, index) => guesses[index] === wanted);
  if (!only || rival)
    reporter.fail(
      `one sheet must be named ${quote(wanted)}${role ? ', or be picked with `sheet`' : ''}; there are ${titles.slice(0, 20).map(quote).join(', ')}`,
    );
  reporter.info(
    `read the sheet ${quote(only.title)} as the ${wanted}, and not ${titles
      .filter((title) => title !== only.title)
      .map(quote)
      .join(', ')}`,
  );
  return only;
}

/** The rows of a file that is one table. `known` has the ids so far, by which PrefLib's alternatives are named. */
export async function openRows(
  file: NamedBytes,
  reading: Reading,
  wanted: string,
  isWanted: (title: string) => boolean,
  known?: Pick<Draft, 'students' | 'schools'>,
): Promise<RowSource & { place: Place }> {
  const { keyedRows, openCsv, prefLibRows } = await import('../read/tables/index.js');
  const { log, decoding } = reading;
  const { name } = file;
  const reporter = log.at(name);
  const place = { file: baseName(name) };
  const items = known?.[wanted === 'preferences' ? 'schools' : 'students'];
  const ahead =
    (wanted === 'preferences' || wanted === 'priorities') &&
    !isPrefLib(name) &&
    (await file.ahead?.(items?.lines ?? undefined));
  if (ahead) {
    let loaded: Uint8Array | undefined;
    return {
      ...(await openCsv({ ...ahead, load: () => (loaded ??= file.bytes) }, decoding, reporter)),
      place,
    };
  }
  const { bytes } = file;
  const format = sniffFormat({ name, bytes });
  if (format === 'xlsx') {
    const sheet = await pickSheet({ name, bytes }, reading, wanted, isWanted);
    return { ...openSheet(sheet, log), place: { ...place, sheet: sheet.title } };
  }
  if (format === 'json' || format === 'yaml')
    return {
      ...keyedRows(
        await (format === 'json' ? parseJson : parseYaml)(bytes, decoding, reporter),
        wanted,
        reporter,
      ),
      place,
    };
  const dataType = prefLibTypeOf({ name, bytes });
  if (dataType && !isPrefLib(`.${dataType}`))
    reporter.fail(
      `of PrefLib's data, the orders soc, soi, toc and toi can be read, but not ${quote(dataType)}`,
    );
  if (!dataType)
    return {
      ...(await openCsv(
        bytes,
        decoding,
        reporter,
        !/\.[ct]sv$/i.test(name) || /^(pref|prio|schools)/.test(wanted),
      )),
      place,
    };
  if (wanted !== 'preferences')
    reporter.fail(`PrefLib's orders have no owners, so they can be the preferences but not the ${wanted}`);
  checkSize(bytes, limits.documentBytes, reporter);
  const isSchool = (id: string): boolean => items?.has(id) ?? false;
  return { ...prefLibRows(await readText(bytes, decoding, reporter), reporter, isSchool), place };
}
