/** Works out where files that are opened belong among those that are open already. */
import { formatOf, InputError, type Note, type TableMapping } from '@smcut/io';
import type { Policy } from '@smcut/jobs';
import { isSamePlace } from '../corrections.js';
import { type Data, type Newcomer, type Upload, withFiles, workOn } from '../work.js';
import { differencesBetween } from './differences.js';
import { holdsPolicy, policyIn } from './policies.js';
import { choicesAlone, layoutOf, outcomeOf, read } from './read.js';
import { asksForReplies } from './replies.js';
import { holdsRoles, rolesIn } from './roles.js';
import { type ShownTable, tablesOf } from './tables.js';

export interface Arrival {
  readonly files: readonly Newcomer[];
  /** The table that each open file is read as, where it has just one. Its successor's name may not say. */
  readonly places?: readonly TableMapping[];
  /** Those of a saved mapping that came with them. */
  readonly roles?: readonly TableMapping[];
  /** One that came with them. */
  readonly policy?: Policy;
  /** Whether there is no doubt about any file's place. */
  readonly isPlain?: boolean;
  /** Whether it is a newer version of the students' choices, and nothing else. */
  readonly isNewerExport?: boolean;
  /** Why some cannot be read at all. */
  readonly faults?: readonly Note[];
  /** Whether one seems to hold replies to offers, which are no part of the data. */
  readonly hasReplies?: boolean;
}

const isUsed = ({ table }: TableMapping): boolean => table !== undefined && table !== 'ignored';
const headersOf = ({ columns = [] }: TableMapping): string[] => columns.flatMap(({ header }) => header || []);
const dataWith = (data: Data, files: readonly Newcomer[]): Data =>
  withFiles({ ...workOn([]), data }, files).data;

/** A form may gain or lose a question between exports. */
function areAlike(one: TableMapping, other: TableMapping): boolean {
  const [own, others] = [one, other].map(headersOf);
  return own.filter((header) => others.includes(header)).length > 0.7 * Math.max(own.length, others.length);
}

/** What a file holds by itself. One with a whole set of data has no tables to show. */
async function contentsOf(file: Upload, data: Data): Promise<{ own: ShownTable[]; faults: readonly Note[] }> {
  const alone = { ...data, files: [file], corrections: [], spellings: [] };
  const own = await tablesOf(alone, await layoutOf(alone), false);
  const whole = own.some(({ columns }) => columns) ? undefined : await outcomeOf(read(alone));
  const faults = own.flatMap(({ faults = [] }) => faults);
  return { own, faults: faults.length === 0 && whole instanceof InputError ? whole.problems : faults };
}

/** Another class's export has the same headers, but not the same students. */
async function hasSameStudents(data: Data, next: Data, used: readonly TableMapping[]): Promise<boolean> {
  const found = await differencesBetween([data, next]);
  const count = (await choicesAlone(data, used))?.problem.lists.studentIds.length ?? 0;
  return found !== undefined && 2 * found.gone.length < count;
}

async function placed(uploads: readonly Upload[], data: Data): Promise<Arrival> {
  const used = (await tablesOf(data, await layoutOf(data), false)).filter(isUsed);
  const choices = used.find(({ table }) => table === 'preferences');
  const names = data.files.map(({ name }) => name);
  const files: Newcomer[] = [];
  const faults: Note[] = [];
  let [isPlain, hasReplies] = [true, false];
  for (const file of uploads) {
    if (names.includes(file.name)) {
      files.push({ file, outdates: file.name });
      continue;
    }
    const { own, faults: found } = await contentsOf(file, data);
    const twins = used.filter((entry) => own.some((other) => areAlike(entry, other)));
    faults.push(...found);
    hasReplies ||= twins.length === 0 && own.length === 1 && asksForReplies(headersOf(own[0]));
    const twin = twins.find((entry) => entry === choices) ?? twins.at(0);
    const isTaken =
      uploads.some(({ name }) => name === twin?.file) ||
      files.some(({ outdates }) => outdates === twin?.file);
    const after = await layoutOf(dataWith(data, [{ file }]));
    // It is read as a table of its own, and pushes none of the others out.
    const joins =
      after.some((entry) => entry.file === file.name && isUsed(entry)) &&
      used.every((entry) => after.some((other) => other.table === entry.table && isSamePlace(other, entry)));
    const outdates = joins || isTaken ? undefined : twin?.file;
    files.push({ file, outdates });
    if (outdates === undefined)
      isPlain &&= joins || (!twin && formatOf(file.name) === 'csv' && uploads.length === 1);
    else {
      // Priorities may have the choices' headers, and a lone table cannot stand for a workbook of several.
      const next = dataWith(data, [{ file, outdates }]);
      const kept = await layoutOf(next);
      isPlain &&=
        twin === choices &&
        twins.every((entry) => entry.file === outdates) &&
        used.every(({ table }) => kept.some((other) => other.table === table)) &&
        (await hasSameStudents(data, next, used));
    }
  }
  const isNewerExport = isPlain && choices && files.length === 1 && files[0].outdates === choices.file;
  const places = used.flatMap(({ file, table }) =>
    used.filter((other) => other.file === file).length === 1 ? { file, table } : [],
  );
  return { files, places, isPlain: isPlain && !hasReplies, isNewerExport, faults, hasReplies };
}

async function withRoles(opened: readonly Upload[], data?: Data): Promise<Arrival> {
  const marks = await Promise.all(opened.map(holdsRoles));
  const [mapping, second] = opened.filter((_, index) => marks[index]);
  const uploads = opened.filter((_, index) => !marks[index]);
  if (second) throw new Error(`Both ${mapping.name} and ${second.name} hold saved roles. Open one of them.`);
  if (!data && uploads.length === 0)
    throw new Error(
      `${mapping.name} holds the roles of columns. Open your own files first, or together with it.`,
    );
  const arrival = data ? await placed(uploads, data) : { files: uploads.map((file) => ({ file })) };
  if (!mapping) return arrival;
  const roles = await rolesIn(mapping, dataWith(data ?? workOn([]).data, arrival.files));
  return { ...arrival, roles, isNewerExport: false };
}

/** @param data Missing if the files are to stand by themselves. */
export async function arrivalOf(opened: readonly Upload[], data?: Data): Promise<Arrival> {
  const marks = await Promise.all(opened.map(holdsPolicy));
  const [file, second] = opened.filter((_, index) => marks[index]);
  if (!file) return withRoles(opened, data);
  if (second) throw new Error(`Both ${file.name} and ${second.name} hold a policy. Open one of them.`);
  // The example gives way to the next files, and would take the policy with it.
  if (!data && opened.length === 1)
    throw new Error(`${file.name} holds a policy. Open your own files first, or together with it.`);
  const [policy, rest] = [await policyIn(file), opened.filter((other) => other !== file)];
  return { ...(rest.length > 0 ? await withRoles(rest, data) : { files: [] }), policy, isNewerExport: false };
}
