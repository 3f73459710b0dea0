import { grown } from '../../build/grown.js';
import { SALT } from '../../build/numbering.js';

/** A piece of up to this many bytes lies whole in its slot, with its length, so that finding it reads one cache line. */
export const INLINE = 11;
const BATCH = 512;
const LINE_FEED = 10;

/** For a piece of `size` bytes, `MASKS[3 * size + i]` keeps what its word `i` has of them. */
export const MASKS = Int32Array.from({ length: 3 * 13 }, (_, at) => {
  const kept = Math.floor(at / 3) - 4 * (at % 3);
  return kept >= 4 ? -1 : kept <= 0 ? 0 : ~(-1 << (8 * kept));
});

function slotOf(a: number, b: number, c: number, mask: number): number {
  const hash = Math.imul(
    Math.imul(Math.imul(a ^ SALT, 0x9e3779b1) ^ (a >>> 17) ^ b, 0x85ebca6b) ^ (b >>> 15) ^ c,
    0x27d4eb2f,
  );
  return ((hash ^ (hash >>> 15)) << 2) & mask;
}

/**
 * Numbers distinct pieces of bytes in order of arrival, without making strings. Pieces are looked up a batch at
 * a time, so that the processor can wait for many slots at once.
 */
export class Dictionary {
  /** For each piece added, its number. It is complete after `flush`. */
  numbers: Int32Array;
  length = 0;
  /** The distinct pieces in order, each followed by a line feed. */
  private pool = new Uint8Array(4096);
  private poolSize = 0;
  count = 0;
  /** Keeps the early reads of slots from being optimised away. */
  touched = 0;
  /** Slots of three words and 1 + a number, or zeros. A long piece has its hash, its place in the pool, and minus its size. */
  private slots = new Int32Array(1 << 15);
  /** For each piece of the batch: three words, and where it starts. */
  private readonly batch = new Int32Array(4 * BATCH);
  private pending = 0;

  /** @param bytes Where the pieces are. Call `flush` before it changes. */
  constructor(
    private readonly bytes: Uint8Array,
    expected: number,
  ) {
    this.numbers = new Int32Array(expected + BATCH);
  }

  get lines(): Uint8Array {
    return this.pool.slice(0, this.poolSize);
  }

  /** Adds a short piece, given the three words from its start. */
  addWords(a: number, b: number, c: number, start: number, size: number): void {
    const { batch } = this;
    const at = 4 * this.pending;
    batch[at] = a & MASKS[3 * size];
    batch[at + 1] = b & MASKS[3 * size + 1];
    batch[at + 2] = (c & MASKS[3 * size + 2]) | (size << 24);
    batch[at + 3] = start;
    if (++this.pending === BATCH) this.flush();
  }

  add(start: number, size: number): void {
    const { batch, bytes } = this;
    const at = 4 * this.pending;
    let a = 0;
    let b = 0;
    let c = size <= INLINE ? size << 24 : -size;
    for (let i = 0; i < size; i++) {
      const byte = bytes[start + i];
      if (size > INLINE) a = (Math.imul(a ^ byte, 0x01000193) + SALT) | 0;
      else if (i < 4) a |= byte << (8 * i);
      else if (i < 8) b |= byte << (8 * i);
      else c |= byte << (8 * i);
    }
    batch[at] = a;
    batch[at + 1] = b;
    batch[at + 2] = c;
    batch[at + 3] = start;
    if (++this.pending === BATCH) this.flush();
  }

  flush(): void {
    const { batch, pending } = this;
    if (6 * (this.count + pending) > this.slots.length) this.grow();
    const numbers = (this.numbers = grown(this.numbers, this.length + pending));
    const { slots } = this;
    const mask = slots.length - 4;
    let touched = 0;
    for (let at = 0, next = this.length; at < 4 * pending; at += 4)
      touched |= slots[(numbers[next++] = slotOf(batch[at], batch[at + 1], batch[at + 2], mask))];
    this.touched = touched;
    for (let at = 0, next = this.length; at < 4 * pending; at += 4, next++) {
      const c = batch[at + 2];
      let slot = numbers[next];
      for (; slots[slot + 3] !== 0; slot = (slot + 4) & mask) {
        if (slots[slot] !== batch[at] || slots[slot + 2] !== c) continue;
        if (
          c >= 0
            ? slots[slot + 1] === batch[at + 1]
            : areEqual(this.pool, slots[slot + 1], this.bytes, batch[at + 3], -c)
        )
          break;
      }
      if (slots[slot + 3] === 0) this.insert(slot, at);
      numbers[next] = slots[slot + 3] - 1;
    }
    this.length += pending;
    this.pending = 0;
  }

  private insert(slot: number, at: number): void {
    const { slots, batch, bytes, poolSize } = this;
    const c = batch[at + 2];
    const size = c < 0 ? -c : c >> 24;
    slots[slot] = batch[at];
    slots[slot + 1] = c < 0 ? poolSize : batch[at + 1];
    slots[slot + 2] = c;
    slots[slot + 3] = ++this.count;
    const pool = (this.pool = grown(this.pool, (this.poolSize += size + 1)));
    for (let i = 0; i < size; i++) pool[poolSize + i] = bytes[batch[at + 3] + i];
    pool[poolSize + size] = LINE_FEED;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * (old.length < 2 ** 21 ? 8 : 2)));
    const mask = slots.length - 4;
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 3] === 0) continue;
      let slot = slotOf(old[at], old[at + 2] < 0 ? 0 : old[at + 1], old[at + 2], mask);
      while (slots[slot + 3] !== 0) slot = (slot + 4) & mask;
      for (let word = 0; word < 4; word++) slots[slot + word] = old[at + word];
    }
  }
}

export function areEqual(
  bytes: Uint8Array,
  start: number,
  others: Uint8Array,
  from: number,
  size: number,
): boolean {
  // Ids that are near each other tend to differ at the end.
  for (let i = size - 1; i >= 0; i--) if (bytes[start + i] !== others[from + i]) return false;
  return true;
}
