import { checkStability, type Matching, type Placement } from '@smcut/lattice';
import { minimize } from '@smcut/representability';
import { TwoStageError } from './errors.js';
import { type Front, Model, priceOf } from './model.js';
import { type Split, splitOf } from './plan.js';
import { checkedLambda, type TwoStageProblem } from './problem.js';
import { firstRoundOf } from './reassign.js';
import type { Scenarios } from './scenarios.js';
import { type Source, sourceOf } from './source.js';
import { type Estimate, estimate } from './statistics.js';
import { type RunOptions, stream } from './stream.js';
import type { Moments } from './tasks.js';

/** The two-stage objective of one first stage, each scenario taking its best second stage. */
export type Appraisal = Split & Estimate;

export interface Evaluation extends Appraisal {
  /** For each student, by index, the chance of being present in both stages and downgraded. */
  readonly risks: Float64Array;
}

export interface Baselines<T = Appraisal> {
  readonly studentOptimal: T;
  readonly schoolOptimal: T;
  /** The cheapest first stage by its own cost alone. */
  readonly firstStageOnly: T;
  /** The first stage chosen knowing the scenario. Nothing can do better. */
  readonly hindsight: T;
}

export interface Question {
  readonly front: Front;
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
  const probes = questions.map(({ front, lambda, reference }) => ({
    front,
    price: priceOf(lambda),
    reference,
  }));
  const { chunks, counts } = await stream(model, source, { kind: 'probe', probes }, options);
  const mean = (i: number, key: keyof Moments): number =>
    chunks.reduce((total, chunk) => total + chunk[i][key], 0) / source.totalWeight;
  const samples = source.changes.kind === 'table' ? 0 : source.count;
  const appraisals = questions.map(({ lambda }, i) => {
    const split = splitOf(model, lambda, {
      firstCost: mean(i, 'firstCost'),
      secondCost: mean(i, 'secondCost'),
      downgrades: mean(i, 'downgrades'),
    });
    return { ...split, ...estimate(split.value, mean(i, 'valueSquared') / model.unit ** 2, samples) };
  });
  const excesses = questions.map(({ reference }, i) =>
    estimate(
      appraisals[i].value - appraisals[reference ?? i].value,
      mean(i, 'differenceSquared') / model.unit ** 2,
      samples,
    ),
  );
  return { appraisals, excesses, risks: counts.map((count) => count / source.totalWeight) };
}

export function stableFront(model: Model, firstStage: Matching | Iterable<Placement>): Front {
  const matching = firstRoundOf(model.problem, firstStage);
  const { stable, blockingPairs, blockingAgents } = checkStability(matching);
  if (stable) return model.fixedFront(matching);
  const [pair] = [...blockingPairs, ...blockingAgents];
  throw new TwoStageError(
    `the first stage is not stable: ${pair ? `see ${pair.student} and ${pair.school}` : 'a school is over capacity'}`,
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
  const question = { front: stableFront(model, firstStage), lambda: checkedLambda(problem.lambda) };
  const { appraisals, risks } = await appraise(model, sourceOf(problem, scenarios), [question], options);
  return { ...appraisals[0], risks };
}

/** In the order that `asBaselines` expects. */
export function baselineFronts(model: Model): Front[] {
  const { lattice, firstCost } = model;
  const fixed = [lattice.studentOptimal, lattice.schoolOptimal, minimize(lattice, firstCost).matching];
  return [...fixed.map((matching) => model.fixedFront(matching)), model.openFront()];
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
  const questions = baselineFronts(model).map((front) => ({ front, lambda }));
  return asBaselines((await appraise(model, sourceOf(problem, scenarios), questions, options)).appraisals);
}
