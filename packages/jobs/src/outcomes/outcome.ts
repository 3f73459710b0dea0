import type { Problem } from '@smcut/io';
import type { Market, Matching, Sublattice } from '@smcut/lattice';
import { jointRanks } from '../mechanisms/couples/outcome.js';
import { numbersOf, type Overview, overviewOf, type Room, roomOf } from './overview.js';

/**
 * How well a matching serves its students. Means and worsts are over matched pairs, and 0 if there are none. With several
 * seats for a student, or periods, it counts seats.
 */
export interface Standing {
  readonly matched: number;
  readonly unplaced: number;
  /** Item `i` counts the students with rank `i + 1`, up to the worst. */
  readonly rankCounts: number[];
  readonly meanRank: number;
  readonly worstRank: number;
  /** The schools' ranks of their students. */
  readonly meanSchoolRank: number;
  /** Sibling groups with all their members at one school. Null if the problem has no groups. */
  readonly siblingsTogether: number | null;
}

/** A student whose seat differs between two matchings. Null is no seat. */
export interface Change {
  readonly student: string;
  readonly from: string | null;
  readonly to: string | null;
  readonly fromRank: number;
  readonly toRank: number;
  /** Present if the student did not list one of the two, or both, as with a fallback. Such a seat has the rank of none. */
  readonly unlisted?: string[];
}

/** A stable matching beside the student-optimal one: plain deferred acceptance, without constraints. */
export interface Outcome extends Overview {
  readonly matched: number;
  readonly room: Room;
  readonly standing: Standing;
  readonly studentOptimal: Standing;
  /** The rotations, from 1, that lead from the student-optimal matching to this one. */
  readonly eliminated: number[];
  /** From the student-optimal matching. */
  readonly moved: Change[];
}

export function standingOf(problem: Problem, { market, entries, schools }: Matching): Standing {
  const siblings = market.seats ? [] : problem.siblings;
  const joint = problem.couples && jointRanks(problem, (student) => schools[student]);
  const rankCounts: number[] = [];
  let [matched, unplaced, ranks, schoolRanks] = [0, 0, 0, 0];
  for (let student = 0; student < entries.length; student++) {
    const entry = entries[student];
    if (entry < 0) {
      unplaced += 1 - market.absent[student];
      continue;
    }
    const rank = joint?.get(student) ?? market.studentRank(student, entry);
    while (rankCounts.length < rank) rankCounts.push(0);
    rankCounts[rank - 1]++;
    matched++;
    ranks += rank;
    schoolRanks += market.schoolRank(entry);
  }
  const isTogether = (group: Int32Array): boolean =>
    group.every((student) => schools[student] >= 0 && schools[student] === schools[group[0]]);
  return {
    matched,
    unplaced,
    rankCounts,
    meanRank: ranks / (matched || 1),
    worstRank: rankCounts.length,
    meanSchoolRank: schoolRanks / (matched || 1),
    siblingsTogether: siblings.length > 0 ? siblings.filter(isTogether).length : null,
  };
}

/** Those with a fallback seat are placed, but have no rank. */
export function withFallbackPlaced(standing: Standing, fallback?: Int32Array): Standing {
  const placed = fallback?.reduce((count, school) => count + Number(school >= 0), 0) ?? 0;
  return { ...standing, matched: standing.matched + placed, unplaced: standing.unplaced - placed };
}

export function unlistedAmong(
  market: Market,
  student: number,
  seats: readonly number[],
): Pick<Change, 'unlisted'> {
  const { start, items } = market.preferences;
  const list = items.subarray(start[student], start[student + 1]);
  const unlisted = seats.flatMap((school) =>
    school < 0 || list.includes(school) ? [] : market.schoolIds[school],
  );
  return unlisted.length > 0 ? { unlisted } : {};
}

/** Leaves out students who are absent from either matching's market. */
export function changesBetween(before: Matching, after: Matching): Change[] {
  const { market } = after;
  const changes: Change[] = [];
  after.schools.forEach((school, student) => {
    if (school === before.schools[student] || market.absent[student] || before.market.absent[student]) return;
    changes.push({
      student: market.studentIds[student],
      from: before.schoolOf(student),
      to: after.schoolOf(student),
      fromRank: before.rankOf(student),
      toRank: after.rankOf(student),
      ...unlistedAmong(market, student, [before.schools[student], school]),
    });
  });
  return changes;
}

/** @param lattice All the stable matchings of the matching's market. */
export function outcomeOf(
  problem: Problem,
  lattice: Sublattice,
  matching: Matching,
  fallback?: Int32Array,
): Outcome {
  const baseline = lattice.studentOptimal;
  const standing = withFallbackPlaced(standingOf(problem, matching), fallback);
  return {
    matched: standing.matched,
    ...overviewOf(problem, lattice.market),
    room: roomOf(lattice),
    standing,
    studentOptimal: standingOf(problem, baseline),
    eliminated: numbersOf(lattice.closedSetOf(matching) ?? new Uint8Array()),
    moved: changesBetween(baseline, matching),
  };
}
