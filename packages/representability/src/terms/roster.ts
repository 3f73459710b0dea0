import {
  type Agent,
  ALWAYS,
  type Literal,
  type Market,
  type Matching,
  type Sublattice,
} from '@smcut/lattice';
import type { Term } from '../builder.js';

/** A school's rosters from the students' best to their worst, each with the literal that brings it about. */
function* rostersOf(
  lattice: Sublattice,
  first: Matching,
  school: number,
): Generator<[Literal, string[]], void> {
  const { market, poset, literals } = lattice;
  const { schoolMoves, moveRotation, moveStart, moveStudent } = poset;
  const roster = first.studentsAt(school).map((id) => market.studentIndex(id));
  const inInputOrder = (): string[] =>
    roster.toSorted((a, b) => a - b).map((student) => market.studentIds[student]);
  let current = ALWAYS;
  for (const move of schoolMoves.items.subarray(schoolMoves.start[school], schoolMoves.start[school + 1])) {
    const rotation = moveRotation[move];
    if (literals[rotation] < 0) continue;
    if (literals[rotation] !== current) yield [current, inInputOrder()];
    current = literals[rotation];
    const moveOut = move + 1 < moveStart[rotation + 1] ? move + 1 : moveStart[rotation];
    roster[roster.indexOf(moveStudent[moveOut])] = moveStudent[move];
  }
  yield [current, inInputOrder()];
}

/**
 * The sum over schools of any cost of a school's whole roster: balance, diversity, friends. It is linear,
 * because a school's rosters form a chain (Lemma 17).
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
        (total, school) => total + cost(matching.studentsAt(school), market.schoolIds[school]),
        0,
      );
    },
    addTo(graph) {
      const { lattice } = graph;
      const first = lattice.studentOptimal;
      for (const school of indicesIn(lattice.market)) {
        const literals: Literal[] = [];
        const values: number[] = [];
        for (const [literal, students] of rostersOf(lattice, first, school)) {
          literals.push(literal);
          values.push(cost(students, lattice.market.schoolIds[school]));
        }
        graph.payByStep(literals, values);
      }
    },
  };
}
