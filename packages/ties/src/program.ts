// Weak stability as an integer program, with running totals for each tie (Delorme and co-authors 2019).
//
// Each possible entry is a column. For each rank of a part, `closed` says that it is full of students of that
// rank or better. A student who envies the part needs it closed at their rank, and one who is in it needs it
// open at the rank before. A supervisor is closed likewise, which excuses their schools to all but their own
// students. A school with a minimum has a column that says that it has nobody.
import type { Program, ProgramBuilder, Terms as Sum } from '@smcut/exact';
import type { Formula, PairSum } from './goals.js';
import type { Limits } from './limits.js';
import { scaleOf } from './scale.js';
import type { Tied } from './tied.js';

type Terms = Sum[number][];

export class Model {
  /** By entry, and by application. */
  private readonly columnOf = new Map<number, number>();
  private readonly columnsOf = new Map<number, number[]>();

  /** The program for some students, who compete with no others. It starts from `held`. */
  constructor(
    private readonly program: ProgramBuilder,
    private readonly tied: Tied,
    possible: Uint8Array,
    private readonly students: Int32Array,
    private readonly held: Int32Array,
    private readonly limits: Limits,
  ) {
    const { start, items } = tied.parts.preferences;
    const entriesAt = new Map<number, number[]>();
    /** By the first entry of a tie: the column that says that the student has it or better. */
    const reached = new Map<number, Sum>();
    for (const student of students) {
      const own: Terms = [];
      for (
        let first = start[student], before: Terms = [];
        first < start[student + 1];
        first = tied.tieEnd(first)
      ) {
        for (let entry = first, end = tied.tieEnd(first); entry < end; entry++) {
          if (tied.isOpen(entry) && !entriesAt.get(items[entry])?.push(entry))
            entriesAt.set(items[entry], [entry]);
          if (!possible[entry]) continue;
          const column = program.binary(held[student] === entry);
          this.columnOf.set(entry, column);
          this.columnsOf.set(tied.applicationOf(entry), [
            ...(this.columnsOf.get(tied.applicationOf(entry)) ?? []),
            column,
          ]);
          own.push([column, 1]);
          before.push([column, 1]);
        }
        before = [...program.total(before, 1)];
        reached.set(first, [...before]);
      }
      this.program.atMost(own, 1);
    }
    const { supervisors } = tied.market;
    const entriesWith = new Map<number, number[]>();
    for (const [part, entries] of entriesAt) {
      const supervisor = supervisors?.of[part] ?? -1;
      if (supervisor >= 0) entriesWith.set(supervisor, (entriesWith.get(supervisor) ?? []).concat(entries));
    }
    const supervisorClosed = new Map<number, Terms>();
    for (const [supervisor, entries] of entriesWith)
      this.addSeats(supervisors?.capacities[supervisor] ?? 0, entries, (entry, closed) =>
        supervisorClosed.set(entry, closed),
      );
    for (const [part, entries] of entriesAt) this.addPart(part, entries, reached, supervisorClosed);
  }

  private heldAmong(entries: readonly number[]): Terms {
    return entries.flatMap((entry): Terms =>
      this.columnOf.has(entry) ? [[this.columnOf.get(entry) as number, 1]] : [],
    );
  }

  /** The terms that say that a school has nobody, and so need not meet its minimum. */
  private addMinimum(part: number, entries: readonly number[]): Terms {
    const [least, held] = [
      Math.min(this.limits.minimums?.[part] ?? 0, entries.length + 1),
      this.heldAmong(entries),
    ];
    if (least === 0) return [];
    const column = this.program.binary(this.program.startOf(held) === 0);
    this.program.atMost([[column, -least], ...negated(held)], -least);
    for (const term of held) this.program.atMost([term, [column, 1]], 1);
    return [[column, 1]];
  }

