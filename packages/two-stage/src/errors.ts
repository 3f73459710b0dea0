/** A two-stage problem, scenario or option that does not make sense. */
export class TwoStageError extends Error {
  override readonly name = 'TwoStageError';
}

export function requireCount(value: number, what: string, least = 1): number {
  if (Number.isInteger(value) && value >= least && value < 2 ** 30) return value;
  throw new TwoStageError(`${what} must be a whole number from ${least} to ${2 ** 30 - 1}, not ${value}`);
}
