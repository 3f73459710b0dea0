import type { Attributes, OfficeLottery, Rules } from '@smcut/admissions';
import type { Lists, MarketLists, RankedLists, SupervisedLists } from '@smcut/lattice';

/** Student-school pairs by index: pair `i` is `students[i]` with `schools[i]`. */
export interface PairTable {
  readonly students: Int32Array;
  readonly schools: Int32Array;
}

export interface CostTable extends PairTable {
  readonly costs: Float64Array;
}

export interface CoupleList {
  readonly members: readonly number[];
  /** Best first. Each has a school, or null, for each member. */
  readonly preferences: readonly (readonly (number | null)[])[];
}

export interface Period {
  readonly id: string;
  /** With ties as listed. */
  readonly preferences: RankedLists;
}

/** How one stage differs from the aggregate market, by index. */
export interface StageChanges {
  readonly absentStudents: Int32Array;
  readonly absentSchools: Int32Array;
  readonly capacities: readonly { readonly school: number; readonly capacity: number }[];
}

export interface ScenarioChanges extends StageChanges {
  /** On all scenarios, adding up to 1, or on none (equally likely). */
  readonly probability?: number;
  /** What may follow it. Their probabilities are conditional on it, and each is a change to the whole market. */
  readonly scenarios?: readonly ScenarioChanges[];
}

export type StageCost = 'average-rank' | 'table' | 'none';

export interface TwoStageSection {
  readonly lambda: number;
  readonly firstCost: StageCost;
  readonly secondCost: StageCost;
  readonly firstStage: StageChanges;
  readonly scenarios: readonly ScenarioChanges[];
}

/**
 * A checked problem. Every index is in range and no list repeats an item. It is plain data, so it can
 * be posted to a worker.
 */
export interface Problem {
  /**
   * Ties are broken, and tied entries keep their shared rank. `marketOf(problem)` of `@smcut/admissions` makes
   * the market; `Market.fromLists` does too, but knows nothing of reserved seats.
   */
  readonly lists: Required<MarketLists> & SupervisedLists;
  /** Null when no lottery was needed. */
  readonly lottery: OfficeLottery | null;
  /** For each school, its activity or null. */
  readonly activities: readonly (string | null)[];
  /** Groups of two or more distinct students. */
  readonly siblings: readonly Int32Array[];
  /** Null when the input has no cost table. No pair occurs twice. */
  readonly costs: CostTable | null;
  readonly forced: PairTable;
  readonly forbidden: PairTable;
  /** With the defaults filled in, and no scenarios, when the input has no such section. */
  readonly twoStage: TwoStageSection;
  /** Tiers, scores, lottery numbers, groups and reserved seats, if the input has any. */
  readonly rules?: Rules;
  /** The further columns of the students and the schools, by header. Those that are `taken` have a role as well. */
  readonly attributes?: Attributes & {
    readonly taken?: Readonly<Record<'students' | 'schools', readonly string[]>>;
  };
  /** For each student their name, if the input has it beside their id. */
  readonly names?: readonly string[];
  /** For each student, the numbers that they gave their choices, if some are not the ranks. */
  readonly choiceNumbers?: Lists;
  /** For each school, the fewest students that it runs with, if any has such a number. */
  readonly minimums?: readonly number[];
  /** By index, as `withCouples` of `@smcut/couples` takes them. A member's own list is the schools that are named for them. */
  readonly couples?: readonly CoupleList[];
  /** Present if students have a list for each period. `lists` then has all that a student lists in any. */
  readonly periods?: readonly Period[];
}
