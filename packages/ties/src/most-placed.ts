import type { Solver } from '@smcut/exact';
import { type Market, type Matching, refuseNearMisses, studentOptimalMatching } from '@smcut/lattice';
import { TiesError } from './errors.js';
import { type Goal, levelsOf } from './goals.js';
import { requireWeaklyStable } from './improve.js';
import { largestMatching, possibleEntries } from './possible.js';
import { roomAt } from './proof.js';
import { Search } from './search.js';
import { type Allows, Tied } from './tied.js';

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
  /** The number unplaced, and then one for each objective. */
  readonly values: (number | number[])[];
  readonly optimal: boolean;
  /** How many of the values, from the first, are proven. */
  readonly proven: number;
  /** For the first value that is not, one that no matching beats. Null if all are proven or nothing is known. */
  readonly bound: number | null;
  /** `search` if a bound from counting seats was enough, or there is no proof. */
  readonly method: 'search' | 'integer-program';
  /** 0 when all arithmetic was exact. Otherwise, no matching is better by more than this. */
  readonly tolerance: number;
}

const FIELDS = {
  objectives: ['objective'],
  allows: [],
  start: [],
  timeLimit: ['seconds', 'timeout'],
  effort: [],
  solver: [],
  signal: [],
  onProgress: [],
};

/** Without a time limit, the search reads about this many list entries, in a number of steps within these. */
const SEARCH_WORK = 1e8;
const [LEAST_STEPS, STEPS_PER_ENTRY] = [4, 2];
/** With one, it has this share of the time, and whatever the proof leaves. */
const SEARCH_SHARE = 0.6;
const GRACE_SECONDS = 0.1;
const PAUSE_EVERY_MS = 40;

/**
 * The weakly stable matching that leaves the fewest students unplaced. That is NP-hard, so it searches first and
 * then proves what it can.
 * @throws TiesError with the code `infeasible` if no weakly stable matching meets the constraints, and
 * `none-found` if the work ran out before one was found.
 */
export async function mostPlaced(market: Market, options: MostPlacedOptions = {}): Promise<MostPlaced> {
  refuseNearMisses(options, FIELDS, TiesError);
  const { objectives = [], allows, timeLimit = Infinity, effort = 1, solver, signal, onProgress } = options;
  if (!(timeLimit >= 0))
    throw new TiesError(`\`timeLimit\` must be zero or more seconds, not ${timeLimit}`, {
      option: 'timeLimit',
    });
  signal?.throwIfAborted();
  const began = performance.now();
  const secondsLeft = (): number => timeLimit - (performance.now() - began) / 1000;
  const tied = new Tied(market);
  if (options.start) requireWeaklyStable(options.start);
  const levels = levelsOf(market, objectives, allows);
  const search = new Search(
    tied,
    levels,
    tied.heldIn(options.start ?? studentOptimalMatching(market)),
    allows,
  );
  const possible = possibleEntries(tied, () => secondsLeft() < timeLimit / 2);
  const placing = allows ? 1 : 0;
  const bounds = levels.map((_, level) => (level < placing ? 0 : -Infinity));
  // A bound from counting seats is quick in all but the largest markets, so it always has a moment.
  const largest = largestMatching(tied, possible, search.best.held, () => secondsLeft() < -GRACE_SECONDS);
  bounds[placing] = largest ? levels[placing].valueOf(tied.matchingOf(largest)) : 0;
  const firstOpen = (): number => bounds.findIndex((bound, level) => search.best.values[level] > bound);

  const size = possible.length + 1;
  const steps = Math.max(
    LEAST_STEPS,
    Math.min(STEPS_PER_ENTRY * size, timeLimit < Infinity ? Infinity : (effort * SEARCH_WORK) / size),
  );
  // No step starts unless there is time for it and for the last polish, which took about as long as the first.
  const stepSeconds = Math.min((performance.now() - began) / 1000, timeLimit / 2);
  const walk = async (count: number, secondsKept: number): Promise<void> => {
    for (
      let step = 0, pauseAt = 0;
      step < count && firstOpen() >= 0 && secondsLeft() > Math.max(secondsKept, stepSeconds);
      step++
    ) {
      search.step();
      if (!(signal ?? onProgress ?? solver?.kind === 'thread') || performance.now() < pauseAt) continue;
      const done = timeLimit < Infinity ? Math.min(1, 1 - secondsLeft() / timeLimit) : step / count;
      onProgress?.({ done, unplaced: search.best.values[placing], bound: bounds[placing] });
      await new Promise((resume) => setTimeout(resume));
      signal?.throwIfAborted();
      pauseAt = performance.now() + PAUSE_EVERY_MS;
    }
  };
  await walk(steps, timeLimit < Infinity ? (1 - SEARCH_SHARE) * timeLimit : 0);

  let [tolerance, isSolverUsed] = [0, false];
  for (let level; (effort >= 1 || timeLimit < Infinity) && (level = firstOpen()) >= 0;) {
    const proof = await roomAt(tied, possible, search, levels.slice(0, level + 1), {
      solver,
      signal,
      secondsLeft,
    });
    bounds[level] = Math.max(bounds[level], search.best.values[level] - proof.room);
    tolerance = Math.max(tolerance, proof.tolerance);
    if (firstOpen() === level) break;
    isSolverUsed = true;
  }
  if (timeLimit < Infinity) await walk(Infinity, 0);
  search.polish();

  const [{ matching, values }, open] = [search.best, firstOpen()];
  if (allows && values[0] > 0) {
    if (bounds[0] > 0)
      throw new TiesError('no weakly stable matching meets the constraints', { code: 'infeasible' });
    throw new TiesError(
      'found no weakly stable matching that meets the constraints; a longer `timeLimit` may find one',
      { code: 'none-found', option: 'timeLimit' },
    );
  }
  const all = [values[placing], ...objectives.map((goal) => goal.evaluate(matching))];
  const proven = open < 0 ? all.length : levels[open].goal;
  return {
    matching,
    values: all,
    optimal: open < 0,
    proven,
    bound: open >= 0 && typeof all[proven] === 'number' && bounds[open] > -Infinity ? bounds[open] : null,
    method: isSolverUsed ? 'integer-program' : 'search',
    tolerance,
  };
}
