// What more seats at one school would gain, told from the chain of moves that each sets off: the first who waits
// takes it, the first who waits for their old seat takes that, and so on. No market is solved for it. The true gain
// of deferred acceptance can be larger, where the new seat also undoes a rejection that had started a cycle.
import { groupBy, type Lists, type Market } from '@smcut/lattice';
import { entryAt, type Seats } from './seats.js';

export interface Gain {
  readonly ranks: number;
  readonly placed: number;
}

export class Vacancies {
  /** For each school, the entries of those who would rather have it, in its order. */
  private readonly queues: Lists;
  private readonly held: Int32Array;

  constructor(
    private readonly market: Market,
    seats: Seats,
  ) {
    const { slots, priorities, preferences, absent } = market;
    this.held = seats.map((school, student) => entryAt(market, student, school));
    const wishes = new Int32Array(priorities.items.length).fill(-1);
    this.held.forEach((own, student) => {
      const end = absent[student] ? 0 : own < 0 ? preferences.start[student + 1] : own;
      for (let entry = preferences.start[student]; entry < end; entry++)
        if (market.isAcceptable(entry)) wishes[slots[entry]] = entry;
    });
    const waiting = wishes.filter((entry) => entry >= 0);
    this.queues = groupBy(
      market.schoolCount,
      waiting.map((entry) => preferences.items[entry]),
      waiting,
    );
  }

  waitingAt(school: number): number {
    return this.queues.start[school + 1] - this.queues.start[school];
  }

  /** The gain of 1, 2… `count` more seats there. */
  gainsAt(first: number, count: number): Gain[] {
    const { market, queues, held } = this;
    const moves: [student: number, from: number][] = [];
    const heads = new Map<number, number>();
    let [ranks, placed] = [0, 0];
    const gains = Array.from({ length: count }, (): Gain => {
      for (let school = first; school >= 0;) {
        const head = heads.get(school) ?? queues.start[school];
        if (head === queues.start[school + 1]) break;
        heads.set(school, head + 1);
        const entry = queues.items[head];
        const student = market.priorities.items[market.slots[entry]];
        const own = held[student];
        if (own >= 0 && own < entry) continue;
        moves.push([student, own]);
        held[student] = entry;
        ranks += market.studentRank(student, own) - market.studentRank(student, entry);
        placed += Number(own < 0);
        school = own < 0 ? -1 : market.preferences.items[own];
      }
      return { ranks, placed };
    });
    for (const [student, from] of moves.reverse()) held[student] = from;
    return gains;
  }
}
