// Rotations where students hold several schools (Bansal, Agrawal and Malhotra 2007). As with one seat, a school lets
// its worst student go, and she takes the first school after her worst that would have her. Each student is read
// once, through the list of her first row. What is reported is in rows: those from the lost school on each move down.

import type { MarketArrays, RotationSearch, Seats } from '../choice.js';
import { markedBefore } from '../kernel/descent.js';
import { Precedence, type Earlier } from '../kernel/precedence.js';
import { FINISHED, OFF_PATH, RotationLog, type Rotations } from '../kernel/rotation-log.js';
import { UNPLACED, type Lists } from '../lists.js';

export class SeatsDescent implements RotationSearch {
  /** For each row, an entry of the student's first row or -1. A student's are in order, best first. */
  private readonly held: Int32Array;
  /** By first row: the entry that the student tries next. */
  private readonly next: Int32Array;
  private readonly bar: Int32Array;
  private readonly free: Int32Array;
  private readonly marks: Int32Array;
  /** For each school, its place on the path, OFF_PATH or FINISHED. */
  private readonly place: Int32Array;
  private readonly inRows = new RotationLog();
  /** One move for each student of a rotation, with her worst entry and her latest rotation before it. */
  private readonly net = new RotationLog();
  private before: Earlier = { entries: [], rotations: [] };
  private readonly latest: Int32Array;

  constructor(
    private readonly market: MarketArrays,
    private readonly seats: Seats,
  ) {
    [this.held, this.next, this.latest] = [0, 1, 2].map(() => new Int32Array(market.studentCount));
    [this.bar, this.free, this.place] = [0, 1, 2].map(() => new Int32Array(market.schoolCount));
    this.marks = new Int32Array((market.priorities.items.length >> 5) + 1);
  }

  /** For each row, its own entry or -1. */
  get entries(): Int32Array {
    return this.held.map((entry, row) => (entry < 0 ? entry : this.inRow(row, entry)));
  }

  /** Deferred acceptance with students proposing. */
  start(capacities: Float64Array, absent: Uint8Array): void {
    const {
      held,
      next,
      bar,
      free,
      place,
      seats,
      market: { preferences, priorities },
    } = this;
    held.fill(UNPLACED);
    next.set(preferences.start.subarray(0, next.length));
    this.marks.fill(0);
    place.fill(FINISHED);
    capacities.forEach((capacity, school) => {
      const [first, end] = [priorities.start[school], priorities.start[school + 1]];
      free[school] = Math.min(capacity, end - first + 1);
      bar[school] = capacity > 0 ? end : first;
    });
    for (let row = 0; row < held.length; row++) {
      for (
        let student = seats.start[seats.owners[row]], entry;
        !absent[row] && (entry = this.nextOf(student)) >= 0;
      ) {
        const school = preferences.items[entry];
        const leaver = free[school] === 0 ? priorities.items[bar[school]] : -1;
        this.take(student, entry);
        if (leaver >= 0) this.leave(leaver, school);
        else if (--free[school] === 0) place[school] = OFF_PATH;
        if (free[school] === 0) bar[school] = markedBefore(this.marks, bar[school]);
        if (leaver < 0) break;
        student = leaver;
      }
    }
  }

  find(capacities: Float64Array, absent: Uint8Array): Rotations {
    this.start(capacities, absent);
    const firstEntries = this.entries;
    this.inRows.count = this.net.count = 0;
    this.before = { entries: [], rotations: [] };
    this.latest.fill(-1);
    for (let school = 0; school < capacities.length; school++)
      while (this.place[school] === OFF_PATH) this.walkFrom(school);
    return { ...this.inRows, firstEntries };
  }

  requirements(): Lists {
    return new Precedence(this.market).of(this.net, this.before);
  }

  private inRow(row: number, entry: number): number {
    const { start } = this.market.preferences;
    return entry + start[row] - start[this.seats.start[this.seats.owners[row]]];
  }

  /** The next entry whose school would take the student, or -1. */
  private nextOf(student: number): number {
    const {
      next,
      bar,
      market: {
        slots,
        preferences: { start, items },
      },
    } = this;
    let entry = next[student];
    while (entry < start[student + 1] && slots[entry] >= bar[items[entry]]) entry++;
    next[student] = entry;
    return entry < start[student + 1] ? entry : -1;
  }

  private take(student: number, entry: number): void {
    const slot = this.market.slots[entry];
    let row = student;
    while (this.held[row] >= 0) row++;
    this.held[row] = entry;
    this.next[student] = entry + 1;
    this.marks[slot >> 5] |= 1 << slot;
  }

  private rowAt(student: number, school: number): number {
    let row = student;
    while (this.market.preferences.items[this.held[row]] !== school) row++;
    return row;
  }

  private leave(student: number, school: number): void {
    const { held, seats } = this;
    const last = seats.start[seats.owners[student] + 1] - 1;
    for (let row = this.rowAt(student, school); row < last; row++) held[row] = held[row + 1];
    held[last] = UNPLACED;
  }

  /** Two schools with one worst student lead to the same school, so no student is twice in a cycle. */
  private walkFrom(root: number): void {
    const {
      place,
      bar,
      market: { preferences, priorities },
    } = this;
    const path = [root];
    place[root] = 0;
    while (path.length > 0) {
      const entry = this.nextOf(priorities.items[bar[path[path.length - 1]]]);
      const school = preferences.items[entry];
      if (entry < 0 || place[school] === FINISHED) break;
      if (place[school] === OFF_PATH) place[school] = path.push(school) - 1;
      else this.eliminate(path.splice(place[school]));
    }
    for (const school of path) place[school] = FINISHED;
  }

  private eliminate(cycle: readonly number[]): void {
    const { held, net, inRows, seats, before, market } = this;
    const students = cycle.map((school) => market.priorities.items[this.bar[school]]);
    const lost = students.map((student, i) => this.rowAt(student, cycle[i]));
    const ends = students.map((student) => seats.start[seats.owners[student] + 1]);
    let move = inRows.add(ends.reduce((size, end, i) => size + end - lost[i], 0));
    const first = net.add(cycle.length);
    students.forEach((student, i) => {
      const gained = this.next[student];
      [net.moveFrom[first + i], net.moveTo[first + i]] = [held[lost[i]], gained];
      before.entries.push(held[ends[i] - 1]);
      before.rotations.push(this.latest[student]);
      this.latest[student] = net.count - 1;
      for (let row = lost[i]; row < ends[i]; row++, move++) {
        inRows.moveStudent[move] = row;
        inRows.moveFrom[move] = this.inRow(row, held[row]);
        inRows.moveTo[move] = this.inRow(row, row + 1 < ends[i] ? held[row + 1] : gained);
      }
      this.leave(student, cycle[i]);
      this.take(student, gained);
    });
    for (const school of cycle) {
      this.bar[school] = markedBefore(this.marks, this.bar[school]);
      this.place[school] = OFF_PATH;
    }
  }
}
