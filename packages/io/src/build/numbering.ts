/**
 * Numbers strings in order of arrival. It does the work of a `Map`, which looking up millions of ids spends
 * most of a reading in: open addressing over one typed array touches less memory and gives the garbage
 * collector nothing to trace.
 */
export class Numbering {
  readonly strings: string[] = [];
  /** How many of them are in `slots`. The rest wait until something is looked up. */
  private known = 0;
  /** Pairs of a hash and 1 + a number, or zeros. At most two thirds of them are in use. */
  private slots = new Int32Array(64);

  /** The number of `text`, or -1. */
  indexOf(text: string): number {
    if (this.known < this.strings.length) this.catchUp();
    const { slots, strings } = this;
    const hash = hashOf(text);
    const mask = slots.length - 2;
    for (let at = hash & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === hash && strings[slots[at + 1] - 1] === text) return slots[at + 1] - 1;
    }
    return -1;
  }

  /**
   * `indexOf` for each line, without making its string. Null if one is missing, or has a byte before `-` or past
   * ASCII. All are hashed first, so that the processor can wait for many slots at once.
   */
  numbersOfLines(lines: Uint8Array): Int32Array | null {
    this.catchUp();
    const { slots, strings } = this;
    const mask = slots.length - 2;
    const numbers = new Int32Array(strings.length);
    let count = 0;
    for (let i = 0, hash = SALT; i < lines.length; i++) {
      if (lines[i] >= 45 && lines[i] < 127) hash = Math.imul(hash ^ lines[i], FNV_PRIME);
      else if (lines[i] !== LINE_FEED || count === numbers.length) return null;
      else {
        numbers[count++] = finished(hash);
        hash = SALT;
      }
    }
    for (let line = 0; line < count; line++) {
      let at = numbers[line] & mask;
      while (slots[at + 1] !== 0 && slots[at] !== numbers[line]) at = (at + 2) & mask;
      if ((numbers[line] = slots[at + 1] - 1) < 0) return null;
    }
    const lengths = new Int32Array(STRETCH);
    for (let line = 0, i = 0; line < count; line++, i++) {
      if (line % STRETCH === 0)
        for (let next = Math.min(STRETCH, count - line) - 1; next >= 0; next--)
          lengths[next] = strings[numbers[line + next]].length;
      const first = i;
      const length = lengths[line % STRETCH];
      const text = strings[numbers[line]];
      while (i - first < length && lines[i] === text.charCodeAt(i - first)) i++;
      if (i - first === length && lines[i] === LINE_FEED) continue;
      // Another string has the same hash.
      i = lines.indexOf(LINE_FEED, first);
      if ((numbers[line] = this.indexOf(new TextDecoder().decode(lines.subarray(first, i)))) < 0) return null;
    }
    return numbers.subarray(0, count);
  }

  /** Gives `text` the next number. */
  add(text: string): number {
    return this.strings.push(text) - 1;
  }

  /** As `add` for each. */
  addAll(texts: readonly string[]): void {
    const { strings } = this;
    const first = strings.length;
    strings.length += texts.length;
    for (let i = 0; i < texts.length; i++) strings[first + i] = texts[i];
  }

  private catchUp(): void {
    const { strings, slots: old, known } = this;
    this.known = strings.length;
    if (3 * strings.length >= old.length) {
      this.slots = new Int32Array(2 ** (33 - Math.clz32(1.5 * strings.length + 1))).fill(0);
      for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.insert(old[at], old[at + 1]);
    }
    if (known + 1 === strings.length) return this.insert(hashOf(strings[known]), known + 1);
    // All are hashed first, for the same reason.
    const hashes = new Int32Array(strings.length - known);
    for (let i = 0; i < hashes.length; i++) hashes[i] = hashOf(strings[known + i]);
    for (let i = 0; i < hashes.length; i++) this.insert(hashes[i], known + i + 1);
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

const FNV_PRIME = 0x01000193;
const LINE_FEED = 10;
/** This many strings are fetched together, and stay in the cache until they are compared. */
const STRETCH = 256;

/** Differs from run to run, so that no file collides by design. Numbers do not depend on it. */
export const SALT = (Math.random() * 2 ** 32) | 0;

/** FNV-1a, with the high bits folded down to where the mask looks. `blur` is bits to set in every character. */
export function hashOf(text: string, blur = 0): number {
  let hash = SALT;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ (text.charCodeAt(i) | blur), FNV_PRIME);
  return finished(hash);
}

function finished(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
