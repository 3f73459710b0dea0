import { columnKey } from '@smcut/admissions';
import { checkCapacity, type Draft } from '../../build/draft.js';
import { fold, isSpreadsheetError, suggestion } from '../../build/ids.js';
import { isNumeric } from '../../decode/numbers.js';
import { type Columns, findColumns } from '../../infer/columns.js';
import { share } from '../../infer/header.js';
import type { Table } from '../../infer/table.js';
import {
  countsNoSeats,
  fit,
  fitAsBareId,
  hintsAtSeats,
  isMinimum,
  meansBlank,
  names,
  wordsOf,
} from '../../infer/vocabulary.js';
import { quote } from '../../notes.js';
import type { ReadOptions } from '../../options.js';
import { AttributeColumns } from './attributes.js';
import { quotaAdder, quotaColumn } from './quotas.js';

function chosenColumn(columns: Columns, name: string): number {
  const column = columns.names.findIndex((header) => fold(header) === fold(name));
  if (column >= 0) return column;
  return columns.fail(
    `no column is headed ${quote(name)}, as \`activityColumn\` says${suggestion(name, columns.names)}`,
  );
}

const namesSchools = (header = ''): boolean =>
  Math.min(fit(header, 'school'), fitAsBareId(header)) < Infinity;

/** The cells of a table's first rows and their parts, folded. */
const mentionsIn = (table?: Table): Set<string> =>
  new Set(
    table?.head.flatMap((row) => row.cells.flatMap((cell) => [cell, ...cell.split(/[,;|>[\]]/)])).map(fold),
  );

/** Of the columns that could be ids, those that the preferences use. Empty if they use none. */
function usedColumns(columns: Columns, preferences: Table | undefined): number[] {
  const free = columns.free();
  const cells = mentionsIn(preferences);
  if (cells.size === 0 || free.length < 2) return [];
  const seen = free.map(() => new Set<string>());
  const [words, numbers] = [new Set<number>(), new Set<number>()];
  let rows = 0;
  columns.table.scan((row, number) => {
    if (number < columns.from) return false;
    rows++;
    free.forEach((column, i) => {
      const key = fold(row[column] ?? '');
      seen[i].add(row[column] ?? '');
      if (key !== '' && cells.has(key)) (isNumeric(key) ? numbers : words).add(column);
    });
    return false;
  });
  const distinct = free.filter((_, i) => seen[i].size === rows);
  // A number may be a rank, so it counts only when no word is a school, and only under a header for ids.
  const byWords = distinct.filter((column) => words.has(column));
  return byWords.length > 0
    ? byWords
    : distinct.filter((column) => numbers.has(column) && namesSchools(columns.names[column]));
}

function idColumn(columns: Columns, preferences: Table | undefined): number {
  if (columns.columnsWith('school').length > 0 || !columns.header) return columns.named('school');
  const used = usedColumns(columns, preferences);
  const named = columns.named('school', { bare: true, among: used.length > 0 ? used : undefined });
  if (named >= 0) return named;
  if (used.length === 0) {
    // The schools come first. Their seats need not come next, and supervisors may be all there is to choose.
    const [first, next, ...rest] = columns.free();
    const isUsual =
      next === undefined
        ? fit(columns.names[first] ?? '', 'supervisor') === Infinity
        : share(columns.values(next), isNumeric) > 0.5 &&
          !countsNoSeats(columns.names[next] ?? '') &&
          !rest.some((column) => hintsAtSeats(columns.names[column] ?? ''));
    if (isUsual) return -1;
    columns.noteReading(`${columns.label(first)} as school`, next === undefined ? 'info' : 'warn');
    return columns.claim(first, 'school');
  }
  columns.table.reporter.info(
    `the schools go by ${columns.label(used[0])} in the preferences, so that is their id`,
  );
  return columns.claim(used[0], 'school');
}

/**
 * Under a header that we do not know, the capacity is the one column that counts something. Of several, it is
 * the one after the school in a table that has no word of ours at all.
 */
function unnamedCapacity(columns: Columns, school: number): number {
  const numeric = columns.free().filter((column) => share(columns.values(column), isNumeric) > 0.5);
  const counts = numeric.filter((column) => !countsNoSeats(columns.names[column] ?? ''));
  if (numeric.length > 0 && counts.length === 0)
    columns.fail(
      `no column is headed "capacity", and ${columns.label(numeric[0])} seems to be none; name it with \`columns\`, or give all schools one with \`seats\``,
    );
  const hinted = counts.filter((column) => hintsAtSeats(columns.names[column] ?? ''));
  const [only = -1, rival] = hinted.length > 0 ? hinted : counts;
  if (
    rival !== undefined &&
    (hinted.length > 0 || namesSchools(columns.names[school]) || only !== school + 1)
  )
    columns.failBetween(only, rival, 'capacity');
  if (only >= 0)
    columns.noteReading(`${columns.label(only)} as capacity`, columns.free().length > 1 ? 'warn' : 'info');
  return columns.claim(only, 'capacity');
}

/** Schools marked `n/a` share no activity. */
function activityIn(cell: string, { reporter }: Table): string | null {
  if (isSpreadsheetError(cell))
    reporter.error(`the activity is ${quote(cell)}, a spreadsheet's error; mend the formula`);
  if (!meansBlank(cell)) return cell || null;
  reporter.info('no activity', () => `read ${quote(cell)} as no activity`);
  return null;
}

