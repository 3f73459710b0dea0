import { NetworkError } from './errors.js';

/** Arc `i` runs from node `from[i]` to node `to[i]`. Parallel arcs and loops are allowed. */
export interface Arcs {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
  /** Zero or more, and possibly `Infinity`. */
  readonly capacity: ArrayLike<number>;
}

/** A directed graph on the nodes 0 to `nodeCount - 1`. */
export interface Network extends Arcs {
  readonly nodeCount: number;
  readonly source: number;
  readonly sink: number;
}

/** Arcs in the one form that the hot loops see. */
export interface TypedArcs extends Arcs {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly capacity: Float64Array;
}

/** Builds a network from `[from, to, capacity]` triples. */
export function networkFrom(
  arcs: readonly (readonly [from: number, to: number, capacity: number])[],
  { source, sink }: { source: number; sink: number },
): Network {
  return {
    nodeCount: 1 + arcs.reduce((last, [from, to]) => Math.max(last, from, to), Math.max(source, sink)),
    source,
    sink,
    from: arcs.map((arc) => arc[0]),
    to: arcs.map((arc) => arc[1]),
    capacity: arcs.map((arc) => arc[2]),
  };
}

const isNode = (node: number, nodeCount: number): boolean =>
  Number.isInteger(node) && node >= 0 && node < nodeCount;

function checkedEnds(ends: ArrayLike<number>, nodeCount: number): Int32Array {
  for (let arc = 0; arc < ends.length; arc++) {
    if (isNode(ends[arc], nodeCount)) continue;
    throw new NetworkError(`arc ${arc} touches node ${ends[arc]}, but the nodes are 0 to ${nodeCount - 1}`);
  }
  return ends instanceof Int32Array ? ends : Int32Array.from(ends);
}

export function checkedArcs({ from, to, capacity }: Arcs, nodeCount: number): TypedArcs {
  if (from.length !== to.length || from.length !== capacity.length) {
    throw new NetworkError(
      `from, to and capacity have ${from.length}, ${to.length} and ${capacity.length} items`,
    );
  }
  for (let arc = 0; arc < capacity.length; arc++) {
    if (typeof capacity[arc] === 'number' && capacity[arc] >= 0) continue;
    throw new NetworkError(`arc ${arc} has capacity ${capacity[arc]}; it must be a number, zero or more`);
  }
  return {
    from: checkedEnds(from, nodeCount),
    to: checkedEnds(to, nodeCount),
    capacity: capacity instanceof Float64Array ? capacity : Float64Array.from(capacity),
  };
}

export function checkedNetwork(network: Network): TypedArcs {
  const { nodeCount, source, sink } = network;
  if (!isNode(nodeCount, 2 ** 30)) throw new NetworkError(`${nodeCount} is not a possible number of nodes`);
  if (!isNode(source, nodeCount) || !isNode(sink, nodeCount) || source === sink) {
    throw new NetworkError(
      `the source (${source}) and the sink (${sink}) must be two different nodes from 0 to ${nodeCount - 1}`,
    );
  }
  return checkedArcs(network, nodeCount);
}
