import { checkCapacity, type Draft } from '../draft.js';
import { fold, suggestion } from '../ids.js';
import { quote } from '../notes.js';
import { isNumeric } from '../numbers.js';
import { type Columns, findColumns } from './header.js';
import type { Table } from './table.js';

function chosenColumn(columns: Columns, name: string): number {
  const column = columns.names.findIndex((header) => fold(header) === fold(name));
  if (column >= 0) return column;
  return columns.fail(
    `no column is headed ${quote(name)}, as --activity-column says${suggestion(name, columns.names)}`,
  );
}

/** Reads `school, capacity[, activity]`. */
export function readSchools(table: Table, draft: Draft): void {
  const { reporter } = table;
  const { activityColumn } = draft.options;
  const columns = findColumns(table, ['school', 'capacity', 'activity'], (cells) =>
    cells.slice(1).some(isNumeric),
  );
  const capacityByName = columns.named('capacity');
  const named = [columns.named('school', { bare: true }), capacityByName];
  let activity =
    activityColumn === undefined ? columns.named('activity') : chosenColumn(columns, activityColumn);
  const [school, capacity] = columns.fillIn(['school', 'capacity'], named);
  if (activity < 0 && capacityByName < 0) {
    activity = columns.free()[0] ?? -1;
    if (activity >= 0) columns.noteReading(`${columns.label(activity)} as activity`);
  }
  table.forEachRow(columns, (cells) => {
    const seats = cells[capacity] ?? '';
    const checked = checkCapacity(table.count(seats, capacity), seats ? quote(seats) : 'blank', reporter);
    draft.addSchool(cells[school] ?? '', checked, cells[activity] || null, reporter);
  });
  unifySpellings(draft, table);
  for (const group of draft.schools.lookalikes()) {
    const [one, other] = group.map((index) => quote(draft.schools.ids[index]));
    reporter.warn('lookalikes', () => `read ${one} and ${other} as two schools`);
  }
}

/** "Soccer" and "soccer" are one activity, under the spelling that comes first. */
function unifySpellings({ activities }: Draft, { reporter }: Table): void {
  const spellings = new Map<string, string>();
  activities.forEach((activity, school) => {
    if (activity === null) return;
    const first = spellings.get(fold(activity)) ?? activity;
    spellings.set(fold(activity), first);
    if (first !== activity)
      reporter.info('activity', () => `read ${quote(activity)} as activity ${quote(first)}`);
    activities[school] = first;
  });
}
