// A long table of ranks, straight from its bytes. It takes only what leaves nothing to say: any other row ends
// the attempt, and the general reader starts afresh. So every message and forgiven form has one home.
import { areEqual, Dictionary } from './dictionary.js';

/** Columns count from 0, and rows from 1. */
export interface Shape {
  readonly separator: number;
  readonly from: number;
  readonly width: number;
  readonly owner: number;
  readonly item: number;
  readonly value: number;
}

/** Owners and items are numbered as in `ownerLines` and `itemLines`. A *run* is rows in a row with one owner. */
export interface Scanned {
  readonly ownerLines: Uint8Array;
  readonly itemLines: Uint8Array;
  readonly runOwners: Int32Array;
  readonly runStarts: Int32Array;
  readonly items: Int32Array;
  /** Null if each rank is its row's place in its run. */
  readonly ranks: Float64Array | null;
}

const [LINE_FEED, RETURN, QUOTE] = [10, 13, 34];

/** Where a row starts. It is -1 unless each row above is plainly one line. */
function startOf(bytes: Uint8Array, row: number): number {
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

class Scanner {
  readonly owners: Dictionary;
  readonly items: Dictionary;
  readonly runStarts: number[] = [];
  ranks: Float64Array | null = null;
  count = 0;
  private readonly isSpecial = new Uint8Array(256);
  /** Where each cell of the row starts and ends. */
  private readonly cells: Int32Array;
  private ownerStart = 0;
  private ownerSize = -1;
  private place = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly shape: Shape,
  ) {
    const sample = bytes.subarray(bytes.length >> 1, (bytes.length >> 1) + 2 ** 16);
    const rows = Math.ceil(
      (1.1 * bytes.length * sample.filter((byte) => byte === LINE_FEED).length) / (sample.length || 1),
    );
    this.owners = new Dictionary(bytes, 0);
    this.items = new Dictionary(bytes, rows);
    this.cells = new Int32Array(2 * shape.width);
    for (const byte of [LINE_FEED, RETURN, QUOTE, shape.separator]) this.isSpecial[byte] = 1;
  }

  /** Reads the rows that start from `at` to before `stop`. Returns where the next starts, or -1. */
  readRows(at: number, stop: number): number {
    const { bytes, isSpecial, cells } = this;
    const { separator, width } = this.shape;
    const end = bytes.length;
    while (at < stop) {
      let column = 0;
      let byte;
      do {
        const isQuoted = at < end && bytes[at] === QUOTE;
        if (column === width) return -1;
        cells[2 * column] = isQuoted ? ++at : at;
        while (at < end && (isSpecial[bytes[at]] === 0 || (isQuoted && bytes[at] === separator))) at++;
        cells[2 * column++ + 1] = at;
        if (isQuoted && bytes[at++] !== QUOTE) return -1;
        byte = at < end ? bytes[at++] : LINE_FEED;
      } while (byte === separator);
      if (byte === RETURN && at < end) byte = bytes[at++];
      if (byte !== LINE_FEED) return -1;
      if (column === width ? !this.addRow() : column > 1 || cells[0] < cells[1]) return -1;
    }
    return at;
  }

  private addRow(): boolean {
    const { bytes, cells, shape } = this;
    const start = cells[2 * shape.owner];
    const size = cells[2 * shape.owner + 1] - start;
    if (size !== this.ownerSize || !areEqual(bytes, start, this.ownerStart, size)) {
      this.owners.add((this.ownerStart = start), start + (this.ownerSize = size));
      this.runStarts.push(this.count);
      this.place = 0;
    }
    const rankEnd = cells[2 * shape.value + 1];
    let at = cells[2 * shape.value];
    if (at === rankEnd) return cells[2 * shape.item] === cells[2 * shape.item + 1];
    if (rankEnd - at > 9) return false;
    let rank = 0;
    for (; at < rankEnd; at++) {
      const digit = bytes[at] - 48;
      if (digit < 0 || digit > 9) return false;
      rank = 10 * rank + digit;
    }
    if (rank !== ++this.place || this.ranks) this.setRank(rank);
    this.items.add(cells[2 * shape.item], cells[2 * shape.item + 1]);
    this.count++;
    return true;
  }

  private setRank(rank: number): void {
    const { runStarts, count, ranks } = this;
    if (!ranks || count === ranks.length) {
      const larger = (this.ranks = new Float64Array(Math.max(this.items.numbers.length, 2 * count)));
      if (ranks) larger.set(ranks);
      else
        runStarts.forEach((first, run) =>
          larger.subarray(first, runStarts[run + 1] ?? count).forEach((_, i) => (larger[first + i] = i + 1)),
        );
    }
    (this.ranks as Float64Array)[count] = rank;
  }
}

/** Short calls let the engine compile `readRows` whole, and early. */
const STRETCH = 1 << 14;

/** Null if any row needs the general reader. */
export function scanLong(bytes: Uint8Array, shape: Shape): Scanned | null {
  const scanner = new Scanner(bytes, shape);
  let at = startOf(bytes, shape.from);
  while (at >= 0 && at < bytes.length) at = scanner.readRows(at, Math.min(bytes.length, at + STRETCH));
  if (at < 0) return null;
  const { owners, items, runStarts, ranks, count } = scanner;
  owners.flush();
  items.flush();
  return {
    ownerLines: owners.lines(),
    itemLines: items.lines(),
    runOwners: owners.numbers.subarray(0, owners.length),
    runStarts: Int32Array.from(runStarts),
    items: items.numbers.subarray(0, count),
    ranks: ranks && ranks.subarray(0, count),
  };
}
