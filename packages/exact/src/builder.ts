import type { Program } from './program.js';

/** A sum of columns, each with a coefficient. The column -1 is the constant 1. */
export type Terms = readonly (readonly [column: number, coefficient: number])[];

/** Writes a `Program` a column and a row at a time. Each column comes with its value in a feasible start. */
export class ProgramBuilder {
  private readonly columns = {
    lower: [] as number[],
    upper: [] as number[],
    integer: [] as number[],
    start: [] as number[],
  };
  private readonly rows: Program['rows'] = { start: [0], columns: [], values: [], limit: [] };

  /** In coefficients. */
  get size(): number {
    return this.rows.columns.length;
  }

  /** A new column that is 0 or 1. */
  binary(start: boolean): number {
    return this.column(Number(start), 0, 1, 1);
  }

  /** A new column that is any number in a range. */
  amount(start: number, lower: number, upper: number): number {
    return this.column(start, lower, upper, 0);
  }

  /** Something that is at most the sum and at most `upper`, for uses that gain from its being large. */
  total(terms: Terms, upper: number): Terms {
    if (terms.length <= 1) return terms;
    const column = this.amount(Math.min(upper, this.startOf(terms)), 0, upper);
    this.atLeast([[column, -1], ...terms], 0);
    return [[column, 1]];
  }

  atMost(terms: Terms, limit: number): void {
    const sums = merged(terms);
    for (const [column, coefficient] of sums) {
      if (column < 0 || coefficient === 0) continue;
      this.rows.columns.push(column);
      this.rows.values.push(coefficient);
    }
    this.rows.start.push(this.rows.columns.length);
    this.rows.limit.push(limit - (sums.get(-1) ?? 0));
  }

  atLeast(terms: Terms, limit: number): void {
    this.atMost(
      terms.map(([column, coefficient]) => [column, -coefficient]),
      0 - limit,
    );
  }

  startOf(terms: Terms): number {
    return terms.reduce(
      (total, [column, coefficient]) => total + coefficient * (this.columns.start[column] ?? 1),
      0,
    );
  }

  /** The objective is what the sum gains over the start, and so is 0 there. */
  minimising(terms: Terms): Program {
    const cost = this.columns.start.map(() => 0);
    const variable = terms.filter(([column]) => column >= 0);
    for (const [column, coefficient] of variable) cost[column] += coefficient;
    return { ...this.columns, rows: this.rows, cost, offset: -this.startOf(variable) };
  }

  private column(start: number, lower: number, upper: number, integer: number): number {
    this.columns.lower.push(lower);
    this.columns.upper.push(upper);
    this.columns.integer.push(integer);
    return this.columns.start.push(start) - 1;
  }
}

function merged(terms: Terms): Map<number, number> {
  const sums = new Map<number, number>();
  for (const [column, coefficient] of terms) sums.set(column, (sums.get(column) ?? 0) + coefficient);
  return sums;
}
