import { marketOf } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import { CodedError, seededRandom, Sublattice } from '@smcut/lattice';
import { type Certificate, checkRepresentability, type ToleranceOption } from '@smcut/representability';
import type { Seats } from '../../modules/seats.js';
import { badModule, type ObjectiveModule, WatchedModule, wordsIn } from '../../modules/watched.js';
import { checkOptions, type JobOptions, startClock } from '../../job.js';
import { generate } from '../generate/run.js';
import { type Cast, drawMarket, MOST_STUDENTS, problemOf, type SmallMarket } from './markets.js';
import { shrink } from './shrink.js';

export interface HuntOptions extends JobOptions, ToleranceOption {
  /** The markets take their ids from this problem, so that the module may name them. @defaultValue a1, b1… */
  readonly problem?: Problem;
  /** How many markets to try. @defaultValue 1000 */
  readonly markets?: number;
  /** @defaultValue 0 */
  readonly seed?: number;
}

export interface HuntResult {
  readonly kind: 'hunt';
  /** `unrefuted` proves nothing about other markets. */
  readonly verdict: 'not-representable' | 'unrefuted';
  readonly seed: number;
  /** Markets drawn. The hunt ends early once it has a smallest counterexample, or has shrunk enough of them. */
  readonly markets: number;
  /** Of those, the ones that could have shown a fault: they have two independent rotations. */
  readonly telling: number;
  /** Of those, the ones on which the module was not representable, not linear, or constant. */
  readonly failed: number;
  readonly notLinear: number;
  readonly constant: number;
  /** Telling markets on which the module threw or asked for an absent student, and the first such error. */
  readonly skipped: number;
  readonly skipReason: string | null;
  /** A problem file. Taking away any one student, school, seat, pair or family makes it no counterexample. */
  readonly counterexample: (SmallMarket & { readonly certificate: Certificate }) | null;
  /** Whether no counterexample for any module has fewer students, schools or acceptable pairs. */
  readonly smallest: boolean;
}

const MOST_SHRUNK = 25;
const SCHOOLS = { least: 4, most: 9 };

const pairsOf = ({ students }: SmallMarket): number =>
  students.reduce((pairs, { preferences }) => pairs + preferences.length, 0);

const sizeOrder = (a: SmallMarket, b: SmallMarket): number =>
  a.students.length - b.students.length || a.schools.length - b.schools.length || pairsOf(a) - pairsOf(b);

/** A fault needs two independent rotations. They share no student or school, and each has two of both. */
const isSmallest = (market: SmallMarket): boolean =>
  market.students.length === 4 && market.schools.length === 4 && pairsOf(market) === 8;

/** The problem's ids, with those that the module names first. */
function castOf(module: ObjectiveModule<Seats>, problem?: Problem): Cast {
  if (!problem) return { students: [], schools: [], activities: [], named: { students: 0, schools: 0 } };
  const lattice = Sublattice.of(marketOf(problem));
  const watched = new WatchedModule(problem, lattice.market, module);
  watched.explaining(() => checkRepresentability(lattice, watched.box, { budget: 200 }));
  const slip = watched.failedLookups().at(0);
  if (slip) throw badModule(slip.message, slip.code);
  const words = new Set(wordsIn(module));
  const { studentIds, schoolIds } = problem.lists;
  // A module that looks up many students is going through the market, and needs none of them by name.
  const asked = watched.asked.size < Math.min(MOST_STUDENTS, studentIds.length) ? watched.asked : new Set();
  const students = studentIds.filter((id) => words.has(id) || asked.has(id));
  const schools = schoolIds.filter((id) => words.has(id));
  if (students.length > MOST_STUDENTS || schools.length > SCHOOLS.most)
    throw badModule(
      `a small market cannot hold the module's ids: at most ${MOST_STUDENTS} students and ${SCHOOLS.most} schools`,
    );
  const activities = problem.activities.filter((activity) => activity !== null);
  return {
    students: [...new Set([...students, ...studentIds.slice(0, MOST_STUDENTS)])],
    schools: [...new Set([...schools, ...schoolIds.slice(0, SCHOOLS.most)])],
    activities: [...new Set([...activities.filter((activity) => words.has(activity)), ...activities])],
    named: { students: students.length, schools: schools.length },
  };
}

