// What the jobs on two stages have in common.
import type { StageCost } from '@smcut/io';
import type { Term } from '@smcut/representability';
import type * as TwoStage from '@smcut/two-stage';
import type { JobOptions } from '../../job.js';
import { costTable } from '../../objectives/records.js';
import type { Compiled } from '../../policy/plan.js';

export type Library = typeof TwoStage;

/** Loaded on first use, so that one-stage jobs start without it. */
export const loadLibrary = (): Promise<Library> => import('@smcut/two-stage');

/** For the jobs that go through many scenarios. */
export interface StreamOptions extends JobOptions, TwoStage.RunOptions {}

/** Each overrides the problem's own. */
export interface CostOptions {
  readonly firstCost?: StageCost;
  readonly secondCost?: StageCost;
}

export function modelOf(
  library: Library,
  { problem, market }: Compiled,
  options: CostOptions,
): TwoStage.TwoStageProblem {
  const termOf = (stage: keyof CostOptions, name: string): Term => {
    const cost = options[stage] ?? problem.twoStage[stage];
    if (cost === 'table') return costTable(problem, `a ${name}-stage cost of "table"`);
    return cost === 'none' ? library.noCost() : library.averageRank();
  };
  return {
    firstCost: termOf('firstCost', 'first'),
    secondCost: termOf('secondCost', 'second'),
    firstStage: problem.twoStage.firstStage,
    market,
  };
}
