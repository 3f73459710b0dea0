import { type Closure, minimumClosure } from '@smcut/flow';
import { ALWAYS, NEVER, type Sublattice } from '@smcut/lattice';
import type { CutGraph } from './compile.js';

function withOrder(lattice: Sublattice, graph: CutGraph): Pick<CutGraph, 'from' | 'to' | 'capacity'> {
  const order = lattice.orderArcs();
  const orderArcs = order.from.length;
  if (graph.from.length === 0) return { ...order, capacity: new Float64Array(orderArcs).fill(Infinity) };
  const from = new Int32Array(orderArcs + graph.from.length);
  const to = new Int32Array(from.length);
  const capacity = new Float64Array(from.length).fill(Infinity, 0, orderArcs);
  from.set(order.from);
  to.set(order.to);
  from.set(graph.from, orderArcs);
  to.set(graph.to, orderArcs);
  capacity.set(graph.capacity, orderArcs);
  return { from, to, capacity };
}

/** The cheapest closed set. All weights are finite, so the empty set is a finite cut. */
export function cut(lattice: Sublattice, graph: CutGraph, tolerance = graph.tolerance): Closure {
  return minimumClosure({ weights: graph.weights, ...withOrder(lattice, graph) }, { tolerance }) as Closure;
}

/** All the optimal matchings (Lemma 6), read off the residual graph. */
export function optimaOf(lattice: Sublattice, closure: Closure): Sublattice {
  const sets = closure.all();
  const [from, to] = [Array.from(sets.from), Array.from(sets.to)];
  sets.smallest.forEach((always, meta) => {
    if (!always && sets.largest[meta]) return;
    from.push(always ? ALWAYS : meta);
    to.push(always ? meta : NEVER);
  });
  // The smallest optimal set satisfies all of these.
  return lattice.restrict({ from, to }) as Sublattice;
}
