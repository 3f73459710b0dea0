// What a coordinator asks of an allocation: who carries how many, what stability costs, and what the lottery threw away.
import { CodedError, type Matching } from '@smcut/lattice';
import { type Best, findBest, type Value } from '../objectives/search.js';
import { findAmongTies, isStrict, PRICE_SHARE, type WeakOptions } from '../objectives/weak.js';
import { countOf } from '../policy/constraints.js';
import type { Compiled, Solved } from '../policy/plan.js';
import { type Standing, standingOf } from './outcome.js';

export interface ProjectOutcome {
  /** `stable`: with ties broken by the lottery. `weakly-stable`: with ties left as ties. `within-limits`: pairs may block. */
  readonly notion?: 'stable' | 'weakly-stable' | 'within-limits' | 'strongly-stable' | 'super-stable';
  readonly loads?: { readonly supervisor: string; readonly students: number; readonly capacity: number }[];
  /** With `allowUnstable`: the best that was found among weakly stable matchings. Null if none met the constraints. */
  readonly withStability?: {
    readonly values: Value[];
    readonly optimal: boolean;
    readonly standing: Standing;
  } | null;
  /** If no school ranks anybody and the lottery decided: what the best allocation gives. Null if the market is too large to look. */
  readonly bestAllocation?: Standing | null;
}

/** In list entries. In a larger market, nobody waits for a search that they did not ask for. */
const MOST_TO_FORESEE = 50_000;
/** With more, the price of stability gets a short search and no proof, which could take far longer than the answer. */
const MOST_TO_PROVE = 300;
const SHORT_EFFORT = 0.25;

export function supervisorLoads({ market: { supervisors }, schools }: Matching): ProjectOutcome['loads'] {
  const loads = supervisors?.ids.map((supervisor, index) => ({
    supervisor,
    students: 0,
    capacity: supervisors.capacities[index],
  }));
  for (const school of loads ? schools : []) {
    const load = loads?.[supervisors?.of[school] ?? -1];
    if (load) load.students++;
  }
  return loads;
}

async function bestWithStability(solved: Solved, options: WeakOptions): Promise<Best | undefined> {
  const { problem, offering, best, allowed, goals } = solved;
  if (offering.fieldsFor?.(best.matching).blockingPairs?.length === 0) return best;
  const { market, range } = offering;
  const space = { market, allowed, allows: solved.allows(), minimums: range?.minimums };
  const { length } = market.preferences.items;
  const budget = {
    ...options,
    timeLimit: options.timeLimit && options.timeLimit * PRICE_SHARE,
    effort: length > MOST_TO_PROVE ? SHORT_EFFORT : 1,
  };
  if (length > MOST_TO_FORESEE && allowed && !space.minimums && !options.leading) {
    const found = await findBest(allowed, goals, budget);
    return { ...found, optimal: found.optimal && isStrict(problem) };
  }
  try {
    return await findAmongTies(problem, space, goals, budget);
  } catch (error) {
    if (CodedError.is(error, 'none-found') || CodedError.is(error, 'infeasible')) return undefined;
    throw error;
  }
}

/** The other side of the choice that was made. */
export async function alternativeTo(
  { problem, policy, mechanism, requirements }: Compiled,
  solved: Solved,
  options: WeakOptions,
): Promise<ProjectOutcome> {
  const { market, range } = solved.offering;
  if (range?.allowUnstable) {
    const found = await bestWithStability(solved, options);
    return {
      withStability: found
        ? { values: found.values, optimal: found.optimal, standing: standingOf(problem, found.matching) }
        : null,
    };
  }
  // Only where adding `searchTies` would give just what is foretold.
  const isLottery =
    !solved.weak &&
    mechanism.yields.includes('ties') &&
    !(policy.objectives ?? policy.fallback) &&
    countOf(requirements) === 0 &&
    !problem.rules?.reserves;
  const isUnranked = market.priorities.ranks?.every((rank) => rank === 1);
  if (!isLottery || !isUnranked || problem.lottery?.source === 'given') return {};
  if (market.preferences.items.length > MOST_TO_FORESEE) return { bestAllocation: null };
  const { bestAllocation } = await import('@smcut/ties');
  return { bestAllocation: standingOf(problem, (await bestAllocation(market, { timeLimit: 0 })).matching) };
}
