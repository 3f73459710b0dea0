import type { Draft, ListRole } from '../build/draft.js';
import { IdIndex } from '../build/ids.js';
import type { TableLayout } from '../mapping.js';
import { fit } from './vocabulary.js';
import { PREAMBLE_ROWS } from './header.js';
import type { Table } from './table.js';

/** What is known before a table of lists is read. For preferences, `owners` is still empty. */
export interface ListContext {
  readonly table: Table;
  readonly draft: Draft;
  readonly role: ListRole;
  /** For priorities: `schoolCount` schools, and then supervisors. */
  readonly owners: IdIndex;
  readonly schoolCount: number;
  readonly ownerField: 'student' | 'school' | 'supervisor';
  readonly items: IdIndex;
  readonly layout?: TableLayout;
  readonly scores: boolean;
  readonly matrixRows?: 'students' | 'schools';
  /** Whether the same table is both the preferences and the priorities. */
  readonly isShared: boolean;
}

/** Priorities may be given for supervisors: under a header that says so, or beside those of schools. */
function rankersIn(
  { head, wishes }: Table,
  { schools, rules: { supervisors } }: Draft,
): Pick<ListContext, 'owners' | 'schoolCount' | 'ownerField'> {
  const schoolCount = schools.ids.length;
  if (supervisors.ids.length === 0) return { owners: schools, schoolCount, ownerField: 'school' };
  const isHeaded = (field: 'school' | 'supervisor'): boolean =>
    wishes?.columns.some(({ role }) => role === field) ||
    head.slice(0, PREAMBLE_ROWS).some(({ cells }) => cells.some((cell) => fit(cell, field) < Infinity));
  if (isHeaded('supervisor') && !isHeaded('school'))
    return { owners: new IdIndex('school', supervisors.ids), schoolCount: 0, ownerField: 'supervisor' };
  return {
    owners: new IdIndex('school', [...schools.ids, ...supervisors.ids.filter((id) => !schools.has(id))]),
    schoolCount,
    ownerField: 'school',
  };
}

export function listContext(table: Table, role: ListRole, draft: Draft, isShared: boolean): ListContext {
  const { scores, matrixRows } = draft.options;
  const layout = draft.options[`${role}Layout`] ?? table.wishes?.layout;
  const side = table.wishes?.columns.findLast(
    (column) => column.role === 'student' || column.role === 'school',
  )?.role;
  return {
    table,
    draft,
    role,
    ...draft.sides(role),
    ...(role === 'priorities' ? rankersIn(table, draft) : { schoolCount: 0, ownerField: 'student' }),
    layout,
    scores: scores === true || scores === role,
    matrixRows: matrixRows ?? (side && (side === 'student' ? 'students' : 'schools')),
    isShared,
  };
}
