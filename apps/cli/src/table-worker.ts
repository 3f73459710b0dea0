// Reads one large table ahead, on a thread of its own.
import { parentPort, workerData } from 'node:worker_threads';
import { scanFile } from './ahead.js';

/** The buffers of the typed arrays in a value, which can then be handed over without a copy. */
function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

const { path, size } = workerData as { path: string; size: number };
const found = scanFile(path, size);
parentPort?.postMessage(found, buffersIn(found));
