// What all plans share: a way of matching is a function, and its outcome is a school for each student.
import { breakTies, Market, Matching, redrawOf, studentOptimalMatching } from '@smcut/lattice';
import { PlanningError } from './errors.js';

/** For each student, the index of their school or -1. It may be one that they did not list. */
export type Seats = Int32Array;

/** Any way of matching. Without `capacities` they are the market's, and without a `seed` the lottery is. */
export type Assign = (run: {
  readonly seed?: number;
  readonly capacities?: Float64Array;
}) => Seats | Promise<Seats>;

export interface WorkOptions {
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called every few hundredths of a second. */
  readonly onProgress?: (progress: { done: number; total: number }) => void;
}

export const resized = (market: Market, capacities?: Float64Array): Market =>
  capacities
    ? market.subMarket({
        capacities: Array.from(capacities, (capacity, school) => ({
          school: market.schoolAt(school),
          capacity,
        })),
      })
    : market;

/** Deferred acceptance, under a fresh single lottery for each seed. */
export function deferredAcceptanceOn(market: Market): Assign {
  let isPlain: boolean | undefined;
  let redraw: ReturnType<typeof redrawOf> | undefined;
  return ({ seed, capacities }) => {
    if (seed === undefined) return studentOptimalMatching(resized(market, capacities)).schools;
    isPlain ??=
      !market.choice &&
      Market.fromLists(market.lists).slots.every((slot, entry) => slot === market.slots[entry]);
    if (!isPlain)
      throw new PlanningError(
        'this market has rules that its lists do not show, so a fresh lottery needs `assign`',
        { option: 'assign' },
      );
    const entries = capacities ? undefined : (redraw ??= redrawOf(market))?.(seed);
    if (entries) return Matching.fromEntries(market, entries).schools;
    const drawn = Market.fromLists(breakTies(market.lists, { seed }).lists);
    const absentStudents = [...market.absent.keys()]
      .filter((student) => market.absent[student])
      .map((student) => drawn.studentAt(student));
    return studentOptimalMatching(resized(drawn.subMarket({ absentStudents }), capacities)).schools;
  };
}

/** The student's entry for a school, or -1. */
export function entryAt({ preferences: { start, items } }: Market, student: number, school: number): number {
  for (let entry = start[student], end = school < 0 ? 0 : start[student + 1]; entry < end; entry++)
    if (items[entry] === school) return entry;
  return -1;
}

/** For each student, 1 if they like their seat in `to` better, -1 if less, and otherwise 0. A seat that they did not list comes just before none. */
export function directionsOf(market: Market, from: Seats, to: Seats): Int8Array {
  const rankOf = (student: number, school: number): number =>
    market.studentRank(student, entryAt(market, student, school)) + Number(school < 0);
  return Int8Array.from(from, (school, student) =>
    Math.sign(rankOf(student, school) - rankOf(student, to[student])),
  );
}

const PAUSE_EVERY_MS = 40;

/** To be awaited between steps. Now and then it tells the progress, and lets the caller's other work run. */
export function pacer({
  signal,
  onProgress,
}: WorkOptions): (done: number, total: number) => Promise<void> | undefined {
  signal?.throwIfAborted();
  let dueAt = performance.now() + PAUSE_EVERY_MS;
  return (done, total) => {
    if (!(signal ?? onProgress) || performance.now() < dueAt) return undefined;
    onProgress?.({ done, total });
    return new Promise((resume) => setTimeout(resume)).then(() => {
      dueAt = performance.now() + PAUSE_EVERY_MS;
      signal?.throwIfAborted();
    });
  };
}
