// Feeds a file to the scanners of `assembly/`, piece by piece. They only ever save time: without WebAssembly, and for
// whatever they give up on, the general reader gives the same problem and the same notes.
import { grown } from '../../build/grown.js';
import { SALT } from '../../build/numbering.js';
import { KERNEL } from '../../kernel.wasm.js';

/** Fills a buffer with the file's next bytes, and returns how many; 0 at the end. */
export type Read = (buffer: Uint8Array) => number;

interface Exports extends Record<
  'input' | 'output' | 'marks' | 'ranks' | 'counts',
  { readonly value: number }
> {
  readonly memory: { readonly buffer: ArrayBuffer };
  reserve(size: number, salt: number): void;
  column(index: number): number;
  clear(index: number): void;
  scanCells(size: number, separator: number): number;
  scanLines(size: number): number;
  scanLong(
    size: number,
    separator: number,
    width: number,
    owner: number,
    item: number,
    value: number,
  ): number;
  scanJson(size: number, isLast: boolean): number;
}

/** As much of WebAssembly as is used here. Its own types come only with those of a browser. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Exports };
};

/** In bytes: the smallest file that repays the set-up. */
export const LARGE = 2 ** 14;
/** The usual piece, and the longest row or list. */
const [PIECE, LONGEST] = [2 ** 17, 2 ** 24];
const LINE_FEED = 10;

let compiled: object | undefined;

export const readerOf = (bytes: Uint8Array): Read => {
  let at = 0;
  return (buffer) => {
    const piece = bytes.subarray(at, at + buffer.length);
    buffer.set(piece);
    at += piece.length;
    return piece.length;
  };
};

/** What its getters return holds only until the next piece. */
export class Kernel {
  /** How many of the file's bytes the pieces so far have taken, and whether that is all. */
  used = 0;
  isDone = false;

  private constructor(
    readonly exports: Exports,
    private readonly room: number,
  ) {
    exports.reserve(room + 1, SALT);
  }

  /** Null where WebAssembly is forbidden. */
  static forFile(size: number): Kernel | null {
    try {
      compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL), (byte) => byte.charCodeAt(0)));
      return new Kernel(new WebAssembly.Instance(compiled).exports, Math.min(size + 1, LONGEST));
    } catch {
      return null;
    }
  }

  /** Yields each piece's bytes once `scan` has been through them. With `byLines`, it is given whole lines only. */
  *pieces(
    read: Read,
    byLines: boolean,
    scan: (size: number, isLast: boolean) => number,
  ): Generator<Uint8Array, void> {
    const input = (): Uint8Array => this.bytes(this.exports.input.value, this.room + 1);
    for (let kept = 0; kept < this.room;) {
      const more = read(input().subarray(kept, Math.min(this.room, PIECE + 2 * kept)));
      if (more + kept === 0) return void (this.isDone = true);
      const isOpen = more === 0 && byLines && input()[kept - 1] !== LINE_FEED;
      if (isOpen) input()[kept] = LINE_FEED;
      const filled = kept + more + Number(isOpen);
      const taken = scan(byLines ? input().lastIndexOf(LINE_FEED, filled - 1) + 1 : filled, more === 0);
      if (taken < 0 || taken + more === 0) return;
      yield input().subarray(0, taken);
      this.used += taken;
      input().copyWithin(0, taken, filled);
      kept = Math.max(0, filled - Number(isOpen) - taken);
    }
  }

  /** Gives these lines the first numbers of column 0, before the file is scanned. */
  learn(lines: Uint8Array): void {
    for (const pieces = this.pieces(readerOf(lines), true, this.exports.scanLines); !pieces.next().done;);
    [this.used, this.isDone] = [0, false];
  }

  /** Three numbers each. */
  get marks(): Int32Array {
    return this.ints(this.exports.marks.value, this.count(0));
  }

  get output(): Uint8Array {
    return this.bytes(this.exports.output.value, this.count(1));
  }

  /** Null if each is its row's place in its run, and they are not `wanted` all the same. */
  ranks(count: number, wanted: boolean): Int32Array | null {
    return wanted || this.count(2) !== 0 ? this.ints(this.exports.ranks.value, count) : null;
  }

  /** `numbers` are this piece's, and `pool` has a line for each number so far. */
  column(index: number): { numbers: Int32Array; pool: Uint8Array } {
    const [numbers, length, dictionary] = this.ints(this.exports.column(index), 3);
    const [pool, poolSize] = this.ints(dictionary, 2);
    return { numbers: this.ints(numbers, length), pool: this.bytes(pool, poolSize) };
  }

  private count(index: number): number {
    return this.ints(this.exports.counts.value, 3)[index];
  }

  private ints(address: number, length: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, address >>> 0, length);
  }

  private bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, address >>> 0, length);
  }
}

/** Gathers the pieces of a long array. Room that is never used costs nothing. */
export class Gathered<Items extends Int32Array | Float64Array | Uint8Array> {
  length = 0;

  constructor(private room: Items) {}

  get items(): Items {
    return this.room.subarray(0, this.length) as Items;
  }

  append(piece: ArrayLike<number>): void {
    (this.room = grown(this.room, this.length + piece.length)).set(piece, this.length);
    this.length += piece.length;
  }

  push(item: number): void {
    (this.room = grown(this.room, this.length + 1))[this.length++] = item;
  }
}
