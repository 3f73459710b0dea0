import {
  RotationFinder,
  schoolOptimalMatching,
  sortTies,
  studentOptimalMatching,
  type Choice,
  type Lists,
  type Market,
  type Matching,
  type Rotations,
  type RotationSearch,
  type Seating,
  type Seats,
  type Split,
  type Verdicts,
} from '@smcut/lattice';
import type { Rules } from '../rules.js';
import { lenientOrder } from './lenient.js';
import { Parts } from './parts.js';
import { GUARANTEED, listAt, OPEN, ReservePlan, rostersOf } from './plan.js';

/** The rotations of the split market, without the moves between two parts of one school. */
function inWholeTerms(found: Rotations, parts: Parts): Rotations {
  const [students, from, to]: number[][] = [[], [], []];
  const moveStart = new Int32Array(found.count + 1);
  for (let rotation = 0; rotation < found.count; moveStart[++rotation] = students.length) {
    for (let move = found.moveStart[rotation]; move < found.moveStart[rotation + 1]; move++) {
      const student = found.moveStudent[move];
      const [left, entered] = [
        parts.wholeEntry(student, found.moveFrom[move]),
        parts.wholeEntry(student, found.moveTo[move]),
      ];
      if (left === entered) continue;
      students.push(student);
      from.push(left);
      to.push(entered);
    }
  }
  return {
    count: found.count,
    firstEntries: found.firstEntries.map((entry, student) => parts.wholeEntry(student, entry)),
    moveStart,
    moveStudent: Int32Array.from(students),
    moveFrom: Int32Array.from(from),
    moveTo: Int32Array.from(to),
  };
}

/** At the slot of each student who would rather be at its school, 1 + their entry. */
function waitersBySlot({ market, entries, schools: held }: Seating<Market>): Int32Array {
  const { slots, absent, seats } = market;
  const { start, items } = market.preferences;
  const waiters = new Int32Array(market.priorities.items.length);
  for (let student = 0; student < entries.length; student++) {
    const end = absent[student] ? 0 : start[student] + market.studentRank(student, entries[student]) - 1;
    for (let entry = start[student]; entry < end; entry++)
      if (slots[entry] < waiters.length && (!seats || isWaitedFor(market, held, student, items[entry])))
        waiters[slots[entry]] = entry + 1;
  }
  return waiters;
}

/** For each school, the entries of those who would rather be there, in its order. */
export function queuesOf(matching: Seating<Market>): Lists {
  const [items, firstSlot] = [waitersBySlot(matching), matching.market.priorities.start];
  const start = new Int32Array(firstSlot.length);
  for (let school = 1, next = 0; school < start.length; start[school++] = next) {
    for (let slot = firstSlot[school - 1], end = firstSlot[school]; slot < end; slot++) {
      const waiter = items[slot];
      items[next] = waiter - 1;
      next += Number(waiter > 0);
    }
  }
  return { start, items: items.subarray(0, start[start.length - 1]) };
}

/** With several seats a student waits once, in her last row, and not for a school that she has. */
function isWaitedFor({ seats }: Market, held: Int32Array, row: number, school: number): boolean {
  const { start, owners } = seats as Seats;
  return owners[row] !== owners[row + 1] && !held.subarray(start[owners[row]], row).includes(school);
}

/** The market's reserves, if it has any. They are known by their form, as another copy of this package may have made them. */
export const reservesIn = ({ choice }: Market): ReserveChoice | undefined =>
  choice && 'plan' in choice ? (choice as ReserveChoice) : undefined;

export class ReserveChoice implements Choice {
  readonly name = 'reserved seats';
  readonly plan: ReservePlan;
  private made?: Parts;

  constructor(
    private readonly market: Market,
    private readonly rules: Rules,
  ) {
    this.plan = new ReservePlan(market, rules);
  }

  private get parts(): Parts {
    return (this.made ??= new Parts(this.market, this.plan));
  }

  private partsOf({ capacities, absent }: Market): Market {
    const { parts } = this;
    return parts.market.subMarket({
      capacities: Array.from(parts.seats(capacities), (capacity, school) => ({ school, capacity })),
      absentStudents: absent.includes(1) ? [...absent.keys()].filter((student) => absent[student]) : [],
    });
  }

  reordered(market: Market): Choice {
    const reserves = this.plan.reserves.flatMap((own, school) => {
      const seats = this.plan.seatsAt(school, market.capacities[school]);
      return own.map((reserve, index) => ({ ...reserve, seats: seats[index + 1] }));
    });
    return new ReserveChoice(market, { ...this.rules, reserves });
  }

