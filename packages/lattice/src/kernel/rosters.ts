import type { Market } from '../market.js';

/**
 * For algorithms that change the schools' orders as they run: the entries that each school holds, each with a
 * key from 0 up. Lower is better. They are heaps with the worst on top.
 */
export class Rosters {
  private readonly first: Int32Array;
  private readonly sizes: Int32Array;
  private readonly entries: Int32Array;
  private readonly keys: Float64Array;

  constructor(private readonly market: Market) {
    const { capacities, priorities } = market;
    this.first = new Int32Array(capacities.length + 1);
    // One seat more than the list is long is as good as any number.
    capacities.forEach((seats, school) => {
      this.first[school + 1] =
        this.first[school] + Math.min(seats, priorities.start[school + 1] - priorities.start[school] + 1);
    });
    this.sizes = new Int32Array(capacities.length);
    this.entries = new Int32Array(this.first[capacities.length]);
    this.keys = new Float64Array(this.entries.length);
  }

  clear(first = 0, end = this.sizes.length): void {
    this.sizes.fill(0, first, end);
  }

  /** The school holds, or would take, exactly the keys up to this. Infinity if it has room. */
  barOf(school: number): number {
    const seats = this.first[school + 1] - this.first[school];
    return this.sizes[school] < seats ? Infinity : seats > 0 ? this.keys[this.first[school]] : -1;
  }

  /** Returns the entry that is turned away, which may be this one, or -1. */
  offer(entry: number, key: number): number {
    const { entries, keys, sizes } = this;
    const school = this.market.preferences.items[entry];
    const bar = this.barOf(school);
    if (key > bar) return entry;
    const root = this.first[school];
    const displaced = bar < Infinity ? entries[root] : -1;
    let hole = displaced < 0 ? sizes[school]++ : 0;
    for (
      let next;
      (next = displaced < 0 ? this.above(root, hole, key) : this.below(root, hole, key, sizes[school])) >= 0;
      hole = next
    ) {
      entries[root + hole] = entries[root + next];
      keys[root + hole] = keys[root + next];
    }
    entries[root + hole] = entry;
    keys[root + hole] = key;
    return displaced;
  }

  private above(root: number, hole: number, key: number): number {
    const parent = (hole - 1) >> 1;
    return hole > 0 && this.keys[root + parent] < key ? parent : -1;
  }

  private below(root: number, hole: number, key: number, size: number): number {
    let child = 2 * hole + 1;
    if (child + 1 < size && this.keys[root + child + 1] > this.keys[root + child]) child++;
    return child < size && this.keys[root + child] > key ? child : -1;
  }
}
