// The two things that are done with a stream of scenarios. A thread does its share in chunks. What it
// sums across chunks is whole numbers only, so no result depends on which thread took which chunk.
import type { Market } from '@smcut/lattice';
import { type ScenarioGraph, ScenarioGraphBuilder } from './scenario-graph.js';
import { jointCut } from './joint-cut.js';
import { addSamples, noSpread, type Spread } from '../statistics.js';
import type { FirstStageGraph, Price } from './model.js';
import { outcomeOf } from '../problem.js';
import { type PriceRange, ScenarioSolver, type Tables } from './scenario-solver.js';

/** Builds the scenarios' graphs. Its counts are the weight with which each outcome is taken. */
export interface CollectTask {
  readonly kind: 'collect';
  readonly firstStage: FirstStageGraph;
  readonly prices: PriceRange;
}

/** A first stage at a price, solved with each scenario on its own. */
export interface PricedQuestion {
  readonly firstStage: FirstStageGraph;
  readonly price: Price;
  /** An earlier question to measure the difference from. */
  readonly reference?: number;
}

/** Its counts are the weight with which each student is downgraded under the first question. */
export interface AnswerTask {
  readonly kind: 'answer';
  readonly questions: readonly PricedQuestion[];
}

export type Task = CollectTask | AnswerTask;

/** Weighted sums over scenarios. */
export interface Moments {
  firstCost: number;
  secondCost: number;
  downgrades: number;
  /** Of the value, and of its difference from the reference. Both leave out the first stage's constant. */
  readonly values: Spread;
  readonly differences: Spread;
}

export type ChunkOf<T extends Task> = T extends CollectTask ? ScenarioGraph : Moments[];

export interface Worker {
  readonly counts: Float64Array;
  run(first: number, end: number): ChunkOf<Task>;
}

class Collector implements Worker {
  readonly counts: Float64Array;
  private readonly solver: ScenarioSolver;
  private readonly graph: ScenarioGraphBuilder;

  constructor(
    market: Market,
    private readonly tables: Tables,
    private readonly task: CollectTask,
  ) {
    this.counts = new Float64Array(tables.costs.length);
    this.solver = new ScenarioSolver(market, tables);
    this.graph = new ScenarioGraphBuilder(task.firstStage);
  }

  run(first: number, end: number): ScenarioGraph {
    const { solver, graph } = this;
    graph.clear();
    for (let index = first; index < end; index++) {
      const weight = this.tables.source.weights?.[index] ?? 1;
      solver.load(index);
      solver.addTo(graph, graph.firstStage, this.task.prices, weight);
      this.countOutcomes(weight * solver.mask.share);
    }
    return graph.build();
  }

  private countOutcomes(weight: number): void {
    const { counts } = this;
    const { entries } = this.solver;
    const { absent } = this.solver.mask;
    const entryCount = counts.length - entries.length;
    for (let student = 0; student < entries.length; student++) {
      // This is `outcomeOf`, without a branch that absences would make unpredictable.
      const entry = entries[student];
      counts[entry + ((entryCount + student + 1) & (entry >> 31))] += weight * (1 - absent[student]);
    }
  }
}

const noMoments = (): Moments => ({
  firstCost: 0,
  secondCost: 0,
  downgrades: 0,
  values: noSpread(),
  differences: noSpread(),
});

class Answerer implements Worker {
  readonly counts: Float64Array;
  private readonly solver: ScenarioSolver;
  private readonly graphs: ScenarioGraphBuilder[];

  constructor(
    private readonly market: Market,
    private readonly tables: Tables,
    private readonly questions: readonly PricedQuestion[],
  ) {
    this.counts = new Float64Array(market.studentCount);
    this.solver = new ScenarioSolver(market, tables);
    this.graphs = questions.map(({ firstStage }) => new ScenarioGraphBuilder(firstStage));
  }

  run(first: number, end: number): Moments[] {
    const moments = this.questions.map(noMoments);
    const values = new Float64Array(moments.length);
    for (let index = first; index < end; index++) {
      const weight = this.tables.source.weights?.[index] ?? 1;
      this.solver.load(index);
      this.questions.forEach(({ firstStage, price, reference }, i) => {
        const { firstCost, secondCost, downgrades } = this.solve(this.graphs[i], price);
        values[i] = firstCost + secondCost + (downgrades * price.top) / price.bottom;
        moments[i].firstCost += weight * firstCost;
        moments[i].secondCost += weight * secondCost;
        moments[i].downgrades += weight * downgrades;
        addSamples(moments[i].values, values[i]);
        addSamples(moments[i].differences, values[i] - values[reference ?? i]);
        if (i === 0 && firstStage.weights.length === 0) this.countDowngraded(firstStage, weight);
      });
    }
    return moments;
  }

  private solve(
    graph: ScenarioGraphBuilder,
    price: Price,
  ): Pick<Moments, 'firstCost' | 'secondCost' | 'downgrades'> {
    const { solver } = this;
    const { firstStage } = graph;
    const { share } = solver.mask;
    graph.clear();
    solver.addTo(graph, firstStage, { least: price, most: price }, 1);
    solver.addSettled(graph, firstStage, 1);
    if (graph.nodeCount + firstStage.weights.length === 0)
      return { firstCost: 0, secondCost: graph.cost / share, downgrades: graph.downgrades / share };
    const cut = jointCut(firstStage, [graph.build()], price, share);
    solver.follow(cut.chosen.subarray(firstStage.weights.length));
    return cut;
  }

  private countDowngraded({ chainScore }: FirstStageGraph, weight: number): void {
    const { entries, mask } = this.solver;
    for (let student = 0; student < entries.length; student++) {
      const score = this.tables.scores[outcomeOf(this.market, student, entries[student])];
      if (!mask.absent[student] && score > chainScore[student]) this.counts[student] += weight;
    }
  }
}

export function workerFor(market: Market, tables: Tables, task: Task): Worker {
  return task.kind === 'collect'
    ? new Collector(market, tables, task)
    : new Answerer(market, tables, task.questions);
}
