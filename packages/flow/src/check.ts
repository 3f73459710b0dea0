// Shares nothing with the solver. A flow and a cut of the same value prove each other optimal.
import { arithmetic } from './arithmetic.js';
import type { Cut } from './cut.js';
import type { Network } from './network.js';
import type { NoFiniteCut } from './solve.js';

function faultInPath({ from, to, capacity, source, sink }: Network, path: readonly number[]): string | null {
  let node = source;
  for (const arc of path) {
    if (from[arc] !== node) return `arc ${arc} does not start at node ${node}`;
    if (capacity[arc] !== Infinity) return `arc ${arc} has a finite capacity`;
    node = to[arc];
  }
  return node === sink ? null : 'the path does not end at the sink';
}

function faultInCut(
  network: Network,
  { value, sourceSide, flow }: Omit<Cut, 'all' | 'tolerance'>,
): string | null {
  const { from, to, capacity, source, sink, nodeCount } = network;
  if (flow?.length !== from.length) return 'there is no flow to prove the cut: solve with { flow: true }';
  if (!sourceSide[source] || sourceSide[sink]) return 'the cut does not separate the source from the sink';
  if (!Number.isFinite(value)) return `the value is ${value}`;

  const exact =
    flow.every(Number.isInteger) && arithmetic.fits(flow.reduce((sum, amount) => sum + amount, 0));
  const slack = exact ? 0 : arithmetic.drift(Math.abs(value));
  const inflow = new Float64Array(nodeCount);
  let crossing = 0;
  for (let arc = 0; arc < from.length; arc++) {
    if (!(flow[arc] >= -slack && flow[arc] <= capacity[arc] + slack)) {
      return `arc ${arc} carries ${flow[arc]}, outside 0 to ${capacity[arc]}`;
    }
    inflow[from[arc]] -= flow[arc];
    inflow[to[arc]] += flow[arc];
    if (sourceSide[from[arc]] && !sourceSide[to[arc]]) crossing += capacity[arc];
  }
  const leak = inflow.findIndex(
    (amount, node) => node !== source && node !== sink && !(Math.abs(amount) <= slack),
  );
  if (leak >= 0) return `flow does not balance at node ${leak}`;
  if (Math.abs(crossing - value) > slack) return `the cut's arcs add up to ${crossing}, not ${value}`;
  if (Math.abs(inflow[sink] - value) > slack) return `the flow is ${inflow[sink]}, but the cut is ${value}`;
  return null;
}

/**
 * Proves a result optimal from the network alone. A finite cut must come with its flow. Integer flows
 * are checked exactly, and others to one part in 10^9 of the value.
 */
export function checkCut(
  network: Network,
  result: Omit<Cut, 'all' | 'tolerance'> | NoFiniteCut,
): { valid: true } | { valid: false; reason: string } {
  const reason = result.finite ? faultInCut(network, result) : faultInPath(network, result.path);
  return reason === null ? { valid: true } : { valid: false, reason };
}
