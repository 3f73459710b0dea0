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
  /** For each node, its name, if `networkFrom` was given names. */
  readonly names?: readonly string[];
}

/** Numbers names in the order in which they are first met. */
export function numbering(): { names: string[]; numberOf(name: string | number): number } {
  const [names, numbers] = [[] as string[], new Map<string, number>()];
  const numberOf = (node: string | number): number => {
    const name = String(node);
    if (!numbers.has(name)) numbers.set(name, names.push(name) - 1);
    return numbers.get(name) as number;
  };
  return { names, numberOf };
}

/** Arcs in the one form that the hot loops see. */
export interface TypedArcs extends Arcs {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly capacity: Float64Array;
}

/**
 * Builds a network from `[from, to, capacity]` triples. Nodes are numbers from 0, or names. If one is a name, all are.
 * @throws NetworkError if no arc touches a named source or sink.
 */
export function networkFrom(
  arcs: readonly (readonly [from: number | string, to: number | string, capacity: number])[],
  ends: { source: number | string; sink: number | string },
): Network {
  const isNamed = [[ends.source, ends.sink], ...arcs].some(
    ([from, to]) => typeof from === 'string' || typeof to === 'string',
  );
  const { names, numberOf } = numbering();
  const nodeOf = isNamed ? numberOf : (node: number | string): number => node as number;
  const [from, to] = [0, 1].map((end) => arcs.map((arc) => nodeOf(arc[end])));
  const stray = isNamed ? [ends.source, ends.sink].find((end) => !names.includes(String(end))) : undefined;
  if (stray !== undefined) throw new NetworkError(`no arc touches the node "${stray}"`);
  const [source, sink] = [nodeOf(ends.source), nodeOf(ends.sink)];
  return {
    nodeCount: 1 + from.reduce((last, tail, arc) => Math.max(last, tail, to[arc]), Math.max(source, sink)),
    source,
    sink,
    from,
    to,
    capacity: arcs.map((arc) => arc[2]),
    ...(isNamed && { names }),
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

/** Every node costs memory, whether or not an arc touches it. */
const MOST_IDLE_NODES = 2 ** 24;

export function checkedNetwork(network: Network): TypedArcs {
  const { nodeCount, source, sink } = network;
  if (!isNode(nodeCount, 2 ** 30)) throw new NetworkError(`${nodeCount} is not a possible number of nodes`);
  if (nodeCount > 2 * network.from.length + MOST_IDLE_NODES)
    throw new NetworkError(
      `nodes are numbered up to ${nodeCount - 1}, and nearly all have no arc; number them from 0, or name them with text`,
    );
  if (!isNode(source, nodeCount) || !isNode(sink, nodeCount) || source === sink) {
    throw new NetworkError(
      `the source (${source}) and the sink (${sink}) must be two different nodes from 0 to ${nodeCount - 1}`,
    );
  }
  return checkedArcs(network, nodeCount);
}
