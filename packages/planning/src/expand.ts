// Where a few more seats help most. That is NP-hard (Bobbio and co-authors, arXiv:2110.00734), so seats are placed
// greedily, then exchanged, and a search with bounds proves the plan where it can.
import { refuseNearMisses, requireOneSeat, type Market } from '@smcut/lattice';
import { PlanningError, requireWhole } from './errors.js';
import { deferredAcceptanceOn, entryAt, pacer, type Assign, type Seats, type WorkOptions } from './seats.js';
import { Vacancies, type Gain } from './vacancies.js';

export interface ExpandOptions extends WorkOptions {
  /** At most this many seats are added. */
  readonly extra: number;
  /** The students' sum of ranks, with no seat after the whole list; or the number without a seat. @defaultValue 'ranks' */
  readonly objective?: 'ranks' | 'unplaced';
  /** For each school, the most that it can add. @defaultValue no limit */
  readonly limits?: ArrayLike<number>;
  /** In seconds. Without it the work is fixed, and every run gives the same answer. */
  readonly timeLimit?: number;
  /** @defaultValue deferred acceptance */
  readonly assign?: Assign;
  /** Whether a further seat never harms a student, which the bounds rest on. @defaultValue true only without `assign` */
  readonly isMonotone?: boolean;
}

export interface SeatPlan {
  /** For each school, its new seats. */
  readonly added: Int32Array;
  readonly value: number;
  readonly seats: Seats;
}

export interface Expansion extends SeatPlan {
  /** With no seat added. */
  readonly before: SeatPlan;
  /** One seat to each of the longest waiting lists in turn. */
  readonly obvious: SeatPlan;
  readonly optimal: boolean;
  /** No plan has a lower value. */
  readonly bound: number;
}

interface Trial extends SeatPlan {
  /** The value, and for `unplaced` the ranks behind it. */
  readonly score: number;
}

const MOST_EXTRA = 100_000;
/** Without a time limit: the list entries, summed over matchings, that the exchanges and the proof may each cost. */
const WORK = 4e7;
const MOST_TRIALS = 20_000;
/** A chain is followed for this many seats at one school, as the first may gain little and the next much. */
const LOOKAHEAD = 4;
const SHORTLIST = 3;

const total = (counts: Int32Array): number => counts.reduce((sum, count) => sum + count, 0);
const plus = (added: Int32Array, school: number, seats: number): Int32Array =>
  added.with(school, added[school] + seats);

class Planner {
  trials = 0;
  readonly limits: Int32Array;
  private readonly assign: Assign;
  private readonly pace: ReturnType<typeof pacer>;
  private readonly began = performance.now();
  /** What one more student with a seat is worth in ranks. */
  private readonly weight: number;

  constructor(
    private readonly market: Market,
    private readonly options: ExpandOptions,
  ) {
    const { start } = market.priorities;
    this.assign = options.assign ?? deferredAcceptanceOn(market);
    this.limits = Int32Array.from(market.capacities, (seats, school) =>
      Math.max(
        0,
        Math.min(
          options.limits?.[school] ?? Infinity,
          options.extra,
          start[school + 1] - start[school] - seats,
        ),
      ),
    );
    this.weight = options.objective === 'unplaced' ? market.slots.length + market.studentCount + 1 : 0;
    this.pace = pacer(options);
  }

  get allowance(): number {
    return Math.min(MOST_TRIALS, Math.ceil(WORK / (this.market.slots.length + 1)));
  }

  /** How much of the time or of the work is used, from 0 to 1. */
  get spent(): number {
    const { timeLimit } = this.options;
    return timeLimit === undefined
      ? this.trials / (2 * this.allowance)
      : (performance.now() - this.began) / (1000 * timeLimit);
  }

