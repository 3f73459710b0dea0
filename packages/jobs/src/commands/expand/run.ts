import { findId, InputError, type Problem } from '@smcut/io';
import { type Assign, directionsOf, expand as bestSeats } from '@smcut/planning';
import { startClock } from '../../job.js';
import { deferredAcceptance } from '../../mechanisms/deferred-acceptance.js';
import { SEARCH_OPTIONS } from '../../objectives/search.js';
import type { Standing } from '../../outcomes/outcome.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { demandsOf } from '../../policy/commands.js';
import { type InfeasibleResult, unlessInfeasible } from '../../policy/constraints.js';
import { planFor, type Stamp } from '../../policy/job-plan.js';
import { type PlanningOptions, standingAt } from '../../policy/planning.js';

export interface ExpandOptions extends PlanningOptions {
  /** At most this many seats are added. */
  readonly extra: number;
  /** What the seats are to lower: the students' sum of ranks, or the number unplaced. @defaultValue 'student-optimal' */
  readonly goal?: 'student-optimal' | 'most-placed';
  /** The most that any one school adds, and that these schools do. */
  readonly maxPerSchool?: number;
  readonly limits?: readonly { readonly school: string; readonly seats: number }[];
}

export interface ExpandResult extends Overview, Stamp {
  readonly kind: 'expand';
  readonly goal: 'student-optimal' | 'most-placed';
  readonly extra: number;
  /** In a sum of ranks, a student without a seat counts their list's length plus 1. */
  readonly before: number;
  readonly value: number;
  readonly optimal: boolean;
  /** No plan has a lower value. */
  readonly bound: number;
  /** By school id, for those that get any. */
  readonly added: Record<string, number>;
  /** One seat to each of the longest waiting lists in turn. */
  readonly obvious: { readonly value: number; readonly added: Record<string, number> };
  readonly better: number;
  readonly worse: number;
  readonly from: Standing;
  readonly to: Standing;
}

/** Where more seats help most. `timeLimit` holds for the whole search. */
export function expand(given: Problem, options: ExpandOptions): Promise<ExpandResult | InfeasibleResult> {
  return unlessInfeasible<ExpandResult>(async () => {
    const {
      extra,
      goal = 'student-optimal',
      maxPerSchool = Infinity,
      timeLimit,
      signal,
      onProgress,
    } = options;
    const stopClock = startClock(options);
    const { plan, stamp } = planFor('expand', given, options, [
      ...SEARCH_OPTIONS,
      'extra',
      'goal',
      'maxPerSchool',
      'limits',
    ]);
    const { problem, market } = plan;
    if (goal !== 'student-optimal' && goal !== 'most-placed')
      throw new InputError('`goal` must be "student-optimal" or "most-placed"');
    const limits = market.capacities.map(() => maxPerSchool);
    for (const { school, seats } of options.limits ?? []) limits[findId(problem, 'school', school)] = seats;
    const isPlain = plan.mechanism === deferredAcceptance && demandsOf(problem, plan.policy).length === 0;
    // The fallback is no part of what is weighed, so the matching is asked for and not the seats.
    const assign: Assign = async (run) =>
      (await plan.run({ ...run, signal, solver: options.solver, timeLimit })).matching.schools;
    const found = await bestSeats(market, {
      extra,
      objective: goal === 'most-placed' ? 'unplaced' : 'ranks',
      limits,
      timeLimit,
      signal,
      onProgress,
      ...(!isPlain && { assign }),
    });
    stopClock();
    const byId = (added: Int32Array): Record<string, number> =>
      Object.fromEntries(
        market.schoolIds.flatMap((id, school) => (added[school] > 0 ? [[id, added[school]]] : [])),
      );
    const { before, value, optimal, bound, obvious, seats } = found;
    const directions = directionsOf(market, before.seats, seats);
    return {
      kind: 'expand',
      goal,
      extra,
      before: before.value,
      value,
      optimal,
      bound,
      added: byId(found.added),
      obvious: { value: obvious.value, added: byId(obvious.added) },
      better: directions.filter((direction) => direction > 0).length,
      worse: directions.filter((direction) => direction < 0).length,
      ...overviewOf(problem, market),
      from: standingAt(problem, market, before.seats),
      to: standingAt(problem, market, seats),
      ...stamp,
    };
  });
}
