// The egalitarian matching of a one-to-one market with complete lists, as a linear program.
import type { Market } from '@smcut/lattice';
import type { Highs } from 'highs';

/**
 * Each pair has three variables: whether it is matched, and the running totals of that down the student's
 * list and down the school's. Stability then takes three nonzeros a pair.
 */
export function solveStabilityProgram(highs: Highs, market: Market): number {
  const size = market.studentCount;
  const pairs = size * size;
  const matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  const rowLower: number[] = [];
  const rowUpper: number[] = [];
  const addRow = (terms: [column: number, value: number][], lower: number, upper: number): void => {
    for (const [column, value] of terms) {
      matrix.indices.push(column);
      matrix.values.push(value);
    }
    matrix.starts.push(matrix.indices.length);
    rowLower.push(lower);
    rowUpper.push(upper);
  };
  const addTotal = (total: number, entry: number, rank: number): void =>
    addRow([[total, 1], [entry, -1], ...(rank > 1 ? [[total - 1, -1] as [number, number]] : [])], 0, 0);

  const colCost = new Array<number>(3 * pairs).fill(0);
  for (let entry = 0; entry < pairs; entry++) {
    const [studentRank, schoolRank] = [(entry % size) + 1, market.schoolRank(entry)];
    const studentTotal = pairs + entry;
    const schoolTotal = 2 * pairs + market.preferences.items[entry] * size + schoolRank - 1;
    colCost[entry] = studentRank + schoolRank;
    addTotal(studentTotal, entry, studentRank);
    addTotal(schoolTotal, entry, schoolRank);
    addRow(
      [
        [studentTotal, 1],
        [schoolTotal, 1],
        [entry, -1],
      ],
      1,
      Infinity,
    );
  }

  const shape = { numCols: colCost.length, numRows: rowLower.length };
  const model = highs.createModel({
    ...shape,
    colCost,
    colLower: colCost.map(() => 0),
    colUpper: colCost.map(() => 1),
    rowLower,
    rowUpper,
    matrix: { ...shape, format: 'csr', ...matrix },
  });
  try {
    model.options.set({ output_flag: false });
    model.run();
    return Math.round(Number(model.info.get('objective_function_value')));
  } finally {
    model.dispose();
  }
}
