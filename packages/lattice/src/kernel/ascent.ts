// From the school-optimal matching up to the student-optimal one, in about one pass over the schools'
// lists. It mirrors the descent, and is much the shorter way when students outnumber seats.
import type { Market } from '../market.js';
import { NOT_LISTED } from './cross-reference.js';
import { FINISHED, OFF_PATH, type RotationLog } from './rotation-log.js';

/** What an unplaced student holds: worse than any entry, but no worse than NOT_LISTED. */
const NOTHING = NOT_LISTED;

export class Ascent {
  /** For each slot, the student's entry for that school, or NOT_LISTED. */
  private readonly offers: Int32Array;
  /** A student takes an offer below the one that they hold. An absent student holds -1. */
  private readonly holding: Int32Array;
  /** For each school, the slot that it tries next. */
  private readonly scan: Int32Array;
  private readonly free: Int32Array;
  /** The schools that have seats to offer. The path's buffer takes the next round's. */
  private waiting: Int32Array;
  private path: Int32Array;
  /** For each school, its place on the path, OFF_PATH or FINISHED. */
  private readonly place: Int32Array;

  constructor(private readonly market: Market) {
    const { slots, schoolCount } = market;
    this.offers = new Int32Array(market.priorities.items.length).fill(NOT_LISTED);
    for (let entry = 0; entry < slots.length; entry++)
      if (slots[entry] !== NOT_LISTED) this.offers[slots[entry]] = entry;
    this.holding = new Int32Array(market.studentCount);
    this.scan = new Int32Array(schoolCount);
    this.free = new Int32Array(schoolCount);
    this.waiting = new Int32Array(schoolCount);
    this.path = new Int32Array(schoolCount);
    this.place = new Int32Array(schoolCount);
  }

  /** Deferred acceptance with schools proposing. */
  start(capacities: Float64Array, absent: Uint8Array): void {
    const { holding } = this;
    for (let student = 0; student < holding.length; student++) holding[student] = NOTHING | -absent[student];
    for (let count = this.openSchools(capacities); count > 0;) count = this.propose(count);
  }

  private openSchools(capacities: Float64Array): number {
    const { scan, free, waiting, place } = this;
    const { start } = this.market.priorities;
    let count = 0;
    for (let school = 0; school < scan.length; school++) {
      const seats = Math.min(capacities[school], start[school + 1] - start[school]) | 0;
      const isOpen = -seats >>> 31;
      scan[school] = start[school];
      free[school] = seats;
      place[school] = FINISHED + isOpen;
      waiting[count] = school;
      count += isOpen;
    }
    return count;
  }

  /** One round: each waiting school fills its seats. A school that loses a student waits for the next. */
  private propose(count: number): number {
    const { offers, holding, scan, free, path, waiting } = this;
    const { start, items: students } = this.market.priorities;
    const schools = this.market.preferences.items;
    let jilted = 0;
    for (let i = 0; i < count; i++) {
      const school = waiting[i];
      let seats = free[school];
      let slot = scan[school];
      for (const end = start[school + 1]; slot < end && seats > 0; slot++) {
        const held = holding[students[slot]];
        if (offers[slot] >= held) continue;
        holding[students[slot]] = offers[slot];
        seats--;
        if (held !== NOTHING && free[schools[held]]++ === 0) path[jilted++] = schools[held];
      }
      scan[school] = slot;
      free[school] = seats;
    }
    this.waiting = path;
    this.path = waiting;
    return jilted;
  }

  /** Undoes every rotation, last first. Follow school -> the next student who would take it -> their school. */
  finish(log: RotationLog): void {
    const { place } = this;
    for (let school = 0; school < place.length; school++) {
      while (place[school] === OFF_PATH) this.walkFrom(school, log);
    }
  }

  private walkFrom(root: number, log: RotationLog): void {
    const { offers, holding, scan, path, place } = this;
    const { start, items: students } = this.market.priorities;
    const schools = this.market.preferences.items;
    let length = 0;
    for (let school = root; ;) {
      if (place[school] === OFF_PATH) {
        place[school] = length;
        path[length++] = school;
      }
      const end = start[school + 1];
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
      this.undo(next, length - next, log);
      length = next;
      if (length === 0) return;
      school = path[length - 1];
    }
    while (length > 0) place[path[--length]] = FINISHED;
  }

  /** Logs the moves last first, as the whole log is reversed in the end. */
  private undo(from: number, size: number, log: RotationLog): void {
    const last = log.add(size) + size - 1;
    const { offers, holding, scan, path, place } = this;
    const students = this.market.priorities.items;
    for (let i = 0; i < size; i++) {
      const slot = scan[path[from + i]]++;
      log.moveStudent[last - i] = students[slot];
      log.moveTo[last - i] = holding[students[slot]];
      log.moveFrom[last - i] = holding[students[slot]] = offers[slot];
      place[path[from + i]] = OFF_PATH;
    }
  }

  /** Writes each student's entry, or -1. */
  copyEntries(entries: Int32Array): Int32Array {
    const { holding } = this;
    for (let student = 0; student < holding.length; student++)
      entries[student] = holding[student] === NOTHING ? -1 : holding[student];
    return entries;
  }
}
