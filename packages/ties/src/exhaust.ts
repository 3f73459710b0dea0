import type { Search } from './search.js';
import type { Tied } from './tied.js';

const MOST_MATCHINGS = 300_000;

/** Offers the search every matching, if they are few. That proves a goal of which nothing is known but its values. */
export function exhaust(tied: Tied, possible: Uint8Array, search: Search): boolean {
  const {
    preferences: { start, items },
    capacities,
    studentCount,
  } = tied.parts;
  const options: number[][] = [];
  for (let student = 0, count = 1; student < studentCount; student++) {
    const own = Array.from(
      { length: start[student + 1] - start[student] },
      (_, place) => start[student] + place,
    ).filter((entry) => possible[entry]);
    if (own.length > 0) options.push(own);
    if ((count *= own.length + 1) > MOST_MATCHINGS) return false;
  }
  const [held, free] = [new Int32Array(studentCount).fill(-1), capacities.slice()];
  function extend(depth: number): void {
    if (depth === options.length) return void search.offer(held.slice());
    extend(depth + 1);
    for (const entry of options[depth]) {
      held[tied.studentOf[entry]] = entry;
      if (--free[items[entry]] >= 0) extend(depth + 1);
      free[items[entry]]++;
      held[tied.studentOf[entry]] = -1;
    }
  }
  extend(0);
  return true;
}
