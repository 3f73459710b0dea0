import type { RotationSearch } from '../choice.js';
import type { Lists } from '../lists.js';
import { checkedMarket, type Market } from '../market.js';
import { type Ascent, ascentOf } from './ascent.js';
import { type Descent, descentOf } from './descent.js';
import { Precedence } from './precedence.js';
import { RotationLog, type Rotations } from './rotation-log.js';

/**
 * A market and its sub-markets share one descent, as a second closure would lose its constant arrays.
 * That is safe: each search starts afresh, and copies out what it finds before it returns.
 */
const descents = new WeakMap<Int32Array, Descent>();

function sharedDescent(market: Market): Descent {
  const descent = descents.get(market.slots) ?? descentOf(market);
  descents.set(market.slots, descent);
  return descent;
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
  private readonly precedence: Precedence;
  private readonly search?: RotationSearch;
  private descent?: Descent;
  private ascent?: Ascent;

  constructor(private readonly market: Market) {
    checkedMarket(market);
    this.found = Object.assign(new RotationLog(), { firstEntries: new Int32Array(market.studentCount) });
    this.precedence = new Precedence(market);
    this.search = market.choice?.search(market);
  }

  /** Takes the `capacities` and `absent` of a sub-market, or any buffers of the same form. */
  find(capacities: Float64Array, absent: Uint8Array): Rotations {
    // The smaller side gets its top choices, so starting from its optimum reads far less of the lists.
    if (this.search || !studentsOutnumberSeats(capacities, absent)) return this.descend(capacities, absent);
    const { found } = this;
    const ascent = (this.ascent ??= ascentOf(this.market));
    found.count = 0;
    ascent.start(capacities, absent);
    ascent.finish(found);
    ascent.copyEntries(found.firstEntries);
    found.reverse();
    return found;
  }

  /** As `find`, for a single search, which would not repay the set-up that many share. */
  descend(capacities: Float64Array, absent: Uint8Array): Rotations {
    if (this.search) return this.search.find(capacities, absent);
    const { found } = this;
    const descent = (this.descent ??= sharedDescent(this.market));
    found.count = 0;
    descent.start(capacities, absent);
    found.firstEntries.set(descent.entries);
    descent.finish(found);
    return found;
  }

  /** For each rotation of the last `find`, earlier ones that it requires. They generate the whole order. */
  requirements(): Lists {
    return this.search?.requirements() ?? this.precedence.of(this.found);
  }
}
