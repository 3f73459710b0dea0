import { closeSync, openSync, readSync } from 'node:fs';
import { type ReadAhead, readAhead } from '@smcut/io';

/** Goes through a large table without loading it. A failure is left for the real reading to report. */
export function scanFile(path: string, size: number, known?: Uint8Array): ReadAhead | null {
  try {
    const descriptor = openSync(path, 'r');
    try {
      return readAhead((buffer) => readSync(descriptor, buffer), size, known);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return null;
  }
}
