// A *ranker* is whoever orders a school's applicants: the school, or its supervisor. Supervisors are
// numbered after the schools.
import {
  breakTies,
  groupBy,
  type Lists,
  type SupervisedLists,
  ownersOf,
  type RankedLists,
  sortTies,
} from '@smcut/lattice';

export function rankerOf({ supervisors, capacities }: SupervisedLists, school: number): number {
  const supervisor = supervisors?.of[school] ?? -1;
  return supervisor < 0 ? school : capacities.length + supervisor;
}

/** Changes the schools' lists and the supervisors'. `first` is the ranker of the first list. */
export function mapRankers(
  lists: SupervisedLists,
  change: (ranked: RankedLists, first: number) => RankedLists,
): SupervisedLists {
  const { supervisors } = lists;
  const priorities = change(lists.priorities, 0);
  if (!supervisors) return { ...lists, priorities };
  const theirs = { ...supervisors, priorities: change(supervisors.priorities, lists.capacities.length) };
  // This breaks no tie, and brings the supervised schools into step.
  return breakTies({ ...lists, priorities, supervisors: theirs }, { tieBreak: 'listed' }).lists;
}

/** A number for a student in a ranker's list. It is quickest when asked about one list after another. */
export type Key = (student: number, ranker: number) => number;

export const entriesByRanker = (lists: SupervisedLists): Lists =>
  groupBy(
    lists.capacities.length + (lists.supervisors?.ids.length ?? 0),
    lists.preferences.items.map((school) => rankerOf(lists, school)),
  );

/** From a number for each entry. Of a student's entries with one supervisor the lowest counts, and without any, Infinity. */
export function keyByEntry(lists: SupervisedLists, values: ArrayLike<number>): Key {
  const { start } = lists.preferences;
  const entries = entriesByRanker(lists);
  const studentOf = ownersOf(start);
  const keys = new Float64Array(start.length - 1).fill(Infinity);
  let loaded = entries.items.subarray(0, 0);
  let current = -1;
  return (student, ranker) => {
    if (ranker !== current) {
      for (const entry of loaded) keys[studentOf[entry]] = Infinity;
      current = ranker;
      loaded = entries.items.subarray(entries.start[ranker], entries.start[ranker + 1]);
      for (const entry of loaded) keys[studentOf[entry]] = Math.min(keys[studentOf[entry]], values[entry]);
    }
    return keys[student];
  };
}

/** Sorts every ranker's ties by the key. Those with equal keys stay in order. */
export const sortRankers = (lists: SupervisedLists, key: Key): SupervisedLists =>
  mapRankers(lists, (ranked, first) => sortTies(ranked, (student, list) => key(student, first + list)));

/** For each value, how many different ones are lower. NaN comes last. */
export function placesOf(values: Float64Array): Int32Array {
  const sorted = values.slice().sort();
  let count = 0;
  for (let i = 0; i < sorted.length && !Number.isNaN(sorted[i]); i++)
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  const places = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    let low = 0;
    for (let high = count; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] >= values[i]) high = middle;
      else low = middle + 1;
    }
    places[i] = low;
  }
  return places;
}
