// One step of the search: break the ties in favour of the present matching, draw some of them afresh, and run
// deferred acceptance. However ties are broken, the result is weakly stable.
import { type Random, Rosters } from '@smcut/lattice';
import type { Tied } from './tied.js';

export class Redraw {
  private readonly rosters: Rosters;
  /** For each student: the tie that they are in, as its first entry and its end; the entry to try; and how many are left. */
  private readonly first: Int32Array;
  private readonly end: Int32Array;
  private readonly next: Int32Array;
  private readonly left: Int32Array;
  private readonly isPromoted: Uint8Array;

  constructor(
    private readonly tied: Tied,
    private readonly random: Random,
  ) {
    const forStudents = (): Int32Array => new Int32Array(tied.parts.studentCount);
    this.rosters = new Rosters(tied.parts);
    [this.first, this.end, this.next, this.left] = [
      forStudents(),
      forStudents(),
      forStudents(),
      forStudents(),
    ];
    this.isPromoted = new Uint8Array(tied.parts.studentCount);
  }

  /**
   * @param share The chance that a student's ties are drawn afresh.
   * @param promote The chance that one who is turned away everywhere tries again and wins all ties (Király 2011).
   */
  from(present: Int32Array, share: number, promote: number): Int32Array {
    const { tied, rosters, random, isPromoted, end, left } = this;
    const { absent, preferences } = tied.parts;
    const favoured = present.map((entry) => (random() < share ? -1 : tied.firstPart(entry)));
    const held = new Int32Array(present.length).fill(-1);
    rosters.clear();
    isPromoted.fill(0);
    left.fill(0);
    end.set(preferences.start.subarray(0, end.length));
    for (let newcomer = 0; newcomer < held.length; newcomer++) {
      for (let student = newcomer; !absent[newcomer];) {
        const entry = this.nextEntry(student, favoured[student]);
        if (entry < 0) {
          if (isPromoted[student] || random() >= promote) break;
          isPromoted[student] = 1;
          end[student] = preferences.start[student];
          continue;
        }
        if (!tied.isOpen(entry)) continue;
        const luck = isPromoted[student] ? 0 : tied.firstPart(entry) === favoured[student] ? 1 : 2;
        const refused = rosters.offer(entry, 3 * tied.priorityOf(entry) + luck + random());
        if (refused === entry) continue;
        held[student] = entry;
        if (refused < 0) break;
        held[(student = tied.studentOf[refused])] = -1;
      }
    }
    return held;
  }

  /** Goes round each tie from the favoured entry, or from any. -1 at the end of the list. */
  private nextEntry(student: number, favoured: number): number {
    const { tied, first, end, next, left } = this;
    if (left[student] === 0) {
      const start = (first[student] = end[student]);
      if (start === tied.parts.preferences.start[student + 1]) return -1;
      const size = (left[student] = (end[student] = tied.tieEnd(start)) - start);
      const isHere = favoured >= start && favoured < start + size;
      next[student] = isHere
        ? favoured
        : size > 1
          ? tied.firstPart(start + Math.floor(this.random() * size))
          : start;
    }
    left[student]--;
    const entry = next[student];
    next[student] = entry + 1 < end[student] ? entry + 1 : first[student];
    return entry;
  }
}
