// The choice rule of a school with reserved seats, written from its definition.
import { groupBy, type Lists, type Market } from '@smcut/lattice';
import { RulesError } from '../errors.js';
import type { Reserve, ReserveRule, Rules } from '../rules.js';

/** In place of a reserve: seats for anyone. */
export const OPEN = -1;
/** Likewise: the seats of those with a guarantee, which are taken before any step. */
export const GUARANTEED = -2;
/** A student's groups at a school are the bits of one integer. */
const MOST_RESERVES = 30;
const MOST_SHARED = 64;

/** One step of a school's choice: the best who are left, of a reserve's group or of all. */
export interface Step {
  /** Counted within the school, or OPEN. */
  readonly reserve: number;
  /** Infinity for all that are left. */
  readonly seats: number;
}

function checkReserves(market: Market, school: number, reserves: readonly Reserve[]): void {
  const refuse = (fault: string): never => {
    throw new RulesError(`school "${market.schoolIds[school]}" ${fault}`, {
      code: 'bad-reserve',
      option: 'reserves',
    });
  };
  if (reserves.length > MOST_RESERVES) refuse(`has more than ${MOST_RESERVES} reserves`);
  reserves.forEach(({ group, seats }, index) => {
    if (typeof group !== 'string' || group === '') refuse('has a reserve without a group');
    if (!Number.isInteger(seats) || seats < 0)
      refuse(`reserves ${seats} seats for "${group}"; it must be a whole number, zero or more`);
    if (reserves.findIndex((other) => other.group === group) < index)
      refuse(`has two reserves for "${group}"`);
  });
  const total = reserves.reduce((sum, { seats }) => sum + seats, 0);
  if (total > market.capacities[school])
    refuse(`reserves ${total} seats, but has only ${market.capacities[school]}`);
}

/** A market's reserves, and who is in their groups. */
export class ReservePlan {
  readonly rule: ReserveRule;
  /** For each school, its reserves in order. */
  readonly reserves: Reserve[][];
  /** For each entry, bit `r` is set if the student is in the group of the school's reserve `r`. */
  readonly membership: Int32Array;
  /** If there are guarantees: for each entry, 1 if it has one. */
  readonly guaranteed?: Uint8Array;

  constructor(
    market: Market,
    { reserves = [], reserveRule = 'minimum', students, applications, policy }: Rules,
  ) {
    if (reserveRule !== 'minimum' && reserveRule !== 'over-and-above')
      throw new RulesError(
        `\`reserveRule\` must be "minimum" or "over-and-above", not "${String(reserveRule)}"`,
        { option: 'reserveRule' },
      );
    this.rule = reserveRule;
    this.reserves = Array.from(market.capacities, () => []);
    for (const reserve of reserves)
      this.reserves[market.schoolIndex(market.schoolAt(reserve.school))].push(reserve);
    this.reserves.forEach((own, school) => checkReserves(market, school, own));

    const { start, items } = market.preferences;
    this.membership = new Int32Array(items.length);
    if (policy?.guaranteed) {
      const guaranteed = (this.guaranteed = new Uint8Array(items.length));
      policy.guaranteed.forEach(
        (school, student) => school >= 0 && (guaranteed[items.indexOf(school, start[student])] = 1),
      );
    }
    // Few sets of groups occur, so what each means at each school is worked out once.
    const known = new Map<string, Int32Array>();
    const join = (groups: readonly string[], first: number, end: number): void => {
      if (groups.length === 0) return;
      const key = groups.length === 1 ? groups[0] : JSON.stringify(groups);
      const bySchool =
        known.get(key) ??
        (known.size < MOST_SHARED ? new Int32Array(market.schoolCount).fill(-1) : undefined);
      if (bySchool) known.set(key, bySchool);
      for (let entry = first; entry < end; entry++) {
        let bits = bySchool ? bySchool[items[entry]] : -1;
        if (bits < 0)
          bits = this.reserves[items[entry]].reduce(
            (own, { group }, reserve) => (groups.includes(group) ? own | (1 << reserve) : own),
            0,
          );
        if (bySchool) bySchool[items[entry]] = bits;
        this.membership[entry] |= bits;
      }
    };
    students?.groups?.forEach((groups, student) => join(groups, start[student], start[student + 1]));
    applications?.groups?.forEach((groups, entry) => join(groups, entry, entry + 1));
  }

  isEligible(entry: number, reserve: number): boolean {
    if (reserve === GUARANTEED) return this.guaranteed?.[entry] === 1;
    return reserve === OPEN || ((this.membership[entry] >> reserve) & 1) === 1;
  }

  /** The open seats, then each reserve's. A school that shrinks loses open seats first, and then its last reserves. */
  seatsAt(school: number, capacity: number): number[] {
    const reserved = this.reserves[school].map(({ seats }) => {
      const kept = Math.min(seats, capacity);
      capacity -= kept;
      return kept;
    });
    return [capacity, ...reserved];
  }

  stepsAt(school: number, capacity: number): Step[] {
    const [open, ...reserved] = this.seatsAt(school, capacity);
    return [
      ...(this.rule === 'over-and-above' ? [{ reserve: OPEN, seats: open }] : []),
      ...reserved.map((seats, reserve) => ({ reserve, seats })),
      { reserve: OPEN, seats: Infinity },
    ];
  }

  /** Whom each step takes of these entries, which are in the school's order, and whether it had seats to spare. */
  choose(
    school: number,
    capacity: number,
    applicants: readonly number[],
  ): (Step & { taken: number[]; spare: number })[] {
    let left = applicants;
    let free = capacity;
    const sure = this.guaranteed
      ? applicants.filter((entry) => this.isEligible(entry, GUARANTEED)).length
      : 0;
    const steps = this.stepsAt(school, Math.max(0, capacity - sure));
    if (this.guaranteed) steps.unshift({ reserve: GUARANTEED, seats: Infinity });
    return steps.map((step) => {
      const seats = Math.min(step.seats, free);
      const taken: number[] = [];
      left = left.filter(
        (entry) => !(taken.length < seats && this.isEligible(entry, step.reserve) && taken.push(entry)),
      );
      free -= taken.length;
      return { ...step, taken, spare: seats - taken.length };
    });
  }
}

/** For each school, the entries of its students whom it lists, in its order. */
export function rostersOf(
  { slots, preferences, schoolCount, priorities }: Market,
  entries: Int32Array,
): Lists {
  const schools = entries.map((entry) =>
    entry >= 0 && slots[entry] < priorities.items.length ? preferences.items[entry] : -1,
  );
  const rosters = groupBy(schoolCount, schools, entries);
  for (let school = 0; school < schoolCount; school++)
    rosters.items
      .subarray(rosters.start[school], rosters.start[school + 1])
      .sort((a, b) => slots[a] - slots[b]);
  return rosters;
}

export const listAt = ({ start, items }: Lists, index: number): number[] =>
  Array.from(items.subarray(start[index], start[index + 1]));
