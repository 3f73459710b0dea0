import type { Draft, ListRole } from '../draft.js';
import type { IdIndex } from '../ids.js';
import type { Layout } from '../options.js';
import type { Table } from './table.js';

/** What is known before a table of lists is read. For preferences, `owners` is still empty. */
export interface ListContext {
  readonly table: Table;
  readonly role: ListRole;
  readonly owners: IdIndex;
  readonly items: IdIndex;
  readonly layout?: Layout;
  readonly scores: boolean;
  readonly matrixRows?: 'students' | 'schools';
}

export function listContext(table: Table, role: ListRole, draft: Draft): ListContext {
  const { scores, matrixRows } = draft.options;
  const layout = draft.options[`${role}Layout`];
  return {
    table,
    role,
    ...draft.sides(role),
    layout,
    scores: scores === true || scores === role,
    matrixRows,
  };
}
