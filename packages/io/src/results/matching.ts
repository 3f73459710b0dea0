/** Results and lotteries, read back. */
import type { SavedLottery } from '@smcut/admissions';
import { checkCapacity } from '../build/draft.js';
import { IdIndex, suggestion } from '../build/ids.js';
import { sniffFormat } from '../decode/formats.js';
import { openRows } from '../decode/open.js';
import { parseJson, parseYaml } from '../decode/syntax.js';
import { Table } from '../infer/table.js';
import { keywordIn, meansBlank } from '../infer/vocabulary.js';
import { type Note, quote, type Reporter } from '../notes.js';
import type { NamedBytes, ReadOptions } from '../options.js';
import type { Problem, StageChanges } from '../problem.js';
import { Cursor, type Fields, isAbsent, isFields, show, toNumber } from '../read/document/cursor.js';
import { type Reading, startReading } from '../reading.js';
import { CarriedPolicy } from './carried-policy.js';
import { type MadeWith, madeWithOf, readMadeWith } from './made-with.js';
import { SeatsDraft } from './seats.js';
import { LotteryDraft, numberedIds } from './tickets.js';

/** A matching as a file gives it. Its ids are checked; whether it is feasible or stable is not. */
export interface MatchingFile {
  /** For each student, a school, or -1 if unplaced or not mentioned. With `needs` or periods, a student has one for each in turn. */
  readonly schools: Int32Array;
  /** For each student, 1 if the file has a row for them. */
  readonly mentioned: Uint8Array;
  /** The stage that a result's JSON is for: the first, or a scenario from 1. */
  readonly stage?: 'first' | number;
  /** If it is for a round after the second: the scenario of each round, of which `stage` is the first. */
  readonly history?: readonly number[];
  readonly notes: Note[];
  /** The lottery that the result carries. Give it, with the same problem, to `withLottery`. */
  readonly lottery?: SavedLottery;
  /** The students who have declined, or left in a result of `reassign`, in input order. */
  readonly declined?: number[];
  /** The students who applied after the first round, in input order. */
  readonly late?: number[];
  /** The capacities that earlier rounds changed. */
  readonly capacities?: StageChanges['capacities'];
  /** The rules that the result says it was made with. */
  readonly madeWith?: MadeWith;
  /** The policy that it carries, as it stands there. `@smcut/jobs` checks it. */
  readonly policy?: object;
  /** For each student, the school that they gave up when they declined, or -1. Present if the result says. */
  readonly gaveUp?: Int32Array;
  /** The students whose decline was taken back, in input order. */
  readonly reinstated?: number[];
  /** For each student, the mark that `fingerprintsOf` gave their application, or an empty text. */
  readonly fingerprints?: readonly string[];
}

const UNPLACED =
  /^(un(placed|matched|assigned)|not (placed|matched|assigned)|no (school|place|offer)|0|-1)$/i;

const STATUSES = ['declined', 'late', 'reinstated'] as const;

const isMatchingSheet = (title: string): boolean => title.trim().toLowerCase() === 'matching';

class ResultDraft {
  readonly students: IdIndex;
  readonly schools: IdIndex;
  readonly seats: SeatsDraft;
  readonly mentioned: Uint8Array;
  readonly lottery: LotteryDraft;
  readonly declined = new Set<number>();
  readonly late = new Set<number>();
  readonly reinstated = new Set<number>();
  gaveUp?: Int32Array;
  readonly fingerprints: string[] = [];
  readonly capacities = new Map<number, number>();
  madeWith: MadeWith = {};
  readonly policy = new CarriedPolicy();

  /** @param isLottery Only the lottery is wanted, so those who have since left the market are skipped. */
  constructor(
    problem: Pick<Problem, 'lists' | 'periods'>,
    readonly isLottery: boolean,
  ) {
    const { lists } = problem;
    this.students = new IdIndex('student', lists.studentIds);
    this.schools = new IdIndex('school', lists.schoolIds);
    this.seats = new SeatsDraft(problem);
    this.mentioned = new Uint8Array(lists.studentIds.length);
    this.lottery = new LotteryDraft(lists, this.schools);
  }

  find(index: IdIndex, id: string, reporter: Reporter): number {
    if (!this.isLottery || index.has(id)) return index.resolve(id, reporter);
    reporter.warn(
      `gone ${index.side}`,
      () => `${index.side} ${quote(id)} is in the lottery, but not in the market`,
    );
    return -1;
  }

