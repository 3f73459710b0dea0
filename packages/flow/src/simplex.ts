// The network simplex method, with a strongly feasible tree against cycling (Cunningham 1976) and pricing in blocks
// (Grigoriadis 1986). Every node hangs from an added root at first, by a dear arc that carries its supply.

/** An arc outside the tree can gain by moving up from empty, or down from full. */
const [EMPTY, IN_TREE, FULL] = [1, 0, -1];
/** The next block is priced after this many pivots on the candidates of one. */
const PIVOTS_PER_BLOCK = 4;
const RUN = 16;

interface CostArcs {
  readonly tails: ArrayLike<number>;
  readonly heads: ArrayLike<number>;
  readonly costs: ArrayLike<number>;
  readonly capacities: ArrayLike<number>;
}

/** Neighbours are often alike, and a block should offer arcs of every kind. So short runs of them are shuffled, always alike. */
function shuffledPlaces(arcCount: number): (arc: number) => number {
  const runs = new Int32Array(Math.floor(arcCount / RUN));
  for (let run = 0, state = 1; run < runs.length; run++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const other = Math.floor((state / 2 ** 32) * (run + 1));
    runs[run] = runs[other];
    runs[other] = run;
  }
  return (arc) => (arc < RUN * runs.length ? RUN * runs[(arc / RUN) | 0] + (arc % RUN) : arc);
}

/** @param dear More than any path costs. */
export function simplex(
  given: CostArcs,
  supplies: Float64Array,
  dear: number,
): { flowOn(arc: number): number; potentials: Float64Array } | 'infeasible' | 'unbounded' {
  const arcCount = given.tails.length;
  const root = supplies.length;
  const placeOf = shuffledPlaces(arcCount);
  const tails = new Int32Array(arcCount + root);
  const heads = new Int32Array(tails.length);
  const costs = new Float64Array(tails.length);
  const capacities = new Float64Array(tails.length).fill(Infinity, arcCount);
  const flows = new Float64Array(tails.length);
  const states = new Int8Array(tails.length).fill(EMPTY, 0, arcCount);
  const potentials = new Float64Array(root + 1);
  const forNodes = (value: number): Int32Array => new Int32Array(root + 1).fill(value);
  /** For each node: its parent, the arc between them, and the list of its children. */
  const parent = forNodes(-1);
  const arcUp = forNodes(-1);
  const depth = forNodes(1).fill(0, root);
  const firstChild = forNodes(-1);
  const next = forNodes(-1);
  const previous = forNodes(-1);
  /** The arcs of the latest block that could gain, when they were last priced. */
  const candidates = new Int32Array(Math.max(10, Math.ceil(Math.sqrt(arcCount))));
  let candidateCount = 0;
  let cursor = 0;

  for (let arc = 0; arc < arcCount; arc++) copy(arc, placeOf(arc));
  supplies.forEach(plant);
  while (findCandidates()) if (!pivotOnCandidates()) return 'unbounded';
  if (flows.subarray(arcCount).some((flow) => flow > 0)) return 'infeasible';
  return { flowOn: (arc) => flows[placeOf(arc)], potentials: potentials.slice(0, root) };

  function copy(arc: number, place: number): void {
    tails[place] = given.tails[arc];
    heads[place] = given.heads[arc];
    costs[place] = given.costs[arc];
    capacities[place] = given.capacities[arc];
  }

  function plant(supply: number, node: number): void {
    const arc = arcCount + node;
    tails[arc] = supply >= 0 ? node : root;
    heads[arc] = supply >= 0 ? root : node;
    flows[arc] = Math.abs(supply);
    costs[arc] = potentials[node] = supply >= 0 ? 0 : dear;
    hang(node, root, arc);
  }

  /** Below 0 if the arc can gain. */
  function priceOf(arc: number): number {
    return states[arc] * (costs[arc] + potentials[tails[arc]] - potentials[heads[arc]]);
  }

  /** Goes on to the next block in which some arc can gain. False if there is none. */
  function findCandidates(): boolean {
    let count = 0;
    let arc = cursor;
    for (let left = arcCount; left > 0 && count === 0;) {
      const end = Math.min(arcCount, arc + candidates.length);
      for (left -= end - arc; arc < end; arc++) {
        candidates[count] = arc;
        count += Number(priceOf(arc) < 0);
      }
      if (arc === arcCount) arc = 0;
    }
    cursor = arc;
    return (candidateCount = count) > 0;
  }

  /** The one that gains most, or -1. Those that no longer gain are dropped. */
  function bestCandidate(): number {
    let best = -1;
    let least = 0;
    let kept = 0;
    for (let i = 0, count = candidateCount; i < count; i++) {
      const arc = (candidates[kept] = candidates[i]);
      const price = priceOf(arc);
      kept += Number(price < 0);
      if (price >= least) continue;
      least = price;
      best = arc;
    }
    candidateCount = kept;
    return best;
  }

  function pivotOnCandidates(): boolean {
    for (let pivots = 0, arc; pivots < PIVOTS_PER_BLOCK && (arc = bestCandidate()) >= 0; pivots++)
      if (!pivot(arc)) return false;
    return true;
  }

  /** Sends all that fits round the arc's cycle. False if nothing limits that. */
  function pivot(arc: number): boolean {
    const from = states[arc] === EMPTY ? tails[arc] : heads[arc];
    const to = tails[arc] + heads[arc] - from;
    // The flow runs down from the apex to `from`, and up from `to`. Of the tightest arcs, the last on that way leaves.
    let roomDown = Infinity;
    let roomUp = Infinity;
    let tightDown = -1;
    let tightUp = -1;
    let apex = from;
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
      sendUp(from, apex, -amount);
      sendUp(to, apex, amount);
    }
    const isUp = roomUp === amount;
    if (!isUp && capacities[arc] === amount) states[arc] = -states[arc];
    else swap(arc, isUp ? to : from, isUp ? from : to, isUp ? tightUp : tightDown);
    return true;
  }

  function sendUp(node: number, apex: number, amount: number): void {
    for (; node !== apex; node = parent[node])
      flows[arcUp[node]] += tails[arcUp[node]] === node ? amount : -amount;
  }

  /** Cuts off the subtree of `top`, and hangs it by its node `inner` from `outer`. */
  function swap(arc: number, inner: number, outer: number, top: number): void {
    states[arcUp[top]] = flows[arcUp[top]] === 0 ? EMPTY : FULL;
    states[arc] = IN_TREE;
    for (let node = inner, above = outer, link = arc; above !== top;) {
      const oldParent = parent[node];
      const oldLink = arcUp[node];
      unhang(node);
      hang(node, above, link);
      above = node;
      node = oldParent;
      link = oldLink;
    }
    const shift = potentials[outer] - potentials[inner] + (heads[arc] === inner ? costs[arc] : -costs[arc]);
    for (let node = inner, level = depth[outer] + 1; ;) {
      potentials[node] += shift;
      depth[node] = level;
      if (firstChild[node] >= 0) {
        node = firstChild[node];
        level++;
        continue;
      }
      for (; node !== inner && next[node] < 0; level--) node = parent[node];
      if (node === inner) return;
      node = next[node];
    }
  }

  function hang(node: number, above: number, arc: number): void {
    parent[node] = above;
    arcUp[node] = arc;
    previous[node] = -1;
    if ((next[node] = firstChild[above]) >= 0) previous[next[node]] = node;
    firstChild[above] = node;
  }

  function unhang(node: number): void {
    if (previous[node] >= 0) next[previous[node]] = next[node];
    else firstChild[parent[node]] = next[node];
    if (next[node] >= 0) previous[next[node]] = previous[node];
  }
}
