import type { AnyObjective, Solver } from '@smcut/exact';
import type { Problem } from '@smcut/io';
import type { Matching, Sublattice } from '@smcut/lattice';
import { minimize, type Objective } from '@smcut/representability';
import { certified, type JobOptions } from '../running/job.js';
import { type ObjectiveName, objectiveNamed, type ObjectiveRecord } from './records.js';

/** For `rank-maximal` and `generous`, item `i` counts the ranks of `i + 1`. */
export type Value = number | number[];

/** For the jobs that may need an integer program. */
export interface SearchOptions extends JobOptions {
  /** In seconds. Past it, the best matching found is returned with a bound. @defaultValue none */
  readonly timeLimit?: number;
  /** @defaultValue `highs` on the calling thread */
  readonly solver?: Solver;
}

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
}

export function goalsOf(problem: Problem, names: readonly ObjectiveName[]): Promise<Goal[]> {
  return Promise.all(
    names.map(objectiveNamed).map(async (record) => ({ record, objective: await record.make(problem) })),
  );
}

/** Minimises each objective among the optima of those before it, and checks the answer. */
export async function findBest(
  space: Sublattice,
  goals: readonly Goal[],
  { timeLimit, signal, solver }: SearchOptions,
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
  const best = await minimizeExactly(space, objectives, { timeLimit, signal, solver });
  const { matching, values, optimal, proven, method, tolerance } = best;
  // A search that had little time may know less than the record does.
  const least = goals[proven]?.record.least ?? 0;
  const bound = optimal || best.bound === null ? null : Math.max(least, best.bound);
  return { matching: certified(matching), values, optimal, bound, method, tolerance };
}
