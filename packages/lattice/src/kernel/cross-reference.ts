// Finds, for every entry of a student's list, that student's slot in the school's list.
// The entries are dealt out by school and gathered back, so every pass walks memory in order.
import { MarketError } from '../errors.js';
import { groupBy, type Lists } from '../lists.js';
import type { Names } from '../names.js';

/** The slot of a student whom the school does not list. It is worse than every real slot. */
export const NOT_LISTED = 2 ** 30 - 1;

export function crossReference(
  preferences: Lists,
  priorities: Lists,
  students: Names,
  schools: Names,
): Int32Array {
  const start = applicantStarts(preferences.items, priorities.start.length - 1);
  const applicants = new Int32Array(preferences.items.length);
  dealOut(preferences, start.slice(), applicants);
  const slotOf = new Int32Array(preferences.start.length - 1).fill(-1);
  for (let school = 0; school + 1 < start.length; school++) {
    const twiceListed = noteSlots(
      priorities.items,
      priorities.start[school],
      priorities.start[school + 1],
      slotOf,
    );
    if (twiceListed >= 0) {
      throw new MarketError(`school "${schools.ids[school]}" lists "${students.ids[twiceListed]}" twice`);
    }
    const repeater = replaceBySlots(
      applicants,
      start[school],
      start[school + 1],
      slotOf,
      priorities.start[school],
    );
    if (repeater >= 0) {
      throw new MarketError(`student "${students.ids[repeater]}" lists "${schools.ids[school]}" twice`);
    }
  }
  return gather(preferences.items, start, applicants);
}

function applicantStarts(schools: Int32Array, schoolCount: number): Int32Array {
  const start = new Int32Array(schoolCount + 1);
  countSchools(schools, start);
  for (let school = 0; school < schoolCount; school++) start[school + 1] += start[school];
  return start;
}

function countSchools(schools: Int32Array, counts: Int32Array): void {
  for (let entry = 0; entry < schools.length; entry++) {
    const school = schools[entry];
    if (school < 0 || school >= counts.length - 1)
      throw new MarketError(`there is no school number ${school}`);
    counts[school + 1]++;
  }
}

function dealOut({ start, items }: Lists, next: Int32Array, applicants: Int32Array): void {
  for (let student = 0, entry = 0; student + 1 < start.length; student++) {
    for (const end = start[student + 1]; entry < end; entry++) applicants[next[items[entry]]++] = student;
  }
}

/** Slots only grow, so older notes need no clearing. Returns a student listed twice, or -1. */
function noteSlots(students: Int32Array, first: number, end: number, slotOf: Int32Array): number {
  for (let slot = first; slot < end; slot++) {
    const student = students[slot];
    if (student < 0 || student >= slotOf.length)
      throw new MarketError(`there is no student number ${student}`);
    if (slotOf[student] >= first) return student;
    slotOf[student] = slot;
  }
  return -1;
}

/** Returns a student who applied twice, or -1. */
function replaceBySlots(
  applicants: Int32Array,
  first: number,
  end: number,
  slotOf: Int32Array,
  firstSlot: number,
): number {
  for (let i = first, previous = -1; i < end; i++) {
    const student = applicants[i];
    if (student === previous) return student;
    previous = student;
    applicants[i] = slotOf[student] >= firstSlot ? slotOf[student] : NOT_LISTED;
  }
  return -1;
}

function gather(schools: Int32Array, next: Int32Array, dealt: Int32Array): Int32Array {
  const slots = new Int32Array(schools.length);
  for (let entry = 0; entry < schools.length; entry++) slots[entry] = dealt[next[schools[entry]]++];
  return slots;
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
