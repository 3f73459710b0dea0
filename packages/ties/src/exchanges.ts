// The graph of exchanges that keep a matching weakly stable (after Erdil and Ergin 2008, 2017).
//
// A part's *bar* is the best priority among those who envy it. It can take a student who likes it at least as
// well as their seat and is at the bar or better. Arcs run backwards, from a part to the part that such a
// student would leave, or to *outside* if they have no seat. Outside points to every part with a free seat, and
// a part that nobody envies points outside. A cycle on which someone gains is an improvement, and there is none
// exactly when no weakly stable matching is better for some and worse for none.
import type { Allows, Tied } from './tied.js';

/** In place of a slot: an arc on which nobody moves. */
export const NOBODY = -1;
export const NO_ARC = -2;

export class Exchanges {
  readonly outside: number;
  /** For each part, its free seats. */
  private readonly free: Float64Array;
  /** For each part, a slot at or before that of the first who envies it. */
  private readonly head: Int32Array;
  /** For each node, how far `arcOf` has come: first through those who gain, and then through the indifferent. */
  private readonly gainers: Int32Array;
  private readonly others: Int32Array;
  /** The node that the latest arc leads to. */
  target = 0;

  /** @param held Weakly stable, and changed in place. */
  constructor(
    private readonly tied: Tied,
    readonly held: Int32Array,
    private readonly allows?: Allows,
  ) {
    const { capacities, priorities, preferences } = tied.parts;
    this.outside = capacities.length;
    this.free = capacities.slice();
    for (let student = 0; student < held.length; student++)
      if (held[student] >= 0) this.free[preferences.items[held[student]]]--;
    this.head = priorities.start.slice();
    this.gainers = priorities.start.slice();
    this.others = priorities.start.slice();
  }

  rewind(): void {
    for (const cursors of [this.gainers, this.others]) {
      cursors.set(this.tied.parts.priorities.start);
      cursors[this.outside] = 0;
    }
  }

  /** Whether the student of this slot gains by moving there. */
  gains(slot: number): boolean {
    const entry = slot < 0 ? -1 : this.tied.entryAt[slot];
    return entry >= 0 && this.tied.envies(entry, this.held[this.tied.parts.priorities.items[slot]]);
  }

  private barOf(part: number): number {
    const end = this.tied.parts.priorities.start[part + 1];
    let slot = this.head[part];
    while (slot < end && !this.gains(slot)) slot++;
    this.head[part] = slot;
    return slot < end ? this.tied.priorityAt[slot] : Infinity;
  }

  /** Whether the student of this slot would as soon be there, and by moving would come to envy no part above its bar. */
  private isIndifferent(slot: number): boolean {
    const { tied } = this;
    const [entry, held] = [tied.entryAt[slot], this.held[tied.parts.priorities.items[slot]]];
    if (
      entry < 0 ||
      held < 0 ||
      tied.tieStart(entry) !== tied.tieStart(held) ||
      tied.applicationOf(entry) === tied.applicationOf(held)
    )
      return false;
    for (let earlier = tied.firstPart(entry); earlier < entry; earlier++)
      if (
        tied.isOpen(earlier) &&
        tied.priorityOf(earlier) < this.barOf(tied.parts.preferences.items[earlier])
      )
        return false;
    return true;
  }

  private leadsOn(slot: number): boolean {
    const { tied } = this;
    const student = tied.parts.priorities.items[slot];
    this.target = this.held[student] < 0 ? this.outside : tied.parts.preferences.items[this.held[student]];
    return !this.allows || this.allows(student, tied.applicationOf(tied.entryAt[slot]));
  }

  /** The node's present arc, as the slot of the student who moves. It stays the present one until `skip`, or until it is no arc. */
  arcOf(node: number): number {
    const { gainers, others, tied } = this;
    if (node === this.outside) {
      while (gainers[node] < node && this.free[gainers[node]] <= 0) gainers[node]++;
      return (this.target = gainers[node]) < node ? NOBODY : NO_ARC;
    }
    const [bar, end] = [this.barOf(node), tied.parts.priorities.start[node + 1]];
    for (
      let slot = Math.max(gainers[node], this.head[node]);
      (gainers[node] = slot) < end && tied.priorityAt[slot] <= bar;
      slot++
    )
      if (this.gains(slot) && this.leadsOn(slot)) return slot;
    for (
      let slot = tied.hasOwnTies ? others[node] : Math.max(others[node], end);
      (others[node] = slot) < end && tied.priorityAt[slot] <= bar;
      slot++
    )
      if (this.isIndifferent(slot) && this.leadsOn(slot)) return slot;
    this.target = this.outside;
    return bar === Infinity && others[node] === end ? NOBODY : NO_ARC;
  }

  skip(node: number, arc: number): void {
    if (node === this.outside || this.gains(arc)) this.gainers[node]++;
    else this.others[node]++;
  }

  /** Makes the moves of a cycle, unless earlier ones have spoilt it. */
  follow(arcs: readonly number[]): boolean {
    const { tied, held, free, head } = this;
    const { preferences, priorities, slots } = tied.parts;
    const moves = arcs.filter((slot) => slot !== NOBODY);
    const isSound = (slot: number): boolean =>
      tied.priorityAt[slot] <= this.barOf(preferences.items[tied.entryAt[slot]]) &&
      (this.gains(slot) || this.isIndifferent(slot));
    // A better part of the same school is no reason to move others inside their ties: that could go on for ever.
    const rises = (slot: number): boolean =>
      held[priorities.items[slot]] < 0 || tied.entryAt[slot] < tied.tieStart(held[priorities.items[slot]]);
    if (!moves.every(isSound) || !(moves.some(rises) || moves.every((slot) => this.gains(slot))))
      return false;
    for (const slot of moves) {
      const [student, entry] = [priorities.items[slot], tied.entryAt[slot]];
      if (held[student] >= 0) free[preferences.items[held[student]]]++;
      free[preferences.items[(held[student] = entry)]]--;
      for (let earlier = tied.firstPart(entry); earlier < entry; earlier++)
        head[preferences.items[earlier]] = Math.min(head[preferences.items[earlier]], slots[earlier]);
    }
    return true;
  }
}
