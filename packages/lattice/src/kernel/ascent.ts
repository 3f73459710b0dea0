import type { Market } from '../market.js';
import { NOT_LISTED } from './cross-reference.js';

// Deferred acceptance with schools proposing, in about one pass over their lists.

/** For each student, their entry in the school-optimal matching, or -1. */
export function schoolsPropose({ slots, preferences, priorities, capacities, absent }: Market): Int32Array {
  const { start, items: students } = priorities;
  /** For each slot, the student's entry for that school. */
  const offers = new Int32Array(students.length).fill(NOT_LISTED);
  for (let entry = 0; entry < slots.length; entry++)
    if (slots[entry] !== NOT_LISTED) offers[slots[entry]] = entry;
  /** A student takes an offer below the one that they hold, so one who is absent holds -1. */
  const holding = Int32Array.from(absent, (away) => NOT_LISTED | -away);
  const [next, free] = [start.slice(), capacities.slice()];
  for (const waiting = [...capacities.keys()]; waiting.length > 0;) {
    const school = waiting.pop() as number;
    while (next[school] < start[school + 1] && free[school] > 0) {
      const slot = next[school]++;
      const held = holding[students[slot]];
      if (offers[slot] >= held) continue;
      holding[students[slot]] = offers[slot];
      free[school]--;
      if (held !== NOT_LISTED && free[preferences.items[held]]++ === 0) waiting.push(preferences.items[held]);
    }
  }
  return holding.map((entry) => (entry === NOT_LISTED ? -1 : entry));
}
