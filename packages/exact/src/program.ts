import { ALWAYS, type Sublattice } from '@smcut/lattice';
import { type Maximum, trivialBound, valueOf } from './formula.js';
import type { Part } from './parts.js';

/** Minimise `offset + cost · x`, with every row's sum at most its limit. It is plain data. */
export interface Program {
  readonly offset: number;
  readonly cost: number[];
  readonly lower: number[];
  readonly upper: number[];
  /** 1 for an integer column. */
  readonly integer: number[];
  /** Row `r` has `values[i]` in column `columns[i]`, for `i` from `start[r]` to `start[r + 1] - 1`. */
  readonly rows: {
    readonly start: number[];
    readonly columns: number[];
    readonly values: number[];
    readonly limit: number[];
  };
  /** A feasible solution to start from. */
  readonly start: number[];
}

/** A sum of columns. The key ALWAYS holds its constant. */
type Sum = Map<number, number>;

function add(sum: Sum, column: number, amount: number): Sum {
  return sum.set(column, (sum.get(column) ?? 0) + amount);
}

/** A power of two that brings the amounts into the range where solvers are accurate. */
function unitFor(amounts: Iterable<number>): number {
  let unit = 1;
  for (const amount of amounts) while (Math.abs(amount) > unit * 2 ** 20) unit *= 2;
  return unit;
}

/**
 * The program for one objective of a part, with those before it held at their values in `eliminated`.
 * The first columns are the part's meta-rotations, and each maximum adds one more. Its objective is in `unit`s.
 */
export function programOf(
  lattice: Sublattice,
  { metas, objectives, slacks }: Part,
  level: number,
  eliminated: Uint8Array,
): { program: Program; unit: number } {
  const [lower, upper, integer] = [0, 1, 1].map((value) => metas.map(() => value));
  const start = metas.map((meta) => eliminated[meta]);
  const rows: Program['rows'] = { start: [0], columns: [], values: [], limit: [] };
  const columnOf = new Map([[ALWAYS, ALWAYS], ...metas.map((meta, column) => [meta, column] as const)]);
  const current = (maxima: readonly Maximum[]): number => valueOf(maxima, (meta) => eliminated[meta]);

  const addTerms = (sum: Sum, linear: Maximum['of'][number], factor: number): Sum => {
    for (const [literal, coefficient] of linear) {
      const column = columnOf.get(literal);
      if (column !== undefined) add(sum, column, factor * coefficient);
    }
    return sum;
  };
  const requireAtMost = (sum: Sum, limit: number): void => {
    const unit = unitFor(sum.values());
    for (const [column, value] of sum) {
      if (column === ALWAYS || value === 0) continue;
      rows.columns.push(column);
      rows.values.push(value / unit);
    }
    rows.start.push(rows.columns.length);
    rows.limit.push((limit - (sum.get(ALWAYS) ?? 0)) / unit);
  };
  const sumOf = (maxima: readonly Maximum[]): Sum => {
    const sum: Sum = new Map();
    for (const { weight, of } of maxima) {
      if (of.length === 1) {
        addTerms(sum, of[0], weight);
        continue;
      }
      const unit = unitFor(of.flatMap((linear) => linear.map(([, coefficient]) => coefficient)));
      const column = start.push(current([{ weight: 1 / unit, of }])) - 1;
      lower.push(trivialBound([{ weight: 1 / unit, of }]));
      upper.push(Infinity);
      integer.push(Number(unit === 1));
      for (const linear of of) requireAtMost(addTerms(new Map([[column, -1]]), linear, 1 / unit), 0);
      add(sum, column, weight * unit);
    }
    return sum;
  };

  for (const meta of metas) {
    for (const earlier of lattice.requirementsOf(meta)) {
      requireAtMost(
        addTerms(
          new Map(),
          [
            [meta, 1],
            [earlier, -1],
          ],
          1,
        ),
        0,
      );
    }
  }
  objectives.slice(0, level).forEach((held, i) => requireAtMost(sumOf(held), current(held) + slacks[i]));
  const objective = sumOf(objectives[level]);
  const unit = unitFor(objective.values());
  const cost = start.map((_, column) => (objective.get(column) ?? 0) / unit);
  return {
    program: { offset: (objective.get(ALWAYS) ?? 0) / unit, cost, lower, upper, integer, rows, start },
    unit,
  };
}
