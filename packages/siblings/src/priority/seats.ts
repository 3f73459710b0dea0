import { Rosters } from '@smcut/lattice';
import type { Contest } from './contest.js';

/** The rosters of the parts, which also choose as whole schools. */
export class Seats extends Rosters {
  constructor(private readonly contest: Contest) {
    super(contest.parts);
  }

  /** Offers an application, given by its first entry, to its school. Whoever a part turns away tries the next. */
  apply(entry: number, keyOf: (entry: number) => number): void {
    for (let next = entry; (next = this.offer(next, keyOf(next))) >= 0 && this.contest.continues(next);)
      next++;
  }

  /** Whether the school holds, or would take, the application with this first entry. */
  takes(entry: number, keyOf: (entry: number) => number): boolean {
    for (const parts = this.contest.parts.preferences.items; ; entry++) {
      if (keyOf(entry) <= this.barOf(parts[entry])) return true;
      if (!this.contest.continues(entry)) return false;
    }
  }
}
