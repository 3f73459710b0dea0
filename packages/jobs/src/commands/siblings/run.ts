import { marketOf } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import { Sublattice } from '@smcut/lattice';
import type { Objective } from '@smcut/representability';
import { type ObjectiveName, objectiveNamed } from '../../objectives/records.js';
import { goalsOf, SEARCH_OPTIONS, type SearchOptions, type Value } from '../../objectives/search.js';
import {
  CONSTRAINT_OPTIONS,
  type ConstraintOptions,
  countOf,
  type InfeasibleResult,
  requirementsOf,
  unlessInfeasible,
} from '../../running/constraints.js';
import { type Assignment, type WaitlistOptions, withRows } from '../../running/assignment.js';
import { type PriorityGain, priorityPointer, requireActivities } from '../../running/claims.js';
import { certified, checkOptions, startClock } from '../../running/job.js';
import { type Outcome, outcomeOf } from '../../running/outcome.js';

export interface SiblingsOptions extends ConstraintOptions, SearchOptions, WaitlistOptions {
  /** What a group must share. @defaultValue 'school' */
  readonly by?: 'school' | 'activity';
  /** Minimised in turn among the best matchings for siblings. @defaultValue none */
  readonly objectives?: readonly ObjectiveName[];
}

export interface FamilyOutcome {
  readonly members: string[];
  /** Each member's school. */
  readonly schools: (string | null)[];
  /** `impossible`: no stable matching unites them. `trade-off`: one does, but not this one. */
  readonly status: 'together' | 'impossible' | 'trade-off';
  /** Whether they are together in the student-optimal matching. */
  readonly before: boolean;
}

export interface SiblingsResult extends Outcome, Assignment {
  readonly kind: 'siblings';
  readonly by: 'school' | 'activity';
  readonly groups: number;
  readonly together: number;
  /** Groups together in the student-optimal matching. */
  readonly baseline: number;
  /** False if the time limit came first. */
  readonly optimal: boolean;
  /** No stable matching has more groups together. */
  readonly bound: number;
  readonly method: string;
  readonly families: FamilyOutcome[];
  /** Groups that no stable matching unites all at once, where some were found. */
  readonly conflict: string[][];
  /** The further objectives, and a value for each. */
  readonly objectives: ObjectiveName[];
  readonly values: Value[];
  /** How many constraints were imposed. */
  readonly constraints: number;
  /** 0 when all arithmetic was exact. Otherwise, cost differences up to this counted as ties. */
  readonly tolerance: number;
  /** Present if sibling priority would unite more. Null if the market is too large to look. */
  readonly priorityGain?: PriorityGain | null;
}

function checkRequest(problem: Problem, { by, objectives = [] }: SiblingsOptions): void {
  if (by === 'activity') requireActivities(problem);
  const hard = objectives.find((name) => objectiveNamed(name).hard);
  if (!hard) return;
  const order = objectiveNamed(hard).usesTies ? `${hard},siblings` : `siblings,${hard}`;
  throw new InputError(`"${hard}" cannot follow here; use solve \`objectives: ${order}\``, {
    code: 'hard-objective',
    option: 'objectives',
  });
}

/** The stable matching that keeps the most sibling groups together. */
export function siblings(
  problem: Problem,
  options: SiblingsOptions = {},
): Promise<SiblingsResult | InfeasibleResult> {
  return unlessInfeasible<SiblingsResult>(async () => {
    checkRequest(problem, options);
    const { by = 'school', objectives = [], timeLimit, signal, solver } = options;
    const { keepTogether } = await import('@smcut/siblings');
    const goals = (await goalsOf(problem, objectives)).map(({ objective }) => objective as Objective);
    const requirements = requirementsOf(problem, options);
    checkOptions(options, [...CONSTRAINT_OPTIONS, ...SEARCH_OPTIONS, 'by', 'objectives', 'waitlists']);
    const stopClock = startClock(options);
    const lattice = Sublattice.of(marketOf(problem));
    const best = await keepTogether(lattice, problem.siblings, {
      ...requirements,
      by,
      activities: problem.activities,
      objectives: goals,
      timeLimit,
      signal,
      solver,
    });
    const matching = certified(best.matching);
    stopClock();

    const { groups, together, baseline, optimal, bound, method, values } = best;
    const { studentIds, schoolIds } = problem.lists;
    const membersOf = (index: number): number[] => Array.from(problem.siblings[index]);
    const fields = {
      kind: 'siblings' as const,
      ...{ by, groups, together, baseline, optimal, bound, method, objectives: [...objectives], values },
      constraints: countOf(requirements),
      ...outcomeOf(problem, lattice, matching),
      conflict: (best.conflict ?? []).map((index) => membersOf(index).map((student) => studentIds[student])),
      families: best.families.map(({ index, members, status, before }) => ({
        members,
        schools: membersOf(index).map((student) => schoolIds[matching.schools[student]] ?? null),
        status,
        before,
      })),
    };
    return withRows(fields, matching, problem, options, {
      tolerance: best.tolerance ?? 0,
      ...(countOf(requirements) === 0 && (await priorityPointer(problem, [matching], { by, signal }))),
    });
  });
}
