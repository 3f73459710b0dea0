import type { Assignment } from './job.js';
import type { Outcome } from './outcome.js';

export interface Family {
  readonly members: string[];
  /** Each member's school. */
  readonly schools: (string | null)[];
  /** `impossible`: no stable matching unites them. `trade-off`: one does, but not this one. */
  readonly status: 'together' | 'impossible' | 'trade-off';
  /** Whether they are together in the student-optimal matching. */
  readonly before: boolean;
}

export interface SiblingsResult extends Outcome, Assignment {
  readonly kind: 'siblings';
  readonly by: 'school' | 'activity';
  readonly groups: number;
  readonly together: number;
  /** Groups together in the student-optimal matching. */
  readonly baseline: number;
  /** False if the time limit came first. */
  readonly optimal: boolean;
  /** No stable matching has more groups together. */
  readonly bound: number;
  readonly method: string;
  readonly families: Family[];
  /** Groups that no stable matching unites all at once, where some were found. */
  readonly conflict: string[][];
}
