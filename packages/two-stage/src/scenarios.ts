import type { MarketChanges, Random } from '@smcut/lattice';
import { requireCount, TwoStageError } from './errors.js';

/** One way that the second stage may differ from the aggregate market. */
export interface Scenario extends MarketChanges {
  /** On all scenarios, adding up to 1, or on none (equally likely). */
  readonly probability?: number;
}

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

/** Draws one scenario, using no randomness but `random`. It runs on the calling thread only. */
export type Sampler = (random: Random) => MarketChanges;

/** Equally likely scenarios that are drawn when needed, and never stored. */
export interface Sample {
  readonly distribution: Rates | Sampler;
  readonly count: number;
  readonly seed: number;
  /** How many of the seed's scenarios come before these. */
  readonly skip: number;
}

export type Scenarios = readonly Scenario[] | Sample;

/** The same seed (by default 0) gives the same scenarios, on any number of threads. */
export function sampled(
  distribution: Rates | Sampler,
  { count, seed = 0 }: { count: number; seed?: number },
): Sample {
  if (!Number.isSafeInteger(seed)) throw new TwoStageError(`the seed must be an integer, not ${seed}`);
  return { distribution, count: requireCount(count, 'the number of samples'), seed, skip: 0 };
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
