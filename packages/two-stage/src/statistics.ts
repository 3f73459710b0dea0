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

export function estimate(mean: number, meanSquare: number, count: number): Estimate {
  if (count < 2) return { value: mean, interval: null };
  const margin = quantile(count - 1) * Math.sqrt(Math.max(0, meanSquare - mean ** 2) / (count - 1));
  return { value: mean, interval: [mean - margin, mean + margin] };
}

export function estimateOf(samples: readonly number[]): Estimate {
  const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;
  return estimate(mean(samples), mean(samples.map((sample) => sample ** 2)), samples.length);
}
