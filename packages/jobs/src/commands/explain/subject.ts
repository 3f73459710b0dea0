import { InputError, type MatchingFile, type Problem } from '@smcut/io';
import { Matching, Sublattice } from '@smcut/lattice';
import { constrain } from '@smcut/representability';
import { startClock } from '../../job.js';
import { deferredAcceptance } from '../../mechanisms/deferred-acceptance.js';
import type { Judgement } from '../../mechanisms/mechanism.js';
import { conflict, lookalikeOf, switchOf } from '../../mechanisms/records.js';
import type { ObjectiveName } from '../../objectives/records.js';
import { SEARCH_OPTIONS } from '../../objectives/search.js';
import { countBySchool, type Fallback, fallbackAfter, splitFallback } from '../../policy/fallback.js';
import { type JobPlan, planFor } from '../../policy/job-plan.js';
import type { Compiled } from '../../policy/plan.js';
import { changedSince } from '../../rounds/fingerprints.js';
import { faultsOf, isLater, marketAfter, type Round } from '../../rounds/round.js';
import type { SolveOptions } from '../solve/run.js';

export interface SubjectOptions extends SolveOptions {
  /** Explain this stable matching instead: for each student a school or -1, as `readMatching` gives it. */
  readonly given?: Int32Array;
  /** What the given result remembers. The rules that it was made with hold, unless others are set here. */
  readonly round?: Round & Pick<MatchingFile, 'stage' | 'fingerprints'>;
  /** The given matching need only be stable with ties left as ties. @defaultValue as `round` was made */
  readonly weak?: boolean;
}

/** The matching to explain. */
export interface Subject extends JobPlan {
  readonly problem: Problem;
  readonly judgement: Judgement;
  readonly fallback: Fallback;
  readonly names: ObjectiveName[];
  readonly lattice: Sublattice;
  /** The stable matchings that meet the constraints. Null if only weakly stable ones do. */
  readonly allowed: Sublattice | null;
  /** If the matching used the ties, what the lottery alone gives. @defaultValue the student-optimal matching */
  readonly start?: Matching;
}

/**
 * As no offer is withdrawn, a later round can leave faults: a resized school may be over its seats, and a full one
 * may have passed over someone who came late, or whose priority a newer export has changed.
 */
function isExplicable(judgement: Judgement, seats: Int32Array, weak: boolean, round: Round = {}): boolean {
  const { studentIds, schoolIds, capacities } = judgement.ordered.market;
  const late = new Set(round.late?.map((student) => studentIds[student]));
  const resized = new Set(round.capacities?.map(({ school }) => schoolIds[school]));
  const seated = countBySchool(seats, schoolIds.length);
  const full = new Set(
    isLater(round) ? schoolIds.filter((_, school) => seated[school] >= capacities[school]) : [],
  );
  const { blockingPairs, blockingAgents, overCapacity, overLimit = [] } = faultsOf(judgement, weak, round);
  return (
    !judgement.isOffOffer &&
    blockingAgents.length + overLimit.length === 0 &&
    overCapacity.every(({ school }) => resized.has(school)) &&
    blockingPairs.every(
      ({ student, school }) =>
        judgement.allowsBlocking || late.has(student) || resized.has(school) || full.has(school),
    )
  );
}

function adviceOn(
  { problem, mechanism }: Compiled,
  judgement: Judgement,
  seats: Int32Array,
  { round }: SubjectOptions,
): string {
  if (round?.stage !== undefined) return 'it is of one stage, and explain looks at the whole market';
  if (round && changedSince(problem, round).length > 0)
    return 'give the lists and priorities that it was made from';
  if (mechanism !== deferredAcceptance) return 'verify says why';
  if (isExplicable(judgement, seats, true, round)) return 'if it was meant to use the ties, add `weak`';
  const other = lookalikeOf(problem, judgement.ordered);
  return other ? `if it was made with \`${switchOf(other)}\`, add that` : 'verify says why';
}

export async function subjectOf(read: Problem, options: SubjectOptions): Promise<Subject> {
  const { given, round } = options;
  const stopClock = startClock(options);
  if (!given) {
    const job = planFor('explain', read, options, [...SEARCH_OPTIONS, 'student']);
    const { best, ...solved } = await job.plan.solve(options);
    stopClock();
    const matching = Matching.fromEntries(job.plan.market, best.matching.entries);
    return {
      ...job,
      ...solved,
      names: job.plan.objectives,
      judgement: job.plan.prepared.judge(matching, false),
      fallback: fallbackAfter(job.plan, matching),
    };
  }
  if (options.improve)
    throw conflict(
      '`given` cannot be combined with `improve`; for a matching that used the ties, add `weak`',
      'improve',
    );
  const job = planFor('explain a given matching', read, options, [
    ...SEARCH_OPTIONS,
    'student',
    'given',
    'round',
    'weak',
  ]);
  const { plan, weak } = job;
  const market = marketAfter(plan.market, round);
  const { matching, fallback } = splitFallback(plan, market, given);
  const judgement = plan.prepared.judge(matching, isLater(round));
  if (!judgement.isBestEffort && !isExplicable(judgement, given, weak, round))
    throw new InputError(
      `the matching is not stable, so cut-offs do not explain it; ${adviceOn(plan, judgement, given, options)}`,
      { code: 'not-stable', option: 'given' },
    );
  const lattice = plan.mechanism.yields.includes('lattice')
    ? plan.open(options.signal, market).lattice
    : Sublattice.of(market);
  const allowed = plan.searches ? null : constrain(lattice, plan.requirements);
  stopClock();
  return { ...job, problem: plan.problem, names: [], lattice, allowed, judgement, fallback };
}
