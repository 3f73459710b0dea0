import type { Lists } from '@smcut/lattice';
import { limits } from '../../limits.js';
import { repeatedKeyIn } from '../syntax.js';
import { isValid } from '../text.js';
import { Gathered, Kernel, LARGE, readerOf } from './kernel.js';

// A large problem file, from its bytes: its lists of plain ids are taken out, and the little that is left is parsed.

const KEYS = ['preferences', 'priorities', 'absentStudents', 'absentSchools'] as const;
export type PackedKey = (typeof KEYS)[number];

/** The lists under one key, of which the document has only the numbers. Their items are numbers of `lines`. */
export interface PackedLists extends Lists {
  readonly lines: Uint8Array;
}

export type Packed = Readonly<Record<PackedKey, PackedLists>>;

/** Null if the general reader must take it, as for any fault, whose place only that can tell. */
export function parsePacked(bytes: Uint8Array): { value: unknown; packed: Packed } | null {
  const kernel =
    bytes.length >= LARGE && bytes.length <= limits.documentBytes && Kernel.forFile(bytes.length);
  if (!kernel) return null;
  const rest = new Gathered(new Uint8Array(bytes.length >> 2));
  const lists = KEYS.map(() => ({
    start: new Gathered(Int32Array.of(0)),
    items: new Gathered(new Int32Array(bytes.length >> 3)),
  }));
  for (const { start } of lists) start.push(0);
  for (const pieces = kernel.pieces(readerOf(bytes), false, kernel.exports.scanJson); !pieces.next().done;) {
    const { marks } = kernel;
    for (let at = 0; at < marks.length; at += 3)
      lists[marks[at]].start.push(lists[marks[at]].items.length + marks[at + 1]);
    lists.forEach(({ items }, key) => items.append(kernel.dictionary(key).numbers));
    rest.append(kernel.output);
  }
  const packed = lists.map(({ start, items }, key) => ({
    start: start.items,
    items: items.items,
    lines: kernel.dictionary(key).pool.slice(),
  }));
  if (!kernel.isDone || !packed.every(({ lines }) => isValid(lines, 'utf-8'))) return null;
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(rest.items);
    const value: unknown = JSON.parse(text);
    if (repeatedKeyIn(text, value)) return null;
    return { value, packed: Object.fromEntries(KEYS.map((key, index) => [key, packed[index]])) as Packed };
  } catch {
    return null;
  }
}
