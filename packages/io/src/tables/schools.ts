import { checkCapacity, type Draft } from '../draft.js';
import { fold, IdIndex, suggestion } from '../ids.js';
import { quote } from '../notes.js';
import { isNumeric } from '../numbers.js';
import { fit, fitAsBareId, isMinimum, meansBlank } from '../vocabulary.js';
import { type Columns, findColumns } from './header.js';
import type { Table } from './table.js';

function chosenColumn(columns: Columns, name: string): number {
  const column = columns.names.findIndex((header) => fold(header) === fold(name));
  if (column >= 0) return column;
  return columns.fail(
    `no column is headed ${quote(name)}, as \`activityColumn\` says${suggestion(name, columns.names)}`,
  );
}

function namesSchools(header: string): boolean {
  return Math.min(fit(header, 'school'), fitAsBareId(header)) < Infinity;
}

/** Of two columns that name the schools, the one that counts is the one that `preferences` refer to. */
export function settleSchoolIds(preferences: Table, draft: Draft): void {
  const other = draft.otherSchoolIds;
  if (!other) return;
  const cells = preferences.head.flatMap((row) => row.cells);
  const words = cells.filter((cell) => !isNumeric(cell));
  const isUsed = (ids: IdIndex, among: string[]): boolean => among.some((cell) => ids.has(cell));
  // A number may be a rank, so it counts only when no word is a school under either column.
  const evidence = isUsed(draft.schools, words) || isUsed(other.ids, words) ? words : cells;
  if (isUsed(draft.schools, evidence) || !isUsed(other.ids, evidence)) return;
  draft.schools = other.ids;
  preferences.reporter.info(`the schools go by their column ${other.label} here, so that is their id`);
}

/** Schools marked `n/a` share no activity. */
function activityIn(cell: string, { reporter }: Table): string | null {
  if (!meansBlank(cell)) return cell || null;
  reporter.info('no activity', () => `read ${quote(cell)} as no activity`);
  return null;
}

/** Reads `school, capacity[, activity]`. */
export function readSchools(table: Table, draft: Draft): void {
  const { reporter } = table;
  const { activityColumn } = draft.options;
  const columns = findColumns(table, ['school', 'capacity', 'activity'], (cells) =>
    cells.slice(1).some(isNumeric),
  );
  for (const column of columns.free()) {
    if (columns.names[column] === activityColumn || !isMinimum(columns.names[column] ?? '')) continue;
    reporter.warn(
      `ignored ${columns.label(columns.claim(column))}, as a school can only have an upper limit`,
    );
  }
  const capacityByName = columns.quantity('capacity');
  const named = [columns.named('school', { bare: true }), capacityByName];
  let activity =
    activityColumn === undefined ? columns.named('activity') : chosenColumn(columns, activityColumn);
  const [school, capacity] = columns.fillIn(['school', 'capacity'], named);
  if (activity < 0 && capacityByName < 0) {
    activity = columns.free()[0] ?? -1;
    if (activity >= 0) columns.noteReading(`${columns.label(activity)} as activity`);
  }
  const other = columns.free().find((column) => namesSchools(columns.names[column] ?? ''));
  const otherIds: string[] = [];
  table.forEachRow(columns, (cells) => {
    if (other !== undefined && cells[other]) otherIds.push(cells[other]);
    const seats = cells[capacity] ?? '';
    const checked = checkCapacity(table.count(seats, capacity), seats ? quote(seats) : 'blank', reporter);
    draft.addSchool(cells[school] ?? '', checked, activityIn(cells[activity] ?? '', table), reporter);
  });
  if (other !== undefined && new Set(otherIds).size === draft.schools.ids.length)
    draft.otherSchoolIds = { ids: new IdIndex('school', otherIds), label: columns.label(other) };
  for (const group of draft.schools.lookalikes()) {
    const [one, other] = group.map((index) => quote(draft.schools.ids[index]));
    reporter.warn('lookalikes', () => `read ${one} and ${other} as two schools`);
  }
}
