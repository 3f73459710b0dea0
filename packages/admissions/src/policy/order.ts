// Puts lists in the order of some keys. The sort is stable, so whatever the keys leave equal stays as the school's own
// list, the tiers and the lottery had it.
import type { RankedLists } from '@smcut/lattice';
import type { Evaluate } from './evaluate.js';

/** Sorts the rows 0 to `count - 1` of a table of `width` keys a row, and returns whichever buffer holds their order. */
function mergeSort(
  keys: Float64Array,
  width: number,
  count: number,
  order: Int32Array,
  spare: Int32Array,
): Int32Array {
  for (let row = 0; row < count; row++) order[row] = row;
  for (let run = 1; run < count; run *= 2) {
    for (let first = 0; first < count; first += 2 * run) {
      const middle = Math.min(first + run, count);
      const end = Math.min(middle + run, count);
      let left = first;
      let right = middle;
      let to = first;
      while (left < middle && right < end) {
        let one = order[left] * width;
        let other = order[right] * width;
        for (const last = one + width - 1; one < last && keys[one] === keys[other]; other++) one++;
        const takesRight = +(keys[other] < keys[one]);
        spare[to++] = order[left + takesRight * (right - left)];
        right += takesRight;
        left += 1 - takesRight;
      }
      while (left < middle) spare[to++] = order[left++];
      while (right < end) spare[to++] = order[right++];
    }
    [order, spare] = [spare, order];
  }
  return order;
}

/** A key, with the number of its values if they are the whole numbers from 0. Neighbours of that kind are compared as one. */
export interface SortKey {
  readonly key: Evaluate;
  readonly values?: number;
}

function merged(keys: readonly SortKey[]): Evaluate[] {
  const all: SortKey[] = [];
  for (const next of keys) {
    const { key: earlier, values = Infinity } = all.at(-1) ?? next;
    const { key: later, values: more = Infinity } = next;
    if (all.length === 0 || values * more > 2 ** 50) all.push(next);
    else all[all.length - 1] = { key: (a, b) => earlier(a, b) * more + later(a, b), values: values * more };
  }
  return all.map(({ key }) => key);
}

/** @param schoolOf The school whose keys hold for a student in a list, or -1 to put the student last. */
export function orderedBy(
  ranked: RankedLists,
  sortKeys: readonly SortKey[],
  schoolOf: (student: number, list: number) => number,
): RankedLists {
  const { start, items: given, ranks: earlier } = ranked;
  const keyers = merged(sortKeys);
  const width = keyers.length;
  const longest = start.reduce((most, end, list) => Math.max(most, end - (start[list - 1] ?? end)), 0);
  const [keys, one, other] = [
    new Float64Array(longest * width),
    new Int32Array(longest),
    new Int32Array(longest),
  ];
  const [items, ranks] = [new Int32Array(given.length), new Int32Array(given.length)];
  let isTied = false;
  for (let list = 0; list + 1 < start.length; list++) {
    const [first, count] = [start[list], start[list + 1] - start[list]];
    for (let column = 0; column < width; column++) {
      const key = keyers[column];
      for (let row = 0; row < count; row++) {
        const school = schoolOf(given[first + row], list);
        keys[row * width + column] = school < 0 ? Infinity : key(given[first + row], school);
      }
    }
    const order = mergeSort(keys, width, count, one, other);
    for (let place = 0; place < count; place++) {
      const row = order[place];
      const before = order[place - 1];
      let isLevel = place > 0 && earlier !== undefined && earlier[first + row] === earlier[first + before];
      for (let column = 0; isLevel && column < width; column++)
        isLevel = keys[row * width + column] === keys[before * width + column];
      items[first + place] = given[first + row];
      ranks[first + place] = isLevel ? ranks[first + place - 1] : place + 1;
      isTied ||= isLevel;
    }
  }
  return isTied ? { start, items, ranks } : { start, items };
}
