// The one pipeline: a problem and a policy are compiled once, and then run for each draw.
import { type LotteryOptions, marketOf } from '@smcut/admissions';
import { InputError, type Problem, withLottery } from '@smcut/io';
import { type Market, Matching, redrawOf, Sublattice } from '@smcut/lattice';
import { deferredAcceptance } from '../mechanisms/deferred-acceptance.js';
import type { MechanismFacts, Offering } from '../mechanisms/mechanism.js';
import {
  conflict,
  mechanismFor,
  titleOf,
  type AnyMechanism,
  type MechanismFields,
} from '../mechanisms/records.js';
import type { ObjectiveName } from '../objectives/records.js';
import { type Best, type Goal, goalsOf, type SearchOptions } from '../objectives/search.js';
import { refuseLateTies } from '../objectives/weak.js';
import { demandsOf, refuseObstacles, refuseUnmet } from './commands.js';
import { allowsOf, type Requirements, requirementsOf } from './constraints.js';
import { fallbackAfter, withFallback } from './fallback.js';
import { ALL_PARTS, checkedPolicy, keysOf, pick, type Policy } from './policy.js';
import { withPolicyRules } from './rules.js';
import { choose, type Choosing, type Chosen, type Field, valuesOf, withImprovement } from './spaces.js';

export interface DrawOptions extends SearchOptions {
  /** Draws a fresh lottery, in place of the problem's and of any given numbers: `multiple` if that is, and otherwise `single`. */
  readonly seed?: number;
  /** For each school, its seats in this run. @defaultValue the problem's */
  readonly capacities?: ArrayLike<number>;
}

/** What one draw gives. */
export interface Draw extends Best {
  /** For each student, the index of their school or -1, with any fallback. Unlike `matching`, it costs nothing more to read. */
  readonly schools: Int32Array;
}

export interface Plan {
  /** As a result carries it: checked, and with the mechanism's defaults filled in. */
  readonly policy: Policy;
  /** With the policy's rules and lottery applied. */
  readonly problem: Problem;
  readonly mechanism: MechanismFacts;
  /** @throws InfeasibleError if no matching on offer meets the constraints. */
  run(options?: DrawOptions): Promise<Draw>;
}

export interface Solved extends Chosen, Field {
  readonly offering: Offering<MechanismFields>;
  readonly goals: Goal[];
}

/** Each part is made when it is first needed, and then kept. */
export class Compiled implements Plan {
  readonly policy: Policy;
  readonly problem: Problem;
  readonly mechanism: AnyMechanism;
  readonly prepared: ReturnType<AnyMechanism['prepare']>;
  readonly requirements: Requirements;
  private made: { market?: Market; goals?: Promise<Goal[]>; redraw?: ReturnType<typeof redrawOf> } = {};

  /** @param demands What is asked of the mechanism. */
  constructor(given: Problem, policy: Policy, demands = demandsOf(given, policy), keepsMinimums = true) {
    this.mechanism = mechanismFor(given, policy, keepsMinimums);
    const asked = Object.keys(pick({ ...given.rules?.policy?.stated, ...policy }, keysOf(ALL_PARTS)));
    refuseObstacles(given.forced.students.length > 0 ? [...asked, 'forced'] : asked, given, this.mechanism);
    const idle = keysOf(['periods']).find((key) => policy[key] && !given.periods);
    if (idle) throw conflict(`\`${idle}\` needs a "period" or "day" column in the preferences`, idle);
    const { pursues, standsAlone } = this.mechanism;
    if (standsAlone && policy.objectives?.includes('student-optimal'))
      throw conflict(
        `with ${titleOf(this.mechanism)} no matching is best for every student; \`objectives\` can be ${pursues?.join(', ')}`,
        'objectives',
      );
    this.problem = withPolicyRules(given, policy);
    this.requirements = requirementsOf(this.problem, policy);
    refuseUnmet(this.mechanism, this.problem, demands);
    this.prepared = this.mechanism.prepare(this.problem, policy);
    this.policy = pick(
      { ...this.problem.rules?.policy?.stated, ...policy, ...this.prepared.options },
      keysOf(ALL_PARTS),
    );
  }

  get market(): Market {
    return (this.made.market ??= marketOf(this.problem));
  }

  /** Whether the objectives range over more than a lattice. A sum of ranks alone would then gain by leaving students out. */
  get searches(): boolean {
    return Boolean(this.mechanism.searches ?? this.policy.searchTies);
  }

  get objectives(): ObjectiveName[] {
    if (this.mechanism.pursues) return [...(this.policy.objectives ?? [])];
    return [
      ...(this.policy.objectives ??
        (this.searches ? (['most-placed', 'student-optimal'] as const) : (['student-optimal'] as const))),
    ];
  }

