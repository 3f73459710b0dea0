// A long table of ranks, straight from its bytes. It takes only what leaves nothing to say: any other row ends
// the attempt, and the general reader starts afresh. So every message and forgiven form has one home.
import { grown } from '../../build/grown.js';
import { areEqual, Dictionary, INLINE, MASKS } from './dictionary.js';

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
  readonly itemCount: number;
  readonly runOwners: Int32Array;
  readonly runStarts: Int32Array;
  readonly items: Int32Array;
  /** Null if each rank is its row's place in its run. */
  readonly ranks: Float64Array | null;
}

const [LINE_FEED, RETURN, QUOTE] = [10, 13, 34];
/** Short calls let the engine compile the loops whole, and early. */
const STRETCH = 1 << 14;
/** More than the bytes that `readUsualRows` looks at from the start of a row. */
const LOOKAHEAD = 48;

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

/** The place of the first zero byte of a word, or 4. */
function firstZero(word: number): number {
  const zeros = (((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f) ^ -1;
  return (32 - Math.clz32(~zeros & ((zeros - 1) | 0))) >> 3;
}

export class Scanner {
  private readonly owners: Dictionary;
  private readonly items: Dictionary;
  private runStarts = new Int32Array(1024);
  private runCount = 0;
  private ranks: Float64Array | null = null;
  private count = 0;
  private place = 0;
  private readonly view: DataView;
  private readonly isUsual: boolean;
  private readonly isSpecial = new Uint8Array(256);
  /** Where each cell of the row starts and ends. */
  private readonly cells: Int32Array;
  /** The latest owner, with a separator after it, and the first three words of that. */
  private owner = new Uint8Array(1024);
  private readonly ownerWords = new Int32Array(3);
  private ownerSize = -1;
  /** Whether it is short, and needs no quotes. */
  private isOwnerPlain = false;

  /** @param bytes The file, or a buffer for one part of it after another. @param size That of the file. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly shape: Shape,
    size: number,
  ) {
    const sample = bytes.subarray(0, 2 ** 16);
    const rows = Math.ceil(
      (1.1 * size * sample.filter((byte) => byte === LINE_FEED).length) / (sample.length || 1),
    );
    this.owners = new Dictionary(bytes, 0);
    this.items = new Dictionary(bytes, rows);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isUsual = shape.width === 3 && shape.owner === 0 && shape.item === 1;
    this.cells = new Int32Array(2 * shape.width);
    for (const byte of [LINE_FEED, RETURN, QUOTE, shape.separator]) this.isSpecial[byte] = 1;
  }

  /** Reads whole rows. Returns false if one needs the general reader. */
  read(at: number, end: number): boolean {
    while (at >= 0 && at < end) at = this.readStretch(at, Math.min(end, at + STRETCH), end);
    this.owners.flush();
    this.items.flush();
    return at >= 0;
  }

  get scanned(): Scanned {
    const { shape, owners, items, runStarts, runCount, ranks, count } = this;
    return {
      shape,
      ownerLines: owners.lines,
      itemLines: items.lines,
      itemCount: items.count,
      runOwners: owners.numbers.subarray(0, runCount),
      runStarts: runStarts.subarray(0, runCount),
      items: items.numbers.subarray(0, count),
      ranks: ranks && ranks.subarray(0, count),
    };
  }

  private readStretch(at: number, stop: number, end: number): number {
    while (at >= 0 && at < stop) {
      at = this.readRow(at, end);
      if (at >= 0 && this.isUsual && this.isOwnerPlain)
        at = this.readUsualRows(at, Math.min(stop, end - LOOKAHEAD));
    }
    return at;
  }

  /**
   * Reads four bytes at a time while the rows are `owner,item,rank` with the same owner and a short item. An item
   * may have swallowed a line end or a quote, which shows later among the distinct ones.
   */
  private readUsualRows(at: number, stop: number): number {
    const { bytes, view, items, ownerWords } = this;
    const skip = this.ownerSize + 1;
    const separators = Math.imul(this.shape.separator, 0x01010101);
    const ownerA = ownerWords[0];
    const ownerB = ownerWords[1];
    const ownerC = ownerWords[2];
    const maskA = MASKS[3 * skip];
    const maskB = MASKS[3 * skip + 1];
    const maskC = MASKS[3 * skip + 2];
    while (at < stop) {
      const differences =
        ((view.getInt32(at, true) ^ ownerA) & maskA) |
        ((view.getInt32(at + 4, true) ^ ownerB) & maskB) |
        ((view.getInt32(at + 8, true) ^ ownerC) & maskC);
      if (differences !== 0) break;
      const a = view.getInt32(at + skip, true);
      const b = view.getInt32(at + skip + 4, true);
      const c = view.getInt32(at + skip + 8, true);
      let size = firstZero(a ^ separators);
      if (size === 4) size += firstZero(b ^ separators);
      if (size === 8) size += firstZero(c ^ separators);
      if (size > INLINE || (a & 0xff) === QUOTE) break;
      const first = at + skip + size + 1;
      let next = first;
      let rank = 0;
      for (let digit; next < first + 9 && (digit = bytes[next] - 48) >= 0 && digit <= 9; next++)
        rank = 10 * rank + digit;
      if (next === first) break;
      if (bytes[next] === RETURN) next++;
      if (bytes[next] !== LINE_FEED) break;
      if (rank !== ++this.place || this.ranks !== null) this.setRank(rank);
      items.addWords(a, b, c, at + skip, size);
      this.count++;
      at = next + 1;
    }
    return at;
  }

  /** Returns where the next row starts, or -1. */
  private readRow(at: number, end: number): number {
    const { bytes, isSpecial, cells } = this;
    const { separator, width } = this.shape;
    let column = 0;
    let byte;
    do {
      const isQuoted = at < end && bytes[at] === QUOTE;
      if (column === width) return -1;
      cells[2 * column] = isQuoted ? ++at : at;
      while (at < end && (isSpecial[bytes[at]] === 0 || (isQuoted && bytes[at] === separator))) at++;
      cells[2 * column++ + 1] = at;
      if (isQuoted && (at === end || bytes[at++] !== QUOTE)) return -1;
      byte = at < end ? bytes[at++] : LINE_FEED;
    } while (byte === separator);
    if (byte === RETURN && at < end) byte = bytes[at++];
    const isBlank = column === 1 && cells[0] === cells[1];
    return byte === LINE_FEED && (isBlank || (column === width && this.addRow())) ? at : -1;
  }

  private addRow(): boolean {
    const { bytes, cells, shape } = this;
    const start = cells[2 * shape.owner];
    const size = cells[2 * shape.owner + 1] - start;
    if (size !== this.ownerSize || !areEqual(bytes, start, this.owner, 0, size)) this.startRun(start, size);
    const itemSize = cells[2 * shape.item + 1] - cells[2 * shape.item];
    const rankEnd = cells[2 * shape.value + 1];
    let at = cells[2 * shape.value];
    if (at === rankEnd) return itemSize === 0;
    if (rankEnd - at > 9) return false;
    let rank = 0;
    for (; at < rankEnd; at++) {
      const digit = bytes[at] - 48;
      if (digit < 0 || digit > 9) return false;
      rank = 10 * rank + digit;
    }
    if (rank !== ++this.place || this.ranks !== null) this.setRank(rank);
    this.items.add(cells[2 * shape.item], itemSize);
    this.count++;
    return true;
  }

  private startRun(start: number, size: number): void {
    const { bytes, ownerWords, shape } = this;
    const owner = (this.owner = grown(this.owner, size + 1));
    let isPlain = true;
    for (let i = 0; i < size; i++) isPlain = (owner[i] = bytes[start + i]) !== shape.separator && isPlain;
    owner[size] = shape.separator;
    for (let at = 0; at < 12; at += 4)
      ownerWords[at >> 2] = owner[at] | (owner[at + 1] << 8) | (owner[at + 2] << 16) | (owner[at + 3] << 24);
    this.isOwnerPlain = isPlain && size <= INLINE;
    this.ownerSize = size;
    if (size <= INLINE) this.owners.addWords(ownerWords[0], ownerWords[1], ownerWords[2], start, size);
    else this.owners.add(start, size);
    (this.runStarts = grown(this.runStarts, this.runCount + 1))[this.runCount++] = this.count;
    this.place = 0;
  }

  private setRank(rank: number): void {
    const { runStarts, runCount, count } = this;
    const ranks = grown(this.ranks ?? new Float64Array(this.items.numbers.length), count + 1);
    for (let run = 0; !this.ranks && run < runCount; run++) {
      for (let row = runStarts[run]; row < (run + 1 < runCount ? runStarts[run + 1] : count); row++)
        ranks[row] = row - runStarts[run] + 1;
    }
    (this.ranks = ranks)[count] = rank;
  }
}

/** Null if any row needs the general reader. */
export function scanLong(bytes: Uint8Array, shape: Shape): Scanned | null {
  const scanner = new Scanner(bytes, shape, bytes.length);
  return scanner.read(startOf(bytes, shape.from), bytes.length) ? scanner.scanned : null;
}
