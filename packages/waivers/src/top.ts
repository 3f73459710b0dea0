// The outcome of Kesten's efficiency-adjusted deferred acceptance, in one pass over the schools' lists (Faenza and
// Zhang, arXiv:1809.08506).
//
// Each school points to the first student on its list who would rather have it, and so to that student's school. A
// cycle is an exchange that helps all in it and passes over nobody who has not consented. A school that points to
// nobody is *settled*: nobody can enter it, so nobody can leave. A student who is unplaced or at a settled school
// can never move, so a school skips them if they consent, and is settled by them if they do not. Students only move
// up, so every scan only advances.
import type { Market } from '@smcut/lattice';

const [OFF_PATH, SETTLED] = [-1, -2];

/**
 * @param entries The student-optimal matching, which is changed into the top.
 * @param mayPass Whether the student, who holds `held` for good, lets others pass them at the school of `entry`.
 */
export function climb(
  market: Market,
  entries: Int32Array,
  mayPass: (student: number, entry: number, held: number) => boolean,
): void {
  const { schoolCount, slots, absent } = market;
  const { start: firstSlot, items: students } = market.priorities;
  const { start: firstEntry, items: schools } = market.preferences;
  /** For each slot, 1 + its entry if the student would rather have that than their first seat. */
  const wishes = new Int32Array(students.length);
  for (let student = 0; student < entries.length; student++) {
    const end = absent[student] ? 0 : entries[student] < 0 ? firstEntry[student + 1] : entries[student];
    for (let entry = firstEntry[student]; entry < end; entry++)
      if (slots[entry] < wishes.length) wishes[slots[entry]] = entry + 1;
  }
  const scan = firstSlot.slice();
  const path = new Int32Array(schoolCount);
  /** For each school, its place on the path, OFF_PATH or SETTLED. */
  const place = new Int32Array(schoolCount).fill(OFF_PATH);

  /** The school of the first student who can still move here, or -1. */
  function pointerOf(school: number): number {
    for (let slot = scan[school], end = firstSlot[school + 1]; slot < end; slot++) {
      const entry = wishes[slot] - 1;
      if (entry < 0) continue;
      const held = entries[students[slot]];
      if (held >= 0 && held <= entry) continue;
      scan[school] = slot;
      if (held >= 0 && place[schools[held]] !== SETTLED) return schools[held];
      if (!mayPass(students[slot], entry, held)) break;
    }
    return -1;
  }

  function walkFrom(root: number): void {
    let length = 0;
    for (let school = root; ;) {
      if (place[school] === OFF_PATH) path[(place[school] = length++)] = school;
      const next = pointerOf(school);
      if (next >= 0 && place[next] === OFF_PATH) {
        school = next;
        continue;
      }
      if (next < 0) place[path[--length]] = SETTLED;
      else {
        for (const first = place[next]; length > first;) {
          const member = path[--length];
          entries[students[scan[member]]] = wishes[scan[member]] - 1;
          place[member] = OFF_PATH;
        }
      }
      if (length === 0) return;
      school = path[length - 1];
    }
  }

  for (let school = 0; school < schoolCount; school++) while (place[school] === OFF_PATH) walkFrom(school);
}
