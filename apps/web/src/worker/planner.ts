import type { Problem } from '@smcut/io';
import {
  type InfeasibleResult,
  type LambdaPoint,
  type SampleOptions,
  twoStage,
  type TwoStageResult,
} from '@smcut/jobs';

export interface Progress {
  readonly done: number;
  readonly total: number;
}

export interface PlanRequest {
  readonly lambda: number;
  /** The chart runs from 0 to this λ. */
  readonly chartEnd: number;
  /** Empty for the problem's own scenarios. */
  readonly sampling: SampleOptions;
}

/** The chart's values of λ, as shares of its axis. Plans change fastest near 0. */
const STOPS = [0, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1];

/** Plans two stages for one problem. It keeps the chart's points, so that a new λ costs only its own. */
export class Planner {
  private chart?: { readonly key: string; readonly points: readonly LambdaPoint[] };

  constructor(private readonly problem: Problem) {}

  async plan(
    { lambda, chartEnd, sampling }: PlanRequest,
    onProgress: (progress: Progress) => void,
  ): Promise<TwoStageResult | InfeasibleResult> {
    const key = JSON.stringify([chartEnd, sampling]);
    const stops = STOPS.map((share) => share * chartEnd);
    const known = this.chart?.key === key ? this.chart.points : [];
    const lambdas = known.length > 0 ? [lambda] : [...new Set([lambda, ...stops])];
    const result = await twoStage(this.problem, {
      ...sampling,
      lambdas,
      baselines: true,
      risk: true,
      onProgress,
    });
    if (result.kind === 'infeasible') return result;
    if (result.sweep) {
      this.chart = { key, points: result.sweep.filter((point) => stops.includes(point.lambda)) };
      return result;
    }
    const { value, firstCost, secondCost, downgrades, interval, inSampleValue, eliminated, baselines } =
      result;
    const own = {
      lambda,
      value,
      firstCost,
      secondCost,
      downgrades,
      interval,
      inSampleValue,
      eliminated,
      baselines,
    };
    return { ...result, sweep: [own, ...known.filter((point) => point.lambda !== lambda)] };
  }
}
