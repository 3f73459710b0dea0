import { marketOf } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import { Sublattice } from '@smcut/lattice';
import { constrain } from '@smcut/representability';
import { type ObjectiveName, objectivesFor } from '../../objectives/records.js';
import { type Best, findBest, goalsOf, type Value } from '../../objectives/search.js';
import {
  countOf,
  type InfeasibleResult,
  requirementsOf,
  unlessInfeasible,
} from '../../running/constraints.js';
import { type GroupOutcome, groupOutcomesIn } from '../../running/groups.js';
import { startClock } from '../../running/job.js';
import { type Change, changesBetween, type Standing, standingOf } from '../../running/outcome.js';
import { type Overview, overviewOf, type Room, roomOf } from '../../running/overview.js';
import type { SolveOptions } from '../solve/run.js';

export interface CompareOptions extends SolveOptions {
  /** Each is minimised on its own. @defaultValue all that the problem has data for, but the NP-hard ones */
  readonly objectives?: readonly ObjectiveName[];
}

export interface Comparison extends Standing {
  readonly objective: ObjectiveName;
  readonly value: Value;
  readonly optimal: boolean;
  /** From the student-optimal matching. */
  readonly moved: Change[];
  /** If there are reserves, how each group fared. */
  readonly reserveGroups?: GroupOutcome[];
}

export interface CompareResult extends Overview {
  readonly kind: 'compare';
  readonly room: Room;
  readonly siblingGroups: number;
  readonly constraints: number;
  readonly tolerance: number;
  /** Plain deferred acceptance, without constraints. */
  readonly studentOptimal: Standing;
  readonly objectives: Comparison[];
}

const applicable = (problem: Problem): ObjectiveName[] =>
  objectivesFor(problem).flatMap(({ name, hard }) => (hard ? [] : name));

/** The best stable matching by each objective, side by side. */
export function compare(
  problem: Problem,
  options: CompareOptions = {},
): Promise<CompareResult | InfeasibleResult> {
  return unlessInfeasible<CompareResult>(async () => {
    const names = options.objectives?.length ? options.objectives : applicable(problem);
    const goals = await goalsOf(problem, names);
    const requirements = requirementsOf(problem, options);
    const stopClock = startClock(options);
    const lattice = Sublattice.of(marketOf(problem));
    const allowed = constrain(lattice, requirements);
    const found: Best[] = [];
    for (const goal of goals) {
      options.signal?.throwIfAborted();
      found.push(await findBest(allowed, [goal], options));
    }
    stopClock();
    const baseline = lattice.studentOptimal;
    const groupsIn = problem.rules?.reserves?.length ? groupOutcomesIn(problem, lattice.market) : null;
    return {
      kind: 'compare',
      ...overviewOf(problem, lattice.market),
      room: roomOf(lattice),
      siblingGroups: problem.siblings.length,
      constraints: countOf(requirements),
      tolerance: Math.max(...found.map(({ tolerance }) => tolerance)),
      studentOptimal: standingOf(problem, baseline),
      objectives: found.map(({ matching, values, optimal }, index) => ({
        objective: names[index],
        value: values[0],
        optimal,
        ...standingOf(problem, matching),
        moved: changesBetween(baseline, matching),
        ...(groupsIn && { reserveGroups: groupsIn(matching) }),
      })),
    };
  });
}
