// Roth and Peranson (1999). The singles are matched first, and then couples enter one at a time. Whoever is displaced
// applies again, a displaced member's partner withdraws, and a seat that this frees is offered to those who want it.
// Every move settles a pair that blocks, so the matching is stable if the moves come to an end. They may go in circles.

import { shuffle, studentOptimalMatching, type Random } from '@smcut/lattice';
import type { Applicant, Coupled } from './coupled.js';
import { membersOf, Seating } from './seating.js';

/** In one chain, an applicant who has moved this often beyond the length of their list is in a circle, and sits it out. */
const SPARE_MOVES = 4;
/** How often those who sat out try again, once all couples have entered. */
const RETRIES = 3;

export interface Attempt {
  readonly entries: Int32Array;
  /** How many pairs block. */
  readonly blocking: number;
  /** Those who block, and those who moved in the last circles. */
  readonly involved: ReadonlySet<Applicant>;
}

/** Returns a function that makes one attempt, with the couples in an order that `random` draws. */
export function chainsIn(
  coupled: Coupled,
  applicantOf: (student: number) => Applicant,
): (random: Random) => Attempt {
  const { market, couples } = coupled;
  const { priorities, capacities, slots } = market;
  const isMember = membersOf(coupled);
  const absentStudents = couples.flatMap(({ members }) => members.map((member) => market.studentAt(member)));
  const singles = studentOptimalMatching(market.subMarket({ absentStudents })).entries;
  const entryAt = new Int32Array(priorities.items.length).fill(-1);
  for (let entry = 0; entry < slots.length; entry++)
    if (slots[entry] < entryAt.length) entryAt[slots[entry]] = entry;

  return (random) => {
    const seating = new Seating(market, singles.slice());
    const { entries, rosters } = seating;
    const outside = new Set(couples);
    const moves = new Map<Applicant, number>();
    const [waiting, vacancies]: [Applicant[], number[]] = [[], []];
    const mayMove = (applicant: Applicant): boolean =>
      !outside.has(applicant) && (moves.get(applicant) ?? 0) < applicant.options.length + SPARE_MOVES;

    function withdraw({ members }: Applicant): void {
      for (const member of members) if (entries[member] >= 0) vacancies.push(seating.unseat(member));
    }

    function apply(applicant: Applicant): void {
      const option = mayMove(applicant) && applicant.options[seating.blockOf(applicant)];
      if (!option) return;
      moves.set(applicant, (moves.get(applicant) ?? 0) + 1);
      withdraw(applicant);
      option.forEach((entry, member) => entry >= 0 && seating.seat(applicant.members[member], entry));
      for (const school of option.filter((entry) => entry >= 0).map((entry) => seating.schoolOf(entry))) {
        while (rosters[school].length > capacities[school]) {
          const displaced = priorities.items[rosters[school][rosters[school].length - 1]];
          seating.unseat(displaced);
          withdraw(applicantOf(displaced));
          waiting.push(applicantOf(displaced));
        }
      }
    }

    /** The school's best applicant who now blocks applies, and the school looks again afterwards. */
    function offer(school: number): void {
      const end = rosters[school][capacities[school] - 1] ?? priorities.start[school + 1];
      for (let slot = priorities.start[school]; slot < end; slot++) {
        const student = priorities.items[slot];
        if (
          entryAt[slot] < 0 ||
          (!isMember[student] && entries[student] >= 0 && entries[student] <= entryAt[slot])
        )
          continue;
        const applicant = applicantOf(student);
        if (!mayMove(applicant) || seating.blockOf(applicant) < 0) continue;
        waiting.push(applicant);
        vacancies.push(school);
        return;
      }
    }

    function settle(applicant: Applicant): void {
      outside.delete(applicant);
      moves.clear();
      for (waiting.push(applicant); waiting.length + vacancies.length > 0;) {
        if (waiting.length > 0) apply(waiting.pop() as Applicant);
        else offer(vacancies.splice(Math.floor(random() * vacancies.length), 1)[0]);
      }
    }

    const order = Int32Array.from(couples.keys());
    shuffle(order, random);
    for (const couple of order) settle(couples[couple]);
    let blockers = seating.blockers(applicantOf, isMember);
    const circling = new Set<Applicant>();
    for (let retry = 0; retry < RETRIES && blockers.length > 0; retry++) {
      circling.clear();
      for (const applicant of blockers) {
        settle(applicant);
        for (const mover of moves.keys()) circling.add(mover);
      }
      blockers = seating.blockers(applicantOf, isMember);
    }
    return {
      entries,
      blocking: blockers.reduce((count, applicant) => count + seating.blocksOf(applicant).length, 0),
      involved: new Set([...blockers, ...circling]),
    };
  };
}
