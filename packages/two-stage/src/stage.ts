// One scenario at a time, in reused buffers: its rotations, and which of them are worth a node.
//
// Eliminating a rotation costs its change in pair costs, plus λ times downgrades that lie between two
// bounds whatever the first stage does. Most rotations are settled by those bounds and need no node.
import { type Lists, type Market, RotationFinder, type Rotations, Sublattice } from '@smcut/lattice';
import { compile, type CutGraph, type Term } from '@smcut/representability';
import type { BlockBuilder } from './block.js';
import type { Front, Price } from './model.js';
import { Mask, type Source } from './source.js';

/** What every scenario shares. */
export interface Tables {
  readonly source: Source;
  readonly unit: number;
  readonly costs: Float64Array;
  readonly scores: Float64Array;
  /** A second-stage cost that is not a sum over pairs, and so is compiled for each scenario. */
  readonly term?: Term;
}

/** The least and the greatest λ that a block must serve. */
export interface PriceRange {
  readonly least: Price;
  readonly most: Price;
}

/** Fates of a rotation. Any other is the number of its node. */
const ELIMINATED = -1;
const KEPT = -2;

export class Stage {
  readonly mask: Mask;
  /** For each student, their entry or -1, with the rotations that are settled as eliminated. */
  readonly entries: Int32Array;
  private readonly finder: RotationFinder;
  private rotations!: Rotations;
  private requires: Lists | null = null;
  private graph: CutGraph | null = null;
  private fate = new Int32Array(0);
  /** For each rotation: its change in cost, and the least and the most that eliminating it can cost. */
  private change = new Float64Array(0);
  private least = new Float64Array(0);
  private most = new Float64Array(0);

  constructor(
    private readonly market: Market,
    private readonly tables: Tables,
  ) {
    this.mask = new Mask(market, tables.source);
    this.entries = new Int32Array(market.studentCount);
    this.finder = new RotationFinder(market);
  }

  load(index: number): void {
    const { mask, tables } = this;
    mask.load(index);
    if (tables.term) {
      const lattice = Sublattice.of(this.market.subMarket(mask.changes));
      this.rotations = lattice.poset;
      this.requires = lattice.requires;
      this.graph = compile(lattice, tables.term);
    } else {
      this.rotations = this.finder.find(mask.capacities, mask.absent);
      this.requires = null;
    }
    if (this.rotations.count > this.fate.length) {
      this.fate = new Int32Array(2 * this.rotations.count);
      [this.change, this.least, this.most] = [0, 1, 2].map(() => new Float64Array(this.fate.length));
    }
  }

  /** Adds the unsettled rotations to a block, and leaves in `entries` where the settled ones put everyone. */
  addTo(block: BlockBuilder, prices: PriceRange, weight: number): void {
    const { rotations, graph } = this;
    this.entries.set(rotations.firstEntries);
    this.fate.fill(KEPT, 0, rotations.count);
    const promising = this.bound(block.front, prices);
    if (graph) this.addGraph(graph, block, weight);
    else if (promising) this.addPromising(block, weight);
  }

  /** Works out the bounds. Returns whether any rotation could lower the value. */
  private bound({ chainStart, chainScore }: Front, { least, most }: PriceRange): boolean {
    const { count, moveStart, moveStudent, moveFrom, moveTo } = this.rotations;
    const { costs, scores } = this.tables;
    let promising = false;
    for (let rotation = 0, move = 0; rotation < count; rotation++) {
      let [change, surely, possibly] = [0, 0, 0];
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
      promising ||= this.least[rotation] < 0;
    }
    return promising;
  }

  private addPromising(block: BlockBuilder, weight: number): void {
    const { fate, least, most } = this;
    const { count } = this.rotations;
    const { start, items } = (this.requires ??= this.finder.requirements());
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
        possible = fate[items[arc]] !== KEPT;
        certain &&= fate[items[arc]] === ELIMINATED;
      }
      if (possible && certain) this.eliminate(rotation);
      else if (possible) this.addNode(rotation, block, weight);
    }
  }

  /** A general term has arcs of its own, so every rotation gets a node. */
  private addGraph(graph: CutGraph, block: BlockBuilder, weight: number): void {
    const factor = this.tables.unit / graph.scale;
    block.cost += weight * factor * graph.constant;
    graph.weights.forEach((amount, rotation) => {
      this.change[rotation] = factor * amount;
      this.addNode(rotation, block, weight);
    });
    graph.capacity.forEach((amount, arc) =>
      block.addArc(this.fate[graph.from[arc]], this.fate[graph.to[arc]], weight * factor * amount),
    );
  }

  private addNode(rotation: number, block: BlockBuilder, weight: number): void {
    const { moveStart, moveStudent, moveFrom, moveTo } = this.rotations;
    const { start, items } = this.requires as Lists;
    const { fate, tables } = this;
    const node = (fate[rotation] = block.addNode(weight * this.change[rotation]));
    for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++) {
      block.addMove(moveStudent[move], tables.scores[moveFrom[move]], tables.scores[moveTo[move]], weight);
    }
    for (let arc = start[rotation]; arc < start[rotation + 1]; arc++) {
      if (fate[items[arc]] >= 0) block.addArc(node, fate[items[arc]], Infinity);
    }
  }

  private eliminate(rotation: number): void {
    const { moveStart, moveStudent, moveTo } = this.rotations;
    this.fate[rotation] = ELIMINATED;
    for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++)
      this.entries[moveStudent[move]] = moveTo[move];
  }

  /** Also eliminates the rotations whose nodes were chosen. */
  follow(chosen: Uint8Array): void {
    for (let rotation = 0; rotation < this.rotations.count; rotation++) {
      if (this.fate[rotation] >= 0 && chosen[this.fate[rotation]]) this.eliminate(rotation);
    }
  }
}
