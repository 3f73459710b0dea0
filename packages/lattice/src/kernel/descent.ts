// From the student-optimal matching down to the school-optimal one, in about one pass over the students'
// lists (Gale and Shapley 1962; Gusfield 1987; Bansal, Agrawal and Malhotra 2007).
//
// A school's students are marked by one bit for each slot of its list. Its bar, the slot of its worst
// student, only ever rises, so finding the next worst costs one pass over those bits in all.
import type { MarketArrays } from '../choice.js';
import { UNPLACED } from '../lists.js';
import { FINISHED, OFF_PATH, type RotationLog } from './rotation-log.js';

/** The last marked slot before `slot`. There must be one. */
export function markedBefore(held: Int32Array, slot: number): number {
  let word = slot >> 5;
  let bits = held[word] & ~(-1 << slot);
  while (bits === 0) bits = held[--word];
  return (word << 5) + 31 - Math.clz32(bits);
}

export interface Descent {
  /** For each student, their entry or UNPLACED. */
  readonly entries: Int32Array;
  /** Deferred acceptance with students proposing: leaves the student-optimal matching in `entries`. */
  start(capacities: Float64Array, absent: Uint8Array): void;
  /** Eliminates every rotation. */
  finish(log: RotationLog): void;
}

export function descentOf(market: MarketArrays): Descent {
  const { studentCount, schoolCount, slots } = market;
  const { start: firstEntry, items: schools } = market.preferences;
  const { start: firstSlot, items: students } = market.priorities;
  const entries = new Int32Array(studentCount);
  /** A school takes a student whose slot is below its bar. Once it is full, that is its worst student's slot. */
  const bar = new Int32Array(schoolCount);
  const free = new Int32Array(schoolCount);
  const held = new Int32Array((students.length >> 5) + 1);
  /** Students who have yet to propose. */
  const waiting = new Int32Array(studentCount);
  /** For each school, where the scan of its worst student's list stands. */
  const scan = new Int32Array(schoolCount);
  const path = new Int32Array(schoolCount);
  /** For each school, its place on the path, OFF_PATH or FINISHED. */
  const place = new Int32Array(schoolCount);

  function start(capacities: Float64Array, absent: Uint8Array): void {
    openSchools(capacities);
    for (let count = callStudents(absent); count > 0;) count = propose(count);
  }

  function openSchools(capacities: Float64Array): void {
    held.fill(0);
    for (let school = 0; school < schoolCount; school++) {
      // One seat more than the list is long is as good as any number.
      const seats = Math.min(capacities[school], firstSlot[school + 1] - firstSlot[school] + 1) | 0;
      free[school] = seats;
      bar[school] = firstSlot[school + 1] & (-seats >> 31);
      place[school] = FINISHED;
    }
  }

  /** A waiting student's entry is the last one that they tried. */
  function callStudents(absent: Uint8Array): number {
    let count = 0;
    for (let student = 0; student < studentCount; student++) {
      entries[student] = (firstEntry[student] - 1) | -absent[student];
      waiting[count] = student;
      count += 1 - absent[student];
    }
    return count;
  }

  /** The first entry from here on whose school would take the student, or `end`. */
  function firstTaker(entry: number, end: number): number {
    while (entry < end && slots[entry] >= bar[schools[entry]]) entry++;
    return entry;
  }

  /** One round. Rejected students wait for the next, which lets the processor fetch their lists meanwhile. */
  function propose(count: number): number {
    let rejected = 0;
    for (let i = 0; i < count; i++) {
      const student = waiting[i];
      const end = firstEntry[student + 1];
      const entry = firstTaker(entries[student] + 1, end);
      entries[student] = entry < end ? entry : UNPLACED;
      if (entry === end) continue;
      const school = schools[entry];
      held[slots[entry] >> 5] |= 1 << slots[entry];
      if (free[school] > 1) free[school]--;
      else rejected = raiseBar(school, rejected);
    }
    return rejected;
  }

  /** The school has taken its last seat, or one more. Returns how many have been rejected in this round. */
  function raiseBar(school: number, rejected: number): number {
    const isOver = 1 - free[school];
    waiting[rejected] = students[bar[school] & -isOver];
    free[school] = 0;
    place[school] = OFF_PATH;
    bar[school] = markedBefore(held, bar[school]);
    return rejected + isOver;
  }

  function finish(log: RotationLog): void {
    for (let school = 0; school < schoolCount; school++) {
      while (place[school] === OFF_PATH) walkFrom(school, log);
    }
  }

  /**
   * Follow school -> its worst student -> that student's next school that would take them. A cycle is a
   * rotation. A path that meets the end of a list, a free seat or a finished school can never close, and
   * is finished.
   */
  function walkFrom(root: number, log: RotationLog): void {
    let length = 0;
    for (let school = root; ;) {
      const student = students[bar[school]];
      let entry = scan[school];
      if (place[school] === OFF_PATH) {
        place[school] = length;
        path[length++] = school;
        entry = entries[student] + 1;
      }
      const end = firstEntry[student + 1];
      scan[school] = entry = firstTaker(entry, end);
      const next = entry < end ? place[schools[entry]] : FINISHED;
      if (next === FINISHED) break;
      if (next === OFF_PATH) {
        school = schools[entry];
        continue;
      }
      eliminate(next, length - next, log);
      length = next;
      if (length === 0) return;
      school = path[length - 1];
    }
    while (length > 0) place[path[--length]] = FINISHED;
  }

  function eliminate(from: number, size: number, log: RotationLog): void {
    const first = log.add(size);
    const { moveStudent, moveFrom, moveTo } = log;
    for (let i = 0; i < size; i++) {
      const school = path[from + i];
      const student = students[bar[school]];
      moveStudent[first + i] = student;
      moveFrom[first + i] = entries[student];
      moveTo[first + i] = entries[student] = scan[school];
      place[school] = OFF_PATH;
    }
    for (let move = first; move < first + size; move++) {
      const school = schools[moveTo[move]];
      held[slots[moveTo[move]] >> 5] |= 1 << slots[moveTo[move]];
      bar[school] = markedBefore(held, bar[school]);
    }
  }

  return { entries, start, finish };
}
