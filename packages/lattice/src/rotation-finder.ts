// All rotations in about one pass over the lists (Gusfield 1987; Bansal, Agrawal and Malhotra 2007).
//
// From the student-optimal matching, follow school -> its worst student -> that student's next school
// that would take them. A cycle is a rotation. A path that meets the end of a list, a free seat or a
// finished school can never close, and is finished. Scan pointers only advance.
import { grown, type Lists } from './lists.js';
import type { Market } from './market.js';
import { Seats } from './seats.js';

/**
 * Rotations as integers, numbered so that each comes after all that it requires. In move `m`, student
 * `moveStudent[m]` goes from entry `moveFrom[m]` down to entry `moveTo[m]`.
 */
export interface Rotations {
  readonly count: number;
  /** For each student, their entry in the student-optimal matching, or -1. */
  readonly firstEntries: Int32Array;
  /** The moves of rotation `r` are `moveStart[r]` to `moveStart[r + 1] - 1`. */
  readonly moveStart: Int32Array;
  readonly moveStudent: Int32Array;
  readonly moveFrom: Int32Array;
  readonly moveTo: Int32Array;
}

const OFF_PATH = -1;
const FINISHED = -2;
const NONE = -1;

/**
 * Finds the rotations of many sub-markets of one market without allocating. Its arrays may be longer than
 * needed, and hold only until the next `find`. For one market, `RotationPoset` is simpler.
 */
export class RotationFinder implements Rotations {
  count = 0;
  readonly firstEntries: Int32Array;
  moveStart: Int32Array = new Int32Array(64);
  moveStudent: Int32Array = new Int32Array(64);
  moveFrom: Int32Array = new Int32Array(64);
  moveTo: Int32Array = new Int32Array(64);

  private readonly seats: Seats;
  /** For each student, their entry after the rotations found so far. */
  private readonly entries: Int32Array;
  /** For each school, where the scan of its worst student's list stands. */
  private readonly scan: Int32Array;
  private readonly path: Int32Array;
  /** For each school, its place on the path, OFF_PATH or FINISHED. */
  private readonly place: Int32Array;
  private readonly firstBar: Int32Array;
  /** For each school, the last rotation that involved it and the slot that it freed there. */
  private readonly lastRotation: Int32Array;
  private readonly lastFreed: Int32Array;
  /** For a slot that was passed by the school's bar, the rotation that passed it. */
  private readonly passedBy: Int32Array;
  private required: Lists = { start: new Int32Array(64), items: new Int32Array(64) };
  private requiredBy: Int32Array = new Int32Array(64);

  constructor(private readonly market: Market) {
    const perSchool = (): Int32Array => new Int32Array(market.schoolCount);
    this.seats = new Seats(market);
    this.firstEntries = this.seats.entries;
    this.entries = new Int32Array(market.studentCount);
    this.scan = perSchool();
    this.path = perSchool();
    this.place = perSchool();
    this.firstBar = perSchool();
    this.lastRotation = perSchool();
    this.lastFreed = perSchool();
    this.passedBy = new Int32Array(market.priorities.items.length);
  }

  /** Takes the `capacities` and `absent` of a sub-market, or any buffers of the same form. */
  find(capacities: Float64Array, absent: Uint8Array): void {
    const { seats, place } = this;
    seats.fill(capacities, absent);
    this.entries.set(seats.entries);
    this.firstBar.set(seats.bar);
    this.count = 0;
    for (let school = 0; school < place.length; school++)
      place[school] = seats.free[school] === 0 ? OFF_PATH : FINISHED;
    for (let school = 0; school < place.length; school++)
      while (place[school] === OFF_PATH) this.walkFrom(school);
  }

