import type { AnyObjective, Solver } from '@smcut/exact';
import type { Problem } from '@smcut/io';
import { CodedError, type Matching, type Sublattice } from '@smcut/lattice';
import { minimize, type Objective, studentOptimal } from '@smcut/representability';
import { certified, type JobOptions } from '../job.js';
import { type ObjectiveName, objectiveNamed, type ObjectiveRecord } from './records.js';

/** For `rank-maximal` and `generous`, item `i` counts the ranks of `i + 1`. */
export type Value = number | number[];

/** For the jobs that may need an integer program. */
export interface SearchOptions extends JobOptions {
  /** In seconds. Past it, the best matching found is returned with a bound. @defaultValue none */
  readonly timeLimit?: number;
  /** @defaultValue `highs` on the calling thread */
  readonly solver?: Solver;
  /** Told how `most-placed` is getting on. `done` goes from 0 to 1, and no matching leaves fewer than `bound` unplaced. */
  readonly onProgress?: (progress: { done: number; unplaced: number; bound: number }) => void;
}

export const SEARCH_OPTIONS = ['timeLimit', 'solver', 'onProgress'] as const;

export interface Best {
  readonly matching: Matching;
  readonly values: Value[];
  readonly optimal: boolean;
  readonly bound: number | null;
  readonly method: string;
  readonly tolerance: number;
}

/** An objective, made for one problem. */
export interface Goal {
  readonly record: ObjectiveRecord;
  readonly objective: AnyObjective;
  /** What to search for, should no minimum cut express the objective. */
  readonly exact?: AnyObjective;
}

export async function goalOf(problem: Problem, record: ObjectiveRecord): Promise<Goal> {
  return { record, objective: await record.make(problem), exact: await record.makeExact?.(problem) };
}

export function goalsOf(problem: Problem, names: readonly ObjectiveName[]): Promise<Goal[]> {
  return Promise.all(names.map(objectiveNamed).map((record) => goalOf(problem, record)));
}

async function minimizeGoals(
  space: Sublattice,
  goals: readonly Goal[],
  { timeLimit, signal, solver }: SearchOptions,
  tieBreaks: readonly Objective[] = [],
): Promise<Best> {
  const objectives = goals.map(({ objective }) => objective);
  if (!goals.some(({ record }) => record.hard)) {
    const { matching, values, tolerance } = minimize(space, objectives as Objective[]);
    return {
      matching: certified(matching),
      values,
      optimal: true,
      bound: null,
      method: 'minimum-cut',
      tolerance,
    };
  }
  const { minimizeExactly } = await import('@smcut/exact');
  const best = await minimizeExactly(space, [...objectives, ...tieBreaks], { timeLimit, signal, solver });
  const { matching, proven, method, tolerance } = best;
  const [values, optimal] = [best.values.slice(0, goals.length), proven >= goals.length];
  // A search that had little time may know less than the record does.
  const least = goals[proven]?.record.least ?? 0;
  const bound = optimal || best.bound === null ? null : Math.max(least, best.bound);
  return { matching: certified(matching), values, optimal, bound, method, tolerance };
}

/** Minimises each objective among the optima of those before it, and checks the answer. */
export async function findBest(
  space: Sublattice,
  goals: readonly Goal[],
  options: SearchOptions,
): Promise<Best> {
  try {
    return await minimizeGoals(space, goals, options);
  } catch (error) {
    const isBeyondCuts = CodedError.is(error, 'not-representable');
    if (!isBeyondCuts || !goals.some(({ exact }) => exact)) throw error;
    const searched = goals.map(({ record, objective, exact }) =>
      exact ? { record: { ...record, hard: true }, objective: exact } : { record, objective },
    );
    // A cut gives the optimum that students like best; a search has to be asked for it.
    return minimizeGoals(space, searched, options, [studentOptimal()]);
  }
}
