/** The user's changes to how tables are read, as entries of a mapping. */
import type { ColumnMapping, ColumnRole, TableRole, TableMapping } from '@smcut/io';

type Corrections = readonly TableMapping[];

/** One table may hold both sides' lists. */
export type Kind = TableRole | 'both' | 'ignored';

/** The roles that several columns of one table can have. */
const SHARED: readonly ColumnRole[] = ['choice', 'sibling', 'group', 'numbers', 'ignored'];

export const isSamePlace = (a: TableMapping, b: TableMapping): boolean =>
  a.file === b.file && a.sheet === b.sheet;

/** What was said of the columns of its old kind and of its new one no longer holds. */
export function withKind(old: Corrections, entry: TableMapping, kind: Kind | undefined): Corrections {
  const { file, sheet } = entry;
  const tables = kind === 'both' ? (['preferences', 'priorities'] as const) : kind ? [kind] : [];
  const affected = new Set([entry.table, ...tables].filter((table) => table !== 'ignored'));
  return [
    ...old.filter((other) => !isSamePlace(other, entry) && !affected.has(other.table as TableRole)),
    ...tables.map((table) => ({ file, sheet, table })),
  ];
}

/** A table's layout and the row of its headers. */
export type Shape = Pick<TableMapping, 'layout' | 'headerRow'>;

export function shapeIn(corrections: Corrections, table?: TableRole): Shape {
  const { layout, headerRow } =
    corrections.find((each) => each.table === table && !each.file && !each.columns) ?? {};
  return { layout, headerRow };
}

/** Roles depend on the layout and the headers, so the columns are detected anew. */
export function withShape(old: Corrections, table: TableRole, change: Shape): Corrections {
  const shape = { ...shapeIn(old, table), ...change };
  return [
    ...old.filter((other) => other.table !== table || other.file !== undefined),
    ...((shape.layout ?? shape.headerRow) === undefined ? [] : [{ table, ...shape }]),
  ];
}

/** The roles that the user gave to these columns. A header finds its column again in a newer export. */
export function rolesGiven(
  corrections: Corrections,
  table: TableRole | undefined,
  shown: readonly ColumnMapping[],
): ColumnMapping[] {
  return corrections
    .flatMap((entry) => (entry.table === table && entry.columns) || [])
    .flatMap((given) => {
      const alike = shown.filter(({ header }) => !given.header || header === given.header);
      const found = alike.length === 1 ? alike[0] : alike.find(({ column }) => column === given.column);
      return found ? { ...given, column: found.column } : [];
    });
}

/** @param given The table's `rolesGiven`. */
export function withColumnRole(
  old: Corrections,
  table: TableRole,
  given: readonly ColumnMapping[],
  { column, header }: ColumnMapping,
  role: ColumnRole | undefined,
): Corrections {
  const isOutdated = (other: ColumnMapping): boolean =>
    other.column === column || (other.role === role && !SHARED.includes(role));
  const isOwn = (other: TableMapping): boolean => other.table === table && other.columns !== undefined;
  const columns = [
    ...given.filter((other) => !isOutdated(other)),
    ...(role ? [{ column, header: header || undefined, role }] : []),
  ];
  // Choices whose headers have no number go by their order in the mapping.
  columns.sort((a, b) => (a.column ?? 0) - (b.column ?? 0));
  return [...old.filter((other) => !isOwn(other)), ...(columns.length > 0 ? [{ table, columns }] : [])];
}
