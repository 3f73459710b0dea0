// The part of the cut graph that some scenarios add to a first stage. `../plain.ts` explains its arcs.
import type { Chains, FirstStageGraph } from './model.js';

/** Costs and downgrades are kept apart, so that one graph serves every λ. */
export interface ScenarioGraph {
  readonly cost: number;
  readonly downgrades: number;
  /** For each node of the first stage, what eliminating it adds. */
  readonly firstDowngrades: Float64Array;
  /** The same for each of the graph's own nodes. */
  readonly nodeCost: Float64Array;
  readonly nodeDowngrades: Float64Array;
  /** Arcs. A node of the first stage has its bits flipped in `to`, and a downgrade has its bits flipped in `from`. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly amount: Float64Array;
}

function doubled<T extends Int32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

/** In its methods, `earlier` is the stage before: the first stage, or in a tree one whose nodes are the graph's own. */
export class ScenarioGraphBuilder {
  cost = 0;
  downgrades = 0;
  nodeCount = 0;
  private arcCount = 0;
  private readonly firstDowngrades: Float64Array;
  private nodeCost = new Float64Array(64);
  private nodeDowngrades = new Float64Array(64);
  private from = new Int32Array(64);
  private to = new Int32Array(64);
  private amount = new Float64Array(64);
  /** For each node, the latest downgrade arc to it, so that the moves of one rotation share an arc. */
  private readonly latestArcToFirst: Int32Array;
  private latestArcToOwn = new Int32Array(64);

  constructor(readonly firstStage: FirstStageGraph) {
    this.firstDowngrades = new Float64Array(firstStage.weights.length);
    this.latestArcToFirst = new Int32Array(firstStage.weights.length).fill(-1);
  }

  /** The student has this score before any node of their stage is eliminated. */
  addScore(earlier: Chains, student: number, score: number, weight: number): void {
    const { chainStart, chainNode, chainScore } = earlier;
    let step = chainStart[student];
    if (score <= chainScore[step]) return;
    this.downgrades += weight * (score - chainScore[step]);
    const savings = earlier === this.firstStage ? this.firstDowngrades : this.nodeDowngrades;
    for (const last = chainStart[student + 1] - 1; step < last && chainScore[step] < score; step++)
      savings[chainNode[step + 1]] -= weight * (Math.min(score, chainScore[step + 1]) - chainScore[step]);
  }

  addNode(cost: number): number {
    if (this.nodeCount === this.nodeCost.length) {
      [this.nodeCost, this.nodeDowngrades] = [doubled(this.nodeCost), doubled(this.nodeDowngrades)];
      this.latestArcToOwn = doubled(this.latestArcToOwn);
    }
    this.nodeCost[this.nodeCount] = cost;
    this.nodeDowngrades[this.nodeCount] = 0;
    this.latestArcToOwn[this.nodeCount] = -1;
    return this.nodeCount++;
  }

  /** The latest node takes the student from score `low` to score `high`. */
  addMove(earlier: Chains, student: number, low: number, high: number, weight: number): void {
    const { chainStart, chainNode, chainScore } = earlier;
    const isFirst = earlier === this.firstStage;
    const latestArc = isFirst ? this.latestArcToFirst : this.latestArcToOwn;
    const node = this.nodeCount - 1;
    const last = chainStart[student + 1] - 1;
    for (let step = chainStart[student]; step <= last && chainScore[step] < high; step++) {
      const overlap =
        (step < last ? Math.min(high, chainScore[step + 1]) : high) - Math.max(low, chainScore[step]);
      if (overlap <= 0) continue;
      if (step === last) {
        this.nodeDowngrades[node] += weight * overlap;
        return;
      }
      const target = chainNode[step + 1];
      const arc = latestArc[target];
      if (arc >= 0 && this.from[arc] === ~node) this.amount[arc] += weight * overlap;
      else latestArc[target] = this.addArc(~node, isFirst ? ~target : target, weight * overlap);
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

  build(): ScenarioGraph {
    const { cost, downgrades, nodeCount, arcCount } = this;
    return {
      cost,
      downgrades,
      firstDowngrades: this.firstDowngrades.slice(),
      nodeCost: this.nodeCost.slice(0, nodeCount),
      nodeDowngrades: this.nodeDowngrades.slice(0, nodeCount),
      from: this.from.slice(0, arcCount),
      to: this.to.slice(0, arcCount),
      amount: this.amount.slice(0, arcCount),
    };
  }

  clear(): void {
    this.cost = this.downgrades = this.nodeCount = this.arcCount = 0;
    if (this.firstDowngrades.length === 0) return;
    this.firstDowngrades.fill(0);
    this.latestArcToFirst.fill(-1);
  }
}
