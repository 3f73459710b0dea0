export { TwoStageError } from './errors.js';
export { type Appraisal, type Baselines, baselines, evaluate, type Evaluation } from './evaluate.js';
export { type Experiment, experiment, type ExperimentPoint, type ExperimentSettings } from './experiment.js';
export {
  type Gap,
  optimalityGap,
  type SampleSize,
  sampleSize,
  type SampleSizeOptions,
} from './guarantees.js';
export { type Plan, planFirstStage, type Split, sweepLambda } from './plan.js';
export { averageRank, noCost, type TwoStageProblem } from './problem.js';
export { reassign, type Reassignment, type SeatChange } from './reassign.js';
export {
  fresh,
  type Rate,
  type Rates,
  type Sample,
  sampled,
  type SampleOptions,
  type Sampler,
  type Scenario,
  type Scenarios,
} from './scenarios.js';
export type { Estimate } from './statistics.js';
export type { RunOptions, Threads } from './fast/stream.js';
