import { NetworkError, refuseNearMiss } from './errors.js';
import { fastestSpace } from './kernel.js';
import { type Arcs, checkedArcs, numbering } from './network.js';
import { INSIDE, OUTSIDE } from './residual.js';
import { type NoFiniteCut, type OptimalSets, type Solution, solve } from './solve.js';

/** Choosing node `from[i]` requires choosing node `to[i]`. */
export interface ClosureProblem extends Omit<Arcs, 'capacity'> {
  /** The cost of choosing each node. `-Infinity` forces a node in, and `Infinity` keeps it out. */
  readonly weights: ArrayLike<number>;
  /** The price of breaking each requirement. @defaultValue `Infinity` for all */
  readonly capacity?: ArrayLike<number>;
  /** For each node, its name. */
  readonly names?: readonly string[];
}

/**
 * Builds a closure problem from named nodes.
 * @param weights The cost of choosing each node. A gain is a negative cost.
 * @param requirements In `[node, needed]`, choosing the first requires choosing the second, unless the price is paid.
 * @throws NetworkError if a requirement names a node that has no weight.
 */
export function closureFrom(
  weights: Readonly<Record<string, number>>,
  requirements: readonly (readonly [node: string, needed: string, price?: number])[],
): ClosureProblem {
  const { names, numberOf } = numbering();
  const count = Object.keys(weights).map(numberOf).length;
  const [from, to] = ([0, 1] as const).map((end) => requirements.map((pair) => numberOf(pair[end])));
  if (names.length > count) throw new NetworkError(`the node "${names[count]}" has no weight`);
  return {
    weights: Object.values(weights),
    from,
    to,
    capacity: requirements.map(([, , price = Infinity]) => price),
    names,
  };
}

export interface ClosureOptions {
  /** Amounts up to this count as zero, for inputs that carry rounding errors already. @defaultValue 0 */
  readonly tolerance?: number;
}

export interface Closure {
  readonly finite: true;
  /** The finite weights of the chosen nodes, plus the prices of the broken requirements. */
  readonly value: number;
  /** 1 for the nodes of the smallest optimal set. */
  readonly chosen: Uint8Array;
  /** 0 when all arithmetic was exact. Otherwise no set is cheaper by more than this. */
  readonly tolerance: number;
  /** Describes every optimal set. */
  all(): OptimalSets;
  /** The nodes of `chosen`, if the problem has names. */
  readonly chosenNames?: string[];
}

/** The cheapest set of nodes that meets, or pays for, every requirement. */
export function minimumClosure(problem: ClosureProblem, options: ClosureOptions = {}): Closure | NoFiniteCut {
  refuseNearMiss(problem, 'capacity');
  refuseNearMiss(options, 'tolerance');
  const { tolerance = 0 } = options;
  const { from, to, capacity = new Float64Array(from.length).fill(Infinity) } = problem;
  const weights = new Float64Array(problem.weights);
  const arcs = checkedArcs({ from, to, capacity }, weights.length);
  const side = takeInfiniteWeights(weights);
  const solution = solve({ arcs, weights, side, tolerance, keepFlow: false, spaceFor: fastestSpace });
  if (!solution.finite) return solution;
  return {
    finite: true,
    value: solution.value + setAside(weights, solution),
    chosen: solution.smallest,
    tolerance: solution.tolerance,
    all: () => solution.optimalSets(),
    ...(problem.names && { chosenNames: problem.names.filter((_, node) => solution.smallest[node]) }),
  };
}

/** The huge weights of chosen nodes, which the solver took for infinite. */
function setAside(weights: Float64Array, { units, smallest }: Solution): number {
  let total = 0;
  for (let node = 0; units.weights !== weights && node < weights.length; node++)
    if (smallest[node] && units.weights[node] === 0) total += weights[node];
  return total;
}

function takeInfiniteWeights(weights: Float64Array): Uint8Array {
  const side = new Uint8Array(weights.length);
  for (let node = 0; node < weights.length; node++) {
    if (Number.isFinite(weights[node])) continue;
    if (Number.isNaN(weights[node])) throw new NetworkError(`the weight of node ${node} is not a number`);
    side[node] = weights[node] < 0 ? INSIDE : OUTSIDE;
    weights[node] = 0;
  }
  return side;
}
