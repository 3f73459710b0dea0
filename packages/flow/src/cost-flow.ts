import { NetworkError, refuseNearMiss } from './errors.js';
import { simplex } from './simplex.js';

/** Arc `i` runs from `tails[i]` to `heads[i]`. Nodes count from 0, and all amounts are whole numbers. */
export interface CostNetwork {
  /** For each node, what it sends, or below 0 what it takes. They add up to 0. */
  readonly supplies: ArrayLike<number>;
  readonly tails: ArrayLike<number>;
  readonly heads: ArrayLike<number>;
  /** Infinity is no limit. */
  readonly capacities: ArrayLike<number>;
  /** Of one unit. */
  readonly costs: ArrayLike<number>;
  /** The least that each arc must carry. @defaultValue 0 */
  readonly minimums?: ArrayLike<number>;
}

export interface CostFlow {
  readonly cost: number;
  readonly flows: Float64Array;
  /** The proof: an arc is at its minimum if its cost plus its tail's potential is above its head's, and full if below. */
  readonly potentials: Float64Array;
}

function refuse(message: string): never {
  throw new NetworkError(message);
}

/**
 * The cheapest flow that meets all supplies, exactly. Null if none meets them.
 * @throws NetworkError for amounts that are not whole or too large to be exact, and for a cycle that gains without limit.
 */
export function minimumCostFlow(network: CostNetwork): CostFlow | null {
  refuseNearMiss(network, 'minimums');
  const { tails, heads, costs, minimums } = network;
  for (const field of [
    'supplies',
    'tails',
    'heads',
    'capacities',
    'costs',
    ...(minimums ? (['minimums'] as const) : []),
  ] as const) {
    const length = network[field]?.length ?? refuse(`a network with costs needs the list "${field}"`);
    if (field !== 'supplies' && length !== tails.length)
      refuse(`"${field}" has ${length} items, but there are ${tails.length} arcs`);
  }
  const [supplies, capacities] = [Float64Array.from(network.supplies), Float64Array.from(network.capacities)];
  if (!supplies.every(Number.isSafeInteger) || supplies.reduce((sum, supply) => sum + supply, 0) !== 0)
    refuse('the supplies must be whole numbers that add up to 0');
  const isNode = (node: number): boolean => Number.isInteger(node) && node >= 0 && node < supplies.length;
  let dearest = 0;
  for (let arc = 0; arc < tails.length; arc++) {
    const least = minimums?.[arc] ?? 0;
    if (!isNode(tails[arc]) || !isNode(heads[arc]))
      refuse(`arc ${arc} must join two of the nodes 0 to ${supplies.length - 1}`);
    if (!Number.isInteger(costs[arc]))
      refuse(`the cost of arc ${arc} must be a whole number, not ${costs[arc]}; scale the costs`);
    if (
      !Number.isSafeInteger(least) ||
      !(capacities[arc] >= least) ||
      Math.floor(capacities[arc]) !== capacities[arc]
    )
      refuse(
        `arc ${arc} must have whole limits, and its capacity ${capacities[arc]} cannot be below ${least}`,
      );
    capacities[arc] -= least;
    supplies[tails[arc]] -= least;
    supplies[heads[arc]] += least;
    dearest = Math.max(dearest, Math.abs(costs[arc]));
  }
  const dear = (dearest + 1) * (supplies.length + 1);
  if (dear > 2 ** 51) refuse(`a cost of ${dearest} is too large to be exact among ${supplies.length} nodes`);
  const found = simplex({ tails, heads, costs, capacities }, supplies, dear);
  if (found === 'unbounded') refuse('a cycle of arcs without limits has a cost below 0');
  if (found === 'infeasible') return null;
  const flows = new Float64Array(tails.length);
  let cost = 0;
  for (let arc = 0; arc < flows.length; arc++)
    cost += (flows[arc] = found.flowOn(arc) + (minimums?.[arc] ?? 0)) * costs[arc];
  return { cost, flows, potentials: found.potentials };
}
