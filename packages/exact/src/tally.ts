// A part's objectives as linked records, so that changing one meta-rotation costs only its own terms.
import { ALWAYS, type Sublattice } from '@smcut/lattice';
import type { Maximum } from './formula.js';

interface Line {
  value: number;
  readonly peak: Peak;
}

/** A maximum, with its present value. */
interface Peak {
  value: number;
  readonly weight: number;
  readonly objective: number;
  readonly lines: Line[];
}

/** A meta-rotation of the part. `index` is its place there. */
export interface Column {
  readonly index: number;
  readonly earlier: Column[];
  readonly later: Column[];
  readonly uses: { readonly line: Line; readonly coefficient: number }[];
}

/** It starts with nothing eliminated. */
export class Tally {
  readonly columns: Column[];
  /** For each objective, its present value. */
  readonly values: number[];

  constructor(lattice: Sublattice, metas: readonly number[], objectives: readonly (readonly Maximum[])[]) {
    const columnOf = new Map<number, Column>();
    this.columns = metas.map((meta, index) => {
      const earlier = Array.from(lattice.requirementsOf(meta), (other) => columnOf.get(other) as Column);
      const column: Column = { index, earlier, later: [], uses: [] };
      for (const { later } of earlier) later.push(column);
      columnOf.set(meta, column);
      return column;
    });
    this.values = objectives.map((maxima, objective) =>
      maxima.reduce((total, maximum) => total + link(maximum, objective, columnOf), 0),
    );
  }

  /** Roughly, the steps that it takes to change every column once. */
  get size(): number {
    return this.columns.reduce((size, { uses, earlier }) => size + 1 + uses.length + earlier.length, 0);
  }

  /** Adds a multiple of each of the column's coefficients to its line: `up` if it is positive, else `down`. */
  shift({ uses }: Column, up: number, down: number): void {
    for (const { line, coefficient } of uses) {
      const amount = coefficient * (coefficient > 0 ? up : down);
      if (amount === 0) continue;
      const { peak } = line;
      line.value += amount;
      let largest = -Infinity;
      for (const { value } of peak.lines) if (value > largest) largest = value;
      this.values[peak.objective] += peak.weight * (largest - peak.value);
      peak.value = largest;
    }
  }
}

/** Tells the columns of a maximum's lines, and returns what it is worth. */
function link({ weight, of }: Maximum, objective: number, columnOf: Map<number, Column>): number {
  const peak: Peak = { value: -Infinity, weight, objective, lines: [] };
  for (const linear of of) {
    const line = { value: 0, peak };
    for (const [literal, coefficient] of linear) {
      if (literal === ALWAYS) line.value += coefficient;
      else columnOf.get(literal)?.uses.push({ line, coefficient });
    }
    peak.lines.push(line);
    peak.value = Math.max(peak.value, line.value);
  }
  return weight * peak.value;
}
