// Tries every closed set of a part. One differs from the last in two columns on average, so the work is
// known beforehand from their number, however many meta-rotations there are.
import type { Target } from './formula.js';
import type { Pace } from './pace.js';
import type { Column, Tally } from './tally.js';

/** Calls `flip` for each change, and yields at each closed set after the empty one. */
function* closedSets(
  columns: readonly Column[],
  flip?: (column: Column, sign: number) => void,
): Generator<Uint8Array, void> {
  const marks = new Uint8Array(columns.length);
  const missing = Int32Array.from(columns, ({ earlier }) => earlier.length);
  for (let index = columns.length - 1; index >= 0; index--) {
    if (missing[index] > 0) continue;
    const sign = 2 * (marks[index] ^= 1) - 1;
    for (const later of columns[index].later) missing[later.index] -= sign;
    flip?.(columns[index], sign);
    if (sign < 0) continue;
    yield marks;
    index = columns.length;
  }
}

/** The steps that listing would take, or Infinity if they are more than `limit`. */
export function listingWork({ columns, size }: Tally, limit: number): number {
  const workPerSet = 20 + columns.length + (8 * size) / Math.max(1, columns.length);
  // Columns of one depth are incomparable, so a wide order shows at once.
  const depths: number[] = [];
  const widths: number[] = [];
  for (const { earlier } of columns) {
    const depth = earlier.reduce((deepest, { index }) => Math.max(deepest, depths[index] + 1), 0);
    depths.push(depth);
    widths[depth] = (widths[depth] ?? 0) + 1;
    if (2 ** widths[depth] * workPerSet > limit) return Infinity;
  }
  let work = 0;
  for (const sets = closedSets(columns); !sets.next().done;)
    if ((work += workPerSet) > limit) return Infinity;
  return work;
}

/** The best closed set as a mark for each column, and whether all were tried before the deadline. */
export async function list(
  tally: Tally,
  target: Target,
  deadline: number,
  pace: Pace,
): Promise<{ marks: Uint8Array; finished: boolean }> {
  let best = new Uint8Array(tally.columns.length);
  let tried = 0;
  for (const marks of closedSets(tally.columns, (column, sign) => tally.shift(column, sign, sign))) {
    if (target.isBeatenBy(tally.values)) {
      target.raise(tally.values);
      best = marks.slice();
    }
    if (++tried % 4096 > 0) continue;
    if (performance.now() > deadline) return { marks: best, finished: false };
    if (pace.isDue) await pace.pause();
  }
  return { marks: best, finished: true };
}
