import { SALT } from '../../numbering.js';

/** An id of up to this many bytes lies whole in its slot, with its length, so that finding it reads one cache line. */
const INLINE = 11;
const BATCH = 1024;
const LINE_FEED = 10;

const mix = (a: number, b: number, c: number): number => {
  const hash = Math.imul(
    Math.imul(a ^ SALT, 0x9e3779b1) +
      Math.imul(b ^ (a >>> 15), 0x85ebca6b) +
      Math.imul(c ^ (b >>> 13), 0xc2b2ae35),
    0x27d4eb2f,
  );
  return (hash ^ (hash >>> 15)) << 2;
};

/**
 * Numbers the distinct pieces of one file in order of arrival, without making strings. Pieces are looked up a
 * batch at a time, so that the processor can wait for many slots at once.
 */
export class Dictionary {
  /** For each piece added, its number. It is complete after `flush`. */
  numbers: Int32Array;
  length = 0;
  /** Slots of three words and 1 + a number, or zeros. At most half are in use. */
  private slots = new Int32Array(1024);
  /** For each number, where its first piece starts and ends. */
  private readonly bounds: number[] = [];
  /** For each piece of the batch: three words, its start and its end. */
  private readonly batch = new Int32Array(5 * BATCH);
  private pending = 0;
  /** Keeps the early reads from being optimised away. */
  touched = 0;
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    expected: number,
  ) {
    this.numbers = new Int32Array(expected + BATCH);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  add(start: number, end: number): void {
    const { batch, view } = this;
    const at = 5 * this.pending;
    const size = end - start;
    if (size <= INLINE && start + 12 <= this.bytes.length) {
      batch[at] = view.getInt32(start, true) & (size >= 4 ? -1 : ~(-1 << (8 * size)));
      batch[at + 1] = size <= 4 ? 0 : view.getInt32(start + 4, true) & (size >= 8 ? -1 : ~(-1 << (8 * size)));
      batch[at + 2] = (size <= 8 ? 0 : view.getInt32(start + 8, true) & ~(-1 << (8 * size))) | (size << 24);
    } else this.digest(at, start, size);
    batch[at + 3] = start;
    batch[at + 4] = end;
    if (++this.pending === BATCH) this.flush();
  }

  /** The same words by the byte. Those of a long piece are hashes, and the last is negative. */
  private digest(at: number, start: number, size: number): void {
    const { batch, bytes } = this;
    batch[at] = batch[at + 1] = 0;
    batch[at + 2] = size <= INLINE ? size << 24 : -size;
    for (let i = 0; i < size; i++) {
      if (size <= INLINE) batch[at + (i >> 2)] |= bytes[start + i] << (8 * i);
      else batch[at + (i & 1)] = Math.imul(batch[at + (i & 1)] ^ bytes[start + i], 0x01000193) + SALT;
    }
  }

  flush(): void {
    const { batch, bounds, pending } = this;
    while (4 * (bounds.length + 2 * pending) > this.slots.length) this.grow();
    if (this.length + pending > this.numbers.length) {
      const larger = new Int32Array(Math.ceil(1.5 * this.numbers.length) + BATCH);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    const { slots, numbers } = this;
    const mask = slots.length - 4;
    let touched = 0;
    for (let at = 0; at < 5 * pending; at += 5)
      touched |= slots[mix(batch[at], batch[at + 1], batch[at + 2]) & mask];
    this.touched = touched;
    for (let at = 0, next = this.length; at < 5 * pending; at += 5) {
      const a = batch[at];
      const b = batch[at + 1];
      const c = batch[at + 2];
      let slot = mix(a, b, c) & mask;
      for (; slots[slot + 3] !== 0; slot = (slot + 4) & mask) {
        if (
          slots[slot] === a &&
          slots[slot + 1] === b &&
          slots[slot + 2] === c &&
          (c >= 0 || areEqual(this.bytes, bounds[2 * slots[slot + 3] - 2], batch[at + 3], -c))
        )
          break;
      }
      if (slots[slot + 3] === 0) {
        slots[slot] = a;
        slots[slot + 1] = b;
        slots[slot + 2] = c;
        slots[slot + 3] = bounds.push(batch[at + 3], batch[at + 4]) >> 1;
      }
      numbers[next++] = slots[slot + 3] - 1;
    }
    this.length += pending;
    this.pending = 0;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 3] === 0) continue;
      let slot = mix(old[at], old[at + 1], old[at + 2]) & (slots.length - 4);
      while (slots[slot + 3] !== 0) slot = (slot + 4) & (slots.length - 4);
      for (let word = 0; word < 4; word++) slots[slot + word] = old[at + word];
    }
  }

  /** The distinct pieces in order, each followed by a line feed. */
  lines(): Uint8Array {
    const { bounds, bytes } = this;
    let size = 0;
    for (let i = 0; i < bounds.length; i += 2) size += bounds[i + 1] - bounds[i] + 1;
    const lines = new Uint8Array(size);
    for (let i = 0, at = 0; i < bounds.length; i += 2) {
      for (let from = bounds[i]; from < bounds[i + 1]; from++) lines[at++] = bytes[from];
      lines[at++] = LINE_FEED;
    }
    return lines;
  }
}

export function areEqual(bytes: Uint8Array, one: number, other: number, size: number): boolean {
  // Ids that are near each other tend to differ at the end.
  for (let i = size - 1; i >= 0; i--) if (bytes[one + i] !== bytes[other + i]) return false;
  return true;
}
