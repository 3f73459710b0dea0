import type { Contest } from './contest.js';
import { Seats } from './seats.js';

/** A matching is `held`: for each student their application, or -1. */
export interface Ruling {
  readonly held: Int32Array;
  /** Applications with a claim that block with a full school. */
  readonly unmet: number[];
  /** Whether nothing else blocks. */
  readonly isFair: boolean;
}

/** Runs deferred acceptance under granted claims, and finds the claims that a matching earns. */
export class Referee {
  /** After `earn`: for each student, whether their seat is held on merit; for each application, whether it has a claim. */
  readonly onMerit: Uint8Array;
  readonly earned: Uint8Array;
  private readonly seats: Seats;

  constructor(private readonly contest: Contest) {
    this.onMerit = new Uint8Array(contest.market.studentCount);
    this.earned = new Uint8Array(contest.campusOf.length);
    this.seats = new Seats(contest);
  }

  match(granted: Uint8Array): Int32Array {
    const { contest, seats } = this;
    const { parts, applicationOf, studentOf } = contest;
    const { start } = parts.preferences;
    const held = new Int32Array(parts.studentCount).fill(-1);
    seats.clear();
    for (let first = 0; first < held.length; first++) {
      for (
        let student = first, entry = start[first];
        !parts.absent[first] && entry < start[student + 1];
        entry++
      ) {
        if (!parts.isAcceptable(entry)) continue;
        const refused = seats.offer(entry, contest.keyOf(entry, granted[applicationOf[entry]]));
        if (refused === entry) continue;
        held[student] = applicationOf[entry];
        if (refused < 0) break;
        entry = refused;
        held[(student = studentOf[refused])] = -1;
      }
    }
    return held;
  }

  /** Visits the first entry of each application that the student likes at least as well as their seat. */
  private forEachKeen(
    held: Int32Array,
    student: number,
    visit: (entry: number, isHeld: boolean) => void,
  ): void {
    const { contest } = this;
    const { parts, applicationOf } = contest;
    const end = parts.absent[student] ? 0 : parts.preferences.start[student + 1];
    for (
      let entry = parts.preferences.start[student];
      entry < end && applicationOf[entry] <= held[student] >>> 0;
      entry++
    ) {
      if (parts.isAcceptable(entry)) visit(entry, applicationOf[entry] === held[student]);
      while (contest.continues(entry)) entry++;
    }
  }

  earn(held: Int32Array): void {
    const { contest, seats, onMerit, earned } = this;
    const { kin, households, campusOf, parts } = contest;
    const { start } = contest.market.preferences;
    const slotOf = (entry: number): number => parts.slots[entry];
    const apply = (entry: number): void => seats.apply(entry, slotOf);
    seats.clear();
    for (let student = 0; student < held.length; student++) this.forEachKeen(held, student, apply);
    onMerit.fill(0);
    const judge = (entry: number, isHeld: boolean): void => {
      if (isHeld && seats.takes(entry, slotOf)) onMerit[contest.studentOf[entry]] = 1;
    };
    for (const student of kin) this.forEachKeen(held, student, judge);
    earned.fill(0);
    // For each campus, how many of the latest household sit there, and how many on merit.
    const [seated, providing] = [0, 1].map(() => new Int32Array(contest.market.schoolCount));
    const count = (household: Int32Array, change: number): void =>
      household.forEach((member) => {
        if (held[member] < 0) return;
        seated[campusOf[held[member]]] += change;
        providing[campusOf[held[member]]] += change * onMerit[member];
      });
    const isDone = new Uint8Array(held.length);
    for (const first of kin) {
      if (isDone[first]) continue;
      const household = households[first];
      count(household, 1);
      for (const student of household) {
        if (households[student] !== household) continue;
        isDone[student] = 1;
        for (let own = start[student]; own < start[student + 1]; own++) {
          const isHere = Number(campusOf[own] === campusOf[held[student]]);
          const isKept = own === held[student] && onMerit[student] && seated[campusOf[own]] > 1;
          earned[own] = Number(isKept || providing[campusOf[own]] > isHere * onMerit[student]);
        }
      }
      count(household, -1);
    }
  }

  /** What blocks a matching that wastes no seat, under the order that it gives rise to. */
  rule(held: Int32Array): Ruling {
    const { contest, seats, earned } = this;
    const { applicationOf } = contest;
    this.earn(held);
    const keyOf = (entry: number): number => contest.keyOf(entry, earned[applicationOf[entry]]);
    const unmet: number[] = [];
    let isFair = true;
    const seat = (entry: number, isHeld: boolean): unknown => isHeld && seats.apply(entry, keyOf);
    const challenge = (entry: number, isHeld: boolean): void => {
      if (isHeld || !seats.takes(entry, keyOf)) return;
      if (earned[applicationOf[entry]]) unmet.push(applicationOf[entry]);
      else isFair = false;
    };
    seats.clear();
    for (const visit of [seat, challenge])
      for (let student = 0; student < held.length; student++) this.forEachKeen(held, student, visit);
    return { held, unmet, isFair };
  }
}
