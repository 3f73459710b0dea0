import { findId, InputError, type Problem } from '@smcut/io';
import { ownersOf } from '@smcut/lattice';
import { chances as tally, type Cutoff } from '@smcut/planning';
import { startClock } from '../../job.js';
import { SEARCH_OPTIONS } from '../../objectives/search.js';
import { type Credentials, credentialsIn } from '../../outcomes/credentials.js';
import { isTied, type Overview, overviewOf } from '../../outcomes/overview.js';
import { type InfeasibleResult, unlessInfeasible } from '../../policy/constraints.js';
import { planFor, type Stamp } from '../../policy/job-plan.js';
import { assignOf, type PlanningOptions } from '../../policy/planning.js';
import { withList } from './with-list.js';

export interface ChancesOptions extends PlanningOptions {
  /** Fresh lotteries. @defaultValue 1000 */
  readonly draws?: number;
  /** @defaultValue 0 */
  readonly seed?: number;
  /** The one student to tell of. */
  readonly student?: string;
  /** With `student`: the schools that they are thinking of listing, in place of their own list. */
  readonly list?: readonly string[];
}

export interface StudentChances {
  readonly student: string;
  readonly unplaced: number;
  /** By id, for every school that they list. */
  readonly schools: Record<string, number>;
  /** The largest standard error among these. */
  readonly error: number;
  /** If the policy has a fallback, their chance of a seat by it. */
  readonly fallback?: number;
}

export interface CutoffSeen extends Credentials {
  /** The school's rank of the last admitted. */
  readonly priority: number;
  /** Of those level with them who wanted the school, the share admitted. */
  readonly admitted: number;
}

export interface ChancesResult extends Overview, Stamp {
  readonly kind: 'chances';
  readonly draws: number;
  readonly seed: number;
  /** False if nothing is tied. Then one run settles everything. */
  readonly luck: boolean;
  /** In input order. */
  readonly chances: StudentChances[];
  /** Those who have no seat in at least half the draws, the most at risk first. */
  readonly atRisk: string[];
  /** Item `i` is the mean number of students at rank `i + 1`. */
  readonly meanRankCounts: number[];
  readonly meanUnplaced: number;
  /** Each school's range, over the first `cutoffDraws`. Null where it turned nobody away. */
  readonly cutoffs: {
    readonly school: string;
    readonly oversubscribed: number;
    readonly strictest: CutoffSeen | null;
    readonly mildest: CutoffSeen | null;
  }[];
  readonly cutoffDraws: number;
}

export const HIGH_RISK = 0.5;

/** Each student's chance of each school, over fresh lotteries. Given lottery numbers are set aside. */
export function chances(
  read: Problem,
  options: ChancesOptions = {},
): Promise<ChancesResult | InfeasibleResult> {
  return unlessInfeasible<ChancesResult>(async () => {
    const { draws = 1000, seed = 0, list, signal, onProgress } = options;
    const stopClock = startClock(options);
    const only = options.student === undefined ? undefined : findId(read, 'student', options.student);
    if (list && only === undefined)
      throw new InputError('`list` needs `student`', { code: 'missing-option' });
    const given = list && only !== undefined ? withList(read, only, list) : read;
    const { plan, stamp } = planFor('chances', given, options, [
      ...SEARCH_OPTIONS,
      'draws',
      'seed',
      'student',
      'list',
    ]);
    const { problem, market } = plan;
    const luck = [
      market.preferences,
      market.supervisors?.priorities ?? market.priorities,
      market.priorities,
    ].some(isTied);
    const found = await tally(market, {
      draws: luck || !(Number.isInteger(draws) && draws > 0) ? draws : 1,
      seed,
      signal,
      onProgress,
      assign: assignOf(plan, options),
    });
    stopClock();

    const { studentIds, schoolIds, preferences } = problem.lists;
    const rows = (only === undefined ? [...studentIds.keys()] : [only]).map((student): StudentChances => {
      const [schools, unplaced] = [found.of(student), found.unplaced[student]];
      const error = Math.max(...[unplaced, ...Object.values(schools)].map(found.errorOf));
      return {
        student: studentIds[student],
        unplaced,
        schools,
        error,
        ...(plan.policy.fallback && { fallback: found.elsewhere[student] }),
      };
    });
    const meanRankCounts: number[] = [];
    ownersOf(preferences.start).forEach((student, entry) => {
      const rank = market.studentRank(student, entry);
      while (found.byEntry[entry] > 0 && meanRankCounts.length < rank) meanRankCounts.push(0);
      if (found.byEntry[entry] > 0) meanRankCounts[rank - 1] += found.byEntry[entry];
    });
    const credentialsAt = credentialsIn({ ...problem, lottery: null });
    const seen = (school: number, cutoff: Cutoff | null): CutoffSeen | null =>
      cutoff && {
        priority: cutoff.priority,
        admitted: cutoff.admitted,
        ...credentialsAt(cutoff.student, market.entryOf(cutoff.student, school)),
      };
    return {
      kind: 'chances',
      draws: found.draws,
      seed,
      luck,
      ...overviewOf({ ...problem, lottery: null }, market),
      chances: rows,
      atRisk: rows
        .filter(({ unplaced }) => unplaced >= HIGH_RISK)
        .sort((a, b) => b.unplaced - a.unplaced)
        .map(({ student }) => student),
      meanRankCounts,
      meanUnplaced: found.unplaced.reduce((sum, share) => sum + share, 0),
      cutoffs: found.cutoffs.map(({ oversubscribed, strictest, mildest }, school) => ({
        school: schoolIds[school],
        oversubscribed,
        strictest: seen(school, strictest),
        mildest: seen(school, mildest),
      })),
      cutoffDraws: found.cutoffDraws,
      ...stamp,
    };
  });
}
