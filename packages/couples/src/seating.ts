// Who is seated where, with the one test that stability rests on: would these schools keep these members?

import { Market } from '@smcut/lattice';
import { placeOf, type Applicant, type Coupled } from './coupled.js';

export class Seating {
  /** For each school, the slots of its students in order. */
  readonly rosters: number[][];

  /** @param entries For each student, an entry or -1. It is taken over. */
  constructor(
    readonly market: Market,
    readonly entries: Int32Array,
  ) {
    this.rosters = Array.from(market.capacities, () => []);
    for (const entry of entries) if (entry >= 0) this.rosters[this.schoolOf(entry)].push(market.slots[entry]);
    for (const roster of this.rosters) roster.sort((a, b) => a - b);
  }

  schoolOf(entry: number): number {
    return this.market.preferences.items[entry];
  }

  /** How many of a school's students come before this slot. */
  ahead(school: number, slot: number): number {
    const roster = this.rosters[school];
    let [low, high] = [0, roster.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (roster[middle] < slot) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Whether a member's school would keep them, choosing the best from its students and the members who ask for it. */
  keeps({ members }: Applicant, option: readonly number[], member: number): boolean {
    const { slots, capacities } = this.market;
    const [entry, other] = [option[member], option[1 - member] ?? -1];
    if (entry < 0) return true;
    const school = this.schoolOf(entry);
    const isNewRival =
      other >= 0 &&
      this.schoolOf(other) === school &&
      slots[other] < slots[entry] &&
      this.entries[members[1 - member]] !== other;
    return (
      this.market.isAcceptable(entry) &&
      this.ahead(school, slots[entry]) + Number(isNewRival) < capacities[school]
    );
  }

  /** The first option from `from` on with which the applicant blocks, or -1. */
  blockOf(applicant: Applicant, from = 0): number {
    for (let place = from, end = placeOf(applicant, this.entries); place < end; place++) {
      const option = applicant.options[place];
      if (this.keeps(applicant, option, 0) && (option.length === 1 || this.keeps(applicant, option, 1)))
        return place;
    }
    return -1;
  }

  /** The applicants who block, each once, by their first member. */
  blockers(applicantOf: (student: number) => Applicant, isMember: Uint8Array): Applicant[] {
    const {
      preferences: { start, items },
      slots,
      capacities,
      absent,
      priorities,
    } = this.market;
    const bar = Int32Array.from(this.rosters, (roster, school) =>
      capacities[school] === 0 ? 0 : (roster[capacities[school] - 1] ?? priorities.items.length),
    );
    const found: Applicant[] = [];
    for (let student = 0; student < absent.length; student++) {
      let mayBlock = isMember[student] === 1;
      for (
        let entry = start[student],
          end = this.entries[student] < 0 ? start[student + 1] : this.entries[student];
        !mayBlock && entry < end;
        entry++
      )
        mayBlock = slots[entry] < bar[items[entry]];
      const applicant = mayBlock && applicantOf(student);
      if (applicant && applicant.members[0] === student && this.blockOf(applicant) >= 0)
        found.push(applicant);
    }
    return found;
  }

  /** Every option with which the applicant blocks. */
  blocksOf(applicant: Applicant): number[] {
    const places: number[] = [];
    for (let place = -1; (place = this.blockOf(applicant, place + 1)) >= 0;) places.push(place);
    return places;
  }

  seat(student: number, entry: number): void {
    const [school, slot] = [this.schoolOf(entry), this.market.slots[entry]];
    this.rosters[school].splice(this.ahead(school, slot), 0, slot);
    this.entries[student] = entry;
  }

  /** Returns the school that the student leaves, or -1. */
  unseat(student: number): number {
    const entry = this.entries[student];
    if (entry < 0) return -1;
    const school = this.schoolOf(entry);
    this.rosters[school].splice(this.ahead(school, this.market.slots[entry]), 1);
    this.entries[student] = -1;
    return school;
  }
}

/** 1 for each student who is in a couple. */
export function membersOf({ market, couples }: Coupled): Uint8Array {
  const marks = new Uint8Array(market.studentCount);
  for (const { members } of couples) for (const member of members) marks[member] = 1;
  return marks;
}
