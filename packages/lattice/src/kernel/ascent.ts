// From the school-optimal matching up to the student-optimal one, in about one pass over the schools'
// lists. It mirrors the descent, and is much the shorter way when students outnumber seats.
import type { Market } from '../market.js';
import { NOT_LISTED } from './cross-reference.js';
import { FINISHED, OFF_PATH, type RotationLog } from './rotation-log.js';

/** What an unplaced student holds: worse than any entry, but no worse than NOT_LISTED. */
const NOTHING = NOT_LISTED;

export interface Ascent {
  /** Deferred acceptance with schools proposing. */
  start(capacities: Float64Array, absent: Uint8Array): void;
  /** Undoes every rotation, last first. */
  finish(log: RotationLog): void;
  /** Writes each student's entry, or -1. */
  copyEntries(entries: Int32Array): Int32Array;
}

/** For each slot, the student's entry for that school, or NOT_LISTED. */
function offersOf({ slots, priorities }: Market): Int32Array {
  const offers = new Int32Array(priorities.items.length).fill(NOT_LISTED);
  for (let entry = 0; entry < slots.length; entry++)
    if (slots[entry] !== NOT_LISTED) offers[slots[entry]] = entry;
  return offers;
}

export function ascentOf(market: Market): Ascent {
  const { studentCount, schoolCount } = market;
  const { start: firstSlot, items: students } = market.priorities;
  const schools = market.preferences.items;
  const offers = offersOf(market);
  /** A student takes an offer below the one that they hold. An absent student holds -1. */
  const holding = new Int32Array(studentCount);
  /** For each school, the slot that it tries next. */
  const scan = new Int32Array(schoolCount);
  const free = new Int32Array(schoolCount);
  /** The schools that have seats to offer. */
  const waiting = new Int32Array(schoolCount);
  const path = new Int32Array(schoolCount);
  /** For each school, its place on the path, OFF_PATH or FINISHED. */
  const place = new Int32Array(schoolCount);

  function start(capacities: Float64Array, absent: Uint8Array): void {
    for (let student = 0; student < studentCount; student++) holding[student] = NOTHING | -absent[student];
    for (let count = openSchools(capacities); count > 0;) count = propose(count);
  }

  function openSchools(capacities: Float64Array): number {
    let count = 0;
    for (let school = 0; school < schoolCount; school++) {
      const seats = Math.min(capacities[school], firstSlot[school + 1] - firstSlot[school]) | 0;
      const isOpen = -seats >>> 31;
      scan[school] = firstSlot[school];
      free[school] = seats;
      place[school] = FINISHED + isOpen;
      waiting[count] = school;
      count += isOpen;
    }
    return count;
  }

  /** One round: each waiting school fills its seats. One that loses a student waits, in the path's buffer, for the next. */
  function propose(count: number): number {
    let jilted = 0;
    for (let i = 0; i < count; i++) {
      const school = waiting[i];
      let seats = free[school];
      let slot = scan[school];
      for (const end = firstSlot[school + 1]; slot < end && seats > 0; slot++) {
        const held = holding[students[slot]];
        if (offers[slot] >= held) continue;
        holding[students[slot]] = offers[slot];
        seats--;
        if (held !== NOTHING && free[schools[held]]++ === 0) path[jilted++] = schools[held];
      }
      scan[school] = slot;
      free[school] = seats;
    }
    for (let i = 0; i < jilted; i++) waiting[i] = path[i];
    return jilted;
  }

  function finish(log: RotationLog): void {
    for (let school = 0; school < schoolCount; school++) {
      while (place[school] === OFF_PATH) walkFrom(school, log);
    }
  }

  /** Follow school -> the next student who would take it -> their school. */
  function walkFrom(root: number, log: RotationLog): void {
    let length = 0;
    for (let school = root; ;) {
      if (place[school] === OFF_PATH) {
        place[school] = length;
        path[length++] = school;
      }
      const end = firstSlot[school + 1];
      let slot = scan[school];
      while (slot < end && offers[slot] >= holding[students[slot]]) slot++;
      scan[school] = slot;
      const held = slot < end ? holding[students[slot]] : NOTHING;
      const next = held === NOTHING ? FINISHED : place[schools[held]];
      if (next === FINISHED) break;
      if (next === OFF_PATH) {
        school = schools[held];
        continue;
      }
      undo(next, length - next, log);
      length = next;
      if (length === 0) return;
      school = path[length - 1];
    }
    while (length > 0) place[path[--length]] = FINISHED;
  }

  /** Logs the moves last first, as the whole log is reversed in the end. */
  function undo(from: number, size: number, log: RotationLog): void {
    const last = log.add(size) + size - 1;
    for (let i = 0; i < size; i++) {
      const slot = scan[path[from + i]]++;
      log.moveStudent[last - i] = students[slot];
      log.moveTo[last - i] = holding[students[slot]];
      log.moveFrom[last - i] = holding[students[slot]] = offers[slot];
      place[path[from + i]] = OFF_PATH;
    }
  }

  function copyEntries(entries: Int32Array): Int32Array {
    for (let student = 0; student < studentCount; student++)
      entries[student] = holding[student] === NOTHING ? -1 : holding[student];
    return entries;
  }

  return { start, finish, copyEntries };
}
