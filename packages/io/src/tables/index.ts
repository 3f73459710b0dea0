/** Everything about tables, loaded only when there is one to read. */
import type { Draft } from '../draft.js';
import type { Role } from '../options.js';
import { readConstraints, readCosts } from './pairs.js';
import { readRankings } from './rankings.js';
import { readSchools, settleSchoolIds } from './schools.js';
import { readSiblings } from './siblings.js';
import { readScenarios, readSettings } from './stages.js';
import type { Table } from './table.js';

export { openCsv } from './csv.js';
export { forEachPair } from './pairs.js';
export { Table } from './table.js';
export { openWorkbook } from './workbook.js';

export const tableReaders: Partial<Record<Role, (table: Table, draft: Draft) => void>> = {
  schools: readSchools,
  preferences: (table, draft) => {
    settleSchoolIds(table, draft);
    readRankings(table, draft, 'preferences');
  },
  priorities: (table, draft) => readRankings(table, draft, 'priorities'),
  siblings: readSiblings,
  costs: readCosts,
  constraints: readConstraints,
  settings: readSettings,
  scenarios: readScenarios,
};
