// The market, the scenario and its rotations, under the names that `@smcut/lattice` gives them.
import { allocate, Ints, NO_INTS } from '../../../tooling/assembly/arrays';

export const NOT_LISTED = (1 << 30) - 1;
/** A school's state in a search for rotations, if it is not a place on the path. */
export const OFF_PATH = -1;
export const FINISHED = -2;

// The caller fills these in.
export let studentCount = 0;
export let schoolCount = 0;
export let firstEntry = NO_INTS;
export let schools = NO_INTS;
export let slots = NO_INTS;
export let firstSlot = NO_INTS;
export let students = NO_INTS;
export let capacities: usize = 0;
export let absent: usize = 0;

// The caller reads these.
export let firstEntries = NO_INTS;
export let moveStart = NO_INTS;
export let moveStudent = NO_INTS;
export let moveFrom = NO_INTS;
export let moveTo = NO_INTS;

// For each school.
export let free = NO_INTS;
export let scan = NO_INTS;
export let path = NO_INTS;
export let place = NO_INTS;

/** No student moves to an entry twice, so the entries bound the moves. */
export function reserveState(studentTotal: i32, schoolTotal: i32, entryCount: i32, slotCount: i32): void {
  studentCount = studentTotal;
  schoolCount = schoolTotal;
  firstEntry = Ints.of(studentCount + 1);
  schools = Ints.of(entryCount);
  slots = Ints.of(entryCount);
  firstSlot = Ints.of(schoolCount + 1);
  students = Ints.of(slotCount);
  capacities = allocate(8 * schoolCount);
  absent = allocate(studentCount);
  firstEntries = Ints.of(studentCount);
  moveStart = Ints.of(entryCount + 1);
  moveStudent = Ints.of(entryCount);
  moveFrom = Ints.of(entryCount);
  moveTo = Ints.of(entryCount);
  free = Ints.of(schoolCount);
  scan = Ints.of(schoolCount);
  path = Ints.of(schoolCount + 1);
  place = Ints.of(schoolCount);
}
