import { figure } from '../words/text.js';

/** Two decimals at most, unless that would hide a small number. What is left of a sum that cancels is 0. */
export const rounded = (value: number): string =>
  figure(Number(value.toFixed(Math.abs(value) < 0.1 ? 9 : 2))).replace('-', '−');

/** Exactly two decimals, so that a column lines up. */
export function twoDecimals(value: number): string {
  const [whole, decimals] = Math.abs(value).toFixed(2).split('.');
  return `${value <= -0.005 ? '−' : ''}${figure(Number(whole))}.${decimals}`;
}

export function signed(value: number, format = rounded): string {
  return `${value > 0 && format(value) !== format(0) ? '+' : ''}${format(value)}`;
}

/** A format for means with enough decimals, from two to four, to tell these apart. */
export function meansLike(means: readonly number[]): (mean: number) => string {
  const kinds = (decimals: number): number => new Set(means.map((mean) => mean.toFixed(decimals))).size;
  const decimals = [2, 3].find((few) => kinds(few) === kinds(4)) ?? 4;
  return (mean) => mean.toFixed(decimals);
}

export const rotationName = (rotation: number): string => `ρ${rotation}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
