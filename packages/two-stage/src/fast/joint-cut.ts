// One minimum cut over the nodes of a first stage and of all its scenario graphs.
import { arithmetic, type Closure, minimumClosure } from '@smcut/flow';
import { requireFinite } from '../errors.js';
import type { FirstStageGraph, Price } from './model.js';
import type { ScenarioGraph } from './scenario-graph.js';

/** In the model's units. The second cost and the downgrades are means over the scenarios. */
export interface JointCut {
  /** The first stage's nodes, then each graph's. */
  readonly chosen: Uint8Array;
  /** Without the first stage's constant, which could drown the rest. */
  readonly firstCost: number;
  readonly secondCost: number;
  readonly downgrades: number;
  readonly tolerance: number;
}

interface Network {
  readonly weights: Float64Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly capacity: Float64Array;
}

/** Below this, λ drowns no cost, and the pass that would cap it is not worth making. */
const LARGE_PRICE = 2 ** 20;

/** Once a whole downgrade outweighs all costs together, a higher λ changes no choice. Capping it keeps the cut exact. */
function capped(
  price: Price,
  firstStage: FirstStageGraph,
  graphs: readonly ScenarioGraph[],
  totalWeight: number,
): Price {
  if (price.top < LARGE_PRICE * price.bottom) return price;
  const sizeOf = (amounts: Float64Array): number =>
    amounts.reduce((size, amount) => (amount < Infinity ? size + Math.abs(amount) : size), 0);
  let costs = totalWeight * (sizeOf(firstStage.weights) + sizeOf(firstStage.capacity));
  for (const { firstDowngrades, nodeCost, nodeDowngrades, from, amount } of graphs) {
    costs += sizeOf(nodeCost) + sizeOf(amount.filter((_, arc) => from[arc] >= 0));
    const downgrades = [firstDowngrades, nodeDowngrades, amount.filter((_, arc) => from[arc] < 0)];
    if (!downgrades.every((amounts) => amounts.every(Number.isInteger))) return price;
  }
  const enough = Math.floor(costs + arithmetic.drift(costs)) + 1;
  return enough * price.bottom < price.top ? { top: enough, bottom: 1 } : price;
}

function insert(
  network: Network,
  graph: ScenarioGraph,
  firstNode: number,
  firstArc: number,
  { top, bottom }: Price,
): void {
  const { weights, from, to, capacity } = network;
  for (let node = 0; node < graph.firstDowngrades.length; node++)
    weights[node] += top * graph.firstDowngrades[node];
  for (let node = 0; node < graph.nodeCost.length; node++) {
    weights[firstNode + node] = requireFinite(
      bottom * graph.nodeCost[node] + top * graph.nodeDowngrades[node],
    );
  }
  for (let arc = 0; arc < graph.from.length; arc++) {
    const isDowngrade = graph.from[arc] < 0;
    from[firstArc + arc] = firstNode + (isDowngrade ? ~graph.from[arc] : graph.from[arc]);
    to[firstArc + arc] = graph.to[arc] < 0 ? ~graph.to[arc] : firstNode + graph.to[arc];
    capacity[firstArc + arc] = (isDowngrade ? top : bottom) * graph.amount[arc];
  }
}

function assemble(
  firstStage: FirstStageGraph,
  graphs: readonly ScenarioGraph[],
  price: Price,
  totalWeight: number,
): Network {
  const nodeCount = graphs.reduce((count, graph) => count + graph.nodeCost.length, firstStage.weights.length);
  const arcCount = graphs.reduce((count, graph) => count + graph.from.length, firstStage.from.length);
  const network = {
    weights: new Float64Array(nodeCount),
    from: new Int32Array(arcCount),
    to: new Int32Array(arcCount),
    capacity: new Float64Array(arcCount),
  };
  let [node, arc] = [0, 0];
  for (; node < firstStage.weights.length; node++)
    network.weights[node] = firstStage.weights[node] * totalWeight * price.bottom;
  for (; arc < firstStage.from.length; arc++)
    network.capacity[arc] = firstStage.capacity[arc] * totalWeight * price.bottom;
  network.from.set(firstStage.from);
  network.to.set(firstStage.to);
  for (const graph of graphs) {
    insert(network, graph, node, arc, price);
    node += graph.nodeCost.length;
    arc += graph.from.length;
  }
  for (node = 0; node < firstStage.weights.length; node++) requireFinite(network.weights[node]);
  return network;
}

function firstCostOf({ weights, from, to, capacity }: FirstStageGraph, chosen: Uint8Array): number {
  let cost = 0;
  for (let node = 0; node < weights.length; node++) cost += chosen[node] * weights[node];
  for (let arc = 0; arc < from.length; arc++) if (chosen[from[arc]] > chosen[to[arc]]) cost += capacity[arc];
  return cost;
}

function addValue(
  total: { cost: number; downgrades: number },
  graph: ScenarioGraph,
  chosen: Uint8Array,
  firstNode: number,
): void {
  let { cost, downgrades } = graph;
  for (let node = 0; node < graph.firstDowngrades.length; node++)
    downgrades += chosen[node] * graph.firstDowngrades[node];
  for (let node = 0; node < graph.nodeCost.length; node++) {
    cost += chosen[firstNode + node] * graph.nodeCost[node];
    downgrades += chosen[firstNode + node] * graph.nodeDowngrades[node];
  }
  for (let arc = 0; arc < graph.from.length; arc++) {
    const from = graph.from[arc];
    const to = graph.to[arc];
    if (chosen[firstNode + (from < 0 ? ~from : from)] <= chosen[to < 0 ? ~to : firstNode + to]) continue;
    if (from < 0) downgrades += graph.amount[arc];
    else cost += graph.amount[arc];
  }
  total.cost += cost;
  total.downgrades += downgrades;
}

export function jointCut(
  firstStage: FirstStageGraph,
  graphs: readonly ScenarioGraph[],
  asked: Price,
  totalWeight: number,
): JointCut {
  const price = capped(asked, firstStage, graphs, totalWeight);
  // All weights are finite, so the empty set is a finite cut.
  const { chosen, tolerance } = minimumClosure(assemble(firstStage, graphs, price, totalWeight)) as Closure;
  const total = { cost: 0, downgrades: 0 };
  let firstNode = firstStage.weights.length;
  for (const graph of graphs) {
    addValue(total, graph, chosen, firstNode);
    firstNode += graph.nodeCost.length;
  }
  return {
    chosen,
    firstCost: firstCostOf(firstStage, chosen),
    secondCost: total.cost / totalWeight,
    downgrades: total.downgrades / totalWeight,
    tolerance:
      (tolerance / (totalWeight * price.bottom)) *
      (price === asked || tolerance === 0 ? 1 : asked.top / asked.bottom / price.top),
  };
}
