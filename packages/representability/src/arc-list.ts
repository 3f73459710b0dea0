/** Arcs with amounts, in which an arc added again only adds to its amount. */
export class ArcList {
  length = 0;
  from = new Int32Array(16);
  to = new Int32Array(16);
  amounts = new Float64Array(16);
  /** An open-addressed hash table of arc numbers + 1, at most half full. */
  private table = new Int32Array(32);

  /** Returns the arc's amount so far. */
  push(from: number, to: number, amount: number): number {
    const cell = this.cellOf(from, to);
    if (this.table[cell] > 0) return (this.amounts[this.table[cell] - 1] += amount);
    this.from[this.length] = from;
    this.to[this.length] = to;
    this.amounts[this.length] = amount;
    this.table[cell] = ++this.length;
    if (this.length === this.from.length) this.grow();
    return amount;
  }

  /** The arc's number, or -1. */
  find(from: number, to: number): number {
    return this.table[this.cellOf(from, to)] - 1;
  }

  private cellOf(from: number, to: number): number {
    const { table } = this;
    const mask = table.length - 1;
    let cell = Math.imul(Math.imul(from, 0x85ebca6b) + to, 0x9e3779b1) >>> Math.clz32(mask);
    while (table[cell] > 0 && (this.from[table[cell] - 1] !== from || this.to[table[cell] - 1] !== to))
      cell = (cell + 1) & mask;
    return cell;
  }

  private grow(): void {
    const { from, to, amounts, length } = this;
    (this.from = new Int32Array(4 * length)).set(from);
    (this.to = new Int32Array(4 * length)).set(to);
    (this.amounts = new Float64Array(4 * length)).set(amounts);
    this.table = new Int32Array(8 * length);
    for (let arc = 0; arc < length; arc++) this.table[this.cellOf(from[arc], to[arc])] = arc + 1;
  }
}
