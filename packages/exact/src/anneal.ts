// A good closed set in little time. On a large part HiGHS may find none before its limit, and it proves
// sooner from a good start.
import { ALWAYS, seededRandom, type Sublattice } from '@smcut/lattice';
import type { Maximum } from './formula.js';

const STEPS_PER_COLUMN = 2000;
const MOST_STEPS = 2e7;

interface Line {
  value: number;
  readonly maximum: { value: number; readonly weight: number; readonly lines: Line[] };
}

/** A meta-rotation of the part. */
interface Column {
  eliminated: boolean;
  /** The requirements not yet eliminated, and the eliminated columns that require it. It can flip at 0. */
  obstacles: number;
  readonly earlier: Column[];
  readonly later: Column[];
  readonly uses: { readonly line: Line; readonly coefficient: number }[];
}

function columnsOf({ requires }: Sublattice, metas: readonly number[], maxima: readonly Maximum[]): Column[] {
  const columns = new Map<number, Column>();
  for (const meta of metas) {
    const required = requires.items.subarray(requires.start[meta], requires.start[meta + 1]);
    const earlier = Array.from(required, (other) => columns.get(other) as Column);
    const column = { eliminated: false, obstacles: earlier.length, earlier, later: [], uses: [] };
    for (const { later } of earlier) later.push(column);
    columns.set(meta, column);
  }
  for (const { weight, of } of maxima) {
    const maximum: Line['maximum'] = { value: -Infinity, weight, lines: [] };
    for (const linear of of) {
      const line = { value: 0, maximum };
      for (const [literal, coefficient] of linear) {
        if (literal === ALWAYS) line.value += coefficient;
        else columns.get(literal)?.uses.push({ line, coefficient });
      }
      maximum.lines.push(line);
      maximum.value = Math.max(maximum.value, line.value);
    }
  }
  return [...columns.values()];
}

/** Eliminates the column or takes that back, and returns the change in value. */
function flip(column: Column): number {
  column.eliminated = !column.eliminated;
  const sign = column.eliminated ? 1 : -1;
  for (const other of column.earlier) other.obstacles += sign;
  for (const other of column.later) other.obstacles -= sign;
  let change = 0;
  for (const { line, coefficient } of column.uses) {
    const { maximum } = line;
    line.value += sign * coefficient;
    let largest = -Infinity;
    for (const { value } of maximum.lines) largest = Math.max(largest, value);
    change += maximum.weight * (largest - maximum.value);
    maximum.value = largest;
  }
  return change;
}

/**
 * Walks once from the top of the lattice to the bottom, then anneals from the best point of that walk.
 * Returns a mark for each of `metas`. It is the same on every run that ends before `deadline`.
 */
export function anneal(
  lattice: Sublattice,
  metas: readonly number[],
  maxima: readonly Maximum[],
  deadline: number,
): number[] {
  const columns = columnsOf(lattice, metas, maxima);
  let [value, least, bestLength, totalChange] = [0, 0, 0, 0];
  columns.forEach((column, index) => {
    const change = flip(column);
    totalChange += Math.abs(change);
    if ((value += change) < least) [least, bestLength] = [value, index + 1];
  });
  for (const column of columns.slice(bestLength).reverse()) value += flip(column);

  const marks = (): number[] => columns.map(({ eliminated }) => Number(eliminated));
  let best = marks();
  const random = seededRandom(0);
  const steps = Math.min(STEPS_PER_COLUMN * columns.length, MOST_STEPS);
  for (let step = 0; step < steps && (step % 1024 > 0 || performance.now() < deadline); step++) {
    const column = columns[Math.floor(random() * columns.length)];
    if (column.obstacles > 0) continue;
    const temperature = (totalChange / columns.length) * (1 - step / steps);
    const change = flip(column);
    if (change > -temperature * Math.log(random())) flip(column);
    else if ((value += change) < least) [least, best] = [value, marks()];
  }
  return best;
}
