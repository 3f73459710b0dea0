import type { Matching } from '@smcut/lattice';
import { type ScenarioGraph, ScenarioGraphBuilder } from './fast/scenario-graph.js';
import { requireFinite, TwoStageError } from './errors.js';
import { jointCut } from './fast/joint-cut.js';
import { type FirstStageGraph, Model, priceOf } from './fast/model.js';
import { checkedLambda, outcomeOf, type TwoStageProblem } from './problem.js';
import { reassign, type Reassignment } from './reassign.js';
import type { Scenarios } from './scenarios.js';
import { Mask } from './mask.js';
import { type Source, sourceOf } from './source.js';
import { type RunOptions, stream } from './fast/stream.js';

/** `value` is `firstCost + secondCost + λ × downgrades`. The last two are expectations, summed over the later stages. */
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
  /** 0 when all arithmetic was exact. Otherwise, no first stage is better by more than this. */
  readonly tolerance: number;
  /** The best second stage of a scenario, counted from 0. */
  secondStage(scenario: number): Reassignment;
  /** In a tree, the plan once this history is known: a scenario of the second stage, then one that follows it, and so on. */
  stageAt(history: readonly number[]): Reassignment;
}

/** Everything that the scenarios settled without a node, from how often each outcome was taken. */
function settledGraph(
  { market, costs, scores }: Model,
  firstStage: FirstStageGraph,
  counts: Float64Array,
): ScenarioGraph {
  const graph = new ScenarioGraphBuilder(firstStage);
  const { start } = market.preferences;
  for (let student = 0; student < market.studentCount; student++) {
    for (let entry = start[student]; entry <= start[student + 1]; entry++) {
      const outcome = outcomeOf(market, student, entry < start[student + 1] ? entry : -1);
      if (counts[outcome] === 0) continue;
      graph.cost += counts[outcome] * costs[outcome];
      graph.addScore(firstStage, student, scores[outcome], counts[outcome]);
    }
  }
  return graph.build();
}

export function splitOf(
  { unit }: Model,
  lambda: number,
  { firstCost, secondCost, downgrades }: Omit<Split, 'value'>,
): Split {
  return {
    value: requireFinite((firstCost + secondCost + lambda * downgrades) / unit),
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
  const firstStage = model.anyFirstStage();
  const prices = { least: priceOf(Math.min(...lambdas)), most: priceOf(Math.max(...lambdas)) };
  const { chunks, counts } = await stream(model, source, { kind: 'collect', firstStage, prices }, options);
  const graphs = [settledGraph(model, firstStage, counts), ...chunks];
  return lambdas.map((lambda) => {
    const cut = jointCut(firstStage, graphs, priceOf(lambda), source.totalWeight * (source.tree?.scale ?? 1));
    const matching = model.lattice.matchingOf(cut.chosen.subarray(0, firstStage.weights.length));
    const stageAt = stagesOf({ ...model.problem, lambda }, matching, source);
    return {
      lambda,
      matching,
      ...splitOf(model, lambda, { ...cut, firstCost: firstStage.constant + cut.firstCost }),
      tolerance: cut.tolerance / model.unit + model.errorAt(lambda),
      secondStage: (scenario) => stageAt([scenario]),
      stageAt,
    };
  });
}

function stagesOf(problem: TwoStageProblem, first: Matching, source: Source): Plan['stageAt'] {
  return (history) => {
    let before: Mask | undefined;
    let latest: Reassignment | undefined;
    for (const scenario of history) {
      const count = before?.childCount ?? source.count;
      if (!Number.isInteger(scenario) || scenario < 0 || scenario >= count) {
        const known = count > 0 ? `they are 0 to ${count - 1}` : 'nothing follows the one before';
        throw new TwoStageError(`there is no scenario ${scenario}: ${known}`, { code: 'unknown-scenario' });
      }
      const mask = new Mask(problem.market, source);
      mask.load(scenario, before);
      latest = reassign(
        before ? { ...problem, firstStage: before.changes } : problem,
        latest?.matching ?? first,
        mask.subtree,
      );
      before = mask;
    }
    if (latest) return latest;
    throw new TwoStageError('a history needs at least one scenario', { code: 'unknown-scenario' });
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
