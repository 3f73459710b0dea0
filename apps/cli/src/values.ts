// Parsers for the values of flags.
import { parseNumber } from '@smcut/io';
import { InvalidArgumentError } from 'commander';

type Parser<T> = (text: string) => T;

function numberThat(fits: (value: number) => boolean, wanted: string): Parser<number> {
  return (text) => {
    const value = parseNumber(text);
    if (value !== undefined && fits(value)) return value;
    throw new InvalidArgumentError(`It must be ${wanted}.`);
  };
}

/** @param most Past it, the work would never end or never fit. */
export const wholeFrom = (least: number, most = Infinity): Parser<number> =>
  numberThat(
    (value) => Number.isSafeInteger(value) && value >= least && value <= most,
    most < Infinity ? `a whole number from ${least} to ${most}` : `a whole number, ${least} or more`,
  );
export const integer = numberThat(Number.isSafeInteger, 'a whole number');
export const positive = numberThat((value) => value > 0, 'a number above 0');
export const nonNegative = numberThat((value) => value >= 0, 'a number that is not negative');
export const chance = numberThat((value) => value >= 0 && value <= 1, 'a probability, from 0 to 1');
export const openChance = numberThat((value) => value > 0 && value < 1, 'a probability above 0 and below 1');

export function oneOf<Name extends string>(names: readonly Name[]): Parser<Name> {
  return (text) => {
    if (names.includes(text as Name)) return text as Name;
    throw new InvalidArgumentError(`Choose from ${names.join(', ')}.`);
  };
}

/** For a flag that can be given again. */
export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** For a flag with commas between its values, which can also be given again. */
export function listOf<T>(parse: Parser<T>): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((item) => parse(item.trim()))];
}

/** For a flag whose first value would be lost to a second. */
export function once<T>(parse: Parser<T>): (text: string, earlier?: T) => T {
  return (text, earlier) => {
    const value = parse(text);
    if (earlier === undefined || earlier === value) return value;
    throw new InvalidArgumentError(`It takes one value, and already has '${String(earlier)}'.`);
  };
}

/** For an upper limit. Given twice, both hold. */
export function tightest(parse: Parser<number>): (text: string, earlier?: number) => number {
  return (text, earlier = Infinity) => Math.min(earlier, parse(text));
}

/** A scenario from 1, or one for each round of a tree, as in 2.1. */
export const history: Parser<number | number[]> = (text) =>
  /^[1-9]\d*(\.[1-9]\d*)+$/.test(text) ? text.split('.').map(Number) : wholeFrom(1)(text);
