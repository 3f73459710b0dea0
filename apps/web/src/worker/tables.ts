/** Every file and sheet as it is shown, also those that the reading left out or never reached. */
import { formatOf, InputError, type Note, readProblem, type TableMapping } from '@smcut/io';
import type { Data, Upload } from '../work.js';
import { bytesOf, mappingAfter, outcomeOf } from './read.js';

export interface ShownTable extends TableMapping {
  /** Its columns were looked at only to be shown, and their roles mean nothing. */
  readonly isPreview?: boolean;
  /** Why not even its first rows can be read. */
  readonly faults?: readonly Note[];
}

const MOST_PREVIEWS = 12;

/** The schools are read first, and leave their first rows in the mapping even if they are no schools. */
async function previewOf(entry: TableMapping, { files, settings }: Data): Promise<ShownTable> {
  const upload = files.find(({ name }) => name === entry.file);
  if (!upload) return entry;
  const [file, { sheet }] = [await bytesOf(upload), entry];
  const stopAfterSchools = (part: string): void => {
    if (part !== 'schools') throw new InputError('enough');
  };
  const outcome = await outcomeOf(
    readProblem(
      { schools: file, preferences: file },
      {
        encoding: settings.encoding,
        sheet: sheet === undefined ? {} : { schools: sheet, preferences: sheet },
        onPart: stopAfterSchools,
      },
    ),
  );
  const { columns, rows } = outcome.mapping?.tables.find(({ table }) => table === 'schools') ?? {};
  const isBroken = !columns && outcome instanceof InputError && formatOf(file.name) !== undefined;
  const faults = isBroken ? outcome.problems.filter(({ file, option }) => file && option !== 'sheet') : [];
  return { ...entry, columns, rows, faults, isPreview: true };
}

/** A workbook of which nothing is to be read is refused, with all its sheets in the mapping. */
async function sheetsOf(file: Upload): Promise<TableMapping[]> {
  const mapping = { tables: [{ file: file.name, table: 'ignored' as const }] };
  const seen = await mappingAfter(readProblem({ files: [await bytesOf(file)] }, { mapping }));
  return seen.map(({ sheet }) => ({ file: file.name, sheet }));
}

/** What stands for a file that the mapping lacks. A problem file has no tables to show. */
async function unreached(file: Upload, { files }: Data, isRead: boolean): Promise<TableMapping[]> {
  const format = formatOf(file.name);
  if (format === 'json' || format === 'yaml') return [];
  if (isRead)
    return format === 'glasgow' || files.length === 1 ? [] : [{ file: file.name, table: 'ignored' }];
  const sheets = format === 'xlsx' ? await sheetsOf(file) : [];
  return sheets.length > 0 ? sheets : [{ file: file.name }];
}

export async function tablesOf(
  data: Data,
  reached: readonly TableMapping[],
  isRead: boolean,
): Promise<ShownTable[]> {
  const entries = [...reached];
  for (const file of data.files)
    if (!reached.some((entry) => entry.file === file.name))
      entries.push(...(await unreached(file, data, isRead)));
  const tables: ShownTable[] = [];
  let previews = 0;
  for (const entry of entries)
    tables.push(!entry.columns && previews++ < MOST_PREVIEWS ? await previewOf(entry, data) : entry);
  return tables;
}
