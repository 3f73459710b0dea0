/** The tables of an office's rules: students, reserves and supervisors. */
import type { Draft } from '../../build/draft.js';
import { nearest } from '../../build/ids.js';
import { isNumeric } from '../../decode/numbers.js';
import { Columns, findColumns } from '../../infer/columns.js';
import { knownHeader, unknownHeader } from '../../infer/header.js';
import { namesStudents } from '../../infer/school-columns.js';
import { studentColumn } from '../../infer/student-column.js';
import type { Table } from '../../infer/table.js';
import { criterionIn, fit } from '../../infer/vocabulary.js';
import { quote } from '../../notes.js';
import { AttributeColumns } from './attributes.js';
import { CriteriaColumns } from './criteria.js';
import { seatsIn } from './schools.js';

/** A row for one who did not apply is common. It is a slip only if an applicant of nearly that name has no row. */
function noteStrangers(
  { students }: Draft,
  strangers: Map<string, number>,
  isSeen: Uint8Array,
  { reporter }: Table,
): void {
  const missing = students.ids.filter((_, student) => !isSeen[student]);
  const fileWide = reporter.at();
  let checks = 0;
  for (const [id, row] of strangers) {
    const meant = (checks += missing.length) < 1e6 && !/\d/.test(id) ? nearest(id, missing) : undefined;
    if (meant !== undefined)
      reporter
        .at(`row ${row}`)
        .error(`unknown student: ${id}`, () => `unknown student ${quote(id)}; did you mean ${quote(meant)}?`);
    else
      fileWide.warn(
        'stranger',
        () => `student ${quote(id)}, in row ${row}, has no preferences and is left out`,
      );
  }
}

/** Reads `student`, and any of `tier`, `score`, `rank`, `lottery`, `group` and `family`. */
export function readStudents(table: Table, draft: Draft): void {
  const { students } = draft;
  const isKnown = (cell: string): boolean =>
    namesStudents(cell) || fit(cell, 'group') < Infinity || criterionIn(cell) !== undefined;
  const isData = (cells: readonly string[]): boolean =>
    cells.some((cell) => students.has(cell) || isNumeric(cell));
  const columns = new Columns(
    table,
    knownHeader(table, (cells) => cells.filter(isKnown).length) ?? unknownHeader(table, isData),
    isData,
  );
  let student = studentColumn(columns, students);
  const criteria = new CriteriaColumns(columns, draft);
  if (student < 0 || columns.hits(student, students) === 0) {
    const holder = columns.free().find((column) => columns.hits(column, students) > 0.5);
    if (holder !== undefined) student = (columns.claim(student, 'ignored'), columns.claim(holder, 'student'));
  }
  const attributes = new AttributeColumns(columns, draft.attributes.students, draft.options);
  if (criteria.isEmpty && !columns.unclaimed().some((column) => columns.isKept(column))) {
    table.reporter.warn(
      'no column is a tier, score, rank, lottery or group, so it orders nobody; name one with `columns`, or use them in a `policy`',
    );
    if (student < 0 || attributes.isEmpty || columns.hits(student, students) === 0) return;
  }
  if (student < 0) columns.fail('no column holds the students');
  const [isSeen, strangers] = [new Uint8Array(students.ids.length), new Map<string, number>()];
  table.forEachRow(columns, (cells) => {
    const id = cells[student] ?? '';
    if (id !== '' && !students.has(id)) return void strangers.set(id, table.row);
    const index = students.resolve(id, table.reporter);
    isSeen[index] = 1;
    criteria.read(cells, id, draft.rules.students, index);
    attributes.read(cells, index);
  });
  if (strangers.size > 0 && !isSeen.includes(1))
    columns.fail(
      `none of those in ${columns.label(student)} has preferences; are they named in the same way?`,
    );
  noteStrangers(draft, strangers, isSeen, table);
  criteria.addSiblings();
}

/** Reads `school, group, seats`. */
export function readReserves(table: Table, { schools, capacities, rules }: Draft): void {
  const { reporter } = table;
  const columns = findColumns(table, ['school', 'group', 'capacity'], (cells) =>
    cells.some((cell) => schools.has(cell) || isNumeric(cell)),
  );
  const seatsByName = columns.quantity('capacity');
  const found = [columns.named('school', { ids: schools, bare: true }), columns.named('group'), seatsByName];
  const [school, group, seats] = columns.fillIn(['school', 'group', 'capacity'], found);
  if (columns.header && found[1] < 0 && seatsByName < 0 && columns.values(group).every(isNumeric))
    columns.fail(
      `${columns.label(group)} seems to count a group's seats; give each reserve a row of school, group and seats`,
    );
  table.forEachRow(columns, (cells) => {
    const index = schools.resolve(cells[school] ?? '', reporter);
    const count = seatsIn(table, cells, seats);
    if (index >= 0) rules.addReserve(index, cells[group] ?? '', count, capacities[index], reporter);
  });
}

/** Reads `supervisor, capacity`. */
export function readSupervisors(table: Table, { rules }: Draft): void {
  const { reporter } = table;
  const columns = findColumns(table, ['supervisor', 'capacity'], (cells) => cells.slice(1).some(isNumeric));
  const capacityByName = columns.quantity('capacity');
  const [supervisor, capacity] = columns.fillIn(
    ['supervisor', 'capacity'],
    [columns.named('supervisor', { bare: true }), capacityByName],
  );
  table.forEachRow(columns, (cells) => {
    const seats = seatsIn(table, cells, capacity);
    rules.setSupervisorCapacity(rules.supervisorNamed(cells[supervisor] ?? '', reporter), seats, reporter);
  });
}
