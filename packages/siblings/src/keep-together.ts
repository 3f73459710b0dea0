import type { AnyObjective, ExactOptimum, ExactOptions } from '@smcut/exact';
import { CodedError, type Matching, type Move, refuseNearMisses, type Sublattice } from '@smcut/lattice';
import {
  compile,
  constrain,
  minimize,
  ModelError,
  type Objective,
  type Space,
} from '@smcut/representability';
import { apartByActivity } from './any-order.js';
import {
  type Activities,
  activityNumbers,
  type Family,
  groupsOf,
  isTogether,
  weightApart,
} from './families.js';
import { prospectOf } from './prospects.js';
import { decideOpen } from './same-order.js';
import { siblingsApart } from './same-school.js';

export interface KeepTogetherOptions extends ExactOptions {
  /** What siblings must share. @defaultValue 'activity' if `activities` is given, and otherwise 'school' */
  readonly by?: 'school' | 'activity';
  readonly activities?: Activities;
  /** Objectives to minimise in turn among the best matchings for families. */
  readonly objectives?: readonly AnyObjective[];
}

export interface FamilyOutcome {
  /** Its place among the families given. */
  readonly index: number;
  readonly members: string[];
  /** `impossible`: no stable matching that meets the constraints unites it. `trade-off`: some other does. */
  readonly status: 'together' | 'impossible' | 'trade-off';
  /** Whether it is together in the student-optimal matching. */
  readonly before: boolean;
}

export interface Togetherness {
  readonly matching: Matching;
  /** The families that count: those with two or more students present. */
  readonly groups: number;
  readonly together: number;
  /** How many are together in the student-optimal matching. */
  readonly baseline: number;
  /** False if the time limit ran out. */
  readonly optimal: boolean;
  /** No stable matching unites more than this weight of families. Without weights, it is a number of families. */
  readonly bound: number;
  readonly method: ExactOptimum['method'];
  /** One for each of the `objectives`. */
  readonly values: (number | number[])[];
  /** All the best matchings. Null beyond a minimum cut, where they need not form a sublattice. */
  readonly optima: Sublattice | null;
  readonly families: FamilyOutcome[];
  /** Everyone whose seat differs from the student-optimal matching. */
  readonly moved: Move[];
  /** Indices of a few families that can each be together but not all at once, if a minimum cut finds some. */
  readonly conflict: number[] | null;
  /** 0 when all arithmetic was exact. Otherwise, no matching is better by more than this. */
  readonly tolerance?: number;
}

function movesBetween(before: Matching, after: Matching): Move[] {
  const { studentIds, schoolIds } = after.market;
  const moves: Move[] = [];
  before.schools.forEach((from, student) => {
    const to = after.schools[student];
    if (from !== to) moves.push({ student: studentIds[student], from: schoolIds[from], to: schoolIds[to] });
  });
  return moves;
}

/** Whether a minimum cut keeps these families at one school. Only reserved seats can prevent it. */
function isCut(lattice: Sublattice, families: readonly Family[]): boolean {
  try {
    if (lattice.market.choice) compile(lattice, siblingsApart(families));
    return true;
  } catch (error) {
    if (CodedError.is(error, 'not-representable')) return false;
    throw error;
  }
}

/**
 * The stable matching that keeps the most families together. It works out which of the paper's problems
 * this is, and uses an integer program only where a minimum cut cannot do.
 */
export async function keepTogether(
  space: Space,
  families: readonly Family[],
  options: KeepTogetherOptions = {},
): Promise<Togetherness> {
  refuseNearMisses(options, ['by', 'activities', 'objectives', 'timeLimit', 'signal', 'solver'], ModelError);
  const {
    activities,
    by = activities ? 'activity' : 'school',
    objectives = [],
    timeLimit = Infinity,
    signal,
    solver,
  } = options;
  if (by !== 'school' && !(by === 'activity' && activities)) {
    throw new ModelError(
      'siblings are kept together by "school", or by "activity" with the schools\' activities',
      { option: 'by' },
    );
  }
  signal?.throwIfAborted();
  const began = performance.now();
  const lattice = constrain(space, options);
  const { market, poset } = lattice;
  const activityOf = activityNumbers(market, by === 'activity' ? activities : undefined);
  const groups = groupsOf(market, families).map((group) => prospectOf(lattice, group, activityOf));
  const decision = decideOpen(
    lattice,
    groups.filter(({ weight }) => weight > 0),
  );

  let best: Pick<Togetherness, 'matching' | 'values' | 'optimal' | 'method' | 'optima' | 'tolerance'>;
  let leastApart: number | null = null;
  const isEasy = objectives.every((objective) => !('formulate' in objective));
  if (
    isEasy &&
    (decision.answer === 'yes' ||
      (new Set(activityOf).size === market.schoolCount && isCut(lattice, families)))
  ) {
    const united =
      decision.answer === 'yes'
        ? { optima: decision.matchings, tolerance: 0 }
        : minimize(lattice, siblingsApart(families));
    const { matching, values, optima, tolerance } = minimize(united.optima, objectives as Objective[]);
    best = {
      matching,
      values,
      optima,
      optimal: true,
      method: 'minimum-cut',
      tolerance: Math.max(tolerance, united.tolerance),
    };
  } else {
    const { minimizeExactly } = await import('@smcut/exact');
    const goals = [apartByActivity(groups, activityOf), ...objectives];
    const { matching, values, optimal, method, proven, bound, tolerance } = await minimizeExactly(
      lattice,
      goals,
      {
        // The limit covers the work so far. One that makes no sense is passed on, to be refused.
        timeLimit: timeLimit > 0 ? Math.max(0, timeLimit - (performance.now() - began) / 1000) : timeLimit,
        signal,
        solver,
      },
    );
    best = { matching, values: values.slice(1), optima: null, optimal, method, tolerance };
    if (proven === 0) leastApart = bound;
  }

  const weightOf = (some: typeof groups): number => some.reduce((total, { weight }) => total + weight, 0);
  const first = poset.matchingOf(new Uint8Array(poset.count));
  const outcomes = groups.map((group): FamilyOutcome => ({
    index: group.index,
    members: group.members.map((student) => market.studentIds[student]),
    status: isTogether(best.matching, group, activityOf)
      ? 'together'
      : group.shared.size > 0
        ? 'trade-off'
        : 'impossible',
    before: isTogether(first, group, activityOf),
  }));
  return {
    ...best,
    groups: groups.length,
    together: outcomes.filter(({ status }) => status === 'together').length,
    baseline: outcomes.filter(({ before }) => before).length,
    bound: Math.min(
      weightOf(groups) - (leastApart ?? weightApart(best.matching, groups, activityOf)),
      weightOf(groups.filter(({ shared }) => shared.size > 0)),
    ),
    families: outcomes,
    moved: movesBetween(first, best.matching),
    conflict: decision.answer === 'no' ? decision.conflict : null,
  };
}
