// Deferred acceptance under one fresh lottery after another, without sorting any school's list.
//
// A school compares (rank, ticket) as it goes. Its students are a heap with the worst on top, which is built only
// once the school is full, so a draw costs one shuffle and about one pass over the proposals.
import { checkedMarket, type Market, type Split } from '../market.js';
import { seededRandom, shuffle } from '../random.js';

/** For each entry, what comes before the lottery, in steps that leave room for every ticket. Infinity if it is not listed. */
function standingsOf(whole: Market, split?: Split): Float64Array {
  const market = split?.market ?? whole;
  const step = market.studentCount;
  const behindMembers = whole.priorities.items.length + 1;
  const standings = new Float64Array(market.slots.length).fill(Infinity);
  for (let entry = 0; entry < standings.length; entry++) {
    if (!market.isAcceptable(entry)) continue;
    const rank = whole.schoolRank(split ? split.wholeEntries[entry] : entry);
    standings[entry] = (rank + (split && !split.favoured[entry] ? behindMembers : 0)) * step;
  }
  return standings;
}

function kernelOf(
  market: Market,
  given: Float64Array,
): (seed: number, capacities: Float64Array) => Int32Array {
  const { studentCount, schoolCount, absent } = market;
  const { start: firstEntry, items: schools } = market.preferences;
  const firstSlot = market.priorities.start;
  const standings = given;
  const entries = new Int32Array(studentCount);
  const tickets = new Int32Array(studentCount);
  const waiting = new Int32Array(studentCount);
  /** A school takes a key below its bar. */
  const bar = new Float64Array(schoolCount);
  /** School `b`'s heap has room from `first[b]` to `first[b + 1] - 1`, and is filled up to `end[b] - 1`. */
  const first = new Int32Array(schoolCount + 1);
  const end = new Int32Array(schoolCount);
  // Memory is claimed only as far as it is used.
  const keys = new Float64Array(market.priorities.items.length + schoolCount);
  const holders = new Int32Array(keys.length);

  function open(capacities: Float64Array): void {
    for (let school = 0; school < schoolCount; school++) {
      const seats = Math.min(capacities[school], firstSlot[school + 1] - firstSlot[school] + 1) | 0;
      end[school] = first[school];
      first[school + 1] = first[school] + seats;
      bar[school] = seats > 0 ? Infinity : -1;
    }
  }

  /** The same order as `breakTies` draws. */
  function draw(seed: number): number {
    for (let student = 0; student < studentCount; student++) waiting[student] = student;
    shuffle(waiting, seededRandom(seed, -1));
    for (let place = 0; place < studentCount; place++) tickets[waiting[place]] = place;
    let count = 0;
    for (let student = 0; student < studentCount; student++) {
      entries[student] = absent[student] ? -1 : firstEntry[student] - 1;
      if (!absent[student]) waiting[count++] = student;
    }
    return count;
  }

  function sink(root: number, size: number, hole: number, key: number, student: number): void {
    for (let child; (child = 2 * hole + 1) < size; hole = child) {
      if (child + 1 < size) child += +(keys[root + child + 1] > keys[root + child]);
      if (keys[root + child] < key) break;
      keys[root + hole] = keys[root + child];
      holders[root + hole] = holders[root + child];
    }
    keys[root + hole] = key;
    holders[root + hole] = student;
  }

  function propose(count: number): number {
    let rejected = 0;
    for (let i = 0; i < count; i++) {
      const student = waiting[i];
      const ticket = tickets[student];
      const last = firstEntry[student + 1];
      let entry = entries[student] + 1;
      while (entry < last && standings[entry] + ticket >= bar[schools[entry]]) entry++;
      entries[student] = entry < last ? entry : -1;
      if (entry === last) continue;
      const school = schools[entry];
      const root = first[school];
      const size = first[school + 1] - root;
      if (end[school] < root + size) {
        keys[end[school]] = standings[entry] + ticket;
        holders[end[school]] = student;
        if (++end[school] < root + size) continue;
        for (let hole = (size >> 1) - 1; hole >= 0; hole--)
          sink(root, size, hole, keys[root + hole], holders[root + hole]);
      } else {
        waiting[rejected++] = holders[root];
        sink(root, size, 0, standings[entry] + ticket, student);
      }
      bar[school] = keys[root];
    }
    return rejected;
  }

  return (seed, capacities) => {
    open(capacities);
    for (let count = draw(seed); count > 0;) count = propose(count);
    return entries;
  };
}

/**
 * Repeats deferred acceptance on a market's ties as the tie-break `single` would break them for each seed.
 * It gives each student's entry, or -1. Null where one order of the students does not settle everything: with supervisors, several seats, or ties in students' own lists.
 */
export function redrawOf(market: Market): ((seed: number) => Int32Array) | null {
  const split = checkedMarket(market).choice?.split?.(market);
  if ((market.choice && !split) || market.preferences.ranks) return null;
  const parts = split?.market ?? market;
  const kernel = kernelOf(parts, standingsOf(market, split));
  return (seed) => {
    const entries = kernel(seed, parts.capacities).slice();
    for (let student = 0; split && student < entries.length; student++)
      if (entries[student] >= 0) entries[student] = split.wholeEntries[entries[student]];
    return entries;
  };
}
