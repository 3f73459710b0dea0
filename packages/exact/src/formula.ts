import { arithmetic, commonDenominator } from '@smcut/flow';
import { ALWAYS, type Literal, type Matching, NEVER, type Sublattice } from '@smcut/lattice';
import { compile, type CutGraph, ModelError, type Term } from '@smcut/representability';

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

/** An objective is the sum of `maxima`, divided by `scale`. All that varies is a whole number, so sums are exact. */
export interface Formula {
  readonly maxima: readonly Maximum[];
  readonly scale: number;
  /** In units. If amounts had to be rounded: the most by which a difference can be wrong, and so what counts as a tie. */
  readonly slack: number;
}

const varies = ({ of }: Maximum): boolean => of.some((linear) => linear.some(([literal]) => literal >= 0));

const lengthOf = (linear: Linear): number => linear.reduce((size, [, amount]) => size + Math.abs(amount), 0);

/** No value of the maxima, and no sum on the way to one, is larger. */
export const sizeOf = (maxima: readonly Maximum[]): number =>
  maxima.reduce(
    (size, { weight, of }) =>
      size + weight * of.reduce((most, linear) => Math.max(most, lengthOf(linear)), 0),
    0,
  );

function mapped(
  { weight, of }: Maximum,
  ofWeight: (weight: number) => number,
  ofCoefficient: (amount: number) => number,
): Maximum {
  return {
    weight: ofWeight(weight),
    of: of.map((linear) => linear.map(([literal, amount]) => [literal, ofCoefficient(amount)] as const)),
  };
}

/**
 * Scales maxima to whole numbers, or failing that rounds them to the finest unit that fits.
 * @param given How the maxima are scaled and rounded already.
 */
export function formulaOf(maxima: readonly Maximum[], given = { scale: 1, slack: 0 }): Formula {
  const varying = maxima.filter(varies);
  const size = sizeOf(varying);
  if (!(4 * sizeOf(maxima) < Infinity))
    throw new ModelError('the costs are too large to add up; scale them down', { code: 'overflow' });
  const constants = (scale: number): Maximum[] =>
    maxima.flatMap((maximum) => (varies(maximum) ? [] : { ...maximum, weight: maximum.weight * scale }));
  const coefficients = varying.flatMap(({ of }) =>
    of.flatMap((linear) => linear.map(([, amount]) => amount)),
  );
  const [ofWeights, ofCoefficients] = [varying.map(({ weight }) => weight), coefficients].map((amounts) =>
    commonDenominator(amounts),
  );
  const exact = arithmetic.fits(4 * size * ofWeights * ofCoefficients);
  // Leaves room for the differences that the searches take.
  const scale = exact
    ? ofWeights * ofCoefficients
    : Math.min(2 ** (48 - Math.ceil(Math.log2(size))), 2 ** 1000);
  const whole = varying.map((maximum) =>
    exact
      ? mapped(
          maximum,
          (weight) => Math.round(weight * ofWeights),
          (amount) => Math.round(amount * ofCoefficients),
        )
      : mapped(
          maximum,
          () => 1,
          (amount) => Math.round(maximum.weight * amount * scale),
        ),
  );
  return {
    maxima: [...constants(scale), ...whole],
    scale: given.scale * scale,
    slack: given.slack * scale + (exact ? 0 : coefficients.length),
  };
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
  const weights = linearPart(graph).map((entry) => ({ weight: 1, of: [[entry]] }));
  return formulaOf([...weights, ...arcs], { scale: graph.scale, slack: graph.error ?? 0 });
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

/** The values to beat, in dictionary order. Those within an objective's slack tie. */
export class Target {
  private readonly values: number[];

  constructor(
    values: readonly number[],
    private readonly slacks: readonly number[] = [],
  ) {
    this.values = [...values];
  }

  private firstDifference(values: readonly number[]): number {
    for (let i = 0; i < values.length; i++)
      if (Math.abs(values[i] - this.values[i]) > (this.slacks[i] ?? 0)) return i;
    return -1;
  }

  isBeatenBy(values: readonly number[]): boolean {
    const first = this.firstDifference(values);
    return first >= 0 && values[first] < this.values[first];
  }

  /** Takes values that beat it. A tie keeps the lower value, so that a run of ties cannot creep upwards. */
  raise(values: readonly number[]): void {
    const first = this.firstDifference(values);
    values.forEach((value, i) => (this.values[i] = i < first ? Math.min(value, this.values[i]) : value));
  }
}
