import type { Matching } from '@smcut/lattice';
import type { Level } from './goals.js';
import { admits, type Limits } from './limits.js';
import type { Tied } from './tied.js';

export interface Candidate {
  readonly held: Int32Array;
  readonly matching: Matching;
  /** One for each level. */
  readonly values: number[];
}

/** Below 0 if `a` is better. */
const compare = (a: Candidate, b: Candidate): number =>
  a.values.map((value, level) => value - b.values[level]).find((gap) => gap !== 0) ?? 0;

/** Ways from one of the matchings that are searched to another. */
export interface Moves {
  from(present: Int32Array): Int32Array;
  /** With the gains that cost no student anything. */
  polished(held: Int32Array): Int32Array;
  /** Whether a matching from elsewhere that is only as good leaves the best as it is. */
  readonly keepsEqual?: boolean;
}

/** A walk among the matchings that the limits admit, which remembers the best. */
export class Search {
  best: Candidate;
  private present: Candidate;
  private polished?: Candidate;

  constructor(
    private readonly tied: Tied,
    private readonly levels: readonly Level[],
    start: Int32Array,
    private readonly moves: Moves,
    readonly limits: Limits,
  ) {
    this.best = this.present = this.candidateOf(start);
    this.polish();
  }

  private candidateOf(held: Int32Array): Candidate {
    const matching = this.tied.matchingOf(held);
    return { held, matching, values: this.levels.map((level) => level.valueOf(matching)) };
  }

  /** Takes a matching from elsewhere, if it is admitted and no worse. */
  offer(held: Int32Array): boolean {
    if (!admits(this.limits, this.tied.matchingOf(held))) return false;
    const candidate = this.candidateOf(held);
    const gap = compare(candidate, this.best);
    if (gap > 0) return false;
    if (gap < 0 || !this.moves.keepsEqual) this.best = this.present = candidate;
    return true;
  }

  /** Gives students every gain that costs no level anything. */
  polish(): void {
    if (this.polished === this.best) return;
    this.offer(this.moves.polished(this.best.held));
    this.polished = this.best;
  }

  step(): void {
    const candidate = this.candidateOf(this.moves.from(this.present.held));
    if (compare(candidate, this.present) <= 0) this.present = candidate;
    if (compare(candidate, this.best) < 0) this.best = candidate;
  }
}
