// Which scenarios a plan is made for, and which it is judged on.
import { InputError, type Problem } from '@smcut/io';
import { counted, figure } from '@smcut/report';
import type { Rates, Sample, TwoStageProblem } from '@smcut/two-stage';
import type { Library } from './model.js';
import type { Sampling } from './result.js';

/** With any of these but the seed, scenarios are drawn at the given rates in place of the problem's own. */
export interface SampleOptions extends Rates {
  /** How many to plan on. @defaultValue enough for `epsilon`, or else 1,000 */
  readonly samples?: number;
  /** Draw enough that the plan is within this of the optimum, but for a chance of `alpha`. */
  readonly epsilon?: number;
  /** @defaultValue 0.05 */
  readonly alpha?: number;
  /** How many others to measure the plan on. @defaultValue as many, but from 100 to 100,000 */
  readonly freshSamples?: number;
  /** Bound the distance from the optimum by solving this many more samples, two or more. */
  readonly replications?: number;
  /** How many rounds follow the first. `samples` then counts the scenarios of the second. @defaultValue 1 */
  readonly depth?: number;
  /** How many scenarios follow each one that is not of the last round. @defaultValue 10 */
  readonly branching?: number;
  /** @defaultValue 0 */
  readonly seed?: number;
}

export interface Draw {
  readonly fitted: Sample;
  readonly fresh: Sample;
  readonly sampling: Sampling;
}

const DEFAULT_SAMPLES = 1000;

function roundedUp(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 2);
  return Number((Math.ceil(value / step) * step).toPrecision(3));
}

function sizeOf(
  library: Library,
  model: TwoStageProblem,
  options: SampleOptions,
): Pick<Sampling, 'guarantee'> & { count: number } {
  const { samples, epsilon, alpha = 0.05 } = options;
  if (epsilon === undefined) {
    if (options.alpha !== undefined)
      throw new InputError('`alpha` needs `epsilon`', { code: 'missing-option', option: 'epsilon' });
    return { count: samples ?? DEFAULT_SAMPLES };
  }
  if (samples !== undefined)
    throw new InputError('give either `samples` or `epsilon`, not both', {
      code: 'conflicting-options',
      option: 'samples',
    });
  if ((options.depth ?? 1) > 1)
    throw new InputError('`epsilon` has no guarantee for a sampled tree; with `depth`, give `samples`', {
      code: 'conflicting-options',
      option: 'epsilon',
    });
  const size = library.sampleSize(model, { epsilon, alpha });
  if (size.samples > size.limit)
    throw new InputError(
      `\`epsilon: ${epsilon}\` needs ${counted(size.samples, 'sample')}, and ${figure(size.limit)} are within reach; ` +
        `those guarantee \`epsilon: ${roundedUp(size.reachableEpsilon)}\``,
      { code: 'out-of-reach', option: 'epsilon' },
    );
  return {
    count: size.samples,
    guarantee: { epsilon, alpha, lemma14Samples: size.paperSamples ?? Infinity },
  };
}

/** Null when the problem's own scenarios are to be used. */
export function drawOf(
  library: Library,
  problem: Problem,
  model: TwoStageProblem,
  options: SampleOptions,
): Draw | null {
  const { leaveStudents, leaveSchools, arriveStudents, arriveSchools, capacityShock, seed = 0 } = options;
  const { depth, branching } = options;
  const rates = { leaveStudents, leaveSchools, arriveStudents, arriveSchools, capacityShock };
  if (Object.values(rates).every((rate) => rate === undefined)) {
    const { samples, epsilon, alpha, freshSamples, replications } = options;
    if ((samples ?? epsilon ?? alpha ?? freshSamples ?? replications ?? depth ?? branching) !== undefined)
      throw new InputError('sampling needs a rate of change, such as `leaveStudents: 0.1`', {
        code: 'missing-option',
        option: 'leaveStudents',
      });
    if (problem.twoStage.scenarios.length > 0) return null;
    throw new InputError(
      'the problem has no scenarios: add some, name a table with `scenarios`, or draw them with `leaveStudents`',
      { code: 'no-scenarios', option: 'scenarios' },
    );
  }
  if (branching !== undefined && (depth ?? 1) === 1)
    throw new InputError('`branching` needs a `depth` of 2 or more', {
      code: 'missing-option',
      option: 'depth',
    });
  const { count, guarantee } = sizeOf(library, model, options);
  const { freshSamples = Math.min(Math.max(count, 100), 100_000) } = options;
  const fitted = library.sampled(rates, { count, seed, depth, branching });
  return {
    fitted,
    fresh: library.fresh(fitted, freshSamples),
    sampling: { seed, freshSamples, ...(guarantee && { guarantee }) },
  };
}
