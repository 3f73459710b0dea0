// One round of offers, with the fallback seats that lie beside the matching.

import { fill as fillSeats, type Filled, type Offer, type Vacancy } from '@smcut/admissions';
import { type Market, Matching } from '@smcut/lattice';
import {
  countBySchool,
  crowdingOf,
  type Fallback,
  fallbackAfter,
  withFallback,
} from '../../policy/fallback.js';
import type { Compiled } from '../../policy/plan.js';

export interface Happenings {
  readonly declines: readonly number[];
  readonly capacities: readonly { readonly school: number; readonly capacity: number }[];
  readonly weak: boolean;
}

export interface Offered extends Filled {
  readonly fallback: Fallback;
}

/** A fallback seat is held like any other, and is free once its student declines or is offered a school that they listed. */
export function offerSeats(plan: Compiled, before: Matching, held: Fallback, changes: Happenings): Offered {
  if (!held) return { ...fillSeats(before, changes), fallback: undefined };
  const market = before.market.subMarket({
    absentStudents: changes.declines,
    capacities: changes.capacities,
  });
  const stillHeld = ({ schools }: Matching): Int32Array =>
    held.map((school, student) => (market.absent[student] || schools[student] >= 0 ? -1 : school));
  const seatsLeft = (whole: Market, seats: Int32Array): Happenings['capacities'] =>
    Array.from(countBySchool(seats, whole.schoolCount), (taken, school) => ({
      school,
      capacity: Math.max(0, whole.capacities[school] - taken),
    }));
  const start = Matching.fromEntries(
    before.market.subMarket({ capacities: seatsLeft(before.market, held) }),
    before.entries,
  );
  // Each pass starts afresh with the seats that the last one freed, so students only move further up.
  for (let kept = stillHeld(before); ;) {
    const { matching: reduced, offers } = fillSeats(start, {
      ...changes,
      capacities: seatsLeft(market, kept),
    });
    const now = stillHeld(reduced).map((school, student) => Math.min(school, kept[student]));
    if (now.some((school, student) => school !== kept[student])) {
      kept = now;
      continue;
    }
    const matching = Matching.fromEntries(market, reduced.entries);
    const fallback = fallbackAfter(plan, matching, kept);
    const freedAt = new Set(held.filter((school, student) => school >= 0 && kept[student] < 0));
    // What looks like an added seat at such a school is one that was left.
    const cause = (step: Vacancy): Vacancy =>
      step.cause === 'added' && freedAt.has(market.schoolIndex(step.school))
        ? { ...step, cause: 'empty' }
        : step;
    const fresh = market.studentIds.flatMap((student, index): Offer[] => {
      const to = fallback && kept[index] < 0 ? market.schoolIds[fallback[index]] : undefined;
      return to === undefined
        ? []
        : [{ student, from: null, to, chain: [{ school: to, cause: 'empty', student: null }] }];
    });
    return {
      matching,
      fallback,
      offers: [
        ...offers.map((offer) => ({
          ...offer,
          from: offer.from ?? market.schoolIds[held[market.studentIndex(offer.student)]] ?? null,
          chain: offer.chain.map(cause),
        })),
        ...fresh,
      ].sort((a, b) => market.studentIndex(a.student) - market.studentIndex(b.student)),
      overCapacity: crowdingOf(market, withFallback(matching, fallback)),
    };
  }
}
