// What the scanners share. The caller puts a piece of the file in `input`, and takes out what was found in it.
import { allocate, Ints, NO_INTS } from '../../../tooling/assembly/arrays';
import { Dictionary, setSalt } from './dictionary';

export const DICTIONARIES = 4;
/** What a scanner returns if the general reader must take over from the start of its input. */
export const GIVEN_UP = -1;

export let input: usize = 0;
/** Numbers, and bytes, whose meaning is each scanner's own. */
export let marks = NO_INTS;
export let ranks = NO_INTS;
export let output: usize = 0;
/** How many marks there are, how many bytes of output, and whether the ranks matter. */
export let counts = NO_INTS;
let dictionaries = NO_INTS;

/** @param size The most bytes of input at once. */
export function reserve(size: i32, salt: i32): void {
  setSalt(salt);
  input = allocate(size + 64);
  output = allocate(2 * size + 64);
  marks = Ints.of(3 * size + 3);
  ranks = Ints.of(size >> 1);
  counts = Ints.of(3);
  dictionaries = Ints.of(DICTIONARIES);
  for (let i = 0; i < DICTIONARIES; i++)
    dictionaries[i] = changetype<i32>(Dictionary.of(i === 0 ? size : size >> 1));
}

export function dictionary(index: i32): Dictionary {
  return changetype<Dictionary>(dictionaries[index]);
}

export function clear(index: i32): void {
  dictionary(index).clear();
}

export function begin(): void {
  counts.fill(0, 3);
  for (let i = 0; i < DICTIONARIES; i++) dictionary(i).length = 0;
}

/** Returns how many bytes of the input were used. */
export function finish(at: usize): i32 {
  for (let i = 0; i < DICTIONARIES; i++) dictionary(i).flush();
  return <i32>(at - input);
}

export function mark(kind: i32, first: i32, second: i32): void {
  const at = counts[0];
  marks[at] = kind;
  marks[at + 1] = first;
  marks[at + 2] = second;
  counts[0] = at + 3;
}
