/** How tables are read, as plain data: what a reading decided, and what a user may decide in its place. */
/** The parts of a problem, but for an office's rules. The list is fixed, as programs keep records by it. */
export const roles = [
  'schools',
  'preferences',
  'priorities',
  'siblings',
  'costs',
  'constraints',
  'settings',
  'scenarios',
] as const;

export type Role = (typeof roles)[number];

/** All the parts of a problem, each of which can be a table. This list may grow. */
export const tableRoles = [...roles, 'students', 'reserves', 'supervisors', 'couples'] as const;

export type TableRole = (typeof tableRoles)[number];

const NAMES = ['student', 'first name', 'last name'] as const;
const CRITERIA = ['tier', 'merit score', 'merit rank', 'lottery', 'group'] as const;
const LISTS = ['school', 'rank', 'score', 'choice', 'list', 'numbers'] as const;

/**
 * The roles that each table's columns can have, besides `ignored`. `rank` and `score` order a long table's lists.
 * A `choice` is one place in a list, a `list` is a whole one, and `numbers` are a column of a matrix.
 */
export const columnRoles = {
  schools: [
    'school',
    'capacity',
    'activity',
    'supervisor',
    'supervisor capacity',
    'choice',
    'list',
    'minimum',
  ],
  preferences: [...NAMES, ...LISTS, ...CRITERIA, 'family', 'sibling', 'timestamp', 'needs', 'period'],
  priorities: [...NAMES, ...LISTS, 'supervisor', 'tier', 'lottery', 'group'],
  siblings: [...NAMES, 'sibling', 'family'],
  costs: [...NAMES, 'school', 'cost'],
  constraints: [...NAMES, 'school', 'rule'],
  settings: ['setting', 'value'],
  scenarios: ['scenario', 'change', 'id', 'value'],
  students: [...NAMES, ...CRITERIA, 'family', 'sibling', 'needs'],
  reserves: ['school', 'group', 'capacity'],
  supervisors: ['supervisor', 'capacity', 'choice', 'list'],
  couples: ['student', 'partner', 'school', 'partner school', 'rank'],
} as const satisfies Record<TableRole, readonly string[]>;

export type ColumnRole = (typeof columnRoles)[TableRole][number] | 'ignored';

/** The layouts of the tables that have several. */
export const tableLayouts = {
  preferences: ['long', 'wide', 'matrix', 'columns'],
  priorities: ['long', 'wide', 'matrix', 'columns'],
  siblings: ['groups', 'families'],
} as const;

export type TableLayout = (typeof tableLayouts)[keyof typeof tableLayouts][number];

export interface ColumnMapping {
  /** From 1. It counts only where there is no header, or several columns have the same. */
  readonly column?: number;
  readonly header?: string;
  readonly role: ColumnRole;
  /** One of its values. It is only shown. */
  readonly sample?: string;
}

/**
 * Whatever is left out is detected. With `table`, its layout and columns hold whatever that table's file is
 * called, so next year too. With neither `table` nor `file`, its columns are looked for in every table.
 */
export interface TableMapping {
  /** Without its folder. */
  readonly file?: string;
  readonly sheet?: string;
  readonly table?: TableRole | 'ignored';
  readonly layout?: TableLayout;
  /** From 1, or 0 for none. A row that has the columns' headers wins over it. */
  readonly headerRow?: number;
  /** Choices go by the numbers in their headers, and without those by their order here. */
  readonly columns?: readonly ColumnMapping[];
  /** Its first rows under the header. They are only shown. */
  readonly rows?: readonly (readonly string[])[];
}

/** Of two entries that disagree, the later holds. */
export interface Mapping {
  readonly tables: readonly TableMapping[];
}

/**
 * A mapping to keep: it has no sample or row, and so no student's data, unless students head the columns.
 */
export function withoutSamples({ tables }: Mapping): Mapping {
  return {
    tables: tables.map(({ file, sheet, table, layout, headerRow, columns }) => ({
      ...{ file, sheet, table, layout, headerRow },
      columns:
        layout === 'columns'
          ? undefined
          : columns
              ?.filter(({ role }) => role !== 'numbers')
              .map(({ column, header, role }) => ({ column, header, role })),
    })),
  };
}
