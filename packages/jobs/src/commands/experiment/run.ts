import type { Estimate as Mean, ExperimentSettings } from '@smcut/two-stage';
import { checkOptions, startClock } from '../../job.js';
import { loadLibrary, type StreamOptions } from '../two-stage/model.js';
import type { Baselines, Interval } from '../two-stage/result.js';

export interface ExperimentOptions extends Partial<ExperimentSettings>, StreamOptions {}

export interface Estimate {
  readonly value: number;
  /** 95% confidence. */
  readonly interval: Interval;
}

/** The expected two-stage value of our first stage and of the baselines, on the same fresh scenarios. */
export interface ExperimentPoint extends Record<'twoStage' | keyof Baselines, Estimate> {
  readonly lambda: number;
  /** `firstStageOnly` less `twoStage`. Its interval is narrow, as both meet the same scenarios. */
  readonly gain: Estimate;
  /** With `depth`: the first stage that is planned as if the second round were the last. */
  readonly oneAhead?: Estimate;
  /** With `depth`: `oneAhead` less `twoStage`. */
  readonly depthGain?: Estimate;
}

export interface ExperimentResult {
  readonly kind: 'experiment';
  /** Students, and also schools. */
  readonly size: number;
  /** Each agent's chance of leaving. */
  readonly leave: number;
  readonly markets: number;
  readonly samples: number;
  readonly freshSamples: number;
  readonly seed: number;
  readonly points: ExperimentPoint[];
  /** Both are there if more than one round follows the first. */
  readonly depth?: number;
  readonly branching?: number;
}

function estimateOf({ value, interval }: Mean): Estimate {
  return { value, interval: interval ? [...interval] : [value, value] };
}

/** The paper's experiment: the plan beside the four baselines, on random markets. */
export async function experiment(options: ExperimentOptions = {}): Promise<ExperimentResult> {
  const library = await loadLibrary();
  checkOptions(options, [
    'size',
    'leave',
    'lambdas',
    'samples',
    'freshSamples',
    'markets',
    'seed',
    'depth',
    'branching',
    'threads',
    'onProgress',
  ]);
  const stopClock = startClock(options);
  const { settings, points: rows } = await library.experiment(options, options);
  stopClock();
  const { size, leave, markets, samples, freshSamples, seed, depth, branching } = settings;
  const points = rows.map((row) => ({
    lambda: row.lambda,
    twoStage: estimateOf(row.twoStage),
    studentOptimal: estimateOf(row.studentOptimal),
    schoolOptimal: estimateOf(row.schoolOptimal),
    firstStageOnly: estimateOf(row.firstStageOnly),
    hindsight: estimateOf(row.hindsight),
    gain: estimateOf(row.gain),
    ...(row.oneAhead && { oneAhead: estimateOf(row.oneAhead) }),
    ...(row.depthGain && { depthGain: estimateOf(row.depthGain) }),
  }));
  return {
    kind: 'experiment',
    size,
    leave,
    markets,
    samples,
    freshSamples,
    seed,
    points,
    ...(depth && { depth, branching }),
  };
}
