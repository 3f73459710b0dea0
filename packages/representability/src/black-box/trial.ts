// For a lattice too large to list: Theorem 3's second condition in full, and its third on a sample.
import { type Matching, refuseNearMisses, seededRandom } from '@smcut/lattice';
import type { Certificate, ExpansionCertificate } from '../certificate.js';
import { ModelError } from '../errors.js';
import { minimize } from '../minimize.js';
import { latticeOf, type Space } from '../model.js';
import { expansionCertificate, negativeDifferential } from './examine.js';
import { Expansion } from './expansion.js';
import { type BlackBox, Oracle, type ToleranceOption } from './oracle.js';
import { randomClosedSet } from './random-sets.js';
import { isProof } from './recheck.js';

export interface TrialOptions extends ToleranceOption {
  /** How many random matchings to compare the expansion on. @defaultValue 1000 */
  readonly samples?: number;
  /** @defaultValue 0 */
  readonly seed?: number;
}

/** A proof that the objective is not representable, or an expansion in which no fault was found. */
export type Trial = {
  /** Calls of the objective. */
  readonly calls: number;
  /** Values this close counted as equal. */
  readonly tolerance: number;
} & ({ readonly certificate: Certificate } | { readonly expansion: Expansion });

/** The smaller sets whose values make up a certificate for this one, and those one step below it. */
function* setsBelow({ lattice }: Expansion, set: Uint8Array): Generator<Uint8Array> {
  const members = [...set.keys()].filter((meta) => set[meta]);
  const base = lattice.closureOf(members.flatMap((meta) => [...lattice.requirementsOf(meta)]));
  const steps = members.filter((meta) => !base[meta]);
  for (const step of steps) yield set.with(step, 0);
  if (steps.length < 2) return;
  yield base;
  if (steps.length < 3) return;
  for (const [index, step] of steps.entries())
    for (const other of steps.slice(index)) yield base.with(step, 1).with(other, 1);
}

/** Descends from a set that the expansion gets wrong to one where it is right on all of `setsBelow`. */
function certificateBelow(expansion: Expansion, oracle: Oracle, wrong: Uint8Array): ExpansionCertificate {
  const valueAt = (set: Uint8Array): number => oracle.value(expansion.lattice.matchingOf(set));
  descent: for (;;) {
    for (const set of setsBelow(expansion, wrong)) {
      if (!oracle.isPositive(Math.abs(valueAt(set) - expansion.valueAt(set)))) continue;
      wrong = set;
      continue descent;
    }
    return expansionCertificate(expansion, wrong, valueAt(wrong));
  }
}

/**
 * Expands an objective, and tries to refute it without listing the matchings. Every second differential is
 * checked. The expansion is compared with the objective at its own optimum, at the school-optimal matching
 * and on a sample, so it may still be wrong elsewhere.
 */
export function tryExpansion(
  space: Space,
  objective: BlackBox['objective'],
  options: TrialOptions = {},
): Trial {
  refuseNearMisses(options, ['samples', 'seed', 'tolerance'], ModelError);
  const { samples = 1000, seed = 0 } = options;
  if (!Number.isInteger(samples) || samples < 0)
    throw new ModelError(`\`samples\` must be a whole number, zero or more, not ${samples}`, {
      option: 'samples',
    });
  const lattice = latticeOf(space);
  let calls = 0;
  const oracle = new Oracle({ objective: (matching) => (calls++, objective(matching)) }, options.tolerance);
  const valueOf = (matching: Matching): number => oracle.value(matching);
  const expansion = new Expansion(lattice, (set) => valueOf(lattice.matchingOf(set)), oracle);

  const negative = negativeDifferential(expansion, oracle);
  if (negative) return { certificate: negative, calls, tolerance: oracle.tolerance };

  function* trials(): Generator<Uint8Array> {
    const random = seededRandom(seed);
    const empty = new Uint8Array(lattice.metaRotationCount);
    yield lattice.closedSetOf(minimize(lattice, expansion).matching) as Uint8Array;
    yield empty.map(() => 1);
    // Mostly high chances, as one low chance after another never gets far down a chain.
    for (let drawn = 0; drawn < samples; drawn++)
      yield randomClosedSet(lattice, empty, 1 - random() ** 3, random);
  }
  let deviation = 0;
  for (const set of trials()) {
    const difference = Math.abs(valueOf(lattice.matchingOf(set)) - expansion.valueAt(set));
    if (!oracle.isPositive(difference)) continue;
    const certificate = certificateBelow(expansion, oracle, set);
    if (isProof(lattice.market, oracle, certificate))
      return { certificate, calls, tolerance: oracle.tolerance };
    deviation = Math.max(deviation, difference);
  }
  return { expansion, calls, tolerance: Math.max(oracle.tolerance, deviation) };
}