type Finding =
  | { kind: 'chain' | 'constant' | 'linear' | 'notLinear' }
  | { kind: 'skipped'; reason: string }
  | { kind: 'failed'; certificate: Certificate };

function examine(problem: Problem, module: ObjectiveModule<Seats>, { tolerance }: HuntOptions): Finding {
  const lattice = Sublattice.of(marketOf(problem));
  const watched = new WatchedModule(problem, lattice.market, module);
  // On a chain of matchings, every problem is linear.
  if (lattice.count().count === BigInt(lattice.metaRotationCount + 1)) return { kind: 'chain' };
  try {
    const found = watched.explaining(() => checkRepresentability(lattice, watched.box, { tolerance }));
    const slip = watched.failedLookups().at(0);
    if (slip) return { kind: 'skipped', reason: slip.message };
    if ('certificate' in found) return { kind: 'failed', certificate: found.certificate };
    if (watched.isConstant && found.feasible === found.examined) return { kind: 'constant' };
    return { kind: 'linear' in found && found.linear ? 'linear' : 'notLinear' };
  } catch (error) {
    if (!CodedError.is(error, 'evaluation-failed')) throw error;
    return { kind: 'skipped', reason: error.message.split('\n')[0] };
  }
}

/** Searches small markets for one on which a module is not representable, and shrinks it. */
export async function hunt(module: ObjectiveModule<Seats>, options: HuntOptions = {}): Promise<HuntResult> {
  const { markets: wanted = 1000, seed = 0 } = options;
  if (!Number.isInteger(wanted) || wanted < 1)
    throw new InputError(`\`markets\` must be a whole number from 1, not ${wanted}`, {
      code: 'bad-option',
      option: 'markets',
    });
  const plain = await generate('random', { students: 1 });
  checkOptions(options, ['problem', 'markets', 'seed', 'tolerance']);
  const stopClock = startClock(options);
  const cast = castOf(module, options.problem);
  const random = seededRandom(seed);
  const findingOn = (market: SmallMarket): Finding => examine(problemOf(market, plain), module, options);
  const counts = { chain: 0, constant: 0, linear: 0, notLinear: 0, skipped: 0, failed: 0 };
  let markets = 0;
  let skipReason: string | null = null;
  let best: HuntResult['counterexample'] = null;
  while (markets < wanted && counts.failed < MOST_SHRUNK && !(best && isSmallest(best))) {
    options.signal?.throwIfAborted();
    const drawn = drawMarket(SCHOOLS.least + (markets++ % (SCHOOLS.most - SCHOOLS.least + 1)), cast, random);
    const finding = findingOn(drawn);
    counts[finding.kind]++;
    if (finding.kind === 'skipped') skipReason ??= finding.reason;
    if (finding.kind !== 'failed') continue;
    let { certificate } = finding;
    const small = shrink(drawn, (candidate) => {
      const again = findingOn(candidate);
      if (again.kind === 'failed') certificate = again.certificate;
      return again.kind === 'failed';
    });
    if (!best || sizeOrder(small, best) < 0) best = { ...small, certificate };
  }
  stopClock();

  const { chain, failed, notLinear, constant, skipped } = counts;
  if (skipped > 0 && skipped === markets - chain) {
    const advice = options.problem
      ? ''
      : '\nif it names students or schools, give a problem whose ids the hunt can borrow';
    throw badModule(`the module ran on none of the markets: ${skipReason}${advice}`, 'never-ran');
  }
  return {
    kind: 'hunt',
    verdict: best ? 'not-representable' : 'unrefuted',
    seed,
    markets,
    telling: markets - chain,
    failed,
    notLinear,
    constant,
    skipped,
    skipReason,
    counterexample: best,
    smallest: best !== null && isSmallest(best),
  };
}
