/** Reads each table as a part of the problem, and records how. */
import type { Draft, Parts } from '../build/draft.js';
import type { Place } from '../infer/mapper.js';
import { type RowSource, Table } from '../infer/table.js';
import type { TableMapping, TableRole } from '../mapping.js';
import type { Log } from '../notes.js';
import type { Reading } from '../reading.js';

export interface Source {
  /** The same for the same file or sheet. */
  readonly id: string;
  readonly place: Place;
  /** Whether its rows depend on how the schools are known, as PrefLib's do. */
  awaitsSchools?(): boolean;
  open(role: TableRole, log: Log, draft?: Draft): Promise<RowSource & { place: Place }>;
}

/** @param findsSchools Whether the schools, if no table has them, are to be those that the preferences name. */
export function tableParts(
  sources: ReadonlyMap<TableRole, Source>,
  { log, mapper }: Reading,
  findsSchools: boolean,
): Parts {
  const places = new Map<TableRole, Place>();
  /** The schools are read with an eye on the preferences, which are kept open until their turn. */
  let early: Table | undefined;
  let usedByPreferences = new Set<number>();
  /** The tables of capacities, which may hold priorities too. That shows once the students are known. */
  const held = new Map<'school' | 'supervisor', Table>();
  let hasListsBeside = false;

  const open = async (role: TableRole, draft: Draft): Promise<Table> => {
    const { Table, wishForPeriods } = await import('../read/tables/index.js');
    const rows = await (sources.get(role) as Source).open(role, log, draft);
    const isId = (text: string): boolean => draft.students.has(text) || draft.schools.has(text);
    const table = new Table(
      rows,
      log,
      isId,
      draft.options.decimal,
      role === 'schools' && draft.options.seats !== undefined,
    );
    table.wishes = mapper.wishesFor(role, rows.place);
    if (role === 'preferences') wishForPeriods(table);
    places.set(role, rows.place);
    return table;
  };

  /** Whether the priorities are in the same table as `role`, which has been opened. */
  const isShared = (role: TableRole = 'preferences'): boolean => {
    const [mine, theirs] = [sources.get(role), sources.get('priorities')];
    return (
      mine !== undefined &&
      mine.id === theirs?.id &&
      (mine.place.sheet !== undefined || places.get(role)?.sheet === undefined)
    );
  };

  const readHeld = async (draft: Draft): Promise<void> => {
    const { doubtUnreadIds, linkSupervisors, readListsBeside } = await import('../read/tables/index.js');
    for (const [owner, table] of held) {
      if (owner === 'school') linkSupervisors(table, draft);
      const isWanted = !hasListsBeside && (!draft.has.priorities || isShared(`${owner}s`));
      if (isWanted) hasListsBeside = readListsBeside(table, draft, owner);
      else if (table.plan?.describe().some(({ role }) => role === 'choice' || role === 'list'))
        table.reporter.warn('ignored its lists, as the priorities are in another table');
      doubtUnreadIds(table, draft, isWanted && !hasListsBeside);
      table.plan?.noteIgnored();
    }
    held.clear();
  };

  /** Only a table whose columns may yet get roles is kept, so that the other files can be freed. */
  const record = (role: TableRole, description: TableMapping, kept?: Table): void =>
    mapper.record(role, () => ({ ...description, ...kept?.describe() }));

  const read = async (role: TableRole, draft: Draft): Promise<void> => {
    const { doubtUnreadIds, recognise, tableReaders } = await import('../read/tables/index.js');
    if (role === 'priorities' && hasListsBeside) return mapper.forget(role);
    const table = (role === 'preferences' && early) || (await open(role, draft));
    const preferences = sources.get('preferences');
    const isHeld = preferences !== undefined && (role === 'schools' || role === 'supervisors');
    if (isHeld) held.set(role === 'schools' ? 'school' : 'supervisor', table);
    early =
      role === 'schools' && preferences && !preferences.awaitsSchools?.()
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
      if (!isHeld && !isShared()) doubtUnreadIds(table, draft, false);
      if (!isHeld && (!isShared() || role !== 'preferences'))
        table.plan?.noteIgnored(role === 'priorities' && isShared() ? usedByPreferences : undefined);
    } finally {
      const description = { ...places.get(role), table: actual, ...table.describe() };
      if (role === 'preferences')
        usedByPreferences = new Set(
          description.columns?.flatMap(({ column = 0, role: own }) => (own === 'ignored' ? [] : column - 1)),
        );
      record(role, description, isHeld ? table : undefined);
    }
    if (role === (sources.has('couples') ? 'couples' : 'preferences')) await readHeld(draft);
  };

  const parts: Parts = {};
  for (const [role, { place }] of sources) {
    mapper.record(role, () => ({ ...place, table: role }));
    parts[role] = (draft) => read(role, draft);
  }
  if (findsSchools && !parts.schools && parts.preferences)
    parts.schools = async (draft) =>
      (await import('../read/tables/index.js')).findSchools(
        (early = await open('preferences', draft)),
        draft,
      );
  return parts;
}
