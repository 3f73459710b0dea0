// The descent of `kernel/descent.ts`, for student-project allocation (Abraham, Irving and Manlove 2007).
//
// A school and its supervisor each have a bar, which only ever rises, and a student must be below both. One
// who comes to a full school displaces its worst student; at a school with room, the full supervisor's
// worst. So each student points to one other, and a cycle is a rotation. Eliminating it changes only the
// pointers into it, so a path that meets a dead end never closes.
import type { MarketArrays, RotationSearch } from '../choice.js';
import { markedBefore } from '../kernel/descent.js';
import { FINISHED, OFF_PATH, RotationLog, type Rotations } from '../kernel/rotation-log.js';
import type { Lists, Supervisors } from '../lists.js';
import { SupervisedOrder } from './order.js';

const NOBODY = -1;

/** Who holds the seats of the schools, or of the supervisors: one bit for each position of their lists. */
class Seats {
  /** Once a list has been full, the position of its worst student then. */
  readonly bar: Int32Array;
  readonly free: Int32Array;
  private readonly held: Int32Array;

  constructor(private readonly lists: Lists) {
    this.bar = new Int32Array(lists.start.length - 1);
    this.free = new Int32Array(this.bar.length);
    this.held = new Int32Array((lists.items.length >> 5) + 1);
  }

  open(capacities: ArrayLike<number>): void {
    const { start } = this.lists;
    this.held.fill(0);
    for (let list = 0; list < this.bar.length; list++) {
      this.free[list] = Math.min(capacities[list], start[list + 1] - start[list] + 1);
      this.bar[list] = capacities[list] > 0 ? start[list + 1] : 0;
    }
  }

  /** The worst student of a full list, or NOBODY. */
  worst(list: number): number {
    return this.free[list] === 0 ? this.lists.items[this.bar[list]] : NOBODY;
  }

  toggle(list: number, position: number, change: 1 | -1): void {
    this.held[position >> 5] ^= 1 << position;
    this.free[list] -= change;
  }

  raiseBar(list: number): void {
    if (this.free[list] === 0)
      this.bar[list] = markedBefore(this.held, Math.min(this.bar[list] + 1, this.lists.start[list + 1]));
  }
}

export class SupervisedDescent implements RotationSearch {
  /** For each student, their entry or -1. */
  readonly entries: Int32Array;
  private readonly schools: Seats;
  private readonly limits: Seats;
  /** For each student, where the scan of their list stands. */
  private readonly scan: Int32Array;
  /** For each student, their place on the path, OFF_PATH or FINISHED. */
  private readonly place: Int32Array;
  private readonly found: RotationLog & Rotations;
  private order!: SupervisedOrder;

  /** @param positions For each entry, the student's index in the supervisor's list. */
  constructor(
    private readonly market: MarketArrays,
    private readonly supervisors: Supervisors,
    private readonly positions: Int32Array,
  ) {
    const forStudents = (): Int32Array => new Int32Array(market.studentCount);
    this.entries = forStudents();
    this.scan = forStudents();
    this.place = forStudents();
    this.found = Object.assign(new RotationLog(), { firstEntries: forStudents() });
    this.schools = new Seats(market.priorities);
    this.limits = new Seats(supervisors.priorities);
  }

  /** Deferred acceptance with students proposing. */
  start(capacities: Float64Array, absent: Uint8Array): void {
    const { entries, scan } = this;
    this.schools.open(capacities);
    this.limits.open(this.supervisors.capacities);
    entries.fill(-1);
    scan.set(this.market.preferences.start.subarray(0, scan.length));
    for (let first = 0; first < entries.length; first++) {
      for (let student = absent[first] ? NOBODY : first; student !== NOBODY;) {
        const entry = this.nextEntry(student);
        if (entry < 0) break;
        const displaced = this.displacedBy(entry);
        if (displaced !== NOBODY) this.leave(displaced);
        this.enter(student, entry);
        this.raiseBars(entry);
        student = displaced;
      }
    }
  }

