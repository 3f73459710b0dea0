// Vacancy chains: deferred acceptance with schools proposing, from a matching that is already made.
// Students only move up, so each school goes down its waiting list once.
import {
  groupBy,
  Matching,
  refuseNearMisses,
  requireOneSeat,
  type Agent,
  type Lists,
  type Market,
  type MarketChanges,
} from '@smcut/lattice';
import { chainsBetween, type Vacancy } from './chains.js';
import { RulesError } from './errors.js';
import { reservesIn, withTiesAsUsed } from './reserves/choice.js';
import { listAt, OPEN, rostersOf, type ReservePlan } from './reserves/plan.js';
import { queuesOf, studentAt } from './waitlists.js';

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
  /** From the first free seat to the one offered. */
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

class Filling {
  readonly entries: Int32Array;
  readonly seated: Int32Array;

  private readonly market: Market;
  private readonly plan?: ReservePlan;
  private readonly queues: Lists;
  /** For each school, where its queue now starts: for all, and then for the members of each reserve. */
  private readonly heads: number[][];
  /** For each supervisor, their students and their schools. */
  private readonly load: Int32Array;
  private readonly projects: Lists;
  /** By school, for those with reserves. */
  private readonly rosters: number[][] = [];

  constructor(matching: Matching) {
    const market = (this.market = matching.market);
    const { supervisors } = market;
    const choice = reservesIn(market);
    this.entries = matching.entries.slice();

    this.queues = queuesOf(matching);
    this.heads = market.schoolIds.map(() => []);
    this.seated = new Int32Array(market.schoolCount);
    this.load = new Int32Array(supervisors?.ids.length ?? 0);
    this.projects = groupBy(this.load.length, supervisors?.of ?? []);
    for (const school of matching.schools) if (school >= 0) this.count(school, 1);
    if (!choice) return;
    this.plan = choice.plan;
    const rosters = rostersOf(market, matching.entries);
    choice.plan.reserves.forEach(
      (reserves, school) => reserves.length > 0 && (this.rosters[school] = listAt(rosters, school)),
    );
  }

  run(): void {
    const schools = this.market.preferences.items;
    const pending = [...this.seated.keys()];
    for (const school of pending) {
      for (let entry; (entry = this.nextOffer(school)) >= 0;) {
        const left = this.entries[studentAt(this.market, entry)];
        this.accept(entry);
        if (left >= 0) pending.push(schools[left]);
      }
    }
  }

  private supervisorOf(school: number): number {
    return this.market.supervisors?.of[school] ?? -1;
  }

  private count(school: number, change: number): void {
    this.seated[school] += change;
    if (this.supervisorOf(school) >= 0) this.load[this.supervisorOf(school)] += change;
  }

  private isWaiting(entry: number): boolean {
    const held = this.entries[studentAt(this.market, entry)];
    return held < 0 || entry < held;
  }

  /** The first in the school's queue who passes the test, if it has a free seat. Otherwise -1. */
  private firstWaiting(school: number, reserve = OPEN, test?: (entry: number) => boolean): number {
    if (this.seated[school] >= this.market.capacities[school]) return -1;
    const { start, items } = this.queues;
    const isIn = (entry: number): boolean =>
      this.isWaiting(entry) && (this.plan?.isEligible(entry, reserve) ?? true);
    let head = this.heads[school][reserve - OPEN] ?? start[school];
    while (head < start[school + 1] && !isIn(items[head])) head++;
    this.heads[school][reserve - OPEN] = head;
    for (let i = head; i < start[school + 1]; i++)
      if (isIn(items[i]) && (!test || test(items[i]))) return items[i];
    return -1;
  }

  /** The entry that is offered next by the school or its supervisor, or -1. */
  private nextOffer(school: number): number {
    if (this.supervisorOf(school) >= 0) return this.supervisorsOffer(this.supervisorOf(school));
    const first = this.firstWaiting(school);
    return first >= 0 && this.plan && this.rosters[school] ? this.reservedOffer(school, this.plan) : first;
  }

  /** Of the first of each group and the first of all, the one whom the school's rule would take soonest. */
  private reservedOffer(school: number, plan: ReservePlan): number {
    const { slots, capacities } = this.market;
    const firsts = [OPEN, ...plan.reserves[school].keys()]
      .map((reserve) => this.firstWaiting(school, reserve))
      .filter((entry) => entry >= 0);
    if (new Set(firsts).size === 1) return firsts[0];
    const applicants = [...this.rosters[school], ...new Set(firsts)].sort((a, b) => slots[a] - slots[b]);
    const taken = plan.choose(school, capacities[school], applicants).flatMap((step) => step.taken);
    return taken.find((entry) => firsts.includes(entry)) ?? -1;
  }

  /** A full supervisor can still move their own students. */
  private supervisorsOffer(supervisor: number): number {
    const { capacities, positions } = this.market.supervisors as NonNullable<Market['supervisors']>;
    const isOwn = (entry: number): boolean => {
      const held = this.entries[studentAt(this.market, entry)];
      return held >= 0 && this.supervisorOf(this.market.preferences.items[held]) === supervisor;
    };
    const offers = listAt(this.projects, supervisor)
      .map((school) =>
        this.firstWaiting(school, OPEN, this.load[supervisor] < capacities[supervisor] ? undefined : isOwn),
      )
      .filter((entry) => entry >= 0);
    return offers.sort((a, b) => positions[a] - positions[b] || a - b)[0] ?? -1;
  }

  private accept(entry: number): void {
    const schools = this.market.preferences.items;
    const student = studentAt(this.market, entry);
    const left = this.entries[student];

    this.entries[student] = entry;
    this.count(schools[entry], 1);
    this.rosters[schools[entry]]?.push(entry);
    if (left < 0) return;
    this.count(schools[left], -1);
    this.rosters[schools[left]] &&= this.rosters[schools[left]].filter((held) => held !== left);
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
  const chainOf = chainsBetween(before, matching);
  matching.schools.forEach((to, student) => {
    const from = before.schools[student];
    if (to < 0 || to === from) return;
    offers.push({
      student: studentIds[student],
      from: from < 0 ? null : schoolIds[from],
      to: schoolIds[to],
      chain: chainOf(student),
    });
  });
  const overCapacity = market.schoolIds.flatMap((school, index) => {
    const [students, capacity] = [filling.seated[index], market.capacities[index]];
    return students > capacity ? { school, students, capacity } : [];
  });
  return { matching, offers, overCapacity };
}
