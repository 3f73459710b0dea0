/** What has happened since the offers went out, as a table. */
import { checkCapacity } from '../build/draft.js';
import { IdIndex } from '../build/ids.js';
import { PREAMBLE_ROWS } from '../infer/header.js';
import type { Row } from '../infer/table.js';
import { fit, fitAsBareId, keywordIn } from '../infer/vocabulary.js';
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

const HEADERS: readonly ((header: string) => boolean)[] = [
  (header) => fit(header, 'student') < Infinity,
  (header) => /^(status|reply|response|decision)$/i.test(header),
  (header) => fit(header, 'school') < Infinity,
  (header) => fit(header, 'capacity') < Infinity,
];
const DECLINES = /^(declin(e[ds]?|ing)|withdr[ae]wn?)$/;
const KEEPS = /^(accept(ed|s)?|late|)$/;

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
  const columnsOf = ({ cells }: Row): number[] => HEADERS.map((test) => cells.findIndex(test));
  const countOf = (row: Row): number => columnsOf(row).filter((column) => column >= 0).length;
  // Titles may stand above the header, and no student may.
  const top = head.slice(0, PREAMBLE_ROWS);
  const firstId = top.findIndex(
    ({ cells }, i) => i > 0 && cells.some((cell) => students.has(cell) || schools.has(cell)),
  );
  const header = top
    .slice(0, firstId < 0 ? undefined : firstId)
    .reduce((best, row) => (countOf(row) > countOf(best) ? row : best));
  const [first, status, school, capacity] = columnsOf(header);
  // Of an id and a name, the one that the problem goes by.
  const student = header.cells.reduce((best, cell, column) => {
    const hits = (each: number): number => head.filter(({ cells }) => students.has(cells[each] ?? '')).length;
    return (HEADERS[0](cell) || fitAsBareId(cell) < Infinity) && hits(column) > hits(best) ? column : best;
  }, first);
  if (header !== head[0]) reporter.info(`skipped what is above row ${header.number}`);
  if (student < 0 && (school < 0 || capacity < 0))
    reporter.fail('the table must have the header "student", or "school" and "capacity"');
  const others = header.cells.filter(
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
  table.forEachRow({ from: header.number + 1, width: Infinity }, (cells) => {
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
    else if (status < 0 || DECLINES.test(keywordIn(reply))) declines.add(index);
    else if (!KEEPS.test(keywordIn(reply)))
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
