import { figure } from '../words/text.js';

/** Two decimals at most, unless that would hide a small number. */
export const rounded = (value: number): string =>
  figure(Math.abs(value) < 0.1 ? value : Number(value.toFixed(2))).replace('-', '−');

export const signed = (value: number): string => `${value > 0 ? '+' : ''}${rounded(value)}`;

export const rotationName = (rotation: number): string => `ρ${rotation}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
