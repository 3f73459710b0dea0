// From the student-optimal matching down to the school-optimal one, in about one pass over the students'
// lists (Gale and Shapley 1962; Gusfield 1987; Bansal, Agrawal and Malhotra 2007).
//
// A school's students are marked by one bit for each slot of its list. Its bar, the slot of its worst
// student, only ever rises, so finding the next worst costs one pass over those bits in all.
import { UNPLACED } from '../lists.js';
import type { Market } from '../market.js';
import { FINISHED, OFF_PATH, type RotationLog } from './rotation-log.js';

/** The last marked slot before `slot`. There must be one. */
export function markedBefore(held: Int32Array, slot: number): number {
  let word = slot >> 5;
  let bits = held[word] & ~(-1 << slot);
  while (bits === 0) bits = held[--word];
  return (word << 5) + 31 - Math.clz32(bits);
}

export class Descent {
  /** For each student, their entry or UNPLACED. */
  readonly entries: Int32Array;
  /** A school takes a student whose slot is below its bar. Once it is full, that is its worst student's slot. */
  private readonly bar: Int32Array;
  private readonly free: Int32Array;
  private readonly held: Int32Array;
  /** Students who have yet to propose. */
  private readonly waiting: Int32Array;
  /** For each school, where the scan of its worst student's list stands. */
  private readonly scan: Int32Array;
  private readonly path: Int32Array;
  /** For each school, its place on the path, OFF_PATH or FINISHED. */
  private readonly place: Int32Array;

  constructor(private readonly market: Market) {
    const { studentCount, schoolCount } = market;
    this.entries = new Int32Array(studentCount);
    this.waiting = new Int32Array(studentCount);
    this.held = new Int32Array((market.priorities.items.length >> 5) + 1);
    this.bar = new Int32Array(schoolCount);
    this.free = new Int32Array(schoolCount);
    this.scan = new Int32Array(schoolCount);
    this.path = new Int32Array(schoolCount);
    this.place = new Int32Array(schoolCount);
  }

  /** Deferred acceptance with students proposing: leaves the student-optimal matching in `entries`. */
  start(capacities: Float64Array, absent: Uint8Array): void {
    this.openSchools(capacities);
    for (let count = this.callStudents(absent); count > 0;) count = this.propose(count);
  }

  private openSchools(capacities: Float64Array): void {
    const { bar, free, place } = this;
    const { start } = this.market.priorities;
    this.held.fill(0);
    for (let school = 0; school < bar.length; school++) {
      // One seat more than the list is long is as good as any number.
      const seats = Math.min(capacities[school], start[school + 1] - start[school] + 1) | 0;
      free[school] = seats;
      bar[school] = start[school + 1] & (-seats >> 31);
      place[school] = FINISHED;
    }
  }

  /** A waiting student's entry is the last one that they tried. */
  private callStudents(absent: Uint8Array): number {
    const { entries, waiting } = this;
    const { start } = this.market.preferences;
    let count = 0;
    for (let student = 0; student < entries.length; student++) {
      entries[student] = (start[student] - 1) | -absent[student];
      waiting[count] = student;
      count += 1 - absent[student];
    }
    return count;
  }

  /** One round. Rejected students wait for the next, which lets the processor fetch their lists meanwhile. */
  private propose(count: number): number {
    const { entries, waiting, bar, free, held, place } = this;
    const { start, items: schools } = this.market.preferences;
    const { slots } = this.market;
    const students = this.market.priorities.items;
    let rejected = 0;
    for (let i = 0; i < count; i++) {
      const student = waiting[i];
      const end = start[student + 1];
      let entry = entries[student] + 1;
      while (entry < end && slots[entry] >= bar[schools[entry]]) entry++;
      if (entry === end) {
        entries[student] = UNPLACED;
        continue;
      }
      const school = schools[entry];
      entries[student] = entry;
      held[slots[entry] >> 5] |= 1 << slots[entry];
      if (free[school] === 0) waiting[rejected++] = students[bar[school]];
      else if (--free[school] === 0) place[school] = OFF_PATH;
      else continue;
      bar[school] = markedBefore(held, bar[school]);
    }
    return rejected;
  }

  /**
   * Eliminates every rotation. Follow school -> its worst student -> that student's next school that would
   * take them. A cycle is a rotation. A path that meets the end of a list, a free seat or a finished school
   * can never close, and is finished.
   */
  finish(log: RotationLog): void {
    const { place } = this;
    for (let school = 0; school < place.length; school++) {
      while (place[school] === OFF_PATH) this.walkFrom(school, log);
    }
  }

  private walkFrom(root: number, log: RotationLog): void {
    const { entries, bar, scan, path, place } = this;
    const { start, items: schools } = this.market.preferences;
    const { slots } = this.market;
    const students = this.market.priorities.items;
    let length = 0;
    for (let school = root; ;) {
      const student = students[bar[school]];
      let entry = scan[school];
      if (place[school] === OFF_PATH) {
        place[school] = length;
        path[length++] = school;
        entry = entries[student] + 1;
      }
      const end = start[student + 1];
      while (entry < end && slots[entry] >= bar[schools[entry]]) entry++;
      scan[school] = entry;
      const next = entry < end ? place[schools[entry]] : FINISHED;
      if (next === FINISHED) break;
      if (next === OFF_PATH) {
        school = schools[entry];
        continue;
      }
      this.eliminate(next, length - next, log);
      length = next;
      if (length === 0) return;
      school = path[length - 1];
    }
    while (length > 0) place[path[--length]] = FINISHED;
  }

  private eliminate(from: number, size: number, log: RotationLog): void {
    const first = log.add(size);
    const { moveStudent, moveFrom, moveTo } = log;
    const { entries, bar, held, scan, path, place } = this;
    const { slots, preferences, priorities } = this.market;
    for (let i = 0; i < size; i++) {
      const school = path[from + i];
      const student = priorities.items[bar[school]];
      moveStudent[first + i] = student;
      moveFrom[first + i] = entries[student];
      moveTo[first + i] = entries[student] = scan[school];
      place[school] = OFF_PATH;
    }
    for (let move = first; move < first + size; move++) {
      const school = preferences.items[moveTo[move]];
      held[slots[moveTo[move]] >> 5] |= 1 << slots[moveTo[move]];
      bar[school] = markedBefore(held, bar[school]);
    }
  }
}
