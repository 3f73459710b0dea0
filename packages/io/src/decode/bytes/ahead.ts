// A large table need never be in memory whole, and can be read on another thread, if its shape is guessed before
// the other tables are known. A wrong guess costs only the time: the reader checks it against its own plan.
import { isValid } from '../text.js';
import { readerOf } from './kernel.js';
import { scanLong, startOf, type Scanned } from './scan.js';

/** What `readAhead` found. It is plain data, and its buffers can be transferred. */
export interface ReadAhead {
  /** The first whole lines. */
  readonly head: Uint8Array;
  /** @internal */
  readonly scanned: Scanned;
}

const BUFFER_BYTES = 1 << 18;
const LINE_FEED = 10;

const isUtf8 = (bytes: Uint8Array): boolean => isValid(bytes, 'utf-8');

/**
 * Goes through a CSV file piece by piece, on any thread. Null unless it is a header and then mostly rows of two
 * ids and a rank. Give the answer to `readProblem` as the file's `ahead`.
 * @param read Fills a buffer with the file's next bytes, and returns how many; 0 at the end.
 * @param size That of the file.
 * @param known What `ahead` was given, if it is to hand. It only saves time.
 */
export function readAhead(
  read: (buffer: Uint8Array) => number,
  size: number,
  known?: Uint8Array,
): ReadAhead | null {
  const bytes = new Uint8Array(BUFFER_BYTES);
  const filled = read(bytes);
  const head = bytes.slice(0, bytes.subarray(0, filled).lastIndexOf(LINE_FEED) + 1);
  const at = startOf(head, 2);
  const separators = head.subarray(0, at).filter((byte) => ',;\t|'.includes(String.fromCharCode(byte)));
  if (at < 0 || separators.length !== 2 || separators[0] !== separators[1] || !isUtf8(head)) return null;
  const first = readerOf(bytes.subarray(at, filled));
  const shape = { separator: separators[0], from: 2, width: 3, owner: 0, item: 1, value: 2 };
  const scanned = scanLong((buffer) => first(buffer) || read(buffer), size, shape, known);
  // All other bytes were digits, separators, quotes and line ends.
  return scanned && isUtf8(scanned.ownerLines) && isUtf8(scanned.itemLines) ? { head, scanned } : null;
}
