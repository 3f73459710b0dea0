// Irving, Manlove and Scott (2000, 2003). Each student proposes to the whole first tie of their list, and a school
// strikes off the last tie of its own whenever no matching of the notion can use it. If any such matching exists,
// what is left holds the one that students like best.

import { Tied } from '../tied.js';
import type { Notion } from './blocking.js';

/** For each student, an entry or -1. It has the notion if any matching does. */
export function byProposals(tied: Tied, notion: Notion): Int32Array {
  const {
    entryAt,
    studentOf,
    parts: { preferences, priorities, slots, capacities, studentCount },
  } = tied;
  const schoolOf = preferences.items;
  /** For each school: where its list now ends, and how many propose to it. */
  const [end, load] = [priorities.start.slice(1), new Int32Array(capacities.length)];
  /** By the first slot of a school's tie, how many in it propose. */
  const inTie = new Int32Array(entryAt.length);
  const proposals = Array.from({ length: studentCount }, (): number[] => []);
  const next = preferences.start.slice();
  const free = [...proposals.keys()];

  const tieOf = (school: number, slot: number): number =>
    priorities.ranks ? priorities.start[school] + priorities.ranks[slot] - 1 : slot;
  const tailOf = (school: number): number => tieOf(school, end[school] - 1);

  function strikeTail(school: number): void {
    const first = tailOf(school);
    for (const entry of entryAt.subarray(first, end[school])) {
      const own = entry < 0 ? [] : proposals[studentOf[entry]];
      if (!own.includes(entry)) continue;
      own.splice(own.indexOf(entry), 1);
      if (own.length === 0) free.push(studentOf[entry]);
    }
    load[school] -= inTie[first];
    end[school] = first;
  }

  const mustStrike = (school: number): boolean =>
    load[school] - inTie[tailOf(school)] >= capacities[school] ||
    (notion === 'super' && load[school] > capacities[school]);

  function propose(student: number): void {
    const own = proposals[student];
    while (own.length === 0 && next[student] < preferences.start[student + 1]) {
      for (const last = tied.tieEnd(next[student]); next[student] < last; next[student]++) {
        const [entry, school] = [next[student], schoolOf[next[student]]];
        if (!tied.isOpen(entry) || slots[entry] >= end[school]) continue;
        own.push(entry);
        load[school]++;
        inTie[tieOf(school, slots[entry])]++;
      }
    }
    for (const entry of [...own])
      while (load[schoolOf[entry]] > 0 && mustStrike(schoolOf[entry])) strikeTail(schoolOf[entry]);
  }

  /** A student is bound to a school that has a seat for all of their rank. The others share the seats that are left. */
  function share(): { held: Int32Array; crowded: Set<number> } {
    const isBound = (entry: number): boolean =>
      load[schoolOf[entry]] <= capacities[schoolOf[entry]] || slots[entry] < tailOf(schoolOf[entry]);
    const held = Int32Array.from(proposals, (own) => own.find(isBound) ?? -1);
    const room = capacities.slice();
    for (const entry of proposals.flat()) if (isBound(entry)) room[schoolOf[entry]]--;
    const sharers = Array.from(room, () => new Set<number>());
    const crowded = new Set<number>();
    for (const root of proposals.keys()) {
      if (held[root] >= 0) continue;
      // For each school that the search reaches, the entry by which it came.
      const via = new Map<number, number>();
      let found = -1;
      for (let queue = [root], i = 0; found < 0 && i < queue.length; i++) {
        for (const entry of proposals[queue[i]]) {
          const school = schoolOf[entry];
          if (via.has(school) || crowded.has(school)) continue;
          via.set(school, entry);
          if (sharers[school].size < room[school]) found = school;
          else for (const student of sharers[school]) queue.push(student);
        }
      }
      if (found < 0) for (const school of via.keys()) crowded.add(school);
      while (found >= 0) {
        const student = studentOf[via.get(found) as number];
        const left = held[student] < 0 ? -1 : schoolOf[held[student]];
        sharers[left]?.delete(student);
        sharers[found].add(student);
        held[student] = via.get(found) as number;
        found = left;
      }
    }
    return { held, crowded };
  }

  for (;;) {
    while (free.length > 0) propose(free.pop() as number);
    const { held, crowded } = share();
    if (crowded.size === 0) return held;
    crowded.forEach(strikeTail);
  }
}
