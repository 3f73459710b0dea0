import { checkedNetwork, type Network, type TypedArcs } from './network.js';
import { recoverFlow } from './recover.js';
import { INSIDE, OUTSIDE } from './residual.js';
import { inUnits, type NoFiniteCut, type OptimalSets, solve } from './solve.js';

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
  /** 0 when all arithmetic was exact. Otherwise amounts up to this counted as zero. */
  readonly tolerance: number;
  /** Describes every minimum cut, the one with the largest source side included. */
  all(): OptimalSets;
}

/** The cheapest set of arcs whose removal leaves no path from the source to the sink. */
export function minimumCut(network: Network, { flow = false }: CutOptions = {}): Cut | NoFiniteCut {
  for (let arcs = checkedNetwork(network); ;) {
    const side = new Uint8Array(network.nodeCount);
    side[network.source] = INSIDE;
    side[network.sink] = OUTSIDE;
    const backwardEdge = flow ? new Int32Array(arcs.from.length).fill(-1) : undefined;
    const solution = solve(inUnits(arcs, new Float64Array(0), 0), side, backwardEdge);
    if (!solution.finite) return solution;

    const sharper = solution.units.slack > 0 && withoutHugeCapacities(arcs, solution.value);
    if (sharper) {
      arcs = sharper;
      continue;
    }
    return {
      finite: true,
      value: solution.value,
      sourceSide: solution.smallest,
      flow: backwardEdge && recoverFlow(solution, backwardEdge),
      tolerance: solution.units.slack,
      all: () => solution.optimalSets(),
    };
  }
}

/**
 * Files write 10^18 for "infinite", which would drown the small capacities. An arc far dearer than some
 * cut is in no minimum cut, so it may as well be infinite. Returns null if there is no such arc.
 */
function withoutHugeCapacities(arcs: TypedArcs, cutValue: number): TypedArcs | null {
  const isHuge = (capacity: number): boolean => capacity > 1024 * cutValue && capacity < Infinity;
  if (!arcs.capacity.some(isHuge)) return null;
  return { ...arcs, capacity: arcs.capacity.map((capacity) => (isHuge(capacity) ? Infinity : capacity)) };
}
