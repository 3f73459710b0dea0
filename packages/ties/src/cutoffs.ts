// A matching is weakly stable exactly when each school has a cut-off such that it holds nobody behind it, nobody ahead of
// it envies the school, and the school is full unless it is open to all. So given cut-offs leave a bipartite matching
// problem, in which some students and some schools must be served. This keeps the best solution as cut-offs move.
//
// Augmenting paths never unseat a student or empty a seat, so each of the three searches keeps what the others gained
// (Mendelsohn and Dulmage 1958).
import { groupBy, type Lists } from '@smcut/lattice';
import type { Tied } from './tied.js';

/** In place of the entry by which a search reached a school. */
const [ROOT, UNREACHED] = [-1, -2];
/** In place of a limit: the student may go without a seat. */
const ANY = 2 ** 30;

/** What keeps the matching from placing everyone, and from being weakly stable. */
export interface Shortfall {
  readonly unplaced: number;
  /** Those of the unplaced who are ahead of a cut-off. */
  readonly envious: number;
  /** The free seats of schools that are not open to all. */
  readonly unfilled: number;
}

export class Cutoffs {
  /** For each school, how many ties its applicants form. That cut-off opens it to all. */
  readonly tieCounts: Int32Array;
  /** The four arrays below, so that a move can be undone by one copy. */
  readonly state: Int32Array;
  readonly cutoffs: Int32Array;
  readonly held: Int32Array;
  /** For each student, the end of the entries that would leave them without envy. */
  private readonly limits: Int32Array;
  private readonly free: Int32Array;
  /** For each school its entries, best first, and for each entry its tie among those. */
  private readonly applicants: Lists;
  private readonly tieOf: Int32Array;
  private readonly via: Int32Array;
  private readonly queue: Int32Array;

  /** @param start A weakly stable matching. @param usable 1 for each entry that may be held. */
  constructor(
    private readonly tied: Tied,
    start: Int32Array,
    private readonly usable: Uint8Array,
  ) {
    const { schoolCount, studentCount, preferences, capacities, slots } = tied.market;
    this.state = new Int32Array(2 * (schoolCount + studentCount));
    let used = 0;
    const part = (length: number): Int32Array => this.state.subarray(used, (used += length));
    [this.cutoffs, this.free] = [part(schoolCount), part(schoolCount)];
    [this.held, this.limits] = [part(studentCount), part(studentCount)];
    [this.tieCounts, this.via, this.queue] = [0, 1, 2].map(() => new Int32Array(schoolCount));
    const schools = tied.entryAt.map((entry) => (entry < 0 ? -1 : preferences.items[entry]));
    this.applicants = groupBy(schoolCount, schools, tied.entryAt);
    this.tieOf = new Int32Array(slots.length).fill(ANY);
    this.applicants.items.forEach((entry, i, all) => {
      const school = preferences.items[entry];
      if (i === this.applicants.start[school] || tied.priorityOf(entry) !== tied.priorityOf(all[i - 1]))
        this.tieCounts[school]++;
      this.tieOf[entry] = this.tieCounts[school] - 1;
    });
    this.free.set(capacities.map((seats) => Math.min(seats, studentCount + 1)));
    this.held.set(start);
    for (const entry of start.filter((each) => each >= 0)) {
      const school = preferences.items[entry];
      this.free[school]--;
      this.cutoffs[school] = Math.max(this.cutoffs[school], this.tieOf[entry]);
    }
    this.free.forEach((seats, school) => seats > 0 && (this.cutoffs[school] = this.tieCounts[school]));
    for (let student = 0; student < studentCount; student++) this.review(student);
  }

  move(school: number, cutoff: number): void {
    const { start, items } = this.applicants;
    const [low, high] = [Math.min(cutoff, this.cutoffs[school]), Math.max(cutoff, this.cutoffs[school])];
    this.cutoffs[school] = cutoff;
    for (let i = start[school]; i < start[school + 1] && this.tieOf[items[i]] <= high; i++)
      if (this.tieOf[items[i]] >= low) this.review(this.tied.studentOf[items[i]]);
  }

