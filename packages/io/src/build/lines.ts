// Ids as UTF-8, each followed by a line feed: the form in which the readers of large files pass them.
import { limits } from '../limits.js';

/** An id that the general reader would change, skip or remark on: blank, padded, an escaped formula, or a footer's label. */
const NEEDS_CARE = /\n(?:[\s'#`]|(?:grand )?totals?:?\n|sum:?\n|Err:|(?<=\s\n))/i;

/** For one id, or for several with line feeds between. */
export const needsCare = (ids: string): boolean => NEEDS_CARE.test(`\n${ids}\n`);

const textOf = (lines: Uint8Array): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(lines);

export function idsIn(lines: Uint8Array): string[] {
  const ids = textOf(lines).split('\n');
  ids.pop();
  return ids;
}

/** Null unless these students can be taken as they are. */
export function soundStudentsIn(lines: Uint8Array): string[] | null {
  const text = textOf(lines.subarray(0, -1));
  if (needsCare(text)) return null;
  const ids = text.split('\n');
  for (let i = 0; i < ids.length; i++) if (ids[i].length > limits.idLength) return null;
  return ids.length <= limits.students ? ids : null;
}

/** Null unless these ids can be taken as they are. */
export function linesOf(ids: readonly string[]): Uint8Array | null {
  const text = ids.join('\n');
  return needsCare(text) || ids.some((id) => id.includes('\n'))
    ? null
    : new TextEncoder().encode(`${text}\n`);
}

export function areSame(a: Uint8Array, b: Uint8Array | null): boolean {
  if (a.length !== b?.length) return false;
  for (let i = 0; a !== b && i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Turns numbers of lines into the `indices` of those lines. Null leaves them as they are. */
export function renumber(numbers: Int32Array, indices: Int32Array | null): void {
  for (let i = 0; indices && i < numbers.length; i++) numbers[i] = indices[numbers[i]];
}
