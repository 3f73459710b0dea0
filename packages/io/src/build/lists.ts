import type { Lists, RankedLists } from '@smcut/lattice';
import { grown } from './grown.js';
import { limits } from '../limits.js';
import type { Reporter } from '../notes.js';

/** For each item, the lists that hold it, in order. */
export function transpose({ start, items }: Lists, itemCount: number): Lists {
  const ends = new Int32Array(itemCount + 1);
  for (let i = 0; i < items.length; i++) ends[items[i]]++;
  for (let item = 0; item < itemCount; item++) ends[item + 1] += ends[item];
  const holders = new Int32Array(items.length);
  // Filling backwards turns each end into a start.
  for (let list = start.length - 2; list >= 0; list--) {
    for (let i = start[list + 1] - 1; i >= start[list]; i--) holders[--ends[items[i]]] = list;
  }
  return { start: ends, items: holders };
}

/** For each value, the positions that hold it, in order. */
export function positionsOf(values: Int32Array, valueCount: number): Lists {
  const start = new Int32Array(values.length + 1);
  for (let i = 0; i < start.length; i++) start[i] = i;
  return transpose({ start, items: values }, valueCount);
}

/** The entries of one list while it is put in order. */
interface Scratch {
  items: Int32Array;
  keys: Float64Array;
  length: number;
}

/** A stable sort, so that tied entries stay as listed. */
function sortByKey({ items, keys, length }: Scratch): void {
  let sorted = true;
  for (let i = 1; i < length && sorted; i++) sorted = keys[i - 1] <= keys[i];
  if (sorted) return;
  const order: number[] = [];
  for (let i = 0; i < length; i++) order.push(i);
  order.sort((a, b) => keys[a] - keys[b]);
  items.set(order.map((i) => items[i]));
  keys.set(order.map((i) => keys[i]));
}

/** @param lastRun For each item, the latest run that had it. */
function hasRepeat(items: Int32Array, first: number, end: number, lastRun: Int32Array, run: number): boolean {
  for (let i = first; i < end; i++) {
    if (lastRun[items[i]] === run) return true;
    lastRun[items[i]] = run;
  }
  return false;
}

/**
 * Gathers entries in any order and makes ranked lists of them. Files mostly give one list after another,
 * ranked 1, 2, 3…, and then an entry costs four bytes: owners are stored by the run, and keys not at all.
 */
export class ListBuilder {
  private items: Int32Array = new Int32Array(256);
  /** Null while every key is its entry's position in its run, counted from 1. */
  private keys: Float64Array | null = null;
  /** Another's buffer, of which `length` items are ours. */
  private lent?: Int32Array;
  private length = 0;
  private runOwners: Int32Array = new Int32Array(256);
  private runStarts: Int32Array = new Int32Array(256);
  private runCount = 0;
  private owner = -1;
  private position = 0;
  /** After `build`, the number that the file gave each entry, if some are not the ranks. */
  written?: Lists;

  constructor(private readonly reporter: Reporter) {}

  /** Whether `build` is to note `written`. */
  keepsNumbers = false;

  /** Lower keys are better, and equal keys are tied. */
  add(owner: number, item: number, key: number): void {
    if (owner !== this.owner) this.startRun(owner);
    if (this.length === this.items.length || this.items === this.lent) this.grow();
    if (key !== ++this.position) this.keys ??= this.impliedKeys();
    if (this.keys) this.keys[this.length] = key;
    this.items[this.length++] = item;
  }

  /** A whole list without ties, which is kept. Lists that follow each other in one buffer are not copied. */
  addList(owner: number, list: Int32Array): void {
    if (owner < 0) return;
    if (this.length === 0 && list.byteOffset === 0) this.lent = this.items = new Int32Array(list.buffer);
    if (this.items !== this.lent || list.byteOffset !== 4 * this.length || owner === this.owner)
      return list.forEach((item, place) => this.add(owner, item, place + 1));
    this.startRun(owner);
    this.length += this.position = list.length;
  }

  /** Takes over all the entries at once. Nothing can be added after. */
  adopt(runs: {
    items: Int32Array;
    ranks: Float64Array | null;
    runOwners: Int32Array;
    runStarts: Int32Array;
  }): void {
    ({ items: this.items, ranks: this.keys, runOwners: this.runOwners, runStarts: this.runStarts } = runs);
    this.length = runs.items.length;
    this.runCount = runs.runOwners.length;
  }

  /** Calls `visit` with the entries so far of the owners that are `wanted`. */
  forEach(
    wanted: (owner: number) => boolean,
    visit: (owner: number, item: number, key: number) => void,
  ): void {
    for (let run = 0; run < this.runCount; run++) {
      if (!wanted(this.runOwners[run])) continue;
      const first = this.runStarts[run];
      for (let i = first; i < this.runEnd(run); i++) {
        visit(this.runOwners[run], this.items[i], this.keys ? this.keys[i] : i - first + 1);
      }
    }
  }

  /** For each owner, the lowest key, or Infinity for an empty list. */
  bestKeys(ownerCount: number): Float64Array {
    const best = new Float64Array(ownerCount).fill(Infinity);
    const { keys, runOwners, runStarts } = this;
    for (let run = 0; run < this.runCount; run++) {
      const end = keys ? this.runEnd(run) : Math.min(this.runEnd(run), runStarts[run] + 1);
      for (let i = runStarts[run]; i < end; i++)
        best[runOwners[run]] = Math.min(best[runOwners[run]], keys ? keys[i] : 1);
    }
    return best;
  }

