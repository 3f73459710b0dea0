import type { Solver } from '@smcut/exact';
import { Matching, refuseNearMisses, seededRandom } from '@smcut/lattice';
import { chainsIn, type Attempt } from './chains.js';
import { checkCouples, type Block } from './check.js';
import { applicantsOf, couplesMarket, type Applicant, type Coupled, type CouplesSpec } from './coupled.js';
import { CouplesError } from './errors.js';
import { Model } from './program.js';
import { Seating } from './seating.js';

export interface CouplesOptions {
  /** Among the stable matchings, seat the most students. @defaultValue false */
  readonly mostPlaced?: boolean;
  /** In seconds. Without it the work is fixed, and every run gives the same answer. */
  readonly timeLimit?: number;
  /** @defaultValue HiGHS on the calling thread */
  readonly solver?: Solver;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface CouplesMatch {
  readonly matching: Matching;
  readonly stable: boolean;
  readonly blocking: Block[];
  /** Whether a stable matching exists. Null if none was found, and that is no proof. */
  readonly exists: boolean | null;
  /** Whether it is proven that no matching has fewer blocking pairs, and with `mostPlaced` that none with as few seats more. */
  readonly optimal: boolean;
}

/** Another order seldom mends more than a few blocks, so the more there are, the fewer are tried. */
const ORDERS = 20;
/** In options: the most that are searched exactly, without a time limit and with one. */
const [FIXED_SIZE, TIMED_SIZE] = [2_000, 50_000];
/** Without a time limit, branch-and-bound nodes times coefficients. */
const FIXED_WORK = 1e7;

const sizeOf = (applicants: Iterable<Applicant>): number =>
  [...applicants].reduce((size, { options }) => size + options.length, 0);

/** Those who are involved, and then in ever wider rings the last admitted of the schools that they list. */
function around(
  involved: ReadonlySet<Applicant>,
  seating: Seating,
  applicantOf: (student: number) => Applicant,
): Set<Applicant> {
  const [free, queue] = [new Set<Applicant>(), new Set(involved)];
  let size = 0;
  for (const applicant of queue) {
    if ((size += applicant.options.length) > FIXED_SIZE) break;
    free.add(applicant);
    for (const entry of applicant.options.flat().filter((each) => each >= 0))
      for (const slot of seating.rosters[seating.schoolOf(entry)].slice(-2))
        queue.add(applicantOf(seating.market.priorities.items[slot]));
  }
  return free;
}

/**
 * A stable matching if one is found, and otherwise the one with the fewest blocking pairs that was found. The problem is
 * NP-hard, so only small markets are sure to be settled.
 * @throws CouplesError, or MarketError, for input that does not make sense.
 */
export async function matchCouples(
  given: CouplesSpec | Coupled,
  options: CouplesOptions = {},
): Promise<CouplesMatch> {
  refuseNearMisses(
    options,
    { mostPlaced: [], timeLimit: ['seconds', 'timeout'], solver: [], signal: [] },
    CouplesError,
  );
  const { mostPlaced = false, timeLimit = Infinity, solver, signal } = options;
  if (!(timeLimit >= 0))
    throw new CouplesError(`\`timeLimit\` must be zero or more seconds, not ${timeLimit}`, {
      option: 'timeLimit',
    });
  signal?.throwIfAborted();
  const began = performance.now();
  const secondsLeft = (): number => timeLimit - (performance.now() - began) / 1000;
  const coupled = 'market' in given ? given : couplesMarket(given);
  const { market } = coupled;
  const applicantOf = applicantsOf(coupled);
  const [attempt, random] = [chainsIn(coupled, applicantOf), seededRandom(0)];
  const unplacedIn = (entries: Int32Array): number =>
    entries.reduce((count, entry, student) => count + Number(entry < 0 && !market.absent[student]), 0);
  const isDone = ({ blocking, entries }: Pick<Attempt, 'blocking' | 'entries'>): boolean =>
    blocking === 0 && !(mostPlaced && unplacedIn(entries) > 0);
  const isBetter = (one: Attempt, other: Attempt): boolean =>
    (one.blocking - other.blocking || unplacedIn(one.entries) - unplacedIn(other.entries)) < 0;

  let best = attempt(random);
  for (
    let order = 1;
    order < ORDERS / Math.max(1, best.blocking / 2) && !isDone(best) && secondsLeft() >= timeLimit / 2;
    order++
  ) {
    if (signal) await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    const next = attempt(random);
    if (isBetter(next, best)) best = next;
  }

  let [optimal, isRuledOut] = [isDone(best), false];
  const all = optimal ? [] : [...new Set(Array.from(market.absent, (_, student) => applicantOf(student)))];
  const isSmall = sizeOf(all) <= FIXED_SIZE;
  /** Minimises the blocking pairs, or the unplaced with those held. Returns how much more it could gain. */
  async function search(free: Iterable<Applicant>, goal: 'blocking' | 'unplaced'): Promise<number> {
    if (secondsLeft() <= 0) return Infinity;
    const { localSolver, ProgramBuilder } = await import('@smcut/exact');
    const program = new ProgramBuilder();
    const model = new Model(program, new Seating(market, best.entries), free, all);
    if (goal === 'unplaced') program.atMost(model.blocking, program.startOf(model.blocking));
    const limits = {
      seconds: Math.max(0, secondsLeft()),
      nodes: timeLimit < Infinity ? Infinity : Math.ceil(FIXED_WORK / (program.size + 1)),
    };
    const { values, bound } = await (solver ?? localSolver()).solve(
      program.minimising(model[goal]),
      limits,
      signal,
    );
    const valueOf = ({ blocking, entries }: Attempt): number =>
      goal === 'blocking' ? blocking : unplacedIn(entries);
    const least = valueOf(best) + Math.ceil(bound - 0.01);
    if (values) {
      const entries = model.entriesIn(values);
      const { blocking, overCapacity } = checkCouples(coupled, Matching.fromEntries(market, entries));
      const found = { ...best, entries, blocking: blocking.length };
      if (overCapacity.length === 0 && isBetter(found, best)) best = found;
    }
    return valueOf(best) - least;
  }

  if (best.blocking > 0 && !isSmall && (timeLimit < Infinity || sizeOf(best.involved) <= FIXED_SIZE))
    await search(around(best.involved, new Seating(market, best.entries), applicantOf), 'blocking');
  if (!isDone(best) && (isSmall || (timeLimit < Infinity && sizeOf(all) <= TIMED_SIZE))) {
    const room = best.blocking > 0 ? await search(all, 'blocking') : 0;
    isRuledOut = best.blocking > room;
    // Among matchings that block equally often, nobody should be left out for nothing.
    const spare = isDone(best) ? 0 : await search(all, 'unplaced');
    optimal = (best.blocking === 0 || room <= 0) && (!mostPlaced || spare <= 0);
  }
  const matching = Matching.fromEntries(market, best.entries);
  const { stable, blocking } = checkCouples(coupled, matching);
  return {
    matching,
    stable,
    blocking,
    exists: stable ? true : isRuledOut ? false : null,
    optimal: optimal || isDone(best),
  };
}
