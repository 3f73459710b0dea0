// Highest-label pseudoflow (Hochbaum 2008; Chandran and Hochbaum 2009), in O(n m sqrt(m)) or better.
//
// The nodes form a forest in which only roots have excess or deficit. A tree with excess looks for an
// edge with room to a node one label lower, hangs itself there, and pushes its excess to the new root,
// splitting wherever an edge fills up. It ends when no excess can reach a deficit.
//
// Invariants: a label never exceeds by more than 1 the label at the far end of an edge with room;
// labels never fall from a root towards its leaves; a node with a deficit is a root with label 0.
import type { Residual } from './residual.js';

const NONE = -1;

class Forest {
  private readonly label: Int32Array;
  private readonly nodesWithLabel: Int32Array;
  private readonly parent: Int32Array;
  private readonly edgeToParent: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly previousSibling: Int32Array;
  /** The child that the search of a tree visits next. */
  private readonly nextChild: Int32Array;
  /** Earlier edges of the node lead to no merger at its present label. */
  private readonly nextEdge: Int32Array;
  /** For each label, a queue of the roots with excess, linked through `nextSibling`. */
  private readonly firstRoot: Int32Array;
  private readonly lastRoot: Int32Array;
  private highest = 0;
  /** The label of nodes that can reach no deficit. */
  private readonly stranded: number;

  constructor(private readonly graph: Residual) {
    const size = graph.excess.length + 2;
    const memory = new Int32Array(11 * size).fill(NONE, 2 * size);
    const part = (index: number): Int32Array => memory.subarray(index * size, (index + 1) * size);
    this.label = part(0);
    this.nodesWithLabel = part(1);
    this.parent = part(2);
    this.edgeToParent = part(3);
    this.firstChild = part(4);
    this.nextSibling = part(5);
    this.previousSibling = part(6);
    this.nextChild = part(7);
    this.nextEdge = part(8);
    this.firstRoot = part(9);
    this.lastRoot = part(10);
    this.stranded = size - 1;
    this.nextEdge.set(graph.start);
  }

  run(): void {
    this.labelRoots();
    const { firstRoot, nextSibling, nodesWithLabel } = this;
    while (this.highest >= 0) {
      const level = this.highest;
      const root = firstRoot[level];
      if (root === NONE) {
        this.highest--;
        continue;
      }
      firstRoot[level] = nextSibling[root];
      // Every way down to a deficit passes through the label below.
      if (level > 0 && nodesWithLabel[level - 1] === 0) this.strand(root);
      else this.search(root, level);
    }
  }

  private labelRoots(): void {
    const { excess } = this.graph;
    for (let node = 0; node < excess.length; node++) {
      const level = excess[node] < 0 ? 0 : 1;
      this.label[node] = level;
      this.nodesWithLabel[level]++;
      if (excess[node] > 0) this.enqueue(node);
    }
  }

  private enqueue(root: number): void {
    const level = this.label[root];
    if (this.firstRoot[level] === NONE) this.firstRoot[level] = root;
    else this.nextSibling[this.lastRoot[level]] = root;
    this.lastRoot[level] = root;
    this.nextSibling[root] = NONE;
    if (level > this.highest) this.highest = level;
  }

  /** Visits the tree's nodes of the root's label, depth first, until one merges. The others go up a label. */
  private search(root: number, level: number): void {
    const { label, nodesWithLabel, parent, firstChild, nextChild, nextSibling, nextEdge } = this;
    const { start, head, room } = this.graph;
    for (let node = root; ;) {
      for (let edge = nextEdge[node], end = start[node + 1]; edge < end; edge++) {
        if (label[head[edge]] !== level - 1 || room[edge] === 0) continue;
        nextEdge[node] = edge;
        this.hang(node, edge);
        return this.push(root);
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
        if (node === root) return this.enqueue(root);
        node = parent[node];
      }
    }
  }

  /** Makes `node` the root of its tree, and a child of the far end of `edge`. */
  private hang(node: number, edge: number): void {
    const { parent, edgeToParent, firstChild, nextSibling, previousSibling } = this;
    const { head, twin } = this.graph;
    for (let above = head[edge]; ;) {
      const oldParent = parent[node];
      const oldEdge = edgeToParent[node];
      if (oldParent !== NONE) this.detach(node);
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

  private detach(node: number): void {
    const before = this.previousSibling[node];
    const after = this.nextSibling[node];
    if (before === NONE) this.firstChild[this.parent[node]] = after;
    else this.nextSibling[before] = after;
    if (after !== NONE) this.previousSibling[after] = before;
    this.parent[node] = NONE;
  }

  /** Moves the excess of `node` up to its root. What an edge cannot carry stays below it, in a new tree. */
  private push(node: number): void {
    const { parent, edgeToParent } = this;
    const { room, twin, excess } = this.graph;
    let amount = excess[node];
    excess[node] = 0;
    for (let above = parent[node]; above !== NONE; node = above, above = parent[node]) {
      const edge = edgeToParent[node];
      if (room[edge] < amount) {
        excess[node] = amount - room[edge];
        amount = room[edge];
        this.detach(node);
        this.enqueue(node);
        if (amount === 0) return;
      }
      room[edge] -= amount;
      room[twin[edge]] += amount;
    }
    const before = excess[node];
    excess[node] = before + amount;
    if (before <= 0 && before + amount > 0) this.enqueue(node);
  }

  /** Takes a tree out of the game. */
  private strand(root: number): void {
    const { label, nodesWithLabel, parent, firstChild, nextSibling } = this;
    for (let node = root; ;) {
      nodesWithLabel[label[node]]--;
      label[node] = this.stranded;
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

/** Moves flow until no node with excess has a path with room to a node with a deficit. */
export function pseudoflow(graph: Residual): void {
  if (graph.head.length > 0) new Forest(graph).run();
}
