export { arithmetic, commonDenominator } from './arithmetic.js';
export { checkCut } from './check.js';
export {
  type Closure,
  closureFrom,
  type ClosureOptions,
  type ClosureProblem,
  minimumClosure,
} from './closure.js';
export { type CostFlow, type CostNetwork, minimumCostFlow } from './cost-flow.js';
export { type Cut, type CutOptions, minimumCut } from './cut.js';
export { type DimacsOptions, formatDimacs, parseDimacs } from './dimacs.js';
export { NetworkError } from './errors.js';
export { type Arcs, type Network, networkFrom } from './network.js';
export type { NoFiniteCut, OptimalSets } from './solve.js';
