/** What a result says of its matching, however that was found. */
import { reservedSeatsOf, type Waitlist, waitlistsOf } from '@smcut/admissions';
import { type Problem, type Ticket, ticketsOf } from '@smcut/io';
import { groupBy, type Matching, type Placement } from '@smcut/lattice';
import { type GroupOutcome, groupOutcomesIn } from './groups.js';

export interface WaitlistOptions {
  /** Add `schools`: each one's seats, cut-off, waiting list and roster. @defaultValue false */
  readonly waitlists?: boolean;
}

export interface SchoolOutcome extends Waitlist {
  /** Its students, in its order. */
  readonly admitted: string[];
}

export interface Assignment {
  /** One row for each student present, in input order. */
  readonly matching: Placement[];
  /** If a lottery broke ties, every student's part in it, so that later commands break them alike. */
  readonly tickets?: Ticket[];
  /** If there are reserves, the students who hold a reserved seat. All other seats are open. */
  readonly reservedSeats?: { readonly student: string; readonly group: string }[];
  /** If there are reserves, how each group fared. */
  readonly reserveGroups?: GroupOutcome[];
  /** With `waitlists`, in input order. */
  readonly schools?: SchoolOutcome[];
}

interface RowOptions extends WaitlistOptions {
  /** Whether the matching used the ties, so that they may fall otherwise than the lottery had them. */
  readonly weak?: boolean;
  /** Whether absent students keep a row. */
  readonly everyone?: boolean;
}

function schoolOutcomesOf(matching: Matching, weak: boolean): SchoolOutcome[] {
  const { market, entries, schools } = matching;
  const { start, items } = groupBy(market.schoolCount, schools);
  const inOrder = (a: number, b: number): number => market.slots[entries[a]] - market.slots[entries[b]];
  return waitlistsOf(matching, { weak }).map((waitlist, school) => {
    const roster = items.subarray(start[school], start[school + 1]).sort(inOrder);
    return { ...waitlist, admitted: Array.from(roster, (student) => market.studentIds[student]) };
  });
}

const matchings = new WeakMap<object, Matching>();

/** The matching whose `toJSON` is this very result's `matching`, for a writer that would spare the rows. */
export const matchingBehind = (result: object): Matching | undefined => matchings.get(result);

/**
 * Adds the assignment as fields that are built when first read, as a summary of millions needs few of them.
 * @param matching Orders and waiting lists are those of its market, which may be a reordering of the problem's.
 * @param later Fields that follow the assignment, so that those before it keep their places.
 */
export function withRows<Fields extends object, Later extends object = object>(
  fields: Fields,
  matching: Matching,
  problem: Problem,
  { waitlists = false, weak = false, everyone = false }: RowOptions = {},
  later?: Later,
): Fields & Assignment & Later {
  const result = { ...fields };
  function add<Name extends keyof Assignment>(name: Name, make: () => Assignment[Name]): void {
    let value: Assignment[Name] | undefined;
    Object.defineProperty(result, name, {
      enumerable: true,
      configurable: true,
      get: () => (value ??= make()),
    });
  }
  const { studentIds } = problem.lists;
  add('matching', () =>
    everyone
      ? studentIds.map((student, index) => ({ student, school: matching.schoolOf(index) }))
      : matching.toJSON(),
  );
  if (!everyone) matchings.set(result, matching);
  if (problem.lottery) add('tickets', () => ticketsOf(problem) ?? []);
  if (problem.rules?.reserves?.length) {
    add('reservedSeats', () =>
      reservedSeatsOf(matching, { weak }).flatMap((group, student) =>
        group === null ? [] : { student: studentIds[student], group },
      ),
    );
    add('reserveGroups', () => groupOutcomesIn(problem, matching.market)(matching));
  }
  if (waitlists) add('schools', () => schoolOutcomesOf(matching, weak));
  return Object.assign(result as Fields & Assignment, later);
}
