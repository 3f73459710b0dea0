// The entries that a weakly stable matching may use (after Pettersson and co-authors 2021), and the most
// students that any matching of them seats.
import type { Tied } from './tied.js';

/** The rules stop after this many rounds, or about this many entries. Stopping early only leaves more to search. */
const MOST_ROUNDS = 30;
const MOST_WORK = 4e6;

/**
 * 1 for each entry that is left when two rules have run:
 * - A student with fewer rivals at their rank or better than a part has seats gets nothing that would make them envy it.
 * - A part takes nobody strictly behind one who surely envies it, or behind a full house of those who do unless they are in it.
 */
export function possibleEntries(tied: Tied, isLate = (): boolean => false): Uint8Array {
  const { entryAt, priorityAt, studentOf } = tied;
  const { preferences, priorities, capacities } = tied.parts;
  const possible = new Uint8Array(studentOf.length).map((_, entry) => Number(tied.isOpen(entry)));
  let changed = true;
  const drop = (entry: number): void => {
    changed ||= possible[entry] === 1;
    possible[entry] = 0;
  };
  const wants = (entry: number): boolean => {
    for (let other = preferences.start[studentOf[entry]], end = tied.tieEnd(entry); other < end; other++)
      if (possible[other] && other !== entry && !tied.envies(entry, other)) return false;
    return true;
  };
  const guarantee = (entry: number): void => {
    for (let other = entry + 1; other < preferences.start[studentOf[entry] + 1]; other++)
      if (tied.envies(entry, other)) drop(other);
  };
  for (
    let round = 0;
    changed && round < Math.min(MOST_ROUNDS, MOST_WORK / possible.length) && !isLate();
    round++
  ) {
    changed = false;
    capacities.forEach((seats, part) => {
      const end = priorities.start[part + 1];
      const entries = entryAt.subarray(priorities.start[part], end).filter((entry) => entry >= 0);
      const rankOf = (i: number): number => priorityAt[tied.parts.slots[entries[i]]];
      for (let first = 0, last = 0, rivals = 0, wanters = 0; first < entries.length; first = last) {
        const isClosed = wanters >= seats;
        for (; last < entries.length && rankOf(last) === rankOf(first); last++)
          rivals += possible[entries[last]];
        for (let i = first; i < last; i++) {
          if (isClosed) drop(entries[i]);
          else if (rivals - possible[entries[i]] < seats) guarantee(entries[i]);
          if (!isClosed && wants(entries[i])) wanters += possible[entries[i]] ? 1 : seats;
        }
      }
    });
  }
  return possible;
}

/** A largest matching of the possible entries, stable or not, by augmenting paths from `start`. Null if it gets late. */
export function largestMatching(
  tied: Tied,
  possible: Uint8Array,
  start: Int32Array,
  isLate: () => boolean,
): Int32Array | null {
  const { entryAt, studentOf } = tied;
  const { preferences, priorities, capacities } = tied.parts;
  const [held, free] = [start.slice(), capacities.slice()];
  for (const entry of held) if (entry >= 0) free[preferences.items[entry]]--;
  for (let isLarger = true; isLarger;) {
    if (isLate()) return null;
    isLarger = false;
    const [cursor, isSeen] = [priorities.start.slice(), new Uint8Array(free.length)];
    for (let root = 0; root < free.length; root++) {
      // The part at the end of the path has a seat for one who may come from the next.
      for (let path = [root]; path.length > 0 && free[root] > 0;) {
        const part = path[path.length - 1];
        isSeen[part] = 1;
        const entry = cursor[part] < priorities.start[part + 1] ? entryAt[cursor[part]++] : NaN;
        const own = entry >= 0 && possible[entry] ? held[studentOf[entry]] : NaN;
        if (Number.isNaN(entry)) path.pop();
        else if (own >= 0 && !isSeen[preferences.items[own]]) path.push(preferences.items[own]);
        else if (own < 0) {
          for (const each of path) {
            held[studentOf[entryAt[cursor[each] - 1]]] = entryAt[cursor[each] - 1];
            isSeen[each] = 0;
          }
          free[root]--;
          isLarger = true;
          path = [root];
        }
      }
    }
  }
  return held;
}
