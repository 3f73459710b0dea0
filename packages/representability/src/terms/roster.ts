import {
  type Agent,
  ALWAYS,
  groupBy,
  type Lists,
  type Literal,
  type Market,
  type Matching,
  type Sublattice,
} from '@smcut/lattice';
import type { Term } from '../builder.js';
import { ModelError } from '../errors.js';

/** For each school, the moves into it and out of it, in order. Item `2m` is move `m`'s way out, and `2m + 1` its way in. */
function trafficOf({ market, poset }: Sublattice): Lists {
  const ends = new Int32Array(2 * poset.moveTo.length);
  return groupBy(
    market.schoolCount,
    ends.map((_, end) =>
      end > 0 && poset.goesOn((end - 1) >> 1)
        ? -1
        : market.preferences.items[(end & 1 ? poset.moveTo : poset.moveFrom)[end >> 1]],
    ),
  );
}

/** A school's rosters from the students' best to their worst, each with the literal that brings it about. */
function* rostersOf(
  lattice: Sublattice,
  first: Matching,
  school: number,
  traffic: Lists,
): Generator<[Literal, string[]], void> {
  const { market, poset, literals } = lattice;
  const roster = new Set(first.studentsAt(market.schoolAt(school)).map((id) => market.studentIndex(id)));
  const inInputOrder = (): string[] =>
    [...roster].sort((a, b) => a - b).map((student) => market.studentIds[student]);
  const literalOf = (end: number): Literal => literals[poset.moveRotation[end >> 1]];
  const ends = [...traffic.items.subarray(traffic.start[school], traffic.start[school + 1])];
  let current = ALWAYS;
  for (const end of ends.filter((each) => literalOf(each) >= 0).sort((a, b) => literalOf(a) - literalOf(b))) {
    if (literalOf(end) !== current) {
      if (market.choice && current >= 0 && !lattice.precedes(current, literalOf(end))) {
        throw new ModelError(
          `with ${market.choice.name}, the rosters of ${market.schoolIds[school]} form no chain, so a roster cost is not linear`,
          { code: 'not-representable' },
        );
      }
      yield [current, inInputOrder()];
    }
    current = literalOf(end);
    roster[end & 1 ? 'add' : 'delete'](market.studentIndex(market.studentIds[poset.moveStudent[end >> 1]]));
  }
  yield [current, inInputOrder()];
}

/**
 * The sum over schools of any cost of a school's whole roster: balance, diversity, friends. It is linear,
 * because a school's rosters form a chain (Lemma 17). With reserved seats they may not, and then it is refused.
 * @param cost Gets the students' ids in input order.
 * @param schools The schools that count. By default, all.
 */
export function rosterCost(
  cost: (students: string[], school: string) => number,
  schools?: readonly Agent[],
): Term {
  const indicesIn = (market: Market): number[] =>
    schools?.map((school) => market.schoolIndex(school)) ?? [...market.capacities.keys()];
  return {
    name: 'roster cost',
    evaluate(matching) {
      const { market } = matching;
      return indicesIn(market).reduce(
        (total, school) =>
          total + cost(matching.studentsAt(market.schoolAt(school)), market.schoolIds[school]),
        0,
      );
    },
    addTo(graph) {
      const { lattice } = graph;
      const [first, traffic] = [lattice.studentOptimal, trafficOf(lattice)];
      for (const school of indicesIn(lattice.market)) {
        const literals: Literal[] = [];
        const values: number[] = [];
        for (const [literal, students] of rostersOf(lattice, first, school, traffic)) {
          literals.push(literal);
          values.push(cost(students, lattice.market.schoolIds[school]));
        }
        graph.payByStep(literals, values);
      }
    },
  };
}
