// The state of a market while students propose, in buffers that are reused from run to run.
//
// A school's students are marked by one bit for each slot of its list. Its bar, the slot of its worst
// student, only ever rises, so finding the next worst costs one pass over those bits in all.
import { type Market, UNPLACED } from './market.js';

/** The last marked slot before `slot`. There must be one. */
function markedBefore(held: Int32Array, slot: number): number {
  let word = slot >> 5;
  let bits = held[word] & ~(-1 << slot);
  while (bits === 0) bits = held[--word];
  return (word << 5) + 31 - Math.clz32(bits);
}

export class Seats {
  /** For each student, their entry or UNPLACED. */
  readonly entries: Int32Array;
  /** A school takes a student whose slot is below its bar. Once it is full, the bar is its worst student's slot. */
  readonly bar: Int32Array;
  /** Free seats, and -1 for a school that can take nobody. */
  readonly free: Int32Array;
  private readonly held: Int32Array;

  constructor(private readonly market: Market) {
    this.entries = new Int32Array(market.studentCount);
    this.bar = new Int32Array(market.schoolCount);
    this.free = new Int32Array(market.schoolCount);
    this.held = new Int32Array((market.priorities.items.length >> 5) + 1);
  }

  /** Deferred acceptance with students proposing: leaves the student-optimal matching in `entries`. */
  fill(capacities: Float64Array, absent: Uint8Array): void {
    this.open(capacities);
    this.propose(absent);
  }

  private open(capacities: Float64Array): void {
    const { bar, free } = this;
    const { start } = this.market.priorities;
    this.held.fill(0);
    for (let school = 0; school < bar.length; school++) {
      // One seat more than the list is long is as good as any number.
      const seats = Math.min(capacities[school], start[school + 1] - start[school] + 1);
      free[school] = seats > 0 ? seats : -1;
      bar[school] = seats > 0 ? start[school + 1] : 0;
    }
  }

  private propose(absent: Uint8Array): void {
    const { entries, bar, free, held } = this;
    const { start, items: schools } = this.market.preferences;
    const { slots, priorities } = this.market;
    const students = priorities.items;
    for (let newcomer = 0; newcomer < entries.length; newcomer++) {
      entries[newcomer] = UNPLACED;
      if (absent[newcomer]) continue;
      for (let student = newcomer, entry = start[student]; ; entry = entries[student] + 1) {
        const end = start[student + 1];
        while (entry < end && slots[entry] >= bar[schools[entry]]) entry++;
        if (entry === end) {
          entries[student] = UNPLACED;
          break;
        }
        const school = schools[entry];
        entries[student] = entry;
        if (free[school] > 0) {
          held[slots[entry] >> 5] |= 1 << slots[entry];
          if (--free[school] === 0) bar[school] = markedBefore(held, bar[school]);
          break;
        }
        student = students[bar[school]];
        this.replaceWorst(school, slots[entry]);
      }
    }
  }

  /** Gives the seat of a full school's worst student to the student in `slot`. */
  replaceWorst(school: number, slot: number): void {
    this.held[slot >> 5] |= 1 << slot;
    this.bar[school] = markedBefore(this.held, this.bar[school]);
  }
}
