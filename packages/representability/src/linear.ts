import { requireOneSeat, type Pair } from '@smcut/lattice';
import type { Term } from './builder.js';
import { compile } from './compile.js';
import { latticeOf, type Space } from './model.js';

/**
 * Theorem 4: a cost for every stable pair, such that each matching's costs add up to the term's value.
 * Returns null if there are no such costs: the term is not linear, or is non-zero where nobody is placed.
 */
export function pairWeights(space: Space, term: Term): (Pair & { cost: number })[] | null {
  const lattice = latticeOf(space);
  const { market, poset } = lattice;
  requireOneSeat(market, 'a cost for each stable pair');
  const graph = compile(lattice, term, { canonical: true, allowNegative: true });
  if (graph.from.length > 0) return null;

  // The first student of each meta-rotation carries its weight from there on, and the first placed
  // student carries the constant. So the system is triangular, and needs no inverse.
  const { weights } = graph;
  let { constant } = graph;
  const rows: (Pair & { cost: number })[] = [];
  poset.firstEntries.forEach((first, student) => {
    if (first < 0) return;
    const { entries, literals } = lattice.chainOf(lattice.market.studentAt(student));
    let carried = constant;
    constant = 0;
    entries.forEach((entry, step) => {
      if (step > 0) {
        carried += weights[literals[step]];
        weights[literals[step]] = 0;
      }
      const school = market.schoolIds[market.preferences.items[entry]];
      rows.push({ student: market.studentIds[student], school, cost: carried / graph.scale });
    });
  });
  return constant === 0 ? rows : null;
}
