import { refuseNearMiss } from './errors.js';
import { checkedNetwork, type Network } from './network.js';
import { recoverFlow } from './recover.js';
import { INSIDE, OUTSIDE } from './residual.js';
import { type NoFiniteCut, type OptimalSets, solve } from './solve.js';
import { plainSpace } from './space.js';

export interface CutOptions {
  /** Also find a maximum flow, which takes longer. @defaultValue false */
  readonly flow?: boolean;
}

export interface Cut {
  readonly finite: true;
  /** The capacity of the arcs that leave the source side, which is also the largest flow. */
  readonly value: number;
  /** 1 for the nodes of the smallest source side. */
  readonly sourceSide: Uint8Array;
  /** The flow on each arc, if it was asked for. */
  readonly flow?: Float64Array;
  /** 0 when all arithmetic was exact. Otherwise no cut is cheaper by more than this. */
  readonly tolerance: number;
  /** Describes every minimum cut, the one with the largest source side included. */
  all(): OptimalSets;
  /** The nodes of `sourceSide`, if the network has names. */
  readonly sourceNames?: string[];
}

/** The cheapest set of arcs whose removal leaves no path from the source to the sink. */
export function minimumCut(network: Network, options: CutOptions = {}): Cut | NoFiniteCut {
  refuseNearMiss(options, 'flow');
  const { flow = false } = options;
  const arcs = checkedNetwork(network);
  const side = new Uint8Array(network.nodeCount);
  side[network.source] = INSIDE;
  side[network.sink] = OUTSIDE;
  const solution = solve({
    arcs,
    weights: new Float64Array(0),
    side,
    tolerance: 0,
    keepFlow: flow,
    spaceFor: plainSpace,
  });
  if (!solution.finite) return solution;
  return {
    finite: true,
    value: solution.value,
    sourceSide: solution.smallest,
    flow: flow ? recoverFlow(solution, solution.backwardEdge as Int32Array) : undefined,
    tolerance: solution.tolerance,
    all: () => solution.optimalSets(),
    ...(network.names && { sourceNames: network.names.filter((_, node) => solution.smallest[node]) }),
  };
}
