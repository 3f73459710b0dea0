import type { MatchingFile } from '@smcut/io';
import type { Market } from '@smcut/lattice';

/** What a result of `fill` remembers, as `readMatching` gives it. */
export type Round = Pick<MatchingFile, 'declined' | 'capacities' | 'late'>;

/** The market as the rounds so far have left it. */
export const marketAfter = (market: Market, { declined, capacities }: Round = {}): Market =>
  market.subMarket({ absentStudents: declined, capacities });
