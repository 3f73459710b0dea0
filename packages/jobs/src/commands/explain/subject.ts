import { marketOf } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import { checkStability, type Matching, Sublattice } from '@smcut/lattice';
import { constrain } from '@smcut/representability';
import type { ObjectiveName } from '../../objectives/records.js';
import { requirementsOf } from '../../running/constraints.js';
import { startClock } from '../../running/job.js';
import { marketAfter, type Round } from '../../running/round.js';
import { matchingFrom } from '../../running/stage.js';
import { optimise, type SolveOptions } from '../solve/run.js';

export interface SubjectOptions extends SolveOptions {
  /** Explain this stable matching instead: for each student a school or -1, as `readMatching` gives it. */
  readonly given?: Int32Array;
  /** If `fill` made the given matching, what it remembers. */
  readonly round?: Round;
  /** The given matching need only be stable with ties left as ties. @defaultValue false */
  readonly weak?: boolean;
}

/** The matching to explain. Cut-offs and waiting lists follow the order of its own market. */
export interface Subject {
  readonly matching: Matching;
  readonly weak?: boolean;
  readonly names: ObjectiveName[];
  readonly lattice: Sublattice;
  /** The stable matchings that meet the constraints. */
  readonly allowed: Sublattice;
}

/** As no offer is withdrawn, `fill` can leave faults, but only with late applicants and resized schools. */
function isExplicable(matching: Matching, { round = {}, weak }: SubjectOptions): boolean {
  const { studentIds, schoolIds } = matching.market;
  const late = new Set(round.late?.map((student) => studentIds[student]));
  const resized = new Set(round.capacities?.map(({ school }) => schoolIds[school]));
  const { blockingPairs, blockingAgents, overCapacity, overLimit = [] } = checkStability(matching, { weak });
  return (
    blockingAgents.length + overLimit.length === 0 &&
    overCapacity.every(({ school }) => resized.has(school)) &&
    blockingPairs.every(({ student, school }) => late.has(student) || resized.has(school))
  );
}

export async function subjectOf(problem: Problem, options: SubjectOptions): Promise<Subject> {
  if (!options.given) {
    const { best, ...solved } = await optimise(problem, options);
    return { ...solved, matching: best.matching };
  }
  const stopClock = startClock(options);
  const matching = matchingFrom(marketAfter(marketOf(problem), options.round), options.given);
  if (!isExplicable(matching, options)) {
    const advice = isExplicable(matching, { ...options, weak: true })
      ? 'if it was meant to use the ties, add `weak`'
      : 'verify says why';
    throw new InputError(`the matching is not stable, so cut-offs do not explain it; ${advice}`, {
      code: 'not-stable',
      option: 'given',
    });
  }
  const lattice = Sublattice.of(matching.market);
  const allowed = constrain(lattice, requirementsOf(problem, options));
  stopClock();
  return { names: [], lattice, allowed, matching, weak: options.weak };
}
