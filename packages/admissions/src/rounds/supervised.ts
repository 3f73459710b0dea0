import type { Lists, Market } from '@smcut/lattice';
import { studentAt } from '../waitlists.js';

// Whom each supervisor offers a seat next, without going through their schools each time.

/** Entries, the first in the supervisor's order on top. */
class Heap {
  private readonly entries: number[] = [];

  constructor(private readonly positions: Int32Array) {}

  get top(): number {
    return this.entries[0] ?? -1;
  }

  push(entry: number): void {
    const { entries } = this;
    let hole = entries.length;
    for (; hole > 0 && this.isBefore(entry, entries[(hole - 1) >> 1]); hole = (hole - 1) >> 1)
      entries[hole] = entries[(hole - 1) >> 1];
    entries[hole] = entry;
  }

  pop(): void {
    const { entries } = this;
    const last = entries.pop() as number;
    let hole = 0;
    for (let child; (child = 2 * hole + 1) < entries.length; hole = child) {
      if (child + 1 < entries.length && this.isBefore(entries[child + 1], entries[child])) child++;
      if (!this.isBefore(entries[child], last)) break;
      entries[hole] = entries[child];
    }
    if (entries.length > 0) entries[hole] = last;
  }

  private isBefore(one: number, other: number): boolean {
    return (this.positions[one] - this.positions[other] || one - other) < 0;
  }
}

/** The first offers of all schools, by supervisor. One may get worse unannounced, but `refresh` must be told if it gets better. */
class Firsts {
  private readonly heaps: Heap[];
  /** For each school, the one entry in a heap that stands for it. */
  private readonly standing: Int32Array;

  constructor(
    private readonly market: Market,
    private readonly supervisors: NonNullable<Market['supervisors']>,
    private readonly firstAt: (school: number) => number,
  ) {
    this.heaps = supervisors.ids.map(() => new Heap(supervisors.positions));
    this.standing = new Int32Array(market.schoolCount).fill(-1);
  }

  refresh(school: number): void {
    const entry = this.firstAt(school);
    if (entry >= 0 && entry !== this.standing[school]) this.heaps[this.supervisors.of[school]].push(entry);
    this.standing[school] = entry;
  }

  of(supervisor: number): number {
    const heap = this.heaps[supervisor];
    for (; heap.top >= 0;) {
      const [entry, school] = [heap.top, this.market.preferences.items[heap.top]];
      if (this.firstAt(school) === entry) break;
      heap.pop();
      if (this.standing[school] === entry) this.refresh(school);
    }
    return heap.top;
  }
}

/** What the offers so far have left. */
export interface Progress {
  readonly entries: Int32Array;
  hasRoom(school: number): boolean;
  firstWaiting(school: number): number;
}

/** A full supervisor can still move their own students, so these wait in queues of their own as well. */
export class SupervisedOffers {
  private readonly free: Float64Array;
  private readonly isQueued: Uint8Array;
  /** By school. Some may since have moved on. */
  private readonly ownQueues: Heap[] = [];
  private readonly anyone: Firsts;
  private readonly own: Firsts;

  constructor(
    private readonly market: Market,
    private readonly supervisors: NonNullable<Market['supervisors']>,
    queues: Lists,
    private readonly progress: Progress,
  ) {
    this.free = Float64Array.from(supervisors.capacities);
    this.isQueued = new Uint8Array(market.slots.length);
    for (const entry of queues.items) this.isQueued[entry] = 1;
    this.anyone = new Firsts(market, supervisors, (school) => progress.firstWaiting(school));
    this.own = new Firsts(market, supervisors, (school) => this.firstOwn(school));
    progress.entries.forEach((entry, student) => this.moved(student, -1, entry));
    for (let school = 0; school < market.schoolCount; school++)
      if (supervisors.of[school] >= 0) this.anyone.refresh(school);
  }

  /** The entry that the supervisor offers next, or -1. */
  next(supervisor: number): number {
    return (this.free[supervisor] > 0 ? this.anyone : this.own).of(supervisor);
  }

  /** Call it once `progress` shows the move. */
  moved(student: number, left: number, entered: number): void {
    const { start, items } = this.market.preferences;
    const [before, now] = [this.supervisorOf(left), this.supervisorOf(entered)];
    if (before >= 0) {
      this.free[before]++;
      this.anyone.refresh(items[left]);
      this.own.refresh(items[left]);
    }
    if (now < 0) return;
    this.free[now]--;
    for (let entry = start[student]; now !== before && entry < entered; entry++) {
      if (!this.isQueued[entry] || this.supervisorOf(entry) !== now) continue;
      (this.ownQueues[items[entry]] ??= new Heap(this.supervisors.positions)).push(entry);
      this.own.refresh(items[entry]);
    }
  }

  private supervisorOf(entry: number): number {
    return entry < 0 ? -1 : this.supervisors.of[this.market.preferences.items[entry]];
  }

  private firstOwn(school: number): number {
    const queue = this.ownQueues[school];
    for (; queue && this.progress.hasRoom(school) && queue.top >= 0; queue.pop()) {
      const held = this.progress.entries[studentAt(this.market, queue.top)];
      if (queue.top < held && this.supervisorOf(held) === this.supervisors.of[school]) return queue.top;
    }
    return -1;
  }
}
