/** Columns that were given no role, though they hold students or schools. */
import type { Draft } from '../build/draft.js';
import { fold, type IdIndex } from '../build/ids.js';
import { isNumeric } from '../decode/numbers.js';
import { holdsLists, itemsIn } from './cells.js';
import { Columns } from './columns.js';
import { PREAMBLE_ROWS, share } from './header.js';
import { isOwnHeader } from './recognise.js';
import type { Row, Table } from './table.js';
import { fit, isDetail, ordinalIn } from './vocabulary.js';

/** Small numbers are ids after all under headers that count from 1, if no row repeats one. */
function numberedPlaces(columns: Columns, unread: readonly number[], students: IdIndex): number[] {
  const found = unread.filter((column) => {
    const header = columns.names[column] ?? '';
    return ordinalIn(header) !== undefined && !isDetail(header) && columns.hits(column, students) === 1;
  });
  const isList = ({ cells }: Row): boolean => {
    const list = found.map((column) => cells[column]).filter(Boolean);
    return new Set(list).size === list.length;
  };
  const isCounted = found.every((column, i) => ordinalIn(columns.names[column]) === i + 1);
  return found.length > 2 && isCounted && columns.sample.every(isList) ? found : [];
}

/** @param mayRank Whether the table is of those who rank students, and no other gives their lists. */
export function doubtUnreadIds(
  { plan: columns }: Table,
  { students, schools, options }: Draft,
  mayRank: boolean,
): void {
  if (!(columns instanceof Columns)) return;
  const own = [...columns.columnsWith('student'), ...columns.columnsWith('school')];
  // An activity that no header names is only a guess.
  const guessed = columns
    .columnsWith('activity')
    .filter(
      (column) => !columns.isSettled(column) && fit(columns.names[column] ?? '', 'activity') === Infinity,
    );
  const unread = [...(options.activityColumn === undefined ? guessed : []), ...columns.free()].filter(
    (column) =>
      !columns.isKept(column) &&
      !own.some(
        (other) =>
          share(columns.sample, ({ cells }) => fold(cells[column] ?? '') === fold(cells[other] ?? '')) > 0.5,
      ),
  );
  // Small numbers are ids by chance.
  const isTelling = (cell: string): boolean => !isNumeric(cell) || /^\d{4,}$|^\d{3,}(,\d{3,})+$/.test(cell);
  const holders = (ids: IdIndex): number[] =>
    unread.filter((column) => {
      const values = columns.values(column);
      return values.some(isTelling) && (columns.hits(column, ids) > 0.5 || holdsLists(values, ids));
    });
  const ofStudents = holders(students);
  // A school may well rank many who did not apply.
  const namesSeveral = (cell: string): boolean =>
    isTelling(cell) &&
    itemsIn(cell, students)
      .flat()
      .filter((id) => students.has(id)).length > 1;
  const list = unread.find((column) =>
    ofStudents.includes(column)
      ? holdsLists(columns.values(column), students)
      : mayRank && share(columns.values(column), namesSeveral) >= 0.5,
  );
  const places = ofStudents.length > 1 || !mayRank ? ofStudents : numberedPlaces(columns, unread, students);
  if (mayRank && list !== undefined)
    columns.fail(
      `${columns.label(list)} holds lists of students; if they are the priorities, give it the role list with \`columns\`, and if not, the role ignored`,
    );
  if (mayRank && places.length > 1)
    columns.fail(
      `${places.map((column) => columns.label(column)).join(', ')} hold students; if they are the priorities, give each the role choice with \`columns\`, and if not, the role ignored`,
    );
  for (const column of new Set([...ofStudents, ...holders(schools)]))
    if (!guessed.includes(column))
      columns.leaveOut(
        column,
        `, which holds ${ofStudents.includes(column) ? 'students' : 'schools'}; to use it, give it a role with \`columns\` or a rule in a \`policy\``,
      );
}

/**
 * Whether a table that nobody asked for could be the schools' lists: each row has one school, before some students,
 * and a student stands under two schools, as in no result.
 */
export function couldBePriorities(head: readonly Row[], { students, schools }: Draft): boolean {
  if (head.slice(0, PREAMBLE_ROWS).some(({ cells }) => isOwnHeader(cells))) return false;
  const schoolOf = new Map<number, number>();
  let isRepeated = false;
  const isListing = ({ cells: [school, ...rest] }: Row): boolean => {
    const listed = rest
      .flatMap((cell) => itemsIn(cell, students).flat())
      .filter((id) => students.has(id) && (!isNumeric(id) || id.length > 2));
    if (!schools.has(school) || students.has(school)) return false;
    for (const student of listed.map((id) => students.find(id))) {
      isRepeated ||= (schoolOf.get(student) ?? schools.find(school)) !== schools.find(school);
      schoolOf.set(student, schools.find(school));
    }
    return listed.length > 0;
  };
  return share(head.slice(1), isListing) > 0.5 && isRepeated;
}
