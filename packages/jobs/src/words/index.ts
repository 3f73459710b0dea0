import type { Result } from '../result.js';
import {
  compareSummary,
  explainSummary,
  latticeSummary,
  siblingsSummary,
  solveSummary,
} from './matchings.js';
import { experimentSummary, reassignSummary, twoStageSummary } from './stages.js';
import type { Summary } from './text.js';
import {
  checkSummary,
  infeasibleSummary,
  mincutSummary,
  validateSummary,
  verifySummary,
} from './verdicts.js';

const summaries: { [R in Result as R['kind']]: (result: R) => Summary } = {
  solve: solveSummary,
  compare: compareSummary,
  explain: explainSummary,
  lattice: latticeSummary,
  siblings: siblingsSummary,
  'two-stage': twoStageSummary,
  reassign: reassignSummary,
  experiment: experimentSummary,
  check: checkSummary,
  verify: verifySummary,
  validate: validateSummary,
  mincut: mincutSummary,
  infeasible: infeasibleSummary,
};

/** A short account of a result for people. */
export function summarize(result: Result): Summary {
  return (summaries[result.kind] as (result: Result) => Summary)(result);
}
