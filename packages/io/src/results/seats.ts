import { fold } from '../build/ids.js';
import { quote } from '../notes.js';
import type { Problem } from '../problem.js';

/** The seats of a result while it is read: one for each student, for each that they need, or for each period. */
export class SeatsDraft {
  readonly schools: Int32Array;
  private readonly isTaken: Uint8Array;
  private readonly start: Int32Array;
  private readonly periods?: string[];

  constructor({ lists: { studentIds, needs }, periods }: Pick<Problem, 'lists' | 'periods'>) {
    const start = (this.start = new Int32Array(studentIds.length + 1));
    for (let student = 0; student < studentIds.length; student++)
      start[student + 1] = start[student] + (periods?.length ?? needs?.[student] ?? 1);
    this.schools = new Int32Array(start[studentIds.length]).fill(-1);
    this.isTaken = new Uint8Array(this.schools.length);
    this.periods = periods?.map(({ id }) => fold(id));
  }

  /** Returns what is wrong with the row, in words that follow the student's id. */
  place(student: number, school: number, period: string): string | undefined {
    const { schools, isTaken, start, periods } = this;
    const index = periods?.indexOf(fold(period)) ?? 0;
    if (index < 0)
      return period ? `has a seat in the unknown period ${quote(period)}` : 'has a row without a "period"';
    let seat = start[student] + index;
    const count = periods ? 1 : start[student + 1] - seat;
    if (count > 1) {
      const own = schools.subarray(seat, seat + count);
      if (school < 0) return undefined;
      if (own.includes(school)) return 'has two seats at one school';
      if (!own.includes(-1)) return `has more than the ${count} seats that they need`;
      seat += own.indexOf(-1);
    }
    if (isTaken[seat] && schools[seat] !== school) return 'appears twice, with different schools';
    isTaken[seat] = 1;
    schools[seat] = school;
    return undefined;
  }
}
