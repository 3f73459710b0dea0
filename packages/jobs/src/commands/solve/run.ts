import type { Problem } from '@smcut/io';
import { Matching } from '@smcut/lattice';
import { startClock } from '../../job.js';
import type { MechanismFields } from '../../mechanisms/records.js';
import type { ModuleOutcome } from '../../modules/facts.js';
import { canForeseeTies, type ObjectiveName } from '../../objectives/records.js';
import { SEARCH_OPTIONS, type SearchOptions, type Value } from '../../objectives/search.js';
import { addLazily, type Assignment, type WaitlistOptions, withRows } from '../../outcomes/assignment.js';
import { type Breakdown, breakdownOf, type GroupOptions } from '../../outcomes/breakdown.js';
import {
  type Improvement,
  improvementOf,
  loadImprove,
  type TieGain,
  tieGainOf,
} from '../../outcomes/improvement.js';
import { type Outcome, outcomeOf } from '../../outcomes/outcome.js';
import { alternativeTo, type ProjectOutcome, supervisorLoads } from '../../outcomes/projects.js';
import { solvePeriods, type PeriodFields } from '../../periods/solve.js';
import { countOf, type InfeasibleResult, unlessInfeasible } from '../../policy/constraints.js';
import { fallbackAfter } from '../../policy/fallback.js';
import { planFor, type PolicyOptions, type Stamp } from '../../policy/job-plan.js';
import type { Compiled, Solved } from '../../policy/plan.js';
import type { Choices } from '../../policy/policy.js';
import { valuesOf } from '../../policy/spaces.js';

export interface SolveOptions extends Choices, PolicyOptions, SearchOptions, WaitlistOptions, GroupOptions {}

export const SOLVE_OPTIONS = [...SEARCH_OPTIONS, 'waitlists', 'byGroup'];

export interface SolveResult
  extends Outcome, Assignment, MechanismFields, ProjectOutcome, PeriodFields, Stamp {
  readonly kind: 'solve';
  readonly objectives: ObjectiveName[];
  /** One for each objective. */
  readonly values: Value[];
  /** The same objectives in the student-optimal matching. */
  readonly studentOptimalValues: Value[];
  /** False if the time limit came first. */
  readonly optimal: boolean;
  /** Then, a value that no stable matching beats, for the objective being searched. Otherwise null. */
  readonly bound: number | null;
  readonly method: string;
  /** 0 when all arithmetic was exact. Otherwise, cost differences up to this counted as ties. */
  readonly tolerance: number;
  /** How many constraints were imposed. */
  readonly constraints: number;
  /** From `solveModule`. The objectives were then minimised among its optima. */
  readonly module?: ModuleOutcome;
  /** Present if the matching used the ties, and so need only be weakly stable. */
  readonly weak?: true;
  /** With `improve`, the number who gained. `values` are then the improved matching's, and `optimal` is its start's. */
  readonly improved?: number;
  readonly improvement?: Improvement;
  /**
   * If there are ties that were not used, what `improve` would gain. Null if the market is too large to look.
   * It is worked out when it is first read, and so is no part of the time that `onTiming` tells.
   */
  readonly tieGain?: TieGain | null;
  /** With `byGroup`. */
  readonly byGroup?: Breakdown;
}

/** All but the stamp. */
export function solveResultOf(
  plan: Compiled,
  solved: Solved,
  { waitlists, byGroup }: SolveOptions,
): SolveResult {
  const { problem, goals, lattice, offering, best, start, weak } = solved;
  const { matching, ...proof } = best;
  const fallback = fallbackAfter(plan, matching);
  const improvement = start && improvementOf(problem, start, matching);
  return withRows(
    {
      kind: 'solve' as const,
      objectives: plan.objectives,
      ...proof,
      studentOptimalValues: valuesOf(goals, lattice.studentOptimal),
      constraints: countOf(plan.requirements),
      ...outcomeOf(problem, lattice, matching, fallback),
    },
    offering.ordered?.(matching) ?? matching,
    problem,
    {
      waitlists,
      weak,
      fallback,
      judgement: () => plan.prepared.judge(Matching.fromEntries(plan.market, matching.entries), false),
    },
    {
      ...(weak && { weak }),
      ...(improvement && { improved: improvement.improved, improvement }),
      ...offering.fieldsFor?.(matching),
      ...(byGroup !== undefined && { byGroup: breakdownOf(problem, byGroup, matching, fallback) }),
      ...(matching.market.supervisors && { loads: supervisorLoads(matching) }),
      ...(plan.mechanism.yields.includes('ties') && {
        notion: offering.range?.allowUnstable
          ? ('within-limits' as const)
          : weak
            ? ('weakly-stable' as const)
            : ('stable' as const),
      }),
    },
  );
}

/** The best stable matching. Of equally good ones it is the best for every student, unless an objective is NP-hard. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<SolveResult | InfeasibleResult> {
  return unlessInfeasible(async () => {
    const stopClock = startClock(options);
    const { plan, stamp } = planFor('solve', problem, options, SOLVE_OPTIONS);
    if (problem.periods) {
      const merged = await solvePeriods(plan, options, (own, solved) => solveResultOf(own, solved, {}));
      stopClock();
      return {
        kind: 'solve',
        objectives: plan.objectives,
        constraints: countOf(plan.requirements),
        ...merged,
        ...stamp,
      };
    }
    const solved = await plan.solve(options);
    stopClock();
    const result = Object.assign(
      solveResultOf(plan, solved, options),
      await alternativeTo(plan, solved, options),
    );
    if (!solved.weak && canForeseeTies(plan.problem) && plan.mechanism.yields.includes('ties')) {
      const improve = await loadImprove();
      addLazily(result, 'tieGain', () =>
        tieGainOf(plan.problem, solved.best.matching, (start) => improve(start, solved.allows())),
      );
    }
    return Object.assign(result, stamp);
  });
}
