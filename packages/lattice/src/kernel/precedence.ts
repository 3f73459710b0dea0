// Two kinds of arc generate the order of the rotations: to the previous rotation at each of a rotation's
// schools, and, for each school that one of its students skips, to the rotation that lifted that school's
// bar above the student. The student who leaves a school was at its bar, so the moves tell both.
import { grown, type Lists } from '../lists.js';
import type { Market } from '../market.js';
import type { RotationLog } from './rotation-log.js';

const NONE = -1;

export class Precedence {
  /** For each school: the first and the last slot freed so far, and the rotation that freed the last. */
  private readonly firstFreed: Int32Array;
  private readonly lastFreed: Int32Array;
  private readonly lastRotation: Int32Array;
  /** For a slot between those two, the rotation that lifted the bar past it. */
  private readonly passedBy: Int32Array;
  /** For each rotation, the last one found to require it. */
  private requiredBy: Int32Array = new Int32Array(0);
  private start: Int32Array = new Int32Array(1);
  private items: Int32Array = new Int32Array(64);

  constructor(private readonly market: Market) {
    this.firstFreed = new Int32Array(market.schoolCount);
    this.lastFreed = new Int32Array(market.schoolCount);
    this.lastRotation = new Int32Array(market.schoolCount);
    this.passedBy = new Int32Array(market.priorities.items.length);
  }

  of(log: RotationLog): Lists {
    if (log.count > this.requiredBy.length) {
      this.requiredBy = new Int32Array(2 * log.count);
      this.start = new Int32Array(2 * log.count + 1);
    }
    this.requiredBy.fill(NONE, 0, log.count);
    this.firstFreed.fill(NONE);
    this.lastRotation.fill(NONE);
    for (let rotation = 0; rotation < log.count; rotation++) {
      this.findRequired(log, rotation);
      this.noteDepartures(log, rotation);
    }
    return { start: this.start, items: this.items };
  }

  private findRequired({ moveStart, moveFrom, moveTo }: RotationLog, rotation: number): void {
    const { firstFreed, lastFreed, lastRotation, passedBy } = this;
    const { slots } = this.market;
    const schools = this.market.preferences.items;
    this.start[rotation + 1] = this.start[rotation];
    for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++) {
      this.require(rotation, lastRotation[schools[moveFrom[move]]]);
      for (let entry = moveFrom[move] + 1, to = moveTo[move]; entry < to; entry++) {
        const school = schools[entry];
        const slot = slots[entry];
        if (slot < firstFreed[school])
          this.require(rotation, slot < lastFreed[school] ? lastRotation[school] : passedBy[slot]);
      }
    }
  }

  private noteDepartures({ moveStart, moveFrom }: RotationLog, rotation: number): void {
    const { firstFreed, lastFreed, lastRotation, passedBy } = this;
    const { slots } = this.market;
    const schools = this.market.preferences.items;
    for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++) {
      const school = schools[moveFrom[move]];
      const freed = slots[moveFrom[move]];
      const previous = lastRotation[school];
      if (previous === NONE) firstFreed[school] = freed;
      else for (let slot = lastFreed[school] - 1; slot > freed; slot--) passedBy[slot] = previous;
      lastRotation[school] = rotation;
      lastFreed[school] = freed;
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
