import { ALWAYS, type Literal, type Matching, NEVER, type Sublattice } from '@smcut/lattice';
import { compile, type CutGraph, type Term } from '@smcut/representability';

/** The sum of the coefficients whose literals hold. */
export type Linear = readonly (readonly [literal: Literal, coefficient: number])[];

/** `weight`, zero or more, times the largest of some linear expressions. */
export interface Maximum {
  readonly weight: number;
  readonly of: readonly Linear[];
}

/** An objective that no cut graph need express: a sum of maxima of linear expressions. */
export interface HardObjective {
  readonly name: string;
  evaluate(matching: Matching): number;
  /** The same objective, for the matchings of `lattice`. */
  formulate(lattice: Sublattice): Maximum[];
}

/** An objective is the sum of `maxima`, divided by `scale`. */
export interface Formula {
  readonly maxima: readonly Maximum[];
  readonly scale: number;
}

export function linearPart({ constant, weights }: CutGraph): Linear {
  const terms = Array.from(weights, (weight, meta) => [meta, weight] as const);
  return [[ALWAYS, constant], ...terms.filter(([, weight]) => weight !== 0)];
}

/** Each weight and arc is a maximum of its own, so that they do not tie independent parts together. */
export function formulaOfTerm(lattice: Sublattice, term: Term): Formula {
  const graph = compile(lattice, term, { allowNegative: true });
  const arcs = Array.from(graph.capacity, (capacity, arc): Maximum => {
    const [from, to] = [graph.from[arc], graph.to[arc]];
    // x(1 - y) is max(0, x - y), and its negative is max(-x, y - 1).
    if (capacity > 0)
      return {
        weight: capacity,
        of: [
          [],
          [
            [from, 1],
            [to, -1],
          ],
        ],
      };
    return {
      weight: -capacity,
      of: [
        [[from, -1]],
        [
          [to, 1],
          [ALWAYS, -1],
        ],
      ],
    };
  });
  return {
    maxima: [...linearPart(graph).map((entry) => ({ weight: 1, of: [[entry]] })), ...arcs],
    scale: graph.scale,
  };
}

/** `holds` gives 1 or 0 for a meta-rotation, and may look at its coefficient. */
export function valueOf(
  maxima: readonly Maximum[],
  holds: (meta: number, coefficient: number) => number,
): number {
  let total = 0;
  for (const { weight, of } of maxima) {
    let largest = -Infinity;
    for (const linear of of) {
      let value = 0;
      for (const [literal, coefficient] of linear) {
        if (literal !== NEVER)
          value += literal === ALWAYS ? coefficient : coefficient * holds(literal, coefficient);
      }
      largest = Math.max(largest, value);
    }
    total += weight * largest;
  }
  return total;
}

/** The lower bound from letting every coefficient have its way. */
export const trivialBound = (maxima: readonly Maximum[]): number =>
  valueOf(maxima, (_, coefficient) => Number(coefficient < 0));

/** In dictionary order, and by more than rounding. */
export function isBetter(values: readonly number[], than: readonly number[]): boolean {
  const first = values.findIndex(
    (value, i) => Math.abs(value - than[i]) > 1e-12 * Math.max(1, Math.abs(value)),
  );
  return first >= 0 && values[first] < than[first];
}
