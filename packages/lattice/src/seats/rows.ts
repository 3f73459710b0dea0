// A student who needs several seats has a row for each: her best school, her second best, and so on. Across the stable
// matchings each row is a chain, as one student's seat is, so whatever is built on chains works unchanged. The rows
// are no clones. They share one slot at each school, and only the descent decides what they hold.

import type { ChoiceIn, MarketArrays, Seating, Seats, Verdicts } from '../choice.js';
import { MarketError } from '../errors.js';
import { ownersOf, type Lists } from '../lists.js';
import { Names } from '../names.js';
import { SeatsDescent } from './descent.js';

export const SEVERAL_SEATS = 'several seats for a student';

/** Of all rows together. */
const MOST_ENTRIES = 2 ** 28;

/** @throws MarketError */
export function seatsOf(needs: ArrayLike<number>, { start: firstEntry }: Lists, students: Names): Seats {
  if (needs.length !== students.count)
    throw new MarketError(`there are ${needs.length} needs for ${students.count} students`);
  const start = new Int32Array(needs.length + 1);
  for (let student = 0, size = 0; student < needs.length; student++) {
    const own = needs[student];
    size += own * (1 + firstEntry[student + 1] - firstEntry[student]);
    if (!Number.isInteger(own) || own < 1 || size > MOST_ENTRIES)
      throw new MarketError(
        `"${students.ids[student]}" needs ${own} seats, which is ${own >= 1 && size > MOST_ENTRIES ? 'too many' : 'no whole number from 1'}`,
        { option: 'needs' },
      );
    start[student + 1] = start[student] + own;
  }
  return { start, owners: ownersOf(start) };
}

/** The lists and slots of a market, with a student's repeated for each of her rows. A school lists her first row. */
export function inRows(
  { preferences, priorities, slots }: MarketArrays,
  { start: firstRow, owners }: Seats,
): Pick<MarketArrays, 'preferences' | 'priorities' | 'slots'> {
  const given = preferences.start;
  const start = new Int32Array(owners.length + 1);
  owners.forEach((student, row) => (start[row + 1] = start[row] + given[student + 1] - given[student]));
  function repeated(values: Int32Array): Int32Array {
    const all = new Int32Array(start[owners.length]);
    for (let row = 0, to = 0; row < owners.length; row++)
      for (let from = given[owners[row]], end = start[row + 1]; to < end;) all[to++] = values[from++];
    return all;
  }
  const listed = new Int32Array(priorities.items.length);
  for (let slot = 0; slot < listed.length; slot++) listed[slot] = firstRow[priorities.items[slot]];
  return {
    preferences: {
      start,
      items: repeated(preferences.items),
      ranks: preferences.ranks && repeated(preferences.ranks),
    },
    priorities: { ...priorities, items: listed },
    slots: repeated(slots),
  };
}

/** A student wants a school for her last row, unless she has it already. */
function judge(
  { market, entries, schools }: Seating<MarketArrays>,
  { start, owners }: Seats,
  weak: boolean,
): Verdicts {
  const standingOf = (entry: number): number => (weak ? market.schoolRank(entry) : market.slots[entry]);
  const [free, worst] = [market.capacities.slice(), new Float64Array(market.schoolCount).fill(-1)];
  schools.forEach((school, row) => {
    if (school < 0) return;
    free[school]--;
    worst[school] = Math.max(worst[school], entries[row] < 0 ? Infinity : standingOf(entries[row]));
  });
  return {
    wouldTake(row, entry) {
      const school = market.preferences.items[entry];
      return (
        owners[row] !== owners[row + 1] &&
        (free[school] > 0 || standingOf(entry) < worst[school]) &&
        !schools.subarray(start[owners[row]], row).includes(school)
      );
    },
  };
}

export const seatsChoice = <Market extends MarketArrays>(seats: Seats): ChoiceIn<Market> => ({
  name: SEVERAL_SEATS,
  search: (market) => new SeatsDescent(market, seats),
  bestFor(side, market) {
    const descent = new SeatsDescent(market, seats);
    descent[side === 'students' ? 'start' : 'find'](market.capacities, market.absent);
    return descent.entries;
  },
  judge: (matching, weak) => judge(matching, seats, weak),
});
