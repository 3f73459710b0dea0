/** The search among all weakly stable matchings. */
import { InputError, type Problem } from '@smcut/io';
import { CodedError, type Market, type Matching } from '@smcut/lattice';
import { InfeasibleError } from '@smcut/representability';
import type { Allows, Goal as WeakGoal } from '@smcut/ties';
import { certified } from '../job.js';
import type { Best, Goal, SearchOptions } from './search.js';

/** @throws InputError if an objective that chooses among weakly stable matchings follows another. */
export function refuseLateTies(goals: readonly Goal[]): void {
  const late = goals.slice(1).find(({ record }) => record.usesTies);
  if (!late) return;
  throw new InputError(`"${late.record.name}" must be the first of \`objectives\``, {
    code: 'must-come-first',
    option: 'objectives',
  });
}

const weakGoalOf = (problem: Problem, { record: { name, formulas }, objective }: Goal): WeakGoal => ({
  name,
  evaluate: (matching) => objective.evaluate(matching),
  pairCost: 'pairCost' in objective ? objective.pairCost : undefined,
  formulas: formulas && ((market) => formulas(market, problem)),
});

export interface WeakSpace {
  readonly market: Market;
  readonly allows?: Allows;
  /** One that the constraints allow, if any is known. */
  readonly start?: Matching;
}

/**
 * The fewest unplaced, and then the other goals in turn.
 * @throws InfeasibleError
 */
export async function findMostPlaced(
  problem: Problem,
  { market, allows, start }: WeakSpace,
  goals: readonly Goal[],
  { timeLimit, effort, solver, signal, onProgress }: SearchOptions & { readonly effort?: number },
): Promise<Best> {
  const { mostPlaced } = await import('@smcut/ties');
  const objectives = goals.slice(1).map((goal) => weakGoalOf(problem, goal));
  try {
    const best = await mostPlaced(market, {
      objectives,
      allows,
      start,
      timeLimit,
      effort,
      solver,
      signal,
      onProgress,
    });
    const { matching, values, optimal, proven, method, tolerance } = best;
    const bound = best.bound === null ? null : Math.max(goals[proven].record.least ?? 0, best.bound);
    return { matching: certified(matching, { weak: true }), values, optimal, bound, method, tolerance };
  } catch (error) {
    if (!CodedError.is(error, 'infeasible')) throw error;
    throw new InfeasibleError([
      { description: 'all the constraints together, however the ties fall', addTo() {} },
    ]);
  }
}
