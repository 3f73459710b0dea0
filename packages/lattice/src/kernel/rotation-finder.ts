import type { Lists } from '../lists.js';
import { checkedMarket, type Market } from '../market.js';
import { Ascent } from './ascent.js';
import { Descent } from './descent.js';
import { Precedence } from './precedence.js';
import { RotationLog } from './rotation-log.js';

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

function studentsOutnumberSeats(capacities: Float64Array, absent: Uint8Array): boolean {
  let seats = 0;
  let away = 0;
  for (let school = 0; school < capacities.length; school++) seats += capacities[school];
  for (let student = 0; student < absent.length; student++) away += absent[student];
  return absent.length - away > seats;
}

/**
 * Finds the rotations of many sub-markets of one market in reused buffers. What it returns may be longer
 * than needed, and holds only until the next `find`. For one market, `RotationPoset` is simpler.
 */
export class RotationFinder {
  private readonly found: RotationLog & Rotations;
  private readonly descent: Descent;
  private readonly precedence: Precedence;
  private ascent?: Ascent;

  constructor(private readonly market: Market) {
    checkedMarket(market);
    this.found = Object.assign(new RotationLog(), { firstEntries: new Int32Array(market.studentCount) });
    this.descent = new Descent(market);
    this.precedence = new Precedence(market);
  }

  /** Takes the `capacities` and `absent` of a sub-market, or any buffers of the same form. */
  find(capacities: Float64Array, absent: Uint8Array): Rotations {
    // The smaller side gets its top choices, so starting from its optimum reads far less of the lists.
    if (!studentsOutnumberSeats(capacities, absent)) return this.descend(capacities, absent);
    const { found } = this;
    const ascent = (this.ascent ??= new Ascent(this.market));
    found.count = 0;
    ascent.start(capacities, absent);
    ascent.finish(found);
    ascent.copyEntries(found.firstEntries);
    found.reverse();
    return found;
  }

  /** @internal For a single search, which would not repay the ascent's set-up. */
  descend(capacities: Float64Array, absent: Uint8Array): Rotations {
    const { found, descent } = this;
    found.count = 0;
    descent.start(capacities, absent);
    found.firstEntries.set(descent.entries);
    descent.finish(found);
    return found;
  }

  /** For each rotation of the last `find`, earlier ones that it requires. They generate the whole order. */
  requirements(): Lists {
    return this.precedence.of(this.found);
  }
}