  private walkFrom(root: number): void {
    const { entries, scan, path, place } = this;
    const { bar } = this.seats;
    const { start, items: schools } = this.market.preferences;
    const { slots, priorities } = this.market;
    const students = priorities.items;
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
      this.eliminate(next, length);
      length = next;
      if (length === 0) return;
      school = path[length - 1];
    }
    while (length > 0) place[path[--length]] = FINISHED;
  }

  /** Records the cycle `path[first]` to `path[end - 1]` as a rotation, and carries it out. */
  private eliminate(first: number, end: number): void {
    const firstMove = this.moveStart[this.count];
    const endMove = firstMove + end - first;
    this.reserve(endMove);
    this.moveStart[++this.count] = endMove;
    const { entries, scan, path, place, seats, moveStudent, moveFrom, moveTo } = this;
    const { slots, preferences, priorities } = this.market;
    for (let move = firstMove; move < endMove; move++) {
      const school = path[first + move - firstMove];
      const student = priorities.items[seats.bar[school]];
      moveStudent[move] = student;
      moveFrom[move] = entries[student];
      moveTo[move] = entries[student] = scan[school];
      place[school] = OFF_PATH;
    }
    for (let move = firstMove; move < endMove; move++) {
      seats.replaceWorst(preferences.items[moveTo[move]], slots[moveTo[move]]);
    }
  }

  private reserve(moveCount: number): void {
    if (this.count + 2 > this.moveStart.length) this.moveStart = grown(this.moveStart, this.count + 2);
    if (moveCount <= this.moveStudent.length) return;
    this.moveStudent = grown(this.moveStudent, moveCount);
    this.moveFrom = grown(this.moveFrom, moveCount);
    this.moveTo = grown(this.moveTo, moveCount);
  }

  /**
   * For each rotation of the last `find`, earlier ones that it requires. Two kinds generate the whole
   * order: the previous rotation at each of its schools, and, for each school that one of its students
   * skips, the rotation that lifted that school's bar above the student.
   */
  requirements(): Lists {
    const { count, moveStart } = this;
    if (count >= this.requiredBy.length) {
      this.requiredBy = new Int32Array(2 * count);
      this.required = { start: new Int32Array(2 * count + 1), items: this.required.items };
    }
    this.requiredBy.fill(NONE, 0, count);
    this.lastRotation.fill(NONE);
    for (let rotation = 0; rotation < count; rotation++) {
      this.required.start[rotation + 1] = this.required.start[rotation];
      for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++)
        this.requireForMove(rotation, move);
      for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++)
        this.noteDeparture(rotation, move);
    }
    return this.required;
  }

  private requireForMove(rotation: number, move: number): void {
    const { firstBar, lastRotation, lastFreed, passedBy } = this;
    const { slots } = this.market;
    const schools = this.market.preferences.items;
    const from = this.moveFrom[move];
    this.require(rotation, lastRotation[schools[from]]);
    for (let entry = from + 1, to = this.moveTo[move]; entry < to; entry++) {
      const school = schools[entry];
      const slot = slots[entry];
      if (slot < firstBar[school])
        this.require(rotation, slot < lastFreed[school] ? lastRotation[school] : passedBy[slot]);
    }
  }

  /** The student who leaves was at the bar, so the school's previous rotation lifted it as far as here. */
  private noteDeparture(rotation: number, move: number): void {
    const { lastRotation, lastFreed, passedBy } = this;
    const school = this.market.preferences.items[this.moveFrom[move]];
    const freed = this.market.slots[this.moveFrom[move]];
    const previous = lastRotation[school];
    if (previous !== NONE)
      for (let slot = lastFreed[school] - 1; slot > freed; slot--) passedBy[slot] = previous;
    lastRotation[school] = rotation;
    lastFreed[school] = freed;
  }

  private require(rotation: number, earlier: number): void {
    if (earlier === NONE || this.requiredBy[earlier] === rotation) return;
    this.requiredBy[earlier] = rotation;
    const { start, items } = this.required;
    const arc = start[rotation + 1]++;
    if (arc === items.length) this.required = { start, items: grown(items, arc + 1) };
    this.required.items[arc] = earlier;
  }
}
