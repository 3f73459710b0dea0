// Fallback seats lie outside the lists. A matching leaves their holders unplaced, and the seats are kept beside it.
import { fallbackSeats, type OfficeRules, reasonsOf } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import type { Market, Matching, Stability } from '@smcut/lattice';
import { matchingFrom } from '../rounds/stage.js';
import type { Requirements } from './constraints.js';

/** For each student, their fallback seat or -1. Undefined if the policy has no fallback. */
export type Fallback = Int32Array | undefined;

export function countBySchool(seats: Int32Array, schoolCount: number): Int32Array {
  const counts = new Int32Array(schoolCount);
  for (const school of seats) if (school >= 0) counts[school]++;
  return counts;
}

/** For each student, whichever seat they have. */
export const withFallback = ({ schools }: Matching, fallback: Fallback): Int32Array =>
  fallback ? schools.map((school, student) => (school < 0 ? fallback[student] : school)) : schools;

/** A school that is short of its minimum size does not run, and so has no seat to give. */
function closedIn({ minimums }: Problem, { market, schools }: Matching): (school: number) => boolean {
  const seated = countBySchool(schools, market.schoolCount);
  return (school) => seated[school] < (minimums?.[school] ?? 0);
}

/** @param held The fallback seats of earlier rounds that are still wanted. They stay. */
export function fallbackAfter(plan: Planned, matching: Matching, held?: Int32Array): Fallback {
  const { problem, policy, requirements } = plan;
  if (!policy.fallback) return undefined;
  const forbidden = new Set(requirements.forbidden.map(({ student, school }) => `${student} ${school}`));
  const isClosed = closedIn(problem, matching);
  const seats = fallbackSeats(problem, matching, {
    taken: held && countBySchool(held, matching.market.schoolCount),
    order: problem.lottery?.studentOrder,
    allows: (student, school) =>
      (held?.[student] ?? -1) < 0 &&
      !isClosed(school) &&
      (forbidden.size === 0 || !forbidden.has(`${student} ${school}`)),
  });
  return held ? seats.map((school, student) => Math.max(school, held[student])) : seats;
}

interface Planned {
  readonly problem: Problem;
  readonly policy: OfficeRules;
  readonly requirements: Requirements;
}

/** Tells a result's fallback seats from the rest: they are at schools that the student did not list, and is eligible for. */
export function splitFallback(
  { problem, policy }: Planned,
  market: Market,
  schools: Int32Array,
): { matching: Matching; fallback: Fallback } {
  const whole = matchingFrom(market, schools);
  const reasons = policy.fallback && reasonsOf(problem);
  if (!reasons) return { matching: whole, fallback: undefined };
  const isClosed = closedIn(problem, whole);
  const fallback = schools.map((school, student) =>
    school >= 0 && whole.entries[student] < 0 && !isClosed(school) && !reasons.failedBy(student, school)
      ? school
      : -1,
  );
  return {
    matching: matchingFrom(
      market,
      schools.map((school, student) => (fallback[student] < 0 ? school : -1)),
    ),
    fallback,
  };
}

/** The schools with more students than seats, fallback seats included. */
export function crowdingOf(
  { schoolIds, capacities }: Market,
  schools: Int32Array,
): Stability['overCapacity'] {
  const seated = countBySchool(schools, schoolIds.length);
  return schoolIds.flatMap((school, index) =>
    seated[index] > capacities[index] ? { school, students: seated[index], capacity: capacities[index] } : [],
  );
}
