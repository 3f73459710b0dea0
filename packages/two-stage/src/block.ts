// The part of the cut graph that some scenarios add to a front (Theorem 8).
//
// A downgrade [second score - first score]+ is the length of the scores that the student has passed in
// the scenario and not in the first stage. So a scenario's move pays for each step of the first-stage
// chain that it overlaps, unless that step is taken: one arc for each overlap.
import type { Front } from './model.js';

/** Costs and downgrades are kept apart, so that one block serves every λ. */
export interface Block {
  readonly cost: number;
  readonly drop: number;
  /** For each node of the front, what eliminating it adds to the downgrades. */
  readonly frontDrop: Float64Array;
  /** For each of the block's own nodes, what eliminating it adds. */
  readonly nodeCost: Float64Array;
  readonly nodeDrop: Float64Array;
  /** An arc to an own node is a cost. An arc to a front node, whose bits are flipped, is a downgrade. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly amount: Float64Array;
}

function doubled<T extends Int32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

export class BlockBuilder {
  cost = 0;
  drop = 0;
  nodeCount = 0;
  private arcCount = 0;
  private readonly frontDrop: Float64Array;
  private nodeCost = new Float64Array(64);
  private nodeDrop = new Float64Array(64);
  private from = new Int32Array(64);
  private to = new Int32Array(64);
  private amount = new Float64Array(64);
  /** For each front node, the latest arc to it, so that the moves of one rotation share an arc. */
  private readonly latestArc: Int32Array;

  constructor(readonly front: Front) {
    this.frontDrop = new Float64Array(front.weights.length);
    this.latestArc = new Int32Array(front.weights.length).fill(-1);
  }

  /** The student has this score in the second stage, before any of the block's nodes. */
  addScore(student: number, score: number, weight: number): void {
    const { chainStart, chainNode, chainScore } = this.front;
    let step = chainStart[student];
    if (score <= chainScore[step]) return;
    this.drop += weight * (score - chainScore[step]);
    for (const last = chainStart[student + 1] - 1; step < last && chainScore[step] < score; step++) {
      this.frontDrop[chainNode[step + 1]] -=
        weight * (Math.min(score, chainScore[step + 1]) - chainScore[step]);
    }
  }

  addNode(cost: number): number {
    if (this.nodeCount === this.nodeCost.length)
      [this.nodeCost, this.nodeDrop] = [doubled(this.nodeCost), doubled(this.nodeDrop)];
    this.nodeCost[this.nodeCount] = cost;
    this.nodeDrop[this.nodeCount] = 0;
    return this.nodeCount++;
  }

  /** The latest node takes the student from score `low` to score `high`. */
  addMove(student: number, low: number, high: number, weight: number): void {
    const { chainStart, chainNode, chainScore } = this.front;
    const node = this.nodeCount - 1;
    const last = chainStart[student + 1] - 1;
    for (let step = chainStart[student]; step <= last && chainScore[step] < high; step++) {
      const overlap =
        (step < last ? Math.min(high, chainScore[step + 1]) : high) - Math.max(low, chainScore[step]);
      if (overlap <= 0) continue;
      if (step === last) {
        this.nodeDrop[node] += weight * overlap;
        return;
      }
      const target = chainNode[step + 1];
      const arc = this.latestArc[target];
      if (arc >= 0 && this.from[arc] === node) this.amount[arc] += weight * overlap;
      else this.latestArc[target] = this.addArc(node, ~target, weight * overlap);
    }
  }

  addArc(from: number, to: number, amount: number): number {
    if (this.arcCount === this.from.length)
      [this.from, this.to, this.amount] = [doubled(this.from), doubled(this.to), doubled(this.amount)];
    this.from[this.arcCount] = from;
    this.to[this.arcCount] = to;
    this.amount[this.arcCount] = amount;
    return this.arcCount++;
  }

  build(): Block {
    const { cost, drop, nodeCount, arcCount } = this;
    return {
      cost,
      drop,
      frontDrop: this.frontDrop.slice(),
      nodeCost: this.nodeCost.slice(0, nodeCount),
      nodeDrop: this.nodeDrop.slice(0, nodeCount),
      from: this.from.slice(0, arcCount),
      to: this.to.slice(0, arcCount),
      amount: this.amount.slice(0, arcCount),
    };
  }

  clear(): void {
    this.cost = this.drop = this.nodeCount = this.arcCount = 0;
    if (this.frontDrop.length === 0) return;
    this.frontDrop.fill(0);
    this.latestArc.fill(-1);
  }
}
