// Finds, for every entry of a student's list, that student's slot in the school's list. The slots are
// dealt out to their students, and each student's are then put in the order of their list. Both steps use
// the buffer of the result, as fresh memory costs more than the work does.
import { MarketError } from '../errors.js';
import { groupBy, type Lists } from '../lists.js';
import type { Names } from '../names.js';

/** The slot of a student whom the school does not list. It is worse than every real slot. */
export const NOT_LISTED = 2 ** 30 - 1;

/** Lists are dense if a table of all pairs is at most this many times their size. */
const DENSE = 1.25;
/** The table is filled this many columns at a time, in a buffer that stays in the cache. */
const BAND = 16;

const listedTwice = (side: 'student' | 'school', owner: string, item: string): MarketError =>
  new MarketError(`${side} "${owner}" lists "${item}" twice`, { code: 'listed-twice' });

export function crossReference(
  preferences: Lists,
  priorities: Lists,
  students: Names,
  schools: Names,
): Int32Array {
  if (students.count * schools.count <= DENSE * preferences.items.length)
    return byTable(preferences, priorities, students, schools);
  const { slots, first, next } =
    dealAsIfMutual(preferences, priorities) ?? dealByCount(preferences, priorities);
  const hand = new Hand(priorities, students, schools);
  for (let student = 0, from = first; student < students.count; from = next[student++]) {
    hand.pickUp(student, slots, from, next[student]);
    hand.layDown(student, slots, preferences);
  }
  return slots.subarray(0, preferences.items.length);
}

/** For dense lists, a student's hand is a row of a table with 1 + the slot at each school, which takes half the passes. */
function byTable(preferences: Lists, priorities: Lists, students: Names, schools: Names): Int32Array {
  const table = new Int32Array(students.count * schools.count);
  const row = new Int32Array(schools.count);
  const band = new Int32Array(students.count * BAND);
  for (let first = 0; first < schools.count; first += BAND) {
    const width = Math.min(BAND, schools.count - first);
    for (let school = first; school < first + width; school++) {
      const slot = fillColumn(
        band,
        school - first,
        priorities.items,
        priorities.start[school],
        priorities.start[school + 1],
      );
      const student = priorities.items[slot];
      if (slot >= 0)
        throw student in students.ids
          ? listedTwice('school', schools.ids[school], students.ids[student])
          : new MarketError(`there is no student number ${student}`);
    }
    copyBand(band, width, table, first, row.length);
    band.fill(0);
  }
  for (let student = 0; student < students.count; student++) {
    row.set(table.subarray(student * row.length, (student + 1) * row.length));
    const entry = readRow(
      table,
      row,
      preferences.items,
      preferences.start[student],
      preferences.start[student + 1],
    );
    const school = preferences.items[entry];
    if (entry >= 0)
      throw school in schools.ids
        ? listedTwice('student', students.ids[student], schools.ids[school])
        : new MarketError(`there is no school number ${school}`);
  }
  return table.subarray(0, preferences.items.length);
}

/** Returns the first slot whose student is repeated or unknown, or -1. */
function fillColumn(
  band: Int32Array,
  column: number,
  students: Int32Array,
  first: number,
  end: number,
): number {
  for (let slot = first; slot < end; slot++) {
    const cell = students[slot] * BAND + column;
    if (band[cell] !== 0) return slot;
    band[cell] = slot + 1;
  }
  return -1;
}

function copyBand(band: Int32Array, width: number, table: Int32Array, to: number, rowLength: number): void {
  for (let from = 0; from < band.length; from += BAND, to += rowLength)
    for (let column = 0; column < width; column++) table[to + column] = band[from + column];
}

/** Returns the first entry whose school is repeated or unknown, or -1. */
function readRow(
  slots: Int32Array,
  row: Int32Array,
  schools: Int32Array,
  first: number,
  end: number,
): number {
  for (let entry = first; entry < end; entry++) {
    const found = row[schools[entry]];
    if (!(found >= 0)) return entry;
    slots[entry] = found > 0 ? found - 1 : NOT_LISTED;
    row[schools[entry]] = -1;
  }
  return -1;
}

/** Student `a`'s hand ends at `next[a]`, where that of the next student starts. */
interface Hands {
  readonly slots: Int32Array;
  readonly first: number;
  readonly next: Int32Array;
}

/** Where both sides list the same pairs, each hand is as long as the student's list. Null if one is not. */
function dealAsIfMutual({ start, items }: Lists, priorities: Lists): Hands | null {
  if (items.length !== priorities.items.length) return null;
  const [slots, next] = [new Int32Array(items.length), start.slice(0, -1)];
  deal(priorities.items, next, slots);
  for (let student = 0; student < next.length; student++)
    if (next[student] !== start[student + 1]) return null;
  return { slots, first: 0, next };
}

