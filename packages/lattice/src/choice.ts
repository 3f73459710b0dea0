import type { Rotations } from './kernel/rotation-log.js';
import type { Lists } from './lists.js';
import type { Market } from './market.js';
import type { Matching } from './matching.js';

/** Finds the rotations of sub-markets of one market. See `RotationFinder`. @alpha */
export interface RotationSearch {
  find(capacities: Float64Array, absent: Uint8Array): Rotations;
  requirements(): Lists;
}

/** What the schools make of one matching. @alpha */
export interface Verdicts {
  /** Whether the entry's school, which lists the student, would take them from its students and them together. */
  wouldTake(student: number, entry: number): boolean;
  readonly overLimit?: { supervisor: string; students: number; capacity: number }[];
}

/**
 * An ordinary market whose schools are the parts of another's. Both have the same stable matchings.
 * @alpha
 */
export interface Split {
  readonly market: Market;
  /** For each of its entries, the entry of the whole market. Those of one school are adjacent. */
  readonly wholeEntries: Int32Array;
  /** 1 for each of its entries whose part puts the student ahead of those with 0. */
  readonly favoured: Uint8Array;
  /** For each student, their entry in this market, or -1. With `weak`, ties may fall in the matching's favour. */
  seat(matching: Matching, weak: boolean): Int32Array;
}

/**
 * How schools choose, where that is not simply the first on their lists. The stable matchings must still be
 * the closed sets of rotations in which students only move down. All is told in the market's own entries, so
 * that whatever is built on students' chains works unchanged.
 * @alpha
 */
export interface Choice {
  /** In the plural, for messages: "supervisors". */
  readonly name: string;
  search(market: Market): RotationSearch;
  /** For each student, their entry or -1, in the stable matching that one side likes best. */
  bestFor(side: 'students' | 'schools', market: Market): Int32Array;
  judge(matching: Matching, weak: boolean): Verdicts;
  split?(market: Market): Split;
  /** The same rule for a market that differs only in the order of the schools' lists. */
  reordered?(market: Market): Choice;
}
