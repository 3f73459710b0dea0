// MSSS (Theorem 5). A school's rotations form a chain, so a family is together there from the last of
// its members' arrivals until the first of their departures. That makes the objective linear, with no
// need for the paper's Assumption 1.
import { ALWAYS, type Literal, type Market, NEVER, type Pair, type Sublattice } from '@smcut/lattice';
import { constrain, ModelError, pairWeights, type Space, type Term } from '@smcut/representability';
import { activityNumbers, type Family, type Group, groupsOf, isTogether, weightApart } from './families.js';

/**
 * With reserved seats, a school's rotations need not form a chain. Returns false if someone always leaves
 * before another arrives. @throws ModelError if the stay is not bounded by one arrival and one departure.
 */
function canOverlap(
  lattice: Sublattice,
  school: number,
  arrivals: Literal[],
  departures: Literal[],
): boolean {
  const comesBy = (a: Literal, b: Literal): boolean =>
    a === b || a === ALWAYS || (b !== ALWAYS && lattice.precedes(a, b));
  if (departures.some((departure) => arrivals.some((arrival) => comesBy(departure, arrival)))) return false;
  const [start, end] = [Math.max(...arrivals), Math.min(...departures)];
  if (
    arrivals.every((arrival) => comesBy(arrival, start)) &&
    departures.every((departure) => comesBy(end, departure) && comesBy(start, end))
  )
    return true;
  const { choice, schoolIds } = lattice.market;
  throw new ModelError(
    `with ${choice?.name}, siblings come to ${schoolIds[school]} and leave it in no fixed order, so a minimum cut cannot keep them together; use keepTogether or siblingsApartExactly`,
    { code: 'not-representable' },
  );
}

/** Calls `visit` for each school at which the group can be together, with the literals that bound the stay. */
function forEachStay(
  lattice: Sublattice,
  { members }: Group,
  visit: (school: number, start: Literal, end: Literal) => void,
): void {
  const schools = lattice.market.preferences.items;
  const chains = members.map((student) => lattice.chainOf(lattice.market.studentAt(student)));
  for (const entry of chains[0].entries) {
    if (entry < 0) return;
    const school = schools[entry];
    if (lattice.market.choice) {
      const steps = chains.map(({ entries }) =>
        entries.findIndex((own) => own >= 0 && schools[own] === school),
      );
      if (steps.includes(-1)) continue;
      const arrivals = chains.map(({ literals }, i) => literals[steps[i]]);
      if (
        !canOverlap(
          lattice,
          school,
          arrivals,
          chains.flatMap(({ literals }, i) => literals[steps[i] + 1] ?? []),
        )
      )
        continue;
    }
    let [start, end] = [ALWAYS, Infinity];
    for (let i = 0; i < chains.length && start < end; i++) {
      const { entries, literals } = chains[i];
      let step = entries.length - 1;
      while (step >= 0 && (entries[step] < 0 || schools[entries[step]] !== school)) step--;
      start = step < 0 ? Infinity : Math.max(start, literals[step]);
      if (step + 1 < literals.length) end = Math.min(end, literals[step + 1]);
    }
    if (start < end) visit(school, start, end === Infinity ? NEVER : end);
  }
}

/** The total weight of the families that are not all placed at one school. It is linear, except in some markets with reserved seats, where it is refused with the code `not-representable`. */
export function siblingsApart(families: readonly Family[]): Term {
  let latest: { market: Market; groups: Group[] } | undefined;
  const groupsIn = (market: Market): Group[] => {
    if (latest?.market !== market) latest = { market, groups: groupsOf(market, families) };
    return latest.groups;
  };
  return {
    name: 'siblings',
    evaluate: (matching) =>
      weightApart(matching, groupsIn(matching.market), activityNumbers(matching.market)),
    addTo(graph) {
      const { market, poset } = graph.lattice;
      const { studentMoves } = poset;
      const staysPut = (student: number): boolean =>
        studentMoves.start[student] === studentMoves.start[student + 1];
      const [first, schools] = [graph.lattice.studentOptimal, activityNumbers(market)];
      for (const group of groupsIn(market)) {
        // Most families never move, and need no chains.
        if (group.members.every(staysPut)) {
          if (!isTogether(first, group, schools)) graph.payWhen(ALWAYS, group.weight);
          continue;
        }
        graph.payWhen(ALWAYS, group.weight);
        forEachStay(graph.lattice, group, (_, start, end) => {
          graph.payWhen(start, -group.weight);
          graph.payWhen(end, group.weight);
        });
      }
    },
  };
}

/** A family is together at `school` exactly when `rotationIn` is eliminated and `rotationOut` is not. */
export interface Stay {
  readonly school: string;
  /** ρ_in, or null if they are there from the student-optimal matching on. */
  readonly rotationIn: number | null;
  /** ρ_out, or null if they are there until the school-optimal matching. */
  readonly rotationOut: number | null;
}

/** Lemma 7: every school at which a family can be together. In a sublattice, the numbers are meta-rotations. */
export function staysTogether(space: Space, family: Family): Stay[] {
  const lattice = constrain(space, {});
  const stays: Stay[] = [];
  for (const group of groupsOf(lattice.market, [family])) {
    forEachStay(lattice, group, (school, start, end) => {
      stays.push({
        school: lattice.market.schoolIds[school],
        rotationIn: start < 0 ? null : start,
        rotationOut: end < 0 ? null : end,
      });
    });
  }
  return stays;
}

/** Costs of stable pairs that add up to `siblingsApart` in every stable matching, if anyone is placed. */
export function siblingPairWeights(space: Space, families: readonly Family[]): (Pair & { cost: number })[] {
  return pairWeights(space, siblingsApart(families)) ?? [];
}
