// Shares the work between searches, which find matchings, and bounds, which prove them.
import type { Solver } from '@smcut/exact';
import type { Market, Matching } from '@smcut/lattice';
import { annealing } from './anneal.js';
import { TiesError } from './errors.js';
import { exhaust } from './exhaust.js';
import { fewestUnplaced, type Goal, levelsOf } from './goals.js';
import { groundOf } from './ground.js';
import type { Limits } from './limits.js';
import { largestMatching } from './possible.js';
import { roomAt } from './proof.js';
import type { Allows } from './tied.js';

export interface MostPlacedOptions {
  /** Each is minimised among the optima of those before it, after the number unplaced. */
  readonly objectives?: readonly Goal[];
  /** Constraints. @defaultValue all seats are allowed */
  readonly allows?: Allows;
  /** A weakly stable matching to begin with. The result is no worse than its improvement. @defaultValue the student-optimal one */
  readonly start?: Matching;
  /** In seconds. Without it the work is fixed, and every run gives the same answer. The first improvement is always made in full. */
  readonly timeLimit?: number;
  /** Without a time limit, multiplies the work of the search. Below 1, no integer program is tried. @defaultValue 1 */
  readonly effort?: number;
  /** @defaultValue HiGHS on the calling thread */
  readonly solver?: Solver;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called every few hundredths of a second. `done` goes from 0 to 1. */
  readonly onProgress?: (progress: { done: number; unplaced: number; bound: number }) => void;
}

export interface MostPlaced {
  readonly matching: Matching;
  /** One for each objective. In `mostPlaced`, the number unplaced is the first. */
  readonly values: (number | number[])[];
  readonly optimal: boolean;
  /** How many of the values, from the first, are proven. */
  readonly proven: number;
  /** For the first value that is not, one that no matching beats. Null if all are proven or nothing is known. */
  readonly bound: number | null;
  /** `search` if a bound from counting seats was enough, or there is no proof. */
  readonly method: 'search' | 'integer-program' | 'minimum-cost-flow';
  /** 0 when all arithmetic was exact. Otherwise, no matching is better by more than this. */
  readonly tolerance: number;
}

/** Without a time limit, the search reads about this many list entries, in a number of steps within these. */
const SEARCH_WORK = 1e8;
const [LEAST_STEPS, STEPS_PER_ENTRY] = [4, 2];
/** With one, the shares of it that the first walk leaves, that the proof leaves to annealing, and that annealing leaves. */
const [AFTER_WALK, AFTER_PROOF, AFTER_ANNEALING] = [0.8, 0.5, 0.05];
/** Annealing moves one cut-off at a time. It is not tried unless it has work for this many moves of each. */
const MOVES_PER_SCHOOL = 20;
/** In a market of fewer entries, a search that can prove its answer keeps it. */
const FLOW_FIRST_SIZE = 30_000;
const GRACE_SECONDS = 0.1;
const PAUSE_EVERY_MS = 40;

