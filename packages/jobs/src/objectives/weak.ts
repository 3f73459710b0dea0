/** The search among all weakly stable matchings. */
import type { AllocationOptions } from '@smcut/ties';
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
  throw new InputError(
    `"${late.record.name}" must be the first of \`objectives\`, unless \`searchTies\` is set`,
    {
      code: 'must-come-first',
      option: 'objectives',
    },
  );
}

const weakGoalOf = (problem: Problem, { record: { name, formulas }, objective }: Goal): WeakGoal => ({
  name,
  evaluate: (matching) => objective.evaluate(matching),
  pairCost: 'pairCost' in objective ? objective.pairCost : undefined,
  formulas: formulas && ((market) => formulas(market, problem)),
});

export interface WeakSpace extends Pick<AllocationOptions, 'minimums' | 'allowUnstable' | 'noneWorse'> {
  /** False where only a first `most-placed` asks for the ties. @defaultValue true */
  readonly isSearch?: boolean;
  readonly market: Market;
  readonly allows?: Allows;
  /** One that the constraints allow, if any is known. */
  readonly start?: Matching;
}

/**
 * The best by each goal in turn.
 * @throws InfeasibleError
 */
export async function findAmongTies(
  problem: Problem,
  { market, isSearch = true, ...space }: WeakSpace,
  goals: readonly Goal[],
  {
    timeLimit,
    effort,
    solver,
    signal,
    onProgress,
    leading = [],
  }: SearchOptions & { readonly effort?: number; readonly leading?: readonly WeakGoal[] },
): Promise<Best> {
  const { bestAllocation, fewestUnplaced, mostPlaced } = await import('@smcut/ties');
  const objectives = [
    ...leading,
    ...goals.map((goal) => (goal.record.usesTies ? fewestUnplaced : weakGoalOf(problem, goal))),
  ];
  const options = { ...space, timeLimit, effort, solver, signal, onProgress };
  try {
    const best = await (isSearch
      ? bestAllocation(market, { ...options, objectives })
      : mostPlaced(market, { ...options, objectives: objectives.slice(1) }));
    const { matching, optimal, proven, method, tolerance } = best;
    const open = goals[proven - leading.length];
    const bound = best.bound === null || !open ? null : Math.max(open.record.least ?? 0, best.bound);
    if (!space.minimums && !space.allowUnstable) certified(matching, { weak: true });
    return { matching, values: best.values.slice(leading.length), optimal, bound, method, tolerance };
  } catch (error) {
    if (!CodedError.is(error, 'infeasible')) throw error;
    throw new InfeasibleError([
      { description: 'all the constraints together, however the ties fall', addTo() {} },
    ]);
  }
}
