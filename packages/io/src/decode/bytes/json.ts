import type { Lists } from '@smcut/lattice';
import { idsIn, soundStudentsIn } from '../../build/lines.js';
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

export interface Packed extends Readonly<Record<PackedKey, PackedLists>> {
  /** If all students had just an id and a plain list, and so were taken out too: their ids. Their lists are the preferences. */
  readonly students?: { readonly ids: readonly string[]; readonly lines: Uint8Array };
}

/** The column of the ids of the students who were taken out. */
const IDS = 4;
const LINE_FEED = 10;

/** Students who were taken out, as the document would have had them. */
export const asFields = (ids: readonly string[]): object[] =>
  ids.map((id, preferences) => ({ id, preferences }));

/** Puts them back, unless they can all be taken at once. */
function studentsIn(value: unknown, numbers: Int32Array, pool: Uint8Array): Packed['students'] {
  if (numbers.length === 0) return undefined;
  const root = value as { students: unknown[] };
  let [count, end] = [0, 0];
  for (; numbers[count] === count; count++) while (pool[end++] !== LINE_FEED);
  const lines = end === pool.length ? pool : pool.subarray(0, end);
  const ids = count === numbers.length && root.students.length === 0 && soundStudentsIn(lines);
  if (ids) return { ids, lines };
  const all = idsIn(pool);
  root.students = [...asFields(Array.from(numbers, (line) => all[line])), ...root.students];
  return undefined;
}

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
  const students = new Gathered(new Int32Array(bytes.length >> 5));
  for (const { start } of lists) start.push(0);
  for (const pieces = kernel.pieces(readerOf(bytes), false, kernel.exports.scanJson); !pieces.next().done;) {
    const { marks } = kernel;
    for (let at = 0; at < marks.length; at += 3)
      lists[marks[at]].start.push(lists[marks[at]].items.length + marks[at + 1]);
    lists.forEach(({ items }, key) => items.append(kernel.column(key).numbers));
    students.append(kernel.column(IDS).numbers);
    rest.append(kernel.output);
  }
  const pools = [0, 1].map((key) => kernel.column(key).pool.slice());
  const packed = lists.map(({ start, items }, key) => ({
    start: start.items,
    items: items.items,
    lines: pools[/Schools|preferences/.test(KEYS[key]) ? 0 : 1],
  }));
  if (!kernel.isDone || !pools.every((lines) => isValid(lines, 'utf-8'))) return null;
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(rest.items);
    const value: unknown = JSON.parse(text);
    if (repeatedKeyIn(text, value)) return null;
    const [preferences, priorities, absentStudents, absentSchools] = packed;
    const whole = studentsIn(value, students.items, pools[1]);
    return { value, packed: { preferences, priorities, absentStudents, absentSchools, students: whole } };
  } catch {
    return null;
  }
}
