import { arithmetic } from '@smcut/flow';
import { type MarketChanges, type Random, refuseNearMisses } from '@smcut/lattice';
import { requireCount, TwoStageError } from './errors.js';

/** One way that the second stage may differ from the aggregate market. */
export interface Scenario extends MarketChanges {
  /** On all scenarios, adding up to 1, or on none (equally likely). */
  readonly probability?: number;
  /** What may follow it. Their probabilities are conditional on it, and each is still a change to the whole market. */
  readonly scenarios?: readonly Scenario[];
}

export const SCENARIO_FIELDS = {
  probability: ['prob', 'chance'],
  scenarios: [],
  absentStudents: ['absent'],
  absentSchools: ['closed'],
  capacities: ['capacity', 'seats'],
};

/** A probability: the same for every agent, or one for each id. */
export type Rate = number | ((id: string) => number);

/** Changes that strike each agent independently. */
export interface Rates {
  /** That a student is gone in the second stage. @defaultValue 0 */
  readonly leaveStudents?: Rate;
  /** That a school is gone in the second stage. @defaultValue 0 */
  readonly leaveSchools?: Rate;
  /** That a student absent from the first stage comes. @defaultValue 1 - `leaveStudents` */
  readonly arriveStudents?: Rate;
  /** That a school absent from the first stage opens. @defaultValue 1 - `leaveSchools` */
  readonly arriveSchools?: Rate;
  /** With this probability, a school's capacity is multiplied by `factor` and rounded. */
  readonly capacityShock?: { readonly rate: Rate; readonly factor: number };
}

/** Draws one scenario, using no randomness but `random`. It runs on the calling thread only. In a tree, it also gets the scenario that this one follows. */
export type Sampler = (random: Random, before?: MarketChanges) => MarketChanges;

/** Equally likely scenarios that are drawn when needed, and never stored. */
export interface Sample {
  readonly distribution: Rates | Sampler;
  readonly count: number;
  readonly seed: number;
  /** How many of the seed's scenarios come before these. */
  readonly skip: number;
  /** How many stages follow the first. @defaultValue 1 */
  readonly depth?: number;
  /** How many scenarios follow each one that is not of the last stage. */
  readonly branching?: number;
}

export type Scenarios = readonly Scenario[] | Sample;

export interface SampleOptions {
  /** The scenarios of the second stage. */
  readonly count: number;
  /** @defaultValue 0 */
  readonly seed?: number;
  /** How many stages follow the first. In each, those who have left stay away, and latecomers may still come. @defaultValue 1 */
  readonly depth?: number;
  /** How many scenarios follow each one that is not of the last stage. @defaultValue 10 */
  readonly branching?: number;
}

/** The nodes under one scenario of the second stage must be few enough to number. */
const MOST_DESCENDANTS = 2 ** 22;
export const MOST_DEPTH = 100;
/** Lets through what rounding to six places leaves. */
const TYPED_SUM = 1e-6;

/** The same seed gives the same scenarios, on any number of threads. */
export function sampled(distribution: Rates | Sampler, options: SampleOptions): Sample {
  refuseNearMisses(options, ['count', 'seed', 'depth', 'branching'], TwoStageError);
  const { count, seed = 0, depth = 1, branching = 10 } = options;
  if (!Number.isSafeInteger(seed))
    throw new TwoStageError(`the seed must be an integer, not ${seed}`, { option: 'seed' });
  const flat = { distribution, count: requireCount(count, 'the number of samples'), seed, skip: 0 };
  if (requireCount(depth, 'the depth') === 1) return flat;
  if (depth <= MOST_DEPTH && requireCount(branching, 'the branching') ** (depth - 1) <= MOST_DESCENDANTS / 2)
    return { ...flat, depth, branching };
  throw new TwoStageError(
    `a tree of depth ${depth} and branching ${branching} is too large; lower \`depth\` or \`branching\``,
    { option: 'depth' },
  );
}

/** The scenarios that follow a sample, and are independent of it. A plan must be judged on these. */
export function fresh(sample: Sample, count = sample.count): Sample {
  return { ...sample, count: requireCount(count, 'the number of samples'), skip: sample.skip + sample.count };
}

export function isSample(scenarios: Scenarios): scenarios is Sample {
  if (Array.isArray(scenarios)) return false;
  if ((scenarios as Sample)?.distribution) return true;
  throw new TwoStageError('scenarios must be a list, or a sample from sampled(distribution, { count })');
}

/** The probabilities of the scenarios of one stage, scaled to add up to 1. */
export function probabilitiesOf(scenarios: readonly Scenario[]): number[] {
  if (scenarios.every(({ probability }) => probability === undefined))
    return scenarios.map(() => 1 / scenarios.length);
  const probabilities = scenarios.map(({ probability }, k) => {
    if (typeof probability === 'number' && probability >= 0) return probability;
    const fault =
      probability === undefined
        ? 'no probability, though others have one'
        : `a probability of ${probability}`;
    throw new TwoStageError(`scenario ${k + 1} has ${fault}`, { code: 'bad-probability' });
  });
  const total = probabilities.reduce((a, b) => a + b);
  if (Math.abs(total - 1) > TYPED_SUM)
    throw new TwoStageError(`the probabilities add up to ${Number(total.toPrecision(12))}, not 1`, {
      code: 'bad-probability',
    });
  return Math.abs(total - 1) <= arithmetic.rounding(scenarios.length)
    ? probabilities
    : probabilities.map((each) => each / total);
}
