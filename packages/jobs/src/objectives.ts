import type { AnyObjective, Solver } from '@smcut/exact';
import { InputError, type Problem } from '@smcut/io';
import type { Matching, Sublattice } from '@smcut/lattice';
import {
  egalitarian,
  generous,
  minimize,
  minRegret,
  type Objective,
  rankMaximal,
  schoolOptimal,
  studentOptimal,
  type Term,
  weighted,
} from '@smcut/representability';
import { certified, type JobOptions } from './job.js';

/** The built-in objectives, each with what it minimises. */
export const objectives = {
  'student-optimal': "the sum of students' ranks",
  'school-optimal': "the sum of schools' ranks",
  egalitarian: "the sum of both sides' ranks",
  'min-regret': 'the worst rank on either side',
  weighted: 'the sum of the cost table',
  siblings: 'sibling groups not together at one school',
  'rank-maximal': 'most first choices on both sides, then most seconds, and so on',
  generous: 'fewest of the worst rank on both sides, then of the next, and so on',
  'equal-sides': "the difference of the two sides' sums (NP-hard)",
  balanced: "the larger of the two sides' sums (NP-hard)",
} as const;

export type ObjectiveName = keyof typeof objectives;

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

export const isHard = (name: ObjectiveName): boolean => name === 'equal-sides' || name === 'balanced';

export function costTable({ costs }: Problem, neededBy: string): Term {
  if (costs) return weighted(costs);
  throw new InputError(
    `${neededBy} needs a cost table: add "costs" to the problem, or name one with --costs`,
  );
}

const plain = {
  'student-optimal': studentOptimal,
  'school-optimal': schoolOptimal,
  egalitarian,
  'min-regret': minRegret,
  'rank-maximal': rankMaximal,
  generous,
};

async function objectiveOf(problem: Problem, name: ObjectiveName): Promise<AnyObjective> {
  if (!Object.hasOwn(objectives, name))
    throw new InputError(`unknown objective "${name}"; choose from ${Object.keys(objectives).join(', ')}`);
  switch (name) {
    case 'weighted':
      return costTable(problem, 'the objective "weighted"');
    case 'siblings':
      return (await import('@smcut/siblings')).siblingsApart(problem.siblings);
    case 'equal-sides':
      return (await import('@smcut/exact')).equalSides();
    case 'balanced':
      return (await import('@smcut/exact')).balanced();
    default:
      return plain[name]();
  }
}

export function objectivesOf(problem: Problem, names: readonly ObjectiveName[]): Promise<AnyObjective[]> {
  return Promise.all(names.map((name) => objectiveOf(problem, name)));
}

/** Minimises each objective among the optima of those before it, and checks the answer. */
export async function findBest(
  space: Sublattice,
  goals: readonly AnyObjective[],
  { timeLimit, signal, solver }: SearchOptions,
): Promise<Best> {
  if (!goals.some(({ name }) => isHard(name as ObjectiveName))) {
    const { matching, values, tolerance } = minimize(space, goals as Objective[]);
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
  const best = await minimizeExactly(space, goals, { timeLimit, signal, solver });
  const { matching, values, optimal, proven, method, tolerance } = best;
  // Only a cost table can go below zero, which a search that had little time may not have found out.
  const least = goals[proven]?.name === 'weighted' ? -Infinity : 0;
  const bound = optimal || best.bound === null ? null : Math.max(least, best.bound);
  return { matching: certified(matching), values, optimal, bound, method, tolerance };
}
