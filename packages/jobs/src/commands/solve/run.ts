import { marketOf } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import { Sublattice } from '@smcut/lattice';
import { constrain } from '@smcut/representability';
import type { ModuleOutcome } from '../../modules/facts.js';
import type { ObjectiveName } from '../../objectives/records.js';
import {
  type Best,
  findBest,
  type Goal,
  goalsOf,
  type SearchOptions,
  type Value,
} from '../../objectives/search.js';
import {
  type ConstraintOptions,
  countOf,
  type InfeasibleResult,
  requirementsOf,
  unlessInfeasible,
} from '../../running/constraints.js';
import { type Assignment, type WaitlistOptions, withRows } from '../../running/assignment.js';
import { startClock } from '../../running/job.js';
import { type Outcome, outcomeOf } from '../../running/outcome.js';

export interface SolveOptions extends ConstraintOptions, SearchOptions, WaitlistOptions {
  /** Each is minimised among the optima of those before it. @defaultValue ['student-optimal'] */
  readonly objectives?: readonly ObjectiveName[];
  /** @internal Keeps some of the allowed matchings, before the objectives are minimised. */
  readonly narrow?: (allowed: Sublattice) => Sublattice;
}

export interface SolveResult extends Outcome, Assignment {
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
}

interface Solved {
  readonly names: ObjectiveName[];
  readonly goals: Goal[];
  readonly constraints: number;
  readonly lattice: Sublattice;
  /** The matchings that meet the constraints. */
  readonly allowed: Sublattice;
  readonly best: Best;
}

/** @throws InfeasibleError */
export async function optimise(problem: Problem, options: SolveOptions): Promise<Solved> {
  const names: ObjectiveName[] = options.objectives?.length ? [...options.objectives] : ['student-optimal'];
  const goals = await goalsOf(problem, names);
  const requirements = requirementsOf(problem, options);
  const stopClock = startClock(options);
  const lattice = Sublattice.of(marketOf(problem));
  const allowed = constrain(lattice, requirements);
  const best = await findBest(options.narrow?.(allowed) ?? allowed, goals, options);
  stopClock();
  return { names, goals, constraints: countOf(requirements), lattice, allowed, best };
}

/** The best stable matching. Of equally good ones it is the best for every student, unless an objective is NP-hard. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<SolveResult | InfeasibleResult> {
  return unlessInfeasible(async () => {
    const { names, goals, constraints, lattice, best } = await optimise(problem, options);
    const { matching, ...proof } = best;
    const baseline = lattice.studentOptimal;
    const studentOptimalValues = goals.map(({ objective }) => objective.evaluate(baseline));
    const outcome = outcomeOf(problem, lattice, matching);
    return withRows(
      { kind: 'solve' as const, objectives: names, ...proof, studentOptimalValues, constraints, ...outcome },
      matching,
      problem,
      { waitlists: options.waitlists },
    );
  });
}
