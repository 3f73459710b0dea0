import { marketOf } from '@smcut/admissions';
import { InputError, type MatchingFile, type Problem } from '@smcut/io';
import { checkStability, type Matching, Sublattice } from '@smcut/lattice';
import { constrain } from '@smcut/representability';
import type { Claims } from '@smcut/siblings';
import type { ObjectiveName } from '../../objectives/records.js';
import { claimsOf, looksLikePriority } from '../../running/claims.js';
import { requirementsOf } from '../../running/constraints.js';
import { checkOptions, startClock } from '../../running/job.js';
import { claimsAfter, isLater, marketAfter, type Round } from '../../running/round.js';
import { matchingFrom } from '../../running/stage.js';
import { optimise, SOLVE_OPTIONS, type SolveOptions } from '../solve/optimise.js';

export interface SubjectOptions extends SolveOptions {
  /** Explain this stable matching instead: for each student a school or -1, as `readMatching` gives it. */
  readonly given?: Int32Array;
  /** What the given result remembers. The rules that it was made with hold, unless others are set here. */
  readonly round?: Round & Pick<MatchingFile, 'stage'>;
  /** The given matching need only be stable with ties left as ties. @defaultValue as `round` was made */
  readonly weak?: boolean;
}

/** The matching to explain. Cut-offs and waiting lists follow the order of its own market. */
export interface Subject {
  readonly matching: Matching;
  readonly weak?: boolean;
  readonly names: ObjectiveName[];
  readonly lattice: Sublattice;
  /** The stable matchings that meet the constraints. Null if only weakly stable ones do. */
  readonly allowed: Sublattice | null;
  /** If the matching used the ties, what the lottery alone gives. @defaultValue the student-optimal matching */
  readonly start?: Matching;
  /** Under sibling priority. */
  readonly claims?: Claims;
}

/**
 * As no offer is withdrawn, `fill` can leave faults, but only with late applicants and resized schools. Nor does it
 * offer a seat to a student who likes their own as well.
 */
function isExplicable(matching: Matching, { round = {}, weak }: SubjectOptions): boolean {
  const { market } = matching;
  const { studentIds, schoolIds } = market;
  const isLevel = (student: string, school: string): boolean =>
    isLater(round) &&
    market.studentRank(market.studentIndex(student), market.entryOf(student, school)) ===
      matching.rankOf(student);
  const late = new Set(round.late?.map((student) => studentIds[student]));
  const resized = new Set(round.capacities?.map(({ school }) => schoolIds[school]));
  const { blockingPairs, blockingAgents, overCapacity, overLimit = [] } = checkStability(matching, { weak });
  return (
    blockingAgents.length + overLimit.length === 0 &&
    overCapacity.every(({ school }) => resized.has(school)) &&
    blockingPairs.every(
      ({ student, school }) => late.has(student) || resized.has(school) || isLevel(student, school),
    )
  );
}

/** A later round can give or take claims, but withdraws no offer for that. Of it, only a valid matching is asked. */
function isFairEnough({ fair, blockingAgents }: Claims, { round }: SubjectOptions): boolean {
  return fair || (isLater(round) && blockingAgents.length === 0);
}

function adviceOn(problem: Problem, matching: Matching, options: SubjectOptions): string {
  if (options.round?.stage !== undefined) return 'it is of one stage, and explain looks at the whole market';
  if (isExplicable(matching, { ...options, weak: true }))
    return 'if it was meant to use the ties, add `weak`';
  return looksLikePriority(problem, matching)
    ? 'if it was made with `siblingPriority`, add that'
    : 'verify says why';
}

export async function subjectOf(problem: Problem, options: SubjectOptions): Promise<Subject> {
  if (!options.given) {
    const { best, ...solved } = await optimise(problem, options);
    return { ...solved, matching: solved.claims?.reordered ?? best.matching };
  }
  if (options.improve)
    throw new InputError(
      '`given` cannot be combined with `improve`; for a matching that used the ties, add `weak`',
      { code: 'cannot-combine', option: 'improve' },
    );
  checkOptions(options, [...SOLVE_OPTIONS, 'given', 'round', 'weak']);
  const stopClock = startClock(options);
  const matching = matchingFrom(marketAfter(marketOf(problem), options.round), options.given);
  const { round, siblingPriority, weak = !siblingPriority && round?.madeWith?.weak } = options;
  const claims =
    claimsOf(problem, matching, weak ? { ...options, weak } : claimsAfter(round, options)) ?? undefined;
  if (!(claims ? isFairEnough(claims, options) : isExplicable(matching, { round, weak }))) {
    const advice = claims ? 'verify says why' : adviceOn(problem, matching, options);
    throw new InputError(`the matching is not stable, so cut-offs do not explain it; ${advice}`, {
      code: 'not-stable',
      option: 'given',
    });
  }
  const lattice = Sublattice.of(matching.market);
  const allowed = constrain(lattice, requirementsOf(problem, options));
  stopClock();
  return { names: [], lattice, allowed, matching: claims?.reordered ?? matching, weak, claims };
}
