// One scenario at a time, in reused buffers: its rotations, and which of them are worth a node.
//
// Eliminating a rotation of a last stage costs its change in pair costs, plus λ times downgrades that lie
// between two bounds whatever the stage before does. Pruning keeps this invariant: for every choice of the
// stage before, the least optimal closed set holds all ELIMINATED rotations and no KEPT one.
// - A rotation is KEPT if it requires a kept one, or if its least cost, with every gain that it could unlock,
//   is not negative: taking it and all that require it out of a closed set then costs nothing.
// - It is ELIMINATED if all that it requires is, and its greatest cost is negative: adding it always pays.
// A stage that others follow is not pruned, as its rotations also change their downgrades.
import { type Lists, type Market, RotationFinder, type Rotations, Sublattice } from '@smcut/lattice';
import { compile, type CutGraph, type Term } from '@smcut/representability';
import { Mask } from '../mask.js';
import { outcomeOf } from '../problem.js';
import type { Source } from '../source.js';
import { finderFor, type Finder } from './finder.js';
import type { Chains, Price } from './model.js';
import type { ScenarioGraphBuilder } from './scenario-graph.js';

/** What every scenario shares. */
export interface Tables {
  readonly source: Source;
  readonly unit: number;
  readonly costs: Float64Array;
  readonly scores: Float64Array;
  /** A second-stage cost that is not a sum over pairs, and so is compiled for each scenario. */
  readonly term?: Term;
}

/** The least and the greatest λ that a graph must serve. */
export interface PriceRange {
  readonly least: Price;
  readonly most: Price;
}

/** In place of a rotation's node. */
const ELIMINATED = -1;
const KEPT = -2;

export class ScenarioSolver {
  readonly mask: Mask;
  /** For each student, their entry or -1, with the rotations that are settled as eliminated. */
  readonly entries: Int32Array;
  private readonly finder: Finder;
  private rotations!: Rotations;
  private requires?: Lists;
  /** How many rotations, from the first, `requires` is for. */
  private known = 0;
  private compiled: CutGraph | null = null;
  private nodeOf = new Int32Array(0);
  /** For each rotation: its change in cost, and the least and the most that eliminating it can cost. */
  private change = new Float64Array(0);
  private least = new Float64Array(0);
  private most = new Float64Array(0);
  /** In a tree: this stage's chains, and the solver of the next. */
  private chains?: Chains;
  private next?: ScenarioSolver;

  constructor(
    private readonly market: Market,
    private readonly tables: Tables,
  ) {
    this.mask = new Mask(market, tables.source);
    this.entries = new Int32Array(market.studentCount);
    this.finder = tables.term
      ? new RotationFinder(market)
      : finderFor(market, tables.source.count * (tables.source.tree?.size ?? 1));
  }

  load(index: number, parent?: Mask): void {
    const { mask, tables } = this;
    mask.load(index, parent);
    if (tables.term) {
      const lattice = Sublattice.of(this.market.subMarket(mask.changes));
      this.rotations = lattice.poset;
      this.requires = lattice.requires;
      this.known = Infinity;
      this.compiled = compile(lattice, tables.term);
    } else {
      this.rotations = this.finder.find(mask.capacities, mask.absent);
      this.known = 0;
    }
    if (this.rotations.count > this.nodeOf.length) {
      this.nodeOf = new Int32Array(2 * this.rotations.count);
      [this.change, this.least, this.most] = [0, 1, 2].map(() => new Float64Array(this.nodeOf.length));
    }
  }

  /**
   * Adds the unsettled rotations and all the stages that follow, and leaves in `entries` where the settled
   * rotations put everyone. `weight` is that of the second-stage scenario, before its share.
   */
  addTo(graph: ScenarioGraphBuilder, earlier: Chains, prices: PriceRange, weight: number): void {
    const { rotations, compiled, mask } = this;
    this.entries.set(rotations.firstEntries);
    this.nodeOf.fill(KEPT, 0, rotations.count);
    const promising = this.bound(earlier, prices);
    if (compiled || mask.childCount > 0) this.addAll(graph, earlier, weight * mask.share);
    else if (promising > 0) this.addPromising(graph, earlier, weight * mask.share, promising);
    if (mask.childCount > 0) this.addFollowing(graph, prices, weight);
  }

  /** Adds what `entries` cost, and their downgrades. */
  addSettled(graph: ScenarioGraphBuilder, earlier: Chains, weight: number): void {
    const { market, entries, mask } = this;
    const { costs, scores } = this.tables;
    let cost = 0;
    for (let student = 0; student < entries.length; student++) {
      if (mask.absent[student]) continue;
      const outcome = outcomeOf(market, student, entries[student]);
      cost += costs[outcome];
      graph.addScore(earlier, student, scores[outcome], weight * mask.share);
    }
    graph.cost += weight * mask.share * cost;
  }

  private addFollowing(graph: ScenarioGraphBuilder, prices: PriceRange, weight: number): void {
    const chains = this.findChains();
    const next = (this.next ??= new ScenarioSolver(this.market, this.tables));
    for (let child = 0; child < this.mask.childCount; child++) {
      next.load(child, this.mask);
      next.addTo(graph, chains, prices, weight);
      next.addSettled(graph, chains, weight);
    }
  }