  async tried(added: Int32Array): Promise<Trial> {
    const { market, weight } = this;
    this.trials++;
    await this.pace(Math.min(100, Math.floor(100 * this.spent)), 100);
    const seats = await this.assign({
      capacities: market.capacities.map((capacity, school) => capacity + added[school]),
    });
    let [ranks, unplaced] = [0, 0];
    for (let student = 0; student < seats.length; student++) {
      if (market.absent[student]) continue;
      ranks += market.studentRank(student, entryAt(market, student, seats[student]));
      unplaced += Number(seats[student] < 0);
    }
    return { added, seats, value: weight > 0 ? unplaced : ranks, score: weight * unplaced + ranks };
  }

  /** Steps from a plan, the most promising first. */
  private stepsFrom({ added, seats }: Trial, barred: number): { school: number; count: number }[] {
    const vacancies = new Vacancies(this.market, seats);
    const left = this.options.extra - total(added);
    const worth = ({ ranks, placed }: Gain, count: number): number => (ranks + this.weight * placed) / count;
    const steps = [...added.keys()].flatMap((school) => {
      const most =
        school === barred || vacancies.waitingAt(school) === 0
          ? 0
          : Math.min(LOOKAHEAD, left, this.limits[school] - added[school]);
      return vacancies
        .gainsAt(school, most)
        .map((gain, more) => ({ school, count: more + 1, worth: worth(gain, more + 1) }));
    });
    return steps.sort((a, b) => b.worth - a.worth);
  }

  /** Spends the seats that are left. Once time is up, the chains alone decide. @param barred A school that gets none. */
  async completed(plan: Trial, barred = -1): Promise<Trial> {
    for (let steps; (steps = this.stepsFrom(plan, barred)).length > 0;) {
      if (this.spent >= 1) {
        const added = plan.added.slice();
        let left = this.options.extra - total(added);
        for (const { school, count } of steps) {
          const more = Math.max(0, Math.min(left, plan.added[school] + count - added[school]));
          [added[school], left] = [added[school] + more, left - more];
        }
        plan = await this.tried(added);
        continue;
      }
      let [best, most] = [plan, -Infinity];
      for (const { school, count } of steps.slice(0, SHORTLIST)) {
        const trial = await this.tried(plus(plan.added, school, count));
        if ((plan.score - trial.score) / count > most)
          [best, most] = [trial, (plan.score - trial.score) / count];
      }
      plan = best;
    }
    return plan;
  }

  /** Takes one school's seats away and spends them again, for as long as that helps. */
  async exchanged(best: Trial): Promise<Trial> {
    for (let isBetter = true; isBetter;) {
      isBetter = false;
      for (const school of best.added.keys()) {
        for (const count of new Set([Math.min(1, best.added[school]), best.added[school]])) {
          if (count === 0 || count > best.added[school] || this.spent >= 0.7) continue;
          const trial = await this.completed(await this.tried(plus(best.added, school, -count)), school);
          if (trial.score < best.score) [best, isBetter] = [trial, true];
        }
      }
    }
    return best;
  }

  /** Decides one school after another. With all the undecided given all that is left, no plan below can do better. */
  async proven(
    start: Trial,
    schools: readonly number[],
    isMonotone: boolean,
  ): Promise<{ best: Trial; optimal: boolean }> {
    let best = start;
    const search = async (added: Int32Array, next: number, left: number): Promise<boolean> => {
      if (this.spent >= 1) return false;
      const trial = await this.tried(added);
      if (trial.value < best.value) best = trial;
      for (let index = next; left > 0 && index < schools.length; index++) {
        if (this.spent >= 1) return false;
        if (isMonotone) {
          const generous = added.slice();
          for (const school of schools.slice(index))
            generous[school] = Math.min(this.limits[school], added[school] + left);
          if ((await this.tried(generous)).value >= best.value) break;
        }
        if (
          added[schools[index]] < this.limits[schools[index]] &&
          !(await search(plus(added, schools[index], 1), index, left - 1))
        )
          return false;
      }
      return true;
    };
    const optimal = await search(new Int32Array(start.added.length), 0, this.options.extra);
    return { best, optimal };
  }

