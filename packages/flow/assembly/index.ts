// The pseudoflow for large graphs. `../src/pseudoflow.ts` explains it, and makes the very same moves.
//
// Here a node is one record, and holds the room of its tree edge both ways while it has a parent. Most of the work is
// walking up trees, which then reads one cache line for each step.
import { allocate, Ints, NO_INTS } from '../../../tooling/assembly/arrays';

// The caller fills these in, and reads the last two afterwards.
export let start = NO_INTS;
export let head = NO_INTS;
export let twin = NO_INTS;
export let room: usize = 0;
export let excess: usize = 0;

let nodes: usize = 0;
let labels = NO_INTS;
let nodesWithLabel = NO_INTS;
let firstRoots = NO_INTS;
let lastRoots = NO_INTS;
let highest = 0;

@unmanaged
class Node {
  up: f64;
  down: f64;
  parent: Node;
  edgeToParent: i32;
  firstChild: Node;
  nextSibling: Node;
  previousSibling: Node;
  nextChild: Node;
  nextEdge: i32;
  index: i32;

  @inline
  static at(index: i32): Node {
    return changetype<Node>(nodes + <usize>index * offsetof<Node>());
  }

  @inline
  get excess(): f64 {
    return load<f64>(excess + ((<usize>this.index) << 3));
  }

  @inline
  set excess(amount: f64) {
    store<f64>(excess + ((<usize>this.index) << 3), amount);
  }

  /** Hands the room of its tree edge back to the edges. */
  @inline
  settle(): void {
    store<f64>(room + ((<usize>this.edgeToParent) << 3), this.up);
    store<f64>(room + ((<usize>twin[this.edgeToParent]) << 3), this.down);
  }

  @inline
  detach(): void {
    const before = this.previousSibling,
      after = this.nextSibling;
    if (before === NONE) this.parent.firstChild = after;
    else before.nextSibling = after;
    if (after !== NONE) after.previousSibling = before;
    this.parent = NONE;
  }
}

const NONE = changetype<Node>(0);

export function reserve(nodeCount: i32, edgeCount: i32): void {
  start = Ints.of(nodeCount + 1);
  head = Ints.of(edgeCount);
  twin = Ints.of(edgeCount);
  room = allocate(8 * <usize>edgeCount);
  excess = allocate(8 * <usize>nodeCount);
  nodes = allocate(<usize>nodeCount * offsetof<Node>());
  labels = Ints.of(nodeCount);
  nodesWithLabel = Ints.of(nodeCount + 2);
  firstRoots = Ints.of(nodeCount + 2);
  lastRoots = Ints.of(nodeCount + 2);
}

function enqueue(root: Node): void {
  const level = labels[root.index];
  if (firstRoots[level] === 0) firstRoots[level] = changetype<i32>(root);
  else changetype<Node>(lastRoots[level]).nextSibling = root;
  lastRoots[level] = changetype<i32>(root);
  root.nextSibling = NONE;
  highest = max(highest, level);
}

function hang(node: Node, edge: i32): void {
  let up = load<f64>(room + ((<usize>edge) << 3)),
    down = load<f64>(room + ((<usize>twin[edge]) << 3));
  for (let above = Node.at(head[edge]); ;) {
    const oldParent = node.parent,
      oldEdge = node.edgeToParent,
      oldUp = node.up,
      oldDown = node.down;
    if (oldParent !== NONE) node.detach();
    const sibling = above.firstChild;
    node.parent = above;
    node.edgeToParent = edge;
    node.up = up;
    node.down = down;
    node.previousSibling = NONE;
    node.nextSibling = sibling;
    if (sibling !== NONE) sibling.previousSibling = node;
    above.firstChild = node;
    if (oldParent === NONE) return;
    above = node;
    node = oldParent;
    edge = twin[oldEdge];
    up = oldDown;
    down = oldUp;
  }
}

function push(node: Node): void {
  let amount = node.excess;
  node.excess = 0;
  for (let above = node.parent; above !== NONE; node = above, above = node.parent) {
    const carried = node.up < amount ? node.up : amount;
    node.up -= carried;
    node.down += carried;
    if (carried === amount) continue;
    node.excess = amount - carried;
    amount = carried;
    node.settle();
    node.detach();
    enqueue(node);
    if (amount === 0) return;
  }
  const before = node.excess;
  node.excess = before + amount;
  if (before <= 0 && before + amount > 0) enqueue(node);
}

/** The room of a tree edge is stale, but is never asked for: a child's label is no lower, and nor is the parent's of a node that is visited. */
function search(root: Node, level: i32): void {
  const label = labels,
    heads = head,
    starts = start,
    rooms = room;
  for (let node = root; ;) {
    const end = starts[node.index + 1];
    for (let edge = node.nextEdge; edge < end; edge++) {
      if (label[heads[edge]] !== level - 1 || load<f64>(rooms + ((<usize>edge) << 3)) === 0) continue;
      node.nextEdge = edge;
      hang(node, edge);
      push(root);
      return;
    }
    for (let child = node.firstChild; ; child = node.nextChild) {
      while (child !== NONE && label[child.index] !== level) child = child.nextSibling;
      if (child !== NONE) {
        node.nextEdge = starts[node.index + 1];
        node.nextChild = child.nextSibling;
        node = child;
        break;
      }
      label[node.index] = level + 1;
      nodesWithLabel[level] = nodesWithLabel[level] - 1;
      nodesWithLabel[level + 1] = nodesWithLabel[level + 1] + 1;
      node.nextEdge = starts[node.index];
      if (node === root) {
        enqueue(root);
        return;
      }
      node = node.parent;
    }
  }
}

function strand(root: Node, stranded: i32): void {
  for (let node = root; ;) {
    nodesWithLabel[labels[node.index]] = nodesWithLabel[labels[node.index]] - 1;
    labels[node.index] = stranded;
    if (node.firstChild !== NONE) {
      node = node.firstChild;
      continue;
    }
    while (node !== root && node.nextSibling === NONE) node = node.parent;
    if (node === root) return;
    node = node.nextSibling;
  }
}

export function begin(nodeCount: i32): void {
  for (let index = 0; index < nodeCount; index++) {
    const node = Node.at(index);
    node.index = index;
    node.nextEdge = start[index];
    labels[index] = <i32>(node.excess >= 0);
    nodesWithLabel[labels[index]] = nodesWithLabel[labels[index]] + 1;
    if (node.excess > 0) enqueue(node);
  }
}

/** Takes up to so many trees, and returns whether there are more. The engine brings in optimised code only between calls. */
export function advance(nodeCount: i32, trees: i32): bool {
  while (highest >= 0 && trees-- > 0) {
    const level = highest,
      root = changetype<Node>(firstRoots[level]);
    if (root === NONE) {
      highest--;
      continue;
    }
    firstRoots[level] = changetype<i32>(root.nextSibling);
    if (level > 0 && nodesWithLabel[level - 1] === 0) strand(root, nodeCount + 1);
    else search(root, level);
  }
  if (highest >= 0) return true;
  for (let index = 0; index < nodeCount; index++) if (Node.at(index).parent !== NONE) Node.at(index).settle();
  return false;
}
