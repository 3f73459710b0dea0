import { InputError, type Problem } from '@smcut/io';
import { Market } from '@smcut/lattice';
import { type Assign, directionsOf, pacer, seedOfDraw } from '@smcut/planning';
import { startClock } from '../../job.js';
import { conflict } from '../../mechanisms/records.js';
import { SEARCH_OPTIONS } from '../../objectives/search.js';
import { type GroupOptions, groupsBy } from '../../outcomes/breakdown.js';
import { type Change, changesBetween, type Standing } from '../../outcomes/outcome.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { refuseObstacles } from '../../policy/commands.js';
import { type InfeasibleResult, unlessInfeasible } from '../../policy/constraints.js';
import { countBySchool } from '../../policy/fallback.js';
import { planFor, type Stamp } from '../../policy/job-plan.js';
import { assignOf, type PlanningOptions, standingAt } from '../../policy/planning.js';
import { checkedPolicy, overlaid, type Policy } from '../../policy/policy.js';
import { marketAfter } from '../../rounds/round.js';
import { matchingFrom } from '../../rounds/stage.js';

/** A result, as a school or -1 for each student; or a policy to run. */
export type DiffSide = Int32Array | Policy;

export interface DiffOptions extends PlanningOptions, GroupOptions {
  /** For two policies: also run both on this many fresh lotteries, to tell luck from what the policies do. */
  readonly draws?: number;
  /** @defaultValue 0 */
  readonly seed?: number;
  /** What the two sides are called. @defaultValue ['Before', 'After'] */
  readonly labels?: readonly [string, string];
  /** Students who have left, by index, as `readMatching` gives them. They neither win nor lose, and are not counted. */
  readonly declined?: readonly number[];
}

export interface Shift {
  readonly students: number;
  readonly better: number;
  readonly worse: number;
  /** Without a seat in the first, and in the second. */
  readonly unplacedBefore: number;
  readonly unplacedAfter: number;
}

/** A difference over many draws. It is `luck` if its 95% interval has 0 in it. */
export interface Effect {
  readonly mean: number;
  readonly interval: [low: number, high: number];
  readonly luck: boolean;
}

export interface DiffResult extends Overview, Shift, Stamp {
  readonly kind: 'diff';
  /** In order of first appearance. Without `byGroup` there are none. */
  readonly groups: (Shift & { readonly group: string })[];
  readonly byGroup: string | null;
  readonly schools: {
    readonly school: string;
    readonly before: number;
    readonly after: number;
    readonly arrived: number;
    readonly left: number;
  }[];
  /** In input order. `level` is a move inside a tie, or between seats that were not listed. */
  readonly changed: (Change & { readonly direction: 'better' | 'level' | 'worse' })[];
  readonly from: Standing;
  readonly to: Standing;
  /** With `draws`: for everyone, whose `group` is null, and then for each group. `net` is the better off less the worse off. */
  readonly overDraws?: {
    readonly draws: number;
    readonly effects: {
      readonly group: string | null;
      readonly students: number;
      readonly net: Effect;
      readonly placed: Effect;
    }[];
  };
  /** The first and the second. One that was run has its policy, and what that made of the problem. */
  readonly sides: (Partial<Overview> & Pick<Stamp, 'policy'> & { readonly label: string })[];
}

function shiftOf(members: readonly number[], directions: Int8Array, from: Int32Array, to: Int32Array): Shift {
  const count = (test: (student: number) => boolean): number =>
    members.reduce((sum, student) => sum + Number(test(student)), 0);
  return {
    students: members.length,
    better: count((student) => directions[student] > 0),
    worse: count((student) => directions[student] < 0),
    unplacedBefore: count((student) => from[student] < 0),
    unplacedAfter: count((student) => to[student] < 0),
  };
}

/** Sums of whole numbers and of their squares. */
class Sums {
  private total = 0;
  private squares = 0;

  add(value: number): void {
    this.total += value;
    this.squares += value * value;
  }

  effect(draws: number): Effect {
    const mean = this.total / draws;
    // Student's t, near enough from a few draws on.
    const margin =
      (1.96 + 2.4 / (draws - 1) + 8 / (draws - 1) ** 2) *
      Math.sqrt(Math.max(0, this.squares - draws * mean * mean) / (draws - 1) / draws);
    return { mean, interval: [mean - margin, mean + margin], luck: Math.abs(mean) <= margin };
  }
}

