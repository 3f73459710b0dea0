import type { Draft } from '../../build/draft.js';
import { fold, type IdIndex } from '../../build/ids.js';
import { isNumeric } from '../../decode/numbers.js';
import { type Columns, findColumns } from '../../infer/columns.js';
import { share } from '../../infer/header.js';
import { studentColumn } from '../../infer/student-column.js';
import type { Table } from '../../infer/table.js';
import { fit, meansBlank, namePartIn, names, wordsOf } from '../../infer/vocabulary.js';
import { quote } from '../../notes.js';
import { Families } from './families.js';

/** Whether there are two columns, and they are not named alike, as `id 1` and `id 2` are. */
function areTwoKinds(columns: Columns, free: readonly number[]): boolean {
  const stems = free.map((column) => columns.names[column]?.replace(/\d+/g, ''));
  return free.length === 2 && !(columns.header && stems[0] === stems[1]);
}

/** Whether two columns that no known header explains are `family, student`. */
function holdsFamilies(columns: Columns, students: IdIndex): boolean {
  const free = columns.free();
  if (!areTwoKinds(columns, free)) return false;
  const [left, right] = free.map((column) => columns.values(column));
  const repeats = share(left, (cell) => left.indexOf(cell) !== left.lastIndexOf(cell));
  const hits = columns.hits(free[0], students);
  if (hits === 0) return columns.hits(free[1], students) > 0;
  // Families are often numbered, and so are students.
  if (left.every(isNumeric) && repeats > 0.5 && new Set(right).size === right.length) {
    columns.fail(
      'the first column could be families or students; say which with `siblingsLayout: families` or `siblingsLayout: groups`',
    );
  }
  return hits < 0.5 && repeats > 0.5;
}

/** Whether two columns are `student, family`: students, each once, beside other words that repeat. */
function endsInFamilies(columns: Columns, students: IdIndex): boolean {
  const free = columns.free();
  if (!areTwoKinds(columns, free)) return false;
  const [left, right] = free.map((column) => columns.values(column));
  const repeats = (cells: string[]): boolean => new Set(cells).size < cells.length;
  return (
    columns.hits(free[0], students) > 0.5 &&
    columns.hits(free[1], students) === 0 &&
    repeats(right) &&
    !repeats(left)
  );
}

function readFamilies(columns: Columns, draft: Draft): void {
  const { table } = columns;
  const reversed = endsInFamilies(columns, draft.students);
  const found = reversed
    ? columns.free().reverse()
    : [columns.named('family'), studentColumn(columns, draft.students)];
  if (reversed && fit(columns.names[found[0]] ?? '', 'family') === Infinity)
    columns.noteReading(
      `${columns.label(found[1])} as student, ${columns.label(found[0])} as family`,
      'warn',
    );
  const [family, student] = columns.fillIn(['family', 'student'], found);
  const families = new Families();
  table.forEachRow(columns, (cells) => {
    const key = fold(cells[family] ?? '');
    const id = cells[student] ?? '';
    if (id === '') return;
    // That suits an only child, but it is also what a merged cell leaves below its first row.
    if (key === '' || meansBlank(key))
      return table.reporter.info('no family', () => `student ${quote(id)} has no family, and so no siblings`);
    families.add(cells[family], id);
  });
  families.addTo(draft, table.reporter);
}

function isMember(header: string): boolean {
  return wordsOf(header).some((word) => names(word, 'sibling') || names(word, 'student'));
}

/** A form's answer such as `ben, cy` is several siblings, if it is no id and one of its parts is. */
export function membersIn(cell: string, students: IdIndex): string[] {
  if (students.has(cell)) return [cell];
  const parts = cell.split(/[,;|\n]/).map((part) => part.trim());
  const ids = parts.some((part) => students.has(part)) ? parts : [cell];
  return ids.filter((id) => id !== '' && (students.has(id) || !meansBlank(id)));
}

function readGroups(columns: Columns, draft: Draft): void {
  const { table, names: headers } = columns;
  // Under our own headers, "Grade" is no sibling even if a student is called 3, and neither is "Sibling name".
  const known = headers.filter(isMember).length > 1;
  const ignored = new Set([...headers.keys(), ...columns.columnsWith('ignored')]);
  if (headers.some(namePartIn)) studentColumn(columns, draft.students);
  columns.named('family');
  for (const column of columns.free()) {
    const values = columns.values(column);
    const ids = values.flatMap((cell) => membersIn(cell, draft.students));
    const holdsOthers = values.length > 1 && !ids.some((id) => draft.students.has(id));
    const named = !known || !headers[column] || isMember(headers[column]);
    if (named && !(holdsOthers && headers.length > 2)) columns.claim(column, 'sibling');
  }
  for (const role of ['student', 'first name', 'sibling'] as const)
    for (const column of columns.columnsWith(role)) ignored.delete(column);
  if (!known) columns.noteReading('each row as a group of siblings');
  table.forEachRow({ from: columns.from, width: Infinity }, (cells) => {
    draft.addSiblings(
      cells.flatMap((cell, column) => (ignored.has(column) ? [] : membersIn(cell, draft.students))),
      table.reporter,
    );
  });
}

/** Whether a table is `family, student`. One with a family and then its members is not. */
function isByFamily(columns: Columns, students: IdIndex): boolean {
  const headers = columns.names;
  if (columns.columnsWith('sibling').length > 0) return false;
  if (columns.columnsWith('family').length > 0) return true;
  if (headers.some((name) => fit(name.replace(/\d+/g, ''), 'sibling') < Infinity)) return false;
  if (!headers.some((name) => fit(name, 'family') < Infinity))
    return endsInFamilies(columns, students) || holdsFamilies(columns, students);
  // The columns of members are named alike: `child 1` and `child 2`, or `older child` and `younger child`.
  const members = headers.filter(
    (name, column) =>
      fit(name, 'family') === Infinity &&
      fit(name, 'student') === Infinity &&
      columns.hits(column, students) > 0,
  );
  const hasStudent = headers.some((name) => fit(name, 'student') < Infinity);
  return hasStudent || members.filter((name) => isMember(name) || /\d/.test(name)).length < 2;
}

/** Reads `student, sibling[, sibling…]` or `family, student`. */
export function readSiblings(table: Table, draft: Draft): void {
  const { students, options } = draft;
  const isData = (cells: readonly string[]): boolean =>
    cells.some((cell) => students.has(cell) || isNumeric(cell));
  const columns = findColumns(table, ['family', 'student', 'sibling'], isData);
  const layout = (table.layout =
    options.siblingsLayout ??
    table.wishes?.layout ??
    (isByFamily(columns, students) ? 'families' : 'groups'));
  (layout === 'families' ? readFamilies : readGroups)(columns, draft);
  if (draft.siblings.length === 0) table.reporter.warn('found no group of two or more siblings');
}
