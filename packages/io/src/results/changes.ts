/** What has happened since the offers went out, as a table. */
import { checkCapacity } from '../build/draft.js';
import { IdIndex } from '../build/ids.js';
import { type Note, quote } from '../notes.js';
import type { NamedBytes, ReadOptions } from '../options.js';
import type { Problem } from '../problem.js';
import { startReading } from '../reading.js';
import { openRows } from '../decode/open.js';

export interface Changes {
  readonly declines: string[];
  readonly capacities: { readonly school: string; readonly capacity: number }[];
  readonly notes: Note[];
}

const HEADERS = {
  student: ['student'],
  status: ['status', 'reply'],
  school: ['school'],
  capacity: ['capacity', 'seats'],
};
const DECLINES = /^(declined?|withdrawn)$/i;
const KEEPS = /^(accept(ed)?|late|)$/i;

/**
 * Reads a table with the headers `student` and perhaps `status`, or `school` and `capacity`, or all four. Without a
 * status, every student in it declines.
 * @throws InputError for unknown ids, and for whatever might be mistaken for a decline.
 */
export async function readChanges(
  file: NamedBytes,
  { lists }: Pick<Problem, 'lists'>,
  options: Pick<ReadOptions, 'encoding'> = {},
): Promise<Changes> {
  const reading = startReading(options);
  const [students, schools] = [
    new IdIndex('student', lists.studentIds),
    new IdIndex('school', lists.schoolIds),
  ];
  const { Table } = await import('../read/tables/index.js');
  const rows = await openRows(file, reading, 'changes', (title) => title.trim().toLowerCase() === 'changes');
  const table = new Table(
    rows,
    reading.log,
    (text) => students.has(text) || schools.has(text),
    undefined,
    true,
  );
  const { reporter, head } = table;
  const headers = head[0].cells.map((cell) => cell.toLowerCase());
  const [student, status, school, capacity] = Object.values(HEADERS).map((names) =>
    headers.findIndex((header) => names.includes(header)),
  );
  if (student < 0 && (school < 0 || capacity < 0))
    reporter.fail('the first row must have the header "student", or "school" and "capacity"');
  const others = head[0].cells.filter(
    (cell, column) => cell !== '' && ![student, status, school, capacity].includes(column),
  );
  const named = others.map((header) => quote(header)).join(', ');
  if (others.length > 0 && student >= 0 && status < 0)
    reporter.fail(
      `without a "status" column every student here would decline, whatever stands under ${named}`,
    );
  if (others.length > 0) reporter.info(`ignored ${named}`);

  const declines = new Set<number>();
  const seats = new Map<number, number>();
  table.forEachRow({ from: head[0].number + 1, width: Infinity }, (cells) => {
    const [who = '', reply = '', where = '', count = ''] = [student, status, school, capacity].map(
      (column) => cells[column],
    );
    if (count !== '' || (where !== '' && who === '')) {
      const index = schools.resolve(where, reporter);
      const number = checkCapacity(table.number(count, capacity), count, reporter);
      if ((seats.get(index) ?? number) !== number)
        reporter.error(`school ${quote(where)} has two capacities`);
      seats.set(index, number);
    }
    if (who === '' && reply === '') return;
    const index = students.resolve(who, reporter);
    if (status < 0 && where !== '')
      reporter.error('a row with a student and a school needs a "status" column');
    else if (status < 0 || DECLINES.test(reply)) declines.add(index);
    else if (!KEEPS.test(reply))
      reporter.error(`the status must be "declined", "accepted" or blank, not ${quote(reply)}`);
  });
  reading.log.throwProblems();
  return {
    declines: Array.from(declines, (index) => lists.studentIds[index]),
    capacities: Array.from(seats, ([index, number]) => ({
      school: lists.schoolIds[index],
      capacity: number,
    })),
    notes: reading.log.notes,
  };
}
