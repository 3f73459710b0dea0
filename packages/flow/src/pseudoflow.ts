// Highest-label pseudoflow (Hochbaum 2008; Chandran and Hochbaum 2009), in O(n m sqrt(m)) or better.
//
// The nodes form a forest in which only roots have excess or deficit. A tree with excess looks for an
// edge with room to a node one label lower, hangs itself there, and pushes its excess to the new root,
// splitting wherever an edge fills up. It ends when no excess can reach a deficit.
//
// Invariants: a label never exceeds by more than 1 the label at the far end of an edge with room;
// labels never fall from a root towards its leaves; a node with a deficit is a root with label 0.
import type { Edges } from './residual.js';

const NONE = -1;

/** Moves flow until no node with excess has a path with room to a node with a deficit. */
export function pseudoflow(graph: Edges): void {
  const { start, head, twin, room, excess } = graph;
  if (start[excess.length] === 0) return;
  const size = excess.length + 2;
  const memory = new Int32Array(11 * size).fill(NONE, 2 * size);
  const part = (index: number): Int32Array => memory.subarray(index * size, (index + 1) * size);
  const label = part(0);
  const nodesWithLabel = part(1);
  const parent = part(2);
  const edgeToParent = part(3);
  const firstChild = part(4);
  const nextSibling = part(5);
  const previousSibling = part(6);
  /** The child that the search of a tree visits next. */
  const nextChild = part(7);
  /** Earlier edges of the node lead to no merger at its present label. */
  const nextEdge = part(8);
  /** For each label, a queue of the roots with excess, linked through `nextSibling`. */
  const firstRoot = part(9);
  const lastRoot = part(10);
  /** The label of nodes that can reach no deficit. */
  const stranded = size - 1;
  let highest = 0;

  nextEdge.set(start);
  run();

  function run(): void {
    labelRoots();
    while (highest >= 0) {
      const level = highest;
      const root = firstRoot[level];
      if (root === NONE) {
        highest--;
        continue;
      }
      firstRoot[level] = nextSibling[root];
      // Every way down to a deficit passes through the label below.
      if (level > 0 && nodesWithLabel[level - 1] === 0) strand(root);
      else search(root, level);
    }
  }

  function labelRoots(): void {
    for (let node = 0; node < excess.length; node++) {
      const level = excess[node] < 0 ? 0 : 1;
      label[node] = level;
      nodesWithLabel[level]++;
      if (excess[node] > 0) enqueue(node);
    }
  }

  function enqueue(root: number): void {
    const level = label[root];
    if (firstRoot[level] === NONE) firstRoot[level] = root;
    else nextSibling[lastRoot[level]] = root;
    lastRoot[level] = root;
    nextSibling[root] = NONE;
    if (level > highest) highest = level;
  }

  /** Visits the tree's nodes of the root's label, depth first, until one merges. The others go up a label. */
  function search(root: number, level: number): void {
    for (let node = root; ;) {
      for (let edge = nextEdge[node], end = start[node + 1]; edge < end; edge++) {
        if (label[head[edge]] !== level - 1 || room[edge] === 0) continue;
        nextEdge[node] = edge;
        hang(node, edge);
        return push(root);
      }
      nextEdge[node] = start[node + 1];
      for (let child = firstChild[node]; ; child = nextChild[node]) {
        while (child !== NONE && label[child] !== level) child = nextSibling[child];
        if (child !== NONE) {
          nextChild[node] = nextSibling[child];
          node = child;
          break;
        }
        label[node] = level + 1;
        nodesWithLabel[level]--;
        nodesWithLabel[level + 1]++;
        nextEdge[node] = start[node];
        if (node === root) return enqueue(root);
        node = parent[node];
      }
    }
  }

  /** Makes `node` the root of its tree, and a child of the far end of `edge`. */
  function hang(node: number, edge: number): void {
    for (let above = head[edge]; ;) {
      const oldParent = parent[node];
      const oldEdge = edgeToParent[node];
      if (oldParent !== NONE) detach(node);
      const sibling = firstChild[above];
      parent[node] = above;
      edgeToParent[node] = edge;
      previousSibling[node] = NONE;
      nextSibling[node] = sibling;
      if (sibling !== NONE) previousSibling[sibling] = node;
      firstChild[above] = node;
      if (oldParent === NONE) return;
      above = node;
      node = oldParent;
      edge = twin[oldEdge];
    }
  }

  function detach(node: number): void {
    const before = previousSibling[node];
    const after = nextSibling[node];
    if (before === NONE) firstChild[parent[node]] = after;
    else nextSibling[before] = after;
    if (after !== NONE) previousSibling[after] = before;
    parent[node] = NONE;
  }

  /** Moves the excess of `node` up to its root. What an edge cannot carry stays below it, in a new tree. */
  function push(node: number): void {
    let amount = excess[node];
    excess[node] = 0;
    for (let above = parent[node]; above !== NONE; node = above, above = parent[node]) {
      const edge = edgeToParent[node];
      if (room[edge] < amount) {
        excess[node] = amount - room[edge];
        amount = room[edge];
        detach(node);
        enqueue(node);
        if (amount === 0) return;
      }
      room[edge] -= amount;
      room[twin[edge]] += amount;
    }
    const before = excess[node];
    excess[node] = before + amount;
    if (before <= 0 && before + amount > 0) enqueue(node);
  }

  /** Takes a tree out of the game. */
  function strand(root: number): void {
    for (let node = root; ;) {
      nodesWithLabel[label[node]]--;
      label[node] = stranded;
      if (firstChild[node] !== NONE) {
        node = firstChild[node];
        continue;
      }
      while (node !== root && nextSibling[node] === NONE) node = parent[node];
      if (node === root) return;
      node = nextSibling[node];
    }
  }
}
