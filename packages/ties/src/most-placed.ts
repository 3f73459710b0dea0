import type { Solver } from '@smcut/exact';
import { type Market, type Matching, refuseNearMisses } from '@smcut/lattice';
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

export interface AllocationOptions extends MostPlacedOptions {
  /** Each is minimised among the optima of those before it. @defaultValue [fewestUnplaced, the sum of students' ranks] */
  readonly objectives?: readonly Goal[];
  /** By index or by id. A school has no student or at least this many, and below that it blocks with nobody. */
  readonly minimums?: ArrayLike<number> | Readonly<Record<string, number>>;
  /** Search all matchings within the limits, whoever blocks them. @defaultValue false */
  readonly allowUnstable?: boolean;
  /** Nobody does worse than in `start`. @defaultValue false */
  readonly noneWorse?: boolean;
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
/** In a market of fewer entries, a search that can prove its answer keeps it. */
const FLOW_FIRST_SIZE = 30_000;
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
  return optimise(market, [fewestUnplaced, ...(options.objectives ?? [])], {}, options);
}

const studentRanks: Goal = {
  name: 'student-optimal',
  evaluate: ({ market, entries }) =>
    entries.reduce((sum, entry, student) => sum + (entry < 0 ? 0 : market.studentRank(student, entry)), 0),
  pairCost: (market) => (student, entry) => market.studentRank(student, entry),
};

function minimumsOf(market: Market, given: AllocationOptions['minimums']): Float64Array | undefined {
  if (!given) return undefined;
  const isList = Array.isArray(given) || ArrayBuffer.isView(given);
  const minimums = isList
    ? Float64Array.from(given as ArrayLike<number>)
    : new Float64Array(market.schoolCount);
  if (!isList)
    for (const [id, least] of Object.entries(given)) minimums[market.schoolIndex(id)] = least as number;
  if (
    minimums.length !== market.schoolCount ||
    minimums.some((least) => !Number.isInteger(least) || least < 0)
  )
    throw new TiesError('`minimums` must be a whole number, zero or more, for each school', {
      option: 'minimums',
    });
  return minimums.some((least) => least > 0) ? minimums : undefined;
}

/**
 * The best weakly stable matching by any objectives in any order, with minimum sizes if there are any, or the best
 * of all within the limits. Where a minimum-cost flow is among those matchings, that is the answer and its proof.
 * @throws TiesError as `mostPlaced` does.
 */
export async function bestAllocation(market: Market, options: AllocationOptions = {}): Promise<MostPlaced> {
  refuseNearMisses(
    options,
    { ...FIELDS, minimums: ['minimum'], allowUnstable: [], noneWorse: [] },
    TiesError,
  );
  const { objectives = [fewestUnplaced, studentRanks], allowUnstable, noneWorse, start, allows } = options;
  if (noneWorse && !start) throw new TiesError('`noneWorse` needs a `start`', { option: 'start' });
  const isNoWorse: Allows = (student, entry) =>
    (allows?.(student, entry) ?? true) &&
    market.studentRank(student, entry) <= market.studentRank(student, start?.entries[student] ?? -1);
  const limits = { minimums: minimumsOf(market, options.minimums), allowUnstable };
  return optimise(market, objectives, limits, { ...options, allows: noneWorse ? isNoWorse : allows }, true);
}

async function optimise(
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
    () => secondsLeft() < timeLimit / 2,
  );
  const placing = allows ? 1 : 0;
  const bounds = levels.map((_, level) => (level < placing ? 0 : -Infinity));
  let [tolerance, method]: [number, MostPlaced['method']] = [0, 'search'];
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
  if (isFlowFirst) tryFlow();
  const size = possible.length + 1;
  const steps = Math.max(
    LEAST_STEPS,
    Math.min(
      STEPS_PER_ENTRY * size,
      timeLimit < Infinity ? Infinity : (effort * SEARCH_WORK) / size / stepCost,
    ),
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
  await walk(steps, timeLimit < Infinity ? (1 - SEARCH_SHARE) * timeLimit : 0);

  for (let level; (effort >= 1 || timeLimit < Infinity) && (level = firstOpen()) >= 0;) {
    const proof = await roomAt(tied, possible, search, levels.slice(0, level + 1), {
      solver,
      signal,
      secondsLeft,
    });
    bounds[level] = Math.max(bounds[level], search.best.values[level] - proof.room);
    tolerance = Math.max(tolerance, proof.tolerance);
    if (firstOpen() === level) break;
    method = 'integer-program';
  }
  if (!isFlowFirst) tryFlow();
  if (
    firstOpen() >= 0 &&
    levels.some(({ formula }) => !formula) &&
    secondsLeft() > 0 &&
    exhaust(tied, possible, search)
  )
    search.best.values.forEach((value, level) => (bounds[level] = value));
  if (timeLimit < Infinity) await walk(Infinity, 0);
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
