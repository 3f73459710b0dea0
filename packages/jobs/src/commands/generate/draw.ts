import type { Random } from '@smcut/lattice';

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export const below = (limit: number, random: Random): number => Math.floor(random() * limit);

/** Puts a uniform draw without replacement in the first `count` places. */
export function drawFirst(items: Int32Array, count: number, random: Random): Int32Array {
  for (let place = 0; place < count; place++) {
    const pick = place + below(items.length - place, random);
    const item = items[pick];
    items[pick] = items[place];
    items[place] = item;
  }
  return items.subarray(0, count);
}

/** The numbers below `count`, by rising key. */
export function orderBy(count: number, key: (index: number) => number): number[] {
  const keys = range(count).map(key);
  return range(count).sort((a, b) => keys[a] - keys[b]);
}
