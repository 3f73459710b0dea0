import { marketOf } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import { checkStability, type Pair, type Stability } from '@smcut/lattice';
import { CLAIM_OPTIONS, type ClaimOptions, claimsOf, looksLikePriority } from '../../running/claims.js';
import { checkOptions, type JobOptions, startClock } from '../../running/job.js';
import { type Overview, overviewOf } from '../../running/overview.js';
import { claimsAfter, marketAfter, type Round } from '../../running/round.js';
import { type History, matchingFrom, scenarioOf } from '../../running/stage.js';

export interface VerifyOptions extends JobOptions, ClaimOptions {
  /** Count a pair only if both gain in rank, however ties were broken. @defaultValue false */
  readonly weak?: boolean;
  /** Check in the first stage, or in a scenario from 1. @defaultValue the aggregate market */
  readonly stage?: 'first' | History;
  /**
   * What the result remembers: its capacities hold, and those who declined are left out. It is held to `weak` or
   * `siblingPriority` only on request, and then with its own `by` and `keepTiers`.
   */
  readonly round?: Round;
}

export interface VerifyResult extends Overview, Stability {
  readonly kind: 'verify';
  /** Whether it is stable when ties are left as ties. */
  readonly weaklyStable: boolean;
  readonly matched: number;
  /** Whatever `weak` asked for. `stable`: with ties broken by the lottery. */
  readonly verdict: 'stable' | 'weakly-stable' | 'unstable';
  /** With `siblingPriority`, the blocking pairs of a student with a claim and a full school. */
  readonly unmetClaims?: Pair[];
  /** With `siblingPriority`, whether those are its only faults. Without, present if that holds of an unstable matching. */
  readonly fair?: boolean;
}

/**
 * Whether a matching is stable, and all that keeps it from being so.
 * @param schools For each student, the index of a school or -1, as `readMatching` gives it.
 */
export function verify(problem: Problem, schools: Int32Array, options: VerifyOptions = {}): VerifyResult {
  const { weak = false, stage, round, siblingPriority = false } = options;
  const changes =
    stage === undefined ? {} : stage === 'first' ? problem.twoStage.firstStage : scenarioOf(problem, stage);
  checkOptions(options, [...CLAIM_OPTIONS, 'weak', 'stage', 'round']);
  const stopClock = startClock(options);
  const matching = matchingFrom(marketAfter(marketOf(problem).subMarket(changes), round), schools);
  const claims = claimsOf(problem, matching, {
    weak,
    ...claimsAfter(round, { ...options, siblingPriority }),
  });
  const judged = claims?.reordered ?? matching;
  const stability = checkStability(judged, { weak });
  stopClock();
  const isStable = weak ? stability.stable && checkStability(judged).stable : stability.stable;
  const weaklyStable = stability.stable || (!weak && checkStability(judged, { weak: true }).stable);
  return {
    kind: 'verify',
    ...stability,
    weaklyStable,
    matched: matching.size,
    ...overviewOf(problem, matching.market),
    verdict: isStable ? 'stable' : weaklyStable ? 'weakly-stable' : 'unstable',
    ...(claims
      ? { unmetClaims: claims.unmetClaims, fair: claims.fair }
      : !weaklyStable && looksLikePriority(problem, matching) && { fair: true }),
  };
}
