export { formatSummary, printable, type Section, type Summary } from '@smcut/report';
export {
  chances,
  type ChancesOptions,
  type ChancesResult,
  type CutoffSeen,
  type StudentChances,
} from './commands/chances/run.js';
export {
  diff,
  type DiffOptions,
  type DiffResult,
  type DiffSide,
  type Effect,
  type Shift,
} from './commands/diff/run.js';
export { expand, type ExpandOptions, type ExpandResult } from './commands/expand/run.js';
export type { Reinstated, Reinstatement } from './commands/fill/reinstate.js';
export { overbook, type OverbookOptions, type OverbookResult } from './commands/overbook/run.js';
export type { WaiverGain, WaiverOptions, WaiverOutcome } from './mechanisms/waivers/outcome.js';
export type { Breakdown } from './outcomes/breakdown.js';
export { check, type CheckOptions, type CheckResult, type Differentials } from './commands/check/run.js';
export { compare, type CompareOptions, type CompareResult, type Comparison } from './commands/compare/run.js';
export {
  type Estimate,
  experiment,
  type ExperimentOptions,
  type ExperimentPoint,
  type ExperimentResult,
} from './commands/experiment/run.js';
export type { Application, LastAdmitted } from './commands/explain/applications.js';
export {
  type Choice,
  explain,
  explainAll,
  type ExplainAllOptions,
  type ExplainAllResult,
  type ExplainOptions,
  type ExplainResult,
  type Explanation,
} from './commands/explain/run.js';
export {
  type EarlierRound,
  fill,
  type FillOptions,
  type FillResult,
  type LateApplicant,
} from './commands/fill/run.js';
export { generate, type GenerateOptions, type MarketName, markets } from './commands/generate/run.js';
export { hunt, type HuntOptions, type HuntResult } from './commands/hunt/run.js';
export type { SmallMarket } from './commands/hunt/markets.js';
export { posetDot } from './commands/lattice/dot.js';
export {
  lattice,
  type LatticeOptions,
  type LatticeResult,
  type ListedMatching,
} from './commands/lattice/run.js';
export { mincut, type MincutOptions, type MincutResult } from './commands/mincut/run.js';
export { surprisesOf } from './commands/reassign/surprises.js';
export { reassign, type ReassignOptions, type ReassignResult } from './commands/reassign/run.js';
export {
  type FamilyOutcome,
  siblings,
  type SiblingsOptions,
  type SiblingsResult,
} from './commands/siblings/run.js';
export { solveModule, type SolveModuleOptions } from './commands/solve/module.js';
export { solve, type SolveOptions, type SolveResult } from './commands/solve/run.js';
export type { Baselines, LambdaPoint, Sampling, TwoStageResult } from './commands/two-stage/result.js';
export { twoStage, type TwoStageOptions } from './commands/two-stage/run.js';
export type { SampleOptions } from './commands/two-stage/sampling.js';
export { validate, type ValidateResult } from './commands/validate/run.js';
export { verify, type VerifyOptions, type VerifyResult } from './commands/verify/run.js';
export type { Doubts, ModuleOutcome } from './modules/facts.js';
export type { MarketView, Seats } from './modules/seats.js';
export type { ObjectiveModule, Slip } from './modules/watched.js';
export { type Explorable, explorablesFor } from './objectives/explorable.js';
export {
  canUseTies,
  type Need,
  type ObjectiveFacts,
  type ObjectiveName,
  objectiveNamed,
  type ObjectiveRecord,
  objectives,
  objectivesFor,
} from './objectives/records.js';
export type { SearchOptions, Value } from './objectives/search.js';
export type { MechanismFacts, Yield } from './mechanisms/mechanism.js';
export { type MechanismFields, type MechanismOptions, mechanisms } from './mechanisms/records.js';
export { policyOf, type PolicyOptions, type Stamp } from './policy/job-plan.js';
export { type PolicyFile, readPolicy } from './policy/file.js';
export { compile, type Draw, type DrawOptions, type Plan } from './policy/plan.js';
export { type Choices, type Policy, policySchema, rulesIn } from './policy/policy.js';
export { withPolicyRules } from './policy/rules.js';
export { starterPolicy } from './policy/starter.js';
export { changedSince } from './rounds/fingerprints.js';
export type { DocumentOptions } from './parts/context.js';
export { canBeNameless, documentOf, isRefusal, type Result, summarize, tablesOf } from './result.js';
export { matchingBehind, type SchoolOutcome } from './outcomes/assignment.js';
export {
  type ClaimOptions,
  hasActivities,
  type PriorityGain,
  type PriorityOutcome,
  type Reunion,
} from './mechanisms/sibling-priority/outcome.js';
export type { ConstraintOptions, InfeasibleResult } from './policy/constraints.js';
export type { Credentials } from './outcomes/credentials.js';
export type { GroupOutcome } from './outcomes/groups.js';
export type { JobOptions } from './job.js';
export type { Change, Outcome, Standing } from './outcomes/outcome.js';
export type { Overview, Room, Rotation } from './outcomes/overview.js';
export type { Round } from './rounds/round.js';
export type { History } from './rounds/stage.js';
export type { Improvement, TieGain } from './outcomes/improvement.js';
export { reword, rewordError, rewordNote, type Wording } from './wording.js';
export { describeMapping } from './parts/mapping.js';
export { obstacleTo } from './policy/commands.js';
export type { CoupleOutcome } from './mechanisms/couples/outcome.js';
export type { PeriodOutcome } from './periods/solve.js';