  /** Gives the entries of each owner to `owners[owner]`. */
  renumber(owners: Int32Array): void {
    for (let run = 0; run < this.runCount; run++) this.runOwners[run] = owners[this.runOwners[run]];
    this.owner = -1;
  }

  /** An item that a list repeats keeps its best place, and `onRepeat` is told. */
  build(ownerCount: number, itemCount: number, onRepeat: (owner: number, item: number) => void): RankedLists {
    const ready = this.keys ? null : this.asTheyAre(ownerCount, itemCount);
    if (ready) return ready;
    const runs = positionsOf(this.runOwners.subarray(0, this.runCount), ownerCount);
    const start = new Int32Array(ownerCount + 1);
    const items = new Int32Array(this.length);
    let ranks: Int32Array | undefined;
    const lastOwner = new Int32Array(itemCount).fill(-1);
    const list: Scratch = { items: new Int32Array(64), keys: new Float64Array(64), length: 0 };
    const written = new Int32Array(this.keepsNumbers ? this.length : 0);
    let isRenumbered = false;
    let end = 0;
    for (let owner = 0; owner < ownerCount; owner++) {
      list.length = 0;
      for (let i = runs.start[owner]; i < runs.start[owner + 1]; i++) this.copyRun(runs.items[i], list);
      sortByKey(list);
      // Scores, and numbers such as 10, 20, 30, give an order but do not count the choices.
      const counts =
        this.keepsNumbers && list.keys[0] >= 1 && list.keys[list.length - 1] <= 2 * list.length + 4;
      for (let i = 0, rank = 0, level = 0, key = NaN; i < list.length; i++) {
        const item = list.items[i];
        if (lastOwner[item] === owner) {
          onRepeat(owner, item);
          continue;
        }
        lastOwner[item] = owner;
        if (list.keys[i] !== key) rank = end - start[owner] + 1;
        else ranks ??= strictRanks(start, owner, end, items.length);
        if (list.keys[i] !== key) level++;
        key = list.keys[i];
        if (this.keepsNumbers) {
          written[end] = counts && Number.isInteger(key) ? key : level;
          isRenumbered ||= written[end] !== rank;
        }
        if (ranks) ranks[end] = rank;
        items[end++] = item;
      }
      start[owner + 1] = end;
    }
    if (isRenumbered) this.written = { start, items: written.subarray(0, end) };
    const lists = { start, items: items.subarray(0, end) };
    return ranks ? { ...lists, ranks: ranks.subarray(0, end) } : lists;
  }

  /** The entries without a copy, if the lists came one after another in order, and none repeats an item. */
  private asTheyAre(ownerCount: number, itemCount: number): RankedLists | null {
    const { items, runOwners, runStarts, runCount, length } = this;
    const start = new Int32Array(ownerCount + 1).fill(length);
    const lastRun = new Int32Array(itemCount).fill(-1);
    for (let run = 0, next = 0; run < runCount; run++) {
      if (runOwners[run] < next) return null;
      while (next <= runOwners[run]) start[next++] = runStarts[run];
      if (hasRepeat(items, runStarts[run], this.runEnd(run), lastRun, run)) return null;
    }
    return {
      start,
      // A thread is sent the whole buffer.
      items: 4 * length > items.buffer.byteLength / 4 ? items.subarray(0, length) : items.slice(0, length),
    };
  }

  private runEnd(run: number): number {
    return run + 1 < this.runCount ? this.runStarts[run + 1] : this.length;
  }

  private copyRun(run: number, list: Scratch): void {
    const first = this.runStarts[run];
    const end = this.runEnd(run);
    list.items = grown(list.items, list.length + end - first);
    list.keys = grown(list.keys, list.items.length);
    for (let i = first; i < end; i++, list.length++) {
      list.items[list.length] = this.items[i];
      list.keys[list.length] = this.keys ? this.keys[i] : i - first + 1;
    }
  }

  private startRun(owner: number): void {
    if (this.runCount === this.runOwners.length) {
      this.runOwners = grown(this.runOwners, this.runCount + 1);
      this.runStarts = grown(this.runStarts, this.runCount + 1);
    }
    this.runOwners[this.runCount] = this.owner = owner;
    this.runStarts[this.runCount++] = this.length;
    this.position = 0;
  }

  private grow(): void {
    if (this.length >= limits.entries)
      this.reporter.fail(`more than the limit of ${limits.entries} list entries`);
    const larger = new Int32Array(Math.min(2 * this.length + 256, limits.entries));
    larger.set(this.items.subarray(0, this.length));
    this.items = larger;
    this.keys &&= grown(this.keys, larger.length);
  }

  private impliedKeys(): Float64Array {
    const keys = new Float64Array(this.items.length);
    let entry = 0;
    this.forEach(
      () => true,
      (_owner, _item, key) => (keys[entry++] = key),
    );
    return keys;
  }
}

/** Room for `length` ranks, with those of the tie-free entries before `end`, in list `last`, filled in. */
function strictRanks(start: Int32Array, last: number, end: number, length: number): Int32Array {
  const ranks = new Int32Array(length);
  for (let list = 0; list <= last; list++) {
    const stop = list < last ? start[list + 1] : end;
    for (let i = start[list]; i < stop; i++) ranks[i] = i - start[list] + 1;
  }
  return ranks;
}

/** The rank of entry `i`, which is in list `owner`. */
export function rankAt({ start, ranks }: RankedLists, owner: number, i: number): number {
  return ranks ? ranks[i] : i - start[owner] + 1;
}