export async function optimise(
  market: Market,
  goals: readonly Goal[],
  limits: Limits,
  options: MostPlacedOptions,
  prefersFlow = false,
): Promise<MostPlaced> {
  const { allows, timeLimit = Infinity, effort = 1, solver, signal, onProgress } = options;
  if (!(timeLimit >= 0))
    throw new TiesError(`\`timeLimit\` must be zero or more seconds, not ${timeLimit}`, {
      option: 'timeLimit',
    });
  signal?.throwIfAborted();
  const began = performance.now();
  const secondsLeft = (): number => timeLimit - (performance.now() - began) / 1000;
  const levels = levelsOf(market, goals, allows);
  const { tied, search, possible, stepCost, relax, isProjects } = groundOf(
    market,
    levels,
    limits,
    options,
    secondsLeft,
  );
  const placing = allows ? 1 : 0;
  const bounds = levels.map((_, level) => (level < placing ? 0 : -Infinity));
  let [done, tolerance, method]: [number, number, MostPlaced['method']] = [0, 0, 'search'];
  if (goals[0] === fewestUnplaced && !isProjects) {
    // A bound from counting seats is quick in all but the largest markets, so it always has a moment.
    const largest = largestMatching(tied, possible, search.best.held, () => secondsLeft() < -GRACE_SECONDS);
    bounds[placing] = largest ? levels[placing].valueOf(tied.matchingOf(largest)) : 0;
  }
  // The flow's value on a level is a bound only for matchings that do as well as it does on those before.
  let relaxed: number[] = [];
  const firstOpen = (): number => {
    const { values } = search.best;
    const level = values.findIndex((value, each) => value !== relaxed[each]);
    relaxed
      .slice(0, level < 0 ? undefined : level + 1)
      .forEach((value, each) => (bounds[each] = Math.max(bounds[each], value)));
    return bounds.findIndex((bound, each) => values[each] > bound);
  };
  const tryFlow = (): void => {
    if (!relax || firstOpen() < 0) return;
    const flow = relax();
    [relaxed, tolerance] = [flow.values, Math.max(tolerance, flow.tolerance)];
    if (firstOpen() < 0) method = 'minimum-cost-flow';
  };
  const isFlowFirst = prefersFlow || isProjects || timeLimit < Infinity || possible.length > FLOW_FIRST_SIZE;
  // No step starts unless there is time for it and for the last polish, which took about as long as the first.
  const stepSeconds = Math.min((performance.now() - began) / 1000, timeLimit / 2);
  if (isFlowFirst) tryFlow();
  const size = possible.length + 1;
  const isTimed = timeLimit < Infinity;
  const steps = Math.max(
    LEAST_STEPS,
    Math.min(STEPS_PER_ENTRY * size, isTimed ? Infinity : (effort * SEARCH_WORK) / size / stepCost),
  );
  /** Takes steps while a level up to `last` is open, and until only the share `kept` of a time limit is left. */
  const repeat = async (
    step: (done: number) => void,
    count: number,
    kept: number,
    last = Infinity,
  ): Promise<void> => {
    const [secondsAtFirst, secondsKept] = [
      secondsLeft(),
      Math.max(isTimed ? kept * timeLimit : 0, stepSeconds),
    ];
    for (let taken = 0, pauseAt = 0; taken < count && secondsLeft() > secondsKept; taken++) {
      const open = firstOpen();
      if (open < 0 || open > last) return;
      const spent = isTimed ? (secondsAtFirst - secondsLeft()) / (secondsAtFirst - secondsKept) : 0;
      step(Math.max(taken / count, spent));
      if (!(signal ?? onProgress ?? solver?.kind === 'thread') || performance.now() < pauseAt) continue;
      done = Math.max(done, isTimed ? Math.min(1, 1 - secondsLeft() / timeLimit) : taken / count);
      onProgress?.({
        done,
        unplaced: Number(fewestUnplaced.evaluate(search.best.matching)),
        bound: goals[0] === fewestUnplaced ? Math.max(0, bounds[placing]) : 0,
      });
      await new Promise((resume) => setTimeout(resume));
      signal?.throwIfAborted();
      pauseAt = performance.now() + PAUSE_EVERY_MS;
    }
  };
  const walk = (count: number, kept: number): Promise<void> => repeat(() => search.step(), count, kept);
  const moves = (isTimed ? timeLimit / 4 : 2 * effort) * (SEARCH_WORK / size);
  const anneals =
    goals[0] === fewestUnplaced &&
    !isProjects &&
    tied.parts === market &&
    moves >= MOVES_PER_SCHOOL * market.schoolCount;
  const prove = async (): Promise<void> => {
    for (let level; (effort >= 1 || isTimed) && (level = firstOpen()) >= 0;) {
      const secondsKept = isTimed && anneals && level === placing ? AFTER_PROOF * timeLimit : 0;
      const proof = await roomAt(tied, possible, search, levels.slice(0, level + 1), {
        solver,
        signal,
        secondsLeft: () => secondsLeft() - secondsKept,
      });
      bounds[level] = Math.max(bounds[level], search.best.values[level] - proof.room);
      tolerance = Math.max(tolerance, proof.tolerance);
      if (firstOpen() === level) break;
      method = 'integer-program';
    }
  };

  await walk(steps, anneals ? AFTER_WALK : AFTER_PROOF);
  await prove();
  if (anneals && firstOpen() === placing) {
    const usable = possible.map((may, entry) =>
      Number(may && (allows?.(tied.studentOf[entry], entry) ?? true)),
    );
    const before = search.best;
    await repeat(
      annealing(tied, usable, search),
      isTimed ? Infinity : Math.min(moves, 10 * size),
      AFTER_ANNEALING,
      placing,
    );
    // The later goals had no say in it.
    if (search.best !== before && goals.length > 1) await walk(steps, AFTER_ANNEALING);
    if (firstOpen() > placing) await prove();
  }
  if (!isFlowFirst) tryFlow();
  if (
    firstOpen() >= 0 &&
    levels.some(({ formula }) => !formula) &&
    secondsLeft() > 0 &&
    exhaust(tied, possible, search)
  )
    search.best.values.forEach((value, level) => (bounds[level] = value));
  if (isTimed) await walk(Infinity, 0);
  search.polish();

  const [{ matching, values }, open] = [search.best, firstOpen()];
  const sought = limits.allowUnstable ? 'matching within the limits' : 'weakly stable matching';
  if (allows && values[0] > 0) {
    if (bounds[0] > 0) throw new TiesError(`no ${sought} meets the constraints`, { code: 'infeasible' });
    throw new TiesError(
      `found no ${sought} that meets the constraints; a longer \`timeLimit\` may find one`,
      { code: 'none-found', option: 'timeLimit' },
    );
  }
  const all = goals.map((goal) => goal.evaluate(matching));
  const proven = open < 0 ? all.length : levels[open].goal;
  return {
    matching,
    values: all,
    optimal: open < 0,
    proven,
    bound: open >= 0 && typeof all[proven] === 'number' && bounds[open] > -Infinity ? bounds[open] : null,
    method,
    tolerance,
  };
}
