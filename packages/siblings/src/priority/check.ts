import {
  type Agent,
  checkStability,
  Market,
  Matching,
  type Pair,
  refuseNearMisses,
  type Stability,
} from '@smcut/lattice';
import { ModelError } from '@smcut/representability';
import type { Family } from '../families.js';
import { Contest, type PriorityOptions } from './contest.js';
import { Referee } from './referee.js';

/** A matching under the order that it gives rise to. `blockingPairs` includes the unmet claims. */
export interface Claims extends Stability {
  /** Blocking pairs of a student with a claim and a full school. */
  readonly unmetClaims: Pair[];
  /** Whether these are its only faults. */
  readonly fair: boolean;
  /** The same seats, in a market whose schools have that order. Its waiting lists are the ones to publish. */
  readonly reordered: Matching;
  /** The sibling whose seat gives the student a claim at a school that they list, or null if they have none. */
  providerOf(student: Agent, school: Agent): string | null;
  /** Whether a student who has siblings holds their seat on merit. One who is placed and does not, holds it by a claim. */
  onMerit(student: Agent): boolean;
}

/** The market with, at each school, the kept first, then claims, then the rest. */
function reorder({ market, isKept }: Contest, earned: Uint8Array): Market {
  const { priorities, slots } = market;
  const levels = new Uint8Array(priorities.items.length).fill(2);
  for (let entry = 0; entry < slots.length; entry++)
    if (isKept[entry] | earned[entry]) levels[slots[entry]] = 1 - isKept[entry];
  const [items, moved] = [new Int32Array(levels.length), new Int32Array(levels.length)];
  for (let school = 0, next = 0; school < market.schoolCount; school++) {
    for (let level = 0; level < 3; level++) {
      for (let slot = priorities.start[school]; slot < priorities.start[school + 1]; slot++)
        if (levels[slot] === level) items[(moved[slot] = next++)] = priorities.items[slot];
    }
  }
  return market.withSlots(
    { start: priorities.start, items },
    slots.map((slot) => (slot < moved.length ? moved[slot] : slot)),
  );
}

export function claimsIn(contest: Contest, referee: Referee, matching: Matching): Claims {
  const { market, households, campusOf } = contest;
  const { entries, schools } = matching;
  referee.earn(entries);
  const [earned, onMerit] = [referee.earned.slice(), referee.onMerit.slice()];
  const lifted = reorder(contest, earned);
  const isListed = entries.every((entry, student) => entry >= 0 || schools[student] < 0);
  const reordered = isListed ? Matching.fromEntries(lifted, entries) : Matching.from(lifted, matching);
  const stability = checkStability(reordered);
  const seated = new Int32Array(market.schoolCount);
  for (const school of schools) if (school >= 0) seated[school]++;
  const unmetClaims = stability.blockingPairs.filter(({ student, school }) => {
    const index = market.schoolIndex(school);
    return earned[market.entryOf(student, school)] === 1 && seated[index] >= market.capacities[index];
  });
  const faults =
    stability.blockingPairs.length + stability.blockingAgents.length + stability.overCapacity.length;
  return {
    ...stability,
    unmetClaims,
    fair: faults === unmetClaims.length,
    reordered,
    onMerit: (student) => onMerit[market.studentIndex(student)] === 1,
    providerOf(student, school) {
      const [index, entry] = [market.studentIndex(student), market.entryOf(student, school)];
      if (!earned[entry]) return null;
      const there = households[index].filter(
        (sibling) => sibling !== index && campusOf[entries[sibling]] === campusOf[entry],
      );
      return market.studentIds[there.find((sibling) => onMerit[sibling] === 1) ?? there[0]];
    },
  };
}

/** Judges any matching under sibling priority. */
export function checkClaims(
  matching: Matching,
  families: readonly Family[],
  options: PriorityOptions = {},
): Claims {
  refuseNearMisses(options, ['activities', 'keep'], ModelError);
  const contest = new Contest(matching.market, families, options);
  return claimsIn(contest, new Referee(contest), matching);
}
