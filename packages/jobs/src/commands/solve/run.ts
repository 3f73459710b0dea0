import type { Problem } from '@smcut/io';
import type { Pair } from '@smcut/lattice';
import type { ModuleOutcome } from '../../modules/facts.js';
import { canUseTies, type ObjectiveName } from '../../objectives/records.js';
import type { Value } from '../../objectives/search.js';
import { type Assignment, withRows } from '../../running/assignment.js';
import { type PriorityOutcome, priorityOutcomeOf } from '../../running/claims.js';
import { type InfeasibleResult, unlessInfeasible } from '../../running/constraints.js';
import { type Outcome, outcomeOf } from '../../running/outcome.js';
import { type Improvement, improvementOf, type TieGain, tieGainOf } from '../../running/ties.js';
import { optimise, type Solved, type SolveOptions } from './optimise.js';

export type { SolveOptions };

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
  /** Present if the matching used the ties, and so need only be weakly stable. */
  readonly weak?: true;
  /** With `improve`, the number who gained. `values` are then the improved matching's, and `optimal` is its start's. */
  readonly improved?: number;
  readonly improvement?: Improvement;
  /** If there are ties that were not used, what `improve` would gain. Null if the market is too large to look. */
  readonly tieGain?: TieGain | null;
  /** With `siblingPriority`: the only pairs that block the matching. `optimal` is then whether there are none. */
  readonly unmetClaims?: Pair[];
  readonly siblingPriority?: PriorityOutcome;
}

type Gains = Pick<
  SolveResult,
  'weak' | 'improved' | 'improvement' | 'tieGain' | 'unmetClaims' | 'siblingPriority'
>;

async function gainsOf(problem: Problem, options: SolveOptions, solved: Solved): Promise<Gains> {
  const { best, lattice, start, claims, weak, allows } = solved;
  if (claims) {
    const siblingPriority = priorityOutcomeOf(problem, options, lattice.studentOptimal, claims);
    return { unmetClaims: claims.unmetClaims, siblingPriority };
  }
  if (start) {
    const improvement = improvementOf(problem, start, best.matching);
    return { weak: true, improved: improvement.improved, improvement };
  }
  if (weak) return { weak };
  return canUseTies(problem) && !options.narrow
    ? { tieGain: await tieGainOf(problem, best.matching, allows) }
    : {};
}

/** The best stable matching. Of equally good ones it is the best for every student, unless an objective is NP-hard. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<SolveResult | InfeasibleResult> {
  return unlessInfeasible(async () => {
    const solved = await optimise(problem, options);
    const { names, goals, constraints, lattice, best, claims, weak } = solved;
    const { matching, ...proof } = best;
    const baseline = lattice.studentOptimal;
    const studentOptimalValues = goals.map(({ objective }) => objective.evaluate(baseline));
    const outcome = outcomeOf(problem, lattice, matching);
    return withRows(
      { kind: 'solve' as const, objectives: names, ...proof, studentOptimalValues, constraints, ...outcome },
      claims?.reordered ?? matching,
      problem,
      { waitlists: options.waitlists, weak },
      await gainsOf(problem, options, solved),
    );
  });
}
