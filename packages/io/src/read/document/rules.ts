/** The fields of a problem file that hold an office's rules. */
import type { Draft, Parts } from '../../build/draft.js';
import { ListBuilder } from '../../build/lists.js';
import { quote } from '../../notes.js';
import { criteria, type CriteriaDraft } from '../../build/rules.js';
import { type Cursor, type Fields, isAbsent, isFields, show, toNumber } from './cursor.js';
import { shapes } from './schema.js';
import { listReader, readCapacity } from './values.js';

const STUDENT_FIELDS = [...criteria, 'groups'];

const objectsIn = (list: unknown): Fields[] => (Array.isArray(list) ? list.filter(isFields) : []);

/** Visits the objects of a list that have one of the keys. Faults in the list itself are reported elsewhere. */
function eachWith(
  cursor: Cursor,
  root: Fields,
  list: string,
  keys: string[],
  visit: (fields: Fields) => void,
): void {
  cursor.optional(root, list, (values) =>
    cursor.each(values, (fields) => {
      if (isFields(fields) && !isAbsent(fields.id) && keys.some((key) => !isAbsent(fields[key])))
        visit(fields);
    }),
  );
}

function readCriteria(
  cursor: Cursor,
  fields: Fields,
  { rules }: Draft,
  target: CriteriaDraft,
  row: number,
  isFirstVersion: boolean,
): void {
  const { reporter } = cursor;
  for (const name of criteria) {
    cursor.optional(fields, name, (value) => {
      const number = toNumber(value);
      if (number !== undefined) target.set(name, row, number);
      // Version 1 gave these fields no meaning, so its files may hold anything in them.
      else if (isFirstVersion)
        reporter.warn(`not ${name}`, () => `ignored the ${name} ${show(value)}, which is no number`);
      else reporter.error(`the ${name} must be a number, not ${show(value)}`);
    });
  }
  cursor.optional(fields, 'groups', (value) => {
    const groups: string[] = [];
    cursor.each(typeof value === 'string' ? [value] : value, (group) => groups.push(cursor.id(group) ?? ''));
    if (groups.some(Boolean)) target.join(row, rules.groupNames.spellAll(groups.filter(Boolean), reporter));
  });
}

function readStudents(cursor: Cursor, root: Fields, draft: Draft): void {
  const { rules } = draft;
  const isFirstVersion = toNumber(root.version) === 1;
  eachWith(cursor, root, 'students', STUDENT_FIELDS, (fields) => {
    const student = cursor.field(fields, 'id', (id) => cursor.resolve(id, draft.students));
    if (student >= 0) readCriteria(cursor, fields, draft, rules.students, student, isFirstVersion);
  });
  cursor.eachObject(root, 'applications', shapes.application, (fields) => {
    const [student, school] = [
      cursor.reference(fields, draft.students),
      cursor.reference(fields, draft.schools),
    ];
    if (student >= 0 && school >= 0)
      readCriteria(cursor, fields, draft, rules.applications, rules.addApplication(student, school), false);
  });
}

function readReserves(cursor: Cursor, root: Fields, draft: Draft): void {
  eachWith(cursor, root, 'schools', ['reserves'], (fields) => {
    const school = cursor.field(fields, 'id', (id) => cursor.resolve(id, draft.schools));
    cursor.eachObject(fields, 'reserves', shapes.reserve, (reserve) => {
      const group = cursor.field(reserve, 'group', (value) => cursor.id(value));
      const seats = readCapacity(cursor, reserve, 'seats');
      if (school >= 0 && group !== undefined)
        draft.rules.addReserve(school, group, seats, draft.capacities[school], cursor.reporter);
    });
  });
}

function readSupervisors(cursor: Cursor, root: Fields, { rules }: Draft): void {
  cursor.eachObject(root, 'supervisors', shapes.supervisor, (fields) => {
    const id = cursor.field(fields, 'id', (value) => cursor.id(value));
    const capacity = readCapacity(cursor, fields);
    if (id === undefined) return;
    const supervisor = rules.supervisors.intern(id, cursor.reporter);
    if (rules.supervisorCapacities[supervisor] !== undefined)
      cursor.reporter.error(`supervisor ${quote(id)} appears twice`);
    else rules.setSupervisorCapacity(supervisor, capacity, cursor.reporter);
  });
}

export function readSupervisorLists(cursor: Cursor, root: Fields, { rules, students }: Draft): void {
  const builder = new ListBuilder(cursor.reporter);
  const readList = listReader(cursor, builder, students);
  const given = new Set<number>();
  eachWith(cursor, root, 'supervisors', ['priorities'], (fields) => {
    const supervisor = cursor.field(fields, 'id', (id) => cursor.resolve(id, rules.supervisors));
    given.add(supervisor);
    cursor.field(fields, 'priorities', (list) => readList(supervisor, list));
  });
  const lists = builder.build(rules.supervisors.ids.length, students.ids.length, (supervisor, student) =>
    cursor.reporter.warn(
      'repeat',
      () =>
        `supervisor ${quote(rules.supervisors.ids[supervisor])} lists ${quote(students.ids[student])} twice; it keeps its first place`,
    ),
  );
  rules.supervisorLists = { lists, given };
}

/** The parts for the rules that a problem file has. */
export function rulesParts(cursor: Cursor, root: Fields): Parts {
  const has = (list: string, keys: string[]): boolean =>
    objectsIn(root[list]).some((fields) => keys.some((key) => !isAbsent(fields[key])));
  return {
    ...((has('students', STUDENT_FIELDS) || 'applications' in root) && {
      students: (draft: Draft) => readStudents(cursor, root, draft),
    }),
    ...(has('schools', ['reserves']) && { reserves: (draft: Draft) => readReserves(cursor, root, draft) }),
    ...('supervisors' in root && { supervisors: (draft: Draft) => readSupervisors(cursor, root, draft) }),
  };
}
