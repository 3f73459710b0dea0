import { findId, InputError, type Problem } from '@smcut/io';
import { checkStability, Market, type Matching, Sublattice } from '@smcut/lattice';
import { constrain } from '@smcut/representability';
import type { ObjectiveName } from '../../objectives/records.js';
import { type InfeasibleResult, requirementsOf, unlessInfeasible } from '../../running/constraints.js';
import { startClock } from '../../running/job.js';
import { type Overview, overviewOf } from '../../running/overview.js';
import { matchingFrom } from '../../running/stage.js';
import { optimise, type SolveOptions } from '../solve/run.js';

export interface ExplainOptions extends SolveOptions {
  readonly student: string;
  /** Explain this stable matching instead: for each student a school or -1, as `readMatching` gives it. */
  readonly given?: Int32Array;
}

/** One school on the student's list. */
export interface Choice {
  readonly school: string;
  readonly rank: number;
  /**
   * `not-listed`: the school does not list the student. `full`: all its seats went to students with a
   * better priority. `lost-tie`: its last seat went to one with the same priority. `lower`: the student
   * has a better seat, or one as good that came first in the tie-break.
   */
  readonly status: 'placed' | 'not-listed' | 'no-seats' | 'full' | 'lost-tie' | 'lower';
  /** The school's rank of the student, or null if it does not list them. */
  readonly priority: number | null;
  /** The school's rank of the last student it admits, or null unless it is full. */
  readonly cutoff: number | null;
  readonly capacity: number;
  /** Whether some stable matching puts the student here. */
  readonly stable: boolean;
  /** Whether one that meets the constraints does. */
  readonly allowed: boolean;
}

export interface ExplainResult extends Overview {
  readonly kind: 'explain';
  /** None if the matching was given. */
  readonly objectives: ObjectiveName[];
  readonly student: string;
  readonly school: string | null;
  readonly rank: number | null;
  /** The schools that the student has in some stable matching, best first. */
  readonly stableSchools: string[];
  /** The student's whole list. */
  readonly choices: Choice[];
}

/** For each school that is full, its rank of its last student. Otherwise 0. */
function cutoffsOf({ market, entries, schools }: Matching): Int32Array {
  const cutoffs = new Int32Array(market.schoolCount);
  const free = market.capacities.slice();
  schools.forEach((school, student) => {
    if (school < 0) return;
    free[school]--;
    cutoffs[school] = Math.max(cutoffs[school], market.schoolRank(entries[student]));
  });
  return cutoffs.map((cutoff, school) => (free[school] > 0 ? 0 : cutoff));
}

function statusOf(
  entry: number,
  seat: number,
  { priority, cutoff, capacity }: Omit<Choice, 'status'>,
): Choice['status'] {
  if (entry === seat) return 'placed';
  if (seat >= 0 && entry > seat) return 'lower';
  if (capacity === 0) return 'no-seats';
  if (priority === null) return 'not-listed';
  return priority === cutoff ? 'lost-tie' : 'full';
}

type Subject = Record<'lattice' | 'allowed', Sublattice> & { names: ObjectiveName[]; matching: Matching };

async function subjectOf(problem: Problem, options: ExplainOptions): Promise<Subject> {
  if (!options.given) {
    const { best, ...solved } = await optimise(problem, options);
    return { ...solved, matching: best.matching };
  }
  const stopClock = startClock(options);
  const matching = matchingFrom(Market.fromLists(problem.lists), options.given);
  if (!checkStability(matching).stable)
    throw new InputError('the matching is not stable, so cut-offs do not explain it; verify says why', {
      code: 'not-stable',
      option: 'given',
    });
  const lattice = Sublattice.of(matching.market);
  const allowed = constrain(lattice, requirementsOf(problem, options));
  stopClock();
  return { names: [], lattice, allowed, matching };
}

/** Why a student has their seat in the best stable matching, and which others are possible. */
export function explain(
  problem: Problem,
  options: ExplainOptions,
): Promise<ExplainResult | InfeasibleResult> {
  return unlessInfeasible<ExplainResult>(async () => {
    const student = findId(problem, 'student', options.student);
    const { names, lattice, allowed, matching } = await subjectOf(problem, options);
    const { market, entries } = matching;
    const { start, items } = market.preferences;
    const cutoffs = cutoffsOf(matching);
    const stableEntries = new Set(lattice.chainOf(student).entries);
    const allowedEntries = new Set(allowed.chainOf(student).entries);
    const choices = Array.from(items.subarray(start[student], start[student + 1]), (school, place) => {
      const entry = start[student] + place;
      const facts = {
        school: market.schoolIds[school],
        rank: market.studentRank(student, entry),
        priority: market.isAcceptable(entry) ? market.schoolRank(entry) : null,
        cutoff: cutoffs[school] || null,
        capacity: market.capacities[school],
        stable: stableEntries.has(entry),
        allowed: allowedEntries.has(entry),
      };
      return { ...facts, status: statusOf(entry, entries[student], facts) };
    });
    return {
      kind: 'explain',
      objectives: names,
      student: market.studentIds[student],
      school: matching.schoolOf(student),
      rank: entries[student] < 0 ? null : matching.rankOf(student),
      stableSchools: lattice.schoolsOf(student),
      choices,
      ...overviewOf(problem, market),
    };
  });
}
