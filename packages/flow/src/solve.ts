// What cuts and closures share: choose the set of nodes that minimises the weights inside it plus the
// capacities that leave it.
import { fixHeldNodes, type Holds } from './fixed.js';
import type { TypedArcs } from './network.js';
import { pseudoflow } from './pseudoflow.js';
import { FREE, INSIDE, OUTSIDE, Residual } from './residual.js';
import { commonDenominator, RELATIVE_TOLERANCE, scaled, sizesOf } from './scale.js';

/** Every way of choosing is infinitely dear. */
export interface NoFiniteCut {
  readonly finite: false;
  readonly value: number;
  /** The proof: arcs of infinite capacity, in order, from a node that must be in to one that must be out. */
  readonly path: readonly number[];
}

/**
 * All optimal sets at once (Picard and Queyranne 1980). A set is optimal exactly when it contains
 * `smallest`, lies within `largest`, and holds `to[i]` whenever it holds `from[i]`.
 */
export interface OptimalSets {
  /** 1 for the nodes in every optimal set. */
  readonly smallest: Uint8Array;
  /** 1 for the nodes in some optimal set. */
  readonly largest: Uint8Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

export interface Units {
  readonly arcs: TypedArcs;
  readonly weights: Float64Array;
  /** Units in 1. */
  readonly scale: number;
  /** Amounts up to this count as zero. It is 0 if all arithmetic is exact. If not, `scale` is 1. */
  readonly slack: number;
}

export function inUnits(arcs: TypedArcs, weights: Float64Array, tolerance: number): Units {
  const ofArcs = sizesOf(arcs.capacity);
  const ofWeights = sizesOf(weights);
  const allIntegers = ofArcs.allIntegers && ofWeights.allIntegers;
  const scale = allIntegers ? 1 : commonDenominator(weights, commonDenominator(arcs.capacity));
  if (tolerance > 0 || (ofArcs.total + ofWeights.total) * scale > Number.MAX_SAFE_INTEGER) {
    const slack = Math.max(ofArcs.largest, ofWeights.largest) * RELATIVE_TOLERANCE;
    return { arcs, weights, scale: 1, slack: Math.max(slack, tolerance) };
  }
  if (allIntegers) return { arcs, weights, scale, slack: 0 };
  return {
    arcs: { ...arcs, capacity: scaled(arcs.capacity, scale) },
    weights: scaled(weights, scale),
    scale,
    slack: 0,
  };
}

function leavingCapacity({ from, to, capacity }: TypedArcs, chosen: Uint8Array): number {
  let total = 0;
  for (let arc = 0; arc < from.length; arc++) if (chosen[from[arc]] > chosen[to[arc]]) total += capacity[arc];
  return total;
}

function chosenWeight(weights: Float64Array, chosen: Uint8Array): number {
  let total = 0;
  for (let node = 0; node < weights.length; node++) total += chosen[node] * weights[node];
  return total;
}

function insideOf(side: Uint8Array): Uint8Array {
  const inside = new Uint8Array(side.length);
  for (let node = 0; node < side.length; node++) inside[node] = side[node] & INSIDE;
  return inside;
}

function negated(weights: Float64Array, length: number): Float64Array {
  const result = new Float64Array(length);
  for (let node = 0; node < weights.length; node++) result[node] = -weights[node];
  return result;
}

export class Solution {
  readonly finite = true;
  readonly residual: Residual;
  readonly smallest: Uint8Array;
  readonly value: number;
  /** As `fixed`, and INSIDE for all of `smallest`. */
  private readonly side: Uint8Array;

  constructor(
    readonly units: Units,
    readonly fixed: Uint8Array,
    readonly holds: Holds,
    backwardEdge?: Int32Array,
  ) {
    this.residual = new Residual(units.arcs, negated(units.weights, fixed.length), fixed, backwardEdge);
    pseudoflow(this.residual);
    this.side = fixed.slice();
    this.residual.spread(this.side, INSIDE, units.slack);
    this.smallest = insideOf(this.side);
    this.value =
      (leavingCapacity(units.arcs, this.smallest) + chosenWeight(units.weights, this.smallest)) / units.scale;
  }

  optimalSets(): OptimalSets {
    const { side, residual, units } = this;
    residual.spread(side, OUTSIDE, units.slack);
    const from: number[] = [];
    const to: number[] = [];
    for (let node = 0; node < side.length; node++) {
      if (side[node] !== FREE) continue;
      for (let edge = residual.start[node]; edge < residual.start[node + 1]; edge++) {
        if (residual.room[edge] <= units.slack || side[residual.head[edge]] !== FREE) continue;
        from.push(node);
        to.push(residual.head[edge]);
      }
    }
    const largest = side.map((mark) => Number(mark !== OUTSIDE));
    return { smallest: this.smallest, largest, from: Int32Array.from(from), to: Int32Array.from(to) };
  }
}

/** @param side The nodes that must be INSIDE or OUTSIDE. Taken over. */
export function solve(units: Units, side: Uint8Array, backwardEdge?: Int32Array): Solution | NoFiniteCut {
  const holds = fixHeldNodes(units.arcs, side);
  if ('path' in holds) return { finite: false, value: Infinity, path: holds.path };
  return new Solution(units, side, holds, backwardEdge);
}
