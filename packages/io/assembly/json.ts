// Copies a problem file without its long lists of ids. Each list that has nothing but plain ids is numbered in the
// dictionary of its key, and leaves its own number among that key's lists in its place. The rest is not checked here.
import { Ints } from '../../../tooling/assembly/arrays';
import { begin, counts, dictionary, DICTIONARIES, finish, GIVEN_UP, input, mark, output } from './buffers';

const SPACE = 32,
  QUOTE = 34,
  COMMA = 44,
  COLON = 58,
  OPEN_LIST = 91,
  BACKSLASH = 92,
  CLOSE_LIST = 93,
  OPEN = 123,
  CLOSE = 125;
/** In place of an address. */
const UNFINISHED: usize = 0,
  NOT_PLAIN: usize = 1;

/** The keys at the top, and under each the keys of lists. */
const SECTIONS: StaticArray<string> = ['students', 'schools', 'twoStage', 'twoStage'];
const LISTS: StaticArray<string> = ['preferences', 'priorities', 'absentStudents', 'absentSchools'];

let depth = 0;
/** A bit for each list that the present section may hold. */
let wanted = 0;
const listCounts = changetype<Ints>(memory.data(4 * DICTIONARIES));

function isWord(start: usize, size: i32, word: string): bool {
  if (size !== word.length) return false;
  for (let i = 0; i < size; i++) if (<i32>load<u8>(start + i) !== word.charCodeAt(i)) return false;
  return true;
}

class Text {
  /** The first quote, backslash or control character. Zeros follow the input. */
  @inline
  static stop(at: usize): usize {
    let found: i32;
    do {
      const bytes = v128.load(at);
      const signs = v128.or(
        i8x16.eq(bytes, i8x16.splat(<i8>QUOTE)),
        i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH)),
      );
      found = i8x16.bitmask(v128.or(signs, i8x16.lt_u(bytes, i8x16.splat(<i8>SPACE))));
      at += 16;
    } while (found === 0);
    return at - 16 + ctz(found);
  }

  @inline
  static skipSpace(at: usize): usize {
    for (
      let byte = <i32>load<u8>(at);
      byte <= SPACE && (byte === SPACE || byte === 10 || byte === 13 || byte === 9);
    )
      byte = <i32>load<u8>(++at);
    return at;
  }
}

/** From after the opening bracket to after the closing one. Whole numbers are ids too. */
function readList(at: usize, end: usize, list: i32): usize {
  const ids = dictionary(list);
  at = Text.skipSpace(at);
  if (<i32>load<u8>(at) === CLOSE_LIST) return at + 1;
  while (at < end) {
    let stop = at;
    if (<i32>load<u8>(at) === QUOTE) {
      stop = Text.stop(++at);
      if (<i32>load<u8>(stop) !== QUOTE) return stop < end ? NOT_PLAIN : UNFINISHED;
      ids.add(at, <i32>(stop++ - at));
    } else {
      while (<u32>load<u8>(stop) - 48 < 10) stop++;
      if (stop >= end) return UNFINISHED;
      if (stop === at || stop - at > 15 || (load<u8>(at) === 48 && stop - at > 1)) return NOT_PLAIN;
      ids.add(at, <i32>(stop - at));
    }
    at = Text.skipSpace(stop);
    if (<i32>load<u8>(at) !== COMMA)
      return <i32>load<u8>(at) === CLOSE_LIST ? at + 1 : at < end ? NOT_PLAIN : UNFINISHED;
    at = Text.skipSpace(at + 1);
  }
  return UNFINISHED;
}

function listOf(start: usize, size: i32): i32 {
  if (depth === 1) wanted = 0;
  for (let list = 0; list < DICTIONARIES; list++) {
    if (depth === 1) wanted |= (<i32>isWord(start, size, unchecked(SECTIONS[list]))) << list;
    else if ((wanted >> list) & 1 && (depth === 3 || list > 1) && isWord(start, size, unchecked(LISTS[list])))
      return list;
  }
  return -1;
}

function writeNumber(to: usize, number: i32): usize {
  let end = to + 1;
  for (let rest = number; rest >= 10; rest /= 10) end++;
  for (let at = end; at > to; number /= 10) store<u8>(--at, 48 + (number % 10));
  return end;
}

/** Each mark is a list: its dictionary, and how many of that one's numbers there are after it. */
export function scanJson(size: i32): i32 {
  const end = input + size;
  let at = input,
    to = output;
  memory.fill(end, 0, 32);
  for (begin(); at < end;) {
    const byte = <i32>load<u8>(at);
    if (byte !== QUOTE) {
      depth += <i32>(byte === OPEN || byte === OPEN_LIST) - <i32>(byte === CLOSE || byte === CLOSE_LIST);
      store<u8>(to++, byte);
      at++;
      continue;
    }
    let stop = Text.stop(at + 1);
    const plainUpTo = stop;
    while (stop < end && <i32>load<u8>(stop) !== QUOTE)
      stop = Text.stop(stop + (<i32>load<u8>(stop) === BACKSLASH ? 2 : 1));
    let next = Text.skipSpace(stop + 1);
    const isKey = <i32>load<u8>(next) === COLON;
    if (isKey) next = Text.skipSpace(next + 1);
    if (next >= end) break;
    const list = isKey ? listOf(at + 1, <i32>(stop - at - 1)) : -1;
    const isList = list >= 0 && <i32>load<u8>(next) === OPEN_LIST;
    // A number of the file's own would pass for a list's, and an escape could hide such a key.
    if (
      (isKey && plainUpTo < stop && (depth !== 4 || wanted > 3)) ||
      (list >= 0 && !isList && load<u8>(next) !== 110)
    )
      return GIVEN_UP;
    const before = isList ? dictionary(list).added : 0;
    const after = isList ? readList(next + 1, end, list) : NOT_PLAIN;
    if (isList && after <= NOT_PLAIN) {
      dictionary(list).flush();
      dictionary(list).length = before;
    }
    if (after === UNFINISHED) break;
    for (let i: usize = 0; at + i < next; i += 16) v128.store(to + i, v128.load(at + i));
    to += next - at;
    at = next;
    if (after === NOT_PLAIN) continue;
    to = writeNumber(to, listCounts[list]);
    // Whatever follows the list must not run into its number.
    store<u8>(to++, SPACE);
    listCounts[list] = listCounts[list] + 1;
    mark(list, dictionary(list).added, 0);
    at = after;
  }
  counts[1] = <i32>(to - output);
  return finish(at);
}
