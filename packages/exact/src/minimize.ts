import { CodedError, type Matching, refuseNearMisses, type Sublattice } from '@smcut/lattice';
import {
  type Bottleneck,
  constrain,
  type Constraints,
  minimize,
  ModelError,
  type Objective,
  type Space,
  type ValueOf,
} from '@smcut/representability';
import { type Formula, formulaOf, formulaOfTerm, type HardObjective } from './formula.js';
import { Pace } from './pace.js';
import { type Budget, search } from './search.js';
import { localSolver, type Solver } from './solver.js';

export interface ExactOptions extends Constraints {
  /** In seconds. When it runs out, the best matching found is returned. @defaultValue none */
  readonly timeLimit?: number;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** @defaultValue `localSolver()` */
  readonly solver?: Solver;
}

export interface ExactOptimum<Value = number | number[]> {
  /** Always stable. Among equally good ones it has a low sum of students' ranks. */
  readonly matching: Matching;
  /** One for each objective. */
  readonly values: Value[];
  /** Whether every objective is proven optimal. */
  readonly optimal: boolean;
  /** How many objectives, from the first, are proven optimal. */
  readonly proven: number;
  /** A lower bound on the first objective that is not proven, if it is a term or a hard objective. */
  readonly bound: number | null;
  /** The heaviest one that was needed. */
  readonly method: 'minimum-cut' | 'enumeration' | 'branch-and-bound' | 'integer-program';
  /** 0 when all arithmetic was exact. Otherwise, no matching beats a proven objective by more than this. */
  readonly tolerance: number;
}

export type AnyObjective = Objective | HardObjective;
interface Result extends Omit<ExactOptimum, 'values' | 'optimal'> {
  /** For each objective, the difference below which two of its values are the same. */
  readonly margins: number[];
}

const sharedSolver = /* @__PURE__ */ localSolver();

function formulasOf(lattice: Sublattice, objective: AnyObjective): Formula[] {
  if ('atMost' in objective) return [];
  if ('levels' in objective)
    return Array.from(objective.levels(lattice), (level) => formulaOfTerm(lattice, level));
  if ('addTo' in objective) return [formulaOfTerm(lattice, objective)];
  const maxima = objective.formulate(lattice);
  if (maxima.every(({ weight, of }) => weight >= 0 && of.length > 0)) return [formulaOf(maxima)];
  throw new ModelError(`"${objective.name}" has a maximum of nothing, or with a negative weight`);
}

/** Bottlenecks are passed over: they must have become constraints already. */
async function solveFormulas(
  lattice: Sublattice,
  objectives: readonly AnyObjective[],
  budget: Budget,
): Promise<Result> {
  const formulas = objectives.flatMap((objective, owner) =>
    formulasOf(lattice, objective).map((formula) => ({ ...formula, owner })),
  );
  const { eliminated, proven, bound, method, tolerances } = await search(lattice, formulas, budget);
  const matching = lattice.matchingOf(eliminated);
  const margins = objectives.map(() => 0);
  formulas.forEach(({ owner, scale }, i) => (margins[owner] = tolerances[i] || 0.5 / scale));
  const open = formulas[proven]?.owner ?? objectives.length;
  return {
    matching,
    proven: open,
    bound: open < objectives.length && !('levels' in objectives[open]) ? bound : null,
    method,
    tolerance: tolerances.reduce((most, each) => Math.max(most, each), 0),
    margins,
  };
}

function within(lattice: Sublattice, bottleneck: Bottleneck, limit: number): Sublattice | null {
  try {
    return constrain(lattice, { constraints: [bottleneck.atMost(limit)] });
  } catch (error) {
    if (CodedError.is(error, 'infeasible')) return null;
    throw error;
  }
}

/** Each bottleneck becomes the tightest constraint that leaves the objectives before it as good. */
async function solveHard(
  lattice: Sublattice,
  objectives: readonly AnyObjective[],
  budget: Budget,
): Promise<Result> {
  for (const [index, bottleneck] of objectives.entries()) {
    if (!('atMost' in bottleneck)) continue;
    const before = objectives.slice(0, index);
    let best = await solveFormulas(lattice, before, budget);
    if (best.proven < index) return best;
    const same = (other: Matching): boolean =>
      before.every((objective, i) =>
        isSame(objective.evaluate(other), objective.evaluate(best.matching), best.margins[i]),
      );
    for (let unreachable = -1, reached; (reached = bottleneck.evaluate(best.matching)) - unreachable > 1;) {
      const limit = Math.floor((unreachable + reached) / 2);
      const narrower = within(lattice, bottleneck, limit);
      const trial = narrower && (await solveFormulas(narrower, before, budget));
      if (trial && same(trial.matching)) best = { ...best, matching: trial.matching };
      else if (trial && trial.proven < index) return best;
      else unreachable = limit;
    }
    lattice = constrain(lattice, { constraints: [bottleneck.atMost(bottleneck.evaluate(best.matching))] });
  }
  return solveFormulas(lattice, objectives, budget);
}

function isSame(a: number | number[], b: number | number[], margin: number): boolean {
  const [first, second] = [[a].flat(), [b].flat()];
  return first.length === second.length && first.every((value, i) => Math.abs(value - second[i]) <= margin);
}

/**
 * As `minimize`, for objectives of any kind. Minimum cuts do what they can, the rest is split into
 * independent parts, and HiGHS is loaded only for parts too large to list.
 */
export async function minimizeExactly<O extends AnyObjective>(
  space: Space,
  objectives: O | readonly O[],
  options: ExactOptions = {},
): Promise<ExactOptimum<ValueOf<O>>> {
  const { timeLimit = Infinity, signal, solver = sharedSolver } = options;
  if (!(timeLimit >= 0))
    throw new ModelError(`the time limit must be zero or more seconds, not ${timeLimit}`, {
      option: 'timeLimit',
    });
  refuseNearMisses(options, { timeLimit: ['timeout', 'seconds'], signal: [], solver: [] }, ModelError);
  signal?.throwIfAborted();
  const pace = new Pace(signal !== undefined || solver.kind === 'thread', signal);
  const budget = { deadline: performance.now() + 1000 * timeLimit, solver, signal, pace };
  const list = [objectives].flat() as AnyObjective[];
  const values: (number | number[])[] = [];
  let best = minimize(space, [] as Objective[], options);
  let tolerance = 0;
  for (const objective of list) {
    if ('formulate' in objective) break;
    try {
      best = minimize(best.optima, objective);
    } catch (error) {
      if (CodedError.is(error, 'not-representable')) break;
      throw error;
    }
    values.push(best.values[0]);
    tolerance = Math.max(tolerance, best.tolerance);
  }

  const hard = list.slice(values.length);
  const { matching, bound, method, ...result }: Result =
    hard.length > 0
      ? await solveHard(best.optima, hard, budget)
      : { matching: best.matching, proven: 0, bound: null, method: 'minimum-cut', tolerance, margins: [] };
  const proven = values.length + result.proven;
  values.push(...hard.map((objective) => objective.evaluate(matching)));
  return {
    matching,
    values: values as ValueOf<O>[],
    optimal: proven === list.length,
    proven,
    bound,
    method,
    tolerance: Math.max(tolerance, result.tolerance),
  };
}
