// Vacancy chains: deferred acceptance with schools proposing, from a matching that is already made.
// Students only move up, so each school goes down its waiting list once.
import {
  Matching,
  refuseNearMisses,
  requireOneSeat,
  type Agent,
  type Lists,
  type Market,
  type MarketChanges,
} from '@smcut/lattice';
import { chainsBetween, type Vacancy } from './chains.js';
import { RulesError } from '../errors.js';
import { queuesOf, reservesIn, withTiesAsUsed } from '../reserves/choice.js';
import { OPEN, rostersOf, type ReservePlan } from '../reserves/plan.js';
import { Roster } from '../reserves/roster.js';
import { SupervisedOffers, type Progress } from './supervised.js';
import { studentAt } from '../waitlists.js';

export interface FillChanges {
  /** They give up their seat and every waiting list. */
  readonly declines?: readonly Agent[];
  readonly capacities?: MarketChanges['capacities'];
  /** As for `reservedSeatsOf`. It decides which kind of seat a leaver frees. */
  readonly weak?: boolean;
}

export interface Offer {
  readonly student: string;
  readonly from: string | null;
  readonly to: string;
  /** From the first free seat to the one offered. It is worked out when it is read. */
  readonly chain: Vacancy[];
}

export interface Filled {
  /** Its market has the new capacities, and those who declined are absent from it. */
  readonly matching: Matching;
  /** One for each student whose seat changed, in input order. */
  readonly offers: Offer[];
  /** No offer is withdrawn, so these keep all their students. */
  readonly overCapacity: { school: string; students: number; capacity: number }[];
}

class Filling implements Progress {
  readonly entries: Int32Array;
  readonly seated: Int32Array;
  private readonly market: Market;
  private readonly plan?: ReservePlan;
  private readonly queues: Lists;
  /** For each school, where its queue now starts: for all, and then for the members of each reserve. */
  private readonly heads: number[][];
  private readonly supervised?: SupervisedOffers;
  /** By school, for those with reserves. */
  private readonly rosters: (Roster | undefined)[];

  constructor(matching: Matching) {
    const market = (this.market = matching.market);
    const plan = (this.plan = reservesIn(market)?.plan);
    this.entries = matching.entries.slice();
    this.queues = queuesOf(matching);
    this.heads = market.schoolIds.map(() => []);
    this.seated = new Int32Array(market.schoolCount);
    for (const school of matching.schools) if (school >= 0) this.seated[school]++;
    this.supervised =
      market.supervisors && new SupervisedOffers(market, market.supervisors, this.queues, this);
    this.rosters =
      plan?.reserves.map((own, school) => (own.length > 0 ? new Roster(market, plan, school) : undefined)) ??
      [];
    for (const entry of plan ? rostersOf(market, matching.entries).items : [])
      this.rosters[market.preferences.items[entry]]?.add(entry);
  }

  run(): void {
    const schools = this.market.preferences.items;
    const pending = [...this.seated.keys()];
    for (const school of pending) {
      for (let entry; (entry = this.nextOffer(school)) >= 0;) {
        const student = studentAt(this.market, entry);
        const left = this.entries[student];
        this.entries[student] = entry;
        this.seated[schools[entry]]++;
        this.rosters[schools[entry]]?.add(entry);
        if (left >= 0) {
          this.seated[schools[left]]--;
          this.rosters[schools[left]]?.remove(left);
          pending.push(schools[left]);
        }
        this.supervised?.moved(student, left, entry);
      }
    }
  }

  hasRoom(school: number): boolean {
    return this.seated[school] < this.market.capacities[school];
  }

  /** The first in the school's queue, or of a reserve's group there, if it has a free seat. Otherwise -1. */
  firstWaiting(school: number, reserve = OPEN): number {
    if (!this.hasRoom(school)) return -1;
    const { start, items } = this.queues;
    let head = this.heads[school][reserve - OPEN] ?? start[school];
    for (; head < start[school + 1]; head++) {
      const held = this.entries[studentAt(this.market, items[head])];
      if ((held < 0 || items[head] < held) && (this.plan?.isEligible(items[head], reserve) ?? true)) break;
    }
    this.heads[school][reserve - OPEN] = head;
    return head < start[school + 1] ? items[head] : -1;
  }

  /** The entry that is offered next by the school or its supervisor, or -1. */
  private nextOffer(school: number): number {
    const supervisor = this.market.supervisors?.of[school] ?? -1;
    if (supervisor >= 0) return this.supervised?.next(supervisor) ?? -1;
    const first = this.firstWaiting(school);
    const roster = this.rosters[school];
    if (first < 0 || !roster) return first;
    const ofGroups =
      this.plan?.reserves[school].map((_, reserve) => this.firstWaiting(school, reserve)) ?? [];
    const others = ofGroups.filter((entry) => entry >= 0 && entry !== first);
    return others.length > 0 ? roster.soonest([first, ...others]) : first;
  }
}

/**
 * Offers each free seat to the first on its waiting list, until no free seat is wanted. Nobody loses a seat,
 * and the matching need not be stable. A late applicant is simply a student who has no seat in it.
 * @throws RulesError if a student holds a seat that one side does not list.
 */
export function fill(before: Matching, changes: FillChanges = {}): Filled {
  refuseNearMisses(
    changes,
    { declines: ['decline', 'declined'], capacities: ['capacity', 'seats'], weak: [] },
    RulesError,
    'the changes',
  );
  requireOneSeat(before.market, 'a later round');
  const market = before.market.subMarket({
    absentStudents: changes.declines,
    capacities: changes.capacities,
  });
  const stray = before.schools.findIndex(
    (school, student) =>
      school >= 0 &&
      !market.absent[student] &&
      (before.entries[student] < 0 || !market.isAcceptable(before.entries[student])),
  );
  if (stray >= 0) {
    throw new RulesError(
      `"${market.studentIds[stray]}" holds a seat at "${market.schoolIds[before.schools[stray]]}", but they do not both list each other`,
      {
        code: 'unlisted-seat',
      },
    );
  }
  const ordered = changes.weak ? withTiesAsUsed(before, market) : market;
  const filling = new Filling(
    Matching.fromEntries(
      ordered,
      before.entries.map((entry, student) => (market.absent[student] ? -1 : entry)),
    ),
  );
  filling.run();

  const matching = Matching.fromEntries(market, filling.entries);
  const { studentIds, schoolIds } = market;
  const offers: Offer[] = [];
  let chainOf: ReturnType<typeof chainsBetween> | undefined;
  // One getter for all, as one for each offer would take longer than the filling.
  const chain = {
    enumerable: true,
    configurable: true,
    get(this: Offer): Vacancy[] {
      return (chainOf ??= chainsBetween(before, matching))(market.studentIndex(this.student));
    },
  };
  matching.schools.forEach((to, student) => {
    const from = before.schools[student];
    if (to < 0 || to === from) return;
    const offer = {
      student: studentIds[student],
      from: from < 0 ? null : schoolIds[from],
      to: schoolIds[to],
    };
    offers.push(Object.defineProperty(offer, 'chain', chain) as Offer);
  });
  const overCapacity = market.schoolIds.flatMap((school, index) => {
    const [students, capacity] = [filling.seated[index], market.capacities[index]];
    return students > capacity ? { school, students, capacity } : [];
  });
  return { matching, offers, overCapacity };
}
