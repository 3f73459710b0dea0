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
/** In a table's cell, in place of 1 + a place in the school's list: the student's own list has come to it already. */
const READ = 0xffff;

const listedTwice = (side: 'student' | 'school', owner: string, item: string): MarketError =>
  new MarketError(`${side} "${owner}" lists "${item}" twice`, { code: 'listed-twice' });

const noSuch = (side: 'student' | 'school', index: number): MarketError =>
  new MarketError(`there is no ${side} number ${index}`);

export function crossReference(
  preferences: Lists,
  priorities: Lists,
  students: Names,
  schools: Names,
): Int32Array {
  if (students.count < READ && students.count * schools.count <= DENSE * preferences.items.length)
    return byTable(preferences, priorities, students, schools);
  const { slots, first, next } =
    dealAsIfMutual(preferences, priorities) ?? dealByCount(preferences, priorities);
  const { pickUp, layDown } = handOf(slots, preferences, priorities, students, schools);
  for (let student = 0, from = first; student < students.count; from = next[student++]) {
    pickUp(student, from, next[student]);
    layDown(student);
  }
  return slots.subarray(0, preferences.items.length);
}

/**
 * For dense lists, a table has each student's place at each school, which takes half the passes. It is laid out in bands
 * of students whose cells at one school share a cache line, and lies in the half of the result that is written last.
 */
function byTable(preferences: Lists, priorities: Lists, students: Names, schools: Names): Int32Array {
  const { start: firstEntry, items: wanted } = preferences;
  const { start: firstSlot, items: listed } = priorities;
  const [studentCount, schoolCount] = [students.count, schools.count];
  const bits = Math.max(1, Math.min(5, 28 - Math.clz32(studentCount)));
  const lastInBand = (1 << bits) - 1;
  const bands = (studentCount + lastInBand) >> bits;
  // Bands a power of two apart would compete for the same lines of the cache.
  const bandSize = (schoolCount | 1) << bits;
  const slots = new Int32Array(bands * bandSize + bandSize / 2);
  const table = new Uint16Array(slots.buffer, 2 * (bands + 1) * bandSize);

  function fillColumn(school: number): void {
    const first = firstSlot[school];
    for (let slot = first, end = firstSlot[school + 1]; slot < end; slot++) {
      const student = listed[slot];
      if (student >>> 0 >= studentCount) throw noSuch('student', student);
      const cell = Math.imul(student >> bits, bandSize) + (school << bits) + (student & lastInBand);
      if (table[cell] !== 0) throw listedTwice('school', schools.ids[school], students.ids[student]);
      table[cell] = slot - first + 1;
    }
  }

  function readRow(student: number): void {
    const row = Math.imul(student >> bits, bandSize) + (student & lastInBand);
    for (let entry = firstEntry[student], end = firstEntry[student + 1]; entry < end; entry++) {
      const school = wanted[entry];
      if (school >>> 0 >= schoolCount) throw noSuch('school', school);
      const place = table[row + (school << bits)];
      if (place === READ) throw listedTwice('student', students.ids[student], schools.ids[school]);
      table[row + (school << bits)] = READ;
      slots[entry] = place > 0 ? firstSlot[school] + place - 1 : NOT_LISTED;
    }
  }

  // A page that is read before it is written is mapped twice.
  table.fill(0);
  for (let school = 0; school < schoolCount; school++) fillColumn(school);
  for (let student = 0; student < studentCount; student++) readRow(student);
  return slots.subarray(0, wanted.length);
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
  const next = start.slice(0, -1);
  const hands = { slots: new Int32Array(items.length), first: 0, next };
  deal(priorities, hands);
  for (let student = 0; student < next.length; student++)
    if (next[student] !== start[student + 1]) return null;
  return hands;
}

function dealByCount({ start }: Lists, priorities: Lists): Hands {
  const next = new Int32Array(start.length);
  countMentions(priorities.items, next);
  const first = placeHands(next, start);
  const hands = { slots: new Int32Array(first + priorities.items.length), first, next };
  deal(priorities, hands);
  return hands;
}

function countMentions(students: Int32Array, counts: Int32Array): void {
  for (let slot = 0; slot < students.length; slot++) {
    const student = students[slot];
    if (student < 0 || student >= counts.length - 1) throw noSuch('student', student);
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

function deal(priorities: Lists, hands: Hands): void {
  const { start, items: students } = priorities;
  const { slots, next } = hands;
  const dealList = (from: number, end: number): void => {
    for (let slot = from; slot < end; slot++) slots[next[students[slot]]++] = slot;
  };
  for (let school = 1; school < start.length; school++) dealList(start[school - 1], start[school]);
}

/** One student's slots, by school. */
interface Hand {
  readonly pickUp: (student: number, from: number, end: number) => void;
  readonly layDown: (student: number) => void;
}

function handOf(
  hands: Int32Array,
  preferences: Lists,
  priorities: Lists,
  students: Names,
  schools: Names,
): Hand {
  const slots = hands;
  const { start: firstEntry, items: listed } = preferences;
  const { start: firstSlot, items } = priorities;
  const slotAt = new Int32Array(schools.count);
  // For each school: twice the last student whom it lists, or that plus 1 for the last who lists it.
  const stamp = new Int32Array(schools.count).fill(-1);
  // For each stretch of slots, the school of the first. With a few stretches to a list, the table stays in
  // the cache and is seldom off by one.
  const stretchBits = Math.max(0, 28 - Math.clz32(items.length / schools.count));
  const schoolNear = new Int32Array((items.length >> stretchBits) + 1);
  for (let school = 0, stretch = 0; school < schools.count; school++)
    while (stretch << stretchBits < firstSlot[school + 1]) schoolNear[stretch++] = school;

  function pickUp(student: number, from: number, end: number): void {
    for (let i = from, previous = -1; i < end; i++) {
      const slot = slots[i];
      let school = schoolNear[slot >> stretchBits];
      while (slot >= firstSlot[school + 1]) school++;
      if (school === previous) throw listedTwice('school', schools.ids[school], students.ids[student]);
      previous = school;
      stamp[school] = 2 * student;
      slotAt[school] = slot;
    }
  }

  function layDown(student: number): void {
    for (let entry = firstEntry[student], end = firstEntry[student + 1]; entry < end; entry++) {
      const school = listed[entry];
      if (school < 0 || school >= stamp.length) throw noSuch('school', school);
      if (stamp[school] > 2 * student)
        throw listedTwice('student', students.ids[student], schools.ids[school]);
      slots[entry] = stamp[school] === 2 * student ? slotAt[school] : NOT_LISTED;
      stamp[school] = 2 * student + 1;
    }
  }

  return { pickUp, layDown };
}

/** Whether the pairs are all the entries in order, as in a full table of costs. */
function areEntries({ start, items }: Lists, students: Int32Array, schools: Int32Array): boolean {
  for (let pair = 0; pair < items.length; pair++)
    if (schools[pair] !== items[pair] || !(start[students[pair]] <= pair && pair < start[students[pair] + 1]))
      return false;
  return students.length === items.length;
}

/** For each pair, the school's entry in the student's list, or -1. */
export function findEntries(
  lists: Lists,
  schoolCount: number,
  students: Int32Array,
  schools: Int32Array,
): Int32Array {
  const { start, items } = lists;
  const entries = new Int32Array(students.length);
  if (entries.length === 0 || areEntries(lists, students, schools)) {
    for (let pair = 0; pair < entries.length; pair++) entries[pair] = pair;
    return entries;
  }
  const pairs = groupBy(start.length - 1, students);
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
