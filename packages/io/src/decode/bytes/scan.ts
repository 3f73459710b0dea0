import { limits } from '../../limits.js';
import { isValid } from '../text.js';
import { Gathered, Kernel, type Read } from './kernel.js';

// A long table of ranks, straight from its bytes. A row that is anything but two ids and a whole rank is kept as text for
// the general reader, so every message and forgiven form has one home.

/** Columns count from 0, and rows from 1. */
export interface Shape {
  readonly separator: number;
  readonly from: number;
  readonly width: number;
  readonly owner: number;
  readonly item: number;
  readonly value: number;
}

/** Owners and items are numbered as in their lines. A *run* is rows in a row with one owner. */
export interface Scanned {
  readonly shape: Shape;
  readonly ownerLines: Uint8Array;
  readonly itemLines: Uint8Array;
  readonly runOwners: Int32Array;
  readonly runStarts: Int32Array;
  readonly items: Int32Array;
  /** Null if each rank is its row's place in its run. */
  readonly ranks: Float64Array | null;
  /** The other rows, each with the number of items before it. */
  readonly odd: readonly { readonly before: number; readonly text: string }[];
}

const [LINE_FEED, RETURN, QUOTE] = [10, 13, 34];
/** Past so many odd rows, and one in ten, the general reader is the quicker. */
const MOST_ODD = 1000;

/** Where a row starts. It is -1 unless each row above is plainly one line. */
export function startOf(bytes: Uint8Array, row: number): number {
  let at = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  for (let quotes = 0; row > 1; at++) {
    if (
      at >= bytes.length ||
      (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED) ||
      (bytes[at] === LINE_FEED && quotes % 2)
    )
      return -1;
    if (bytes[at] === QUOTE) quotes++;
    if (bytes[at] === LINE_FEED) row--;
  }
  return at;
}

/** As the general reader has it. @throws TypeError unless it is UTF-8. */
export const rowText = (bytes: Uint8Array): string =>
  new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes).replace(/\r\n?/g, '\n');

function placesInRuns(runStarts: Int32Array, count: number, room: number): Gathered<Float64Array> {
  const places = new Gathered(new Float64Array(room));
  runStarts.forEach((start, run) => {
    for (let row = start; row < Math.min(count, runStarts[run + 1] ?? count); row++)
      places.push(row - start + 1);
  });
  return places;
}

/**
 * Null if the general reader must take the whole table.
 * @param read From the first row of data on.
 * @param known Lines that the items are expected to be. They get the first numbers, which then need no translation.
 */
export function scanLong(read: Read, size: number, shape: Shape, known?: Uint8Array): Scanned | null {
  const kernel = Kernel.forFile(size);
  if (!kernel) return null;
  if (known) kernel.learn(known);
  const learnt = kernel.column(0).pool.length;
  const { separator, width, owner, item, value } = shape;
  const room = Math.min(limits.entries, Math.ceil(size / 12));
  const [items, runOwners, runStarts] = [room, room >> 3, room >> 3].map(
    (length) => new Gathered(new Int32Array(length)),
  );
  const odd: { before: number; text: string }[] = [];
  let ranks: Gathered<Float64Array> | undefined;
  for (const piece of kernel.pieces(read, true, (bytes) =>
    kernel.exports.scanLong(bytes, separator, width, owner, item, value),
  )) {
    const [{ marks }, { numbers }] = [kernel, kernel.column(0)];
    for (let at = 0; at < marks.length; at += 3) {
      if (marks[at] >= 0) runStarts.push(items.length + marks[at + 1]);
      else if (!isValid(piece.subarray(marks[at + 1], marks[at + 2]), 'utf-8')) return null;
      else
        odd.push({
          before: items.length + ~marks[at],
          text: rowText(piece.subarray(marks[at + 1], marks[at + 2])),
        });
    }
    const own = kernel.ranks(numbers.length, ranks !== undefined);
    if (own) (ranks ??= placesInRuns(runStarts.items, items.length, room)).append(own);
    items.append(numbers);
    runOwners.append(kernel.column(1).numbers);
    if (items.length > limits.entries || odd.length > MOST_ODD + items.length / 10) return null;
  }
  if (!kernel.isDone) return null;
  const { pool } = kernel.column(0);
  return {
    shape,
    ownerLines: kernel.column(1).pool.slice(),
    itemLines: known?.length === learnt && pool.length === learnt ? known : pool.slice(),
    runOwners: runOwners.items,
    runStarts: runStarts.items,
    items: items.items,
    ranks: ranks?.items ?? null,
    odd,
  };
}
