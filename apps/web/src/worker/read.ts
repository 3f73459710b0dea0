/** Hands the work's files to the reader. */
import { InputError, type NamedBytes, readProblem, type TableMapping } from '@smcut/io';
import type { Policy } from '@smcut/jobs';
import { readingFor } from '../policy.js';
import type { Data, Spelling, Upload } from '../work.js';
import { gridOf } from './grid/open.js';
import { memory } from './memory.js';

export type Reading = Awaited<ReturnType<typeof readProblem>>;

export const bytesOf = async ({ name, contents }: Upload): Promise<NamedBytes> => ({
  name,
  bytes: new Uint8Array(await contents.arrayBuffer()),
});

/** The data as they are read for a policy. @param attributes The further columns that count, if not just its own. */
export function under(data: Data, policy: Policy, attributes?: readonly string[]): Data {
  const options = { ...readingFor(policy), ...(attributes && { attributes }) };
  return { ...data, settings: { ...data.settings, ...options } };
}

/** A reading, or why there is none. */
export const outcomeOf = (reading: Promise<Reading>): Promise<Reading | InputError> =>
  reading.catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });

/** How the tables were read, as far as the reading came. */
export const mappingAfter = async (reading: Promise<Reading>): Promise<readonly TableMapping[]> =>
  (await outcomeOf(reading)).mapping?.tables ?? [];

const readAs = (files: readonly NamedBytes[], { settings, corrections }: Data): Promise<Reading> =>
  readProblem({ files }, { ...settings, mapping: { tables: corrections } });

/** As `mappingAfter`, but past the lack of a table of schools. */
export async function layoutOf(data: Data): Promise<readonly TableMapping[]> {
  const files = await Promise.all(data.files.map(bytesOf));
  const first = await outcomeOf(readAs(files, data));
  return first instanceof InputError && first.problems.some(({ code }) => code === 'missing-schools')
    ? mappingAfter(readAs(files, { ...data, settings: { ...data.settings, seats: 1 } }))
    : (first.mapping?.tables ?? []);
}

/** Case and spaces count no more here than they do for the reader. */
const loosely = (text: string): string => text.normalize('NFKC').replace(/\s/g, '').toLowerCase();

function speller(spellings: readonly Spelling[]): (text: string, isList: boolean) => string {
  const meanings = new Map(spellings.map(({ typed, meant }) => [loosely(typed), meant]));
  return (text, isList) =>
    meanings.get(loosely(text)) ??
    (isList ? text.replace(/[^,;|>\n()[\]]+/g, (item) => meanings.get(loosely(item)) ?? item) : text);
}

/** The files, with mistyped schools put right in the columns of the students' choices, and nowhere else. */
export async function mendedFiles(data: Data): Promise<NamedBytes[]> {
  const { spellings = [], settings } = data;
  const files = await Promise.all(data.files.map(bytesOf));
  if (spellings.length === 0) return files;
  const choices = (await layoutOf(data)).find(({ table }) => table === 'preferences');
  const at = files.findIndex(({ name }) => name === choices?.file);
  if (!choices?.columns || at < 0) return files;
  const { name } = files[at];
  const grid = await gridOf(files[at], settings.encoding, (titles) =>
    Math.max(0, titles.indexOf(choices.sheet ?? '')),
  );
  if (!grid)
    throw new InputError(
      `A mistyped name cannot be put right in ${name}. Save it as CSV or .xlsx, and open that.`,
    );
  const roles = new Map(choices.columns.map(({ column, role }) => [column, role]));
  const spelt = speller(spellings);
  const bytes = grid.rewritten(({ row, column, text }) => {
    const role = roles.get(column);
    const isChoice =
      row > (choices.headerRow ?? 0) && (role === 'choice' || role === 'school' || role === 'list');
    return isChoice ? spelt(text, role === 'list') : text;
  });
  return files.with(at, { name, bytes });
}

export const read = async (data: Data): Promise<Reading> => readAs(await mendedFiles(data), data);

const readings = memory<Reading>(2);

/** As `read`, for the user's own data. Trials would push it out of the memory. */
export const readOnce = (data: Data): Promise<Reading> => readings(data, () => read(data));

/** Only the students' choices, of whatever schools they name, and of two forms the later. */
export async function choicesAlone(
  data: Data,
  tables: readonly TableMapping[],
): Promise<Reading | undefined> {
  const { file, sheet } = tables.find(({ table }) => table === 'preferences') ?? {};
  const preferences = (await mendedFiles(data).catch(() => [])).find(({ name }) => name === file);
  if (!preferences) return undefined;
  const { scores, decimal, encoding } = data.settings;
  const own = data.corrections.filter((entry) => entry.table === 'preferences' && entry.file === undefined);
  const trial = (latest: boolean): Promise<Reading> =>
    readProblem(
      { preferences },
      {
        scores,
        decimal,
        encoding,
        latest,
        seats: 1,
        mapping: { tables: own },
        sheet: sheet ? { preferences: sheet } : {},
      },
    );
  return trial(false)
    .catch(() => trial(true))
    .catch(() => undefined);
}
