import { checkCut, minimumCut, type Network } from '@smcut/flow';
import { checkOptions, type JobOptions, startClock } from '../../job.js';
import { numbersOf } from '../../outcomes/overview.js';

export interface MincutOptions extends JobOptions {
  /** Give the largest source side of all minimum cuts, not the smallest. @defaultValue false */
  readonly largest?: boolean;
  /** Also find a maximum flow, and prove the cut with it. @defaultValue false */
  readonly flow?: boolean;
}

/** Nodes are numbered from 1, as in a DIMACS file. */
export interface MincutResult {
  readonly kind: 'mincut';
  /** Null, as is `sourceSide`, when no cut is finite. */
  readonly value: number | null;
  readonly nodes: number;
  readonly arcs: number;
  readonly tolerance: number;
  readonly sourceSide: number[] | null;
  /** When no cut is finite, the nodes of a path of infinite arcs from the source to the sink. */
  readonly infinitePath?: number[];
  /** On request, for each arc in order. */
  readonly flow?: number[];
}

/** The minimum cut of a network. */
export function mincut(network: Network, options: MincutOptions = {}): MincutResult {
  checkOptions(options, ['largest', 'flow']);
  const stopClock = startClock(options);
  const cut = minimumCut(network, { flow: options.flow });
  stopClock();
  const size = { nodes: network.nodeCount, arcs: network.from.length };
  if (!cut.finite) {
    const infinitePath = [network.source, ...cut.path.map((arc) => network.to[arc])].map((node) => node + 1);
    return { kind: 'mincut', value: null, ...size, tolerance: 0, sourceSide: null, infinitePath };
  }
  const proof = cut.flow && checkCut(network, cut);
  if (proof && !proof.valid) throw new Error(`the cut that was found is not proved: ${proof.reason}`);
  return {
    kind: 'mincut',
    value: cut.value,
    ...size,
    tolerance: cut.tolerance,
    sourceSide: numbersOf(options.largest ? cut.all().largest : cut.sourceSide),
    ...(cut.flow && { flow: Array.from(cut.flow) }),
  };
}
