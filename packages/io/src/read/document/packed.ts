import type { IdIndex } from '../../build/ids.js';
import type { PackedLists } from '../../decode/bytes/json.js';
import { linesOf } from '../../decode/bytes/kernel.js';

/** The lists that were taken out of a large file, as indices where their ids are just as the problem has them. */
export class Unpacker {
  /** For each of the lines, an index or -1. */
  private readonly indices: Int32Array;
  private ids?: string[];

  constructor(
    private readonly lists: PackedLists,
    known: IdIndex,
  ) {
    this.indices =
      known.indicesOfLines(lists.lines) ??
      Int32Array.from((this.ids = linesOf(lists.lines)), (id) => known.indexOf(id));
  }

  /** The list's indices, which take the place of its numbers, so that it can be asked for only once. Or else its ids. */
  take(list: number): Int32Array | string[] {
    const { indices, ids } = this;
    const own = this.lists.items.subarray(this.lists.start[list], this.lists.start[list + 1]);
    if (ids && own.some((line) => indices[line] < 0)) return Array.from(own, (line) => ids[line]);
    for (let i = 0; i < own.length; i++) own[i] = indices[own[i]];
    return own;
  }
}
