// A plan as the function that `@smcut/planning` reruns.
import type { Problem } from '@smcut/io';
import type { Market } from '@smcut/lattice';
import type { Assign, WorkOptions } from '@smcut/planning';
import type { SearchOptions } from '../objectives/search.js';
import { type Standing, standingOf, withFallbackPlaced } from '../outcomes/outcome.js';
import { matchingFrom } from '../rounds/stage.js';
import type { PolicyOptions } from './job-plan.js';
import type { Plan } from './plan.js';
import type { Choices } from './policy.js';

export interface PlanningOptions
  extends Choices, PolicyOptions, Omit<SearchOptions, 'onProgress'>, WorkOptions {}

/** `timeLimit` holds for each run. */
export const assignOf =
  (plan: Plan, { signal, solver, timeLimit }: Omit<SearchOptions, 'onProgress'>): Assign =>
  async (run) =>
    (await plan.run({ ...run, signal, solver, timeLimit })).schools;

/** A seat that the student did not list counts as placed, and has no rank. */
export function standingAt(problem: Problem, market: Market, schools: Int32Array): Standing {
  const matching = matchingFrom(market, schools);
  return withFallbackPlaced(
    standingOf(problem, matching),
    schools.map((school, student) => (matching.entries[student] < 0 ? school : -1)),
  );
}
