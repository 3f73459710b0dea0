// What the kernels read of a market, and how its schools may choose. `Market` is built on both.
import type { Rotations } from './kernel/rotation-log.js';
import type { Lists, RankedLists } from './lists.js';

/**
 * A market as flat arrays. An *entry* is an index into `preferences.items`, and so stands for one student and
 * one school. A *slot* is an index into `priorities.items`. On both sides, lower is better.
 */
export interface MarketArrays {
  readonly studentCount: number;
  readonly schoolCount: number;
  readonly preferences: RankedLists;
  readonly priorities: RankedLists;
  readonly slots: Int32Array;
  readonly capacities: Float64Array;
  readonly absent: Uint8Array;
  isAcceptable(entry: number): boolean;
  schoolRank(entry: number): number;
}

/** Where students need several seats, a market has a row for each seat. */
export interface Seats {
  /** Student `a`, as given, has the rows `start[a]` to `start[a + 1] - 1`: her schools, best first. */
  readonly start: Int32Array;
  /** For each row, its student as given. */
  readonly owners: Int32Array;
}

/** Who sits where: for each student an entry and a school, or -1. A `Matching` is one. */
export interface Seating<Market> {
  readonly market: Market;
  readonly entries: Int32Array;
  readonly schools: Int32Array;
}

/** Finds the rotations of sub-markets of one market. See `RotationFinder`. */
export interface RotationSearch {
  find(capacities: Float64Array, absent: Uint8Array): Rotations;
  requirements(): Lists;
}

/** What the schools make of one matching. */
export interface Verdicts {
  /** Whether the entry's school, which lists the student, would take them from its students and them together. */
  wouldTake(student: number, entry: number): boolean;
  readonly overLimit?: { supervisor: string; students: number; capacity: number }[];
}

/** An ordinary market whose schools are the parts of another's. Both have the same stable matchings. */
export interface SplitOf<Market> {
  readonly market: Market;
  /** For each of its entries, the entry of the whole market. Those of one school are adjacent. */
  readonly wholeEntries: Int32Array;
  /** 1 for each of its entries whose part puts the student ahead of those with 0. */
  readonly favoured: Uint8Array;
  /** For each student, their entry in this market, or -1. With `weak`, ties may fall in the matching's favour. */
  seat(matching: Seating<Market>, weak: boolean): Int32Array;
}

/**
 * How schools choose, where that is not simply the first on their lists. The stable matchings must still be
 * the closed sets of rotations in which students only move down. All is told in the market's own entries, so
 * that whatever is built on students' chains works unchanged.
 */
export interface ChoiceIn<Market> {
  /** In the plural, for messages: "supervisors". */
  readonly name: string;
  search(market: Market): RotationSearch;
  /** For each student, their entry or -1, in the stable matching that one side likes best. */
  bestFor(side: 'students' | 'schools', market: Market): Int32Array;
  judge(matching: Seating<Market>, weak: boolean): Verdicts;
  split?(market: Market): SplitOf<Market>;
  /** The same rule for a market that differs only in its slots. Without this, the rule must not depend on them. */
  reordered?(market: Market): ChoiceIn<Market>;
}
