// A good closed set in little time. On a large part HiGHS may find none before its limit, and every
// search proves sooner from a good start.
import { seededRandom } from '@smcut/lattice';
import type { Pace } from './pace.js';
import type { Column, Tally } from './tally.js';

const STEPS_PER_COLUMN = 2000;
const MOST_STEPS = 2e7;

/**
 * Walks once from the top of the lattice to the bottom, then anneals from the best point of that walk.
 * Returns a mark for each column. It is the same on every run that ends before `deadline`.
 */
export async function anneal(tally: Tally, deadline: number, pace: Pace): Promise<Uint8Array> {
  const { columns, values } = tally;
  const eliminated = new Uint8Array(columns.length);
  // A column's requirements that are not eliminated, and the eliminated columns that require it.
  const obstacles = Int32Array.from(columns, ({ earlier }) => earlier.length);
  const flip = (column: Column): number => {
    const sign = 2 * (eliminated[column.index] ^= 1) - 1;
    for (const { index } of column.earlier) obstacles[index] += sign;
    for (const { index } of column.later) obstacles[index] -= sign;
    const before = values[0];
    tally.shift(column, sign, sign);
    return values[0] - before;
  };

  let [least, bestLength, totalChange] = [values[0], 0, 0];
  for (const column of columns) {
    totalChange += Math.abs(flip(column));
    if (values[0] < least) [least, bestLength] = [values[0], column.index + 1];
  }
  columns.slice(bestLength).reverse().forEach(flip);

  let best = eliminated.slice();
  const random = seededRandom(0);
  const steps = Math.min(STEPS_PER_COLUMN * columns.length, MOST_STEPS);
  for (let step = 0; step < steps && (step % 1024 > 0 || performance.now() < deadline); step++) {
    if (step % 1024 === 0 && pace.isDue) await pace.pause();
    const index = Math.floor(random() * columns.length);
    if (obstacles[index] > 0) continue;
    const temperature = (totalChange / columns.length) * (1 - step / steps);
    if (flip(columns[index]) > -temperature * Math.log(random())) flip(columns[index]);
    else if (values[0] < least) [least, best] = [values[0], eliminated.slice()];
  }
  return best;
}
