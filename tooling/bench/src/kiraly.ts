// Király's 3/2-approximation of the largest weakly stable matching (Algorithms 6(3), 2013), with capacities.
//
// Students propose, inside a tie to a school with a free seat first. A full school gives up, without refusing
// them, a student who has such a school in their tie. One whom all refuse starts again, and then wins ties.
import { type Market, Matching, ownersOf, type Random } from '@smcut/lattice';

export function kiraly(market: Market, random: Random): Matching {
  const { preferences, capacities, studentCount } = market;
  const { start, items } = preferences;
  const studentOf = ownersOf(start);
  const held = new Int32Array(studentCount).fill(-1);
  const isPromoted = new Uint8Array(studentCount);
  const isRefused = new Uint8Array(items.length);
  const rosters = Array.from(capacities, (): number[] => []);
  const hasRoom = (entry: number): boolean => rosters[items[entry]].length < capacities[items[entry]];
  const standing = (entry: number): number => 2 * market.schoolRank(entry) - isPromoted[studentOf[entry]];

  /** Of the best tie that is left, a school with room if there is one. -1 if none is left. */
  function favourite(student: number): number {
    let best = -1;
    for (let entry = start[student]; entry < start[student + 1]; entry++) {
      if (isRefused[entry] || !market.isAcceptable(entry)) continue;
      if (best >= 0 && market.studentRank(student, entry) > market.studentRank(student, best)) break;
      if (hasRoom(entry)) return entry;
      if (best < 0) best = entry;
    }
    return best;
  }

  const keys = Array.from(held, () => random());
  const free = [...held.keys()].sort((a, b) => keys[a] - keys[b]);
  for (const student of free) {
    const entry = favourite(student);
    if (entry < 0) {
      if (isPromoted[student]) continue;
      isPromoted[student] = 1;
      isRefused.fill(0, start[student], start[student + 1]);
      free.push(student);
      continue;
    }
    const [roster, isFull] = [rosters[items[entry]], !hasRoom(entry)];
    const uncertain = isFull ? roster.find((own) => hasRoom(favourite(studentOf[own]))) : undefined;
    roster.push(entry);
    held[student] = entry;
    if (!isFull) continue;
    const out = uncertain ?? roster.reduce((worst, own) => (standing(own) >= standing(worst) ? own : worst));
    if (uncertain === undefined) isRefused[out] = 1;
    roster.splice(roster.indexOf(out), 1);
    held[studentOf[out]] = -1;
    free.push(studentOf[out]);
  }
  return Matching.fromEntries(market, held);
}
