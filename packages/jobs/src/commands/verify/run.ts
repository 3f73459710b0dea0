import type { Problem } from '@smcut/io';
import type { Stability } from '@smcut/lattice';
import { startClock } from '../../job.js';
import { lookalikeOf, type MechanismOptions, type MechanismVerdict } from '../../mechanisms/records.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { policyOfPeriods, Sequence } from '../../periods/sequence.js';
import { crowdingOf, splitFallback } from '../../policy/fallback.js';
import { planFor, type PolicyOptions, type Stamp } from '../../policy/job-plan.js';
import type { Compiled } from '../../policy/plan.js';
import type { Choices } from '../../policy/policy.js';
import { faultsOf, isLater, marketAfter, type Round } from '../../rounds/round.js';
import { type History, scenarioOf } from '../../rounds/stage.js';

export interface VerifyOptions
  extends PolicyOptions, MechanismOptions, Pick<Choices, 'noRepeats' | 'fairOrder'> {
  /** Count a pair only if both gain in rank, however ties were broken. @defaultValue as `round` was made */
  readonly weak?: boolean;
  /** Check in the first stage, or in a scenario from 1. @defaultValue the aggregate market */
  readonly stage?: 'first' | History;
  /** What the result remembers: its policy and its capacities hold, and those who declined are left out. */
  readonly round?: Round;
}

export interface VerifyResult extends Overview, Stability, MechanismVerdict, Stamp {
  readonly kind: 'verify';
  /** Whether it is stable when ties are left as ties. */
  readonly weaklyStable: boolean;
  readonly matched: number;
  /** Whatever `weak` asked for. `stable`: with ties broken by the lottery. */
  readonly verdict: 'stable' | 'weakly-stable' | 'unstable';
  /** With `allowUnstable`, all that is asked of it: whether it keeps to the lists, capacities, limits and minimum sizes. */
  readonly withinLimits?: boolean;
  /** With periods, the same for each. The faults above are then those of all periods. */
  readonly periods?: (VerifyResult & { readonly period: string })[];
}

/**
 * Whether a matching is stable, and all that keeps it from being so.
 * @param schools For each student, the index of a school or -1, as `readMatching` gives it.
 */
export function verify(given: Problem, schools: Int32Array, options: VerifyOptions = {}): VerifyResult {
  const { stage, round } = options;
  const stopClock = startClock(options);
  const { plan, stamp, weak } = planFor('verify', given, options, ['weak', 'stage', 'round']);
  const { problem } = plan;
  if (problem.periods) return { ...verifyPeriods(plan, schools, { ...options, weak }), ...stamp };
  const changes =
    stage === undefined ? {} : stage === 'first' ? problem.twoStage.firstStage : scenarioOf(problem, stage);
  const market = marketAfter(plan.market.subMarket(changes), round);
  const { matching, fallback } = splitFallback(plan, market, schools);
  const judgement = plan.prepared.judge(matching, isLater(round));
  const found = faultsOf(judgement, weak, round);
  // Fallback seats count against capacities, though they are no part of the matching that is judged.
  const overCapacity = fallback ? crowdingOf(market, schools) : found.overCapacity;
  const stability = { ...found, stable: found.stable && overCapacity.length === 0, overCapacity };
  stopClock();
  const isStable = stability.stable && (!weak || faultsOf(judgement, false, round).stable);
  const weaklyStable =
    stability.stable ||
    (!weak && stability.overCapacity.length === 0 && faultsOf(judgement, true, round).stable);
  return {
    kind: 'verify',
    ...stability,
    weaklyStable,
    matched: schools.reduce((count, school) => count + Number(school >= 0), 0),
    ...overviewOf(problem, matching.market),
    verdict: isStable ? 'stable' : weaklyStable ? 'weakly-stable' : 'unstable',
    ...(judgement.fields ?? (!weaklyStable && lookalikeOf(problem, matching) && { fair: true })),
    ...(judgement.allowsBlocking && {
      withinLimits:
        !judgement.isOffOffer &&
        [stability.blockingAgents, overCapacity, stability.overLimit ?? []].every(
          ({ length }) => length === 0,
        ),
    }),
    ...stamp,
  };
}

function verifyPeriods(
  { problem, policy, market }: Compiled,
  seats: Int32Array,
  { weak, stage, signal }: VerifyOptions,
): VerifyResult {
  const { periods: given = [] } = problem;
  const sequence = new Sequence(problem, policy);
  const periods = given.map((period, index) => {
    const [own, schools] = [sequence.next(period), seats.filter((_, seat) => seat % given.length === index)];
    sequence.settle(own, schools);
    return {
      period: period.id,
      ...verify(own, schools, { policy: policyOfPeriods(policy), weak, stage, signal }),
    };
  });
  const all = <Fault>(
    faultsIn: (result: VerifyResult) => readonly Fault[] | undefined,
  ): (Fault & { period: string })[] =>
    periods.flatMap(
      (result) => faultsIn(result)?.map((fault) => ({ ...fault, period: result.period })) ?? [],
    );
  const verdicts = periods.map(({ verdict }) => verdict);
  return {
    kind: 'verify',
    stable: periods.every(({ stable }) => stable),
    blockingPairs: all(({ blockingPairs }) => blockingPairs),
    blockingAgents: all(({ blockingAgents }) => blockingAgents),
    overCapacity: all(({ overCapacity }) => overCapacity),
    ...(market.supervisors && { overLimit: all(({ overLimit }) => overLimit) }),
    weaklyStable: !verdicts.includes('unstable'),
    matched: seats.filter((school) => school >= 0).length,
    ...overviewOf(problem, market),
    verdict:
      (['unstable', 'weakly-stable'] as const).find((verdict) => verdicts.includes(verdict)) ?? 'stable',
    ...(problem.minimums && { belowMinimum: all(({ belowMinimum }) => belowMinimum) }),
    ...(policy.allowUnstable && { withinLimits: periods.every(({ withinLimits }) => withinLimits) }),
    periods,
  };
}
