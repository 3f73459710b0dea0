import { CodedError } from '@smcut/lattice';

/** A two-stage problem, scenario or option that does not make sense. */
export class TwoStageError extends CodedError {
  override readonly name = 'TwoStageError';
}

export function requireCount(value: number, what: string, least = 1): number {
  if (Number.isInteger(value) && value >= least && value < 2 ** 30) return value;
  throw new TwoStageError(`${what} must be a whole number from ${least} to ${2 ** 30 - 1}, not ${value}`, {
    code: 'bad-count',
  });
}

export function requireFinite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new TwoStageError('the expected cost is too large to add up; scale down `lambda` or the costs', {
    code: 'overflow',
    option: 'lambda',
  });
}
