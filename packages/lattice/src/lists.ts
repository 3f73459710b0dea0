/** In place of an entry or a school: none. */
export const UNPLACED = -1;

/** Many integer lists in two flat arrays: list `i` is `items[start[i]]` up to `items[start[i + 1] - 1]`. */
export interface Lists {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Lists in order of preference, best first. */
export interface RankedLists extends Lists {
  /**
   * For each item, 1 + the number of items strictly ahead of it, so tied items share a rank.
   * Leave it out when nothing is tied.
   */
  readonly ranks?: Int32Array;
}

/** People who each take a limited number of students across their schools, or projects, in one order. */
export interface Supervisors {
  /** For each school, its supervisor or -1. */
  readonly of: Int32Array;
  readonly capacities: ArrayLike<number>;
  /** For each supervisor, students. */
  readonly priorities: RankedLists;
  readonly ids: readonly string[];
}

/** A market as integers: students and schools are numbered from 0. */
export interface MarketLists {
  /** For each student, schools. */
  readonly preferences: RankedLists;
  /** For each school, students. */
  readonly priorities: RankedLists;
  /** For each school, its seats. */
  readonly capacities: ArrayLike<number>;
  /** @defaultValue the indices as text */
  readonly studentIds?: readonly string[];
  /** @defaultValue the indices as text */
  readonly schoolIds?: readonly string[];
}

/** The same, where some schools may be the projects of supervisors. */
export interface SupervisedLists extends MarketLists {
  /** A supervised school's own priorities are replaced by its applicants, at their ranks with the supervisor. */
  readonly supervisors?: Supervisors;
  /** The sides whose ids were given as numbers. There, a number is read as an id, and not as an index. */
  readonly numericIds?: { readonly students: boolean; readonly schools: boolean };
  /** For each student, how many different schools they may hold. @defaultValue 1 each */
  readonly needs?: ArrayLike<number>;
}

/** Packs nested arrays into flat lists. */
export function packLists(rows: readonly ArrayLike<number>[]): Lists {
  const start = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (start[i + 1] = start[i] + row.length));
  const items = new Int32Array(start[rows.length]);
  rows.forEach((row, i) => copyInto(items, start[i], row));
  return { start, items };
}

/** Several times as fast as `set`, when the row is a plain array. */
function copyInto(items: Int32Array, first: number, row: ArrayLike<number>): void {
  for (let i = 0; i < row.length; i++) items[first + i] = row[i];
}

/** One list, as a view. */
export function listAt({ start, items }: Lists, index: number): Int32Array {
  return items.subarray(start[index], start[index + 1]);
}

/** Lists `values[i]`, or else `i`, under `keys[i]`, keeping their order. Negative keys are left out. */
export function groupBy(listCount: number, keys: ArrayLike<number>, values?: ArrayLike<number>): Lists {
  const start = new Int32Array(listCount + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) start[keys[i] + 1]++;
  for (let list = 0; list < listCount; list++) start[list + 1] += start[list];
  const next = start.slice();
  const items = new Int32Array(start[listCount]);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) items[next[keys[i]]++] = values ? values[i] : i;
  return { start, items };
}

/** A copy of `array` with room for at least `length` items. Room that is never used costs nothing, but each copy does. */
export function grown(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(length, 4 * array.length));
  larger.set(array);
  return larger;
}

/** For each item of some flat lists, the index of its list. */
export function ownersOf(start: Int32Array): Int32Array {
  const owners = new Int32Array(start[start.length - 1]);
  for (let list = 0, item = 0; item < owners.length; list++)
    while (item < start[list + 1]) owners[item++] = list;
  return owners;
}
