// What every matching that meets all claims must look like, given some decisions: deferred acceptance from
// both ends at once, with claims that are sure, possible or impossible.
//
// Each student has a range of entries from `top` to `bottom`, some of them dead; their list's end stands for
// no seat. A student *wants* an entry at or above their top. Three rules run to a fixed point:
// 1. A part turns away whoever is surely behind a wanter who is dead there, or behind a full house of wanters.
// 2. A student whom a part would surely take gets it or better.
// 3. A seat is on merit if the school would choose it from all who may be keen, and is not if it would not
//    choose it from those who surely are.
// All three only ever remove what no solution has. Once each student has one entry, they are the definition.
import { groupBy, type Lists } from '@smcut/lattice';
import type { Contest } from './contest.js';
import { Seats } from './seats.js';

const [DEAD, NO_MERIT, SURE_MERIT] = [1, 2, 4];
/** What is known of a claim. */
const [IMPOSSIBLE, POSSIBLE, SURE] = [0, 1, 2];

export class Bounds {
  readonly top: Int32Array;
  readonly bottom: Int32Array;
  /** List entries looked at so far. */
  work = 0;
  /** The student whose range became empty, or -1. */
  failed = -1;
  /** Applications whose claim may go unmet. */
  waived = new Set<number>();
  /** Flags by entry, then `top`, then `bottom`, so that one trail undoes them all. */
  private readonly state: Int32Array;
  private readonly trail: number[] = [];
  private readonly queue: number[] = [];
  private readonly isQueued: Uint8Array;
  private readonly seats: Seats;
  /** For each part, its entries in order. For each school, its first part. */
  private readonly entriesAt: Lists;
  private readonly firstPart: Int32Array;
  private readonly scratch: Float64Array[];

