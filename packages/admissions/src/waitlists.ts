import { Market, refuseNearMisses, requireOneSeat, type Matching } from '@smcut/lattice';
import { RulesError } from './errors.js';
import { orderedBy } from './policy/order.js';
import { mapRankers, rankerOf } from './rankers.js';
import { queuesOf, reservesIn } from './reserves/choice.js';
import { listAt, rostersOf } from './reserves/plan.js';

export interface Queue {
  readonly seats: number;
  readonly filled: number;
  /** The lowest of those admitted, or null if there is nobody. */
  readonly lastAdmitted: string | null;
  /** Those whom the school lists and who strictly prefer it to their seat, in its order. */
  readonly waiting: string[];
}

export interface Waitlist extends Queue {
  readonly school: string;
  /** If it has any: each reserve, with the members of its group. */
  readonly reserves?: (Queue & { readonly group: string })[];
  /** With reserves, the lowest student in a seat that was open to all. */
  readonly lastOpen?: string | null;
}

/** The student of an entry that its school lists. */
export const studentAt = ({ priorities, slots }: Market, entry: number): number =>
  priorities.items[slots[entry]];

/**
 * Each school's seats, cut-off and waiting list, in input order. Absent students wait for nothing.
 * @param options As for `reservedSeatsOf`.
 */
export function waitlistsOf(matching: Matching, options: { weak?: boolean } = {}): Waitlist[] {
  refuseNearMisses(options, ['weak'], RulesError);
  const { weak = false } = options;
  const { market } = matching;
  const { studentIds } = market;
  const choice = reservesIn(market);
  const idOf = (entry: number): string => studentIds[studentAt(market, entry)];
  const lastOf = (entries: number[]): string | null =>
    entries.length > 0 ? idOf(entries[entries.length - 1]) : null;
  const [rosters, queues] = [rostersOf(market, matching.entries), queuesOf(matching)];
  const filled = new Int32Array(market.schoolCount);
  for (const school of matching.schools) if (school >= 0) filled[school]++;
  const seating = choice?.seating(matching, weak) ?? [];

  return market.schoolIds.map((id, school): Waitlist => {
    const waiting = listAt(queues, school);
    const whole = {
      school: id,
      seats: market.capacities[school],
      filled: filled[school],
      lastAdmitted: lastOf(listAt(rosters, school)),
      waiting: waiting.map(idOf),
    };
    if (!choice || choice.plan.reserves[school].length === 0) return whole;
    const steps = seating[school];
    const reserves = steps
      .filter(({ reserve }) => reserve >= 0)
      .map(({ reserve, seats, taken }) => ({
        group: choice.plan.reserves[school][reserve].group,
        seats,
        filled: taken.length,
        lastAdmitted: lastOf(taken),
        waiting: waiting.filter((entry) => choice.plan.isEligible(entry, reserve)).map(idOf),
      }));
    return {
      ...whole,
      reserves,
      lastOpen: lastOf(steps.flatMap(({ reserve, taken }) => (reserve < 0 ? taken : []))),
    };
  });
}

/** The market in which each of these students is the first on a school's list, or on its supervisor's. They are by index. */
export function putFirst(
  market: Market,
  pairs: readonly { readonly student: number; readonly school: number }[],
): Market {
  if (pairs.length === 0) return market;
  requireOneSeat(market, 'putting a student first');
  const { lists, absent, slots } = market;
  const firsts = new Set(pairs.map(({ student, school }) => `${student} ${rankerOf(lists, school)}`));
  const students = new Set(pairs.map(({ student }) => student));
  const key = (student: number, ranker: number): number =>
    Number(!students.has(student) || !firsts.has(`${student} ${ranker}`));
  const reordered = Market.fromLists(
    mapRankers(lists, (ranked, first) => orderedBy(ranked, [{ key }], (_, list) => first + list)),
  );
  const own = reordered.restrictedTo(slots.map((_, entry) => Number(market.isAcceptable(entry))));
  if (!market.supervisors) return market.withSlots(own.priorities, own.slots);
  return own.subMarket({
    absentStudents: [...absent.keys()]
      .filter((student) => absent[student])
      .map((student) => own.studentAt(student)),
  });
}
