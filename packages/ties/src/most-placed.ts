import { checkedMarket, type Market, refuseNearMisses } from '@smcut/lattice';
import { TiesError } from './errors.js';
import { fewestUnplaced, type Goal } from './goals.js';
import { type MostPlaced, type MostPlacedOptions, optimise } from './optimise.js';
import type { Allows } from './tied.js';

export interface AllocationOptions extends MostPlacedOptions {
  /** Each is minimised among the optima of those before it. @defaultValue [fewestUnplaced, the sum of students' ranks] */
  readonly objectives?: readonly Goal[];
  /** By index or by id. A school has no student or at least this many, and below that it blocks with nobody. */
  readonly minimums?: ArrayLike<number> | Readonly<Record<string, number>> | ReadonlyMap<string, number>;
  /** Search all matchings within the limits, whoever blocks them. @defaultValue false */
  readonly allowUnstable?: boolean;
  /** Nobody does worse than in `start`. @defaultValue false */
  readonly noneWorse?: boolean;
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

/**
 * The weakly stable matching that leaves the fewest students unplaced. That is NP-hard, so it searches first and
 * then proves what it can.
 * @throws TiesError with the code `infeasible` if no weakly stable matching meets the constraints, and
 * `none-found` if the work ran out before one was found.
 */
export async function mostPlaced(market: Market, options: MostPlacedOptions = {}): Promise<MostPlaced> {
  refuseNearMisses(options, FIELDS, TiesError);
  return optimise(checkedMarket(market), [fewestUnplaced, ...(options.objectives ?? [])], {}, options);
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
    for (const [id, least] of given instanceof Map ? given : Object.entries(given))
      minimums[market.schoolIndex(id)] = least as number;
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
  const limits = { minimums: minimumsOf(checkedMarket(market), options.minimums), allowUnstable };
  return optimise(market, objectives, limits, { ...options, allows: noneWorse ? isNoWorse : allows }, true);
}
