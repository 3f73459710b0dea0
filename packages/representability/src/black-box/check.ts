import { type Matching, type Random, refuseNearMisses, seededRandom, type Sublattice } from '@smcut/lattice';
import type { Certificate } from '../certificate.js';
import { ModelError } from '../errors.js';
import { latticeOf, type Space } from '../model.js';
import { examine } from './examine.js';
import type { Expansion } from './expansion.js';
import { type BlackBox, Oracle, type ToleranceOption } from './oracle.js';
import { randomClosedSet } from './random-sets.js';

export interface CheckOptions extends ToleranceOption {
  /**
   * How many stable matchings to look at. If there are more, they are sampled.
   * @defaultValue 20 million divided by the number of students, but from 200 to 250,000
   */
  readonly budget?: number;
  /** For the sampling. @defaultValue 0 */
  readonly seed?: number;
}

/** What every verdict says. */
export interface Examined {
  /** Stable matchings looked at. Under sampling, some may be repeats. */
  readonly examined: number;
  /** How many of those were feasible. */
  readonly feasible: number;
  /** Values this close counted as equal. */
  readonly tolerance: number;
}

/** Every feasible matching was seen, and Theorem 3's conditions hold. */
export interface Representable extends Examined {
  readonly verdict: 'representable';
  /** Whether pair weights can express the objective (Theorem 4). */
  readonly linear: boolean;
  /** It equals the objective, and its `lattice` is the feasible set. Null if no matching is feasible. */
  readonly expansion: Expansion | null;
}

export interface NotRepresentable extends Examined {
  readonly verdict: 'not-representable';
  /** If every matching was seen, it is for the first of Theorem 3's conditions to fail. */
  readonly certificate: Certificate;
}

/** There were too many matchings to see, and the samples showed no fault. This proves nothing. */
export interface Unrefuted extends Examined {
  readonly verdict: 'unrefuted';
}

export type Verdict = Representable | NotRepresentable | Unrefuted;

/** The number of matchings, or `limit + 1` if there are more. */
function countUpTo(lattice: Sublattice, limit: number): number {
  if (lattice.count({ budget: 20_000 }).count > limit) return limit + 1;
  let count = 0;
  for (const sets = lattice.closedSets(); count <= limit && !sets.next().done;) count++;
  return count;
}

/** Draws matchings by turns close together, to isolate one differential, and far apart, to cover many. */
function* candidates(lattice: Sublattice, round: number, random: Random): Generator<Matching, never> {
  const size = lattice.metaRotationCount;
  const empty = new Uint8Array(size);
  const anywhere = (): Uint8Array => randomClosedSet(lattice, empty, 1 - random() ** 3, random);
  const base = round % 4 === 0 ? empty : anywhere();
  if (round % 2 === 0) yield lattice.matchingOf(base);
  for (;;) {
    const step = lattice.closureOf([Math.floor(random() * size)]);
    yield lattice.matchingOf(round % 2 === 0 ? step.map((mark, meta) => mark | base[meta]) : anywhere());
  }
}

/** A representable problem stays so on any sublattice that feasible matchings span, so small spans can refute it. */
function sampleSpans(
  lattice: Sublattice,
  oracle: Oracle,
  budget: number,
  random: Random,
): NotRepresentable | Unrefuted {
  let examined = 0;
  let feasible = 0;
  let generators: Matching[] = [];
  for (let round = 0; examined < budget; round++) {
    const drawn = candidates(lattice, round, random);
    const wanted = round % 2 === 0 ? 4 : 3;
    for (let tries = 0; tries < 12 && generators.length < wanted && examined < budget; tries++, examined++) {
      const matching = drawn.next().value;
      if (!oracle.isFeasible(matching)) continue;
      generators.push(matching);
      feasible++;
    }
    if (generators.length < 3) continue;
    const span = lattice.spannedBy(generators);
    const size = countUpTo(span, budget - examined);
    if (examined + size > budget) break;
    generators = [];
    const finding = examine(span, oracle);
    examined += size;
    feasible += finding.feasible;
    if ('certificate' in finding) {
      return {
        verdict: 'not-representable',
        certificate: finding.certificate,
        examined,
        feasible,
        tolerance: oracle.tolerance,
      };
    }
  }
  return { verdict: 'unrefuted', examined, feasible, tolerance: oracle.tolerance };
}

/**
 * Decides by Theorem 3 whether a problem is minimum cut representable.
 * @throws EvaluationError if one of its functions throws or returns the wrong kind of value.
 */
export function checkRepresentability(space: Space, problem: BlackBox, options: CheckOptions = {}): Verdict {
  refuseNearMisses(options, ['budget', 'seed', 'tolerance'], ModelError);
  const lattice = latticeOf(space);
  const {
    budget = Math.max(200, Math.min(250_000, Math.floor(2e7 / lattice.market.studentCount))),
    seed = 0,
  } = options;
  if (!(budget >= 1))
    throw new ModelError(`the budget must be 1 or more, not ${budget}`, { option: 'budget' });
  const oracle = new Oracle(problem, options.tolerance);
  const examined = countUpTo(lattice, budget);
  if (examined > budget) return sampleSpans(lattice, oracle, budget, seededRandom(seed));

  const finding = examine(lattice, oracle);
  const common = { examined, feasible: finding.feasible, tolerance: oracle.tolerance };
  if ('certificate' in finding)
    return { verdict: 'not-representable', certificate: finding.certificate, ...common };
  const { expansion, deviation } = finding;
  common.tolerance = Math.max(common.tolerance, deviation);
  return { verdict: 'representable', linear: !expansion?.secondDifferentials.length, expansion, ...common };
}
