import { refuseNearMisses, type Sublattice } from '@smcut/lattice';
import type { ArcList } from './arc-list.js';
import { GraphBuilder, type Term } from './builder.js';
import { secondOrderCertificate } from './certificate.js';
import { ModelError, NotRepresentableError } from './errors.js';

/**
 * A term on a sublattice. A matching costs `constant`, plus the weights of its eliminated meta-rotations,
 * plus the capacity of each arc from an eliminated one to one that is not, all divided by `scale`.
 */
export interface CutGraph {
  readonly constant: number;
  readonly weights: Float64Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Never zero. A negative one joins two incomparable meta-rotations, and is their second differential. */
  readonly capacity: Float64Array;
  readonly scale: number;
  /** 0 if all amounts are exact integers. Otherwise, amounts up to this are rounding errors. */
  readonly tolerance: number;
  /** 0 if exact. Otherwise, the most by which the graph can be wrong about the difference between two matchings. */
  readonly error?: number;
  /** @internal The same for `constant`. */
  readonly constantError?: number;
}

export interface CompileOptions {
  /** Return a graph with negative capacities rather than refuse the term. @defaultValue false */
  readonly allowNegative?: boolean;
  /**
   * Keep one arc for each non-zero second differential and no others, so that a term is linear exactly
   * when there are none. It takes longer. @defaultValue false
   */
  readonly canonical?: boolean;
}

/** Merges each chosen arc with its reverse, and turns it into weights if one end requires the other. */
function normalise(arcs: ArcList, chosen: number[], weights: Float64Array, lattice: Sublattice): void {
  const { from, to, amounts } = arcs;
  const laterEnd = (arc: number): number => Math.max(from[arc], to[arc]);
  const turn = (arc: number, amount: number): void => {
    weights[from[arc]] += amount;
    weights[to[arc]] -= amount;
  };
  for (const arc of chosen.sort((a, b) => laterEnd(a) - laterEnd(b))) {
    const reverse = arcs.find(to[arc], from[arc]);
    if (reverse >= 0) {
      turn(reverse, amounts[reverse]);
      amounts[arc] += amounts[reverse];
      amounts[reverse] = 0;
    }
    if (!lattice.precedes(Math.min(from[arc], to[arc]), laterEnd(arc))) continue;
    if (from[arc] < to[arc]) turn(arc, amounts[arc]);
    amounts[arc] = 0;
  }
}

function arcsWhere({ length, amounts }: ArcList, test: (amount: number) => boolean): number[] {
  const found: number[] = [];
  for (let arc = 0; arc < length; arc++) if (test(amounts[arc])) found.push(arc);
  return found;
}

function pick<T extends Int32Array | Float64Array>(source: T, arcs: number[]): T {
  for (let i = 0; i < arcs.length; i++) source[i] = source[arcs[i]];
  return source.subarray(0, arcs.length) as T;
}

/**
 * Builds the sparse graph of a term, without enumerating matchings.
 * @throws NotRepresentableError if, with all its parts summed, some second differential is negative.
 */
export function compile(lattice: Sublattice, term: Term, options: CompileOptions = {}): CutGraph {
  refuseNearMisses(options, ['allowNegative', 'canonical'], ModelError);
  const builder = new GraphBuilder(lattice);
  builder.add(term);
  const { arcs, weights, constant, scale } = builder;
  const { tolerance, error, constantError } = builder.precision();
  normalise(
    arcs,
    arcsWhere(arcs, (amount) => options.canonical || amount < -tolerance),
    weights,
    lattice,
  );

  const [negative] = options.allowNegative ? [] : arcsWhere(arcs, (amount) => amount < -tolerance);
  if (negative !== undefined) {
    const certificate = secondOrderCertificate(lattice, arcs.from[negative], arcs.to[negative], (matching) =>
      term.evaluate(matching),
    );
    if (certificate.differential < 0) throw new NotRepresentableError(term.name, certificate);
    const fault = 'its graph has a negative second differential that its values do not show';
    throw new ModelError(`"${term.name}" cannot be minimised by a cut: ${fault}`, {
      code: 'not-representable',
    });
  }
  const kept = arcsWhere(arcs, (amount) => Math.abs(amount) > tolerance);
  const dropped = arcsWhere(arcs, (amount) => amount !== 0 && Math.abs(amount) <= tolerance);
  return {
    error: dropped.reduce((total, arc) => total + Math.abs(arcs.amounts[arc]), error),
    constantError,
    constant,
    weights,
    from: pick(arcs.from, kept),
    to: pick(arcs.to, kept),
    capacity: pick(arcs.amounts, kept),
    scale,
    tolerance,
  };
}
