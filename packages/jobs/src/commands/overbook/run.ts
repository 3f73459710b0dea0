import { columnKey, fill as fillSeats } from '@smcut/admissions';
import { findId, InputError, type Problem } from '@smcut/io';
import type { Matching } from '@smcut/lattice';
import { overbook as extraOffers, type Overbooking } from '@smcut/planning';
import { startClock } from '../../job.js';
import { SEARCH_OPTIONS } from '../../objectives/search.js';
import { type Assignment, withRows } from '../../outcomes/assignment.js';
import type { Standing } from '../../outcomes/outcome.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { demandsOf } from '../../policy/commands.js';
import { type InfeasibleResult, unlessInfeasible } from '../../policy/constraints.js';
import { countBySchool, splitFallback } from '../../policy/fallback.js';
import { planFor, type Stamp } from '../../policy/job-plan.js';
import { assignOf, type PlanningOptions, standingAt } from '../../policy/planning.js';

export interface OverbookOptions extends PlanningOptions {
  /** The chance that a student declines, at the schools that have none of their own. */
  readonly declineRate?: number;
  /** These go before a column `decline rate` of the schools, and that before `declineRate`. */
  readonly declineRates?: readonly { readonly school: string; readonly rate: number }[];
  /** The greatest chance allowed that more accept at a school than it has seats. */
  readonly risk: number;
  /** Simulated rounds of declines. @defaultValue 200, and fewer in a market of over 10,000 students */
  readonly draws?: number;
  /** @defaultValue 0 */
  readonly seed?: number;
}

export interface OverbookResult extends Overview, Omit<Assignment, 'schools'>, Stamp {
  readonly kind: 'overbook';
  readonly risk: number;
  /** `made` is how many of its offers found a student, and `overflow` the chance that more of those accept than it has seats. */
  readonly schools: {
    readonly school: string;
    readonly seats: number;
    readonly offers: number;
    readonly declineRate: number;
    readonly made: number;
    readonly overflow: number;
  }[];
  /** Means over simulated declines: the students who move later, without and with the extra offers, and those beyond the seats. */
  readonly simulated: NonNullable<Overbooking['simulated']>;
  readonly from: Standing;
  readonly to: Standing;
  /** The true seats of the schools that made more offers, for the rounds that follow. */
  readonly capacities: { readonly school: string; readonly capacity: number }[];
  /** Present if the offers used the ties. */
  readonly weak?: true;
}

const RATE_COLUMN = 'decline_rate';

function ratesOf(problem: Problem, { declineRate, declineRates = [] }: OverbookOptions): number[] {
  const { schoolIds } = problem.lists;
  const cells = Object.entries(problem.attributes?.schools ?? {}).find(
    ([header]) => columnKey(header) === RATE_COLUMN,
  )?.[1];
  const own = new Map(declineRates.map(({ school, rate }) => [findId(problem, 'school', school), rate]));
  return schoolIds.map((id, school) => {
    const text = String(cells?.[school] ?? '')
      .trim()
      .replace(',', '.');
    const rate =
      own.get(school) ??
      (text === '' ? declineRate : text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text));
    if (rate === undefined)
      throw new InputError(
        `school ${JSON.stringify(id)} has no decline rate; give \`declineRate\`, or a column "decline rate" in the schools`,
      );
    if (rate >= 0 && rate < 1) return rate;
    throw new InputError(
      `the decline rate of ${JSON.stringify(id)} must be at least 0 and below 1, or a share such as 15%, not ${own.has(school) || text === '' ? rate : JSON.stringify(text)}`,
      { option: 'declineRate' },
    );
  });
}

/** How many offers each school can make, and the matching with those offers. */
export function overbook(
  given: Problem,
  options: OverbookOptions,
): Promise<OverbookResult | InfeasibleResult> {
  return unlessInfeasible<OverbookResult>(async () => {
    const { risk, draws, seed, signal, onProgress } = options;
    const stopClock = startClock(options);
    const { plan, stamp } = planFor('overbook', given, options, [
      ...SEARCH_OPTIONS,
      'declineRate',
      'declineRates',
      'risk',
      'draws',
      'seed',
    ]);
    const { problem, market } = plan;
    const rates = ratesOf(problem, options);
    const weak = demandsOf(problem, plan.policy).some(({ needs }) => needs === 'ties');
    const starts = new Map<Int32Array, Matching>();
    function movesAfter(seats: Int32Array, declines: number[]): number {
      if (!starts.has(seats))
        starts.set(seats, plan.prepared.judge(splitFallback(plan, market, seats).matching, true).ordered);
      return fillSeats(starts.get(seats) as Matching, { declines, weak }).offers.length;
    }
    const found = await extraOffers(market, {
      declineRate: rates,
      risk,
      draws,
      seed,
      signal,
      onProgress,
      assign: assignOf(plan, options),
      movesAfter,
    });
    stopClock();
    const made = countBySchool(found.seats, market.schoolCount);
    const schools = market.schoolIds.map((school, index) => ({
      school,
      seats: market.capacities[index],
      offers: found.offers[index],
      declineRate: rates[index],
      made: made[index],
      overflow: found.overflow[index],
    }));
    const { matching, fallback } = splitFallback(
      plan,
      market.subMarket({ capacities: schools.map(({ school, offers }) => ({ school, capacity: offers })) }),
      found.seats,
    );
    const fields = {
      kind: 'overbook' as const,
      risk,
      schools,
      simulated: found.simulated as OverbookResult['simulated'],
      ...overviewOf(problem, market),
      from: standingAt(problem, market, found.plain),
      to: standingAt(problem, market, found.seats),
      capacities: schools
        .filter(({ made: count, seats }) => count > seats)
        .map(({ school, seats }) => ({ school, capacity: seats })),
      ...(weak && { weak: true as const }),
      ...plan.prepared.laterFields,
    };
    return withRows(fields, plan.prepared.judge(matching, true).ordered, problem, { fallback, weak }, stamp);
  });
}
