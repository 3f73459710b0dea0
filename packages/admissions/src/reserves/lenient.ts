// Weak stability asks whether some order of a school's tied students keeps out all who are waiting. The
// order matters with reserves: it decides which group's members are left for the later steps.
import type { Market } from '@smcut/lattice';
import { GUARANTEED, type ReservePlan } from './plan.js';

/** The search is over mixes of groups at each step's last rank, and gives up after this many. */
const MOST_TRIES = 100_000;

/** Every way to take `count` from the kinds, as many as possible from the first kinds first. */
function* mixes(kinds: number[][], count: number): Generator<number[], void> {
  if (kinds.length === 0) return yield [];
  const [first, ...rest] = kinds;
  const others = rest.reduce((total, kind) => total + kind.length, 0);
  for (let own = Math.min(count, first.length); own >= Math.max(0, count - others); own--)
    for (const mix of mixes(rest, count - own)) yield [...first.slice(0, own), ...mix];
}

/** The roster in such an order, or as it is if there is none. Both it and `waiting` are entries. */
export function lenientOrder(
  plan: ReservePlan,
  market: Market,
  school: number,
  whole: number[],
  waiting: number[],
): number[] {
  const [sure, roster] = [true, false].map((has) =>
    whole.filter((entry) => plan.isEligible(entry, GUARANTEED) === has),
  );
  const capacity = Math.max(0, market.capacities[school] - sure.length);
  const rankOf = (entry: number): number => market.schoolRank(entry);
  const steps = plan.stepsAt(school, capacity);
  const bars = steps.map(({ reserve }) =>
    waiting.reduce(
      (best, entry) => (plan.isEligible(entry, reserve) ? Math.min(best, rankOf(entry)) : best),
      Infinity,
    ),
  );
  let tries = 0;
  const search = (index: number, left: number[]): number[] | null => {
    if (index === steps.length) return left;
    const { reserve } = steps[index];
    const seats = Math.min(steps[index].seats, capacity - roster.length + left.length);
    const eligible = left.filter((entry) => plan.isEligible(entry, reserve));
    const last = seats === 0 ? 0 : seats > eligible.length ? Infinity : rankOf(eligible[seats - 1]);
    if (last > bars[index]) return null;
    const certain = eligible.filter((entry) => rankOf(entry) < last);
    // Only the groups of later reserves tell tied students apart, and those in none are best spared.
    const kinds = new Map<number, number[]>();
    for (const entry of eligible.filter((each) => rankOf(each) === last)) {
      const kind = plan.membership[entry] >> (reserve + 1);
      if (!kinds.get(kind)?.push(entry)) kinds.set(kind, [entry]);
    }
    const inOrder = [...kinds].sort(([a], [b]) => a - b).map(([, entries]) => entries);
    for (const mix of mixes(inOrder, seats - certain.length)) {
      if (++tries > MOST_TRIES) return null;
      const taken = new Set([...certain, ...mix]);
      const rest = search(
        index + 1,
        left.filter((entry) => !taken.has(entry)),
      );
      if (rest) return [...taken, ...rest];
    }
    return null;
  };
  return [...sure, ...(search(0, roster)?.sort((a, b) => rankOf(a) - rankOf(b)) ?? roster)];
}