  /** Returns the student, or -1. One who has declined need not be in the market any more. */
  place(
    studentId: string,
    schoolId: string,
    period: string,
    hasDeclined: boolean,
    reporter: Reporter,
  ): number {
    const { schools, mentioned } = this;
    if (!this.isLottery && studentId !== '' && !this.students.has(studentId))
      return this.skip(studentId, hasDeclined, reporter);
    const student = this.find(this.students, studentId, reporter);
    if (this.isLottery) return student;
    const unplaced =
      !schools.has(schoolId) && (schoolId === '' || meansBlank(schoolId) || UNPLACED.test(schoolId));
    if (unplaced && schoolId !== '') reporter.info('unplaced', () => `read ${quote(schoolId)} as unplaced`);
    const school = unplaced ? -1 : schools.resolve(schoolId, reporter);
    if (student < 0) return student;
    const fault = this.seats.place(student, school, period);
    if (fault) reporter.error(`student ${quote(studentId)} ${fault}`);
    mentioned[student] = 1;
    return student;
  }

  private skip(id: string, hasDeclined: boolean, reporter: Reporter): number {
    const hint = (): string => suggestion(id, this.students.ids);
    if (hasDeclined)
      reporter.info(
        'removed',
        () => `student ${quote(id)} has declined and is no longer in the input, so is left out`,
      );
    else
      reporter.error(
        `unknown student: ${id}`,
        () =>
          `unknown student ${quote(id)}${hint() || '; if they have left, mark them as "declined" here, or keep them in the input'}`,
      );
    return -1;
  }

  /** A school that has since gone has no seat to give back. */
  giveUp(student: number, school: string): void {
    if (student >= 0)
      (this.gaveUp ??= new Int32Array(this.mentioned.length).fill(-1))[student] = this.schools.has(school)
        ? this.schools.find(school)
        : -1;
  }

  resize(id: string, seats: number | undefined, reporter: Reporter): void {
    this.capacities.set(this.find(this.schools, id, reporter), checkCapacity(seats, String(seats), reporter));
  }
}

/** Reads a result's JSON, or a bare list of its rows. */
function readDocument(cursor: Cursor, root: unknown, draft: ResultDraft): void {
  const { reporter } = cursor;
  const idIn = (row: Fields, key: string): string | undefined =>
    cursor.field(row, key, (value) => cursor.id(value));
  const eachRow = (rows: unknown, needs: string[], visit: (row: Fields) => void): void =>
    cursor.each(rows, (row) => {
      if (isFields(row) && needs.slice(-1).every((key) => key in row)) visit(row);
      else reporter.error(`expected ${needs.map((key) => `a "${key}"`).join(' and ')}`);
    });
  // Those whom `reassign` lists as having left are as good as declined.
  const gone = isFields(root) && root.kind === 'reassign' ? 'left' : 'declined';
  const goneIds = isFields(root) ? root[gone] : undefined;
  const declined = new Set(Array.isArray(goneIds) ? goneIds.map(String) : []);
  const isRemoved = (id: string): boolean => declined.has(id) && !draft.students.has(id);
  const marks = isFields(root) && typeof root.fingerprints === 'string' ? root.fingerprints.split(' ') : [];
  const readRows = (rows: unknown): void => {
    const isInStep = Array.isArray(rows) && rows.length === marks.length;
    let next = 0;
    eachRow(rows, ['student', 'school'], (row) => {
      const [student, school, mark] = [
        idIn(row, 'student'),
        row.school === null ? '' : idIn(row, 'school'),
        marks[next++],
      ];
      const index =
        student === undefined || school === undefined
          ? -1
          : draft.place(student, school, String(row.period ?? ''), declined.has(student), reporter);
      if (index >= 0 && isInStep) draft.fingerprints[index] = mark;
    });
  };
  if (!isFields(root)) return readRows(root);
  cursor.field(root, 'matching', readRows);
  cursor.optional(root, 'tickets', (tickets) =>
    eachRow(tickets, ['student'], (ticket) => {
      const id = idIn(ticket, 'student') ?? '';
      // A ticket is of no use without its student, and a row of theirs has been judged above.
      if (!draft.isLottery && id !== '' && !draft.students.has(id)) return;
      const student = draft.find(draft.students, id, reporter);
      if (!isAbsent(ticket.lottery) && toNumber(ticket.lottery) === undefined)
        reporter.error(`the lottery number must be a number, not ${show(ticket.lottery)}`);
      if (student >= 0) draft.lottery.addTicket(student, toNumber(ticket.lottery), ticket.draws, reporter);
    }),
  );
  if (draft.isLottery) return;
  draft.madeWith = madeWithOf(root);
  if (isFields(root.policy)) draft.policy.whole = root.policy;
  for (const status of STATUSES)
    cursor.optional(root, status === 'declined' ? gone : status, (ids) =>
      cursor.each(
        ids,
        (id) => isRemoved(String(id)) || draft[status].add(cursor.resolve(id, draft.students)),
      ),
    );
  // A result that is older than `gaveUp` tells the seats of its own round.
  cursor.optional(root, 'gaveUp' in root ? 'gaveUp' : 'declines', (rows) =>
    eachRow(
      rows,
      ['student', 'school'],
      ({ student, school }) =>
        draft.students.has(String(student)) &&
        draft.giveUp(draft.students.find(String(student)), String(school ?? '')),
    ),
  );
  cursor.optional(root, 'capacities', (rows) =>
    eachRow(rows, ['school', 'capacity'], (row) =>
      draft.resize(idIn(row, 'school') ?? '', toNumber(row.capacity), reporter),
    ),
  );
}

