// The network simplex method, with a strongly feasible tree against cycling (Cunningham 1976) and pricing in blocks
// (Grigoriadis 1986). Every node hangs from an added root at first, by a dear arc that carries its supply.

/** An arc outside the tree can gain by moving up from empty, or down from full. */
const [EMPTY, IN_TREE, FULL] = [1, 0, -1];

export class Simplex {
  readonly flows: Float64Array;
  readonly potentials: Float64Array;
  private readonly tails: Int32Array;
  private readonly heads: Int32Array;
  private readonly costs: Float64Array;
  private readonly capacities: Float64Array;
  private readonly states: Int8Array;
  /** For each node: its parent, the arc between them, and the list of its children. */
  private readonly parent: Int32Array;
  private readonly arcUp: Int32Array;
  private readonly depth: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private cursor = 0;

  /** @param dear More than any path costs. */
  constructor(
    private readonly arcCount: number,
    arcs: Record<'tails' | 'heads' | 'costs' | 'capacities', ArrayLike<number>>,
    supplies: Float64Array,
    dear: number,
  ) {
    const root = supplies.length;
    const size = arcCount + root;
    const forNodes = (value: number): Int32Array => new Int32Array(root + 1).fill(value);
    [this.tails, this.heads] = [new Int32Array(size), new Int32Array(size)];
    [this.costs, this.capacities, this.flows] = [
      new Float64Array(size),
      new Float64Array(size).fill(Infinity),
      new Float64Array(size),
    ];
    for (const field of ['tails', 'heads', 'costs', 'capacities'] as const) this[field].set(arcs[field]);
    this.states = new Int8Array(size).fill(EMPTY, 0, arcCount);
    this.potentials = new Float64Array(root + 1);
    [this.parent, this.arcUp, this.depth] = [forNodes(-1), forNodes(-1), forNodes(1)];
    [this.firstChild, this.next, this.previous] = [forNodes(-1), forNodes(-1), forNodes(-1)];
    this.depth[root] = 0;
    supplies.forEach((supply, node) => {
      const arc = arcCount + node;
      [this.tails[arc], this.heads[arc]] = supply >= 0 ? [node, root] : [root, node];
      this.flows[arc] = Math.abs(supply);
      this.costs[arc] = this.potentials[node] = supply >= 0 ? 0 : dear;
      this.hang(node, root, arc);
    });
  }

  solve(): 'optimal' | 'infeasible' | 'unbounded' {
    const block = Math.max(10, Math.ceil(Math.sqrt(this.arcCount)));
    for (let arc; (arc = this.entering(block)) >= 0;) if (!this.pivot(arc)) return 'unbounded';
    return this.flows.subarray(this.arcCount).some((flow) => flow > 0) ? 'infeasible' : 'optimal';
  }

  /** The arc that gains most in the next block that has any. */
  private entering(block: number): number {
    const { tails, heads, costs, states, potentials, arcCount } = this;
    let best = -1;
    let least = 0;
    let arc = this.cursor;
    for (let left = arcCount; left > 0 && best < 0;) {
      const end = Math.min(arcCount, arc + block);
      for (left -= end - arc; arc < end; arc++) {
        const reduced = states[arc] * (costs[arc] + potentials[tails[arc]] - potentials[heads[arc]]);
        if (reduced < least) {
          least = reduced;
          best = arc;
        }
      }
      if (arc === arcCount) arc = 0;
    }
    this.cursor = arc;
    return best;
  }

  /** Sends all that fits round the arc's cycle. False if nothing limits that. */
  private pivot(arc: number): boolean {
    const { tails, heads, capacities, flows, states, parent, arcUp, depth } = this;
    const from = states[arc] === EMPTY ? tails[arc] : heads[arc];
    const to = tails[arc] + heads[arc] - from;
    // The flow runs down from the apex to `from`, and up from `to`. Of the tightest arcs, the last on that way leaves.
    let [roomDown, roomUp, tightDown, tightUp, apex] = [Infinity, Infinity, -1, -1, from];
    for (let other = to; apex !== other;) {
      const isDown = depth[apex] > depth[other];
      const node = isDown ? apex : other;
      const link = arcUp[node];
      const room = (tails[link] === node) === isDown ? flows[link] : capacities[link] - flows[link];
      if (isDown) {
        if (room < roomDown) {
          roomDown = room;
          tightDown = node;
        }
        apex = parent[node];
      } else {
        if (room <= roomUp) {
          roomUp = room;
          tightUp = node;
        }
        other = parent[node];
      }
    }
    const amount = Math.min(roomDown, capacities[arc], roomUp);
    if (amount === Infinity) return false;
    if (amount > 0) {
      flows[arc] += states[arc] * amount;
      for (let node = from; node !== apex; node = parent[node])
        flows[arcUp[node]] += tails[arcUp[node]] === node ? -amount : amount;
      for (let node = to; node !== apex; node = parent[node])
        flows[arcUp[node]] += tails[arcUp[node]] === node ? amount : -amount;
    }
    if (roomUp === amount) this.swap(arc, to, from, tightUp);
    else if (capacities[arc] === amount) states[arc] = -states[arc];
    else this.swap(arc, from, to, tightDown);
    return true;
  }

  /** Cuts off the subtree of `top`, and hangs it by its node `inner` from `outer`. */
  private swap(arc: number, inner: number, outer: number, top: number): void {
    const { parent, arcUp, depth, firstChild, next, potentials, states } = this;
    states[arcUp[top]] = this.flows[arcUp[top]] === 0 ? EMPTY : FULL;
    states[arc] = IN_TREE;
    for (let node = inner, above = outer, link = arc; above !== top;) {
      const oldParent = parent[node];
      const oldLink = arcUp[node];
      this.unhang(node);
      this.hang(node, above, link);
      above = node;
      node = oldParent;
      link = oldLink;
    }
    const shift =
      potentials[outer] -
      potentials[inner] +
      (this.heads[arc] === inner ? this.costs[arc] : -this.costs[arc]);
    for (let node = inner; ;) {
      potentials[node] += shift;
      depth[node] = depth[parent[node]] + 1;
      if (firstChild[node] >= 0) node = firstChild[node];
      else {
        while (node !== inner && next[node] < 0) node = parent[node];
        if (node === inner) return;
        node = next[node];
      }
    }
  }

  private hang(node: number, above: number, arc: number): void {
    const { firstChild, next, previous } = this;
    this.parent[node] = above;
    this.arcUp[node] = arc;
    previous[node] = -1;
    if ((next[node] = firstChild[above]) >= 0) previous[next[node]] = node;
    firstChild[above] = node;
  }

  private unhang(node: number): void {
    const { next, previous } = this;
    if (previous[node] >= 0) next[previous[node]] = next[node];
    else this.firstChild[this.parent[node]] = next[node];
    if (next[node] >= 0) previous[next[node]] = previous[node];
  }
}