  search(): RotationSearch {
    const { parts } = this;
    const finder = new RotationFinder(parts.market);
    return {
      find: (capacities, absent) => inWholeTerms(finder.find(parts.seats(capacities), absent), parts),
      requirements: () => finder.requirements(),
    };
  }

  bestFor(side: 'students' | 'schools', market: Market): Int32Array {
    const { entries } = (side === 'students' ? studentOptimalMatching : schoolOptimalMatching)(
      this.partsOf(market),
    );
    return entries.map((entry, student) => this.parts.wholeEntry(student, entry));
  }

  /** What each school's rule makes of its own students. With `weak`, ties fall in their favour. */
  seating(matching: Seating<Market>, weak: boolean): ReturnType<ReservePlan['choose']>[] {
    const { market } = matching;
    const rosters = rostersOf(market, matching.entries);
    const waiting = weak && market.priorities.ranks ? queuesOf(matching) : null;
    return this.plan.reserves.map((reserves, school) => {
      let roster = listAt(rosters, school);
      if (waiting && reserves.length > 0)
        roster = lenientOrder(this.plan, market, school, roster, listAt(waiting, school));
      return this.plan.choose(school, market.capacities[school], roster);
    });
  }

  /** Until a step takes the student, the rule runs just as it does without them. */
  judge(matching: Seating<Market>, weak: boolean): Verdicts {
    const { market } = matching;
    const standingOf = (entry: number): number => (weak ? market.schoolRank(entry) : market.slots[entry]);
    const bars = this.seating(matching, weak).map((steps) =>
      steps.map(({ reserve, taken, spare }) => ({
        reserve,
        bar: spare > 0 ? Infinity : taken.length > 0 ? standingOf(taken[taken.length - 1]) : -Infinity,
      })),
    );
    return {
      wouldTake: (_, entry) => {
        const standing = standingOf(entry);
        return bars[market.preferences.items[entry]].some(
          ({ reserve, bar }) => standing < bar && this.plan.isEligible(entry, reserve),
        );
      },
    };
  }

  split(market: Market): Split {
    const { parts, plan } = this;
    const { wholeEntries } = parts;
    const favoured = new Uint8Array(wholeEntries.length).map((_, entry) =>
      Number(
        parts.reserveOf(entry) !== OPEN &&
          (plan.isEligible(wholeEntries[entry], parts.reserveOf(entry)) ||
            plan.isEligible(wholeEntries[entry], GUARANTEED)),
      ),
    );
    return {
      market: this.partsOf(market),
      wholeEntries,
      favoured,
      seat: (matching, weak) => this.seat(matching, weak),
    };
  }

  private seat(matching: Seating<Market>, weak: boolean): Int32Array {
    const { market } = matching;
    const { parts } = this;
    const { start, items } = parts.market.preferences;
    const seats = parts.seats(market.capacities);
    const entries = new Int32Array(market.studentCount).fill(-1);
    this.seating(matching, weak).forEach((steps, school) => {
      for (const { reserve, taken } of steps) {
        // The last step fills the open seats, and then whatever the reserves left.
        let part = parts.first[school] + Math.max(0, reserve - OPEN);
        for (const entry of taken) {
          if (reserve === GUARANTEED && seats[part] === 0 && part === parts.first[school])
            part = parts.first[school + 1] - 1;
          while (seats[part] === 0) part += reserve === GUARANTEED ? -1 : 1;
          seats[part]--;
          const student = market.priorities.items[market.slots[entry]];
          entries[student] = items.indexOf(part, start[student]);
        }
      }
    });
    return entries;
  }
}

/**
 * The market with each tie in an order under which the reserves give these very seats: its holders first, as the
 * steps took them, and then the others as the lottery had them.
 */
export function withTiesAsUsed(matching: Matching, market: Market): Market {
  const { priorities, slots } = market;
  const seating = priorities.ranks && reservesIn(market)?.seating(matching, true);
  if (!seating) return market;
  const turn = new Float64Array(priorities.items.length).fill(priorities.items.length);
  for (const steps of seating)
    steps.flatMap(({ taken }) => taken).forEach((entry, index) => (turn[slots[entry]] = index));
  const { items: former } = sortTies(
    { ...priorities, items: Int32Array.from(turn.keys()) },
    (slot) => turn[slot],
  );
  const moved = new Int32Array(former.length);
  former.forEach((slot, index) => (moved[slot] = index));
  return market.withSlots(
    { ...priorities, items: former.map((slot) => priorities.items[slot]) },
    slots.map((slot) => (slot < moved.length ? moved[slot] : slot)),
  );
}
