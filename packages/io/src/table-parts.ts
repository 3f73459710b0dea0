/** Reads each table as a part of the problem, and records how. */
import type { Draft, Parts } from './draft.js';
import { isPrefLib } from './formats.js';
import type { Place } from './mapping.js';
import type { Log } from './notes.js';
import type { Role } from './options.js';
import type { Reading } from './reading.js';
import type { RowSource, Table } from './tables/table.js';

export interface Source {
  /** The same for the same file or sheet. */
  readonly id: string;
  readonly place: Place;
  open(role: Role, log: Log, isSchool?: (id: string) => boolean): Promise<RowSource & { place: Place }>;
}

/** @param findsSchools Whether the schools, if no table has them, are to be those that the preferences name. */
export function tableParts(
  sources: ReadonlyMap<Role, Source>,
  { log, mapper }: Reading,
  findsSchools: boolean,
): Parts {
  const places = new Map<Role, Place>();
  /** The schools are read with an eye on the preferences, which are kept open until their turn. */
  let early: Table | undefined;
  let usedByPreferences = new Set<number>();

  const open = async (role: Role, draft: Draft): Promise<Table> => {
    const { Table } = await import('./tables/index.js');
    const rows = await (sources.get(role) as Source).open(role, log, (id) => draft.schools.has(id));
    const isId = (text: string): boolean => draft.students.has(text) || draft.schools.has(text);
    const table = new Table(
      rows,
      log,
      isId,
      draft.options.decimal,
      role === 'schools' && draft.options.seats !== undefined,
    );
    table.wishes = mapper.wishesFor(role, rows.place);
    places.set(role, rows.place);
    return table;
  };

  const isShared = (): boolean => {
    const [mine, theirs] = [sources.get('preferences'), sources.get('priorities')];
    return (
      mine !== undefined &&
      mine.id === theirs?.id &&
      (mine.place.sheet !== undefined || places.get('preferences')?.sheet === undefined)
    );
  };

  const read = async (role: Role, draft: Draft): Promise<void> => {
    const { recognise, tableReaders } = await import('./tables/index.js');
    const table = (role === 'preferences' && early) || (await open(role, draft));
    const preferences = sources.get('preferences');
    early =
      role === 'schools' && preferences && !isPrefLib(preferences.place.file)
        ? await open('preferences', draft)
        : role === 'preferences'
          ? undefined
          : early;
    // A table of priorities that names no school gives each student's numbers.
    const actual =
      role === 'priorities' &&
      !table.wishes?.layout &&
      !draft.options.prioritiesLayout &&
      recognise(table) === 'students' &&
      !table.head[0].cells.some((cell) => draft.schools.has(cell))
        ? 'students'
        : role;
    try {
      tableReaders[actual](table, draft, { preferences: early, isShared: isShared() });
      if (!isShared() || role !== 'preferences')
        table.plan?.noteIgnored(role === 'priorities' && isShared() ? usedByPreferences : undefined);
    } finally {
      // Described now, so that the file can be freed.
      const description = { ...places.get(role), table: actual, ...table.describe() };
      if (role === 'preferences')
        usedByPreferences = new Set(
          description.columns?.flatMap(({ column = 0, role: own }) => (own === 'ignored' ? [] : column - 1)),
        );
      mapper.record(role, () => description);
    }
  };

  const parts: Parts = {};
  for (const [role, { place }] of sources) {
    mapper.record(role, () => ({ ...place, table: role }));
    parts[role] = (draft) => read(role, draft);
  }
  if (findsSchools && !parts.schools && parts.preferences)
    parts.schools = async (draft) =>
      (await import('./tables/index.js')).findSchools((early = await open('preferences', draft)), draft);
  return parts;
}
