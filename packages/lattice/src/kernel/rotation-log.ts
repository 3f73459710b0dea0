import { grown } from '../lists.js';

/**
 * Rotations as integers, numbered so that each comes after all that it requires. In move `m`, student
 * `moveStudent[m]` goes from entry `moveFrom[m]` down to entry `moveTo[m]`.
 */
export interface Rotations {
  readonly count: number;
  /** For each student, their entry in the student-optimal matching, or -1. */
  readonly firstEntries: Int32Array;
  /** The moves of rotation `r` are `moveStart[r]` to `moveStart[r + 1] - 1`. */
  readonly moveStart: Int32Array;
  readonly moveStudent: Int32Array;
  readonly moveFrom: Int32Array;
  readonly moveTo: Int32Array;
}

/** Rotations in the order in which they are found, in buffers that grow and are reused. */
export class RotationLog {
  count = 0;
  moveStart: Int32Array = new Int32Array(64);
  moveStudent: Int32Array = new Int32Array(64);
  moveFrom: Int32Array = new Int32Array(64);
  moveTo: Int32Array = new Int32Array(64);

  /** Opens a rotation of `size` moves for the caller to fill in, and returns the first. */
  add(size: number): number {
    const first = this.moveStart[this.count++];
    if (this.count === this.moveStart.length) this.moveStart = grown(this.moveStart, this.count + 1);
    this.moveStart[this.count] = first + size;
    if (first + size > this.moveStudent.length) {
      this.moveStudent = grown(this.moveStudent, first + size);
      this.moveFrom = grown(this.moveFrom, first + size);
      this.moveTo = grown(this.moveTo, first + size);
    }
    return first;
  }
}

/** A school's state in a search for rotations, if it is not a place on the path. */
export const OFF_PATH = -1;
export const FINISHED = -2;
