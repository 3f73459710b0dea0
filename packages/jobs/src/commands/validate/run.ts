import { reasonsOf, type RuleCount } from '@smcut/admissions';
import type { Mapping, Problem } from '@smcut/io';
import { startClock } from '../../job.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { planFor, type PolicyOptions, type Stamp } from '../../policy/job-plan.js';
import type { Choices } from '../../policy/policy.js';

export interface ValidateResult extends Overview, Stamp {
  readonly kind: 'validate';
  /** Entries in all the students' lists, and in all the schools'. */
  readonly preferences: number;
  readonly priorities: number;
  /** Pairs that list each other. */
  readonly acceptablePairs: number;
  /** Students who are in no such pair, and so can never be placed. */
  readonly studentsWithoutOptions: number;
  readonly siblingGroups: number;
  readonly activities: number;
  readonly costs: number;
  readonly forced: number;
  readonly forbidden: number;
  readonly scenarios: number;
  /** How its tables were read, if that was given. */
  readonly mapping?: Mapping;
  /** Under an office's own rules, for how many applications each holds. */
  readonly ruleCounts?: RuleCount[];
}

/** What a problem holds. Nothing is solved. */
export function validate(
  given: Problem,
  options: PolicyOptions & Choices & { readonly mapping?: Mapping } = {},
): ValidateResult {
  const stopClock = startClock(options);

  const { plan, stamp } = planFor('validate', given, options, ['mapping']);
  const { problem, market } = plan;
  const { start, items } = market.preferences;
  let [acceptablePairs, studentsWithoutOptions] = [0, 0];
  for (let student = 0; student < market.studentCount; student++) {
    const before = acceptablePairs;
    for (let entry = start[student]; entry < start[student + 1]; entry++)
      if (market.isAcceptable(entry)) acceptablePairs++;
    if (acceptablePairs === before) studentsWithoutOptions++;
  }
  stopClock();
  return {
    kind: 'validate',
    ...overviewOf(problem, market),
    preferences: items.length,
    priorities: market.priorities.items.length,
    acceptablePairs,
    studentsWithoutOptions,
    siblingGroups: problem.siblings.length,
    activities: new Set(problem.activities.filter((activity) => activity !== null)).size,
    costs: problem.costs?.costs.length ?? 0,
    forced: problem.forced.students.length,
    forbidden: problem.forbidden.students.length,
    scenarios: problem.twoStage.scenarios.length,
    ...(options.mapping?.tables.length && { mapping: options.mapping }),
    ...(problem.rules?.policy && { ruleCounts: reasonsOf(problem)?.counts() }),
    ...stamp,
  };
}
