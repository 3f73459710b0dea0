/** An office's work, as plain data. All that the steps show follows from it. */
import type { ReadOptions, TableMapping } from '@smcut/io';
import type { Policy } from '@smcut/jobs';

/** A copy of a file, so that the original may change or move. */
export interface Upload {
  readonly name: string;
  readonly contents: Blob;
  /** Tells two versions apart in JSON, where a blob is empty. */
  readonly serial: number;
  /** The file whose place it took, to tell who has changed. */
  readonly replaces?: Upload;
}

/** The reading options that the page has controls for. */
export const SETTINGS = [
  'seats',
  'needs',
  'latest',
  'scores',
  'matrixRows',
  'decimal',
  'encoding',
  'glasgow',
] as const;

export type Settings = Pick<ReadOptions, (typeof SETTINGS)[number]>;

/** A school as a student mistyped it. */
export interface Spelling {
  readonly typed: string;
  readonly meant: string;
}

export interface Data {
  /** By name, as the command takes them from a folder. */
  readonly files: readonly Upload[];
  readonly settings: Settings;
  /** Only what the user changed in the mapping. The rest is detected at each reading. */
  readonly corrections: readonly TableMapping[];
  readonly spellings?: readonly Spelling[];
}

/** What happened between one round of offers and the next. */
export interface Round {
  readonly declines: readonly string[];
  /** Those whose decline in an earlier round is taken back. */
  readonly reinstate?: readonly string[];
  readonly capacities: readonly { readonly school: string; readonly capacity: number }[];
  /** Newer versions of the data's files, under their names. Students who are new in them applied late. */
  readonly files: readonly Upload[];
  /** From this round on, the later of two forms counts. By now the data's own setting is fixed. */
  readonly latest?: boolean;
}

/** What decides the seats in the last of some rounds. */
export interface Course {
  readonly data: Data;
  readonly policy: Policy;
  /** Those after the first. */
  readonly rounds: readonly Round[];
}

export interface Work extends Course {
  /** The changes gathered for a round that is not made yet. */
  readonly next: Round;
  readonly isExample?: boolean;
  /** A draft to compare the policy with. It decides no seat. */
  readonly otherPolicy?: Policy;
  /** Seats that are typed in, but not yet used, by school. */
  readonly typedSeats?: readonly (readonly [school: string, seats: string])[];
  /** The schools that are marked as mistyped beside those seats, and what was meant once that is chosen. */
  readonly mistyped?: readonly (Pick<Spelling, 'typed'> & Partial<Spelling>)[];
  /** The last round's seats as the user first saw them, and the `keyOf` the course that gave them. */
  readonly offered?: { readonly of: string; readonly table: Upload };
}

export const NO_CHANGES: Round = { declines: [], capacities: [], files: [] };

export const uploadOf = (name: string, contents: BlobPart): Upload => ({
  name,
  contents: new Blob([contents]),
  // Files outlive the tab that opened them, so a counter would repeat itself.
  serial: Math.random(),
});

export async function copyOf(file: File): Promise<Upload> {
  try {
    return uploadOf(file.name, await file.arrayBuffer());
  } catch {
    throw new Error(`${file.name} cannot be read. If it has changed or moved, open it again.`);
  }
}

/** A file replaces one of the same name. */
export function merged(old: readonly Upload[], added: readonly Upload[]): Upload[] {
  const byName = new Map([...old, ...added].map((file) => [file.name, file]));
  return [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export const workOn = (files: readonly Upload[]): Work => ({
  data: { files: merged([], files), settings: {}, corrections: [] },
  policy: {},
  rounds: [],
  next: NO_CHANGES,
});

/** A later number of seats replaces an earlier one. A decline and taking it back cancel out. */
export function joined(old: Round, added: Partial<Round>): Round {
  const { capacities = [], files = [], latest = old.latest } = added;
  const [declines, reinstate] = (['declines', 'reinstate'] as const).map(
    (key) => new Set([...(old[key] ?? []), ...(added[key] ?? [])]),
  );
  return {
    latest,
    declines: [...declines].filter((id) => !reinstate.has(id)),
    reinstate: [...reinstate].filter((id) => !declines.has(id)),
    capacities: [...new Map([...old.capacities, ...capacities].map((each) => [each.school, each])).values()],
    files: merged(old.files, files),
  };
}

export const sizeOfRound = ({ declines, reinstate = [], capacities, files }: Round): number =>
  declines.length + reinstate.length + capacities.length + files.length;

/** The data with another file in the place of one, to be read in the same way. */
export const replaced = (data: Data, name: string, file: Upload): Data => ({
  ...data,
  files: merged(
    data.files.filter((old) => old.name !== name),
    [file],
  ),
  corrections: data.corrections.map((entry) => (entry.file === name ? { ...entry, file: file.name } : entry)),
});

/** A file that is opened, and the name of the one that it replaces. */
export interface Newcomer {
  readonly file: Upload;
  readonly outdates?: string;
}

export const withFiles = (work: Work, newcomers: readonly Newcomer[]): Work =>
  newcomers.reduce(({ data, next, ...rest }, { file, outdates = file.name }) => {
    const old = data.files.find(({ name }) => name === outdates);
    const files = next.files.map((each) => (each.name === outdates ? { ...each, name: file.name } : each));
    return {
      ...rest,
      data: replaced(data, outdates, { ...file, replaces: old && { ...old, replaces: undefined } }),
      next: { ...next, files },
    };
  }, work);

export const keyOf = ({ data, policy, rounds }: Course): string => JSON.stringify([data, policy, rounds]);

/** The seats that were seen, unless the work has changed since. */
export const offeredIn = (work: Work): Upload | undefined =>
  work.offered?.of === keyOf(work) ? work.offered.table : undefined;

/** The data with the newest version of each file. */
export const dataAfter = ({ data, rounds }: Omit<Course, 'policy'>): Data => ({
  ...data,
  settings: rounds.some(({ latest }) => latest) ? { ...data.settings, latest: true } : data.settings,
  files: merged(
    data.files,
    rounds.flatMap(({ files }) => files),
  ),
});
