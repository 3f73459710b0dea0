// From the school-optimal matching up to the student-optimal one, in about one pass over the schools' lists. It mirrors
// the descent, and is much the shorter way when students outnumber seats.
import { Ints, NO_INTS } from '../../../tooling/assembly/arrays';
import * as state from './state';
import { FINISHED, NOT_LISTED, OFF_PATH } from './state';

/** For each slot, the student's entry for that school, or NOT_LISTED. */
let offered = NO_INTS;
/** A student takes an offer below the one that they hold. One who is absent holds -1, and one without a seat NOT_LISTED. */
let holding = NO_INTS;
/** For each student who holds an offer, its school. */
let holders = NO_INTS;
let waiting = NO_INTS;

let isPrepared = false;

export function reserveAscent(slotCount: i32): void {
  offered = Ints.of(slotCount);
  holding = Ints.of(state.studentCount);
  holders = Ints.of(state.studentCount);
  waiting = Ints.of(state.schoolCount + 1);
}

function prepare(): void {
  const offers = offered,
    slots = state.slots,
    slotCount = state.firstSlot[state.schoolCount];
  isPrepared = true;
  for (let slot = 0; slot < slotCount; slot++) offers[slot] = NOT_LISTED;
  for (let entry = 0, count = state.firstEntry[state.studentCount]; entry < count; entry++)
    if (slots[entry] !== NOT_LISTED) offers[slots[entry]] = entry;
}

function open(): i32 {
  const held = holding,
    absent = state.absent,
    queue = waiting;
  const free = state.free,
    scan = state.scan,
    place = state.place,
    firstSlot = state.firstSlot;
  for (let student = 0, count = state.studentCount; student < count; student++)
    held[student] = NOT_LISTED | -(<i32>load<u8>(absent + student));
  let size = 0;
  for (let school = 0, count = state.schoolCount; school < count; school++) {
    const isOpen = -free[school] >>> 31;
    scan[school] = firstSlot[school];
    place[school] = FINISHED + isOpen;
    queue[size] = school;
    size += isOpen;
  }
  return size;
}

/** One round: each waiting school fills its seats. One that loses a student waits, in the path's buffer, for the next. */
function propose(count: i32): i32 {
  const offers = offered,
    held = holding,
    heldAt = holders,
    queue = waiting,
    later = state.path;
  const free = state.free,
    scan = state.scan,
    firstSlot = state.firstSlot,
    students = state.students;
  let jilted = 0;
  for (let i = 0; i < count; i++) {
    const school = queue[i];
    let seats = free[school];
    let slot = scan[school];
    for (const end = firstSlot[school + 1]; slot < end && seats > 0; slot++) {
      const student = students[slot];
      if (offers[slot] >= held[student]) continue;
      // Whether anyone loses the student cannot be predicted, so it is counted and not asked.
      const lost = <i32>(held[student] !== NOT_LISTED),
        loser = heldAt[student];
      later[jilted] = loser;
      jilted += lost & (<i32>(free[loser] === 0));
      free[loser] = free[loser] + lost;
      held[student] = offers[slot];
      heldAt[student] = school;
      seats--;
    }
    scan[school] = slot;
    free[school] = seats;
  }
  for (let i = 0; i < jilted; i++) queue[i] = later[i];
  return jilted;
}

/** Logs the moves last first, as the whole log is reversed in the end. */
function undo(from: i32, end: i32, last: i32): void {
  const scan = state.scan,
    held = holding;
  for (let i = from, move = last; i < end; i++, move--) {
    const school = state.path[i];
    const slot = scan[school];
    const student = state.students[slot];
    scan[school] = slot + 1;
    state.moveStudent[move] = student;
    state.moveTo[move] = held[student];
    state.moveFrom[move] = offered[slot];
    held[student] = offered[slot];
    holders[student] = school;
    state.place[school] = OFF_PATH;
  }
}

/** Follows school -> the next student who would take it -> their school. */
function walk(): i32 {
  const offers = offered,
    held = holding,
    heldAt = holders,
    scan = state.scan,
    path = state.path;
  const place = state.place,
    firstSlot = state.firstSlot,
    students = state.students,
    moveStart = state.moveStart;
  let rotations = 0;
  for (let root = 0, count = state.schoolCount; root < count; root++) {
    for (let school = root, length = 0; place[root] !== FINISHED;) {
      if (place[school] === OFF_PATH) {
        place[school] = length;
        path[length++] = school;
      }
      const end = firstSlot[school + 1];
      let slot = scan[school];
      while (slot < end && offers[slot] >= held[students[slot]]) slot++;
      scan[school] = slot;
      const next =
        slot < end && held[students[slot]] !== NOT_LISTED ? place[heldAt[students[slot]]] : FINISHED;
      if (next === OFF_PATH) school = heldAt[students[slot]];
      else if (next === FINISHED) while (length > 0) place[path[--length]] = FINISHED;
      else {
        moveStart[rotations + 1] = moveStart[rotations] + length - next;
        undo(next, length, moveStart[++rotations] - 1);
        length = next;
        school = length > 0 ? path[length - 1] : root;
      }
    }
  }
  return rotations;
}

function reverse(items: Ints, length: i32): void {
  for (let low = 0, high = length - 1; low < high; low++, high--) {
    const item = items[low];
    items[low] = items[high];
    items[high] = item;
  }
}

/** Returns the number of rotations. `free` has each school's seats. */
export function ascend(): i32 {
  if (!isPrepared) prepare();
  for (let count = open(); count > 0;) count = propose(count);
  const rotations = walk();
  const held = holding,
    firstEntries = state.firstEntries,
    moveStart = state.moveStart;
  for (let student = 0, count = state.studentCount; student < count; student++)
    firstEntries[student] = held[student] | -(<i32>(held[student] === NOT_LISTED));
  const moves = moveStart[rotations];
  reverse(state.moveStudent, moves);
  reverse(state.moveFrom, moves);
  reverse(state.moveTo, moves);
  reverse(moveStart, rotations + 1);
  for (let rotation = 0; rotation <= rotations; rotation++) moveStart[rotation] = moves - moveStart[rotation];
  return rotations;
}
