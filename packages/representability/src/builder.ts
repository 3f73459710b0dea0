import { commonDenominator } from '@smcut/flow';
import { ALWAYS, type Literal, NEVER, type Sublattice } from '@smcut/lattice';
import { ArcList } from './arc-list.js';
import { ModelError } from './errors.js';
import type { Term } from './model.js';

/** Where arithmetic cannot be exact, amounts below this share of the largest one count as zero. */
const RELATIVE_TOLERANCE = 2 ** -44;

/**
 * What a term writes its cost into. Decimals and fractions are kept as whole numbers of a common unit,
 * so pass them as they are rather than their differences: then ties stay exact.
 */
export class GraphBuilder {
  /** @internal All amounts below are in units of 1 / scale. */
  scale = 1;
  /** @internal */
  constant = 0;
  /** @internal */
  readonly weights: Float64Array;
  /** @internal */
  readonly arcs = new ArcList();

  private exact = true;
  private allowedError = 0;
  private totalUnits = 0;
  private largestUnits = 0;
  private factor = 1;
  private termName = '';
  /** The amounts of the current call, in units. */
  private units = new Float64Array(64);

  /** @internal */
  constructor(readonly lattice: Sublattice) {
    this.weights = new Float64Array(lattice.metaRotationCount);
  }

  /** Adds `factor` times another term. */
  add(term: Term, factor = 1): void {
    const { factor: outerFactor, termName: outerName } = this;
    this.factor *= factor;
    this.termName = term.name;
    term.addTo(this);
    this.factor = outerFactor;
    this.termName = outerName;
  }

  /** Pays `amount` where the literal holds. */
  payWhen(literal: Literal, amount: number): void {
    this.addWeight(literal, this.unitsOf(amount));
  }

  /**
   * Pays `amount` where `literal` holds and `unless` does not. A negative amount is representable only
   * if one of the two implies the other, or other terms outweigh it.
   */
  payUnless(literal: Literal, unless: Literal, amount: number): void {
    this.addArc(literal, unless, this.unitsOf(amount));
  }

  /** For literals that start with ALWAYS and each imply the one before: pays `values[i]` for the last `i` that holds. */
  payByStep(literals: ArrayLike<Literal>, values: ArrayLike<number>): void {
    const units = this.convert(values, literals.length);
    for (let i = 0; i < literals.length; i++)
      this.addWeight(literals[i], units[i] - (i > 0 ? units[i - 1] : 0));
  }

  /**
   * For two such chains: pays `values[i * columns.length + j]` for the last row `i` and column `j` that
   * hold. It is representable if the table is submodular, and the fewer of its 2 × 2 blocks are strictly
   * so, the fewer arcs it takes.
   */
  payByTable(rows: ArrayLike<Literal>, columns: ArrayLike<Literal>, values: ArrayLike<number>): void {
    const width = columns.length;
    const units = this.convert(values, rows.length * width);
    for (let j = 0; j < width; j++) this.addWeight(columns[j], units[j] - (j > 0 ? units[j - 1] : 0));
    for (let i = 1; i < rows.length; i++) {
      // Stepping down a row costs what it does in the last column, plus an arc for each column not reached.
      const row = i * width;
      let later = units[row + width - 1] - units[row - 1];
      this.addWeight(rows[i], later);
      for (let j = width - 1; j > 0; j--) {
        const earlier = units[row + j - 1] - units[row - width + j - 1];
        this.addArc(rows[i], columns[j], earlier - later);
        later = earlier;
      }
    }
  }

  /** Declares that this term's amounts may be off by up to `error`. Smaller amounts then count as zero. */
  allowError(error: number): void {
    this.allowedError += error * Math.abs(this.factor);
  }

  /** @internal In units. It is 0 if all arithmetic has been exact. */
  get tolerance(): number {
    const exact = this.exact && 4 * this.totalUnits <= Number.MAX_SAFE_INTEGER;
    return Math.max(exact ? 0 : this.largestUnits * RELATIVE_TOLERANCE, this.allowedError * this.scale);
  }

  private addWeight(literal: Literal, units: number): void {
    if (literal === ALWAYS) this.constant += units;
    else if (literal >= 0 && literal < this.weights.length) this.weights[literal] += units;
    else if (literal !== NEVER)
      throw new ModelError(`"${this.termName}" uses ${literal}, which is not a literal`);
  }

  private addArc(from: Literal, to: Literal, units: number): void {
    if (units === 0 || from === to || from === NEVER || to === ALWAYS) return;
    const size = this.weights.length;
    if (from >= 0 && from < size && to >= 0 && to < size) return this.arcs.push(from, to, units);
    // One end is a constant, so `to` implies `from`.
    this.addWeight(from, units);
    this.addWeight(to, -units);
  }

  private unitsOf(amount: number): number {
    const units = amount * this.factor * this.scale;
    if (!Number.isInteger(amount) || !Number.isInteger(units)) return this.convert([amount], 1)[0];
    this.note(units);
    return units;
  }

  private note(units: number): void {
    const size = Math.abs(units);
    this.totalUnits += size;
    if (size > this.largestUnits) this.largestUnits = size;
  }

  private convert(values: ArrayLike<number>, count: number): Float64Array {
    if (count > this.units.length) this.units = new Float64Array(2 * count);
    const { units, factor } = this;
    let whole = true;
    for (let i = 0; i < count; i++) {
      const value = values[i];
      if (!Number.isFinite(value))
        throw new ModelError(`"${this.termName}" has a cost of ${value}, which is not a finite number`);
      units[i] = value * factor;
      whole &&= Number.isInteger(units[i]);
    }
    if (!whole && this.exact) this.refineUnit(commonDenominator(units.subarray(0, count), this.scale));
    const { scale } = this;
    const round = !whole && this.exact;
    for (let i = 0; i < count; i++) {
      units[i] = round ? Math.round(units[i] * scale) : units[i] * scale;
      this.note(units[i]);
    }
    return units;
  }

  private refineUnit(scale: number): void {
    if (scale === Infinity) this.exact = false;
    if (scale === Infinity || scale === this.scale) return;
    const ratio = scale / this.scale;
    for (const amounts of [this.weights, this.arcs.amounts])
      for (let i = 0; i < amounts.length; i++) amounts[i] *= ratio;
    this.constant *= ratio;
    this.totalUnits *= ratio;
    this.largestUnits *= ratio;
    this.scale = scale;
  }
}