  get goals(): Promise<Goal[]> {
    return (this.made.goals ??= goalsOf(this.problem, this.objectives));
  }

  /** What the mechanism offers in a market of this problem. */
  open(signal?: AbortSignal, market = this.market): Field & Pick<Solved, 'offering'> {
    const { problem, requirements, policy } = this;
    const offering = this.prepared.offer(market, signal);
    const lattice = Sublattice.of(offering.market);
    return {
      problem,
      requirements,
      offering,
      lattice,
      allows: () =>
        allowsOf(problem, lattice.market, policy, offering.range && problem.rules?.policy?.guaranteed),
    };
  }

  async solve(options: Choosing, market = this.market): Promise<Solved> {
    options.signal?.throwIfAborted();
    if (this.problem.periods)
      throw conflict('periods are solved one after another, which `solve` does', 'policy');
    const goals = await this.goals;
    if (!this.searches) refuseLateTies(goals);
    const field = this.open(options.signal, market);
    const point = field.offering.point ?? (await field.offering.search?.(this.objectives, options));
    if (point) {
      const { matching, optimal } = point;
      const best = {
        matching,
        values: valuesOf(goals, matching),
        optimal,
        bound: null,
        method: this.mechanism.name,
        tolerance: 0,
      };
      return { ...field, goals, best, allowed: field.lattice, weak: 'weak' in point };
    }
    const range = field.offering.range ?? (this.searches ? {} : undefined);
    const chosen = await choose({ ...field, range }, goals, options);
    return {
      ...field,
      goals,
      ...(this.policy.improve ? await withImprovement({ ...field, range }, goals, chosen, options) : chosen),
    };
  }

  async run({ seed, capacities, ...options }: DrawOptions = {}): Promise<Draw> {
    options.signal?.throwIfAborted();
    if (seed !== undefined && !Number.isSafeInteger(seed))
      throw new InputError(`\`seed\` must be a whole number, not ${seed}`);
    const entries = seed !== undefined && !capacities && this.redraw?.(seed);
    if (entries) return this.quickDraw(entries, seed, await this.goals);
    const problem = seed === undefined ? this.problem : this.drawnFor(seed);
    const drawn = seed === undefined ? this.market : marketOf(problem);
    const resized = capacities && Array.from(capacities, (capacity, school) => ({ school, capacity }));
    const { best } = await this.solve(options, resized ? drawn.subMarket({ capacities: resized }) : drawn);
    return {
      ...best,
      schools: withFallback(best.matching, fallbackAfter({ ...this, problem }, best.matching)),
    };
  }

  /** Plain deferred acceptance under a single lottery needs no market of its own for each draw. */
  private get redraw(): ReturnType<typeof redrawOf> {
    const { tieBreak, familyLottery } = this.lottery;
    const isPlain =
      this.mechanism === deferredAcceptance &&
      !this.problem.periods &&
      tieBreak === 'single' &&
      !familyLottery &&
      !this.policy.fallback;
    if (this.made.redraw === undefined)
      this.made.redraw =
        isPlain && demandsOf(this.problem, this.policy).length === 0 ? redrawOf(this.market) : null;
    return this.made.redraw;
  }

  private get lottery(): LotteryOptions {
    const { tieBreak, families } = this.problem.lottery ?? {};
    // Over fresh seeds, numbers drawn from ids are one order of the students like any other.
    return { tieBreak: tieBreak === 'multiple' ? tieBreak : 'single', familyLottery: families };
  }

  private quickDraw(entries: Int32Array, seed: number, goals: readonly Goal[]): Draw {
    // Ranks are the same under every lottery.
    const seats = Matching.fromEntries(this.market, entries);
    const marketFor = (): Market => marketOf(this.drawnFor(seed));
    let matching: Matching | undefined;
    return {
      get matching() {
        return (matching ??= Matching.fromEntries(marketFor(), entries));
      },
      get values() {
        return valuesOf(goals, seats);
      },
      optimal: true,
      bound: null,
      method: 'minimum-cut',
      tolerance: 0,
      schools: seats.schools,
    };
  }

  /** The problem under a fresh lottery. */
  drawnFor(seed: number): Problem {
    const { problem } = this;
    const { students, applications } = problem.rules ?? {};
    const rules = {
      ...problem.rules,
      students: { ...students, lottery: undefined },
      applications: applications && { ...applications, lottery: undefined },
    };
    return withLottery({ ...problem, rules }, undefined, { ...this.lottery, seed });
  }
}

/**
 * Checks a policy against a problem, and does all that need be done only once.
 * @throws InputError for an unknown key, and for what cannot be combined.
 */
export const compile = (problem: Problem, policy: Policy = {}): Plan =>
  new Compiled(problem, checkedPolicy(policy));
