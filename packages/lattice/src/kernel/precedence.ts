// Two kinds of arc generate the order of the rotations: to the previous rotation at each of a rotation's
// schools, and, for each school that one of its students skips, to the rotation that lifted that school's
// bar above the student. The student who leaves a school was at its bar, so the moves tell both.
import type { MarketArrays } from '../choice.js';
import { grown, type Lists } from '../lists.js';
import type { RotationLog } from './rotation-log.js';

const NONE = -1;

/** For each move of a student with several seats: her worst entry before it, and her latest rotation or -1. */
export interface Earlier {
  readonly entries: number[];
  readonly rotations: number[];
}

/** The first entry from here on whose school's bar has moved past it, or `end`. Few are, so this loop is the hot one. */
function nextPassed(
  slots: Int32Array,
  schools: Int32Array,
  firstFreed: Int32Array,
  entry: number,
  end: number,
): number {
  while (entry < end && slots[entry] >= firstFreed[schools[entry]]) entry++;
  return entry;
}

export class Precedence {
  /** For each school, the first slot that is freed and the last. Its bar passes those between. */
  private readonly firstFreed: Int32Array;
  private readonly lastFreed: Int32Array;
  /** For each school, the latest rotation so far that frees a slot, and that slot. */
  private readonly latestRotation: Int32Array;
  private readonly latestFreed: Int32Array;
  /** At `offset[school] + slot`, the rotation that lifted the bar past a slot between the two. */
  private passedBy: Int32Array = new Int32Array(0);
  private readonly offset: Int32Array;
  /** For each rotation, the last one found to require it. */
  private requiredBy: Int32Array = new Int32Array(0);
  private start: Int32Array = new Int32Array(1);
  private items: Int32Array = new Int32Array(64);

  constructor(private readonly market: MarketArrays) {
    const forSchools = (): Int32Array => new Int32Array(market.schoolCount);
    this.firstFreed = forSchools();
    this.lastFreed = forSchools();
    this.latestRotation = forSchools();
    this.latestFreed = forSchools();
    this.offset = forSchools();
  }

  of(log: RotationLog, earlier?: Earlier): Lists {
    if (log.count > this.requiredBy.length) {
      this.requiredBy = new Int32Array(2 * log.count);
      this.start = new Int32Array(2 * log.count + 1);
    }
    this.requiredBy.fill(NONE, 0, log.count);
    this.findFreed(log);
    this.layOut();
    for (let rotation = 0; rotation < log.count; rotation++) {
      this.findRequired(log, rotation, earlier);
      this.noteDepartures(log, rotation);
    }
    return { start: this.start, items: this.items };
  }

  private findFreed({ count, moveStart, moveFrom }: RotationLog): void {
    const { firstFreed, lastFreed } = this;
    const { slots } = this.market;
    const schools = this.market.preferences.items;
    firstFreed.fill(NONE);
    for (let move = 0, end = moveStart[count]; move < end; move++) {
      const school = schools[moveFrom[move]];
      lastFreed[school] = slots[moveFrom[move]];
      if (firstFreed[school] === NONE) firstFreed[school] = lastFreed[school];
    }
  }

  private layOut(): void {
    const { firstFreed, lastFreed, latestRotation, offset } = this;
    let size = 0;
    for (let school = 0; school < offset.length; school++) {
      latestRotation[school] = NONE;
      offset[school] = size - lastFreed[school];
      if (firstFreed[school] !== NONE) size += firstFreed[school] - lastFreed[school];
    }
    if (size > this.passedBy.length) this.passedBy = new Int32Array(Math.max(size, 2 * this.passedBy.length));
  }

  private findRequired(
    { moveStart, moveFrom, moveTo }: RotationLog,
    rotation: number,
    earlier?: Earlier,
  ): void {
    const { firstFreed, latestFreed, latestRotation, passedBy, offset } = this;
    const { slots } = this.market;
    const schools = this.market.preferences.items;
    this.start[rotation + 1] = this.start[rotation];
    for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++) {
      this.require(rotation, latestRotation[schools[moveFrom[move]]]);
      if (earlier) this.require(rotation, earlier.rotations[move]);
      const to = moveTo[move];
      let entry = earlier ? earlier.entries[move] : moveFrom[move];
      while ((entry = nextPassed(slots, schools, firstFreed, entry + 1, to)) < to) {
        const school = schools[entry];
        const slot = slots[entry];
        this.require(
          rotation,
          slot < latestFreed[school] ? latestRotation[school] : passedBy[offset[school] + slot],
        );
      }
    }
  }

  private noteDepartures({ moveStart, moveFrom }: RotationLog, rotation: number): void {
    const { latestFreed, latestRotation, passedBy, offset } = this;
    const { slots } = this.market;
    const schools = this.market.preferences.items;
    for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++) {
      const school = schools[moveFrom[move]];
      const freed = slots[moveFrom[move]];
      const previous = latestRotation[school];
      if (previous !== NONE && latestFreed[school] > freed + 1)
        passedBy.fill(previous, offset[school] + freed + 1, offset[school] + latestFreed[school]);
      latestRotation[school] = rotation;
      latestFreed[school] = freed;
    }
  }

  private require(rotation: number, earlier: number): void {
    if (earlier === NONE || this.requiredBy[earlier] === rotation) return;
    this.requiredBy[earlier] = rotation;
    const arc = this.start[rotation + 1]++;
    if (arc === this.items.length) this.items = grown(this.items, arc + 1);
    this.items[arc] = earlier;
  }
}
