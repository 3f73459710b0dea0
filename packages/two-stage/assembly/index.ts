// The rotations of one scenario after another. `../src/fast/finder.ts` is its caller.
import { ascend, reserveAscent } from './ascent';
import { descend, reserveDescent } from './descent';
import { reservePrecedence } from './precedence';
import * as state from './state';

export { findRequirements, requires, requiresStart } from './precedence';
export {
  absent,
  capacities,
  firstEntries,
  firstEntry,
  firstSlot,
  moveFrom,
  moveStart,
  moveStudent,
  moveTo,
  schools,
  slots,
  students,
} from './state';

export function reserve(studentCount: i32, schoolCount: i32, entryCount: i32, slotCount: i32): void {
  state.reserveState(studentCount, schoolCount, entryCount, slotCount);
  reserveDescent(slotCount);
  reserveAscent(slotCount);
  reservePrecedence(entryCount, slotCount);
}

/** Returns the number of rotations. */
export function find(): i32 {
  const free = state.free,
    firstSlot = state.firstSlot,
    capacities = state.capacities,
    absent = state.absent;
  let spare = -state.studentCount;
  // The bytes past the last student are zeros.
  for (let student = 0, count = state.studentCount; student < count; student += 8)
    spare += <i32>popcnt(load<u64>(absent + student));
  for (let school = 0, count = state.schoolCount; school < count; school++) {
    // One seat more than the list is long is as good as any number. The conversion saturates.
    free[school] = min(
      <i32>load<f64>(capacities + 8 * school),
      firstSlot[school + 1] - firstSlot[school] + 1,
    );
    spare += free[school];
  }
  // The smaller side gets its top choices, so starting from its optimum reads far less of the lists.
  return spare < 0 ? ascend() : descend();
}