type Stage = Pick<MatchingFile, 'stage' | 'history'>;

function stageOf(root: unknown): Stage {
  if (!isFields(root)) return {};
  if (root.kind === 'two-stage') return { stage: 'first' };
  if (root.kind !== 'reassign' || typeof root.scenario !== 'number') return {};
  const { scenario, history } = root;
  return { stage: scenario, ...(Array.isArray(history) && { history: history.map(Number) }) };
}

/** Reads `side, id, position, list`. */
function readDrawn(table: Table, draft: ResultDraft): void {
  const { reporter, head } = table;
  table.forEachRow({ from: head[0].number + 1, width: Infinity }, ([side, id = '', cell = '', list = '']) => {
    const position = table.number(cell, 2);
    if (side !== 'student' && side !== 'school')
      return reporter.error(`the side must be "student" or "school", not ${quote(side)}`);
    if (position === undefined) return reporter.error(`the position must be a number, not ${quote(cell)}`);
    const [own, other] =
      side === 'student' ? [draft.students, draft.schools] : [draft.schools, draft.students];
    const [index, owner] = [
      draft.find(own, id, reporter),
      list === '' ? 0 : draft.find(other, list, reporter),
    ];
    if (index < 0 || owner < 0) return;
    if (list === '') draft.lottery.setNumber(`${side}s`, index, position, reporter);
    else if (side === 'student') draft.lottery.setPosition('atSchool', index, owner, position);
    else draft.lottery.setPosition('atStudent', owner, index, position);
  });
}

/** Reads `student, school`, and the columns `lottery`, `draws`, `status`, `capacities` and `made with` that results may add. */
async function readTable(file: NamedBytes, reading: Reading, draft: ResultDraft): Promise<void> {
  const { forEachPair, Table } = await import('../read/tables/index.js');
  const rows = await openRows(file, reading, 'matching', isMatchingSheet);
  const table = new Table(rows, reading.log, (text) => draft.students.has(text) || draft.schools.has(text));
  const { reporter } = table;
  if (draft.isLottery && table.head[0].cells.slice(0, 3).join().toLowerCase() === 'side,id,position')
    return readDrawn(table, draft);
  forEachPair(table, draft, undefined, (studentId, schoolId, _cell, _column, cellUnder) => {
    const [lottery, text] = [cellUnder('lottery'), cellUnder('status')];
    const status = STATUSES.find((known) => known === keywordIn(text));
    const student = draft.place(
      studentId,
      schoolId,
      cellUnder('period') || cellUnder('day'),
      status === 'declined',
      reporter,
    );
    // We write a point, whatever the separator.
    const number = lottery === '' ? undefined : (toNumber(lottery) ?? table.number(lottery));
    if (lottery !== '' && number === undefined)
      reporter.warn('lottery', () => `ignored the lottery number ${quote(lottery)}, which is no number`);
    if (student >= 0) draft.lottery.addTicket(student, number, cellUnder('draws'), reporter);
    if (draft.isLottery) return;
    // These two are of the whole result, whoever's row they stand in.
    const [capacities, made] = [cellUnder('capacities'), cellUnder('made with')];
    for (const [id, seats] of (capacities && numberedIds(capacities, 'capacities', reporter)) || [])
      draft.resize(id, seats, reporter);
    if (made) draft.madeWith = { ...draft.madeWith, ...readMadeWith(made, reporter) };
    draft.policy.add(cellUnder('policy'), reporter);
    if (student < 0) return;
    if (cellUnder('gave up')) draft.giveUp(student, cellUnder('gave up'));
    draft.fingerprints[student] = cellUnder('fingerprint');
    if (status) draft[status].add(student);
    else if (/^(declin|withdr)/i.test(text))
      reporter.warn('status', () => `ignored the status ${quote(text)}; a decline is written "declined"`);
  });
}