  private findChains(): Chains {
    const { count, firstEntries, moveStart, moveStudent, moveTo } = this.rotations;
    const { market, mask, tables } = this;
    const length = firstEntries.length + moveStart[count];
    if (!this.chains || this.chains.chainNode.length < length) {
      const chainStart = new Int32Array(firstEntries.length + 2);
      this.chains = {
        chainStart,
        chainNode: new Int32Array(2 * length),
        chainScore: new Float64Array(2 * length),
      };
    }
    // Counted two places late, each start is a cursor for the student before, and ends up in its own place.
    const { chainStart, chainNode, chainScore } = this.chains;
    chainStart.fill(1).fill(0, 0, 2);
    for (let move = 0; move < moveStart[count]; move++) chainStart[moveStudent[move] + 2]++;
    for (let student = 0; student < firstEntries.length; student++) {
      chainStart[student + 2] += chainStart[student + 1];
      const score = tables.scores[outcomeOf(market, student, firstEntries[student])];
      chainScore[chainStart[student + 1]++] = mask.absent[student] ? Infinity : score;
    }
    for (let rotation = 0, move = 0; rotation < count; rotation++) {
      for (; move < moveStart[rotation + 1]; move++) {
        const step = chainStart[moveStudent[move] + 1]++;
        chainNode[step] = this.nodeOf[rotation];
        chainScore[step] = tables.scores[moveTo[move]];
      }
    }
    return this.chains;
  }

  /** Works out the bounds. Returns how many rotations there are up to the last that could lower the value. */
  private bound({ chainStart, chainScore }: Chains, { least, most }: PriceRange): number {
    const { count, moveStart, moveStudent, moveFrom, moveTo } = this.rotations;
    const { costs, scores } = this.tables;
    let promising = 0;
    for (let rotation = 0, move = 0; rotation < count; rotation++) {
      let change = 0;
      let surely = 0;
      let possibly = 0;
      for (const end = moveStart[rotation + 1]; move < end; move++) {
        const student = moveStudent[move];
        const low = scores[moveFrom[move]];
        const high = scores[moveTo[move]];
        change += costs[moveTo[move]] - costs[moveFrom[move]];
        surely += Math.max(0, high - Math.max(low, chainScore[chainStart[student + 1] - 1]));
        possibly += Math.max(0, high - Math.max(low, chainScore[chainStart[student]]));
      }
      this.change[rotation] = change;
      this.least[rotation] = least.bottom * change + least.top * surely;
      this.most[rotation] = most.bottom * change + most.top * possibly;
      if (this.least[rotation] < 0) promising = rotation + 1;
    }
    return promising;
  }

  private addPromising(graph: ScenarioGraphBuilder, earlier: Chains, weight: number, count: number): void {
    const { nodeOf, least, most } = this;
    const { start, items } = this.requirements(count);
    // Credit each rotation with all that it could unlock. Counting a gain twice only errs on the safe side.
    for (let rotation = count - 1; rotation >= 0; rotation--) {
      if (least[rotation] < 0)
        for (let arc = start[rotation]; arc < start[rotation + 1]; arc++)
          least[items[arc]] += least[rotation];
    }
    for (let rotation = 0; rotation < count; rotation++) {
      let possible = least[rotation] < 0;
      let certain = most[rotation] < 0;
      for (let arc = start[rotation]; possible && arc < start[rotation + 1]; arc++) {
        possible = nodeOf[items[arc]] !== KEPT;
        certain &&= nodeOf[items[arc]] === ELIMINATED;
      }
      if (possible && certain) this.eliminate(rotation);
      else if (possible) this.addNode(rotation, graph, earlier, weight);
    }
  }

  private requirements(count: number): Lists {
    if (count > this.known) [this.requires, this.known] = [this.finder.requirements(count), count];
    return this.requires as Lists;
  }

  /** Gives every rotation a node. A general term brings its own weights and arcs. */
  private addAll(graph: ScenarioGraphBuilder, earlier: Chains, weight: number): void {
    const { compiled, nodeOf } = this;
    const factor = this.tables.unit / (compiled?.scale ?? 1);
    this.requirements(this.rotations.count);
    compiled?.weights.forEach((amount, rotation) => (this.change[rotation] = factor * amount));
    for (let rotation = 0; rotation < this.rotations.count; rotation++)
      this.addNode(rotation, graph, earlier, weight);
    if (!compiled) return;
    graph.cost += weight * factor * compiled.constant;
    compiled.capacity.forEach((amount, arc) =>
      graph.addArc(nodeOf[compiled.from[arc]], nodeOf[compiled.to[arc]], weight * factor * amount),
    );
  }

  private addNode(rotation: number, graph: ScenarioGraphBuilder, earlier: Chains, weight: number): void {
    const { moveStart, moveStudent, moveFrom, moveTo } = this.rotations;
    const { start, items } = this.requires as Lists;
    const { nodeOf, tables } = this;
    const node = (nodeOf[rotation] = graph.addNode(weight * this.change[rotation]));
    for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++) {
      graph.addMove(
        earlier,
        moveStudent[move],
        tables.scores[moveFrom[move]],
        tables.scores[moveTo[move]],
        weight,
      );
    }
    for (let arc = start[rotation]; arc < start[rotation + 1]; arc++) {
      if (nodeOf[items[arc]] >= 0) graph.addArc(node, nodeOf[items[arc]], Infinity);
    }
  }

  private eliminate(rotation: number): void {
    const { moveStart, moveStudent, moveTo } = this.rotations;
    this.nodeOf[rotation] = ELIMINATED;
    for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++)
      this.entries[moveStudent[move]] = moveTo[move];
  }

  /** Also eliminates the rotations whose nodes were chosen. */
  follow(chosen: Uint8Array): void {
    for (let rotation = 0; rotation < this.rotations.count; rotation++) {
      if (this.nodeOf[rotation] >= 0 && chosen[this.nodeOf[rotation]]) this.eliminate(rotation);
    }
  }
}
