import { requireFinite } from './errors.js';

/** A mean, with its 95% confidence interval. That is null if the mean is exact, or rests on one sample. */
export interface Estimate {
  readonly value: number;
  readonly interval: readonly [low: number, high: number] | null;
}

const SMALL_SAMPLE_QUANTILES = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];

/** The 97.5% point of Student's t. Past the table, the Cornish-Fisher series is within 0.003. */
function quantile(degreesOfFreedom: number): number {
  return (
    SMALL_SAMPLE_QUANTILES[degreesOfFreedom - 1] ??
    1.96 + 2.3723 / degreesOfFreedom + 2.8226 / degreesOfFreedom ** 2
  );
}

/** Samples so far. `squares` sums their squared distances from the mean, so that a shared constant does no harm. */
export interface Spread {
  count: number;
  mean: number;
  squares: number;
}

export const noSpread = (): Spread => ({ count: 0, mean: 0, squares: 0 });

/** Adds `count` more samples to `spread` (Chan, Golub and LeVeque 1979). */
export function addSamples(spread: Spread, mean: number, count = 1, squares = 0): Spread {
  const [gap, total] = [mean - spread.mean, spread.count + count];
  spread.squares += squares + (gap * spread.count * count * gap) / total;
  spread.mean += (gap * count) / total;
  spread.count = total;
  return spread;
}

/** @param unit How many of the spread's units make one of the value's. */
export function estimate(value: number, { count, squares }: Spread, unit = 1): Estimate {
  if (count < 2) return { value, interval: null };
  const margin = requireFinite((quantile(count - 1) * Math.sqrt(squares / (count * (count - 1)))) / unit);
  return { value, interval: [value - margin, value + margin] };
}

export function estimateOf(samples: readonly number[]): Estimate {
  const spread = samples.reduce((sofar, sample) => addSamples(sofar, sample), noSpread());
  return estimate(spread.mean, spread);
}
