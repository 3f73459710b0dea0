import { fill as fillSeats, type Filled, marketOf, type Offer } from '@smcut/admissions';
import { findId, type MatchingFile, type Problem } from '@smcut/io';
import { checkStability, type Market, type Matching, studentOptimalMatching } from '@smcut/lattice';
import { type Assignment, type WaitlistOptions, withRows } from '../../running/assignment.js';
import {
  campusKind,
  CLAIM_OPTIONS,
  type ClaimOptions,
  claimsOf,
  looksLikePriority,
  type PriorityOutcome,
} from '../../running/claims.js';
import { checkOptions, type JobOptions, startClock } from '../../running/job.js';
import { type Standing, standingOf } from '../../running/outcome.js';
import { type Overview, overviewOf } from '../../running/overview.js';
import { claimsAfter, marketAfter, type Round } from '../../running/round.js';
import { matchingFrom, scenarioOf } from '../../running/stage.js';

/** Ids are as a user typed them. Sibling priority is as the round before was made, unless it is set here. */
export interface FillOptions extends JobOptions, WaitlistOptions, ClaimOptions {
  /** They give up their seat and every waiting list. */
  readonly declines?: readonly string[];
  /** The seats that these schools have now. */
  readonly capacities?: readonly { readonly school: string; readonly capacity: number }[];
}

/** The round before, as `readMatching` gives it. */
export type EarlierRound = Round &
  Pick<MatchingFile, 'schools'> &
  Partial<Pick<MatchingFile, 'mentioned' | 'stage' | 'history'>>;

export interface LateApplicant {
  readonly student: string;
  readonly school: string | null;
  /** Their seat in the student-optimal matching of the problem, as if everyone had applied on time. */
  readonly onTime: string | null;
  /** Whether they prefer that to what they have. */
  readonly lostOut: boolean;
}

export interface FillResult extends Overview, Assignment, Pick<Filled, 'overCapacity'> {
  readonly kind: 'fill';
  readonly matched: number;
  readonly standing: Standing;
  /** One for each student whose seat changed, in input order. */
  readonly offers: (Offer & { readonly fromRank: number; readonly toRank: number })[];
  /** Those who declined in this round, with the seat that they gave up. */
  readonly declines: { readonly student: string; readonly school: string | null }[];
  /** Those who joined in this round. */
  readonly lateApplicants: LateApplicant[];
  /** Of all rounds so far: who declined, who applied late, and the capacities that were changed. */
  readonly declined: string[];
  readonly late: string[];
  readonly capacities: { readonly school: string; readonly capacity: number }[];
  /** Present if the round before seems to have used sibling priority, and this one was not asked to. */
  readonly ignoredClaims?: true;
  /** Present if the first offers used the ties. */
  readonly weak?: true;
  /** Present if those with a sibling's claim went first. */
  readonly siblingPriority?: Pick<PriorityOutcome, 'by' | 'keepTiers'>;
}

type Seats = readonly (readonly [school: number, capacity: number])[];

/** A result of one stage was made for that stage's schools. */
function stageSeats(problem: Problem, { stage, history }: EarlierRound): Seats {
  if (stage === undefined) return [];
  const { capacities, absentSchools } =
    stage === 'first' ? problem.twoStage.firstStage : scenarioOf(problem, history ?? stage);
  return [
    ...capacities.map(({ school, capacity }) => [school, capacity] as const),
    ...Array.from(absentSchools, (school) => [school, 0] as const),
  ];
}

/** The last for each school counts. */
const asCapacities = (seats: Seats): { school: number; capacity: number }[] =>
  Array.from(new Map(seats), ([school, capacity]) => ({ school, capacity }));

function lateApplicantsOf(students: readonly number[], whole: Market, now: Matching): LateApplicant[] {
  if (students.length === 0) return [];
  const onTime = studentOptimalMatching(whole);
  return students.map((student) => ({
    student: whole.studentIds[student],
    school: now.schoolOf(student),
    onTime: onTime.schoolOf(student),
    lostOut: !now.market.absent[student] && onTime.rankOf(student) < now.rankOf(student),
  }));
}

/** What accounts for a round that is not stable among those who took part in it. */
function originOf(
  problem: Problem,
  before: Matching,
  { mentioned, late = [], madeWith }: EarlierRound,
): 'ties' | 'claims' | null {
  if (madeWith?.weak) return 'ties';
  if (problem.siblings.length === 0 && !problem.rules?.reserves?.length) return null;
  const newcomers = [...before.schools.keys()].filter((student) => mentioned?.[student] === 0);
  const absentStudents = [...newcomers, ...late].filter((student) => before.schools[student] < 0);
  const onTime = matchingFrom(before.market.subMarket({ absentStudents }), before.schools);
  if (checkStability(onTime).stable) return null;
  if (checkStability(onTime, { weak: true }).stable) return 'ties';
  return looksLikePriority(problem, onTime) ? 'claims' : null;
}

