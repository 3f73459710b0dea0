/** What a result says of its matching, however that was found. */
import { reservedSeatsOf, type Waitlist, waitlistsOf } from '@smcut/admissions';
import { type Problem, type Ticket, ticketsOf } from '@smcut/io';
import { groupBy, type Matching, type Pair, type Placement } from '@smcut/lattice';
import type { Judgement } from '../mechanisms/mechanism.js';
import { type Fallback, withFallback } from '../policy/fallback.js';
import { fingerprintsOf } from '../rounds/fingerprints.js';
import { type GroupOutcome, groupOutcomesIn } from './groups.js';

export interface WaitlistOptions {
  /** Add `schools`: each one's seats, cut-off, waiting list and roster. @defaultValue false */
  readonly waitlists?: boolean;
}

export interface SchoolOutcome extends Waitlist {
  /** Its students, in its order. */
  readonly admitted: string[];
  /** Present if a mechanism put some of those who are admitted or waiting ahead of the rest: they, with the reason. */
  readonly advantages?: { readonly student: string; readonly reason: string }[];
}

export interface Assignment {
  /** One row for each student present, in input order: or one for each seat that they need, best first, or for each period. */
  readonly matching: (Placement & { period?: string })[];
  /** If a lottery broke ties, every student's part in it, so that later commands break them alike. */
  readonly tickets?: Ticket[];
  /** If there are reserves, the students who hold a reserved seat. All other seats are open. */
  readonly reservedSeats?: { readonly student: string; readonly group: string }[];
  /** If there are reserves, how each group fared. */
  readonly reserveGroups?: GroupOutcome[];
  /** With `waitlists`, in input order. */
  readonly schools?: SchoolOutcome[];
  /** If the policy has a fallback, the seats of `matching` that it gave. */
  readonly fallback?: Pair[];
  /** If rules or a lottery ordered the applicants, for `changedSince`: a mark for each row of `matching`, with spaces between. */
  readonly fingerprints?: string;
}

interface RowOptions extends WaitlistOptions {
  /** Whether the matching used the ties, so that they may fall otherwise than the lottery had them. */
  readonly weak?: boolean;
  /** Whether absent students keep a row. */
  readonly everyone?: boolean;
  readonly fallback?: Fallback;
  /** Asked for only with `waitlists`. */
  readonly judgement?: () => Pick<Judgement, 'groundFor' | 'isClosed'>;
}

function schoolOutcomesOf(matching: Matching, { weak, fallback, judgement }: RowOptions): SchoolOutcome[] {
  const { market, entries } = matching;
  const { start, items } = groupBy(market.schoolCount, withFallback(matching, fallback));
  const placeOf = (student: number): number =>
    market.slots[entries[student]] ?? market.priorities.items.length;
  const { groundFor, isClosed } = judgement?.() ?? {};
  return waitlistsOf(matching, { weak }).map((own, school) => {
    const waitlist = isClosed?.(school) ? { ...own, waiting: [] } : own;
    const roster = items
      .subarray(start[school], start[school + 1])
      .sort((a, b) => placeOf(a) - placeOf(b) || a - b);
    const admitted = Array.from(roster, (student) => market.studentIds[student]);
    const advantages = (groundFor ? [...admitted, ...waitlist.waiting] : []).flatMap((student) => {
      const entry = market.entryOf(student, school);
      const reason =
        entry < 0 ? undefined : groundFor?.(market.studentIndex(student), entry).advantage?.theirs;
      return reason ? { student, reason } : [];
    });
    return { ...waitlist, filled: roster.length, admitted, ...(advantages.length > 0 && { advantages }) };
  });
}

const matchings = new WeakMap<object, Matching>();

/** The matching whose `toJSON` is this very result's `matching`, for a writer that would spare the rows. */
export const matchingBehind = (result: object): Matching | undefined => matchings.get(result);

/** Adds a field that is worked out when it is first read. */
export function addLazily<Result extends object, Name extends keyof Result>(
  result: Result,
  name: Name,
  make: () => Result[Name],
): void {
  let made: [Result[Name]] | undefined;
  Object.defineProperty(result, name, {
    enumerable: true,
    configurable: true,
    get: () => (made ??= [make()])[0],
  });
}

/**
 * Adds the assignment as fields that are built when first read, as a summary of millions needs few of them.
 * @param matching Orders and waiting lists are those of its market, which may be a reordering of the problem's.
 * @param later Fields that follow the assignment, so that those before it keep their places.
 */
export function withRows<Fields extends object, Later extends object = object>(
  fields: Fields,
  matching: Matching,
  problem: Problem,
  options: RowOptions = {},
  later?: Later,
): Fields & Assignment & Later {
  const result = { ...fields } as Fields & Assignment;
  const add = <Name extends keyof Assignment>(name: Name, make: () => Assignment[Name]): void =>
    addLazily<Assignment, Name>(result, name, make);
  const { waitlists = false, weak = false, everyone = false, fallback } = options;
  const { studentIds, schoolIds } = matching.market.seats ? matching.market : problem.lists;
  const seats = withFallback(matching, fallback);
  const hasRow = (_: unknown, student: number): boolean => everyone || !matching.market.absent[student];
  add('matching', () =>
    studentIds.map((student, index) => ({ student, school: schoolIds[seats[index]] ?? null })).filter(hasRow),
  );
  if (!everyone && !fallback) matchings.set(result, matching);
  if (problem.lottery) add('tickets', () => ticketsOf(problem) ?? []);
  if (problem.rules?.reserves?.length) {
    add('reservedSeats', () =>
      reservedSeatsOf(matching, { weak }).flatMap((group, student) =>
        group === null ? [] : { student: studentIds[student], group },
      ),
    );
    add('reserveGroups', () => groupOutcomesIn(problem, matching.market)(matching));
  }
  if (waitlists) add('schools', () => schoolOutcomesOf(matching, options));
  Object.assign(result, later);
  if (fallback)
    add('fallback', () =>
      studentIds.flatMap((student, index) =>
        fallback[index] < 0 ? [] : { student, school: schoolIds[fallback[index]] },
      ),
    );
  if ((problem.lottery || problem.rules) && !matching.market.seats)
    add('fingerprints', () => fingerprintsOf(problem).filter(hasRow).join(' '));
  return result as Fields & Assignment & Later;
}
