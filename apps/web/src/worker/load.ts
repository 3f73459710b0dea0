import {
  formatOf,
  InputError,
  limits,
  type NamedBytes,
  type Note,
  type Problem,
  readProblem,
  type TableMapping,
} from '@smcut/io';
import { generate } from '@smcut/jobs';
import type { Sample } from '../sample.js';
import type { Data, Settings, Upload } from '../work.js';
import { memory } from './memory.js';

export interface Loaded {
  /** Missing when the notes hold errors. */
  readonly problem?: Problem;
  readonly notes: readonly Note[];
  /** Every file or sheet, read or not. */
  readonly tables: readonly ShownTable[];
  /** If no table gives the schools' seats, the schools that the students chose. */
  readonly chosen?: readonly ChosenSchool[];
}

export interface ChosenSchool {
  readonly school: string;
  readonly applicants: number;
}

export interface ShownTable extends TableMapping {
  /** Its columns were looked at only to be shown, and their roles mean nothing. */
  readonly isPreview?: boolean;
}

const MOST_PREVIEWS = 12;

export const bytesOf = async ({ name, contents }: Upload): Promise<NamedBytes> => ({
  name,
  bytes: new Uint8Array(await contents.arrayBuffer()),
});

export async function read({ files, settings, corrections }: Data): ReturnType<typeof readProblem> {
  const input = { files: await Promise.all(files.map(bytesOf)) };
  return readProblem(input, { ...settings, mapping: { tables: corrections } });
}

async function mappingAfter(reading: ReturnType<typeof readProblem>): Promise<readonly TableMapping[]> {
  const seen = await reading.catch((error: unknown) => (error instanceof InputError ? error : undefined));
  return seen?.mapping?.tables ?? [];
}

/** The schools are read first, and leave their first rows in the mapping even if they are no schools. */
async function previewOf(entry: TableMapping, { files, settings }: Data): Promise<ShownTable> {
  const upload = files.find(({ name }) => name === entry.file);
  if (!upload) return entry;
  const [file, { sheet }] = [await bytesOf(upload), entry];
  const stopAfterSchools = (part: string): void => {
    if (part !== 'schools') throw new InputError('enough');
  };
  const reading = readProblem(
    { schools: file, preferences: file },
    {
      encoding: settings.encoding,
      sheet: sheet === undefined ? {} : { schools: sheet, preferences: sheet },
      onPart: stopAfterSchools,
    },
  );
  const { columns, rows } = (await mappingAfter(reading)).find(({ table }) => table === 'schools') ?? {};
  return { ...entry, columns, rows, isPreview: true };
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

async function tablesOf(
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

function schoolsChosenIn({ lists: { schoolIds, preferences } }: Problem): ChosenSchool[] {
  const counts = new Int32Array(schoolIds.length);
  for (const school of preferences.items) counts[school]++;
  return schoolIds.map((school, index) => ({ school, applicants: counts[index] }));
}

/**
 * A form's export alone has no seats. Read with plenty, it still shows its columns and its schools, or else
 * the faults that are to be mended before the seats can be asked for.
 */
async function withoutSeats(data: Data, { problems }: InputError): Promise<Loaded> {
  const trial = (settings: Settings): ReturnType<typeof read> =>
    read({ ...data, settings: { ...data.settings, seats: limits.capacity, ...settings } });
  const first = trial({});
  const tables = await tablesOf(data, await mappingAfter(first), false);
  const reading = await first.catch(() => trial({ latest: true })).catch(() => undefined);
  if (reading) return { notes: problems, tables, chosen: schoolsChosenIn(reading.problem) };
  const fault = await first.catch((error: unknown) => error);
  return { notes: fault instanceof InputError ? fault.problems : problems, tables };
}

const readings = memory<Awaited<ReturnType<typeof read>>>(2);

/** As `read`, for the user's own data. Trials would push it out of the memory. */
export const readOnce = (data: Data): ReturnType<typeof read> => readings(data, () => read(data));

export async function load(data: Data): Promise<Loaded> {
  try {
    const { problem, notes, mapping } = await readOnce(data);
    return { problem, notes, tables: await tablesOf(data, mapping.tables, true) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.code === 'missing-schools') return withoutSeats(data, error);
    return { notes: error.problems, tables: await tablesOf(data, error.mapping?.tables ?? [], false) };
  }
}

export function loadSample(sample: Sample): Promise<Problem> {
  if (sample.kind === 'example') return generate(sample.name);
  const { name, students, schools, seed } = sample;
  const extras = { families: Math.floor(students / 5), activities: Math.min(3, schools) };
  return generate(name, { students, schools, seed, ...extras });
}
