import { checkStability, type Matching, seededRandom } from '@smcut/lattice';
import { exchange, improveFully, seatMore } from './cycles.js';
import { Exchanges } from './exchanges.js';
import type { Level } from './goals.js';
import { Redraw } from './redraw.js';
import type { Allows, Tied } from './tied.js';

export interface Candidate {
  readonly held: Int32Array;
  readonly matching: Matching;
  /** One for each level. */
  readonly values: number[];
}

/** Below 0 if `a` is better. */
const compare = (a: Candidate, b: Candidate): number =>
  a.values.map((value, level) => value - b.values[level]).find((gap) => gap !== 0) ?? 0;

/** A walk among weakly stable matchings that remembers the best. */
export class Search {
  best: Candidate;
  private present: Candidate;
  private polished?: Candidate;
  private steps = 0;
  private readonly random = seededRandom(0);
  private readonly redraw: Redraw;

  constructor(
    private readonly tied: Tied,
    private readonly levels: readonly Level[],
    start: Int32Array,
    private readonly allows?: Allows,
  ) {
    this.redraw = new Redraw(tied, this.random);
    this.best = this.present = this.candidateOf(start);
    this.polish();
  }

  private candidateOf(held: Int32Array): Candidate {
    const matching = this.tied.matchingOf(held);
    return { held, matching, values: this.levels.map((level) => level.valueOf(matching)) };
  }

  /** Takes a matching from elsewhere, if it is weakly stable and no worse. */
  offer(held: Int32Array): boolean {
    const candidate = this.candidateOf(held);
    if (compare(candidate, this.best) > 0 || !checkStability(candidate.matching, { weak: true }).stable)
      return false;
    this.best = this.present = candidate;
    return true;
  }

  /** Gives students every gain that costs no level anything. */
  polish(): void {
    if (this.polished === this.best) return;
    const graph = new Exchanges(this.tied, this.best.held.slice(), this.allows);
    improveFully(graph, this.tied.hasOwnTies);
    this.offer(graph.held);
    this.polished = this.best;
  }

  step(): void {
    const { random, tied } = this;
    // The first steps try all of Király's promotions, which gain most in a large market. Later ones redraw 0.5% to 5%.
    const [share, promote] = this.steps++ < 2 ? [this.steps - 1, 1] : [0.005 * 10 ** random(), 2 * random()];
    const graph = new Exchanges(tied, this.redraw.from(this.present.held, share, promote), this.allows);
    if (tied.hasOwnTies) seatMore(graph);
    // Other gains seat nobody and narrow the walk, but later goals often want them.
    if (this.levels.some(({ goal }) => goal > 0) && random() < 0.5) exchange(graph);
    const candidate = this.candidateOf(graph.held);
    if (compare(candidate, this.present) <= 0) this.present = candidate;
    if (compare(candidate, this.best) < 0) this.best = candidate;
  }
}
