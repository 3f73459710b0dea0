import { arithmetic, commonDenominator } from '@smcut/flow';
import { type Matching, refuseNearMisses } from '@smcut/lattice';
import { EvaluationError, ModelError } from '../errors.js';

/** A problem given only as functions of a stable matching. */
export interface BlackBox {
  /** The cost to minimise. It is only ever called on feasible matchings. */
  objective(matching: Matching): number;
  /** @defaultValue every stable matching is feasible */
  feasible?(matching: Matching): boolean;
}

export interface ToleranceOption {
  /**
   * Values this close count as equal.
   * @defaultValue 0 if all values are whole or short decimals, and otherwise 10^-11 of the largest, but at least 10^-14
   */
  readonly tolerance?: number;
}

function describe(value: unknown): string {
  if (value instanceof Promise) return 'a promise';
  if (typeof value === 'string') return `the text "${value.slice(0, 40)}"`;
  if (typeof value === 'bigint') return 'a BigInt';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Calls a black box, checks what comes back, and keeps track of the size of its values. */
export class Oracle {
  private largest = 0;
  /** Makes every value so far a whole number, or is Infinity. */
  private scale = 1;

  constructor(
    private readonly box: BlackBox,
    private readonly givenTolerance?: number,
  ) {
    refuseNearMisses(box, { objective: [], feasible: ['isFeasible'] }, ModelError, 'the problem');
    if (typeof box?.objective !== 'function') throw new ModelError('the objective must be a function');
    if (box.feasible !== undefined && typeof box.feasible !== 'function')
      throw new ModelError('feasible must be a function');
    if (givenTolerance !== undefined && !(givenTolerance >= 0 && givenTolerance < Infinity)) {
      throw new ModelError(`the tolerance must be a number, zero or more, not ${givenTolerance}`, {
        option: 'tolerance',
      });
    }
  }

  /** For the values seen so far. */
  get tolerance(): number {
    return this.givenTolerance ?? (this.isExact ? 0 : arithmetic.noise(this.largest));
  }

  /** Decimals need more room than whole numbers, as their sums are rounded back to units. */
  private get isExact(): boolean {
    return (
      arithmetic.fits(this.largest * this.scale * (this.scale === 1 ? 2 ** 5 : 2 ** 11) || 0) &&
      this.scale < Infinity
    );
  }

  /** A sum or difference of values, rid of the rounding that decimals bring. */
  tidy(amount: number): number {
    return this.isExact ? Math.round(amount * this.scale) / this.scale + 0 : amount;
  }

  /** Whether a sum or difference of values counts as more than zero. */
  isPositive(amount: number): boolean {
    return this.tidy(amount) > this.tolerance;
  }

  value(matching: Matching): number {
    const value = this.call('objective', matching);
    if (typeof value !== 'number' || !Number.isFinite(value)) {
      throw new EvaluationError(
        `objective returned ${describe(value)}, not a finite number`,
        matching.toJSON(),
      );
    }
    this.largest = Math.max(this.largest, Math.abs(value));
    if (4 * this.largest === Infinity)
      throw new ModelError(`the objective's value ${value} is too large to add up; scale it down`, {
        code: 'overflow',
      });
    if (!Number.isInteger(value)) this.scale = commonDenominator([value], this.scale);
    return value;
  }

  isFeasible(matching: Matching): boolean {
    const answer = this.box.feasible ? this.call('feasible', matching) : true;
    if (typeof answer === 'boolean' || answer === 0 || answer === 1) return Boolean(answer);
    throw new EvaluationError(`feasible returned ${describe(answer)}, not true or false`, matching.toJSON());
  }

  private call(name: keyof BlackBox, matching: Matching): unknown {
    try {
      return this.box[name]?.(matching);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new EvaluationError(`${name} threw "${reason}"`, matching.toJSON(), { cause });
    }
  }
}
