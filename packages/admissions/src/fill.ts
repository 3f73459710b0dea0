// Vacancy chains: deferred acceptance with schools proposing, from a matching that is already made.
// Students only move up, so each school goes down its waiting list once.
import {
  type Agent,
  groupBy,
  type Lists,
  type Market,
  type MarketChanges,
  Matching,
  refuseNearMisses,
} from '@smcut/lattice';
import { RulesError } from './errors.js';
import { reservesIn } from './reserves/choice.js';
import { listAt, OPEN, type ReservePlan, rostersOf } from './reserves/plan.js';
import { queuesOf, studentAt } from './waitlists.js';

export interface FillChanges {
  /** They give up their seat and every waiting list. */
  readonly declines?: readonly Agent[];
  readonly capacities?: MarketChanges['capacities'];
}

/** How a seat came to be free. */
export interface Vacancy {
  readonly school: string;
  /** `empty`: it was free before these changes. `moved`: its student took another offer. */
  readonly cause: 'declined' | 'added' | 'empty' | 'moved';
  /** Who left it. */
  readonly student: string | null;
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

/** A vacancy, with the one whose offer caused it. Chains share their vacancies. */
interface Link {
  readonly vacancy: Vacancy;
  readonly after?: Link;
  /** How many come before it. */
  readonly depth: number;
}

class Filling {
  readonly entries: Int32Array;
  readonly seated: Int32Array;
  /** For each student, the vacancy that they took last. */
  readonly links: (Link | undefined)[];
  private readonly market: Market;
  private readonly plan?: ReservePlan;
  private readonly queues: Lists;
  /** For each school, where its queue now starts. */
  private readonly heads: Int32Array;
  /** For each supervisor, their students and their schools. */
  private readonly load: Int32Array;
  private readonly projects: Lists;
  /** By school. The rosters are kept for those with reserves only. */
  private readonly vacancies: Link[][] = [];
  private readonly rosters: number[][] = [];

  constructor(matching: Matching) {
    const market = (this.market = matching.market);
    const { supervisors } = market;
    const choice = reservesIn(market);
    this.entries = matching.entries.slice();
    this.links = new Array<Link | undefined>(market.studentCount).fill(undefined);
    this.queues = queuesOf(matching);
    this.heads = this.queues.start.slice();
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

  open(school: number, cause: Vacancy['cause'], student: number, after?: Link): void {
    const { schoolIds, studentIds } = this.market;
    const vacancy = { school: schoolIds[school], cause, student: student < 0 ? null : studentIds[student] };
    (this.vacancies[school] ??= []).push({ vacancy, after, depth: after ? after.depth + 1 : 0 });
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
  private firstWaiting(school: number, test?: (entry: number) => boolean): number {
    if (this.seated[school] >= this.market.capacities[school]) return -1;
    const { start, items } = this.queues;
    while (this.heads[school] < start[school + 1] && !this.isWaiting(items[this.heads[school]]))
      this.heads[school]++;
    for (let i = this.heads[school]; i < start[school + 1]; i++)
      if ((!test || test(items[i])) && this.isWaiting(items[i])) return items[i];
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
      .map((reserve) => this.firstWaiting(school, (entry) => plan.isEligible(entry, reserve)))
      .filter((entry) => entry >= 0);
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
        this.firstWaiting(school, this.load[supervisor] < capacities[supervisor] ? undefined : isOwn),
      )
      .filter((entry) => entry >= 0);
    return offers.sort((a, b) => positions[a] - positions[b] || a - b)[0] ?? -1;
  }

  /** The school's own vacancy, or else the one that made room with its supervisor. */
  private takeVacancy(school: number): Link {
    const others = this.supervisorOf(school) < 0 ? [] : listAt(this.projects, this.supervisorOf(school));
    const source = [school, ...others].find((each) => this.vacancies[each]?.length);
    return (
      this.vacancies[source ?? school]?.shift() ?? {
        vacancy: { school: this.market.schoolIds[school], cause: 'empty', student: null },
        depth: 0,
      }
    );
  }

  private accept(entry: number): void {
    const schools = this.market.preferences.items;
    const student = studentAt(this.market, entry);
    const left = this.entries[student];
    const link = (this.links[student] = this.takeVacancy(schools[entry]));
    this.entries[student] = entry;
    this.count(schools[entry], 1);
    this.rosters[schools[entry]]?.push(entry);
    if (left < 0) return;
    this.count(schools[left], -1);
    this.rosters[schools[left]] &&= this.rosters[schools[left]].filter((held) => held !== left);
    this.open(schools[left], 'moved', student, link);
  }
}

function chainOf(last: Link): Vacancy[] {
  const chain = new Array<Vacancy>(last.depth + 1);
  for (let link: Link | undefined = last; link; link = link.after) chain[link.depth] = link.vacancy;
  return chain;
}

/**
 * Offers each free seat to the first on its waiting list, until no free seat is wanted. Nobody loses a seat,
 * and the matching need not be stable. A late applicant is simply a student who has no seat in it.
 * @throws RulesError if a student holds a seat that one side does not list.
 */
export function fill(before: Matching, changes: FillChanges = {}): Filled {
  refuseNearMisses(
    changes,
    { declines: ['decline', 'declined'], capacities: ['capacity', 'seats'] },
    RulesError,
    'the changes',
  );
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
  const filling = new Filling(
    Matching.fromEntries(
      market,
      before.entries.map((entry, student) => (market.absent[student] ? -1 : entry)),
    ),
  );
  before.schools.forEach(
    (school, student) => school >= 0 && market.absent[student] && filling.open(school, 'declined', student),
  );
  market.capacities.forEach((capacity, school) => {
    const added = Math.min(
      capacity - before.market.capacities[school],
      market.priorities.start[school + 1] - market.priorities.start[school],
    );
    for (let seat = 0; seat < added; seat++) filling.open(school, 'added', -1);
  });
  filling.run();

  const matching = Matching.fromEntries(market, filling.entries);
  const { studentIds, schoolIds } = market;
  const offers: Offer[] = [];
  filling.links.forEach((link, student) => {
    if (!link) return;
    const [from, to] = [before.schools[student], matching.schools[student]];
    offers.push({
      student: studentIds[student],
      from: from < 0 ? null : schoolIds[from],
      to: schoolIds[to],
      chain: chainOf(link),
    });
  });
  const overCapacity = market.schoolIds.flatMap((school, index) => {
    const [students, capacity] = [filling.seated[index], market.capacities[index]];
    return students > capacity ? { school, students, capacity } : [];
  });
  return { matching, offers, overCapacity };
}
