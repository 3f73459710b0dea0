// Gale and Shapley's algorithm, in time proportional to the total length of the lists.
import { schoolsPropose } from './kernel/ascent.js';
import { descentOf } from './kernel/descent.js';
import { checkedMarket, type Market } from './market.js';
import { Matching } from './matching.js';

/** The stable matching that every student likes best: deferred acceptance with students proposing. */
export function studentOptimalMatching(market: Market): Matching {
  const { choice } = checkedMarket(market);
  if (choice) return Matching.fromEntries(market, choice.bestFor('students', market));
  const descent = descentOf(market);
  descent.start(market.capacities, market.absent);
  return Matching.fromEntries(market, descent.entries);
}

/** The stable matching that every school likes best: deferred acceptance with schools proposing. */
export function schoolOptimalMatching(market: Market): Matching {
  const { choice } = checkedMarket(market);
  if (choice) return Matching.fromEntries(market, choice.bestFor('schools', market));
  return Matching.fromEntries(market, schoolsPropose(market));
}
