import { MarketError } from './errors.js';
import type { MarketLists, RankedLists } from './lists.js';
import { type Random, seededRandom, shuffle } from './random.js';

/** `single`: one lottery for all lists of a side. `multiple`: one for each list. `listed`: as given. */
export type TieBreak = 'single' | 'multiple' | 'listed';

export interface TieOptions {
  /** @defaultValue 'single' */
  readonly tieBreak?: TieBreak;
  /** An integer. @defaultValue 0 */
  readonly seed?: number;
}

/** What was drawn to break ties. */
export interface Lottery {
  readonly tieBreak: 'single' | 'multiple';
  readonly seed: number;
  /** Under `single`, if some school ties students: all students, luckiest first. */
  readonly studentOrder?: Int32Array;
  /** Under `single`, if some student ties schools: all schools, luckiest first. */
  readonly schoolOrder?: Int32Array;
}

/** Calls `visit` with the bounds of every run of two or more items that share a rank. */
function forEachTie({ start, ranks }: RankedLists, visit: (first: number, end: number) => void): void {
  if (!ranks) return;
  for (let list = 0; list + 1 < start.length; list++) {
    for (let first = start[list], end = first; first < start[list + 1]; first = end) {
      while (end < start[list + 1] && ranks[end] === ranks[first]) end++;
      if (end - first > 1) visit(first, end);
    }
  }
}

function drawSide(
  lists: RankedLists,
  itemCount: number,
  tieBreak: Lottery['tieBreak'],
  random: Random,
): { lists: RankedLists; order?: Int32Array } {
  let tied = false;
  forEachTie(lists, () => (tied = true));
  if (!tied) return { lists };
  const items = lists.items.slice();
  if (tieBreak === 'multiple') {
    forEachTie(lists, (first, end) => shuffle(items.subarray(first, end).sort(), random));
    return { lists: { ...lists, items } };
  }
  const order = shuffle(
    new Int32Array(itemCount).map((_, item) => item),
    random,
  );
  const ticket = new Int32Array(itemCount);
  order.forEach((item, place) => (ticket[item] = place));
  forEachTie(lists, (first, end) => {
    for (let i = first; i < end; i++) items[i] = ticket[items[i]];
    items.subarray(first, end).sort();
    for (let i = first; i < end; i++) items[i] = order[items[i]];
  });
  return { lists: { ...lists, items }, order };
}

/**
 * Orders the items inside every tie. They keep their shared rank, and the input is not changed.
 * `lottery` is null when nothing had to be drawn.
 */
export function breakTies(
  lists: MarketLists,
  { tieBreak = 'single', seed = 0 }: TieOptions = {},
): { lists: MarketLists; lottery: Lottery | null } {
  if (tieBreak === 'listed') return { lists, lottery: null };
  if (tieBreak !== 'single' && tieBreak !== 'multiple') {
    throw new MarketError(`tieBreak must be "single", "multiple" or "listed", not "${String(tieBreak)}"`, { option: 'tieBreak' });
  }
  if (!Number.isSafeInteger(seed)) throw new MarketError(`the seed must be an integer, not ${seed}`, { option: 'seed' });
  const { preferences, priorities } = lists;
  const ofSchools = drawSide(priorities, preferences.start.length - 1, tieBreak, seededRandom(seed, -1));
  const ofStudents = drawSide(preferences, priorities.start.length - 1, tieBreak, seededRandom(seed, -2));
  if (ofSchools.lists === priorities && ofStudents.lists === preferences) return { lists, lottery: null };
  return {
    lists: { ...lists, preferences: ofStudents.lists, priorities: ofSchools.lists },
    lottery: { tieBreak, seed, studentOrder: ofSchools.order, schoolOrder: ofStudents.order },
  };
}