  private addPart(
    part: number,
    entries: number[],
    reached: Map<number, Sum>,
    supervisorClosed: Map<number, Terms>,
  ): void {
    const { tied } = this;
    const {
      preferences: { start, items },
      supervisors,
    } = tied.parts;
    const empty = this.addMinimum(part, entries);
    this.addSeats(tied.parts.capacities[part], entries, (entry, closed) => {
      const [laterParts, colleagues]: number[][] = [[], []];
      for (let other = entry + 1; other < start[tied.studentOf[entry] + 1]; other++)
        if (tied.applicationOf(other) === tied.applicationOf(entry)) laterParts.push(other);
        else if (
          supervisorClosed.has(entry) &&
          tied.envies(entry, other) &&
          supervisors?.of[items[other]] === supervisors?.of[part]
        )
          colleagues.push(other);
      const excuses = negated([...closed, ...empty]);
      const otherwise = [...negated(supervisorClosed.get(entry) ?? []), ...this.heldAmong(laterParts)];
      this.program.atMost(
        [...negated(reached.get(tied.tieStart(entry)) ?? []), ...otherwise, ...excuses],
        -1,
      );
      if (colleagues.length > 0) this.program.atMost([...this.heldAmong(colleagues), ...excuses], 0);
    });
  }

  /** Limits these entries, and tells for each the terms that say that the seats are closed at its rank. */
  private addSeats(
    capacity: number,
    entries: number[],
    visit: (entry: number, closed: Terms) => unknown,
  ): void {
    const { tied } = this;
    const seats = Math.min(capacity, entries.length + 1);
    entries.sort((a, b) => tied.priorityOf(a) - tied.priorityOf(b));
    this.program.atMost(this.heldAmong(entries), seats);
    if (this.limits.allowUnstable) return;
    let [total, count, closed]: [Terms, number, Terms] = [[], 0, []];
    for (let first = 0, end = 0; first < entries.length; first = end) {
      while (end < entries.length && tied.priorityOf(entries[end]) === tied.priorityOf(entries[first])) end++;
      const own = this.heldAmong(entries.slice(first, end));
      if (closed.length > 0) for (const term of own) this.program.atMost([term, ...closed], 1);
      total.push(...own);
      if ((count += own.length) >= seats && own.length > 0) {
        total = [...this.program.total(total, seats)];
        const column = this.program.binary(this.program.startOf(total) >= seats);
        this.program.atMost([[column, seats], ...negated(total)], 0);
        if (closed.length > 0) this.program.atMost([...closed, [column, -1]], 0);
        closed = [[column, 1]];
      }
      for (const entry of entries.slice(first, end)) visit(entry, closed);
    }
  }

  /** The formula in columns, but for a constant. */
  private termsOf(formula: Formula, scale: number): Terms {
    const inColumns = (sum: PairSum, factor: number): { terms: Terms; constant: number } => ({
      terms: sum.flatMap(([entry, coefficient]) =>
        (this.columnsOf.get(entry) ?? []).map((column): Terms[number] => [column, factor * coefficient]),
      ),
      constant: sum.reduce(
        (total, [entry, coefficient]) => (entry < 0 ? total + factor * coefficient : total),
        0,
      ),
    });
    const parts = formula.map(({ weight, of }) => {
      const sums = of.map((sum) => inColumns(sum, weight * scale));
      if (sums.length === 1) return sums[0];
      const start = sums.reduce(
        (most, { terms, constant }) => Math.max(most, constant + this.program.startOf(terms)),
        -Infinity,
      );
      const column = this.program.amount(start, -Infinity, Infinity);
      for (const { terms, constant } of sums) this.program.atMost([...terms, [column, -1]], -constant);
      return { terms: [[column, 1]] as Terms, constant: 0 };
    });
    return parts.flatMap(({ terms }) => terms);
  }

  /** Keeps the formula from rising above its value at the start. */
  hold(formula: Formula): void {
    const terms = this.termsOf(formula, scaleOf(formula).scale);
    this.program.atMost(terms, this.program.startOf(terms) + 0.25);
  }

  /** The program's objective is `scale` times what the formula gains over the start, and so 0 there. */
  minimising(formula: Formula): { program: Program; scale: number; tolerance: number } {
    const { scale, tolerance } = scaleOf(formula);
    return { program: this.program.minimising(this.termsOf(formula, scale)), scale, tolerance };
  }

  /** The start, with these students as a solution has them. */
  heldIn(values: ArrayLike<number>): Int32Array {
    const held = this.held.slice();
    for (const student of this.students) held[student] = -1;
    for (const [entry, column] of this.columnOf)
      if (values[column] > 0.5) held[this.tied.studentOf[entry]] = entry;
    return held;
  }
}

export const negated = (terms: Sum): Terms => terms.map(([column, coefficient]) => [column, -coefficient]);
