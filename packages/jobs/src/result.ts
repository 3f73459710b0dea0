import type { CheckResult } from './check.js';
import type { CompareResult } from './compare.js';
import type { InfeasibleResult } from './constraints.js';
import type { ExplainResult } from './explain.js';
import type { LatticeResult } from './lattice.js';
import type { MincutResult } from './mincut.js';
import type { SiblingsResult } from './siblings.js';
import type { SolveResult } from './solve.js';
import type { ExperimentResult, ReassignResult, TwoStageResult } from './two-stage/results.js';
import type { ValidateResult } from './validate.js';
import type { VerifyResult } from './verify.js';

/** Plain data, told apart by `kind`. Its JSON is what the command prints. */
export type Result =
  | SolveResult
  | CompareResult
  | ExplainResult
  | LatticeResult
  | VerifyResult
  | CheckResult
  | SiblingsResult
  | TwoStageResult
  | ReassignResult
  | ExperimentResult
  | MincutResult
  | ValidateResult
  | InfeasibleResult;

/** Whether the answer is no: unstable, not representable, or nothing meets the constraints. */
export function isRefusal(result: Result): boolean {
  switch (result.kind) {
    case 'verify':
      return !result.stable;
    case 'check':
      return result.representable === false;
    case 'mincut':
      return result.value === null;
    default:
      return result.kind === 'infeasible';
  }
}
