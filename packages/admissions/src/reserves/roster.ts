import type { Market } from '@smcut/lattice';
import { GUARANTEED, type ReservePlan } from './plan.js';

/** How many of these rising numbers are below `value`. */
function countBelow(sorted: readonly number[], value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Students whom every step treats alike, by their slots, and one of their entries. */
interface Kind {
  readonly entry: number;
  readonly slots: number[];
}

/**
 * One school's students as they come and go. It answers as `ReservePlan.choose` would, by counting and without going
 * through them: each step takes the first few that are left of each kind.
 */
export class Roster {
  private readonly kinds = new Map<number, Kind>();

  constructor(
    private readonly market: Market,
    private readonly plan: ReservePlan,
    private readonly school: number,
  ) {}

  add(entry: number): void {
    const [{ slots }, slot] = [this.kindOf(entry), this.market.slots[entry]];
    slots.splice(countBelow(slots, slot), 0, slot);
  }

  remove(entry: number): void {
    const { slots } = this.kindOf(entry);
    slots.splice(countBelow(slots, this.market.slots[entry]), 1);
  }

  /** Of these entries, the one that the rule would take soonest beside the school's students, or -1. */
  soonest(candidates: readonly number[]): number {
    const { plan, market, school } = this;
    const kinds = [...this.kinds.values()].map((kind) => ({ ...kind, taken: 0 }));
    const eligible = (reserve: number): typeof kinds =>
      kinds.filter(({ entry }) => plan.isEligible(entry, reserve));
    const leftBelow = (some: typeof kinds, slot: number): number =>
      some.reduce((count, { slots, taken }) => count + Math.max(0, countBelow(slots, slot) - taken), 0);
    let free = market.capacities[school];
    const steps = plan.stepsAt(school, Math.max(0, free - leftBelow(eligible(GUARANTEED), Infinity)));
    const inOrder = candidates.toSorted((a, b) => market.slots[a] - market.slots[b]);
    for (const { reserve, seats } of [{ reserve: GUARANTEED, seats: Infinity }, ...steps]) {
      const [members, room] = [eligible(reserve), Math.min(seats, free)];
      const best = inOrder.find((entry) => plan.isEligible(entry, reserve));
      if (best !== undefined && leftBelow(members, market.slots[best]) < room) return best;
      let [bar, high] = market.priorities.start.subarray(school);
      while (bar < high) {
        const middle = (bar + high) >> 1;
        if (leftBelow(members, middle) < room) bar = middle + 1;
        else high = middle;
      }
      free -= leftBelow(members, bar);
      for (const kind of members) kind.taken = Math.max(kind.taken, countBelow(kind.slots, bar));
    }
    return -1;
  }

  private kindOf(entry: number): Kind {
    const key = 2 * this.plan.membership[entry] + Number(this.plan.isEligible(entry, GUARANTEED));
    if (!this.kinds.has(key)) this.kinds.set(key, { entry, slots: [] });
    return this.kinds.get(key) as Kind;
  }
}
