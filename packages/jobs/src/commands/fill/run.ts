import type { Filled, Offer } from '@smcut/admissions';
import { findId, type MatchingFile, type Problem } from '@smcut/io';
import {
  checkStability,
  type Market,
  Matching,
  type Placement,
  studentOptimalMatching,
} from '@smcut/lattice';
import { startClock } from '../../job.js';
import { deferredAcceptance } from '../../mechanisms/deferred-acceptance.js';
import { conflict, lookalikeOf, type MechanismOptions } from '../../mechanisms/records.js';
import type { PriorityOutcome } from '../../mechanisms/sibling-priority/outcome.js';
import { type Assignment, type WaitlistOptions, withRows } from '../../outcomes/assignment.js';
import {
  type Change,
  type Standing,
  standingOf,
  unlistedAmong,
  withFallbackPlaced,
} from '../../outcomes/outcome.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { splitFallback, withFallback } from '../../policy/fallback.js';
import { planFor, type PolicyOptions, type Stamp } from '../../policy/job-plan.js';
import { changedSince } from '../../rounds/fingerprints.js';
import { marketAfter, refuseUnwritable, type Round, withReinstated } from '../../rounds/round.js';
import { matchingFrom, scenarioOf } from '../../rounds/stage.js';
import { offerSeats } from './offers.js';
import { type Reinstated, type Reinstatement, withoutDeclines } from './reinstate.js';

/** Ids are as a user typed them. The policy is that of the round before, but for what is set here. */
export interface FillOptions extends PolicyOptions, WaitlistOptions, MechanismOptions {
  /** They give up their seat and every waiting list. */
  readonly declines?: readonly string[];
  /** Declines to take back. Each gets their seat if it is free, and is otherwise first on its waiting list. */
  readonly reinstate?: readonly (string | Reinstatement)[];
  /** The seats that these schools have now. */
  readonly capacities?: readonly { readonly school: string; readonly capacity: number }[];
}

/** The round before, as `readMatching` gives it. */
export type EarlierRound = Round &
  Pick<MatchingFile, 'schools'> &
  Partial<Pick<MatchingFile, 'mentioned' | 'stage' | 'history' | 'fingerprints'>>;

export interface LateApplicant {
  readonly student: string;
  readonly school: string | null;
  /** Their seat in the student-optimal matching of the problem, as if everyone had applied on time. */
  readonly onTime: string | null;
  /** Whether they prefer that to what they have. */
  readonly lostOut: boolean;
}