  constructor(private readonly contest: Contest) {
    const { parts, market, studentOf } = contest;
    const { start, items } = parts.preferences;
    const [entryCount, studentCount] = [items.length, parts.studentCount];
    this.state = new Int32Array(entryCount + 2 * studentCount);
    this.top = this.state.subarray(entryCount, entryCount + studentCount);
    this.bottom = this.state.subarray(entryCount + studentCount);
    this.bottom.set(start.subarray(1));
    const isOpen = (entry: number): boolean => parts.isAcceptable(entry) && !parts.absent[studentOf[entry]];
    const open = Int32Array.from(items.keys())
      .filter(isOpen)
      .sort((a, b) => parts.slots[a] - parts.slots[b]);
    this.entriesAt = groupBy(
      parts.schoolCount,
      open.map((entry) => items[entry]),
      open,
    );
    items.forEach((_, entry) => (this.state[entry] = isOpen(entry) ? 0 : DEAD));
    this.top.set(this.top.map((_, student) => this.nextAlive(student, start[student])));
    this.firstPart = new Int32Array(market.schoolCount).fill(parts.schoolCount);
    for (const entry of open)
      this.firstPart[this.schoolOf(entry)] = Math.min(this.firstPart[this.schoolOf(entry)], items[entry]);
    const longest = parts.capacities.reduce(
      (most, _, part) => Math.max(most, this.entriesAt.start[part + 1] - this.entriesAt.start[part]),
      0,
    );
    this.scratch = [0, 1, 2, 3].map(() => new Float64Array(longest));
    this.seats = new Seats(contest);
    this.isQueued = new Uint8Array(market.schoolCount);
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail, state } = this;
    while (trail.length > mark) state[trail.pop() as number] = trail.pop() as number;
    this.failed = -1;
  }

  /** Runs the rules at every school. */
  start(): boolean {
    this.isQueued.forEach((_, school) => this.enqueue(school));
    return this.propagate();
  }

  /** Gives the student their top entry, or denies it to them. Returns false if no solution is left. */
  decide(student: number, takesTop: boolean): boolean {
    if (takesTop) this.limit(student, this.top[student]);
    else this.kill(this.top[student]);
    return this.propagate();
  }

  private set(index: number, value: number): void {
    this.trail.push(this.state[index], index);
    this.state[index] = value;
  }

  private schoolOf(entry: number): number {
    return this.contest.market.preferences.items[this.contest.applicationOf[entry]];
  }

  private nextAlive(student: number, entry: number): number {
    const end = this.contest.parts.preferences.start[student + 1];
    while (entry < end && this.state[entry] & DEAD) entry++;
    return entry;
  }

  private enqueue(school: number): void {
    if (!this.isQueued[school]) this.queue.push(school);
    this.isQueued[school] = 1;
  }

  /** Queues the schools of the student's entries from `first` to `last`, and all where siblings may hold a claim. */
  private touch(student: number, first: number, last: number): void {
    const { households, parts } = this.contest;
    const { start } = parts.preferences;
    for (let entry = first; entry <= last && entry < start[student + 1]; entry++)
      this.enqueue(this.schoolOf(entry));
    for (const sibling of households[student]) {
      if (sibling === student) continue;
      for (let entry = start[sibling]; entry <= this.bottom[sibling] && entry < start[sibling + 1]; entry++)
        this.enqueue(this.schoolOf(entry));
    }
  }

  private kill(entry: number): void {
    const { state, top, bottom, contest } = this;
    const student = contest.studentOf[entry];
    this.set(entry, state[entry] | DEAD);
    if (entry === bottom[student]) return this.limit(student, entry);
    if (entry === top[student]) this.set(contest.studentOf.length + student, this.nextAlive(student, entry));
    this.touch(student, entry, Math.max(entry, top[student]));
  }

  /** The student gets this entry or better. */
  private limit(student: number, entry: number): void {
    const { state, top, bottom } = this;
    const before = bottom[student];
    while (entry >= top[student] && state[entry] & DEAD) entry--;
    if (entry < top[student]) return void (this.failed = student);
    this.set(state.length - bottom.length + student, entry);
    this.touch(student, entry, before);
  }

  private isAlive(entry: number): boolean {
    return !(this.state[entry] & DEAD) && entry <= this.bottom[this.contest.studentOf[entry]];
  }

  private propagate(): boolean {
    const { queue, isQueued } = this;
    const { start, items } = this.entriesAt;
    for (const school of queue) {
      isQueued[school] = 0;
      const first = this.firstPart[school];
      if (this.failed >= 0 || first + 1 >= start.length) continue;
      let end = first + 1;
      while (start[end] < start[end + 1] && this.schoolOf(items[start[end]]) === school) end++;
      this.findMerit(first, end);
      for (let part = first; part < end && this.failed < 0; part++) this.compete(part);
    }
    queue.length = 0;
    return this.failed < 0;
  }

  /** Rule 3, for the school whose parts these are. */
  private findMerit(firstPart: number, endPart: number): void {
    const { contest, seats, state } = this;
    const { studentOf, households, parts } = contest;
    const { start, items } = this.entriesAt;
    const firstOf = (entry: number): number => (contest.continues(entry - 1) ? firstOf(entry - 1) : entry);
    const open: number[] = [];
    for (let i = start[firstPart]; i < start[endPart]; i++) {
      const student = studentOf[items[i]];
      if (households[student].length > 0 && state[items[i]] === 0 && this.isAlive(items[i]))
        open.push(items[i]);
    }
    const slotOf = (entry: number): number => parts.slots[entry];
    for (const [reach, flag] of open.length > 0
      ? ([
          [this.top, NO_MERIT],
          [this.bottom, SURE_MERIT],
        ] as const)
      : []) {
      seats.clear(firstPart, endPart);
      for (let i = start[firstPart]; i < start[firstPart + 1]; i++) {
        if (endPart === firstPart + 1 && seats.barOf(firstPart) < Infinity) break;
        const entry = firstOf(items[i]);
        if (entry <= reach[studentOf[entry]]) seats.apply(entry, slotOf);
      }
      for (const entry of open) {
        if (seats.takes(firstOf(entry), slotOf) !== (flag === SURE_MERIT)) continue;
        this.set(entry, flag);
        this.touch(studentOf[entry], 0, -1);
      }
    }
  }

  /** What is known of the entry's claim: in the low two bits while its student waits, and in the next two if seated. */
  private claimsOf(entry: number): number {
    const { state, top, bottom } = this;
    const { households, campusOf, applicationOf, studentOf, parts } = this.contest;
    const campus = campusOf[applicationOf[entry]];
    let [provided, accompanied] = [IMPOSSIBLE, IMPOSSIBLE];
    for (const sibling of households[studentOf[entry]]) {
      if (sibling === studentOf[entry]) continue;
      const end = parts.preferences.start[sibling + 1];
      let [mayBeThere, mayProvide, isThere, provides] = [false, false, bottom[sibling] < end, true];
      for (let own = top[sibling]; own <= bottom[sibling] && own < end; own++) {
        if (state[own] & DEAD) continue;
        if (campusOf[applicationOf[own]] !== campus) isThere = false;
        else
          [mayBeThere, mayProvide, provides] = [
            true,
            mayProvide || state[own] !== NO_MERIT,
            provides && state[own] === SURE_MERIT,
          ];
      }
      provided = Math.max(provided, isThere && provides ? SURE : Number(mayProvide));
      accompanied = Math.max(accompanied, isThere ? SURE : Number(mayBeThere));
    }
    const merit = state[entry] & SURE_MERIT ? SURE : state[entry] & NO_MERIT ? IMPOSSIBLE : POSSIBLE;
    return provided | (Math.max(provided, Math.min(merit, accompanied)) << 2);
  }

  /** Rules 1 and 2. */
  private compete(part: number): void {
    const { contest, top, bottom } = this;
    const { studentOf, applicationOf } = contest;
    const entries = this.entriesAt.items.subarray(this.entriesAt.start[part], this.entriesAt.start[part + 1]);
    const seats = contest.parts.capacities[part];
    // For each entry, its best key if seated and its worst while waiting. Then those of all rivals and all wanters.
    const [best, worst, rivals, wanters] = this.scratch;
    let [rivalCount, wanterCount, bar] = [0, 0, seats > 0 ? Infinity : -1];
    this.work += entries.length;
    for (let i = 0; i < entries.length; i++) {
      const entry = entries[i];
      const student = studentOf[entry];
      if (entry > bottom[student]) continue;
      const claims = this.claimsOf(entry);
      const isWaived = (claims & 3) !== IMPOSSIBLE && this.waived.has(applicationOf[entry]);
      const isSeated =
        bottom[student] < contest.parts.preferences.start[student + 1] &&
        applicationOf[top[student]] === applicationOf[entry] &&
        applicationOf[bottom[student]] === applicationOf[entry];
      best[i] = contest.keyOf(entry, claims >> 2);
      worst[i] =
        isWaived && !isSeated
          ? contest.lastKey
          : contest.keyOf(entry, (isSeated ? claims >> 2 : claims & 3) === SURE);
      if (this.isAlive(entry)) rivals[rivalCount++] = best[i];
      if (entry === top[student]) wanters[wanterCount++] = worst[i];
      else if (entry < top[student]) bar = Math.min(bar, worst[i]);
    }
    if (seats > 0 && wanterCount >= seats)
      bar = Math.min(bar, wanters.subarray(0, wanterCount).sort()[seats - 1]);
    if (rivalCount >= seats) rivals.subarray(0, rivalCount).sort();
    const rivalAt = (place: number): number =>
      place < 0 ? -1 : place < rivalCount ? rivals[place] : Infinity;
    for (let i = 0; i < entries.length && this.failed < 0; i++) {
      const entry = entries[i];
      const student = studentOf[entry];
      if (entry > bottom[student]) continue;
      const isAlive = this.isAlive(entry);
      if (isAlive && best[i] > bar) this.kill(entry);
      else if (
        entry < bottom[student] &&
        worst[i] <= rivalAt(seats - 1 + Number(isAlive && seats > 0 && best[i] < worst[i]))
      )
        this.limit(student, entry);
    }
  }
}