/** `Min size` counts students. `Min grade` does not, and a `lower quota` may be one that closing does not meet. */
function minimumColumn(columns: Columns, { activityColumn, attributes = [] }: ReadOptions): number {
  const named = columns
    .free()
    .filter(
      (column) =>
        columns.names[column] !== activityColumn &&
        isMinimum(columns.names[column] ?? '') &&
        !attributes.some((name) => columnKey(name) === columnKey(columns.names[column])),
    );
  const isSize = (column: number): boolean =>
    wordsOf(columns.names[column]).every(
      (word) =>
        /^(min(imum)?|group|team|class|number|no|of|people|members|enrol+ment)$/.test(word) ||
        (['capacity', 'student', 'school'] as const).some((field) => names(word, field)),
    );
  const [given] = columns.columnsWith('minimum');
  const [size = -1, rival] = given === undefined ? named.filter(isSize) : [given];
  if (rival !== undefined) columns.failBetween(size, rival, 'minimum');
  for (const column of named.filter((each) => each !== size))
    columns.leaveOut(
      column,
      '; if a school closes with fewer students than this, give it the role minimum with `columns`',
    );
  return columns.claim(size, 'minimum');
}

function limitColumn(columns: Columns): number {
  const isLimit = (words: string[]): boolean =>
    words.some((word) => names(word, 'supervisor')) &&
    words.some((word) => names(word, 'capacity') || /^(max\w*|(work)?load)$/.test(word));
  const [column = -1] = [
    ...columns.columnsWith('supervisor capacity'),
    ...columns.free().filter((each) => isLimit(wordsOf(columns.names[each] ?? ''))),
  ];
  return columns.claim(column, 'supervisor capacity');
}

/** Reads `school, capacity`, and any of `activity`, `supervisor` and `supervisor capacity`. */
export function readSchools(table: Table, draft: Draft, preferences?: Table): void {
  const { reporter } = table;
  const {
    rules,
    options: { activityColumn, seats },
  } = draft;
  const columns = findColumns(table, ['school', 'capacity', 'activity', 'supervisor'], (cells) =>
    cells.slice(1).some(isNumeric),
  );
  const minimum = minimumColumn(columns, draft.options);
  const mentions = mentionsIn(preferences);
  const isChosen = (column: number): boolean =>
    columns.values(column).some((cell) => !isNumeric(cell) && mentions.has(fold(cell)));
  const quota = seats === undefined ? quotaColumn(columns, isChosen) : -1;
  const limit = limitColumn(columns);
  const capacityByName = columns.quantity('capacity');
  const chosen = activityColumn === undefined ? -1 : chosenColumn(columns, activityColumn);
  let activity = chosen < 0 ? columns.named('activity') : chosen;
  const schoolByName = idColumn(columns, preferences);
  const supervisor = columns.named('supervisor');
  if (chosen !== supervisor && chosen !== schoolByName) columns.claim(chosen, 'activity');
  const named = [
    schoolByName,
    capacityByName < 0 && schoolByName >= 0 && seats === undefined
      ? unnamedCapacity(columns, schoolByName)
      : capacityByName,
  ];
  const isPlain = capacityByName < 0 && activity < 0;
  const [school, capacity = -1] =
    seats === undefined
      ? columns.fillIn(['school', 'capacity'], named, Number(isPlain))
      : columns.fillIn(['school'], [named[0]], 1);
  if (activity < 0 && capacityByName < 0 && seats === undefined && !namesSchools(columns.names[school])) {
    activity = columns.claim(columns.free().find((column) => column > capacity) ?? -1, 'activity');
    if (activity >= 0) columns.noteReading(`${columns.label(activity)} as activity`);
  }
  if (seats !== undefined && capacityByName >= 0)
    reporter.info(`\`seats\` replaces the capacities in ${columns.label(capacityByName)}`);
  const attributes = new AttributeColumns(
    columns,
    draft.attributes.schools,
    draft.options,
    (column) => column !== quota,
  );
  const seatsOf = (cells: readonly string[]): number => seats ?? seatsIn(table, cells, capacity);
  const addQuota = quota < 0 ? undefined : quotaAdder(draft, columns, [school, quota], seatsOf);
  table.forEachRow(columns, (cells) => {
    const id = cells[school] ?? '';
    const known = addQuota && draft.schools.has(id) ? draft.schools.find(id) : -1;
    if (known < 0)
      draft.addSchool(id, addQuota ? 0 : seatsOf(cells), activityIn(cells[activity] ?? '', table), reporter);
    addQuota?.(draft.schools.find(id), cells);
    if (known >= 0) return;
    if (cells[minimum] && !meansBlank(cells[minimum]))
      draft.setMinimum(table.count(cells[minimum], minimum), quote(cells[minimum]), reporter);
    attributes.read(cells, draft.schools.ids.length - 1);
    if (!cells[supervisor] || meansBlank(cells[supervisor])) return;
    const index = (rules.supervisorOf[draft.schools.ids.length - 1] = rules.supervisorNamed(
      cells[supervisor],
      reporter,
    ));
    if (cells[limit]) rules.setSupervisorCapacity(index, seatsIn(table, cells, limit), reporter);
  });
  if (limit >= 0 && supervisor < 0)
    columns.fail(`${columns.label(limit)} needs a column that names the supervisor`);
  for (const group of draft.schools.lookalikes()) {
    const [one, other] = group.map((index) => quote(draft.schools.ids[index]));
    reporter.warn('lookalikes', () => `read ${one} and ${other} as two schools`);
  }
}

/** A cell's count of seats, checked. */
export function seatsIn(table: Table, cells: readonly string[], column: number): number {
  const cell = cells[column] ?? '';
  return checkCapacity(table.count(cell, column), cell ? quote(cell) : 'blank', table.reporter);
}
