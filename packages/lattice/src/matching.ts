import { MarketError } from './errors.js';
import { groupBy, listAt, type Lists, UNPLACED } from './lists.js';
import { checkedMarket, type Market } from './market.js';
import type { Agent } from './names.js';

export interface Pair {
  student: string;
  school: string;
}

/** A student with their school, or with null. */
export interface Placement {
  student: string;
  school: string | null;
}

function schoolsAt(entries: Int32Array, schools: Int32Array): Int32Array {
  const assignment = new Int32Array(entries.length);
  for (let student = 0; student < entries.length; student++) {
    assignment[student] = entries[student] < 0 ? UNPLACED : schools[entries[student]];
  }
  return assignment;
}

/** Who sits where. It need not be stable, and it never changes. */
export class Matching implements Iterable<Placement> {
  private rosters?: Lists;

  private constructor(
    readonly market: Market,
    /** For each student, their entry: -1 if they have no school, or one that they do not list. */
    readonly entries: Int32Array,
    /** For each student, the index of their school, or -1. */
    readonly schools: Int32Array,
  ) {}

  /** Takes what `toJSON` or `toMap` gives. Students who are not mentioned are unplaced. */
  static from(
    market: Market,
    placements: Iterable<{ student: Agent; school: Agent | null } | [student: Agent, school: Agent | null]>,
  ): Matching {
    checkedMarket(market);
    const entries = new Int32Array(market.studentCount).fill(UNPLACED);
    const schools = entries.slice();
    const seen = new Uint8Array(market.studentCount);
    for (const placement of placements) {
      const [student, school] = Array.isArray(placement) ? placement : [placement.student, placement.school];
      const index = market.studentIndex(student);
      if (seen[index])
        throw new MarketError(`student "${market.studentIds[index]}" occurs twice`, { code: 'listed-twice' });
      seen[index] = 1;
      if (school === null) continue;
      schools[index] = market.schoolIndex(school);
      entries[index] = market.entryOf(student, school);
    }
    return new Matching(market, entries, schools);
  }

  /** For algorithms: takes over an array with each student's own entry or -1, unchecked. */
  static fromEntries(market: Market, entries: Int32Array): Matching {
    return new Matching(market, entries, schoolsAt(entries, market.preferences.items));
  }

  /** How many students have a school. */
  get size(): number {
    let placed = 0;
    for (let student = 0; student < this.schools.length; student++) if (this.schools[student] >= 0) placed++;
    return placed;
  }

  schoolOf(student: Agent): string | null {
    const school = this.schools[this.market.studentIndex(student)];
    return school < 0 ? null : this.market.schoolIds[school];
  }

  /** The school's students, in input order. */
  studentsAt(school: Agent): string[] {
    this.rosters ??= groupBy(this.market.schoolCount, this.schools);
    return Array.from(
      listAt(this.rosters, this.market.schoolIndex(school)),
      (index) => this.market.studentIds[index],
    );
  }

  /** The student's rank of their school, from 1. Being unplaced ranks after the whole list. */
  rankOf(student: Agent): number {
    const index = this.market.studentIndex(student);
    return this.market.studentRank(index, this.entries[index]);
  }

  /** Whether both seat everyone alike. Matchings of different markets are compared by id. */
  equals(other: Matching): boolean {
    const { schools } = other;
    if (other.market.preferences !== this.market.preferences) {
      const [mine, theirs] = [this.toMap(), other.toMap()];
      return (
        mine.size === theirs.size && [...mine].every(([student, school]) => theirs.get(student) === school)
      );
    }
    return (
      schools.length === this.schools.length &&
      this.schools.every((school, student) => school === schools[student])
    );
  }

  /** One row for each student who is present, in input order. */
  toJSON(): Placement[] {
    const { studentIds, schoolIds, absent } = this.market;
    const rows: Placement[] = [];
    this.schools.forEach((school, student) => {
      if (!absent[student])
        rows.push({ student: studentIds[student], school: school < 0 ? null : schoolIds[school] });
    });
    return rows;
  }

  /** The rows of `toJSON`. */
  [Symbol.iterator](): Iterator<Placement> {
    return this.toJSON().values();
  }

  /** From the id of each student who is present to their school's, or to null. */
  toMap(): Map<string, string | null> {
    return new Map(this.toJSON().map(({ student, school }) => [student, school]));
  }
}

/** Entries of one student compare by size, once -1 is read as the largest. */
const order = (entry: number): number => entry >>> 0;

function requireOneMarket(a: Matching, b: Matching): void {
  if (a.market.preferences !== b.market.preferences)
    throw new MarketError('the matchings are of different markets');
}

function combine(a: Matching, b: Matching, pick: (x: number, y: number) => number): Matching {
  requireOneMarket(a, b);
  return Matching.fromEntries(
    a.market,
    a.entries.map((entry, student) => pick(order(entry), order(b.entries[student]))),
  );
}

/** Gives every student the better of their two schools. It is stable if both are (Lemma 1). */
export function join(a: Matching, b: Matching): Matching {
  return combine(a, b, Math.min);
}

/** Gives every student the worse of their two schools. It is stable if both are (Lemma 1). */
export function meet(a: Matching, b: Matching): Matching {
  return combine(a, b, Math.max);
}

/** How the students like `a` against `b`: `better` means that some prefer it and none prefers `b`. */
export function compare(a: Matching, b: Matching): 'equal' | 'better' | 'worse' | 'incomparable' {
  requireOneMarket(a, b);
  const gains = a.entries.some((entry, student) => order(entry) < order(b.entries[student]));
  const losses = a.entries.some((entry, student) => order(entry) > order(b.entries[student]));
  if (gains) return losses ? 'incomparable' : 'better';
  return losses ? 'worse' : 'equal';
}
