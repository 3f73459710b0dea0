// What the scanners share. The caller puts a piece of the file in `input`, and takes out what was found in it.
import { allocate, Ints, NO_INTS } from '../../../tooling/assembly/arrays';
import { Column, Dictionary, setSalt } from './dictionary';

/** Columns 0 and 3 share one dictionary, and the others another. */
export const COLUMNS = 5;
/** What a scanner returns if the general reader must take over from the start of its input. */
export const GIVEN_UP = -1;

export let input: usize = 0;
/** Numbers, and bytes, whose meaning is each scanner's own. */
export let marks = NO_INTS;
export let ranks = NO_INTS;
export let output: usize = 0;
/** How many marks there are, how many bytes of output, and whether the ranks matter. */
export let counts = NO_INTS;
let columns = NO_INTS;

/** @param size The most bytes of input at once. */
export function reserve(size: i32, salt: i32): void {
  setSalt(salt);
  input = allocate(size + 64);
  output = allocate(2 * size + 64);
  marks = Ints.of(3 * size + 3);
  ranks = Ints.of(size >> 1);
  counts = Ints.of(3);
  columns = Ints.of(COLUMNS);
  const first = Dictionary.empty(),
    second = Dictionary.empty();
  for (let i = 0; i < COLUMNS; i++)
    columns[i] = changetype<i32>(Column.of(i % 3 === 0 ? first : second, i === 0 ? size : size >> 1));
}

export function column(index: i32): Column {
  return changetype<Column>(columns[index]);
}

export function clear(index: i32): void {
  column(index).dictionary.clear();
}

export function begin(): void {
  counts.fill(0, 3);
  for (let i = 0; i < COLUMNS; i++) column(i).length = 0;
}

/** Returns how many bytes of the input were used. */
export function finish(at: usize): i32 {
  for (let i = 0; i < COLUMNS; i++) column(i).flush();
  return <i32>(at - input);
}

export function mark(kind: i32, first: i32, second: i32): void {
  const at = counts[0];
  marks[at] = kind;
  marks[at + 1] = first;
  marks[at + 2] = second;
  counts[0] = at + 3;
}
