// The two things that are done with a stream of scenarios. A thread does its share in chunks. What it
// sums across chunks is whole numbers only, so no result depends on which thread took which chunk.
import type { Market } from '@smcut/lattice';
import { type Block, BlockBuilder } from './block.js';
import { jointCut } from './joint-cut.js';
import type { Front, Price } from './model.js';
import { placeOf } from './problem.js';
import { type PriceRange, Stage, type Tables } from './stage.js';

/** Builds the scenarios' blocks. Its counts are the weight with which each place is taken. */
export interface CollectTask {
  readonly kind: 'collect';
  readonly front: Front;
  readonly prices: PriceRange;
}

/** A front at a price, solved with each scenario on its own. */
export interface Probe {
  readonly front: Front;
  readonly price: Price;
  /** An earlier probe to measure the difference from. */
  readonly reference?: number;
}

/** Its counts are the weight with which each student is downgraded under the first probe. */
export interface ProbeTask {
  readonly kind: 'probe';
  readonly probes: readonly Probe[];
}

export type Task = CollectTask | ProbeTask;

/** Weighted sums over scenarios. */
export interface Moments {
  firstCost: number;
  secondCost: number;
  downgrades: number;
  valueSquared: number;
  differenceSquared: number;
}

export type ChunkOf<T extends Task> = T extends CollectTask ? Block : Moments[];

export interface Worker {
  readonly counts: Float64Array;
  run(first: number, end: number): ChunkOf<Task>;
}

class Collector implements Worker {
  readonly counts: Float64Array;
  private readonly stage: Stage;
  private readonly block: BlockBuilder;

  constructor(
    market: Market,
    private readonly tables: Tables,
    private readonly task: CollectTask,
  ) {
    this.counts = new Float64Array(tables.costs.length);
    this.stage = new Stage(market, tables);
    this.block = new BlockBuilder(task.front);
  }

  run(first: number, end: number): Block {
    const { stage, block } = this;
    block.clear();
    for (let index = first; index < end; index++) {
      const weight = this.tables.source.weights?.[index] ?? 1;
      stage.load(index);
      stage.addTo(block, this.task.prices, weight);
      this.countPlaces(weight);
    }
    return block.build();
  }

  private countPlaces(weight: number): void {
    const { counts } = this;
    const { entries } = this.stage;
    const { absent } = this.stage.mask;
    const entryCount = counts.length - entries.length;
    for (let student = 0; student < entries.length; student++) {
      // This is `placeOf`, without a branch that absences would make unpredictable.
      const entry = entries[student];
      counts[entry + ((entryCount + student + 1) & (entry >> 31))] += weight * (1 - absent[student]);
    }
  }
}

const noMoments = (): Moments => ({
  firstCost: 0,
  secondCost: 0,
  downgrades: 0,
  valueSquared: 0,
  differenceSquared: 0,
});

class Prober implements Worker {
  readonly counts: Float64Array;
  private readonly stage: Stage;
  private readonly blocks: BlockBuilder[];

  constructor(
    private readonly market: Market,
    private readonly tables: Tables,
    private readonly probes: readonly Probe[],
  ) {
    this.counts = new Float64Array(market.studentCount);
    this.stage = new Stage(market, tables);
    this.blocks = probes.map(({ front }) => new BlockBuilder(front));
  }

  run(first: number, end: number): Moments[] {
    const moments = this.probes.map(noMoments);
    const values = new Float64Array(moments.length);
    for (let index = first; index < end; index++) {
      const weight = this.tables.source.weights?.[index] ?? 1;
      this.stage.load(index);
      this.probes.forEach(({ front, price, reference }, i) => {
        const { firstCost, secondCost, downgrades } = this.solve(this.blocks[i], price);
        values[i] = firstCost + secondCost + (downgrades * price.top) / price.bottom;
        moments[i].firstCost += weight * firstCost;
        moments[i].secondCost += weight * secondCost;
        moments[i].downgrades += weight * downgrades;
        moments[i].valueSquared += weight * values[i] ** 2;
        moments[i].differenceSquared += weight * (values[i] - values[reference ?? i]) ** 2;
        if (i === 0 && front.weights.length === 0) this.countDowngraded(front, weight);
      });
    }
    return moments;
  }

  private solve(block: BlockBuilder, price: Price): Pick<Moments, 'firstCost' | 'secondCost' | 'downgrades'> {
    const { stage, market, tables } = this;
    const { front } = block;
    block.clear();
    stage.addTo(block, { least: price, most: price }, 1);
    for (let student = 0; student < market.studentCount; student++) {
      if (stage.mask.absent[student]) continue;
      const place = placeOf(market, student, stage.entries[student]);
      block.cost += tables.costs[place];
      block.addScore(student, tables.scores[place], 1);
    }
    if (block.nodeCount + front.weights.length === 0)
      return { firstCost: front.constant, secondCost: block.cost, downgrades: block.drop };
    const cut = jointCut(front, [block.build()], price, 1);
    stage.follow(cut.chosen.subarray(front.weights.length));
    return cut;
  }

  private countDowngraded({ chainScore }: Front, weight: number): void {
    const { entries, mask } = this.stage;
    for (let student = 0; student < entries.length; student++) {
      const score = this.tables.scores[placeOf(this.market, student, entries[student])];
      if (!mask.absent[student] && score > chainScore[student]) this.counts[student] += weight;
    }
  }
}

export function workerFor(market: Market, tables: Tables, task: Task): Worker {
  return task.kind === 'collect'
    ? new Collector(market, tables, task)
    : new Prober(market, tables, task.probes);
}
