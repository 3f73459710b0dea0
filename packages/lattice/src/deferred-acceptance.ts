// Gale and Shapley's algorithm, in time proportional to the total length of the lists.
import { NOT_LISTED } from './cross-reference.js';
import { type Market, UNPLACED } from './market.js';
import { Matching } from './matching.js';
import { Seats } from './seats.js';

/** The stable matching that every student likes best: deferred acceptance with students proposing. */
export function studentOptimalMatching(market: Market): Matching {
  const seats = new Seats(market);
  seats.fill(market.capacities, market.absent);
  return Matching.fromEntries(market, seats.entries);
}

/** The stable matching that every school likes best: deferred acceptance with schools proposing. */
export function schoolOptimalMatching(market: Market): Matching {
  const { preferences, priorities, slots, absent } = market;
  const entryAt = new Int32Array(priorities.items.length).fill(UNPLACED);
  slots.forEach((slot, entry) => slot !== NOT_LISTED && (entryAt[slot] = entry));

  const entries = new Int32Array(market.studentCount).fill(UNPLACED);
  const free = market.capacities.slice();
  const nextSlot = priorities.start.slice();
  const waiting = Array.from(free.keys());
  for (let school; (school = waiting.pop()) !== undefined;) {
    while (free[school] > 0 && nextSlot[school] < priorities.start[school + 1]) {
      const slot = nextSlot[school]++;
      const student = priorities.items[slot];
      const offer = entryAt[slot];
      const current = entries[student];
      if (offer === UNPLACED || absent[student] || (current !== UNPLACED && current < offer)) continue;
      entries[student] = offer;
      free[school]--;
      if (current === UNPLACED) continue;
      free[preferences.items[current]]++;
      waiting.push(preferences.items[current]);
    }
  }
  return Matching.fromEntries(market, entries);
}