async function effectsOf(
  market: Market,
  assigns: Assign[],
  groups: readonly { group: string | null; members: number[] }[],
  options: DiffOptions & { draws: number },
): Promise<DiffResult['overDraws']> {
  const { draws, seed = 0 } = options;
  const sums = groups.map(() => ({ net: new Sums(), placed: new Sums() }));
  const pace = pacer(options);
  for (let draw = 0; draw < draws; draw++) {
    const run = { seed: seedOfDraw(seed, draw) };
    const [from, to] = [await assigns[0](run), await assigns[1](run)];
    const directions = directionsOf(market, from, to);
    groups.forEach(({ members }, index) => {
      const { better, worse, unplacedBefore, unplacedAfter } = shiftOf(members, directions, from, to);
      sums[index].net.add(better - worse);
      sums[index].placed.add(unplacedBefore - unplacedAfter);
    });
    await pace(draw + 1, draws);
  }
  return {
    draws,
    effects: groups.map(({ group, members }, index) => ({
      group,
      students: members.length,
      net: sums[index].net.effect(draws),
      placed: sums[index].placed.effect(draws),
    })),
  };
}

/**
 * Who wins and who loses between two results, or two policies on the problem's one lottery.
 * @param options A policy here is what both sides have in common.
 */
export function diff(
  problem: Problem,
  first: DiffSide,
  second: DiffSide,
  options: DiffOptions = {},
): Promise<DiffResult | InfeasibleResult> {
  return unlessInfeasible<DiffResult>(async () => {
    const { byGroup, draws, labels = ['Before', 'After'], declined } = options;
    const stopClock = startClock(options);
    const own = [...SEARCH_OPTIONS, 'byGroup', 'draws', 'seed', 'labels', 'declined'];
    refuseObstacles(['diff'], problem);
    const [sides, market] = [
      [first, second],
      marketAfter(Market.fromLists(problem.lists), { declined: declined && [...declined] }),
    ];
    const isResult = (side: DiffSide): side is Int32Array => ArrayBuffer.isView(side);
    const common = checkedPolicy(options.policy ?? {});
    const plans = sides.map((side) =>
      isResult(side)
        ? side
        : planFor('diff', problem, { ...options, policy: overlaid(common, checkedPolicy(side)) }, own).plan,
    );
    const assigns = plans.map((plan): Assign =>
      plan instanceof Int32Array ? () => plan : assignOf(plan, options),
    );
    const { stamp } = planFor(sides.every(isResult) ? 'diff two results' : 'diff', problem, options, own);
    if (draws !== undefined && sides.some(isResult))
      throw conflict('`draws` needs two policies, as a result cannot be drawn again', 'draws');
    if (draws !== undefined && !(Number.isInteger(draws) && draws >= 2 && draws <= 1e6))
      throw new InputError(`\`draws\` must be a whole number from 2 to 1000000, not ${draws}`);
    const [from, to] = [await assigns[0]({}), await assigns[1]({})].map((seats) =>
      seats.map((school, student) => (market.absent[student] ? -1 : school)),
    );
    const isPresent = (student: number): boolean => !market.absent[student];
    const everyone = [...from.keys()].filter(isPresent);
    const groups = (byGroup === undefined ? [] : groupsBy(problem, byGroup)).map(({ group, members }) => ({
      group,
      members: members.filter(isPresent),
    }));
    const overDraws =
      draws === undefined
        ? undefined
        : await effectsOf(market, assigns, [{ group: null, members: everyone }, ...groups], {
            ...options,
            draws,
          });
    stopClock();

    const directions = directionsOf(market, from, to);
    const movers = everyone.filter((student) => from[student] !== to[student]);
    const [before, after] = [from, to].map((seats) => countBySchool(seats, market.schoolCount));
    const arrived = countBySchool(
      Int32Array.from(movers, (student) => to[student]),
      market.schoolCount,
    );
    return {
      kind: 'diff',
      ...shiftOf(everyone, directions, from, to),
      groups: groups.map(({ group, members }) => ({ group, ...shiftOf(members, directions, from, to) })),
      byGroup: byGroup ?? null,
      ...overviewOf(sides.every(isResult) ? { ...problem, lottery: null } : problem, market),
      schools: market.schoolIds.map((school, index) => ({
        school,
        before: before[index],
        after: after[index],
        arrived: arrived[index],
        left: before[index] + arrived[index] - after[index],
      })),
      changed: changesBetween(matchingFrom(market, from), matchingFrom(market, to)).map((change, row) => ({
        ...change,
        direction: (['worse', 'level', 'better'] as const)[directions[movers[row]] + 1],
      })),
      from: standingAt(problem, market, from),
      to: standingAt(problem, market, to),
      ...(overDraws && { overDraws }),
      sides: plans.map((plan, index) => ({
        label: labels[index],
        ...(!(plan instanceof Int32Array) && { ...overviewOf(plan.problem, market), policy: plan.policy }),
      })),
      ...stamp,
    };
  });
}
