import type { Matching } from '@smcut/lattice';
import { type Block, BlockBuilder } from './block.js';
import { TwoStageError } from './errors.js';
import { jointCut } from './joint-cut.js';
import { type Front, Model, priceOf } from './model.js';
import { checkedLambda, placeOf, type TwoStageProblem } from './problem.js';
import { reassign, type Reassignment } from './reassign.js';
import type { Scenarios } from './scenarios.js';
import { Mask, type Source, sourceOf } from './source.js';
import { type RunOptions, stream } from './stream.js';

/** `value` is `firstCost + secondCost + λ × downgrades`. The last two are expectations. */
export interface Split {
  readonly value: number;
  readonly firstCost: number;
  readonly secondCost: number;
  /** In ranks, or scores, before multiplying by λ. */
  readonly downgrades: number;
}

/** For sampled scenarios the figures are in-sample, and so too good: `evaluate` on `fresh` ones. */
export interface Plan extends Split {
  readonly lambda: number;
  /** Of the best first stages, the one that every student likes best. */
  readonly matching: Matching;
  /** 0 when all arithmetic was exact. Otherwise, cost differences up to this counted as ties. */
  readonly tolerance: number;
  /** The best second stage of a scenario, counted from 0. */
  secondStage(scenario: number): Reassignment;
}

/** Everything that the scenarios settled without a node, from how often each place was taken. */
function settledBlock({ market, costs, scores }: Model, front: Front, counts: Float64Array): Block {
  const block = new BlockBuilder(front);
  const { start } = market.preferences;
  for (let student = 0; student < market.studentCount; student++) {
    for (let entry = start[student]; entry <= start[student + 1]; entry++) {
      const place = placeOf(market, student, entry < start[student + 1] ? entry : -1);
      if (counts[place] === 0) continue;
      block.cost += counts[place] * costs[place];
      block.addScore(student, scores[place], counts[place]);
    }
  }
  return block.build();
}

export function splitOf(
  { unit }: Model,
  lambda: number,
  { firstCost, secondCost, downgrades }: Omit<Split, 'value'>,
): Split {
  return {
    value: (firstCost + secondCost + lambda * downgrades) / unit,
    firstCost: firstCost / unit,
    secondCost: secondCost / unit,
    downgrades: downgrades / unit,
  };
}

export async function plansOf(
  model: Model,
  source: Source,
  lambdas: readonly number[],
  options: RunOptions,
): Promise<Plan[]> {
  const front = model.openFront();
  const prices = { least: priceOf(Math.min(...lambdas)), most: priceOf(Math.max(...lambdas)) };
  const { chunks, counts } = await stream(model, source, { kind: 'collect', front, prices }, options);
  const blocks = [settledBlock(model, front, counts), ...chunks];
  return lambdas.map((lambda) => {
    const cut = jointCut(front, blocks, priceOf(lambda), source.totalWeight);
    const matching = model.lattice.matchingOf(cut.chosen.subarray(0, front.weights.length));
    const secondStage = secondStagesOf({ ...model.problem, lambda }, matching, source);
    return {
      lambda,
      matching,
      ...splitOf(model, lambda, cut),
      tolerance: cut.tolerance / model.unit,
      secondStage,
    };
  });
}

function secondStagesOf(problem: TwoStageProblem, matching: Matching, source: Source): Plan['secondStage'] {
  return (scenario) => {
    if (!Number.isInteger(scenario) || scenario < 0 || scenario >= source.count) {
      throw new TwoStageError(`there is no scenario ${scenario}: they are 0 to ${source.count - 1}`);
    }
    const mask = new Mask(problem.market, source);
    mask.load(scenario);
    return reassign(problem, matching, mask.changes);
  };
}

/** The best first stage for each λ. The scenarios' rotations are found once, and `problem.lambda` is unused. */
export async function sweepLambda(
  problem: TwoStageProblem,
  scenarios: Scenarios,
  lambdas: readonly number[],
  options: RunOptions = {},
): Promise<Plan[]> {
  if (lambdas.length === 0) throw new TwoStageError('there are no values of lambda');
  lambdas.forEach((lambda) => checkedLambda(lambda));
  return plansOf(new Model(problem), sourceOf(problem, scenarios), lambdas, options);
}

/** The best first stage, by one minimum cut over its rotations and those of all scenarios (Theorem 8). */
export async function planFirstStage(
  problem: TwoStageProblem,
  scenarios: Scenarios,
  options?: RunOptions,
): Promise<Plan> {
  const [plan] = await sweepLambda(problem, scenarios, [checkedLambda(problem.lambda)], options);
  return plan;
}