  /** Drops the seats that change nothing. */
  async trimmed(best: Trial): Promise<Trial> {
    const filled = new Float64Array(best.added.length);
    for (const school of best.seats) if (school >= 0) filled[school]++;
    const added = best.added.map((seats, school) =>
      Math.min(seats, Math.max(0, filled[school] - this.market.capacities[school])),
    );
    const trial = total(added) < total(best.added) ? await this.tried(added) : best;
    return trial.score <= best.score ? trial : best;
  }
}

function longestLists(waiting: readonly number[], limits: Int32Array, extra: number): Int32Array {
  const added = new Int32Array(limits.length);
  for (
    let schools = [...added.keys()].sort((a, b) => waiting[b] - waiting[a]);
    schools.length > 0 && extra > 0;
  ) {
    schools = schools.filter((school) => added[school] < Math.min(limits[school], waiting[school]));
    for (const school of schools) if (extra-- > 0) added[school]++;
  }
  return added;
}

/** The number of ways to spread at most `extra` seats over the schools. */
const plansOver = (schools: number, extra: number): number =>
  Array.from({ length: Math.min(schools, extra) }).reduce<number>(
    (ways, _, i) => (ways * (schools + extra - i)) / (i + 1),
    1,
  );

/** The search is not begun on more plans than this, as its bounds could not make up for them. */
const MOST_PLANS = 1e9;

/** @throws PlanningError */
export async function expand(market: Market, options: ExpandOptions): Promise<Expansion> {
  requireOneSeat(market, 'planning');
  refuseNearMisses(
    options,
    {
      extra: ['seats'],
      objective: [],
      limits: [],
      timeLimit: ['timeout'],
      assign: [],
      isMonotone: [],
      signal: [],
      onProgress: [],
    },
    PlanningError,
  );
  const {
    extra,
    objective = 'ranks',
    limits = [],
    timeLimit = 1,
    isMonotone = !options.assign && !market.supervisors,
  } = options;
  requireWhole('extra', extra, 0, MOST_EXTRA);
  for (const most of Array.from(limits)) if (most !== Infinity) requireWhole('limits', most, 0, 2 ** 31);
  if (!(timeLimit > 0))
    throw new PlanningError(`\`timeLimit\` must be above 0, not ${timeLimit}`, { option: 'timeLimit' });
  if (objective !== 'ranks' && objective !== 'unplaced')
    throw new PlanningError('`objective` must be "ranks" or "unplaced"', { option: 'objective' });

  const planner = new Planner(market, options);
  const before = await planner.tried(new Int32Array(market.schoolCount));
  const vacancies = new Vacancies(market, before.seats);
  const waiting = market.schoolIds.map((_, school) => vacancies.waitingAt(school));
  const obvious = await planner.tried(longestLists(waiting, planner.limits, extra));
  // Where nobody is harmed, a school that nobody waits for now will never be waited for.
  const schools = [...waiting.keys()]
    .filter((school) => planner.limits[school] > 0 && (waiting[school] > 0 || !isMonotone))
    .sort((a, b) => waiting[b] - waiting[a]);
  // Nobody does better than with their first choice, and under deferred acceptance a seat places at most one more.
  const floor = isMonotone
    ? (await planner.tried(planner.limits)).value
    : objective === 'ranks'
      ? market.absent.reduce((count, away) => count + 1 - away, 0)
      : 0;
  const bound = Math.max(floor, isMonotone && objective === 'unplaced' ? before.value - extra : 0);

  const found = [before, obvious, await planner.completed(before)].reduce((a, b) =>
    b.score < a.score ? b : a,
  );
  const improved = await planner.exchanged(found);
  const isWorthProving = improved.value > bound && plansOver(schools.length, extra) <= MOST_PLANS;
  const { best, optimal } = isWorthProving
    ? await planner.proven(improved, schools, isMonotone)
    : { best: improved, optimal: improved.value <= bound };
  const plain = ({ added, value, seats }: Trial): SeatPlan => ({ added, value, seats });
  return {
    ...plain(await planner.trimmed(best)),
    before: plain(before),
    obvious: plain(obvious),
    optimal,
    bound: optimal ? best.value : bound,
  };
}
