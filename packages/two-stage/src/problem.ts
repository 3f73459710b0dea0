import { refuseNearMisses, requireOneSeat, type Market, type MarketChanges } from '@smcut/lattice';
import { egalitarian, sum, times, type Constraints, type Term } from '@smcut/representability';
import { TwoStageError } from './errors.js';

/**
 * Choose a stable first stage, to minimise its cost plus the expected cost of the best second stage and
 * λ times the expected downgrades. The constraints apply to the first stage.
 */
export interface TwoStageProblem extends Constraints {
  /** The aggregate market: everyone who may be present in either stage. */
  readonly market: Market;
  /** How the first stage differs from the aggregate market. @defaultValue not at all */
  readonly firstStage?: MarketChanges;
  /** Any representable term. @defaultValue `averageRank()` */
  readonly firstCost?: Term;
  /** Any representable term. Sums over pairs are much the fastest. @defaultValue `averageRank()` */
  readonly secondCost?: Term;
  /** The price of moving a student one rank down. @defaultValue 1 */
  readonly lambda?: number;
  /**
   * Measures downgrades in place of the rank (Remark 1). It must not fall down a student's list, which
   * ends with null for being unplaced.
   */
  readonly scores?: (student: string, school: string | null, rank: number) => number;
}

/** Each matched pair costs the mean of its two ranks. */
export const averageRank = (): Term => ({ ...times(0.5, egalitarian()), name: 'average-rank' });

/** Every matching costs 0. */
export const noCost = (): Term => ({ ...sum([]), name: 'none' });

const FIELDS = {
  market: [],
  firstStage: [],
  firstCost: [],
  secondCost: [],
  lambda: [],
  scores: [],
  forced: [],
  forbidden: [],
  constraints: [],
};

export function checkedProblem(problem: TwoStageProblem): TwoStageProblem {
  if (!problem?.market?.preferences)
    throw new TwoStageError('a two-stage problem is { market, … }, with a market from Market.from');
  refuseNearMisses(problem, FIELDS, TwoStageError, 'the problem');
  requireOneSeat(problem.market, 'two stages');
  for (const field of ['firstCost', 'secondCost'] as const) {
    if (problem[field] !== undefined && typeof problem[field]?.addTo !== 'function')
      throw new TwoStageError(`${field} must be a term, such as averageRank()`, { option: field });
  }
  return problem;
}

export function checkedLambda(lambda = 1): number {
  if (typeof lambda === 'number' && lambda >= 0 && lambda < Infinity) return lambda;
  throw new TwoStageError(`lambda must be a number, zero or more, not ${lambda}`, { option: 'lambda' });
}

/** An *outcome* is where a student can be: one of their entries or, after all entries, unplaced. */
export const outcomeOf = (market: Market, student: number, entry: number): number =>
  entry >= 0 ? entry : market.preferences.items.length + student;

const outcomeCount = (market: Market): number => market.preferences.items.length + market.studentCount;

export function scoresByOutcome({ market, scores }: TwoStageProblem): Float64Array {
  const { start, items } = market.preferences;
  const table = new Float64Array(outcomeCount(market));
  for (let student = 0; student < market.studentCount; student++) {
    for (let position = start[student], above = -Infinity; position <= start[student + 1]; position++) {
      const entry = position < start[student + 1] ? position : -1;
      let score = market.studentRank(student, entry);
      if (scores) {
        const [id, school] = [market.studentIds[student], entry < 0 ? null : market.schoolIds[items[entry]]];
        score = scores(id, school, score);
        if (!Number.isFinite(score) || score < above) {
          const fault = Number.isFinite(score) ? `falls from ${above} to ${score}` : `is ${score}`;
          throw new TwoStageError(
            `the score of ${id} ${fault} at ${school ?? 'no school'}: scores must rise down a list`,
          );
        }
      }
      table[outcomeOf(market, student, entry)] = above = score;
    }
  }
  return table;
}

/** All zero unless the term is a sum over pairs. */
export function costsByOutcome(market: Market, term: Term): Float64Array {
  const { start, items } = market.preferences;
  const table = new Float64Array(outcomeCount(market));
  const cost = term.pairCost?.(market);
  for (let student = 0, entry = 0; cost && student < market.studentCount; student++) {
    for (; entry < start[student + 1]; entry++) {
      if (!market.isAcceptable(entry) || Number.isFinite((table[entry] = cost(student, entry)))) continue;
      const pair = `${market.studentIds[student]} at ${market.schoolIds[items[entry]]}`;
      throw new TwoStageError(`the second-stage cost of ${pair} is not a finite number`);
    }
  }
  return table;
}
