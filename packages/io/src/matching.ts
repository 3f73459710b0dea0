import { Cursor, isFields } from './document/cursor.js';
import { parseJson, parseYaml } from './document/syntax.js';
import { sniffFormat } from './formats.js';
import { IdIndex } from './ids.js';
import { type Note, quote, type Reporter } from './notes.js';
import type { NamedBytes, ReadOptions } from './options.js';
import type { Problem } from './problem.js';
import { startReading } from './read.js';
import { openRows } from './sources.js';
import { meansBlank } from './vocabulary.js';

/** A matching as a file gives it. Its ids are checked; whether it is feasible or stable is not. */
export interface MatchingFile {
  /** For each student, a school, or -1 if the student is unplaced or not mentioned. */
  readonly schools: Int32Array;
  /** For each student, 1 if the file has a row for them. */
  readonly mentioned: Uint8Array;
  /** The stage that a result's JSON is for: the first, or a scenario from 1. */
  readonly stage?: 'first' | number;
  readonly notes: Note[];
}

const UNPLACED =
  /^(un(placed|matched|assigned)|not (placed|matched|assigned)|no (school|place|offer)|0|-1)$/i;

/** Visits the `student` and `school` of each row of a result's `matching`, or of a bare list of rows. */
function forEachRow(cursor: Cursor, root: unknown, visit: (student: string, school: string) => void): void {
  const readRows = (rows: unknown): void =>
    cursor.each(rows, (row) => {
      if (!isFields(row) || !('school' in row))
        return cursor.reporter.error('expected a "student" and a "school"');
      const student = cursor.field(row, 'student', (value) => cursor.id(value));
      const school = cursor.field(row, 'school', (value) => (value === null ? '' : cursor.id(value)));
      if (student !== undefined && school !== undefined) visit(student, school);
    });
  if (isFields(root)) cursor.field(root, 'matching', readRows);
  else readRows(root);
}

function stageOf(root: unknown): MatchingFile['stage'] {
  if (!isFields(root)) return undefined;
  if (root.kind === 'two-stage') return 'first';
  return root.kind === 'reassign' && typeof root.scenario === 'number' ? root.scenario : undefined;
}

/**
 * Reads a `student, school` table, a workbook with one, or the JSON of a result. A blank school, `null`
 * or a word such as `unplaced` means no seat.
 * @throws InputError for unknown ids, and for a student with two schools.
 */
export async function readMatching(
  { name, bytes }: NamedBytes,
  problem: Pick<Problem, 'lists'>,
  options: Pick<ReadOptions, 'encoding'> = {},
): Promise<MatchingFile> {
  const reading = startReading(options);
  const { log, decoding } = reading;
  const students = new IdIndex('student', problem.lists.studentIds);
  const schools = new IdIndex('school', problem.lists.schoolIds);
  const schoolOf = new Int32Array(students.ids.length).fill(-1);
  const mentioned = new Uint8Array(students.ids.length);

  const place = (studentId: string, schoolId: string, reporter: Reporter): void => {
    const student = students.resolve(studentId, reporter);
    const unplaced =
      !schools.has(schoolId) && (schoolId === '' || meansBlank(schoolId) || UNPLACED.test(schoolId));
    if (unplaced && schoolId !== '') reporter.info('unplaced', () => `read ${quote(schoolId)} as unplaced`);
    const school = unplaced ? -1 : schools.resolve(schoolId, reporter);
    if (student < 0) return;
    if (mentioned[student] && schoolOf[student] !== school) {
      reporter.error(`student ${quote(studentId)} appears twice, with different schools`);
    }
    mentioned[student] = 1;
    schoolOf[student] = school;
  };

  const file = { name, bytes };
  const format = sniffFormat(file);
  let stage: MatchingFile['stage'];
  if (format === 'json' || format === 'yaml') {
    const cursor = new Cursor(log, file.name);
    const root = await (format === 'json' ? parseJson : parseYaml)(file.bytes, decoding, cursor.reporter);
    forEachRow(cursor, root, (student, school) => place(student, school, cursor.reporter));
    stage = stageOf(root);
  } else {
    const { forEachPair, Table } = await import('./tables/index.js');
    const rows = await openRows(
      file,
      reading,
      'matching',
      (title) => title.trim().toLowerCase() === 'matching',
    );
    const table = new Table(rows, log, (text) => students.has(text) || schools.has(text));
    forEachPair(table, { students, schools }, undefined, (student, school) =>
      place(student, school, table.reporter),
    );
  }
  log.throwProblems();
  return { schools: schoolOf, mentioned, ...(stage !== undefined && { stage }), notes: log.notes };
}
