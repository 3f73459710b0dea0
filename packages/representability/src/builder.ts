import { arithmetic, commonDenominator } from '@smcut/flow';
import { ALWAYS, type Literal, type Market, type Matching, NEVER, type Sublattice } from '@smcut/lattice';
import { ArcList } from './arc-list.js';
import { ModelError } from './errors.js';

/** A cost that can be written as weights on meta-rotations and arcs between them. */
export interface Term {
  readonly name: string;
  evaluate(matching: Matching): number;
  /** Adds the same cost to a graph, for the matchings of `graph.lattice`. */
  addTo(graph: GraphBuilder): void;
  /** Present if the term is a plain sum over matched pairs. Gives the cost of a student's entry. */
  pairCost?(market: Market): (student: number, entry: number) => number;
}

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

  /** Whether every amount so far is a whole number of units. */
  private whole = true;
  private allowedError = 0;
  /** Of the amounts and running sums that differ between matchings: the largest size, and all sizes together. */
  private largest = 0;
  private turnover = 0;
  /** The same for the constant, which must not drown what differs. */
  private largestConstant = 0;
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
    if (literal !== NEVER || !Number.isFinite(amount)) this.addWeight(literal, this.unitsOf(amount));
  }

  /** @internal As `payUnless`, where `until` implies `since`. */
  payBetween(since: Literal, until: Literal, amount: number): void {
    const units = this.unitsOf(amount);
    this.addWeight(since, units);
    this.addWeight(until, -units);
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
    this.addSteps(literals, units);
  }

  /**
   * For two such chains: pays `values[i * columns.length + j]` for the last row `i` and column `j` that
   * hold. It is representable if the table is submodular, and the fewer of its 2 × 2 blocks are strictly
   * so, the fewer arcs it takes.
   */
  payByTable(rows: ArrayLike<Literal>, columns: ArrayLike<Literal>, values: ArrayLike<number>): void {
    const width = columns.length;
    const units = this.convert(values, rows.length * width);
    this.addSteps(columns, units);
    for (let cell = width; cell < rows.length * width; cell++)
      this.noteDifference(units[cell], units[cell - width]);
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

  /**
   * @internal In units. Amounts up to `tolerance` are noise, and `error` bounds what rounding has done to the
   * difference between two matchings. Both are 0 if all that arithmetic has been exact.
   */
  precision(): { tolerance: number; error: number; constantError: number } {
    let total = this.largest;
    for (const amounts of [this.weights, this.arcs.amounts])
      for (let i = 0; i < amounts.length; i++) total += Math.abs(amounts[i]);
    if (!Number.isFinite(4 * (total + this.turnover + this.largestConstant + this.constant)))
      throw new ModelError('the costs are too large to add up; scale them down', { code: 'overflow' });
    // A table's arcs are differences of four amounts.
    const exact = this.whole && arithmetic.fits(4 * total);
    const allowed = this.allowedError * this.scale;
    return {
      tolerance: Math.max(exact ? 0 : arithmetic.negligible(this.largest), allowed),
      error: (exact ? 0 : arithmetic.rounding(this.turnover + total)) + allowed,
      constantError:
        this.whole && arithmetic.fits(this.largestConstant) ? 0 : arithmetic.negligible(this.largestConstant),
    };
  }

  private addSteps(literals: ArrayLike<Literal>, units: Float64Array): void {
    for (let i = 0; i < literals.length; i++) {
      if (i > 0) this.noteDifference(units[i], units[i - 1]);
      this.addWeight(literals[i], units[i] - (i > 0 ? units[i - 1] : 0));
    }
  }

  private addWeight(literal: Literal, units: number): void {
    if (literal === ALWAYS) {
      const size = Math.abs(units) + Math.abs((this.constant += units));
      if (size > this.largestConstant) this.largestConstant = size;
    } else if (literal >= 0 && literal < this.weights.length) {
      this.note(Math.max(Math.abs(units), Math.abs((this.weights[literal] += units))));
    } else if (literal !== NEVER)
      throw new ModelError(`"${this.termName}" uses ${literal}, which is not a literal`);
  }

  private addArc(from: Literal, to: Literal, units: number): void {
    if (units === 0 || from === to || from === NEVER || to === ALWAYS) return;
    const size = this.weights.length;
    if (from >= 0 && from < size && to >= 0 && to < size)
      return this.note(Math.max(Math.abs(units), Math.abs(this.arcs.push(from, to, units))));
    // One end is a constant, so `to` implies `from`.
    this.addWeight(from, units);
    this.addWeight(to, -units);
  }

  private unitsOf(amount: number): number {
    const units = amount * this.factor * this.scale;
    return Number.isInteger(amount) && Number.isInteger(units) ? units : this.convert([amount], 1)[0];
  }

  private note(size: number): void {
    this.turnover += size;
    if (size > this.largest) this.largest = size;
  }

  /** A difference carries the rounding of both its amounts, unless they cancel. */
  private noteDifference(a: number, b: number): void {
    if (a !== b) this.note(Math.max(Math.abs(a), Math.abs(b)));
  }

  private convert(values: ArrayLike<number>, count: number): Float64Array {
    if (count > this.units.length) this.units = new Float64Array(2 * count);
    const { units, factor } = this;
    let whole = true;
    for (let i = 0; i < count; i++) {
      const value = values[i];
      if (!Number.isFinite(value))
        throw new ModelError(`"${this.termName}" has a cost of ${value}, which is not a finite number`, {
          code: 'not-finite',
        });
      units[i] = value * factor;
      whole &&= units[i] === Math.floor(units[i]);
    }
    if (!whole && this.whole) this.refineUnit(commonDenominator(units.subarray(0, count), this.scale));
    const { scale } = this;
    const round = !whole && this.whole;
    for (let i = 0; i < count; i++) units[i] = round ? Math.round(units[i] * scale) : units[i] * scale;
    return units;
  }

  private refineUnit(scale: number): void {
    if (scale === Infinity) this.whole = false;
    if (scale === Infinity || scale === this.scale) return;
    const ratio = scale / this.scale;
    for (const amounts of [this.weights, this.arcs.amounts])
      for (let i = 0; i < amounts.length; i++) amounts[i] *= ratio;
    this.constant *= ratio;
    this.largestConstant *= ratio;
    this.turnover *= ratio;
    this.largest *= ratio;
    this.scale = scale;
  }
}