  /** Leaves the matching that supervisors like best in `entries`. */
  find(capacities: Float64Array, absent: Uint8Array): Rotations {
    const { entries, place, found } = this;
    this.start(capacities, absent);
    found.count = 0;
    found.firstEntries.set(entries);
    this.order = new SupervisedOrder(
      this.market,
      this.supervisors.of,
      this.positions,
      this.schools.bar,
      this.limits.bar,
    );
    for (let student = 0; student < entries.length; student++)
      place[student] = entries[student] < 0 ? FINISHED : OFF_PATH;
    for (let student = 0; student < entries.length; student++)
      while (place[student] === OFF_PATH) this.walkFrom(student);
    return found;
  }

  requirements(): Lists {
    return this.order.lists();
  }

  /** The next entry at which the student would be taken, or -1. */
  private nextEntry(student: number): number {
    const { slots, preferences } = this.market;
    const end = preferences.start[student + 1];
    let entry = this.scan[student];
    for (; entry < end; entry++) {
      const school = preferences.items[entry];
      const supervisor = this.supervisors.of[school];
      if (slots[entry] >= this.schools.bar[school]) continue;
      if (supervisor < 0 || this.positions[entry] < this.limits.bar[supervisor]) break;
    }
    this.scan[student] = entry;
    return entry < end ? entry : -1;
  }

  private displacedBy(entry: number): number {
    const school = this.market.preferences.items[entry];
    const supervisor = this.supervisors.of[school];
    const worst = this.schools.worst(school);
    return worst === NOBODY && supervisor >= 0 ? this.limits.worst(supervisor) : worst;
  }

  private toggle(entry: number, change: 1 | -1): void {
    const school = this.market.preferences.items[entry];
    const supervisor = this.supervisors.of[school];
    this.schools.toggle(school, this.market.slots[entry], change);
    if (supervisor >= 0) this.limits.toggle(supervisor, this.positions[entry], change);
  }

  private leave(student: number): void {
    this.toggle(this.entries[student], -1);
    this.entries[student] = -1;
  }

  private enter(student: number, entry: number): void {
    this.toggle(entry, 1);
    this.entries[student] = entry;
    this.scan[student] = entry + 1;
  }

  private raiseBars(entry: number): void {
    const school = this.market.preferences.items[entry];
    this.schools.raiseBar(school);
    if (this.supervisors.of[school] >= 0) this.limits.raiseBar(this.supervisors.of[school]);
  }

  private walkFrom(root: number): void {
    const { place } = this;
    const path = [root];
    place[root] = 0;
    while (path.length > 0) {
      const entry = this.nextEntry(path[path.length - 1]);
      const next = entry < 0 ? NOBODY : this.displacedBy(entry);
      if (next === NOBODY || place[next] === FINISHED) break;
      if (place[next] === OFF_PATH) place[next] = path.push(next) - 1;
      else this.eliminate(path.splice(place[next]));
    }
    for (const student of path) place[student] = FINISHED;
  }

  /** Each student of the cycle displaces the next. */
  private eliminate(cycle: number[]): void {
    const { found, entries, scan, schools } = this;
    const schoolAt = this.market.preferences.items;
    const moves = cycle.map((student, i) => ({
      from: entries[student],
      to: scan[student],
      byLimit: schools.free[schoolAt[scan[cycle.at(i - 1) as number]]] > 0,
    }));
    this.order.add(moves);
    const first = found.add(cycle.length);
    cycle.forEach((student, i) => {
      found.moveStudent[first + i] = student;
      found.moveFrom[first + i] = moves[i].from;
      found.moveTo[first + i] = moves[i].to;
      this.place[student] = OFF_PATH;
      this.leave(student);
    });
    cycle.forEach((student, i) => this.enter(student, moves[i].to));
    for (const { to } of moves) this.raiseBars(to);
    for (const { to } of moves) this.order.noteBar(schoolAt[to]);
  }
}
