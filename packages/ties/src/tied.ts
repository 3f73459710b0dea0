import { type Market, Matching, ownersOf, type Split } from '@smcut/lattice';
import { TiesError } from './errors.js';

/** Whether a student may have one of their entries, or -1 for no seat. It may be asked in any order, and often. */
export type Allows = (student: number, entry: number) => boolean;

/**
 * A market with its ties. Schools with reserves are split, and a *part* is a school of the split market.
 * Entries are the split market's, an *application* is an entry of the whole, and a matching is `held`: for each
 * student an entry, or -1. A student *envies* what they strictly prefer, and earlier parts of their own school.
 */
export class Tied {
  readonly parts: Market;
  /** For each slot: its entry or -1 if that can never be held, and its rank in the part's order. */
  readonly entryAt: Int32Array;
  readonly priorityAt: Int32Array;
  /** Whether some student ties schools. */
  readonly hasOwnTies: boolean;
  private readonly split?: Split;
  private readonly tieStarts?: Int32Array;
  private owners?: Int32Array;

  constructor(readonly market: Market) {
    if (market.choice && !market.choice.split && !market.supervisors)
      throw new TiesError(`using the ties cannot be combined with ${market.choice.name}`, {
        code: 'rules-conflict',
      });
    const split = (this.split = market.choice?.split?.(market));
    const { slots, priorities, preferences, absent, capacities } = (this.parts = split?.market ?? market);
    const entryAt = (this.entryAt = new Int32Array(priorities.items.length).fill(-1));
    for (let student = 0; student < absent.length; student++) {
      for (
        let entry = preferences.start[student], end = preferences.start[student + 1];
        !absent[student] && entry < end;
        entry++
      )
        if (slots[entry] < entryAt.length && capacities[preferences.items[entry]] > 0)
          entryAt[slots[entry]] = entry;
    }
    const outsider = market.studentCount + 1;
    const priorityOf = (entry: number): number =>
      market.schoolRank(this.applicationOf(entry)) + (split && !split.favoured[entry] ? outsider : 0);
    this.priorityAt = priorities.ranks ?? entryAt.map((entry) => (entry < 0 ? 0 : priorityOf(entry)));
    this.hasOwnTies = market.preferences.ranks !== undefined;
    if (!split && !this.hasOwnTies) return;
    const tieStarts = (this.tieStarts = new Int32Array(slots.length));
    const levelOf = (entry: number): number =>
      market.studentRank(this.studentOf[entry], this.applicationOf(entry));
    this.studentOf.forEach((student, entry) => {
      tieStarts[entry] =
        entry > preferences.start[student] && levelOf(entry) === levelOf(entry - 1)
          ? tieStarts[entry - 1]
          : entry;
    });
  }

  get studentOf(): Int32Array {
    return (this.owners ??= ownersOf(this.parts.preferences.start));
  }

  /** Whether every school ties all its applicants. */
  get isIndifferent(): boolean {
    return this.market.priorities.ranks?.every((rank) => rank === 1) ?? false;
  }

  applicationOf(entry: number): number {
    return this.split && entry >= 0 ? this.split.wholeEntries[entry] : entry;
  }

  /** The first entry that the student likes just as well. */
  tieStart(entry: number): number {
    return this.tieStarts ? this.tieStarts[entry] : entry;
  }

  tieEnd(entry: number): number {
    let end = entry + 1;
    while (this.tieStarts && this.tieStarts[end] === this.tieStarts[entry]) end++;
    return end;
  }

  /** The first entry of the same application. */
  firstPart(entry: number): number {
    while (entry > 0 && this.split && this.split.wholeEntries[entry - 1] === this.split.wholeEntries[entry])
      entry--;
    return entry;
  }

  isOpen(entry: number): boolean {
    return this.entryAt[this.parts.slots[entry]] === entry;
  }

  priorityOf(entry: number): number {
    return this.priorityAt[this.parts.slots[entry]];
  }

  envies(entry: number, held: number): boolean {
    return (
      held < 0 ||
      (entry < held &&
        (entry < this.tieStart(held) || this.applicationOf(entry) === this.applicationOf(held)))
    );
  }

  heldIn(matching: Matching): Int32Array {
    return this.split ? this.split.seat(matching, true) : matching.entries.slice();
  }

  matchingOf(held: Int32Array): Matching {
    return Matching.fromEntries(
      this.market,
      held.map((entry) => this.applicationOf(entry)),
    );
  }
}
