import type { Estimate as Mean, ExperimentSettings } from '@smcut/two-stage';
import { startClock } from '../job.js';
import { loadLibrary, type StreamOptions } from './model.js';
import type { Estimate, ExperimentResult } from './results.js';

export interface ExperimentOptions extends Partial<ExperimentSettings>, StreamOptions {}

const estimateOf = ({ value, interval }: Mean): Estimate => ({
  value,
  interval: interval ? [...interval] : [value, value],
});

/** The paper's experiment: the plan beside the four baselines, on random markets. */
export async function experiment(options: ExperimentOptions = {}): Promise<ExperimentResult> {
  const library = await loadLibrary();
  const stopClock = startClock(options);
  const { settings, points: rows } = await library.experiment(options, options);
  stopClock();
  const { size, leave, markets, samples, freshSamples, seed } = settings;
  const points = rows.map((row) => ({
    lambda: row.lambda,
    twoStage: estimateOf(row.twoStage),
    studentOptimal: estimateOf(row.studentOptimal),
    schoolOptimal: estimateOf(row.schoolOptimal),
    firstStageOnly: estimateOf(row.firstStageOnly),
    hindsight: estimateOf(row.hindsight),
    gain: estimateOf(row.gain),
  }));
  return { kind: 'experiment', size, leave, markets, samples, freshSamples, seed, points };
}
