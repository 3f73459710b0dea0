import type { Placement } from '@smcut/lattice';
import type { Gap } from '@smcut/two-stage';
import type { Assignment } from '../../outcomes/assignment.js';
import type { Change, Outcome } from '../../outcomes/outcome.js';
import type { Stamp } from '../../policy/job-plan.js';

/** `value` is `firstCost + secondCost + lambda × downgrades`, the last two in expectation, over all later stages. */
export interface StageCosts {
  readonly value: number;
  readonly firstCost: number;
  readonly secondCost: number;
  /** Places lost on students' lists. */
  readonly downgrades: number;
}

/** The two-stage value of other first stages, each with its best second stages. */
export interface Baselines {
  readonly studentOptimal: number;
  readonly schoolOptimal: number;
  /** The cheapest by first-stage cost alone. */
  readonly firstStageOnly: number;
  /** Chosen knowing the scenario, so no plan can beat it. */
  readonly hindsight: number;
}

export type Interval = [low: number, high: number];

export interface LambdaPoint extends StageCosts {
  readonly lambda: number;
  /** With sampling, the 95% confidence interval of `value`. Otherwise null. */
  readonly interval: Interval | null;
  /** With sampling, the optimistic value on the scenarios that the plan was fitted to. Otherwise null. */
  readonly inSampleValue: number | null;
  /** The rotations, from 1, that lead from the student-optimal matching to this first stage. */
  readonly eliminated: number[];
  readonly baselines?: Baselines;
}

export interface Sampling {
  readonly seed: number;
  /** The scenarios that the costs and baselines were measured on, none of which the plan has seen. */
  readonly freshSamples: number;
  /** With `epsilon`: the plan is within it of the optimum, but for a chance of `alpha`. */
  readonly guarantee?: { readonly epsilon: number; readonly alpha: number; readonly lemma14Samples: number };
  /** On request: with about 97.5% confidence, the plan is within `bound` of the optimum. */
  readonly gap?: { readonly bound: number; readonly replications: number; readonly unseen: Gap['unseen'] };
}

/** Its own fields are those of the first λ. */
export interface TwoStageResult extends LambdaPoint, Outcome, Assignment, Stamp {
  readonly kind: 'two-stage';
  /** Whether the first stage was given, and so only evaluated. */
  readonly given: boolean;
  /** How many scenarios the plan was made for. */
  readonly scenarios: number;
  /** Null when the scenarios are the problem's own. */
  readonly sampling: Sampling | null;
  readonly tolerance: number;
  /** How many constraints were imposed on the first stage. */
  readonly constraints: number;
  /** One for each λ, when there are several. */
  readonly sweep?: LambdaPoint[];
  /** On request, for each first-stage student, the chance of a worse seat in the second stage. */
  readonly risk?: { student: string; chance: number }[];
  /** On request, what follows in one scenario, from 1. */
  readonly secondStage?: {
    readonly scenario: number;
    readonly moved: Change[];
    readonly matching: Placement[];
    /** Deeper in a tree: the scenario of each round. `moved` is then from the round before. */
    readonly history?: number[];
  };
  /** If some scenarios have their own: the most rounds after the first, and the scenarios of all rounds. */
  readonly tree?: { readonly depth: number; readonly nodes: number };
}
