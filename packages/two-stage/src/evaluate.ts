import { checkStability, type Matching, type Placement } from '@smcut/lattice';
import { minimize } from '@smcut/representability';
import { TwoStageError } from './errors.js';
import { type FirstStageGraph, Model, priceOf } from './fast/model.js';
import { type Split, splitOf } from './plan.js';
import { checkedLambda, type TwoStageProblem } from './problem.js';
import { firstRoundOf } from './reassign.js';
import type { Scenarios } from './scenarios.js';
import { type Source, sourceOf } from './source.js';
import { addSamples, type Estimate, estimate, noSpread, type Spread } from './statistics.js';
import { type RunOptions, stream } from './fast/stream.js';

/** The two-stage objective of one first stage, each scenario taking its best second stage. */
export type Appraisal = Split & Estimate;

export interface Evaluation extends Appraisal {
  /** For each student, by index, the chance of being present in the first two stages and downgraded between them. */
  readonly risks: Float64Array;
}

export interface Baselines<T = Appraisal> {
  readonly studentOptimal: T;
  readonly schoolOptimal: T;
  /** The cheapest first stage by its own cost alone. */
  readonly firstStageOnly: T;
  /** The first stage chosen knowing the scenario of the second. Nothing can do better. */
  readonly hindsight: T;
}

export interface Question {
  readonly firstStage: FirstStageGraph;
  readonly lambda: number;
  /** An earlier question to measure `excess` from. */
  readonly reference?: number;
}

/** Answers many questions on the same scenarios. `risks` is for the first. */
export async function appraise(
  model: Model,
  source: Source,
  questions: readonly Question[],
  options: RunOptions,
): Promise<{ appraisals: Appraisal[]; excesses: Estimate[]; risks: Float64Array }> {
  const priced = questions.map(({ firstStage, lambda, reference }) => ({
    firstStage,
    price: priceOf(lambda),
    reference,
  }));
  const { chunks, counts } = await stream(model, source, { kind: 'answer', questions: priced }, options);
  const mean = (i: number, key: 'firstCost' | 'secondCost' | 'downgrades'): number =>
    chunks.reduce((total, chunk) => total + chunk[i][key], 0) / source.totalWeight;
  // Listed scenarios are all that there are, so their mean is exact.
  const spread = (i: number, key: 'values' | 'differences'): Spread =>
    (source.changes.kind === 'table' ? [] : chunks)
      .map((chunk) => chunk[i][key])
      .reduce((total, { mean, count, squares }) => addSamples(total, mean, count, squares), noSpread());
  const appraisals = questions.map(({ firstStage, lambda }, i) => {
    const split = splitOf(model, lambda, {
      firstCost: firstStage.constant + mean(i, 'firstCost'),
      secondCost: mean(i, 'secondCost'),
      downgrades: mean(i, 'downgrades'),
    });
    return { ...split, ...estimate(split.value, spread(i, 'values'), model.unit) };
  });
  const excesses = questions.map(({ reference }, i) =>
    estimate(appraisals[i].value - appraisals[reference ?? i].value, spread(i, 'differences'), model.unit),
  );
  return { appraisals, excesses, risks: counts.map((count) => count / source.totalWeight) };
}

export function stableFirstStage(model: Model, firstStage: Matching | Iterable<Placement>): FirstStageGraph {
  const matching = firstRoundOf(model.problem, firstStage);
  const { stable, blockingPairs, blockingAgents } = checkStability(matching);
  if (stable) return model.fixedFirstStage(matching);
  const [pair] = [...blockingPairs, ...blockingAgents];
  throw new TwoStageError(
    `the first stage is not stable: ${pair ? `see ${pair.student} and ${pair.school}` : 'a school is over capacity'}`,
    { code: 'not-stable' },
  );
}

/** What any stable first stage is worth. With sampled scenarios, the value comes with an interval. */
export async function evaluate(
  problem: TwoStageProblem,
  firstStage: Matching | Iterable<Placement>,
  scenarios: Scenarios,
  options: RunOptions = {},
): Promise<Evaluation> {
  const model = new Model(problem);
  const question = { firstStage: stableFirstStage(model, firstStage), lambda: checkedLambda(problem.lambda) };
  const { appraisals, risks } = await appraise(model, sourceOf(problem, scenarios), [question], options);
  return { ...appraisals[0], risks };
}

/** In the order that `asBaselines` expects. */
export function baselineFirstStages(model: Model): FirstStageGraph[] {
  const { lattice, firstCost } = model;
  const fixed = [lattice.studentOptimal, lattice.schoolOptimal, minimize(lattice, firstCost).matching];
  return [...fixed.map((matching) => model.fixedFirstStage(matching)), model.anyFirstStage()];
}

export function asBaselines<T>([
  studentOptimal,
  schoolOptimal,
  firstStageOnly,
  hindsight,
]: readonly T[]): Baselines<T> {
  return { studentOptimal, schoolOptimal, firstStageOnly, hindsight };
}

/** What the usual first stages are worth, and the bound that hindsight gives. All respect the constraints. */
export async function baselines(
  problem: TwoStageProblem,
  scenarios: Scenarios,
  options: RunOptions = {},
): Promise<Baselines> {
  const model = new Model(problem);
  const lambda = checkedLambda(problem.lambda);
  const questions = baselineFirstStages(model).map((firstStage) => ({ firstStage, lambda }));
  return asBaselines((await appraise(model, sourceOf(problem, scenarios), questions, options)).appraisals);
}
