// What cuts and closures share: choose the set of nodes that minimises the weights inside it plus the
// capacities that leave it.
import { arithmetic, commonDenominator, scaled, sizesOf } from './arithmetic.js';
import { NetworkError } from './errors.js';
import { fixHeldNodes, type Holds } from './fixed.js';
import type { TypedArcs } from './network.js';
import { FREE, INSIDE, OUTSIDE, Residual } from './residual.js';
import type { Space } from './space.js';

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

function inUnits(arcs: TypedArcs, weights: Float64Array, tolerance: number): Units {
  const ofArcs = sizesOf(arcs.capacity);
  const ofWeights = sizesOf(weights);
  const allIntegers = ofArcs.allIntegers && ofWeights.allIntegers;
  const scale = allIntegers ? 1 : commonDenominator(weights, commonDenominator(arcs.capacity));
  if (tolerance > 0 || !arithmetic.fits((ofArcs.total + ofWeights.total) * scale || 0)) {
    const slack = arithmetic.negligible(Math.max(ofArcs.largest, ofWeights.largest));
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

function negated(weights: Float64Array, result: Float64Array): Float64Array {
  for (let node = 0; node < weights.length; node++) result[node] = -weights[node];
  return result;
}

export class Solution {
  readonly finite = true;
  readonly residual: Residual;
  readonly smallest: Uint8Array;
  readonly value: number;
  /** For each arc, the edge whose room is its flow, or -1. Kept if asked for, or if arithmetic is inexact. */
  readonly backwardEdge?: Int32Array;
  /** As `fixed`, and INSIDE for all of `smallest`. */
  private readonly side: Uint8Array;

  constructor(
    readonly units: Units,
    readonly fixed: Uint8Array,
    readonly holds: Holds,
    { keepFlow, spaceFor }: Task,
  ) {
    if (keepFlow || units.slack > 0) this.backwardEdge = new Int32Array(units.arcs.from.length).fill(-1);
    const space = spaceFor(fixed.length, 2 * units.arcs.from.length);
    negated(units.weights, space.excess);
    this.residual = new Residual(units.arcs, space, fixed, this.backwardEdge);
    space.run();
    this.side = fixed.slice();
    this.residual.spread(this.side, INSIDE, units.slack);
    this.smallest = insideOf(this.side);
    this.value =
      (leavingCapacity(units.arcs, this.smallest) + chosenWeight(units.weights, this.smallest)) / units.scale;
  }

  /**
   * No set is cheaper than one of the optimal sets by more than this. A set costs more than the flow by the
   * room and excess that it leaves unused, so this adds up those that counted as zero, worked out afresh.
   */
  get tolerance(): number {
    const { units, fixed, residual, backwardEdge } = this;
    if (units.slack === 0 || !backwardEdge) return 0;
    const { from, to, capacity } = units.arcs;
    const excess = negated(units.weights, new Float64Array(fixed.length));
    let ignored = 0;
    let summed = 0;
    for (let arc = 0; arc < from.length; arc++) {
      const edge = backwardEdge[arc];
      const full =
        fixed[from[arc]] === INSIDE
          ? fixed[to[arc]] === FREE
          : fixed[from[arc]] === FREE && fixed[to[arc]] === OUTSIDE;
      const flow = edge >= 0 ? Math.min(residual.room[edge], capacity[arc]) : full ? capacity[arc] : 0;
      if (edge >= 0 && flow <= units.slack) ignored += flow;
      if (edge >= 0 && residual.room[residual.twin[edge]] <= units.slack) ignored += capacity[arc] - flow;
      if (flow === 0) continue;
      if (fixed[from[arc]] === FREE) summed += Math.abs((excess[from[arc]] -= flow));
      if (fixed[to[arc]] === FREE) summed += Math.abs((excess[to[arc]] += flow));
    }
    excess.forEach((amount, node) => {
      const counted = Math.abs(residual.excess[node]) > units.slack && amount * residual.excess[node] > 0;
      if (fixed[node] === FREE && !counted) ignored += Math.abs(amount);
    });
    return Math.max(units.slack, ignored + arithmetic.rounding(summed));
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

/** A problem as given. `side` has the nodes that must be INSIDE or OUTSIDE. */
export interface Task {
  readonly arcs: TypedArcs;
  readonly weights: Float64Array;
  readonly side: Uint8Array;
  /** Amounts up to this count as zero. */
  readonly tolerance: number;
  readonly keepFlow: boolean;
  readonly spaceFor: (nodeCount: number, edgeCount: number) => Space;
}

/** What a set pays beyond the least conceivable: the capacities that leave it, and the weights that it goes against. */
function regretOf({ arcs, weights }: Task, chosen: Uint8Array): number {
  let total = leavingCapacity(arcs, chosen);
  weights.forEach((weight, node) => (total += Math.max(0, chosen[node] ? weight : -weight)));
  return total;
}

/**
 * Files write 10^18 for "infinite", which would drown the small amounts. One far dearer than some whole
 * set is paid by no optimal set, so it may as well be infinite. Returns null if there is no such amount.
 */
function withoutHugeAmounts(task: Task, regret: number): Task | null {
  const { arcs, weights } = task;
  const isHuge = (amount: number): boolean =>
    Math.abs(amount) > 1024 * (regret + task.tolerance) && amount < Infinity;
  if (!arcs.capacity.some(isHuge) && !weights.some(isHuge)) return null;
  return {
    ...task,
    arcs: { ...arcs, capacity: arcs.capacity.map((capacity) => (isHuge(capacity) ? Infinity : capacity)) },
    weights: weights.map((weight) => (isHuge(weight) ? 0 : weight)),
    side: task.side.map((side, node) =>
      isHuge(weights[node]) ? (weights[node] < 0 ? INSIDE : OUTSIDE) : side,
    ),
  };
}

/** Whether no flow can overflow, as it is at most all the finite amounts together. */
const isSummable = ({ arcs, weights }: Task): boolean =>
  sizesOf(arcs.capacity).total + sizesOf(weights).total < Infinity;

function shrunk(task: Task): Task {
  const shrink = (amount: number): number => amount * 2 ** -64;
  return {
    ...task,
    arcs: { ...task.arcs, capacity: task.arcs.capacity.map(shrink) },
    weights: task.weights.map(shrink),
    tolerance: shrink(task.tolerance),
  };
}

export function solve(task: Task): Solution | NoFiniteCut {
  let units = inUnits(task.arcs, task.weights, task.tolerance);
  // A smaller copy shows which amounts are never paid, and without them the rest may add up.
  const overflows = units.slack > 0 && !isSummable(task);
  if (overflows) {
    const { arcs, weights, tolerance } = shrunk(task);
    units = inUnits(arcs, weights, tolerance);
  }
  const side = task.side.slice();
  const holds = fixHeldNodes(units.arcs, side);
  if ('path' in holds) return { finite: false, value: Infinity, path: holds.path };
  const solution = new Solution(units, side, holds, task);
  const sharper = units.slack > 0 && withoutHugeAmounts(task, regretOf(task, solution.smallest));
  if (sharper) return solve(sharper);
  if (!overflows) return solution;
  throw new NetworkError('the amounts are too large to add up; scale them down', { code: 'overflow' });
}
