import type { TypedArcs } from './network.js';

export const FREE = 0;
export const INSIDE = 1;
export const OUTSIDE = 2;

/** The arrays of edges may be longer than needed. */
export interface Edges {
  /** The edges leaving node `v` are `start[v]` to `start[v + 1] - 1`. */
  readonly start: Int32Array;
  readonly head: Int32Array;
  readonly twin: Int32Array;
  /** How much more an edge can carry. */
  readonly room: Float64Array;
  /** For each node, inflow less outflow. */
  readonly excess: Float64Array;
}

/**
 * A pseudoflow: flow that respects capacities but need not balance at nodes. Every arc between two free
 * nodes is a pair of edges, one each way. Arcs at a fixed node are saturated or empty, and have no edges.
 */
export class Residual implements Edges {
  readonly start: Int32Array;
  readonly head: Int32Array;
  readonly twin: Int32Array;
  readonly room: Float64Array;
  readonly excess: Float64Array;

  /**
   * @param edges Taken over. All are zeros, but for the excess.
   * @param side For each node, FREE, or fixed INSIDE or OUTSIDE the source side.
   * @param backwardEdge If given, receives for each arc the edge whose room is the arc's flow.
   */
  constructor(arcs: TypedArcs, edges: Edges, side: Uint8Array, backwardEdge?: Int32Array) {
    ({ start: this.start, head: this.head, twin: this.twin, room: this.room, excess: this.excess } = edges);
    countEdges(arcs, side, this.start, this.excess);
    accumulate(this.start);
    this.placeEdges(arcs, side, backwardEdge);
  }

  /** Fills each node's range from its end, which leaves `start` at the beginnings. */
  private placeEdges({ from, to, capacity }: TypedArcs, side: Uint8Array, backwardEdge?: Int32Array): void {
    const { start, head, twin, room } = this;
    for (let arc = from.length - 1; arc >= 0; arc--) {
      const u = from[arc];
      const v = to[arc];
      if ((side[u] | side[v]) !== FREE || u === v || capacity[arc] === 0) continue;
      const forward = --start[u];
      const backward = --start[v];
      head[forward] = v;
      head[backward] = u;
      twin[forward] = backward;
      twin[backward] = forward;
      room[forward] = capacity[arc];
      if (backwardEdge) backwardEdge[arc] = backward;
    }
  }

  /**
   * Marks as `mark` every FREE node that excess can reach (INSIDE), or that can reach a deficit
   * (OUTSIDE). Amounts up to `slack` count as zero.
   */
  spread(side: Uint8Array, mark: typeof INSIDE | typeof OUTSIDE, slack: number): void {
    const { start, head, twin, room, excess } = this;
    const sign = mark === INSIDE ? 1 : -1;
    const stack = new Int32Array(excess.length);
    for (let seed = 0; seed < excess.length; seed++) {
      if (side[seed] !== FREE || sign * excess[seed] <= slack) continue;
      side[seed] = mark;
      stack[0] = seed;
      for (let height = 1; height > 0;) {
        const node = stack[--height];
        for (let edge = start[node], end = start[node + 1]; edge < end; edge++) {
          if (side[head[edge]] !== FREE || room[mark === INSIDE ? edge : twin[edge]] <= slack) continue;
          side[head[edge]] = mark;
          stack[height++] = head[edge];
        }
      }
    }
  }
}

/** Counts each node's edges, and saturates the arcs that leave the inside or enter the outside. */
function countEdges(
  { from, to, capacity }: TypedArcs,
  side: Uint8Array,
  count: Int32Array,
  excess: Float64Array,
): void {
  for (let arc = 0; arc < from.length; arc++) {
    const u = from[arc];
    const v = to[arc];
    if (u === v || capacity[arc] === 0) continue;
    if ((side[u] | side[v]) === FREE) {
      count[u]++;
      count[v]++;
    } else if (side[u] === INSIDE && side[v] === FREE) excess[v] += capacity[arc];
    else if (side[u] === FREE && side[v] === OUTSIDE) excess[u] -= capacity[arc];
  }
}

/** Turns counts into running totals, and returns the last. */
export function accumulate(counts: Int32Array): number {
  let total = 0;
  for (let i = 0; i < counts.length; i++) counts[i] = total += counts[i];
  return total;
}