  /** Makes the matching the best that the cut-offs allow, on all three counts. */
  settle(): Shortfall {
    while (this.fillSeat(false));
    while (this.fillSeat(true));
    while (this.seatEnvious());
    const { held, limits, free, cutoffs, tieCounts } = this;
    const { absent } = this.tied.market;
    let [unplaced, envious, unfilled] = [0, 0, 0];
    for (let student = 0; student < held.length; student++) {
      if (held[student] >= 0 || absent[student]) continue;
      unplaced++;
      if (limits[student] < ANY) envious++;
    }
    for (let school = 0; school < free.length; school++)
      if (cutoffs[school] < tieCounts[school]) unfilled += free[school];
    return { unplaced, envious, unfilled };
  }

  /** Finds the student's limit afresh, and takes away a seat that they may no longer hold. */
  private review(student: number): void {
    const { start, items } = this.tied.market.preferences;
    let entry = start[student];
    while (entry < start[student + 1] && this.tieOf[entry] >= this.cutoffs[items[entry]]) entry++;
    this.limits[student] = entry < start[student + 1] ? this.tied.tieEnd(entry) : ANY;
    const own = this.held[student];
    if (own < 0 || (own < this.limits[student] && this.tieOf[own] <= this.cutoffs[items[own]])) return;
    this.held[student] = -1;
    this.free[items[own]]++;
  }

  /** A chain of moves into a free seat, from a student without one. With `owed`, from an open school to one that must be full. */
  private fillSeat(owed: boolean): boolean {
    const { held, limits, free, cutoffs, tieCounts, tieOf, via, queue, usable } = this;
    const { start, items } = this.applicants;
    const { studentOf } = this.tied;
    const schools = this.tied.market.preferences.items;
    let size = 0;
    for (let school = 0; school < free.length; school++) {
      via[school] = free[school] > 0 && !(owed && cutoffs[school] === tieCounts[school]) ? ROOT : UNREACHED;
      if (via[school] === ROOT) queue[size++] = school;
    }
    for (let head = 0; head < size; head++) {
      const school = queue[head];
      for (let i = start[school]; i < start[school + 1] && tieOf[items[i]] <= cutoffs[school]; i++) {
        let entry = items[i];
        if (entry >= limits[studentOf[entry]] || !usable[entry]) continue;
        const from = held[studentOf[entry]] < 0 ? -1 : schools[held[studentOf[entry]]];
        if (from >= 0 && !(owed && cutoffs[from] === tieCounts[from])) {
          if (via[from] === UNREACHED) via[(queue[size++] = from)] = entry;
          continue;
        }
        if (from >= 0) free[from]++;
        for (; via[schools[entry]] !== ROOT; entry = via[schools[entry]]) held[studentOf[entry]] = entry;
        held[studentOf[entry]] = entry;
        free[schools[entry]]--;
        return true;
      }
    }
    return false;
  }

  /** A chain of moves that seats an envious student, in place of one who may go without. */
  private seatEnvious(): boolean {
    const { held, limits, cutoffs, tieOf, via, queue, usable } = this;
    const { start, items } = this.applicants;
    const { studentOf } = this.tied;
    const { start: firstEntry, items: schools } = this.tied.market.preferences;
    let size = 0;
    const reachFrom = (student: number): void => {
      for (let entry = firstEntry[student]; entry < limits[student]; entry++)
        if (via[schools[entry]] === UNREACHED && usable[entry] && tieOf[entry] <= cutoffs[schools[entry]])
          via[(queue[size++] = schools[entry])] = entry;
    };
    via.fill(UNREACHED);
    for (let student = 0; student < held.length; student++)
      if (held[student] < 0 && limits[student] < ANY) reachFrom(student);
    for (let head = 0; head < size; head++) {
      const school = queue[head];
      for (let i = start[school]; i < start[school + 1] && tieOf[items[i]] <= cutoffs[school]; i++) {
        const student = studentOf[items[i]];
        if (held[student] !== items[i]) continue;
        if (limits[student] < ANY) {
          reachFrom(student);
          continue;
        }
        held[student] = -1;
        for (let left = items[i]; left >= 0;) {
          const entry = via[schools[left]];
          left = held[studentOf[entry]];
          held[studentOf[entry]] = entry;
        }
        return true;
      }
    }
    return false;
  }
}
