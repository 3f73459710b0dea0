// The largest weakly stable matching as one integer program, with no search or reduction before it.
import type { Solver } from '@smcut/exact';
import { groupBy, type Market, Matching, ownersOf, studentOptimalMatching } from '@smcut/lattice';

/** A column for each pair, and for each tie of a school a running total. It starts from deferred acceptance. */
export async function solveWeakProgram(solver: Solver, market: Market, seconds: number): Promise<Matching> {
  const { preferences, capacities, schoolCount } = market;
  const studentOf = ownersOf(preferences.start);
  const first = studentOptimalMatching(market);
  const entries = [...studentOf.keys()];
  const start = entries.map((entry) => Number(first.entries[studentOf[entry]] === entry));
  const upper = entries.map((entry) => Number(market.isAcceptable(entry)));
  const rows = { start: [0], columns: [] as number[], values: [] as number[], limit: [] as number[] };
  function atMost(limit: number, ...terms: [columns: readonly number[], value: number][]): void {
    for (const [columns, value] of terms)
      for (const column of columns) rows.values[rows.columns.push(column) - 1] = value;
    rows.start.push(rows.columns.length);
    rows.limit.push(limit);
  }
  const listOf = (student: number): number[] =>
    entries.slice(preferences.start[student], preferences.start[student + 1]);
  market.studentIds.forEach((_, student) => atMost(1, [listOf(student), 1]));

  const bySchool = groupBy(schoolCount, preferences.items);
  capacities.forEach((capacity, school) => {
    const own = [...bySchool.items.subarray(bySchool.start[school], bySchool.start[school + 1])].filter(
      (entry) => upper[entry],
    );
    atMost(capacity, [own, 1]);
    let before: number[] = [];
    for (const rank of [...new Set(own.map((entry) => market.schoolRank(entry)))].sort((a, b) => a - b)) {
      const tie = own.filter((entry) => market.schoolRank(entry) === rank);
      const total = upper.push(capacity) - 1;
      start.push([...before, ...tie].reduce((seated, column) => seated + start[column], 0));
      atMost(0, [[total], 1], [[...before, ...tie], -1]);
      for (const entry of tie) {
        const student = studentOf[entry];
        const noWorse = listOf(student).filter(
          (other) => market.studentRank(student, other) <= market.studentRank(student, entry),
        );
        atMost(-capacity, [noWorse, -capacity], [[total], -1]);
      }
      before = [total];
    }
  });

  const isPair = upper.map((_, column) => Number(column < entries.length));
  const program = {
    offset: 0,
    cost: isPair.map((mark) => -mark),
    lower: upper.map(() => 0),
    upper,
    integer: isPair,
    rows,
    start,
  };
  const { values } = await solver.solve(program, { seconds, nodes: Infinity });
  if (!values) return first;
  return Matching.fromEntries(
    market,
    first.entries.map((_, student) => listOf(student).find((entry) => values[entry] > 0.5) ?? -1),
  );
}
