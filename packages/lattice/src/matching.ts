import { MarketError } from './errors.js';
import { groupBy, listAt, UNPLACED, type Lists } from './lists.js';
import { checkedMarket, requireOneSeat, type Market } from './market.js';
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

/** Puts a student's schools in the order of her list, and gives each row its own entry. */
function sortRows(
  { preferences: { start, items } }: Market,
  rows: readonly number[],
  schools: Int32Array,
  entries: Int32Array,
): void {
  const list = items.subarray(start[rows[0]], start[rows[0] + 1]);
  const own = schools.subarray(rows[0], rows[0] + rows.length);
  own.sort((a, b) => order(list.indexOf(a)) - order(list.indexOf(b)) || b - a);
  for (const row of rows)
    entries[row] = list.includes(schools[row]) ? start[row] + list.indexOf(schools[row]) : UNPLACED;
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
      const rows = market.rowsOf(student);
      const [row, wanted] = [
        rows.find((each) => !seen[each]),
        school === null ? UNPLACED : market.schoolIndex(school),
      ];
      if (row === undefined || (wanted >= 0 && rows.some((each) => schools[each] === wanted)))
        throw new MarketError(
          `student "${market.studentIds[rows[0]]}" occurs ${rows.length > 1 ? 'too often, or twice at one school' : 'twice'}`,
          { code: 'listed-twice' },
        );
      seen[row] = 1;
      schools[row] = wanted;
      if (rows.length > 1) sortRows(market, rows, schools, entries);
      else if (school !== null) entries[row] = market.entryOf(student, school);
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

  /** All the student's schools, best first. `schoolOf` gives the first of them. */
  schoolsOf(student: Agent): string[] {
    return this.market.rowsOf(student).flatMap((row) => this.market.schoolIds[this.schools[row]] ?? []);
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
      const [mine, theirs] = [this, other].map((each) =>
        each
          .toJSON()
          .map((row) => JSON.stringify(row))
          .sort()
          .join(),
      );
      return mine === theirs;
    }
    for (let student = 0; student < schools.length; student++)
      if (schools[student] !== this.schools[student]) return false;
    return schools.length === this.schools.length;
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
    requireOneSeat(this.market, 'a map from students to schools');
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
