// From the student-optimal matching down to the school-optimal one. `kernel/descent.ts` of `@smcut/lattice` explains it.
// Each function first copies the globals that it reads, or they would be fetched again after every store.
import { Ints, NO_INTS } from '../../../tooling/assembly/arrays';
import * as state from './state';
import { FINISHED, OFF_PATH } from './state';

let entries = NO_INTS;
let waiting = NO_INTS;
let bars = NO_INTS;
let marks = NO_INTS;
/** Whether no school has two seats. Its bar is then the slot of whoever came last, and needs no marks. */
let isOneToOne = false;

export function reserveDescent(slotCount: i32): void {
  entries = Ints.of(state.studentCount);
  waiting = Ints.of(state.studentCount + 1);
  bars = Ints.of(state.schoolCount);
  marks = Ints.of((slotCount >> 5) + 1);
}

class Marks {
  /** Marks `slot`, and returns the last marked one before `bar`. */
  @inline
  static admit(held: Ints, slot: i32, bar: i32): i32 {
    held[slot >> 5] = held[slot >> 5] | (1 << slot);
    let word = bar >> 5;
    let bits = held[word] & ~(-1 << bar);
    while (bits === 0) bits = held[--word];
    return (word << 5) + 31 - clz(bits);
  }
}

function open(): i32 {
  const free = state.free,
    bar = bars,
    place = state.place,
    firstSlot = state.firstSlot;
  let most = 0;
  for (let school = 0, count = state.schoolCount; school < count; school++) {
    most |= free[school];
    bar[school] = firstSlot[school + 1] & (-free[school] >> 31);
    place[school] = FINISHED;
  }
  isOneToOne = most <= 1;
  if (!isOneToOne) marks.fill(0, (firstSlot[state.schoolCount] >> 5) + 1);
  const own = entries,
    queue = waiting,
    firstEntry = state.firstEntry,
    absent = state.absent;
  let size = 0;
  for (let student = 0, count = state.studentCount; student < count; student++) {
    const away = <i32>load<u8>(absent + student);
    own[student] = (firstEntry[student] - 1) | -away;
    queue[size] = student;
    size += 1 - away;
  }
  return size;
}

function propose(count: i32): i32 {
  const own = entries,
    queue = waiting,
    bar = bars,
    held = marks,
    isSingle = isOneToOne;
  const firstEntry = state.firstEntry,
    schools = state.schools,
    slots = state.slots,
    students = state.students;
  const free = state.free,
    place = state.place;
  let rejected = 0;
  for (let i = 0; i < count; i++) {
    const student = queue[i];
    const end = firstEntry[student + 1];
    let entry = own[student] + 1;
    while (entry < end && slots[entry] >= bar[schools[entry]]) entry++;
    if (entry === end) {
      own[student] = -1;
      continue;
    }
    const school = schools[entry],
      slot = slots[entry],
      room = free[school];
    own[student] = entry;
    if (room > 1) {
      free[school] = room - 1;
      held[slot >> 5] = held[slot >> 5] | (1 << slot);
      continue;
    }
    // Whether anyone is turned away cannot be predicted, so it is counted and not asked.
    queue[rejected] = students[bar[school]];
    rejected += 1 - room;
    free[school] = 0;
    place[school] = OFF_PATH;
    bar[school] = isSingle ? slot : Marks.admit(held, slot, bar[school]);
  }
  return rejected;
}

function eliminate(from: i32, end: i32, first: i32): void {
  const own = entries,
    bar = bars,
    path = state.path,
    schools = state.schools,
    slots = state.slots;
  const moveTo = state.moveTo;
  for (let i = from, move = first; i < end; i++, move++) {
    const school = path[i];
    const student = state.students[bar[school]];
    state.moveStudent[move] = student;
    state.moveFrom[move] = own[student];
    moveTo[move] = state.scan[school];
    own[student] = moveTo[move];
    state.place[school] = OFF_PATH;
  }
  for (let move = first; move < first + end - from; move++) {
    const school = schools[moveTo[move]],
      slot = slots[moveTo[move]];
    bar[school] = isOneToOne ? slot : Marks.admit(marks, slot, bar[school]);
  }
}

function walk(): i32 {
  const own = entries,
    bar = bars,
    scan = state.scan,
    path = state.path,
    place = state.place;
  const firstEntry = state.firstEntry,
    schools = state.schools,
    slots = state.slots,
    students = state.students;
  const moveStart = state.moveStart;
  let rotations = 0;
  for (let root = 0, count = state.schoolCount; root < count; root++) {
    for (let school = root, length = 0; place[root] !== FINISHED;) {
      const student = students[bar[school]];
      let entry = scan[school];
      if (place[school] === OFF_PATH) {
        place[school] = length;
        path[length++] = school;
        entry = own[student] + 1;
      }
      const end = firstEntry[student + 1];
      while (entry < end && slots[entry] >= bar[schools[entry]]) entry++;
      scan[school] = entry;
      const next = entry < end ? place[schools[entry]] : FINISHED;
      if (next === OFF_PATH) school = schools[entry];
      else if (next === FINISHED) while (length > 0) place[path[--length]] = FINISHED;
      else {
        eliminate(next, length, moveStart[rotations]);
        moveStart[rotations + 1] = moveStart[rotations] + length - next;
        rotations++;
        length = next;
        school = length > 0 ? path[length - 1] : root;
      }
    }
  }
  return rotations;
}

/** Returns the number of rotations. `free` has each school's seats. */
export function descend(): i32 {
  for (let count = open(); count > 0;) count = propose(count);
  memory.copy(changetype<usize>(state.firstEntries), changetype<usize>(entries), 4 * state.studentCount);
  return walk();
}
