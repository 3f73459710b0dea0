import { pseudoflow } from './pseudoflow.js';
import type { Edges } from './residual.js';

/** Zeros for a graph's arrays, with the pseudoflow that works on them. */
export interface Space extends Edges {
  run(): void;
}

export function plainSpace(nodeCount: number, edgeCount: number): Space {
  const edges = {
    start: new Int32Array(nodeCount + 1),
    head: new Int32Array(edgeCount),
    twin: new Int32Array(edgeCount),
    room: new Float64Array(edgeCount),
    excess: new Float64Array(nodeCount),
  };
  return { ...edges, run: () => pseudoflow(edges) };
}
