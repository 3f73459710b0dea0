import { arithmetic, commonDenominator } from '@smcut/flow';
import type { Market, Matching, Sublattice } from '@smcut/lattice';
import { compile, constrain, type CutGraph, type Term } from '@smcut/representability';
import {
  averageRank,
  checkedProblem,
  costsByOutcome,
  outcomeOf,
  scoresByOutcome,
  type TwoStageProblem,
} from '../problem.js';

/** Each student's scores in one stage, best first, with the nodes that take them from one to the next. */
export interface Chains {
  /** Student `a`'s steps are `chainStart[a]` to `chainStart[a + 1] - 1`. The first needs no node. */
  readonly chainStart: Int32Array;
  readonly chainNode: Int32Array;
  /** Infinity for a student who is absent, and so cannot be downgraded. */
  readonly chainScore: Float64Array;
}

/** The choices of a first stage, as plain data in the model's units. A given matching has no nodes. */
export interface FirstStageGraph extends Chains {
  readonly constant: number;
  readonly weights: Float64Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly capacity: Float64Array;
}

/** λ as a fraction, so that exact amounts stay exact. */
export interface Price {
  readonly top: number;
  readonly bottom: number;
}

export function priceOf(lambda: number): Price {
  const bottom = commonDenominator([lambda]);
  return bottom < Infinity ? { top: Math.round(lambda * bottom), bottom } : { top: lambda, bottom: 1 };
}

function rescale(amounts: Float64Array, unit: number): Float64Array {
  if (unit > 1) for (let i = 0; i < amounts.length; i++) amounts[i] = Math.round(amounts[i] * unit);
  return amounts;
}

function sizeOf(amounts: Float64Array): number {
  let total = 0;
  for (let i = 0; i < amounts.length; i++) total += Math.abs(amounts[i]);
  return total;
}

/** A problem with its tables worked out, in one unit that makes them whole numbers if any does. */
export class Model {
  readonly market: Market;
  /** The first stage's feasible matchings. */
  readonly lattice: Sublattice;
  readonly firstCost: Term;
  readonly secondCost: Term;
  /** Units in 1. */
  readonly unit: number;
  /** By outcome. */
  readonly costs: Float64Array;
  readonly scores: Float64Array;
  private readonly isWhole: boolean;
  private readonly graph: CutGraph;

  constructor(readonly problem: TwoStageProblem) {
    const {
      market,
      firstStage = {},
      firstCost = averageRank(),
      secondCost = averageRank(),
    } = checkedProblem(problem);
    this.market = market;
    this.firstCost = firstCost;
    this.secondCost = secondCost;
    this.lattice = constrain(market.subMarket(firstStage), problem);
    this.graph = compile(this.lattice, firstCost);
    const [costs, scores] = [costsByOutcome(market, secondCost), scoresByOutcome(problem)];
    const unit = commonDenominator(scores, commonDenominator(costs, this.graph.scale));
    this.unit = unit < Infinity ? unit : 1;
    this.isWhole = unit < Infinity;
    this.costs = rescale(costs, this.unit);
    this.scores = rescale(scores, this.unit);
  }

  /** The most by which rounding in the tables can have changed the difference between two plans. It is not in units. */
  errorAt(lambda: number): number {
    const [costs, scores] = [sizeOf(this.costs), sizeOf(this.scores)];
    const isExact = this.isWhole && arithmetic.fits(costs + scores);
    return (
      (this.graph.error ?? 0) / this.graph.scale +
      (isExact ? 0 : arithmetic.negligible(costs + lambda * scores) / this.unit)
    );
  }

  scoreOf(student: number, entry: number): number {
    return this.scores[outcomeOf(this.market, student, entry)];
  }

  private firstScore(student: number, entry: number): number {
    return this.lattice.market.absent[student] ? Infinity : this.scoreOf(student, entry);
  }

  /** Any feasible first stage. */
  anyFirstStage(): FirstStageGraph {
    const { lattice, graph } = this;
    const inUnits = (amount: number): number => amount * (this.unit / graph.scale);
    const order = lattice.orderArcs();

    const chainStart = new Int32Array(this.market.studentCount + 1);
    const chainNode = new Int32Array(this.market.studentCount + lattice.poset.moveTo.length);
    const chainScore = new Float64Array(chainNode.length);
    for (let student = 0, step = 0; student < this.market.studentCount; chainStart[++student] = step) {
      const { entries, literals } = lattice.chainAt(student);
      for (let i = 0; i < entries.length; i++, step++) {
        chainNode[step] = literals[i];
        chainScore[step] = this.firstScore(student, entries[i]);
      }
    }
    const joined = <Items extends Int32Array | Float64Array>(
      all: Items,
      first: Items,
      rest: Items,
    ): Items => {
      all.set(first);
      all.set(rest, all.length - rest.length);
      return all;
    };
    const arcs = order.from.length + graph.from.length;
    return {
      constant: inUnits(graph.constant),
      weights: graph.weights.map(inUnits),
      from: joined(new Int32Array(arcs), order.from, graph.from),
      to: joined(new Int32Array(arcs), order.to, graph.to),
      capacity: joined(
        new Float64Array(arcs),
        new Float64Array(order.to.length).fill(Infinity),
        graph.capacity.map(inUnits),
      ),
      chainStart,
      chainNode,
      chainScore,
    };
  }

  /** This first stage and no other. */
  fixedFirstStage(matching: Matching): FirstStageGraph {
    const { entries } = matching;
    return {
      constant: this.firstCost.evaluate(matching) * this.unit,
      weights: new Float64Array(0),
      from: new Int32Array(0),
      to: new Int32Array(0),
      capacity: new Float64Array(0),
      chainStart: new Int32Array(entries.length + 1).map((_, student) => student),
      chainNode: new Int32Array(entries.length),
      chainScore: Float64Array.from(entries, (entry, student) => this.firstScore(student, entry)),
    };
  }
}
