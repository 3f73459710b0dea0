// Splits plain rows of separated values. Any other row is only measured, and left to the general reader as an *odd* row.
import { Ints } from '../../../tooling/assembly/arrays';
import { begin, column, counts, finish, GIVEN_UP, input, mark, ranks } from './buffers';

const LINE_FEED = 10,
  RETURN = 13,
  SPACE = 32,
  QUOTE = 34;
/**
 * The kinds of marks: an odd row with its start and end, a run with its first item, and a plain row with its number of
 * cells. In a long table, an odd row's kind is the number of items before it, with its bits flipped.
 */
const ODD = 0,
  RUN = 1,
  ROW = 2;
/** In place of an address. */
const UNFINISHED: usize = 0,
  BROKEN: usize = 1;
const MOST_COLUMNS = 1024;
/** The general reader has limits of its own for longer rows. */
const LONGEST_ODD: usize = 1 << 20;

/** Where each cell of the row starts, and its size. */
const cells = changetype<Ints>(memory.data(8 * MOST_COLUMNS));
let width = 0;

class Row {
  /** The first separator, quote or line end. The input ends with a line feed. */
  @inline
  static stop(at: usize, separator: i32): usize {
    let found: i32;
    do {
      const bytes = v128.load(at);
      const ends = v128.or(
        i8x16.eq(bytes, i8x16.splat(<i8>LINE_FEED)),
        i8x16.eq(bytes, i8x16.splat(<i8>RETURN)),
      );
      const signs = v128.or(
        i8x16.eq(bytes, i8x16.splat(<i8>separator)),
        i8x16.eq(bytes, i8x16.splat(<i8>QUOTE)),
      );
      found = i8x16.bitmask(v128.or(ends, signs));
      at += 16;
    } while (found === 0);
    return at - 16 + ctz(found);
  }

  /** Fills `cells`, and returns where the next row starts. BROKEN if the row is odd. */
  @inline
  static split(at: usize, separator: i32): usize {
    for (let cell = 0; cell < MOST_COLUMNS; cell++) {
      let end = Row.stop(at, separator);
      let next = end;
      if (<i32>load<u8>(end) === QUOTE) {
        if (end > at) break;
        end = Row.stop(++at, QUOTE);
        if (<i32>load<u8>(end) !== QUOTE) break;
        next = end + 1;
      }
      cells[2 * cell] = <i32>at;
      cells[2 * cell + 1] = <i32>(end - at);
      at = next + 1;
      const byte = <i32>load<u8>(next);
      if (byte === separator) continue;
      width = cell + 1;
      if (byte === LINE_FEED) return at;
      return byte === RETURN && <i32>load<u8>(at) === LINE_FEED ? at + 1 : BROKEN;
    }
    return BROKEN;
  }
}

/** Where the row after an odd one starts. BROKEN if its quotes or its line end leave that in doubt. */
function skipOdd(at: usize, end: usize, separator: i32): usize {
  for (let isQuoted = false, isClosed = false, mayOpen = true; at < end;) {
    const byte = <i32>load<u8>(at++);
    if (isQuoted) {
      if (byte === QUOTE && <i32>load<u8>(at) === QUOTE) at++;
      else if (byte === QUOTE) isClosed = !(isQuoted = false);
    } else if (byte === LINE_FEED) return at;
    else if (byte === RETURN) return <i32>load<u8>(at) === LINE_FEED ? at + 1 : BROKEN;
    else if (byte === separator) isClosed = !(mayOpen = true);
    else if (isClosed) return BROKEN;
    else if (byte !== SPACE) {
      isQuoted = mayOpen && byte === QUOTE;
      mayOpen = false;
    }
  }
  return UNFINISHED;
}

/** Numbers every cell in column 0. */
export function scanCells(size: i32, separator: i32): i32 {
  const end = input + size,
    all = column(0);
  let at = input;
  for (begin(); at < end;) {
    let next = Row.split(at, separator);
    if (next !== BROKEN) {
      for (let cell = 0; cell < width; cell++) all.add(cells[2 * cell], cells[2 * cell + 1]);
      mark(ROW, width, 0);
    } else {
      next = skipOdd(at, end, separator);
      if (next > at + LONGEST_ODD) next = BROKEN;
      if (next === BROKEN && at === input) return GIVEN_UP;
      if (next <= BROKEN) break;
      mark(ODD, <i32>(at - input), <i32>(next - input));
    }
    at = next;
  }
  return finish(at);
}

/** Numbers each line in column 0. */
export function scanLines(size: i32): i32 {
  let start = input;
  begin();
  for (let at = input, end = input + size; at < end; at++) {
    if (<i32>load<u8>(at) !== LINE_FEED) continue;
    column(0).add(start, <i32>(at - start));
    start = at + 1;
  }
  return finish(start);
}

/** The place of the latest row in its run, and that run's owner. A run is rows in a row with one owner. */
let place = 0;
const MOST_OWNER = 1024;
const latestOwner = memory.data(MOST_OWNER + 16);
let latestSize = -1;

class Cell {
  /** -1 unless it is a whole number of up to nine digits. */
  @inline
  static rank(start: usize, size: i32): i32 {
    let rank = 0,
      worst: u32 = 0;
    for (let i = 0; i < min(size, 10); i++) {
      const digit = <u32>load<u8>(start + i) - 48;
      worst = max(worst, digit);
      rank = 10 * rank + digit;
    }
    return size === 0 || size > 9 || worst > 9 ? -1 : rank;
  }

  @inline
  static isLatestOwner(start: usize, size: i32): bool {
    if (size !== latestSize) return false;
    if (size > 16) return memory.compare(start, latestOwner, size) === 0;
    return (i8x16.bitmask(i8x16.ne(v128.load(start), v128.load(latestOwner))) & ((1 << size) - 1)) === 0;
  }
}

/** Numbers each run's owner in column 1, and each row's item in column 0. */
export function scanLong(size: i32, separator: i32, columns: i32, owner: i32, item: i32, value: i32): i32 {
  const end = input + size,
    items = column(0),
    owners = column(1),
    found = ranks;
  let at = input,
    rows = 0,
    irregular = 0;
  for (begin(); at < end;) {
    let next = Row.split(at, separator);
    const start = <usize>cells[2 * owner],
      length = cells[2 * owner + 1];
    const rank =
      next !== BROKEN && width === columns && length <= MOST_OWNER
        ? Cell.rank(cells[2 * value], cells[2 * value + 1])
        : -1;
    if (rank < 0) {
      next = skipOdd(at, end, separator);
      if (next === BROKEN) return GIVEN_UP;
      if (next === UNFINISHED) break;
      mark(~rows, <i32>(at - input), <i32>(next - input));
    } else {
      if (!Cell.isLatestOwner(start, length)) {
        for (let i = 0; i < length; i += 16) v128.store(latestOwner + i, v128.load(start + i));
        latestSize = length;
        place = 0;
        owners.add(start, length);
        mark(RUN, rows, 0);
      }
      items.add(cells[2 * item], cells[2 * item + 1]);
      irregular |= rank ^ ++place;
      found[rows++] = rank;
    }
    at = next;
  }
  counts[2] = irregular;
  return finish(at);
}
