import { InputError, type Problem } from '@smcut/io';
import { keepTogether } from '@smcut/siblings';
import { certified, startClock } from '../../job.js';
import { deferredAcceptance } from '../../mechanisms/deferred-acceptance.js';
import {
  forecastsOf,
  type MechanismFields,
  type MechanismForecasts,
  type MechanismOptions,
} from '../../mechanisms/records.js';
import { requireActivities } from '../../mechanisms/sibling-priority/outcome.js';
import { type ObjectiveName, objectiveNamed } from '../../objectives/records.js';
import { goalsOf, SEARCH_OPTIONS, type SearchOptions, type Value } from '../../objectives/search.js';
import { type Assignment, type WaitlistOptions, withRows } from '../../outcomes/assignment.js';
import { type Outcome, outcomeOf } from '../../outcomes/outcome.js';
import {
  type ConstraintOptions,
  countOf,
  type InfeasibleResult,
  unlessInfeasible,
} from '../../policy/constraints.js';
import { fallbackAfter } from '../../policy/fallback.js';
import { planFor, type PolicyOptions, type Stamp } from '../../policy/job-plan.js';

export interface SiblingsOptions
  extends ConstraintOptions, SearchOptions, WaitlistOptions, PolicyOptions, Omit<MechanismOptions, 'by'> {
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

export interface SiblingsResult extends Outcome, Assignment, MechanismFields, MechanismForecasts, Stamp {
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
}

/** The stable matching that keeps the most sibling groups together. */
export function siblings(
  given: Problem,
  options: SiblingsOptions = {},
): Promise<SiblingsResult | InfeasibleResult> {
  return unlessInfeasible<SiblingsResult>(async () => {
    const { by = 'school', timeLimit, signal, solver } = options;
    const stopClock = startClock(options);
    const { plan, stamp } = planFor('siblings', given, options, [...SEARCH_OPTIONS, 'by', 'waitlists']);
    const { objectives = [] } = plan.policy;
    const first = objectives.find((name) => objectiveNamed(name).usesTies);
    if (first)
      throw new InputError(`"${first}" cannot follow here; use solve \`objectives: ${first},siblings\``, {
        code: 'hard-objective',
        option: 'objectives',
      });
    const { problem, lattice, requirements, offering } = plan.open(signal);
    if (by === 'activity') requireActivities(problem);
    const goals = (await goalsOf(problem, objectives)).map(({ objective }) => objective);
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
    const fallback = fallbackAfter(plan, matching);
    stopClock();

    const { groups, together, baseline, optimal, bound, method, values } = best;
    const { studentIds, schoolIds } = problem.lists;
    const membersOf = (index: number): number[] => Array.from(problem.siblings[index]);
    const fields = {
      kind: 'siblings' as const,
      ...{ by, groups, together, baseline, optimal, bound, method, objectives: [...objectives], values },
      constraints: countOf(requirements),
      ...outcomeOf(problem, lattice, matching, fallback),
      conflict: (best.conflict ?? []).map((index) => membersOf(index).map((student) => studentIds[student])),
      families: best.families.map(({ index, members, status, before }) => ({
        members,
        schools: membersOf(index).map((student) => schoolIds[matching.schools[student]] ?? null),
        status,
        before,
      })),
    };
    return withRows(
      fields,
      offering.ordered?.(matching) ?? matching,
      problem,
      { waitlists: options.waitlists, fallback },
      {
        tolerance: best.tolerance ?? 0,
        ...(countOf(requirements) === 0 &&
          plan.mechanism === deferredAcceptance &&
          forecastsOf(problem, [matching], { by, signal })),
        ...offering.fieldsFor?.(matching),
        ...stamp,
      },
    );
  });
}
