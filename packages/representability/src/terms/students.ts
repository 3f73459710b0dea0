// Terms about one or two students. An absent student counts as unplaced.
import { type Agent, type Market, type Matching, refuseNearMisses } from '@smcut/lattice';
import { ModelError } from '../errors.js';
import type { Term } from '../builder.js';
import type { Threshold } from '../requirements.js';
import { nameOf } from '../thresholds.js';

/** Where a student sits. */
export interface Seat {
  /** Null if unplaced. */
  readonly school: string | null;
  /** The student's rank of it, from 1. Being unplaced ranks after the whole list. */
  readonly rank: number;
}

function seatsAt(market: Market, student: Agent, entries: readonly number[]): Seat[] {
  const index = market.studentIndex(student);
  return entries.map((entry) => ({
    school: entry < 0 ? null : market.schoolIds[market.preferences.items[entry]],
    rank: market.studentRank(index, entry),
  }));
}

const seatIn = (matching: Matching, student: Agent): Seat => ({
  school: matching.schoolOf(student),
  rank: matching.rankOf(student),
});

/** Any cost of one student's seat. It is linear. */
export function studentCost(student: Agent, cost: (seat: Seat) => number): Term {
  return {
    name: `cost of ${nameOf(student)}`,
    evaluate: (matching) => cost(seatIn(matching, student)),
    addTo(graph) {
      const { entries, literals } = graph.lattice.chainOf(student);
      graph.payByStep(
        literals,
        seatsAt(graph.lattice.market, student, entries).map((seat) => cost(seat)),
      );
    },
  };
}

/**
 * A cost of two students' seats. It is representable when it is submodular on their stable seats, as is
 * any convex function of the difference of their ranks.
 */
export function twoStudentCost(
  first: Agent,
  second: Agent,
  cost: (first: Seat, second: Seat) => number,
): Term {
  return {
    name: `cost of ${nameOf(first)} and ${nameOf(second)}`,
    evaluate: (matching) => cost(seatIn(matching, first), seatIn(matching, second)),
    addTo(graph) {
      const { lattice } = graph;
      const rows = lattice.chainOf(first);
      const columns = lattice.chainOf(second);
      const columnSeats = seatsAt(lattice.market, second, columns.entries);
      const table: number[] = [];
      for (const seat of seatsAt(lattice.market, first, rows.entries))
        for (const other of columnSeats) table.push(cost(seat, other));
      graph.payByTable(rows.literals, columns.literals, table);
    },
  };
}

/** Costs `amount` where `when` holds, except where `unless` holds too: one arc of the graph. */
export function penalty(amount: number, options: { when: Threshold; unless?: Threshold }): Term {
  refuseNearMisses(options, ['when', 'unless'], ModelError);
  const { when, unless } = options;
  if (!Number.isFinite(amount)) throw new ModelError(`a penalty must be a finite number, not ${amount}`);
  return {
    name: `penalty when ${when.description}${unless ? ` unless ${unless.description}` : ''}`,
    evaluate: (matching) => (when.holds(matching) && !unless?.holds(matching) ? amount : 0),
    addTo(graph) {
      const literal = when.literalIn(graph.lattice);
      if (unless) graph.payUnless(literal, unless.literalIn(graph.lattice), amount);
      else graph.payWhen(literal, amount);
    },
  };
}
