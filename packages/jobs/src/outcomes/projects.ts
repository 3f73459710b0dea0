// What a coordinator asks of an allocation: who carries how many, what stability costs, and what the lottery threw away.
import { CodedError, type Matching } from '@smcut/lattice';
import type { SearchOptions, Value } from '../objectives/search.js';
import { findAmongTies } from '../objectives/weak.js';
import { countOf, unlessInfeasible } from '../policy/constraints.js';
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

/** In list entries. */
const MOST_TO_FORESEE = 50_000;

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

/** The other side of the choice that was made. */
export async function alternativeTo(
  plan: Compiled,
  solved: Solved,
  options: SearchOptions,
): Promise<ProjectOutcome> {
  const { problem, market } = plan;
  const { range } = solved.offering;
  if (range?.allowUnstable) {
    const space = { market, allows: solved.allows(), minimums: range.minimums };
    const found = await unlessInfeasible(() => findAmongTies(problem, space, solved.goals, options)).catch(
      (error: unknown) => {
        if (!CodedError.is(error, 'none-found')) throw error;
      },
    );
    return {
      withStability: found?.matching
        ? { values: found.values, optimal: found.optimal, standing: standingOf(problem, found.matching) }
        : null,
    };
  }
  const isLottery =
    !solved.weak &&
    plan.mechanism.yields.includes('ties') &&
    Object.keys(plan.policy).length === 0 &&
    countOf(plan.requirements) === 0 &&
    !problem.rules?.reserves;
  const isUnranked = market.priorities.ranks?.every((rank) => rank === 1);
  if (!isLottery || !isUnranked || problem.lottery?.source === 'given') return {};
  if (market.preferences.items.length > MOST_TO_FORESEE) return { bestAllocation: null };
  const { bestAllocation } = await import('@smcut/ties');
  return { bestAllocation: standingOf(problem, (await bestAllocation(market, { timeLimit: 0 })).matching) };
}
