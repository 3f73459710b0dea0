import type { IdIndex } from '../../build/ids.js';
import { idsIn, renumber } from '../../build/lines.js';
import type { ListBuilder } from '../../build/lists.js';
import type { PackedLists } from '../../decode/bytes/json.js';

/**
 * The lists that were taken out of a large file, as indices where their ids are just as the problem has them. Those
 * take the place of the lines' numbers, so each list can be asked for only once.
 */
export class Unpacker {
  private readonly indices: Int32Array | null;
  /** Present if some line has no index. */
  private readonly ids?: string[];

  constructor(
    private readonly lists: PackedLists,
    known: IdIndex,
  ) {
    this.indices = known.indicesOfLines(lists.lines);
    if (this.indices?.includes(-1)) this.ids = idsIn(lists.lines);
  }

  /** The list's indices, or else its ids. */
  take(list: number): Int32Array | string[] {
    const { indices, ids } = this;
    const own = this.lists.items.subarray(this.lists.start[list], this.lists.start[list + 1]);
    if (ids && own.some((line) => indices?.[line] === -1)) return Array.from(own, (line) => ids[line]);
    renumber(own, indices);
    return own;
  }

  /** Gives each list to the owner of its own number. Returns false, and changes nothing, if they must be taken singly. */
  takeAll(builder: ListBuilder): boolean {
    const { start, items } = this.lists;
    if (this.ids) return false;
    renumber(items, this.indices);
    const runStarts = start.subarray(0, -1);
    builder.adopt({ items, ranks: null, runStarts, runOwners: runStarts.map((_, owner) => owner) });
    return true;
  }
}
