/** Saved work: a zip file that the page opens again, and in whose folder the command lines run. */
import { InputError, limits, writeCsv } from '@smcut/io';
import type { Policy } from '@smcut/jobs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import {
  changesFileOf,
  commandsOf,
  folderOf,
  hasReplies,
  MAPPING_FILE,
  MENDED,
  POLICY_FILE,
} from '../commands.js';
import { upgraded } from '../earlier.js';
import {
  type Data,
  dataAfter,
  keyOf,
  offeredIn,
  type Round,
  SETTINGS,
  type Upload,
  uploadOf,
  type Work,
} from '../work.js';
import { policyIn } from './policies.js';
import { bytesOf, mendedFiles } from './read.js';

const INDEX = 'work.json';
const OFFERED = 'offered.csv';
const FORMAT = { format: 'smcut work', version: 3 };
const OTHER_POLICY = 'other-policy.json';

/** Files stand in the index by their names. */
type Saved<Part> = Omit<Part, 'files'> & { readonly files: readonly string[] };

interface Index extends Pick<Work, 'typedSeats' | 'mistyped'> {
  /** Before version 3, the rules stood here. */
  readonly policy?: object;
  readonly format: string;
  readonly version: number;
  readonly data: Saved<Work['data']>;
  readonly rounds: readonly Saved<Round>[];
  readonly next: Saved<Round>;
}

const saved = <Part extends Pick<Round, 'files'>>(part: Part): Saved<Part> => ({
  ...part,
  files: part.files.map(({ name }) => name),
});

const json = (value: unknown): Uint8Array => strToU8(`${JSON.stringify(value, null, 2)}\n`);

const changesTable = ({ declines, capacities }: Round): Promise<Uint8Array> =>
  writeCsv({
    columns: ['student', 'status', 'school', 'capacity'],
    rows: [
      ...declines.map((student) => [student, 'declined', null, null]),
      ...capacities.map(({ school, capacity }) => [null, null, school, capacity]),
    ],
  });

export async function pack(work: Work): Promise<Blob> {
  const { data, policy, otherPolicy, rounds, next, typedSeats, mistyped } = work;
  const index: Index = {
    ...FORMAT,
    data: saved(data),
    rounds: rounds.map(saved),
    next: saved(next),
    typedSeats,
    mistyped,
  };
  const entries: Record<string, Uint8Array> = {
    [INDEX]: json(index),
    [POLICY_FILE]: json(policy),
    ...(otherPolicy && { [OTHER_POLICY]: json(otherPolicy) }),
    [MAPPING_FILE]: json({ tables: data.corrections }),
    'commands.txt': strToU8(`${commandsOf(work).join('\n')}\n`),
  };
  const offered = offeredIn(work);
  if (offered) entries[OFFERED] = (await bytesOf(offered)).bytes;
  const addFolder = async (round: number, then: Data): Promise<void> => {
    for (const file of then.files) entries[`${folderOf(round)}/${file.name}`] = (await bytesOf(file)).bytes;
    // Work whose files have faults can be saved too.
    const mended = then.spellings?.length ? await mendedFiles(then).catch(() => []) : [];
    for (const { name, bytes } of mended) entries[`${MENDED}${folderOf(round)}/${name}`] = bytes;
  };
  await addFolder(1, data);
  const later = [...rounds, next];
  for (const [index, round] of later.entries()) {
    if (hasReplies(round)) entries[changesFileOf(index + 2)] = await changesTable(round);
    if (round.files.length > 0)
      await addFolder(index + 2, dataAfter({ data, rounds: later.slice(0, index + 1) }));
  }
  return new Blob([zipSync(entries, { level: 3 })]);
}

function check(isMet: boolean, fault: string): void {
  if (!isMet) throw new Error(fault);
}

const isText = (value: unknown): boolean => typeof value === 'string';

/** The values of settings and corrections are checked when the data are read. */
async function workIn(entries: Partial<Record<string, Uint8Array>>): Promise<Work> {
  const entry = (path: string): Uint8Array<ArrayBuffer> => {
    check(entries[path] !== undefined, `it has no ${path}. If it holds tables, unpack it and open those`);
    return entries[path] as Uint8Array<ArrayBuffer>;
  };
  const { format, version, data, policy, rounds, next, typedSeats, mistyped } = JSON.parse(
    strFromU8(entry(INDEX)),
  ) as Index;
  check(format === FORMAT.format, 'it is not work that this page saved');
  check(version <= FORMAT.version, 'it was saved by a newer version of this page');
  const filesOf = (round: number, names: readonly string[]): Upload[] =>
    names.map((name) => uploadOf(name, entry(`${folderOf(round)}/${name}`)));
  const roundOf = (
    { declines, reinstate, capacities, files, latest }: Saved<Round>,
    index: number,
  ): Round => {
    const hasSeats = capacities.every(({ school, capacity }) => isText(school) && Number.isInteger(capacity));
    check([...declines, ...(reinstate ?? [])].every(isText) && hasSeats, `round ${index + 2} is damaged`);
    return { declines, reinstate, capacities, files: filesOf(index + 2, files), latest };
  };
  const policyAt = (path: string): Promise<Policy> => policyIn(uploadOf(path, entry(path)));
  const { settings, spellings } = data;
  check(
    (spellings ?? []).every(({ typed, meant }) => isText(typed) && isText(meant)) &&
      (mistyped ?? []).every(({ typed, meant = '' }) => isText(typed) && isText(meant)),
    'its spellings are damaged',
  );
  check(typedSeats?.every((pair) => pair.every(isText)) ?? true, 'its seats are damaged');
  const corrections = data.corrections.map((each) => ({ ...each }));
  const course = {
    data: { settings, corrections, spellings, files: filesOf(1, data.files) },
    policy: version < 3 ? { ...policy } : await policyAt(POLICY_FILE),
    rounds: rounds.map(roundOf),
  };
  const found = {
    ...course,
    next: roundOf(next, rounds.length),
    typedSeats,
    mistyped,
    otherPolicy: entries[OTHER_POLICY] && (await policyAt(OTHER_POLICY)),
    offered: entries[OFFERED] && { of: keyOf(course), table: uploadOf(OFFERED, entry(OFFERED)) },
  };
  const work = version < 3 ? upgraded(found) : found;
  for (const name of Object.keys(work.data.settings))
    check((SETTINGS as readonly string[]).includes(name), `it has an unknown setting, "${name}"`);
  return work;
}

export async function unpack({ name, contents }: Upload): Promise<Work> {
  let size = 0;
  const filter = ({ originalSize }: { originalSize: number }): boolean => {
    check((size += originalSize) <= limits.fileBytes, 'it is too large');
    return true;
  };
  try {
    return await workIn(unzipSync(new Uint8Array(await contents.arrayBuffer()), { filter }));
  } catch (error) {
    const isOwn =
      error instanceof Error &&
      (error instanceof InputError || (error.name === 'Error' && !('code' in error)));
    throw new Error(`${name} cannot be opened: ${isOwn ? error.message : 'it is damaged'}.`, {
      cause: error,
    });
  }
}
