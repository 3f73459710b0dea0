/** A lottery as one ticket for each student, so that any form of a result can carry it. */
import { type SavedLottery, saveLottery } from '@smcut/admissions';
import type { IdIndex } from '../build/ids.js';
import { quote, type Reporter } from '../notes.js';
import type { Problem } from '../problem.js';

/** A school, with the student's position in its list where each school has a draw of its own. */
export type Draw = [school: string, position?: number];

export interface Ticket {
  readonly student: string;
  /** Their number, where one order of the students serves all schools. Lower is luckier. */
  readonly lottery?: number;
  /** Their schools as their own ties were broken. Present if they have ties, or each school has its own draw. */
  readonly draws?: Draw[];
}

/** One for each student, in input order. Null if no lottery broke a tie. */
export function ticketsOf(problem: Pick<Problem, 'lists' | 'lottery'>): Ticket[] | null {
  const saved = saveLottery(problem);
  if (!saved) return null;
  const { studentIds, schoolIds, preferences } = problem.lists;
  const { start, items, ranks } = preferences;
  const { students, atSchool } = saved;
  return studentIds.map((id, student) => {
    const ticket = students ? { student: id, lottery: students[student] } : { student: id };
    const [first, end] = [start[student], start[student + 1]];
    if (!atSchool && !ranks?.subarray(first, end).some((rank, i) => rank <= i)) return ticket;
    const draws = Array.from(items.subarray(first, end), (school, i): Draw => {
      const position = atSchool?.[first + i] ?? NaN;
      return Number.isNaN(position) ? [schoolIds[school]] : [schoolIds[school], position];
    });
    return { ...ticket, draws };
  });
}

/** A list of ids with numbers, given as such or as JSON text in a cell. Undefined after an error. */
export function numberedIds(
  value: unknown,
  what: string,
  reporter: Reporter,
): [string, number?][] | undefined {
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) &&
    typeof pair[0] === 'string' &&
    (pair.length === 1 || Number.isFinite(Number(pair[1])));
  try {
    const pairs: unknown = typeof value === 'string' ? JSON.parse(value) : value;
    if (Array.isArray(pairs) && pairs.every(isPair))
      return (pairs as [string, unknown?][]).map(([id, number]) =>
        number === undefined ? [id] : [id, Number(number)],
      );
  } catch {
    // Reported below, as a wrong shape is.
  }
  reporter.error(`the ${what} must be a list such as [["north",3]], not ${quote(String(value))}`);
  return undefined;
}

/** A saved lottery while it is being read. What it says of schools and choices that are gone is of no use, and is skipped. */
export class LotteryDraft {
  private readonly columns: { -readonly [Name in keyof SavedLottery]: Float64Array } = {};

  constructor(
    private readonly lists: Problem['lists'],
    private readonly schools: IdIndex,
  ) {}

  get saved(): SavedLottery | undefined {
    return Object.keys(this.columns).length > 0 ? this.columns : undefined;
  }

  setNumber(side: 'students' | 'schools', index: number, number: number, reporter: Reporter): void {
    const ids = side === 'students' ? this.lists.studentIds : this.lists.schoolIds;
    const column = (this.columns[side] ??= new Float64Array(ids.length).fill(NaN));
    if (column[index] !== number && !Number.isNaN(column[index]))
      reporter.error(`${quote(ids[index])} has two lottery numbers`);
    column[index] = number;
  }

  setPosition(list: 'atSchool' | 'atStudent', student: number, school: number, position: number): void {
    const { start, items } = this.lists.preferences;
    const column = (this.columns[list] ??= new Float64Array(items.length).fill(NaN));
    const choice = items.subarray(start[student], start[student + 1]).indexOf(school);
    if (choice >= 0) column[start[student] + choice] = position;
  }

  addTicket(student: number, lottery: number | undefined, draws: unknown, reporter: Reporter): void {
    if (lottery !== undefined) this.setNumber('students', student, lottery, reporter);
    if (draws === undefined || draws === null || draws === '') return;
    numberedIds(draws, 'draws', reporter)?.forEach(([id, position], place) => {
      const school = this.schools.find(id);
      this.setPosition('atStudent', student, school, place + 1);
      if (position !== undefined) this.setPosition('atSchool', student, school, position);
    });
  }
}
