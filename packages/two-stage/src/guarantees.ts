// How close to the true optimum a plan from sampled scenarios is.
import { type Matching, type Placement, refuseNearMisses } from '@smcut/lattice';
import { requireCount, TwoStageError } from './errors.js';
import { appraise, stableFirstStage } from './evaluate.js';
import { Model } from './fast/model.js';
import { plansOf } from './plan.js';
import { checkedLambda, type TwoStageProblem } from './problem.js';
import { fresh, type Sample } from './scenarios.js';
import { sourceOf } from './source.js';
import { estimateOf } from './statistics.js';
import { asPartOf, type RunOptions } from './fast/stream.js';

export interface SampleSizeOptions {
  /** How far from the optimal value the plan may be. */
  readonly epsilon: number;
  /** The chance that it is farther. */
  readonly alpha: number;
  /**
   * The most samples that are within reach.
   * @defaultValue 5 × 10^10 divided by the number of list entries, and at most 10^7
   */
  readonly limit?: number;
}

export interface SampleSize {
  /** Enough for the guarantee. */
  readonly samples: number;
  /** What Lemma 14 asks for. Null if the second-stage cost is not a sum over pairs. */
  readonly paperSamples: number | null;
  readonly limit: number;
  /** The ε that `limit` samples guarantee. */
  readonly reachableEpsilon: number;
}

/** Δ: how far apart in total score the extremes of the first stage are. */
function spreadOf(model: Model): number {
  const totalScore = ({ entries }: Matching): number =>
    entries.reduce((total, entry, student) => total + model.scoreOf(student, entry), 0);
  return (totalScore(model.lattice.schoolOptimal) - totalScore(model.lattice.studentOptimal)) / model.unit;
}

/**
 * The samples that Theorem 10's guarantee needs: (λΔ)² ln(N/α) / (2ε²), for N first stages whose extremes
 * are Δ apart in total score. The second stages of two first stages differ within a range of λΔ whatever
 * the scenario, so Hoeffding's inequality and a union bound suffice.
 */
export function sampleSize(problem: TwoStageProblem, options: SampleSizeOptions): SampleSize {
  refuseNearMisses(options, ['epsilon', 'alpha', 'limit'], TwoStageError);
  const { epsilon, alpha } = options;
  if (!(epsilon > 0 && epsilon < Infinity))
    throw new TwoStageError(`epsilon must be more than 0, not ${epsilon}`, { option: 'epsilon' });
  if (!(alpha > 0 && alpha < 1))
    throw new TwoStageError(`alpha must be between 0 and 1, not ${alpha}`, { option: 'alpha' });
  const lambda = checkedLambda(problem.lambda);
  const model = new Model(problem);
  const { lattice, market, costs, unit } = model;
  const { limit = Math.min(1e7, Math.floor(5e10 / costs.length)) } = options;

  const spread = spreadOf(model);
  const { count, exact } = lattice.count({ budget: 100_000 });
  const logCount = Math.min(exact ? Math.log(Number(count)) : Infinity, lattice.metaRotationCount * Math.LN2);
  const product = ((lambda * spread) ** 2 * (logCount - Math.log(alpha))) / 2;

  const largestCost = costs.reduce((largest, cost) => Math.max(largest, Math.abs(cost)), 0) / unit;
  const range = 4 * market.studentCount * (largestCost + lambda * market.schoolCount);
  const paperProduct =
    range ** 2 * (Math.max(market.studentCount, market.schoolCount) * Math.log(3.88) - Math.log(alpha));
  return {
    samples: Math.max(1, Math.ceil(product / epsilon ** 2)),
    paperSamples: model.secondCost.pairCost ? Math.ceil(paperProduct / epsilon ** 2) : null,
    limit,
    reachableEpsilon: Math.sqrt(product / limit),
  };
}

export interface Gap {
  /** The mean by which the first stage fell short of each replication's own optimum. It errs high. */
  readonly mean: number;
  /** The true gap is at most this, with about 97.5% confidence. */
  readonly bound: number;
  readonly replications: number;
  /** The bound speaks only for what the samples met. */
  readonly unseen: {
    /** Scenarios that are together this likely could all have been missed, at the same confidence. */
    readonly chance: number;
    /** The most that they could add to the gap. */
    readonly gap: number;
    /** Whether that is more than the bound, so that rare events may matter more than all that was seen. */
    readonly matters: boolean;
  };
}

/**
 * A statistical bound on how far a first stage is from optimal (Mak, Morton and Wood 1999). Each of the
 * replications (by default 10) solves a fresh sample as large as `sample`, which it follows.
 */
export async function optimalityGap(
  problem: TwoStageProblem,
  firstStage: Matching | Iterable<Placement>,
  sample: Sample,
  given: RunOptions & { readonly replications?: number } = {},
): Promise<Gap> {
  refuseNearMisses(given, ['replications'], TwoStageError);
  const { replications = 10, ...options } = given;
  requireCount(replications, 'the number of replications', 2);
  const model = new Model(problem);
  const lambda = checkedLambda(problem.lambda);
  const judged = stableFirstStage(model, firstStage);
  const gaps: number[] = [];
  for (let pass = 0; pass < 2 * replications; pass += 2) {
    const source = sourceOf(problem, (sample = fresh(sample)));
    const [optimum] = await plansOf(
      model,
      source,
      [lambda],
      asPartOf(options, pass * sample.count, 2 * replications * sample.count),
    );
    const later = asPartOf(options, (pass + 1) * sample.count, 2 * replications * sample.count);
    const { appraisals } = await appraise(model, source, [{ firstStage: judged, lambda }], later);
    gaps.push(Math.max(0, appraisals[0].value - optimum.value));
  }
  const { value, interval } = estimateOf(gaps);
  const bound = interval?.[1] ?? Infinity;
  const chance = 1 - 0.025 ** (1 / (replications * sample.count));
  const gap = chance * lambda * spreadOf(model);
  return { mean: value, bound, replications, unseen: { chance, gap, matters: gap > bound } };
}
