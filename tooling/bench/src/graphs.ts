// The graphs on which minimum cuts are raced.
import type { Network } from '@smcut/flow';
import type { Problem } from '@smcut/io';
import { type Chain, type Literal, Market, NEVER, seededRandom, Sublattice } from '@smcut/lattice';
import { compile, egalitarian, type Term, weighted } from '@smcut/representability';
import { LAMBDA, workloads } from './workloads.js';

const SOURCE = 0;
const SINK = 1;

class Builder {
  /** What a node costs on the source side. */
  readonly weights = [0, 0];
  private readonly arcs = { from: [] as number[], to: [] as number[], capacity: [] as number[] };

  /** Pays `amount` where `from` is on the source side and `to` is not. */
  pay(from: number, to: number, amount: number): void {
    if (amount === 0 || from === SINK || to === SOURCE) return;
    if (from === SOURCE) this.weights[to] -= amount;
    else if (to === SINK) this.weights[from] += amount;
    else this.addArc(from, to, amount);
  }

  /** Adds a market's rotations at `factor` times a linear term, and returns the node of each literal. */
  addStage(lattice: Sublattice, term: Term, factor: number): (literal: Literal) => number {
    const first = this.weights.length;
    compile(lattice, term).weights.forEach((weight, rotation) => {
      this.weights.push(factor * weight);
      for (const earlier of lattice.requirementsOf(rotation))
        this.addArc(first + rotation, first + earlier, Infinity);
    });
    return (literal) => (literal >= 0 ? first + literal : literal === NEVER ? SINK : SOURCE);
  }

  build(): Network {
    this.weights.forEach((weight, node) => {
      if (node > SINK && weight > 0) this.addArc(node, SINK, weight);
      if (node > SINK && weight < 0) this.addArc(SOURCE, node, -weight);
    });
    return { nodeCount: this.weights.length, source: SOURCE, sink: SINK, ...this.arcs };
  }

  private addArc(from: number, to: number, capacity: number): void {
    this.arcs.from.push(from);
    this.arcs.to.push(to);
    this.arcs.capacity.push(capacity);
  }
}

function oneStageGraph({ lists, costs }: Problem): Network {
  const builder = new Builder();
  builder.addStage(Sublattice.of(Market.fromLists(lists)), weighted(costs ?? []), 1);
  return builder.build();
}

/** The span of entries that each step of a chain passes, and last those that it never passes. */
function spansOf(
  { entries, literals }: Chain,
  end: number,
): { low: number; high: number; literal: Literal }[] {
  const bounds = [-1, ...entries.map((entry) => (entry < 0 ? end : entry)), end];
  return bounds.slice(1).map((high, step) => ({ low: bounds[step], high, literal: literals[step] ?? NEVER }));
}

/** Theorem 8's whole graph, in half ranks. `planFirstStage` settles most of its nodes before it cuts. */
function twoStageGraph({ lists, twoStage: { scenarios } }: Problem): Network {
  const market = Market.fromLists(lists);
  const ends = lists.preferences.start.subarray(1);
  const builder = new Builder();
  const first = Sublattice.of(market);
  const firstNode = builder.addStage(first, egalitarian(), scenarios.length);
  const firstSpans = Array.from(ends, (end, student) => spansOf(first.chainOf(student), end));
  for (const scenario of scenarios) {
    const second = Sublattice.of(market.subMarket(scenario));
    const secondNode = builder.addStage(second, egalitarian(), 1);
    ends.forEach((end, student) => {
      if (second.market.absent[student]) return;
      for (const late of spansOf(second.chainOf(student), end)) {
        for (const early of firstSpans[student]) {
          const overlap = Math.min(late.high, early.high) - Math.max(late.low, early.low);
          builder.pay(secondNode(late.literal), firstNode(early.literal), 2 * LAMBDA * Math.max(0, overlap));
        }
      }
    });
  }
  return builder.build();
}

/** As in image segmentation: each cell leans to the source or the sink, and is tied to its four neighbours. */
function gridGraph(side: number): Network {
  const random = seededRandom(1);
  const below = (limit: number): number => Math.floor(random() * limit);
  const builder = new Builder();
  for (let cell = 0; cell < side * side; cell++) {
    const node = builder.weights.push(below(201) - 100) - 1;
    for (const step of [cell % side > 0 ? 1 : 0, cell >= side ? side : 0]) {
      if (step === 0) continue;
      builder.pay(node, node - step, 1 + below(100));
      builder.pay(node - step, node, 1 + below(100));
    }
  }
  return builder.build();
}

export const graphs = {
  deep: async () => oneStageGraph(await workloads.deep.make()),
  paper: async () => twoStageGraph(await workloads.paper.make(1)),
  wide: async () => twoStageGraph(await workloads.wide.make(1)),
  grid: async () => gridGraph(500),
} satisfies Record<string, () => Promise<Network>>;

export type GraphName = keyof typeof graphs;