export interface FillResult extends Overview, Assignment, Pick<Filled, 'overCapacity'>, Stamp {
  readonly kind: 'fill';
  readonly matched: number;
  readonly standing: Standing;
  /** One for each student whose seat changed, in input order. */
  readonly offers: (Offer & Pick<Change, 'fromRank' | 'toRank' | 'unlisted'>)[];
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
  /** Of all rounds so far, if there are any: the seats that were given up, and who has been reinstated. */
  readonly gaveUp?: Placement[];
  readonly reinstated?: string[];
  /** Present if declines were taken back in this round. */
  readonly reinstatements?: Reinstated[];
  /** Present if the problem has other lists or priorities for these students than the round before was made from. */
  readonly changed?: string[];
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

function lateApplicantsOf(
  students: readonly number[],
  whole: Market,
  now: Matching,
  seats: Int32Array,
): LateApplicant[] {
  if (students.length === 0) return [];
  const onTime = studentOptimalMatching(whole);
  return students.map((student) => ({
    student: whole.studentIds[student],
    school: whole.schoolIds[seats[student]] ?? null,
    onTime: onTime.schoolOf(student),
    lostOut: !now.market.absent[student] && onTime.rankOf(student) < now.rankOf(student),
  }));
}

/** Whether a round that names no mechanism seems to have had one. It only ever leads to a warning. */
function seemsUnmarked(problem: Problem, before: Matching, { mentioned, late = [] }: EarlierRound): boolean {
  if (problem.siblings.length === 0) return false;
  const newcomers = [...before.schools.keys()].filter((student) => mentioned?.[student] === 0);
  const absentStudents = [...newcomers, ...late].filter((student) => before.schools[student] < 0);
  const onTime = Matching.fromEntries(before.market.subMarket({ absentStudents }), before.entries);
  return !checkStability(onTime, { weak: true }).stable && lookalikeOf(problem, onTime) !== undefined;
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
export function fill(given: Problem, last: EarlierRound, options: FillOptions = {}): FillResult {
  const stopClock = startClock(options);
  const { plan, stamp, weak } = planFor('fill', given, { ...options, round: last }, [
    'declines',
    'reinstate',
    'capacities',
    'waitlists',
    'round',
  ]);
  const { problem, market: whole, prepared } = plan;
  const { studentIds, schoolIds } = problem.lists;
  refuseUnwritable(options.capacities);
  const earlier = withoutDeclines(
    problem,
    last,
    (options.reinstate ?? []).map((each) => (typeof each === 'string' ? { student: each } : each)),
  );
  const { schools, mentioned, declined = [], back } = earlier;
  const seatsBefore = [
    ...stageSeats(problem, earlier),
    ...(earlier.capacities ?? []).map(({ school, capacity }) => [school, capacity] as const),
  ];
  const seatsNow = (options.capacities ?? []).map(
    ({ school, capacity }) => [findId(problem, 'school', school), capacity] as const,
  );
  const gone = declined.filter((student) => schools[student] < 0);
  const market = marketAfter(whole, { declined: gone, capacities: asCapacities(seatsBefore) });
  const declines = [...new Set([...declined, ...studentsNamed(problem, options.declines ?? [])])]
    .filter((student) => !market.absent[student])
    .sort((a, b) => a - b);
  const torn = back.find((student) => declines.includes(student));
  if (torn !== undefined)
    throw conflict(
      `${JSON.stringify(studentIds[torn])} is in both \`declines\` and \`reinstate\``,
      'reinstate',
    );
  const { matching: before, fallback: held } = splitFallback(plan, market, schools);
  const gaveUp = earlier.gaveUp as Int32Array;
  for (const student of declines) gaveUp[student] = schools[student];

  // One who declines gives nobody an advantage, so the queues are ordered without them.
  const staying = before.entries.slice();
  for (const student of declines) staying[student] = -1;
  const queued = withReinstated(
    prepared.judge(Matching.fromEntries(market, staying), true).ordered,
    earlier,
  ).market;
  const start = queued === market ? before : matchingFrom(queued, before.schools);
  const { matching, offers, overCapacity, fallback } = offerSeats(plan, start, held, {
    declines,
    capacities: asCapacities(seatsNow),
    weak,
  });
  stopClock();

  const capacities = asCapacities([...seatsBefore, ...seatsNow]);
  // Schools' ranks are those of the lists as given.
  const after = Matching.fromEntries(
    marketAfter(whole, { declined: [...gone, ...declines], capacities }),
    matching.entries,
  );
  const { absent } = after.market;
  const isNew = (student: number): boolean => mentioned?.[student] === 0 && !market.absent[student];
  const wasLate = new Set(earlier.late);
  const reinstated = (earlier.reinstated ?? []).filter((student) => !absent[student]);
  const standing = withFallbackPlaced(standingOf(problem, after), fallback);
  const seats = withFallback(after, fallback);
  const idOf = (school: number): string | null => schoolIds[school] ?? null;
  const fields = {
    kind: 'fill' as const,
    matched: standing.matched,
    ...overviewOf(problem, after.market),
    standing,
    offers: offers.map((offer) => {
      const student = whole.studentIndex(offer.student);
      return Object.assign(offer, {
        fromRank: before.rankOf(student),
        toRank: after.rankOf(student),
        ...unlistedAmong(whole, student, [schools[student], seats[student]]),
      });
    }),
    declines: declines.map((student) => ({ student: studentIds[student], school: idOf(schools[student]) })),
    lateApplicants: lateApplicantsOf([...studentIds.keys()].filter(isNew), whole, after, seats),
    overCapacity,
    declined: studentIds.filter((_, student) => absent[student]),
    late: studentIds.filter((_, student) => !absent[student] && (wasLate.has(student) || isNew(student))),
    capacities: capacities.map(({ school, capacity }) => ({ school: schoolIds[school], capacity })),
    ...(plan.mechanism === deferredAcceptance &&
      options.siblingPriority !== false &&
      seemsUnmarked(problem, before, earlier) && { ignoredClaims: true as const }),
    ...(earlier.madeWith?.weak && { weak: true as const }),
    ...prepared.laterFields,
  };
  const [judgement, changed] = [prepared.judge(after, true), changedSince(problem, earlier)];
  const leavers = [...gone, ...declines, ...reinstated].sort((a, b) => a - b);
  // The waiting lists are those that the next round will follow.
  return withRows(
    fields,
    withReinstated(judgement.ordered, { reinstated, gaveUp }),
    problem,
    { waitlists: options.waitlists, everyone: true, weak, fallback, judgement: () => judgement },
    {
      ...(leavers.length > 0 && {
        gaveUp: leavers.map((student) => ({ student: studentIds[student], school: idOf(gaveUp[student]) })),
      }),
      ...(reinstated.length > 0 && { reinstated: reinstated.map((student) => studentIds[student]) }),
      ...(back.length > 0 && {
        reinstatements: back.map((student) => ({
          student: studentIds[student],
          gaveUp: idOf(gaveUp[student]),
          school: idOf(seats[student]),
          waiting:
            gaveUp[student] >= 0 &&
            after.rankOf(student) > whole.studentRank(student, whole.entryOf(student, gaveUp[student])),
        })),
      }),
      ...(changed.length > 0 && { changed }),
      ...stamp,
    },
  );
}
