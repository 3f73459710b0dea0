/**
 * Numbers strings in order of arrival. It does the work of a `Map`, which looking up millions of ids spends
 * most of a reading in: open addressing over one typed array touches less memory and gives the garbage
 * collector nothing to trace.
 */
export class Numbering {
  readonly strings: string[] = [];
  /** Pairs of a hash and 1 + a number, or zeros. At most half of them are in use. */
  private slots = new Int32Array(64);

  /** The number of `text`, or -1. */
  indexOf(text: string): number {
    const { slots, strings } = this;
    const hash = hashOf(text);
    const mask = slots.length - 2;
    for (let at = hash & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === hash && strings[slots[at + 1] - 1] === text) return slots[at + 1] - 1;
    }
    return -1;
  }

  /** Gives `text` the next number. */
  add(text: string): number {
    const count = this.strings.push(text);
    this.reserve(0);
    this.insert(hashOf(text), count);
    return count - 1;
  }

  /** Makes room for this many more. */
  reserve(more: number): void {
    const old = this.slots;
    if (4 * (this.strings.length + more) <= old.length) return;
    this.slots = new Int32Array(2 ** (34 - Math.clz32(this.strings.length + more)));
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.insert(old[at], old[at + 1]);
  }

  private insert(hash: number, value: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = hash & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = hash;
    slots[at + 1] = value;
  }
}

/** Differs from run to run, so that no file collides by design. Numbers do not depend on it. */
export const SALT = (Math.random() * 2 ** 32) | 0;

/** FNV-1a, with the high bits folded down to where the mask looks. `blur` is bits to set in every character. */
export function hashOf(text: string, blur = 0): number {
  let hash = SALT;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ (text.charCodeAt(i) | blur), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
