import type { MatchingFile } from '@smcut/io';
import type { Market } from '@smcut/lattice';
import type { ClaimOptions } from './claims.js';

/** What a result remembers beside its seats, as `readMatching` gives it. */
export type Round = Pick<MatchingFile, 'declined' | 'capacities' | 'late' | 'madeWith'>;

/** The market as the rounds so far have left it. */
export const marketAfter = (market: Market, { declined, capacities }: Round = {}): Market =>
  market.subMarket({ absentStudents: declined, capacities });

/** Whether anything has changed since the first offers. */
export const isLater = ({ declined, late, capacities }: Round = {}): boolean =>
  (declined ?? late ?? capacities) !== undefined;

/** The sibling priority that a round was made with, but for what the options say. */
export function claimsAfter({ madeWith }: Round = {}, options: ClaimOptions): ClaimOptions {
  const made = madeWith?.siblingPriority;
  const { siblingPriority = made !== undefined, by, keepTiers } = options;
  return siblingPriority
    ? { siblingPriority, by: by ?? made?.by, keepTiers: keepTiers ?? made?.keepTiers }
    : { by, keepTiers };
}
