// The arcs that generate the order of the rotations. `kernel/precedence.ts` of `@smcut/lattice` explains them.
import { Ints, NO_INTS } from '../../../tooling/assembly/arrays';
import * as state from './state';

export let requiresStart = NO_INTS;
export let requires = NO_INTS;

/** For each school: the first slot that is freed, the latest rotation so far that frees one, and that slot. */
let firstFreed = NO_INTS;
let latestRotations = NO_INTS;
let latestFreed = NO_INTS;
/** For each slot between those two, the rotation that lifted the bar past it. */
let passedBy = NO_INTS;
/** For 1 + each rotation, the last one found to require it. */
let requiredBy = NO_INTS;

/** An arc is found at an entry that a student leaves or skips, which happens to each entry once. */
export function reservePrecedence(entryCount: i32, slotCount: i32): void {
  requiresStart = Ints.of(entryCount + 1);
  requires = Ints.of(entryCount + 1);
  firstFreed = Ints.of(state.schoolCount);
  latestRotations = Ints.of(state.schoolCount);
  latestFreed = Ints.of(state.schoolCount);
  passedBy = Ints.of(slotCount);
  requiredBy = Ints.of(entryCount + 1);
}

/** For the first `count` rotations. */
export function findRequirements(count: i32): void {
  const first = firstFreed,
    latest = latestRotations,
    freed = latestFreed,
    passed = passedBy,
    seen = requiredBy;
  const items = requires,
    schools = state.schools,
    slots = state.slots;
  const moveStart = state.moveStart,
    moveFrom = state.moveFrom,
    moveTo = state.moveTo;
  first.fill(-1, state.schoolCount);
  latest.fill(-1, state.schoolCount);
  seen.fill(-1, count + 1);
  for (let rotation = 0, arcs = 0; rotation < count; rotation++) {
    const end = moveStart[rotation + 1];
    seen[0] = rotation;
    for (let move = moveStart[rotation]; move < end; move++) {
      let earlier = latest[schools[moveFrom[move]]];
      for (let entry = moveFrom[move], to = moveTo[move]; entry < to;) {
        items[arcs] = earlier;
        arcs += <i32>(seen[earlier + 1] !== rotation);
        seen[earlier + 1] = rotation;
        do entry++;
        while (entry < to && slots[entry] >= first[schools[entry]]);
        const school = schools[entry];
        if (entry < to) earlier = select(latest[school], passed[slots[entry]], slots[entry] < freed[school]);
      }
    }
    requiresStart[rotation + 1] = arcs;
    for (let move = moveStart[rotation]; move < end; move++) {
      const school = schools[moveFrom[move]],
        slot = slots[moveFrom[move]],
        previous = latest[school];
      if (previous < 0) first[school] = slot;
      else for (let between = freed[school] - 1; between > slot; between--) passed[between] = previous;
      latest[school] = rotation;
      freed[school] = slot;
    }
  }
}
