import type { Matching } from '@smcut/lattice';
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
   * @defaultValue 0 if all values are integers, and otherwise 10^-11 of the largest, but at least 10^-14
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
  private allIntegers = true;

  constructor(
    private readonly box: BlackBox,
    private readonly givenTolerance?: number,
  ) {
    if (typeof box?.objective !== 'function') throw new ModelError('the objective must be a function');
    if (box.feasible !== undefined && typeof box.feasible !== 'function')
      throw new ModelError('feasible must be a function');
    if (givenTolerance !== undefined && !(givenTolerance >= 0 && givenTolerance < Infinity)) {
      throw new ModelError(`the tolerance must be a number, zero or more, not ${givenTolerance}`);
    }
  }

  /** For the values seen so far. */
  get tolerance(): number {
    const exact = this.allIntegers && this.largest < 2 ** 48;
    return this.givenTolerance ?? (exact ? 0 : Math.max(1e-11 * this.largest, 1e-14));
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
    this.allIntegers &&= Number.isInteger(value);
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
