export {
  check,
  type CheckOptions,
  type CheckResult,
  type Differentials,
  type ObjectiveModule,
} from './check.js';
export { compare, type CompareOptions, type CompareResult, type Comparison } from './compare.js';
export type { ConstraintOptions, InfeasibleResult } from './constraints.js';
export { type Choice, explain, type ExplainOptions, type ExplainResult } from './explain.js';
export { generate, type GenerateOptions, type MarketName, markets } from './generate/index.js';
export type { JobOptions } from './job.js';
export {
  lattice,
  type LatticeOptions,
  type LatticeResult,
  type ListedMatching,
  posetDot,
} from './lattice.js';
export { mincut, type MincutOptions, type MincutResult } from './mincut.js';
export { type ObjectiveName, objectives, type SearchOptions, type Value } from './objectives.js';
export type { Change, Outcome, Standing } from './outcome.js';
export type { Overview, Room, Rotation } from './overview.js';
export { solve, type SolveOptions, type SolveResult } from './solve.js';
export { validate, type ValidateResult } from './validate.js';
export { verify, type VerifyOptions, type VerifyResult } from './verify.js';
export { isRefusal, type Result } from './result.js';
export { type FamilyOutcome, siblings, type SiblingsOptions, type SiblingsResult } from './siblings.js';
export { tablesOf } from './tables.js';
export { experiment, type ExperimentOptions } from './two-stage/experiment.js';
export { twoStage, type TwoStageOptions } from './two-stage/plan.js';
export { reassign, type ReassignOptions } from './two-stage/reassign.js';
export type { SampleOptions } from './two-stage/sampling.js';
export type {
  Baselines,
  Estimate,
  ExperimentPoint,
  ExperimentResult,
  LambdaPoint,
  ReassignResult,
  Sampling,
  TwoStageResult,
} from './two-stage/results.js';
export { summarize } from './words/index.js';
export { formatSummary, printable, type Section, type Summary } from './words/text.js';
