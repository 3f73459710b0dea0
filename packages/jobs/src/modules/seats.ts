// What a user's module is given: a Map, which also knows ranks, rosters and the market.
import type { Problem } from '@smcut/io';
import type { Lists, Market, Matching } from '@smcut/lattice';

/** The market, in ids. Lists are best first, with any ties broken. An unknown id is an error. */
export interface MarketView {
  readonly students: readonly string[];
  readonly schools: readonly string[];
  readonly siblings: readonly (readonly string[])[];
  preferencesOf(student: string): string[];
  prioritiesOf(school: string): string[];
  capacityOf(school: string): number;
  activityOf(school: string): string | null;
}

/** From each student's id to their school's, or to null. Of several, it is their best. */
export interface Seats extends Map<string, string | null> {
  readonly market: MarketView;
  /** The student's rank of their school, from 1. Being unplaced ranks after the whole list. */
  rankOf(student: string): number;
  /** Their school's rank of the student, from 1, or null if they have no school. */
  schoolRankOf(student: string): number | null;
  /** In input order. */
  studentsAt(school: string): string[];
  /** All that a student who needs several seats holds, best first. */
  schoolsOf(student: string): string[];
}

/** Told what a module looks up, as a Map answers a slip with `undefined` and no complaint. */
export interface Watcher {
  asked(student: unknown, isKnown: boolean): void;
  /** `seats[key]`, where a Map has no such property. */
  indexed(key: string): void;
}

export function viewOf({ siblings, activities, lists }: Problem, market: Market): MarketView {
  const { studentIds, schoolIds } = lists;
  const named = ({ start, items }: Lists, owner: number, ids: readonly string[]): string[] =>
    Array.from(items.subarray(start[owner], start[owner + 1]), (item) => ids[item]);
  // Frozen, as every call of the module shares them.
  return Object.freeze({
    students: Object.freeze([...studentIds]),
    schools: Object.freeze([...schoolIds]),
    siblings: Object.freeze(
      siblings.map((group) => Object.freeze(Array.from(group, (child) => studentIds[child]))),
    ),
    preferencesOf: (student: string) => named(market.preferences, market.studentIndex(student), schoolIds),
    prioritiesOf: (school: string) => named(market.priorities, market.schoolIndex(school), market.studentIds),
    capacityOf: (school: string) => market.capacities[market.schoolIndex(school)],
    activityOf: (school: string) => activities[market.schoolIndex(school)],
  });
}

/** Its fields are private, so that a module finds no more properties on it than on any Map. */
export class WatchedSeats extends Map<string, string | null> implements Seats {
  readonly #matching: Matching;
  readonly #market: MarketView;
  readonly #watcher: Watcher;

  constructor(matching: Matching, market: MarketView, watcher: Watcher) {
    super();
    [this.#matching, this.#market, this.#watcher] = [matching, market, watcher];
    const { studentIds, schoolIds } = matching.market;
    matching.schools.forEach((school, row) => {
      if (studentIds[row] !== studentIds[row - 1])
        Map.prototype.set.call(this, studentIds[row], school < 0 ? null : schoolIds[school]);
    });
  }

  /** @internal */
  static noteIndexing(seats: object, key: string): void {
    if (#watcher in seats) seats.#watcher.indexed(key);
  }

  get market(): MarketView {
    return this.#market;
  }

  override get(student: string): string | null | undefined {
    const school = Map.prototype.get.call(this, student) as string | null | undefined;
    this.#watcher.asked(student, school !== undefined);
    return school;
  }

  rankOf(student: string): number {
    const rank = this.#matching.rankOf(student);
    this.#watcher.asked(student, true);
    return rank;
  }

  schoolRankOf(student: string): number | null {
    const { market, entries } = this.#matching;
    const entry = entries[market.studentIndex(student)];
    this.#watcher.asked(student, true);
    return entry < 0 ? null : market.schoolRank(entry);
  }

  schoolsOf(student: string): string[] {
    this.#watcher.asked(student, true);
    return this.#matching.schoolsOf(student);
  }

  studentsAt(school: string): string[] {
    return this.#matching.studentsAt(school);
  }
}

// A property that the class lacks is looked for here next, and so is seen.
Object.setPrototypeOf(
  WatchedSeats.prototype,
  new Proxy(Object.create(Map.prototype) as object, {
    get(map, key, seats: object): unknown {
      if (typeof key === 'string' && !(key in map)) WatchedSeats.noteIndexing(seats, key);
      return Reflect.get(map, key, seats);
    },
  }),
);
