// Each student's chances over fresh lotteries. Only counts are kept, so memory does not grow with the draws.
import { refuseNearMisses, requireOneSeat, seededRandom, type Agent, type Market } from '@smcut/lattice';
import { PlanningError, requireWhole } from './errors.js';
import { deferredAcceptanceOn, entryAt, pacer, type Assign, type Seats, type WorkOptions } from './seats.js';

export interface ChancesOptions extends WorkOptions {
  /** @defaultValue 1000 */
  readonly draws?: number;
  /** @defaultValue 0 */
  readonly seed?: number;
  /** @defaultValue deferred acceptance under a single lottery */
  readonly assign?: Assign;
}

/** Where one draw left the line at a school that turned someone away. */
export interface Cutoff {
  /** The school's rank of the last admitted, which all of a tie share. */
  readonly priority: number;
  /** One who stands there, by index. */
  readonly student: number;
  /** Of those at that priority who wanted the school, the share admitted. */
  readonly admitted: number;
}

export interface Cutoffs {
  /** The share of draws in which it turned someone away. */
  readonly oversubscribed: number;
  /** Null if it never did. */
  readonly strictest: Cutoff | null;
  readonly mildest: Cutoff | null;
}

export interface Chances {
  readonly draws: number;
  /** For each entry, the share of draws in which it was the student's seat. */
  readonly byEntry: Float64Array;
  /** For each student, the share with no seat, and with one that they did not list. */
  readonly unplaced: Float64Array;
  readonly elsewhere: Float64Array;
  /** For each school, over the first `cutoffDraws`. */
  readonly cutoffs: Cutoffs[];
  readonly cutoffDraws: number;
  /** From each school on the student's list to their chance of it. */
  of(student: Agent): Record<string, number>;
  /** The standard error of one of these shares. */
  errorOf(share: number): number;
}

const MOST_DRAWS = 1e7;
/** A range keeps widening with more draws, and each costs another pass over the lists. */
const CUTOFF_DRAWS = 100;

/** The seed of one draw of many. It does not depend on how many there are. */
export const seedOfDraw = (seed: number, draw: number): number =>
  Math.floor(seededRandom(seed, draw)() * 2 ** 28) * 2 ** 24 + (draw % 2 ** 24);

function cutoffsIn(market: Market, seats: Seats): (Cutoff | null)[] {
  const { start, items } = market.preferences;
  const [worst, last, admitted, refused, waiting] = Array.from(
    { length: 5 },
    () => new Int32Array(market.schoolCount),
  );
  const held = seats.map((school, student) => entryAt(market, student, school));
  held.forEach((entry, student) => {
    if (entry < 0) return;
    const [school, rank] = [items[entry], market.schoolRank(entry)];
    if (rank > worst[school]) [worst[school], last[school], admitted[school]] = [rank, student, 0];
    if (rank === worst[school]) admitted[school]++;
  });
  held.forEach((own, student) => {
    for (
      let entry = start[student],
        end = market.absent[student] ? 0 : entry + market.studentRank(student, own) - 1;
      entry < end;
      entry++
    ) {
      if (!market.isAcceptable(entry)) continue;
      waiting[items[entry]]++;
      if (market.schoolRank(entry) === worst[items[entry]]) refused[items[entry]]++;
    }
  });
  return Array.from(worst, (priority, school) =>
    waiting[school] > 0 && priority > 0
      ? { priority, student: last[school], admitted: admitted[school] / (admitted[school] + refused[school]) }
      : null,
  );
}

const isStricter = (a: Cutoff, b: Cutoff): boolean =>
  a.priority < b.priority || (a.priority === b.priority && a.admitted < b.admitted);

function widened({ oversubscribed, strictest, mildest }: Cutoffs, cutoff: Cutoff): Cutoffs {
  return {
    oversubscribed: oversubscribed + 1,
    strictest: strictest && !isStricter(cutoff, strictest) ? strictest : cutoff,
    mildest: mildest && !isStricter(mildest, cutoff) ? mildest : cutoff,
  };
}

/** @throws PlanningError */
export async function chances(market: Market, options: ChancesOptions = {}): Promise<Chances> {
  requireOneSeat(market, 'planning');
  refuseNearMisses(
    options,
    { draws: ['samples', 'runs'], seed: [], assign: [], signal: [], onProgress: [] },
    PlanningError,
  );
  const { draws = 1000, seed = 0, assign = deferredAcceptanceOn(market) } = options;
  requireWhole('draws', draws, 1, MOST_DRAWS);
  const pace = pacer(options);
  const { start, items } = market.preferences;
  const byEntry = new Float64Array(items.length);
  const [unplaced, elsewhere] = [
    new Float64Array(market.studentCount),
    new Float64Array(market.studentCount),
  ];
  const cutoffs = market.schoolIds.map((): Cutoffs => ({
    oversubscribed: 0,
    strictest: null,
    mildest: null,
  }));
  const cutoffDraws = Math.min(draws, CUTOFF_DRAWS);
  function tally(seats: Seats): void {
    for (let student = 0; student < seats.length; student++) {
      const entry = entryAt(market, student, seats[student]);
      if (entry >= 0) byEntry[entry]++;
      else (seats[student] < 0 ? unplaced : elsewhere)[student]++;
    }
  }
  for (let draw = 0; draw < draws; draw++) {
    const seats = await assign({ seed: seedOfDraw(seed, draw) });
    tally(seats);
    if (draw < cutoffDraws)
      cutoffsIn(market, seats).forEach(
        (cutoff, school) => cutoff && (cutoffs[school] = widened(cutoffs[school], cutoff)),
      );
    await pace(draw + 1, draws);
  }
  for (const counts of [byEntry, unplaced, elsewhere])
    for (let i = 0; i < counts.length; i++) counts[i] /= draws;
  return {
    draws,
    byEntry,
    unplaced,
    elsewhere,
    cutoffDraws,
    cutoffs: cutoffs.map((range) => ({ ...range, oversubscribed: range.oversubscribed / cutoffDraws })),
    of(student) {
      const index = market.studentIndex(student);
      return Object.fromEntries(
        Array.from(items.subarray(start[index], start[index + 1]), (school, place) => [
          market.schoolIds[school],
          byEntry[start[index] + place],
        ]),
      );
    },
    errorOf: (share) => Math.sqrt((share * (1 - share)) / draws),
  };
}
