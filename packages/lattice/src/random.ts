/** A source of uniform numbers in [0, 1), such as `Math.random`. */
export type Random = () => number;

/** The finaliser of MurmurHash3: every input bit reaches every output bit. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * A repeatable generator (Doty-Humphrey's sfc32) with 32 random bits a number, the same in every
 * JavaScript engine. Each `stream` of a seed is independent and costs nothing to reach, so work can be
 * shared out in any order. Not for secrets.
 */
export function seededRandom(seed: number, stream = 0): Random {
  const state = Int32Array.of(
    mix(seed | 0),
    mix(stream ^ 0x9e3779b9),
    mix(Math.floor(seed / 2 ** 32) ^ mix(Math.floor(stream / 2 ** 32) + 1)),
    1,
  );
  const next = (): number => {
    const b = state[1];
    const c = state[2];
    const word = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + word;
    return (word >>> 0) / 2 ** 32;
  };
  for (let warmUp = 0; warmUp < 12; warmUp++) next();
  return next;
}

/** Lottery numbers that are drawn from an id have up to eleven digits, which a spreadsheet still shows in full. */
const ID_NUMBERS = 1e11 - 1;

/** A lottery number from 1 that depends on nothing but the seed and the id. */
export function numberOfId(seed: number, id: string): number {
  let low = mix(seed ^ 0x9e3779b9);
  let high = mix(Math.floor(seed / 2 ** 32) + low);
  for (let i = 0; i < id.length; i++) {
    low = mix(low + id.charCodeAt(i) + high);
    high = mix(high ^ (low + 0x7f4a7c15));
  }
  return 1 + Math.floor((((high >>> 0) + (mix(low + id.length) >>> 0) / 2 ** 32) / 2 ** 32) * ID_NUMBERS);
}

/** Puts `items` in uniformly random order, in place. */
export function shuffle(items: Int32Array, random: Random): Int32Array {
  for (let last = items.length - 1; last > 0; last--) {
    const pick = Math.floor(random() * (last + 1));
    const item = items[pick];
    items[pick] = items[last];
    items[last] = item;
  }
  return items;
}

/** A uniform integer in [0, limit). */
export function randomBelow(limit: bigint, random: Random): bigint {
  const bits = limit.toString(2).length;
  for (;;) {
    let drawn = 0n;
    for (let have = 0; have < bits; have += 24)
      drawn = (drawn << 24n) | BigInt(Math.floor(random() * 2 ** 24));
    drawn = BigInt.asUintN(bits, drawn);
    if (drawn < limit) return drawn;
  }
}
