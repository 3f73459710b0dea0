// Copies a problem file without its long lists of ids. Each list that has nothing but plain ids is numbered in the
// column of its key, and leaves its own number among that key's lists in its place. Students who have just an id and
// such a list leave nothing, up to the first who has more. The rest is not checked here.
import { Ints } from '../../../tooling/assembly/arrays';
import { begin, column, counts, finish, GIVEN_UP, input, mark, output } from './buffers';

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
const LIST_COUNT = 4;
/** The column of the ids of the students who are left out. */
const IDS = 4;

let depth = 0;
/** Whether the list of students is open, and all in it so far were left out. */
let isAmongPlain = false;
let isLastPiece = false;
/** In bytes: more than lies between two lists of plain students. */
const LOOK_AHEAD: usize = 4096;
/** A bit for each list that the present section may hold. */
let wanted = 0;
const listCounts = changetype<Ints>(memory.data(4 * LIST_COUNT));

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
  const ids = column(list);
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

function keep(list: i32): void {
  listCounts[list] = listCounts[list] + 1;
  mark(list, column(list).added, 0);
}

function takeBack(list: i32, length: i32): void {
  column(list).flush();
  column(list).length = length;
}

/** Past a key, its colon and the sign that opens its value. NOT_PLAIN if they are not there, or `at` is that already. */
function afterKey(at: usize, key: string, sign: i32): usize {
  if (at === NOT_PLAIN) return at;
  at = Text.skipSpace(at);
  if (<i32>load<u8>(at) !== QUOTE || !isWord(at + 1, key.length, key)) return NOT_PLAIN;
  if (<i32>load<u8>(at + key.length + 1) !== QUOTE) return NOT_PLAIN;
  return afterSign(afterSign(at + key.length + 2, COLON), sign);
}

function afterSign(at: usize, sign: i32): usize {
  if (at === NOT_PLAIN) return at;
  at = Text.skipSpace(at);
  return <i32>load<u8>(at) === sign ? at + 1 : NOT_PLAIN;
}

/** From after the opening brace to the next student, or to the end of the students. */
function readStudent(at: usize, end: usize): usize {
  const id = afterKey(at, 'id', QUOTE),
    idEnd = id === NOT_PLAIN ? id : Text.stop(id),
    before = column(0).added;
  const hasId = id !== NOT_PLAIN && <i32>load<u8>(idEnd) === QUOTE;
  const list = hasId ? afterKey(afterSign(idEnd + 1, COMMA), 'preferences', OPEN_LIST) : NOT_PLAIN;
  const listEnd = list === NOT_PLAIN ? list : readList(list, end, 0);
  const closed = listEnd === UNFINISHED ? NOT_PLAIN : afterSign(listEnd, CLOSE);
  let next = afterSign(afterSign(closed, COMMA), OPEN);
  if (next === NOT_PLAIN) next = afterSign(closed, CLOSE_LIST);
  if (next === NOT_PLAIN) {
    takeBack(0, before);
    // What is cut off by the end of the piece is tried again with more. A last try is left to the general way.
    const mayBeCut = listEnd === UNFINISHED || max(listEnd, at) + LOOK_AHEAD >= end;
    return mayBeCut && !isLastPiece ? UNFINISHED : NOT_PLAIN;
  }
  column(IDS).add(id, <i32>(idEnd - id));
  keep(0);
  return next - 1;
}

function listOf(start: usize, size: i32): i32 {
  if (depth === 1) wanted = 0;
  for (let list = 0; list < LIST_COUNT; list++) {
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

/** Each mark is a list: its column, and how many of that one's numbers there are after it. */
export function scanJson(size: i32, isLast: bool): i32 {
  isLastPiece = isLast;
  const end = input + size;
  let at = input,
    to = output;
  memory.fill(end, 0, 32);
  for (begin(); at < end;) {
    const byte = <i32>load<u8>(at);
    if (isAmongPlain && byte > SPACE) {
      const after = byte === OPEN ? readStudent(at + 1, end) : NOT_PLAIN;
      if (after === UNFINISHED) break;
      isAmongPlain = after !== NOT_PLAIN;
      if (isAmongPlain) {
        at = after;
        continue;
      }
      // So the ids are numbered before any list names them.
      column(IDS).flush();
    }
    if (byte !== QUOTE) {
      isAmongPlain = isAmongPlain || (byte === OPEN_LIST && depth === 1 && wanted === 1);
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
    const before = isList ? column(list).added : 0;
    const after = isList ? readList(next + 1, end, list) : NOT_PLAIN;
    if (isList && after <= NOT_PLAIN) takeBack(list, before);
    if (after === UNFINISHED) break;
    for (let i: usize = 0; at + i < next; i += 16) v128.store(to + i, v128.load(at + i));
    to += next - at;
    at = next;
    if (after === NOT_PLAIN) continue;
    to = writeNumber(to, listCounts[list]);
    // Whatever follows the list must not run into its number.
    store<u8>(to++, SPACE);
    keep(list);
    at = after;
  }
  counts[1] = <i32>(to - output);
  return finish(at);
}
