// Infinite capacities are never treated as large numbers. A node that a fixed node holds by infinite
// arcs is fixed too, which leaves only finite excess for the solver to move.
import type { TypedArcs } from './network.js';
import { accumulate, FREE, INSIDE, OUTSIDE } from './residual.js';

/** The arcs that fixed other nodes, in the order in which they did. */
export interface Holds {
  readonly inside: number[];
  readonly outside: number[];
}

function infiniteArcsAt(
  ends: Int32Array,
  capacity: Float64Array,
  nodeCount: number,
): [Int32Array, Int32Array] {
  const start = new Int32Array(nodeCount + 1);
  for (let arc = 0; arc < ends.length; arc++) if (capacity[arc] === Infinity) start[ends[arc]]++;
  const arcs = new Int32Array(accumulate(start));
  for (let arc = 0; arc < ends.length; arc++) if (capacity[arc] === Infinity) arcs[--start[ends[arc]]] = arc;
  return [start, arcs];
}

function holdsAnother(near: Int32Array, capacity: Float64Array, side: Uint8Array, mark: number): boolean {
  for (let arc = 0; arc < near.length; arc++) {
    if (side[near[arc]] === mark && capacity[arc] === Infinity) return true;
  }
  return false;
}

/** Spreads `mark` breadth first, and stops after an arc that meets the other mark. */
function spread({ from, to, capacity }: TypedArcs, side: Uint8Array, mark: number): number[] {
  const [near, far] = mark === INSIDE ? [from, to] : [to, from];
  const used: number[] = [];
  if (!side.includes(mark) || !holdsAnother(near, capacity, side, mark)) return used;
  const [start, arcs] = infiniteArcsAt(near, capacity, side.length);
  const queue: number[] = [];
  side.forEach((value, node) => value === mark && queue.push(node));
  for (const node of queue) {
    for (const arc of arcs.subarray(start[node], start[node + 1])) {
      if (side[far[arc]] === mark) continue;
      used.push(arc);
      if (side[far[arc]] !== FREE) return used;
      side[far[arc]] = mark;
      queue.push(far[arc]);
    }
  }
  return used;
}

/** Fixes every held node, or finds a path of infinite arcs from an INSIDE node to an OUTSIDE one. */
export function fixHeldNodes(arcs: TypedArcs, side: Uint8Array): Holds | { path: number[] } {
  const inside = spread(arcs, side, INSIDE);
  const last = inside.at(-1);
  if (last === undefined || side[arcs.to[last]] === INSIDE) {
    return { inside, outside: spread(arcs, side, OUTSIDE) };
  }
  const path = [last];
  for (const arc of inside.reverse()) if (arcs.to[arc] === arcs.from[path[path.length - 1]]) path.push(arc);
  return { path: path.reverse() };
}
