/** Everything about tables, loaded only when there is one to read. */
import type { Draft } from '../../build/draft.js';
import type { Table } from '../../infer/table.js';
import type { TableRole } from '../../mapping.js';
import { readCouples } from './couples.js';
import { readReserves, readStudents, readSupervisors } from './office.js';
import { readConstraints, readCosts } from './pairs.js';
import { readRankings } from './rankings.js';
import { readSchools } from './schools.js';
import { readSiblings } from './siblings.js';
import { readScenarios, readSettings } from './stages.js';

export { openCsv } from '../../decode/csv.js';
export { keyedRows, prefLibRows } from '../../decode/foreign.js';
export { forEachPair } from './pairs.js';
export { mentionsOf, recognise } from '../../infer/recognise.js';
export { couldBePriorities, doubtUnreadIds } from '../../infer/unread-ids.js';
export { wishForPeriods } from '../../infer/periods.js';
export { findSchools } from './found-schools.js';
export { linkSupervisors, readListsBeside } from './beside.js';
export { Table } from '../../infer/table.js';
export { openWorkbook } from '../../decode/workbook.js';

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
  couples: readCouples,
};
