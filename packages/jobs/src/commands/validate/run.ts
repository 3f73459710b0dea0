import { marketOf } from '@smcut/admissions';
import type { Mapping, Problem } from '@smcut/io';
import { checkOptions, type JobOptions, startClock } from '../../running/job.js';
import { type Overview, overviewOf } from '../../running/overview.js';

export interface ValidateResult extends Overview {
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
}

/** What a problem holds. Nothing is solved. */
export function validate(
  problem: Problem,
  options: JobOptions & { readonly mapping?: Mapping } = {},
): ValidateResult {
  checkOptions(options, ['mapping']);
  const stopClock = startClock(options);
  const market = marketOf(problem);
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
  };
}