/** One who declines gives no claim. */
function withoutSiblings(problem: Problem, students: readonly number[]): Problem {
  const leaving = new Set(students);
  return {
    ...problem,
    siblings: problem.siblings.map((family) => family.filter((member) => !leaving.has(member))),
  };
}

/** The exact ids are found through an index, as there may be thousands. */
function studentsNamed(problem: Problem, ids: readonly string[]): number[] {
  const found = new Map(ids.map((id) => [id, -1]));
  problem.lists.studentIds.forEach((id, student) => found.has(id) && found.set(id, student));
  return Array.from(found, ([id, student]) => (student < 0 ? findId(problem, 'student', id) : student));
}

/**
 * Offers each free seat to the first on its waiting list, until no free seat is wanted. Nobody loses a seat.
 * Students whom the earlier round does not mention are late applicants. One whom it marks as declined, but who
 * still has a school, declines now.
 */
export function fill(problem: Problem, earlier: EarlierRound, options: FillOptions = {}): FillResult {
  const { studentIds, schoolIds } = problem.lists;
  const { schools, mentioned, declined = [] } = earlier;
  const seatsBefore = [
    ...stageSeats(problem, earlier),
    ...(earlier.capacities ?? []).map(({ school, capacity }) => [school, capacity] as const),
  ];
  const seatsNow = (options.capacities ?? []).map(
    ({ school, capacity }) => [findId(problem, 'school', school), capacity] as const,
  );
  checkOptions(options, [...CLAIM_OPTIONS, 'declines', 'capacities', 'waitlists']);
  const stopClock = startClock(options);
  const whole = marketOf(problem);
  const gone = declined.filter((student) => schools[student] < 0);
  const before = matchingFrom(
    marketAfter(whole, { declined: gone, capacities: asCapacities(seatsBefore) }),
    schools,
  );
  const declines = [...new Set([...declined, ...studentsNamed(problem, options.declines ?? [])])]
    .filter((student) => !before.market.absent[student])
    .sort((a, b) => a - b);
  const priority = claimsAfter(earlier, options);
  const claims = claimsOf(
    priority.siblingPriority ? withoutSiblings(problem, declines) : problem,
    before,
    priority,
  );
  const { matching, offers, overCapacity } = fillSeats(claims?.reordered ?? before, {
    declines,
    capacities: asCapacities(seatsNow),
  });
  stopClock();

  const isNew = (student: number): boolean => mentioned?.[student] === 0 && !before.market.absent[student];
  const wasLate = new Set(earlier.late);
  const origin = claims ? null : originOf(problem, before, earlier);
  const capacities = asCapacities([...seatsBefore, ...seatsNow]);
  // Schools' ranks are those of the lists as given.
  const after = claims
    ? matchingFrom(marketAfter(whole, { declined: [...gone, ...declines], capacities }), matching.schools)
    : matching;
  const standing = standingOf(problem, after);
  const fields = {
    kind: 'fill' as const,
    matched: standing.matched,
    ...overviewOf(problem, matching.market),
    standing,
    offers: offers.map((offer) => ({
      ...offer,
      fromRank: before.rankOf(offer.student),
      toRank: matching.rankOf(offer.student),
    })),
    declines: declines.map((student) => ({ student: studentIds[student], school: before.schoolOf(student) })),
    lateApplicants: lateApplicantsOf([...studentIds.keys()].filter(isNew), whole, matching),
    overCapacity,
    declined: studentIds.filter((_, student) => matching.market.absent[student]),
    late: studentIds.filter(
      (_, student) => !matching.market.absent[student] && (wasLate.has(student) || isNew(student)),
    ),
    capacities: capacities.map(({ school, capacity }) => ({
      school: schoolIds[school],
      capacity,
    })),
    ...(origin === 'claims' && options.siblingPriority !== false && { ignoredClaims: true as const }),
    ...(earlier.madeWith?.weak && { weak: true as const }),
    ...(claims && {
      siblingPriority: { by: campusKind(problem, priority), keepTiers: priority.keepTiers ?? null },
    }),
  };
  // The waiting lists are those that the next round will follow, with the claims that these seats give.
  return withRows(fields, claimsOf(problem, after, priority)?.reordered ?? matching, problem, {
    waitlists: options.waitlists,
    everyone: true,
    weak: origin === 'ties',
  });
}
