// The one policy on numbers, for every package.
//
// 1. Doubles add integers exactly up to 2^53, so short decimals and fractions are scaled to integers, and
//    compared exactly while they fit. Then 0.1 + 0.2 ties with 0.3, as the user meant.
// 2. Past that, small amounts count as zero, by a share of the amounts in play. A result then reports a
//    tolerance that covers all that was ignored: no answer is better than it by more.
// 3. Amounts whose sum would overflow are refused.

/** A few units in the last place: what a short computation on exact inputs may be off by. */
const ROUNDING = 2 ** -50;
/** Past this size, ROUNDING would let too many numbers pass for integers by chance. */
const RECOGNISABLE = 2 ** 42;

function makesInteger(amount: number, factor: number): boolean {
  const scaled = Math.abs(amount * factor);
  const nearest = Math.round(scaled);
  if (scaled < RECOGNISABLE) return Math.abs(scaled - nearest) <= scaled * ROUNDING;
  return nearest / factor === Math.abs(amount);
}

/** The denominator of the simplest fraction that rounds to `amount`, or Infinity. */
function denominatorOf(amount: number): number {
  const size = Math.abs(amount);
  for (let power = 1; power <= 1e15 && size * power < RECOGNISABLE; power *= 10) {
    if (makesInteger(size, power)) return power / greatestCommonDivisor(power, Math.round(size * power));
  }
  // The denominators of the continued fraction's convergents.
  let rest = size % 1;
  for (let earlier = 0, latest = 1; latest * latest * Math.max(size, 1e-6) < RECOGNISABLE;) {
    if (makesInteger(size, latest)) return latest;
    [earlier, latest] = [latest, Math.floor(1 / rest) * latest + earlier];
    rest = (1 / rest) % 1;
  }
  return Infinity;
}

function greatestCommonDivisor(a: number, b: number): number {
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

/**
 * The least multiple of `known` that turns every finite amount into an integer, reading 0.1 as a tenth
 * and 0.333… as a third. It is `Infinity` when there is none below 2^53.
 */
export function commonDenominator(amounts: ArrayLike<number>, known = 1): number {
  for (let i = 0; i < amounts.length && known < Infinity; i++) {
    const amount = amounts[i];
    if (amount === Math.floor(amount) || makesInteger(amount, known)) continue;
    const own = denominatorOf(amount);
    known = own === Infinity ? own : (known / greatestCommonDivisor(known, own)) * own;
    if (known > Number.MAX_SAFE_INTEGER) return Infinity;
  }
  return known;
}

export function scaled(amounts: Float64Array, factor: number): Float64Array {
  const units = new Float64Array(amounts.length);
  for (let i = 0; i < amounts.length; i++) units[i] = Math.round(amounts[i] * factor);
  return units;
}

export interface Sizes {
  /** Of the finite absolute values. */
  readonly total: number;
  readonly largest: number;
  readonly allIntegers: boolean;
}

export function sizesOf(amounts: Float64Array): Sizes {
  let total = 0;
  let largest = 0;
  let allIntegers = true;
  for (let i = 0; i < amounts.length; i++) {
    const size = Math.abs(amounts[i]);
    if (size === Infinity) continue;
    total += size;
    if (size > largest) largest = size;
    allIntegers = size === Math.floor(size) && allIntegers;
  }
  return { total, largest, allIntegers };
}

/** The margins of the policy. Each takes the size of the amounts in play. */
export const arithmetic = {
  /** Whether whole numbers of this total size add up exactly. */
  fits: (size: number): boolean => size <= Number.MAX_SAFE_INTEGER,
  /** The most by which a few operations can be off. */
  rounding: (size: number): number => size * ROUNDING,
  /** What counts as zero beside this amount, where arithmetic cannot be exact. */
  negligible: (size: number): number => size * 2 ** -44,
  /** The same for the results of a caller's function, which may have added many amounts or cancelled them. */
  noise: (size: number): number => Math.max(size * 1e-11, 1e-14),
  /** How far two separate computations of one amount, such as a solver's and ours, may drift apart. */
  drift: (size: number): number => size * 1e-9,
} as const;
