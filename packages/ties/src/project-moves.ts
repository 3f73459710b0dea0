// The steps of a search under supervisors or minimum sizes. Each picks schools to close, aims at the best flow among
// the rest or at the present matching, and breaks the ties in favour of that aim.
import { seededRandom } from '@smcut/lattice';
import { admits, type Limits, loadsOf } from './limits.js';
import type { Relaxation } from './relaxation.js';
import type { Moves } from './search.js';
import type { Tied } from './tied.js';

export class ProjectMoves implements Moves {
  /** The start follows the lottery, where a solver would choose among equals by the order of the rows. */
  readonly keepsEqual = true;
  private readonly random = seededRandom(0);
  private readonly closable: number[];
  private steps = 0;

  constructor(
    private readonly tied: Tied,
    private readonly limits: Limits,
    private readonly relaxation: Relaxation,
  ) {
    this.closable = [...tied.market.capacities.keys()].filter((school) => this.minimumOf(school) > 0);
  }

  private minimumOf(school: number): number {
    return this.limits.minimums?.[school] ?? 0;
  }

  polished(held: Int32Array): Int32Array {
    return held;
  }

  from(present: Int32Array): Int32Array {
    const { random, closable, tied } = this;
    const isClosed = new Uint8Array(tied.market.schoolCount);
    if (this.steps++ === 0)
      return this.settled(isClosed, this.relaxation.costs.length > 0 ? undefined : present);
    const loads = loadsOf(tied.matchingOf(present));
    for (const school of closable) isClosed[school] = Number(loads[school] === 0);
    const flips = closable.length > 0 && random() < 0.8 ? 1 + Math.floor(3 * random()) : 0;
    for (let flip = 0; flip < flips; flip++) isClosed[closable[Math.floor(random() * closable.length)]] ^= 1;
    const share = 0.01 * 30 ** random() + 1 / present.length;
    const followsFlow = flips > 0 && this.relaxation.costs.length > 0 && random() < 0.7;
    return this.settled(
      isClosed,
      followsFlow ? undefined : present.map((entry) => (random() < share ? -1 : entry)),
    );
  }

  /** Closes the emptiest of the schools that fall short, until none does. Without an `aim`, it is the best flow. */
  settled(isClosed: Uint8Array, aim?: Int32Array): Int32Array {
    const { tied, limits, random, closable } = this;
    const { capacities } = tied.market;
    for (const school of closable) if (capacities[school] < this.minimumOf(school)) isClosed[school] = 1;
    for (;;) {
      const wanted = aim ?? (this.relaxation.solve(isClosed) as Int32Array);
      const isSound =
        !aim &&
        admits({ ...limits, minimums: Array.from(isClosed, (closed) => closed) }, tied.matchingOf(wanted));
      const held = isSound ? wanted : this.proposed(wanted, isClosed);
      const loads = loadsOf(tied.matchingOf(held));
      const fullness = loads.reduce<number[]>(
        (all, load, school) => (all.push((load + random()) / this.minimumOf(school)), all),
        [],
      );
      const short = closable
        .filter((school) => loads[school] > 0 && loads[school] < this.minimumOf(school))
        .sort((a, b) => fullness[a] - fullness[b]);
      if (short.length === 0) return held;
      // Where nobody can object, students may be moved to make up the numbers.
      const filled =
        limits.allowUnstable &&
        !aim &&
        random() < fullness[short[0]] &&
        this.relaxation.solve(
          loads.reduce(
            (all, load, school) => ((all[school] ||= Number(load === 0 && this.minimumOf(school) > 1)), all),
            isClosed.slice(),
          ),
          Array.from(loads, (load, school) => (load > 0 ? this.minimumOf(school) : 0)),
        );
      if (filled) return filled;
      for (const school of short.slice(0, Math.ceil(short.length / 4))) isClosed[school] = 1;
    }
  }

  /** Deferred acceptance, in which a full school or else a full supervisor lets its last student go. */
  private proposed(aim: Int32Array, isClosed: Uint8Array): Int32Array {
    const { tied, random } = this;
    const {
      preferences: { start, items },
      capacities,
      supervisors,
      schoolCount,
    } = tied.market;
    const rankerOf = (entry: number): number =>
      (supervisors?.of[items[entry]] ?? -1) < 0
        ? items[entry]
        : schoolCount + (supervisors?.of[items[entry]] ?? 0);
    const luck = Float64Array.from(aim, () => random());
    const keyOf = (entry: number, student = tied.studentOf[entry]): number =>
      2 * tied.priorityOf(entry) +
      Number(aim[student] < 0 || rankerOf(aim[student]) !== rankerOf(entry)) +
      luck[student];
    // For each school and then each supervisor, the entries held, best first.
    const seats = [...capacities, ...Array.from(supervisors?.capacities ?? [])];
    const rosters = seats.map((): number[] => []);
    const placeIn = (roster: number[], entry: number): number => {
      let low = 0;
      for (let high = roster.length, key = keyOf(entry); low < high;)
        if (keyOf(roster[(low + high) >> 1]) < key) low = ((low + high) >> 1) + 1;
        else high = (low + high) >> 1;
      return low;
    };
    const homesOf = (entry: number): number[] =>
      rankerOf(entry) < schoolCount ? [items[entry]] : [items[entry], rankerOf(entry)];
    const order = Int32Array.from(items.keys());
    for (let first = 0, end; tied.hasOwnTies && first < order.length; first = end) {
      end = tied.tieEnd(first);
      const wanted = aim[tied.studentOf[first]];
      const lead = wanted >= first && wanted < end ? wanted : first + Math.floor(random() * (end - first));
      for (let at = first; at < end; at++) order[at] = first + ((lead + at - 2 * first) % (end - first));
    }
    const [next, held] = [start.slice(), aim.map(() => -1)];
    for (let newcomer = 0; newcomer < held.length; newcomer++)
      for (let student = newcomer; next[student] < start[student + 1];) {
        const entry = order[next[student]++];
        if (!tied.isOpen(entry) || isClosed[items[entry]]) continue;
        held[student] = entry;
        for (const home of homesOf(entry)) rosters[home].splice(placeIn(rosters[home], entry), 0, entry);
        const over = homesOf(entry).find((home) => rosters[home].length > seats[home]);
        if (over === undefined) break;
        const last = rosters[over].at(-1) as number;
        for (const home of homesOf(last)) rosters[home].splice(rosters[home].lastIndexOf(last), 1);
        held[(student = tied.studentOf[last])] = -1;
      }
    return held;
  }
}
