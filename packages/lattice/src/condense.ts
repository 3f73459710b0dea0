// Adds implications to a partial order. What they force becomes ALWAYS or NEVER, and what they tie
// together in a cycle becomes one element.
import { groupBy, type Lists, ownersOf } from './lists.js';
import { ALWAYS, type Implications, NEVER } from './literals.js';

export interface Condensed {
  /** For each old element, its new literal. */
  readonly literals: Int32Array;
  /** The new order. Each element comes after those that it requires. */
  readonly requires: Lists;
}

const UNSEEN = -3;

function concat(first: Int32Array, second: ArrayLike<number>): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Gives `mark` to all that `seed` reaches. Returns false on meeting another mark. */
function spread({ start, items }: Lists, seed: number, literals: Int32Array): boolean {
  const mark = literals[seed];
  const stack = [seed];
  for (let node; (node = stack.pop()) !== undefined;) {
    for (let arc = start[node]; arc < start[node + 1]; arc++) {
      const next = items[arc];
      if (literals[next] === mark) continue;
      if (literals[next] !== UNSEEN) return false;
      literals[next] = mark;
      stack.push(next);
    }
  }
  return true;
}

/** Numbers the strongly connected components of the UNSEEN nodes, sinks first (Tarjan 1972). */
function numberComponents({ start, items }: Lists, literals: Int32Array): number {
  const order = new Int32Array(literals.length);
  const low = new Int32Array(literals.length);
  const nextArc = start.slice();
  const open: number[] = [];
  const path: number[] = [];
  let visited = 0;
  let components = 0;
  const enter = (node: number): void => {
    order[node] = low[node] = ++visited;
    open.push(node);
    path.push(node);
  };
  for (let root = 0; root < literals.length; root++) {
    if (literals[root] === UNSEEN) enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (nextArc[node] < start[node + 1]) {
        const next = items[nextArc[node]];
        if (literals[next] === UNSEEN && order[next] === 0) {
          enter(next);
          continue;
        }
        if (literals[next] === UNSEEN) low[node] = Math.min(low[node], low[next]);
        nextArc[node]++;
        continue;
      }
      path.pop();
      if (low[node] < order[node]) continue;
      for (const member of open.splice(open.lastIndexOf(node))) literals[member] = components;
      components++;
    }
  }
  return components;
}

/** Drops loops, repeats and arcs to ALWAYS. */
function tidy({ start, items }: Lists): Lists {
  const lastSeenFrom = new Int32Array(start.length).fill(-1);
  let kept = 0;
  for (let node = 0, arc = 0; node + 1 < start.length; node++) {
    for (const end = start[node + 1]; arc < end; arc++) {
      const next = items[arc];
      if (next < 0 || next === node || lastSeenFrom[next] === node) continue;
      lastSeenFrom[next] = node;
      items[kept++] = next;
    }
    start[node + 1] = kept;
  }
  return { start, items: items.slice(0, kept) };
}

/** Returns null if the implications lead from ALWAYS to NEVER. */
export function condense(requires: Lists, implications: Implications): Condensed | null {
  const size = requires.start.length - 1;
  const [always, never] = [size, size + 1];
  const asNode = (literal: number): number =>
    literal === ALWAYS ? always : literal === NEVER ? never : literal;
  const from = concat(ownersOf(requires.start), implications.from).map(asNode);
  const to = concat(requires.items, implications.to).map(asNode);

  const literals = new Int32Array(size + 2).fill(UNSEEN);
  literals[always] = ALWAYS;
  literals[never] = NEVER;
  const forward = groupBy(size + 2, from, to);
  if (!spread(forward, always, literals)) return null;
  spread(groupBy(size + 2, to, from), never, literals);
  const count = numberComponents(forward, literals);
  const renamed = (nodes: Int32Array): Int32Array => nodes.map((node) => literals[node]);
  return { literals: literals.subarray(0, size), requires: tidy(groupBy(count, renamed(from), renamed(to))) };
}