async function readResult({ name, bytes }: NamedBytes, reading: Reading, draft: ResultDraft): Promise<Stage> {
  const format = sniffFormat({ name, bytes });
  let root: unknown;
  if (format === 'json' || format === 'yaml') {
    const cursor = new Cursor(reading.log, name);
    root = await (format === 'json' ? parseJson : parseYaml)(bytes, reading.decoding, cursor.reporter);
    readDocument(cursor, root, draft);
  } else await readTable({ name, bytes }, reading, draft);
  reading.log.throwProblems();
  return stageOf(root);
}

/** The policy that a result carries. It says which columns of the problem matter, and so is read first. */
export async function readCarriedPolicy(
  { name, bytes }: NamedBytes,
  options: Pick<ReadOptions, 'encoding'> = {},
): Promise<object | undefined> {
  const format = sniffFormat({ name, bytes });
  // Text in which the word does not occur need not be parsed. Wide encodings have zeros between its letters.
  if (
    format !== 'xlsx' &&
    !/p\0*o\0*l\0*i\0*c\0*y/i.test(
      new TextDecoder('latin1').decode(format === 'csv' ? bytes.subarray(0, 2 ** 16) : bytes),
    )
  )
    return undefined;
  const reading = startReading(options);
  const reporter = reading.log.at(name);
  if (format === 'json' || format === 'yaml') {
    const root = await (format === 'json' ? parseJson : parseYaml)(bytes, reading.decoding, reporter);
    return isFields(root) && isFields(root.policy) ? root.policy : undefined;
  }
  const { Table } = await import('../read/tables/index.js');
  const table = new Table(
    await openRows({ name, bytes }, reading, 'matching', isMatchingSheet),
    reading.log,
    () => false,
  );
  const carried = new CarriedPolicy();
  let column = -1;
  table.scan((cells) => {
    if (column < 0) column = cells.findIndex((cell) => cell.toLowerCase() === 'policy');
    else carried.add(cells[column] ?? '', reporter);
    return false;
  });
  return carried.finish(reporter);
}

/** The lottery in what `lotteryTable` wrote, or in a result. */
export async function readLottery(
  file: NamedBytes,
  { lists }: Problem,
  reading: Reading,
): Promise<SavedLottery | undefined> {
  const draft = new ResultDraft({ lists }, true);
  await readResult(file, reading, draft);
  const { saved } = draft.lottery;
  if (!saved && (lists.priorities.ranks ?? lists.preferences.ranks) && !lists.supervisors)
    reading.log.at(file.name).fail('it holds no lottery numbers for anyone in this market');
  return saved;
}

/**
 * Reads a `student, school` table, a workbook with one, or the JSON of a result. A blank school, `null`
 * or a word such as `unplaced` means no seat.
 * @throws InputError for unknown ids but those of students who declined, and for a student with two schools.
 */
export async function readMatching(
  file: NamedBytes,
  problem: Pick<Problem, 'lists' | 'periods'>,
  options: Pick<ReadOptions, 'encoding'> = {},
): Promise<MatchingFile> {
  const reading = startReading(options);
  const draft = new ResultDraft(problem, false);
  const stage = await readResult(file, reading, draft);
  const { seats, mentioned, declined, late, capacities, madeWith } = draft;
  const policy = draft.policy.finish(reading.log.at(file.name));
  return {
    schools: seats.schools,
    mentioned,
    ...stage,
    notes: reading.log.notes,
    ...(draft.lottery.saved && { lottery: draft.lottery.saved }),
    ...(declined.size > 0 && { declined: [...declined].sort((a, b) => a - b) }),
    ...(late.size > 0 && { late: [...late].sort((a, b) => a - b) }),
    ...(capacities.size > 0 && {
      capacities: Array.from(capacities, ([school, capacity]) => ({ school, capacity })),
    }),
    ...(Object.keys(madeWith).length > 0 && { madeWith }),
    ...(policy && { policy }),
    ...(draft.gaveUp && { gaveUp: draft.gaveUp }),
    ...(draft.reinstated.size > 0 && { reinstated: [...draft.reinstated].sort((a, b) => a - b) }),
    ...(draft.fingerprints.some(Boolean) && {
      fingerprints: Array.from(mentioned, (_, student) => draft.fingerprints[student] ?? ''),
    }),
  };
}
