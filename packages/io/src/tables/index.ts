/** Everything about tables, loaded only when there is one to read. */
import type { Draft } from '../draft.js';
import type { TableRole } from '../options.js';
import { readReserves, readStudents, readSupervisors } from './office.js';
import { readConstraints, readCosts } from './pairs.js';
import { readRankings } from './rankings.js';
import { readSchools } from './schools.js';
import { readSiblings } from './siblings.js';
import { readScenarios, readSettings } from './stages.js';
import type { Table } from './table.js';

export { openCsv } from './csv.js';
export { keyedRows, prefLibRows } from './foreign.js';
export { forEachPair } from './pairs.js';
export { mentionsOf, recognise } from './recognise.js';
export { findSchools } from './found-schools.js';
export { linkSupervisors, readListsBeside } from './beside.js';
export { Table } from './table.js';
export { openWorkbook } from './workbook.js';

/** What a reader may need to know of the other tables. */
export interface Others {
  readonly preferences?: Table;
  /** Whether one table is both the preferences and the priorities. */
  readonly isShared: boolean;
}

export const tableReaders: Record<TableRole, (table: Table, draft: Draft, others: Others) => void> = {
  schools: (table, draft, { preferences }) => readSchools(table, draft, preferences),
  preferences: (table, draft, { isShared }) => readRankings(table, draft, 'preferences', isShared),
  priorities: (table, draft, { isShared }) => readRankings(table, draft, 'priorities', isShared),
  siblings: readSiblings,
  costs: readCosts,
  constraints: readConstraints,
  settings: readSettings,
  scenarios: readScenarios,
  students: readStudents,
  reserves: readReserves,
  supervisors: readSupervisors,
};
