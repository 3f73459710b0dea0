import { CodedError } from '@smcut/lattice';

/** A figure that makes no sense. */
export class PlanningError extends CodedError {
  override readonly name = 'PlanningError';
}

export function requireWhole(option: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most)
    throw new PlanningError(`\`${option}\` must be a whole number from ${least} to ${most}, not ${value}`, {
      option,
    });
}

export function requireChance(option: string, value: number): void {
  if (typeof value !== 'number' || !(value >= 0 && value < 1))
    throw new PlanningError(`\`${option}\` must be at least 0 and below 1, not ${value}`, { option });
}
