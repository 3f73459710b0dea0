export {
  type CheckOptions,
  checkRepresentability,
  type Examined,
  type NotRepresentable,
  type Representable,
  type Unrefuted,
  type Verdict,
} from './black-box/check.js';
export { CutDigraph } from './black-box/digraph.js';
export { assumeRepresentable, expand, Expansion, type SecondDifferential } from './black-box/expansion.js';
export type { BlackBox, ToleranceOption } from './black-box/oracle.js';
export { checkCertificate } from './black-box/recheck.js';
export { type Trial, type TrialOptions, tryExpansion } from './black-box/trial.js';
export { GraphBuilder, type Term } from './builder.js';
export type {
  Certificate,
  ExpansionCertificate,
  SecondOrderCertificate,
  SublatticeCertificate,
  ValuedWitness,
  Witness,
} from './certificate.js';
export { compile, type CompileOptions, type CutGraph } from './compile.js';
export { constrain, type Constraints, type Pairs } from './constrain.js';
export { capRank, capRanks, ensure, forbidPair, forcePair, implies } from './constraints.js';
export { EvaluationError, InfeasibleError, ModelError, NotRepresentableError } from './errors.js';
export { pairWeights } from './linear.js';
export { minimize, type Optimum, type ValueOf } from './minimize.js';
export type { Bottleneck, Objective, Profile, Space } from './model.js';
export type { Constraint, Threshold } from './requirements.js';
export { sum, times } from './terms/combine.js';
export {
  type CostColumns,
  type CostRow,
  egalitarian,
  schoolOptimal,
  studentOptimal,
  weighted,
} from './terms/pair-costs.js';
export { generous, minRegret, rankMaximal } from './terms/rank-profile.js';
export { rosterCost } from './terms/roster.js';
export { penalty, type Seat, studentCost, twoStudentCost } from './terms/students.js';
export { cutoffAtMost, rankAtLeast } from './thresholds.js';
