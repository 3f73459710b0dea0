// One minimum cut over the nodes of a front and of all its blocks.
import { type Closure, minimumClosure } from '@smcut/flow';
import type { Block } from './block.js';
import type { Front, Price } from './model.js';

/** In the model's units. The second cost and the downgrades are means over the scenarios. */
export interface JointCut {
  /** The front's nodes, then each block's. */
  readonly chosen: Uint8Array;
  readonly firstCost: number;
  readonly secondCost: number;
  readonly downgrades: number;
  readonly tolerance: number;
}

interface Graph {
  readonly weights: Float64Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly capacity: Float64Array;
}

function placeBlock(
  graph: Graph,
  block: Block,
  firstNode: number,
  firstArc: number,
  { top, bottom }: Price,
): void {
  const { weights, from, to, capacity } = graph;
  for (let node = 0; node < block.frontDrop.length; node++) weights[node] += top * block.frontDrop[node];
  for (let node = 0; node < block.nodeCost.length; node++) {
    weights[firstNode + node] = bottom * block.nodeCost[node] + top * block.nodeDrop[node];
  }
  for (let arc = 0; arc < block.from.length; arc++) {
    const toFront = block.to[arc] < 0;
    from[firstArc + arc] = firstNode + block.from[arc];
    to[firstArc + arc] = toFront ? ~block.to[arc] : firstNode + block.to[arc];
    capacity[firstArc + arc] = (toFront ? top : bottom) * block.amount[arc];
  }
}

function assemble(front: Front, blocks: readonly Block[], price: Price, totalWeight: number): Graph {
  const nodeCount = blocks.reduce((count, block) => count + block.nodeCost.length, front.weights.length);
  const arcCount = blocks.reduce((count, block) => count + block.from.length, front.from.length);
  const graph = {
    weights: new Float64Array(nodeCount),
    from: new Int32Array(arcCount),
    to: new Int32Array(arcCount),
    capacity: new Float64Array(arcCount),
  };
  let [node, arc] = [0, 0];
  for (; node < front.weights.length; node++)
    graph.weights[node] = front.weights[node] * totalWeight * price.bottom;
  for (; arc < front.from.length; arc++)
    graph.capacity[arc] = front.capacity[arc] * totalWeight * price.bottom;
  graph.from.set(front.from);
  graph.to.set(front.to);
  for (const block of blocks) {
    placeBlock(graph, block, node, arc, price);
    node += block.nodeCost.length;
    arc += block.from.length;
  }
  return graph;
}

function frontCost({ constant, weights, from, to, capacity }: Front, chosen: Uint8Array): number {
  let cost = constant;
  for (let node = 0; node < weights.length; node++) cost += chosen[node] * weights[node];
  for (let arc = 0; arc < from.length; arc++) if (chosen[from[arc]] > chosen[to[arc]]) cost += capacity[arc];
  return cost;
}

function addBlockValue(
  total: { cost: number; drop: number },
  block: Block,
  chosen: Uint8Array,
  firstNode: number,
): void {
  let { cost, drop } = block;
  for (let node = 0; node < block.frontDrop.length; node++) drop += chosen[node] * block.frontDrop[node];
  for (let node = 0; node < block.nodeCost.length; node++) {
    cost += chosen[firstNode + node] * block.nodeCost[node];
    drop += chosen[firstNode + node] * block.nodeDrop[node];
  }
  for (let arc = 0; arc < block.from.length; arc++) {
    const to = block.to[arc];
    if (chosen[firstNode + block.from[arc]] <= chosen[to < 0 ? ~to : firstNode + to]) continue;
    if (to < 0) drop += block.amount[arc];
    else cost += block.amount[arc];
  }
  total.cost += cost;
  total.drop += drop;
}

export function jointCut(
  front: Front,
  blocks: readonly Block[],
  price: Price,
  totalWeight: number,
): JointCut {
  // All weights are finite, so the empty set is a finite cut.
  const { chosen, tolerance } = minimumClosure(assemble(front, blocks, price, totalWeight)) as Closure;
  const total = { cost: 0, drop: 0 };
  let firstNode = front.weights.length;
  for (const block of blocks) {
    addBlockValue(total, block, chosen, firstNode);
    firstNode += block.nodeCost.length;
  }
  return {
    chosen,
    firstCost: frontCost(front, chosen),
    secondCost: total.cost / totalWeight,
    downgrades: total.drop / totalWeight,
    tolerance: tolerance / (totalWeight * price.bottom),
  };
}
