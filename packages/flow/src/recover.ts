// Turns the solver's pseudoflow into a flow: left-over excess goes back to the source and left-over
// deficit to the sink. Both are flow problems on the arcs that carry flow, so the solver does them too.
import type { TypedArcs } from './network.js';
import { INSIDE, OUTSIDE, Residual } from './residual.js';
import type { Solution } from './solve.js';
import { plainSpace } from './space.js';

/** Takes flow off the arcs until all positive `surplus` has been drained into the nodes marked `mark`. */
function drain(backwards: TypedArcs, surplus: Float64Array, fixed: Uint8Array, mark: number): void {
  const space = plainSpace(fixed.length, 2 * backwards.from.length);
  surplus.forEach((amount, node) => {
    space.excess[node] = fixed[node] === mark ? -Infinity : fixed[node] ? 0 : Math.max(amount, 0);
  });
  const edges = new Int32Array(backwards.from.length).fill(-1);
  const graph = new Residual(backwards, space, new Uint8Array(fixed.length), edges);
  space.run();
  edges.forEach((edge, arc) => edge >= 0 && (backwards.capacity[arc] = graph.room[graph.twin[edge]]));
}

export function recoverFlow(
  { units, fixed, holds, residual }: Solution,
  backwardEdge: Int32Array,
): Float64Array {
  const { from, to } = units.arcs;
  const flow = units.arcs.capacity.map((capacity, arc) => {
    if (backwardEdge[arc] >= 0) return residual.room[backwardEdge[arc]];
    const [tail, head] = [fixed[from[arc]], fixed[to[arc]]];
    return tail !== head && (tail === INSIDE || head === OUTSIDE) ? capacity : 0;
  });
  const deficit = residual.excess.map((amount) => -amount);
  drain({ from: to, to: from, capacity: flow }, residual.excess, fixed, INSIDE);
  drain({ from, to, capacity: flow }, deficit, fixed, OUTSIDE);

  // A fixed node trades with its terminal over the infinite arcs that fixed it, farthest first.
  const outflow = new Float64Array(fixed.length);
  flow.forEach((amount, arc) => {
    outflow[from[arc]] += amount;
    outflow[to[arc]] -= amount;
  });
  for (const arc of holds.inside.toReversed()) outflow[from[arc]] += flow[arc] = outflow[to[arc]];
  for (const arc of holds.outside.toReversed()) outflow[to[arc]] -= flow[arc] = 0 - outflow[from[arc]];
  return flow.map((amount) => amount / units.scale);
}
