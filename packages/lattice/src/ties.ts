import { MarketError } from './errors.js';
import type { SupervisedLists, RankedLists } from './lists.js';
import { numberOfId, type Random, seededRandom, shuffle } from './random.js';
import { refuseNearMisses } from './spelling.js';
import { supervisedLists } from './supervisors/lists.js';

/**
 * `single`: one lottery for all lists of a side. `multiple`: one for each list. `listed`: as given.
 * `by-id`: as `single`, but a number depends on the seed and the id alone, and not on who else applies.
 */
export type TieBreak = 'single' | 'multiple' | 'listed' | 'by-id';

export interface TieOptions {
  /** @defaultValue 'single' */
  readonly tieBreak?: TieBreak;
  /** An integer. @defaultValue 0 */
  readonly seed?: number;
}

/** What was drawn to break ties. */
export interface Lottery {
  readonly tieBreak: 'single' | 'multiple' | 'by-id';
  readonly seed: number;
  /** Unless each list has its own draw, and if some school ties students: all students, luckiest first. */
  readonly studentOrder?: Int32Array;
  /** Likewise, if some student ties schools: all schools, luckiest first. */
  readonly schoolOrder?: Int32Array;
  /** For each student, their number, where that is not their place in `studentOrder`. Lower is luckier. */
  readonly numbers?: Float64Array;
}

/** Calls `visit` with the bounds of every run of two or more items that share a rank. */
function forEachTie(
  { start, ranks }: RankedLists,
  visit: (first: number, end: number, list: number) => void,
): void {
  if (!ranks) return;
  for (let list = 0; list + 1 < start.length; list++) {
    for (let first = start[list], end = first; first < start[list + 1]; first = end) {
      while (end < start[list + 1] && ranks[end] === ranks[first]) end++;
      if (end - first > 1) visit(first, end, list);
    }
  }
}

/** Room for the place of an item in its tie, beside a key of 31 bits, in the 53 bits of a double. */
const PLACES = 2 ** 22;

/** Sorts the items inside every tie by a key, lowest first. Those with equal keys stay in order. */
export function sortTies(lists: RankedLists, keyOf: (item: number, list: number) => number): RankedLists {
  if (!lists.ranks) return lists;
  const items = lists.items.slice();
  let buffer = new Float64Array(0);
  forEachTie(lists, (first, end, list) => {
    if (end - first > buffer.length) buffer = new Float64Array(2 * (end - first));
    const keys = buffer.subarray(0, end - first);
    let packs = keys.length <= PLACES;
    for (let i = 0; i < keys.length; i++) {
      keys[i] = keyOf(items[first + i], list);
      packs &&= keys[i] === (keys[i] & 0x7fffffff);
    }
    if (packs) {
      for (let i = 0; i < keys.length; i++) keys[i] = keys[i] * PLACES + i;
      keys.sort();
      for (let i = 0; i < keys.length; i++)
        items[first + i] = lists.items[first + keys[i] - Math.floor(keys[i] / PLACES) * PLACES];
    } else {
      const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b] || 0);
      order.forEach((from, i) => (items[first + i] = lists.items[first + from]));
    }
  });
  return { ...lists, items };
}

function hasTies(lists: RankedLists): boolean {
  let tied = false;
  forEachTie(lists, () => (tied = true));
  return tied;
}

function shuffleTies(lists: RankedLists, random: Random): RankedLists {
  const items = lists.items.slice();
  forEachTie(lists, (first, end) => shuffle(items.subarray(first, end).sort(), random));
  return { ...lists, items };
}

function followOrder(lists: RankedLists, order: Int32Array): RankedLists {
  const items = lists.items.slice();
  const ticket = new Int32Array(order.length);
  order.forEach((item, place) => (ticket[item] = place));
  forEachTie(lists, (first, end) => {
    for (let i = first; i < end; i++) items[i] = ticket[items[i]];
    items.subarray(first, end).sort();
    for (let i = first; i < end; i++) items[i] = order[items[i]];
  });
  return { ...lists, items };
}

interface Drawn {
  readonly lists: RankedLists[];
  readonly order?: Int32Array;
  readonly numbers?: Float64Array;
}

/** One draw for all the lists that rank one side. Null if they tie nobody. */
function drawSide(
  lists: RankedLists[],
  side: { count: number; ids?: readonly string[]; stream: number },
  { tieBreak, seed }: Lottery,
): Drawn | null {
  if (!lists.some(hasTies)) return null;
  const random = seededRandom(seed, side.stream);
  if (tieBreak === 'multiple') return { lists: lists.map((each) => shuffleTies(each, random)) };
  const order = new Int32Array(side.count).map((_, item) => item);
  let numbers: Float64Array | undefined;
  if (tieBreak === 'by-id') {
    const ids = side.ids ?? Array.from(order, String);
    const drawn = (numbers = Float64Array.from(ids, (id) => numberOfId(seed, id)));
    order.sort((a, b) => drawn[a] - drawn[b] || (ids[a] < ids[b] ? -1 : 1));
  } else shuffle(order, random);
  return { lists: lists.map((each) => followOrder(each, order)), order, numbers };
}

/** The lists, with supervised schools in step with their supervisors. */
function inStep(lists: SupervisedLists): SupervisedLists {
  return lists.supervisors
    ? { ...lists, priorities: supervisedLists(lists, lists.supervisors).priorities }
    : lists;
}

/**
 * Orders the items inside every tie. They keep their shared rank, and the input is not changed.
 * `lottery` is null when nothing had to be drawn.
 */
export function breakTies(
  lists: SupervisedLists,
  options: TieOptions = {},
): { lists: SupervisedLists; lottery: Lottery | null } {
  refuseNearMisses(options, { tieBreak: ['tieBreaking', 'tieBreaker'], seed: [] }, MarketError);
  const { tieBreak = 'single', seed = 0 } = options;
  if (tieBreak === 'listed') return { lists: inStep(lists), lottery: null };
  if (!['single', 'multiple', 'by-id'].includes(tieBreak)) {
    throw new MarketError(
      `tieBreak must be "single", "multiple", "by-id" or "listed", not "${String(tieBreak)}"`,
      { option: 'tieBreak' },
    );
  }
  if (!Number.isSafeInteger(seed))
    throw new MarketError(`the seed must be an integer, not ${seed}`, { option: 'seed' });
  const { preferences, priorities, supervisors } = lists;
  const ofSchools = drawSide(
    supervisors ? [priorities, supervisors.priorities] : [priorities],
    { count: preferences.start.length - 1, ids: lists.studentIds, stream: -1 },
    { tieBreak, seed },
  );
  const ofStudents = drawSide(
    [preferences],
    { count: priorities.start.length - 1, ids: lists.schoolIds, stream: -2 },
    { tieBreak, seed },
  );
  if (!ofSchools && !ofStudents) return { lists: inStep(lists), lottery: null };
  return {
    lists: inStep({
      ...lists,
      preferences: ofStudents?.lists[0] ?? preferences,
      priorities: ofSchools?.lists[0] ?? priorities,
      ...(supervisors && ofSchools && { supervisors: { ...supervisors, priorities: ofSchools.lists[1] } }),
    }),
    lottery: {
      tieBreak,
      seed,
      studentOrder: ofSchools?.order,
      schoolOrder: ofStudents?.order,
      ...(ofSchools?.numbers && { numbers: ofSchools.numbers }),
    },
  };
}
