/** Checks a given mapping, answers what it says of each table, and gathers the one that is used. */
import { fold, suggestion } from '../build/ids.js';
import {
  type ColumnMapping,
  columnRoles,
  type Mapping,
  tableLayouts,
  type TableMapping,
  type TableRole,
  tableRoles,
} from '../mapping.js';
import { InputError, quote } from '../notes.js';
import type { ReadOptions } from '../options.js';

function refuse(message: string): never {
  throw new InputError(message, { code: 'bad-mapping', option: 'mapping' });
}

function checkChoice(what: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  refuse(`${what} must be one of ${choices.join(', ')}, not ${quote(text)}${suggestion(text, choices)}`);
}

function checkFields(given: unknown, types: Readonly<Record<string, string>>): void {
  if (typeof given !== 'object' || given === null)
    refuse('each table and column of a mapping must be an object');
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(types, key))
      refuse(`a mapping has no field ${quote(key)}${suggestion(key, Object.keys(types))}`);
    if (value !== undefined && (Array.isArray(value) ? 'list' : typeof value) !== types[key])
      refuse(`the ${quote(key)} of a mapping must be a ${types[key]}`);
  }
}

function checkTable(entry: TableMapping): void {
  checkFields(entry, {
    file: 'string',
    sheet: 'string',
    table: 'string',
    layout: 'string',
    headerRow: 'number',
    columns: 'list',
    rows: 'list',
  });
  const { table, layout, columns = [] } = entry;
  checkChoice('a table', table, [...tableRoles, 'ignored']);
  const own = (choices: Readonly<Record<string, readonly string[]>>): string[] =>
    table === undefined || table === 'ignored'
      ? [...new Set(Object.values(choices).flat())]
      : [...(choices[table] ?? [])];
  checkChoice(`the layout of ${table ?? 'a table'}`, layout, own(tableLayouts));
  for (const column of columns) {
    checkFields(column, { column: 'number', header: 'string', role: 'string', sample: 'string' });
    if (!column.header && !(Number.isInteger(column.column) && Number(column.column) > 0))
      refuse('a column of a mapping needs a header, or a number from 1');
    checkChoice(
      `the role of ${column.header ? quote(column.header) : `column ${column.column}`}`,
      column.role ?? '',
      [...own(columnRoles), 'ignored'],
    );
  }
}

/** Where a table is. */
export interface Place {
  readonly file: string;
  readonly sheet?: string;
}

export interface Wish extends ColumnMapping {
  /** Whether this very table must have the column. */
  readonly isBinding: boolean;
  /** Whether it was made of this very column, and is not just how a mapping lists what went unused. */
  readonly isPointed: boolean;
  readonly met: () => void;
  /** Whether a header alone suggests it. */
  readonly isGuess?: boolean;
}

export interface Wishes extends Pick<TableMapping, 'layout' | 'headerRow'> {
  readonly columns: readonly Wish[];
}

const SIDES: readonly TableRole[] = ['preferences', 'priorities'];

const isAt = ({ file, sheet }: TableMapping, place: Place): boolean =>
  (file === undefined || fold(file) === fold(place.file)) &&
  (sheet === undefined || fold(sheet) === fold(place.sheet ?? ''));

/** Holds the given mapping, and gathers the one that is used. */
export class Mapper {
  private readonly given: readonly TableMapping[];
  private readonly unmet: Set<ColumnMapping>;
  private readonly used = new Map<string, () => TableMapping>();

  constructor({
    mapping = { tables: [] },
    columns = {},
    sheet = {},
  }: Pick<ReadOptions, 'mapping' | 'columns' | 'sheet'>) {
    if (!Array.isArray(mapping?.tables)) refuse('a mapping must be an object with a list "tables"');
    this.given = [
      ...(mapping.tables as Mapping['tables']),
      ...Object.entries(sheet).map(([table, title]) => ({ table: table as TableRole, sheet: title })),
      { columns: Object.entries(columns).map(([header, role]) => ({ header, role })) },
    ];
    this.given.forEach(checkTable);
    this.unmet = new Set(this.given.flatMap((entry) => (entry.table ? [] : (entry.columns ?? []))));
  }

  /** What the mapping says that this file or sheet is. */
  tableAt(place: Place): TableMapping['table'] {
    const names = ({ file, sheet }: TableMapping): boolean =>
      (place.sheet === undefined ? file : (sheet ?? file)) !== undefined;
    return this.given.findLast((entry) => entry.table && names(entry) && isAt(entry, place))?.table;
  }

  /** The place that the latest entry for this table names. One place may be both the preferences and the priorities. */
  choose<Each extends { readonly place: Place }>(
    role: TableRole,
    candidates: readonly Each[],
  ): Each | undefined {
    for (const entry of this.given.toReversed()) {
      if (entry.table !== role || (entry.file ?? entry.sheet) === undefined) continue;
      const isNamed = ({ place }: Each): boolean =>
        isAt(place.sheet === undefined && entry.file ? { file: entry.file } : entry, place);
      // Next year's workbook has another name, and the same sheets.
      const found =
        candidates.find(isNamed) ??
        candidates.find(({ place }) => entry.sheet !== undefined && isAt({ sheet: entry.sheet }, place));
      if (
        found &&
        [role, undefined, ...(SIDES.includes(role) ? SIDES : [])].includes(
          this.tableAt(found.place) as TableRole,
        )
      )
        return found;
      if (!found && entry.file === undefined && candidates.some(({ place }) => place.sheet !== undefined))
        refuse(`there is no sheet ${quote(entry.sheet ?? '')}`);
    }
    return undefined;
  }

  /** Whether the mapping takes a table from this file. */
  uses(file: string): boolean {
    return this.given.some(
      (entry) =>
        entry.file !== undefined &&
        (entry.table ?? 'ignored') !== 'ignored' &&
        isAt({ file: entry.file }, { file }),
    );
  }

  /** The sheet that the mapping picks for a table. */
  sheetFor(role: TableRole): string | undefined {
    return this.given.findLast(({ table, sheet }) => table === role && sheet !== undefined)?.sheet;
  }

  wishesFor(role: TableRole, place: Place): Wishes {
    // What was said of a file that is now another table does not hold for this one.
    const isReassigned = ({ file, sheet }: TableMapping): boolean =>
      file !== undefined && this.tableAt({ file, sheet }) !== role;
    const own = this.given.filter((entry) =>
      entry.table ? entry.table === role && (isAt(entry, place) || !isReassigned(entry)) : isAt(entry, place),
    );
    const allowed: readonly string[] = [...columnRoles[role], 'ignored'];
    return {
      layout: own.findLast(({ layout }) => layout)?.layout,
      headerRow: own.findLast(({ headerRow }) => headerRow !== undefined)?.headerRow,
      columns: own.flatMap(({ table, columns = [] }) =>
        columns
          .filter((column) => allowed.includes(column.role) && column.role !== 'numbers')
          .map((column) => ({
            ...column,
            isBinding: table !== undefined && column.role !== 'ignored',
            isPointed: table === undefined,
            met: () => void this.unmet.delete(column),
          })),
      ),
    };
  }

  /** A later record under the same key replaces this one. */
  record(key: string, describe: () => TableMapping): void {
    this.used.set(key, describe);
  }

  forget(key: string): void {
    this.used.delete(key);
  }

  checkAllMet(): void {
    for (const { header, column, role } of this.unmet)
      refuse(
        `no table that can have a ${quote(role)} has ${header ? `a column headed ${quote(header)}` : `a column ${column}`}`,
      );
  }

  get mapping(): Mapping {
    return { tables: Array.from(this.used.values(), (describe) => describe()) };
  }
}
