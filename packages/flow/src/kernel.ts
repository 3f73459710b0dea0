// Room for a large graph in WebAssembly's memory, where `../assembly` runs the pseudoflow. Only closures import it, so
// that a bundle of `minimumCut` stays small.
import { KERNEL } from './kernel.wasm.js';
import { plainSpace, type Space } from './space.js';

interface Kernel extends Record<'start' | 'head' | 'twin' | 'room' | 'excess', { readonly value: number }> {
  readonly memory: { readonly buffer: ArrayBuffer };
  reserve(nodeCount: number, edgeCount: number): void;
  begin(nodeCount: number): void;
  advance(nodeCount: number, trees: number): number;
}

/** As much of WebAssembly as is used here. Its own types come only with those of a browser. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Kernel };
};
declare function atob(text: string): string;

/** In nodes and edges together: what repays the set-up, and what fits in 2 GiB. */
const [LEAST, MOST] = [2 ** 15, 2 ** 24];
const TREES_AT_ONCE = 256;

let compiled: object | undefined;

/** @throws If WebAssembly is forbidden, or has no memory for the graph. */
export function kernelSpace(nodeCount: number, edgeCount: number): Space {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL), (byte) => byte.charCodeAt(0)));
  const kernel = new WebAssembly.Instance(compiled).exports;
  kernel.reserve(nodeCount, edgeCount);
  const { buffer } = kernel.memory;
  return {
    start: new Int32Array(buffer, kernel.start.value, nodeCount + 1),
    head: new Int32Array(buffer, kernel.head.value, edgeCount),
    twin: new Int32Array(buffer, kernel.twin.value, edgeCount),
    room: new Float64Array(buffer, kernel.room.value, edgeCount),
    excess: new Float64Array(buffer, kernel.excess.value, nodeCount),
    run() {
      for (kernel.begin(nodeCount); kernel.advance(nodeCount, TREES_AT_ONCE););
    },
  };
}

export function fastestSpace(nodeCount: number, edgeCount: number): Space {
  try {
    if (nodeCount + edgeCount >= LEAST && nodeCount + edgeCount <= MOST)
      return kernelSpace(nodeCount, edgeCount);
  } catch {
    // A page's security policy may forbid it. The answers are the same without.
  }
  return plainSpace(nodeCount, edgeCount);
}
