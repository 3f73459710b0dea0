/** The search among all weakly stable matchings. */
import type { AllocationOptions } from '@smcut/ties';
import { InputError, type Problem } from '@smcut/io';
import { CodedError, type Market, type Matching, type Sublattice } from '@smcut/lattice';
import { InfeasibleError } from '@smcut/representability';
import type { Allows, Goal as WeakGoal } from '@smcut/ties';
import { certified } from '../job.js';
import { isTied } from '../outcomes/overview.js';
import { type Best, findBest, type Goal, type SearchOptions } from './search.js';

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
  /** The stable matchings that meet the constraints, if the search may begin with any of them. */
  readonly allowed?: Sublattice | null;
}

export interface WeakOptions extends SearchOptions {
  readonly effort?: number;
  /** Minimised before the goals, and after them. Their values are left out. */
  readonly leading?: readonly WeakGoal[];
  readonly trailing?: readonly WeakGoal[];
}

/** Of a time limit, what a search without stability leaves for finding the price of stability. */
export const PRICE_SHARE = 0.25;

/** Then the weakly stable matchings are the lattice. */
export const isStrict = ({ lists: { preferences, priorities, supervisors } }: Problem): boolean =>
  ![preferences, priorities, supervisors?.priorities].some((lists) => lists && isTied(lists));

/** The first goals, as far as a cut minimises them. All stable matchings place the same students. */
function goalsForCut({ rules }: Problem, goals: readonly Goal[]): Goal[] {
  const rest = goals.filter(({ record }) => !record.usesTies);
  const end = rest.findIndex(({ record, exact }) => record.hard ?? (exact && rules?.reserves));
  return end < 0 ? rest : rest.slice(0, end);
}

/**
 * The best by each goal in turn.
 * @throws InfeasibleError
 */
export async function findAmongTies(
  problem: Problem,
  { market, isSearch = true, allowed, ...space }: WeakSpace,
  goals: readonly Goal[],
  { timeLimit, effort, solver, signal, onProgress, leading = [], trailing = [] }: WeakOptions,
): Promise<Best> {
  const options = { ...space, timeLimit, effort, solver, signal, onProgress };
  if (space.allowUnstable) options.timeLimit &&= options.timeLimit * (1 - PRICE_SHARE);
  else if (allowed && isSearch && !space.minimums && leading.length === 0) {
    if (isStrict(problem)) return findBest(allowed, goals, { timeLimit, solver, signal });
    // The search's moves favour students, and may never reach what a cut finds at once.
    const first = goalsForCut(problem, goals);
    if (first.length > 0) options.start = (await findBest(allowed, first, { signal })).matching;
  }
  const { bestAllocation, fewestUnplaced, mostPlaced } = await import('@smcut/ties');
  const objectives = [
    ...leading,
    ...goals.map((goal) => (goal.record.usesTies ? fewestUnplaced : weakGoalOf(problem, goal))),
    ...trailing,
  ];
  try {
    const best = await (isSearch
      ? bestAllocation(market, { ...options, objectives })
      : mostPlaced(market, { ...options, objectives: objectives.slice(1) }));
    const { matching, proven, method, tolerance } = best;
    const end = leading.length + goals.length;
    const open = goals[proven - leading.length];
    const bound = best.bound === null || !open ? null : Math.max(open.record.least ?? 0, best.bound);
    if (!space.minimums && !space.allowUnstable) certified(matching, { weak: true });
    const values = best.values.slice(leading.length, end);
    return { matching, values, optimal: proven >= end, bound, method, tolerance };
  } catch (error) {
    if (!CodedError.is(error, 'infeasible')) throw error;
    const leeway = space.allowUnstable ? 'even if pairs may block' : 'however the ties fall';
    throw new InfeasibleError([{ description: `all the constraints together, ${leeway}`, addTo() {} }]);
  }
}
