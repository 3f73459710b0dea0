import { idsIn } from '../../build/lines.js';
import { openLazily } from '../text.js';
import { Kernel, LARGE, readerOf } from './kernel.js';
import { rowText, startOf } from './scan.js';

// Any large table, from its bytes. Cells that are alike share one string, so a wide table makes few.

const ODD = 0;
/** Past this many distinct cells it starts afresh, which keeps its tables in the cache. */
const MOST_STRINGS = 2 ** 15;

/** Plain rows as their cells, and all others as text for the general reader. Null if that is to take them all. */
export function plainRows(
  bytes: Uint8Array,
  separator: number,
  restore: (cells: string[]) => void,
): Iterable<string | string[]> | null {
  const kernel = bytes.length < LARGE ? null : Kernel.forFile(bytes.length);
  return kernel && rowsOf(kernel, bytes.subarray(startOf(bytes, 1)), separator, restore);
}

function* rowsOf(
  kernel: Kernel,
  bytes: Uint8Array,
  separator: number,
  restore: (cells: string[]) => void,
): Generator<string | string[]> {
  let [strings, decoded]: [string[], number] = [[], 0];
  for (const piece of kernel.pieces(readerOf(bytes), true, (size) =>
    kernel.exports.scanCells(size, separator),
  )) {
    const [{ marks }, { numbers, pool }] = [kernel, kernel.column(0)];
    const fresh = idsIn(pool.subarray(decoded));
    restore(fresh);
    [strings, decoded] = [strings.concat(fresh), pool.length];
    for (let at = 0, next = 0; at < marks.length; at += 3) {
      const cells = new Array<string>(marks[at] === ODD ? 0 : marks[at + 1]);
      for (let column = 0; column < cells.length; column++) cells[column] = strings[numbers[next++]];
      yield marks[at] === ODD ? rowText(piece.subarray(marks[at + 1], marks[at + 2])) : cells;
    }
    if (strings.length < MOST_STRINGS) continue;
    kernel.exports.clear(0);
    [strings, decoded] = [[], 0];
  }
  if (!kernel.isDone) yield* openLazily(new Uint8Array(0), () => bytes.subarray(kernel.used));
}
