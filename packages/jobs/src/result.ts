/** Every kind of result, and its document. */
import { InputError, type OutputTable, type Problem } from '@smcut/io';
import { refuseNearMisses } from '@smcut/lattice';
import { type Document, sheetsOf, type Summary, summaryOf } from '@smcut/report';
import { chancesDocument } from './commands/chances/document.js';
import type { ChancesResult } from './commands/chances/run.js';
import { checkDocument } from './commands/check/document.js';
import type { CheckResult } from './commands/check/run.js';
import { compareDocument } from './commands/compare/document.js';
import type { CompareResult } from './commands/compare/run.js';
import { diffDocument } from './commands/diff/document.js';
import type { DiffResult } from './commands/diff/run.js';
import { expandDocument } from './commands/expand/document.js';
import type { ExpandResult } from './commands/expand/run.js';
import { experimentDocument } from './commands/experiment/document.js';
import type { ExperimentResult } from './commands/experiment/run.js';
import { explainDocument, explanationsDocument } from './commands/explain/document.js';
import type { ExplainAllResult, ExplainResult } from './commands/explain/run.js';
import { fillDocument } from './commands/fill/document.js';
import type { FillResult } from './commands/fill/run.js';
import { huntDocument } from './commands/hunt/document.js';
import type { HuntResult } from './commands/hunt/run.js';
import { latticeDocument } from './commands/lattice/document.js';
import type { LatticeResult } from './commands/lattice/run.js';
import { mincutDocument } from './commands/mincut/document.js';
import type { MincutResult } from './commands/mincut/run.js';
import { overbookDocument } from './commands/overbook/document.js';
import type { OverbookResult } from './commands/overbook/run.js';
import { reassignDocument } from './commands/reassign/document.js';
import type { ReassignResult } from './commands/reassign/run.js';
import { siblingsDocument } from './commands/siblings/document.js';
import type { SiblingsResult } from './commands/siblings/run.js';
import { solveDocument } from './commands/solve/document.js';
import type { SolveResult } from './commands/solve/run.js';
import { twoStageDocument } from './commands/two-stage/document.js';
import type { TwoStageResult } from './commands/two-stage/result.js';
import { validateDocument } from './commands/validate/document.js';
import type { ValidateResult } from './commands/validate/run.js';
import { verifyDocument } from './commands/verify/document.js';
import type { VerifyResult } from './commands/verify/run.js';
import { withAssignment } from './parts/assignment.js';
import type { DocumentOptions } from './parts/context.js';
import { infeasibleDocument } from './parts/infeasible.js';
import { withNames } from './parts/names.js';
import { leftAsideFact } from './parts/policy.js';
import type { InfeasibleResult } from './policy/constraints.js';
import type { Stamp } from './policy/job-plan.js';

/** Plain data, told apart by `kind`. Its JSON is what the command prints. */
export type Result =
  | SolveResult
  | CompareResult
  | ExplainResult
  | ExplainAllResult
  | FillResult
  | LatticeResult
  | VerifyResult
  | CheckResult
  | HuntResult
  | SiblingsResult
  | TwoStageResult
  | ReassignResult
  | ExperimentResult
  | MincutResult
  | ValidateResult
  | ChancesResult
  | DiffResult
  | ExpandResult
  | OverbookResult
  | InfeasibleResult;

type Describe<Each> = (result: Each, options: DocumentOptions) => Document;

const documents: { [Each in Result as Each['kind']]: Describe<Each> } = {
  solve: solveDocument,
  compare: compareDocument,
  explain: explainDocument,
  explanations: explanationsDocument,
  fill: fillDocument,
  lattice: latticeDocument,
  verify: verifyDocument,
  check: checkDocument,
  hunt: huntDocument,
  siblings: siblingsDocument,
  'two-stage': twoStageDocument,
  reassign: reassignDocument,
  experiment: experimentDocument,
  mincut: mincutDocument,
  validate: validateDocument,
  chances: chancesDocument,
  diff: diffDocument,
  expand: expandDocument,
  overbook: overbookDocument,
  infeasible: infeasibleDocument,
};

/** Whether `names: false` can be asked of its document. */
export const canBeNameless = (result: Result): boolean =>
  'standing' in result || ['chances', 'diff', 'expand', 'overbook'].includes(result.kind);

/** All that there is to show of a result, for the renderers of `@smcut/report`. Its rows are made when shown. */
export function documentOf(result: Result, options: DocumentOptions = {}): Document {
  refuseNearMisses(options, ['problem', 'wording', 'names'], InputError);
  const own = (documents[result.kind] as Describe<Result>)(result, options);
  const document = { ...own, facts: [...own.facts, leftAsideFact(result as Stamp)] };
  const whole = 'standing' in result ? withAssignment(document, result, options) : document;
  if (options.names !== false) return options.problem ? withNames(whole, options.problem) : whole;
  if (canBeNameless(result)) return whole;
  throw new InputError(`names cannot be left out of a result of ${result.kind}`, {
    code: 'cannot-combine',
    option: 'names',
  });
}

/** Whether the answer is no: unstable, not representable, or nothing meets the constraints. */
export function isRefusal(result: Result): boolean {
  return documentOf(result).refusal ?? false;
}

/** A short account of a result for people. */
export function summarize(result: Result): Summary {
  return summaryOf(documentOf(result));
}

/**
 * A result as tables: the main one first, for a CSV file, and its summary last.
 * @param problem The one that was solved. With it, matchings also give each student's rank.
 */
export function tablesOf(result: Result, problem?: Problem): OutputTable[] {
  return sheetsOf(documentOf(result, { problem }));
}