function dealByCount({ start }: Lists, { items }: Lists): Hands {
  const next = new Int32Array(start.length);
  countMentions(items, next);
  const first = placeHands(next, start);
  const slots = new Int32Array(first + items.length);
  deal(items, next, slots);
  return { slots, first, next };
}

function countMentions(students: Int32Array, counts: Int32Array): void {
  for (let slot = 0; slot < students.length; slot++) {
    const student = students[slot];
    if (student < 0 || student >= counts.length - 1)
      throw new MarketError(`there is no student number ${student}`);
    counts[student + 1]++;
  }
}

/** Turns counts into where each hand starts: late enough that no student's result overwrites a later hand. */
function placeHands(counts: Int32Array, resultStart: Int32Array): number {
  let shift = 0;
  for (let student = 1; student < counts.length; student++) {
    counts[student] += counts[student - 1];
    shift = Math.max(shift, resultStart[student] - counts[student]);
  }
  for (let student = 0; shift > 0 && student < counts.length; student++) counts[student] += shift;
  return shift;
}

function deal(students: Int32Array, next: Int32Array, hands: Int32Array): void {
  for (let slot = 0; slot < students.length; slot++) hands[next[students[slot]]++] = slot;
}

/** One student's slots, by school. */
class Hand {
  private readonly slotAt: Int32Array;
  /** For each school: twice the last student whom it lists, or that plus 1 for the last who lists it. */
  private readonly stamp: Int32Array;
  /** For each stretch of 2^`stretchBits` slots, the school of the first. */
  private readonly schoolNear: Int32Array;
  private readonly stretchBits: number;

  constructor(
    private readonly priorities: Lists,
    private readonly students: Names,
    private readonly schools: Names,
  ) {
    const { start, items } = priorities;
    this.slotAt = new Int32Array(schools.count);
    this.stamp = new Int32Array(schools.count).fill(-1);
    // A few stretches to a list: the table stays in the cache, and is seldom off by one.
    this.stretchBits = Math.max(0, 28 - Math.clz32(items.length / schools.count));
    this.schoolNear = new Int32Array((items.length >> this.stretchBits) + 1);
    for (let school = 0, stretch = 0; school < schools.count; school++)
      while (stretch << this.stretchBits < start[school + 1]) this.schoolNear[stretch++] = school;
  }

  pickUp(student: number, hands: Int32Array, from: number, end: number): void {
    const { slotAt, stamp, schoolNear, stretchBits } = this;
    const { start } = this.priorities;
    for (let i = from, previous = -1; i < end; i++) {
      const slot = hands[i];
      let school = schoolNear[slot >> stretchBits];
      while (slot >= start[school + 1]) school++;
      if (school === previous)
        throw listedTwice('school', this.schools.ids[school], this.students.ids[student]);
      previous = school;
      stamp[school] = 2 * student;
      slotAt[school] = slot;
    }
  }

  layDown(student: number, slots: Int32Array, { start, items }: Lists): void {
    const { slotAt, stamp } = this;
    for (let entry = start[student], end = start[student + 1]; entry < end; entry++) {
      const school = items[entry];
      if (school < 0 || school >= stamp.length) throw new MarketError(`there is no school number ${school}`);
      if (stamp[school] > 2 * student)
        throw listedTwice('student', this.students.ids[student], this.schools.ids[school]);
      slots[entry] = stamp[school] === 2 * student ? slotAt[school] : NOT_LISTED;
      stamp[school] = 2 * student + 1;
    }
  }
}

/** For each pair, the school's entry in the student's list, or -1. */
export function findEntries(
  { start, items }: Lists,
  schoolCount: number,
  students: Int32Array,
  schools: Int32Array,
): Int32Array {
  const pairs = groupBy(start.length - 1, students);
  const entries = new Int32Array(students.length);
  const entryOf = new Int32Array(schoolCount).fill(-1);
  for (let student = 0; student + 1 < start.length; student++) {
    if (pairs.start[student] === pairs.start[student + 1]) continue;
    for (let entry = start[student]; entry < start[student + 1]; entry++) entryOf[items[entry]] = entry;
    for (let i = pairs.start[student]; i < pairs.start[student + 1]; i++) {
      const entry = entryOf[schools[pairs.items[i]]];
      entries[pairs.items[i]] = entry >= start[student] ? entry : -1;
    }
  }
  return entries;
}
