import { ALWAYS, type Matching, refuseNearMisses, type Sublattice } from '@smcut/lattice';
import type { GraphBuilder, Term } from '../builder.js';
import { ModelError } from '../errors.js';
import { latticeOf, type Space } from '../model.js';
import { type BlackBox, Oracle, type ToleranceOption } from './oracle.js';

/** The second differential of two meta-rotations, `first < second`. */
export interface SecondDifferential {
  readonly first: number;
  readonly second: number;
  readonly value: number;
}

/**
 * The differentials of an objective on a sublattice (Definitions 13 and 14), and the second-order
 * expansion that they give. It is a term, and equals the objective if that is representable.
 */
export class Expansion implements Term {
  readonly name = 'second-order expansion';
  /** The value of the sublattice's student-optimal matching. */
  readonly base: number;
  /** For each meta-rotation. */
  readonly firstDifferentials: readonly number[];
  /** Those that are not zero. */
  readonly secondDifferentials: readonly SecondDifferential[];
  /** Differentials up to this counted as zero. */
  readonly tolerance: number;
  /** All that counted as zero, together. */
  private ignored = 0;

  /** @internal */
  constructor(
    readonly lattice: Sublattice,
    valueAt: (eliminated: Uint8Array) => number,
    oracle: Oracle,
  ) {
    const size = lattice.metaRotationCount;
    this.base = valueAt(new Uint8Array(size));
    const closures = Array.from({ length: size }, (_, meta) => lattice.closureOf([meta]));
    const gain = (eliminated: Uint8Array, meta: number): number =>
      valueAt(eliminated) - valueAt(eliminated.with(meta, 0));
    const firsts = closures.map(gain);
    const seconds: SecondDifferential[] = [];
    for (let second = 0; second < size; second++) {
      for (let first = 0; first < second; first++) {
        // Comparable meta-rotations have a second differential of zero.
        if (closures[second][first]) continue;
        const both = closures[second].map((mark, meta) => mark | closures[first][meta]);
        const value = gain(both.with(first, 0), second) - gain(both, second);
        if (value !== 0) seconds.push({ first, second, value });
      }
    }
    this.tolerance = oracle.tolerance;
    const counted = (value: number): number => {
      const kept = oracle.isPositive(Math.abs(value));
      if (!kept) this.ignored += Math.abs(oracle.tidy(value));
      return kept ? oracle.tidy(value) : 0;
    };
    this.firstDifferentials = firsts.map(counted);
    this.secondDifferentials = seconds
      .map((differential) => ({ ...differential, value: counted(differential.value) }))
      .filter(({ value }) => value !== 0);
  }

  /** @internal */
  valueAt(eliminated: Uint8Array): number {
    let total = this.base;
    for (let meta = 0; meta < eliminated.length; meta++)
      if (eliminated[meta]) total += this.firstDifferentials[meta];
    for (const { first, second, value } of this.secondDifferentials)
      if (eliminated[first] && eliminated[second]) total -= value;
    return total;
  }

  evaluate(matching: Matching): number {
    const eliminated = this.lattice.closedSetOf(matching);
    if (!eliminated) throw new ModelError("the matching is outside the expansion's sublattice");
    return this.valueAt(eliminated);
  }

  addTo(graph: GraphBuilder): void {
    const { lattice } = this;
    const literals = this.firstDifferentials.map(
      (_, meta) => graph.lattice.literals[lattice.rotationsOf(meta)[0]],
    );
    const agrees = (own: number, rotation: number): boolean =>
      graph.lattice.literals[rotation] === (own < 0 ? own : literals[own]);
    if (graph.lattice.market !== lattice.market || !lattice.literals.every(agrees)) {
      throw new ModelError(
        'an expansion holds on its own sublattice only: minimise it over expansion.lattice',
      );
    }
    graph.allowError(Math.max(this.tolerance, this.ignored));
    graph.payWhen(ALWAYS, this.base);
    this.firstDifferentials.forEach((value, meta) => graph.payWhen(literals[meta], value));
    for (const { first, second, value } of this.secondDifferentials) {
      graph.payWhen(literals[first], -value);
      graph.payUnless(literals[first], literals[second], value);
    }
  }
}

/** The differentials of any objective, from at most 2k² + 1 calls for k meta-rotations. */
export function expand(
  space: Space,
  objective: BlackBox['objective'],
  options: ToleranceOption = {},
): Expansion {
  refuseNearMisses(options, ['tolerance'], ModelError);
  const { tolerance } = options;
  const lattice = latticeOf(space);
  const oracle = new Oracle({ objective }, tolerance);
  return new Expansion(lattice, (eliminated) => oracle.value(lattice.matchingOf(eliminated)), oracle);
}

/**
 * A function that the caller knows to be representable, as a term. Nothing is enumerated, so a negative
 * second differential is still refused, but a wrong expansion may go unseen and give a wrong optimum.
 */
export function assumeRepresentable(objective: BlackBox['objective'], options?: ToleranceOption): Term {
  refuseNearMisses(options, ['tolerance'], ModelError);
  return {
    name: 'assumed objective',
    evaluate: (matching) => new Oracle({ objective }).value(matching),
    addTo: (graph) => graph.add(expand(graph.lattice, objective, options)),
  };
}
