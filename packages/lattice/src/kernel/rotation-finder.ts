import type { RotationSearch } from '../choice.js';
import type { Lists } from '../lists.js';
import { checkedMarket, type Market } from '../market.js';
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

/**
 * Finds the rotations of many sub-markets of one market in reused buffers. What it returns may be longer
 * than needed, and holds only until the next `find`. For one market, `RotationPoset` is simpler.
 */
export class RotationFinder {
  private readonly found: RotationLog & Rotations;
  private readonly precedence: Precedence;
  private readonly search?: RotationSearch;
  private descent?: Descent;

  constructor(private readonly market: Market) {
    checkedMarket(market);
    this.found = Object.assign(new RotationLog(), { firstEntries: new Int32Array(market.studentCount) });
    this.precedence = new Precedence(market);
    this.search = market.choice?.search(market);
  }

  /** Takes the `capacities` and `absent` of a sub-market, or any buffers of the same form. */
  find(capacities: Float64Array, absent: Uint8Array): Rotations {
    if (this.search) return this.search.find(capacities, absent);
    const { found } = this;
    const descent = (this.descent ??= sharedDescent(this.market));
    found.count = 0;
    descent.start(capacities, absent);
    found.firstEntries.set(descent.entries);
    descent.finish(found);
    return found;
  }

  /** The same as `find`. */
  descend(capacities: Float64Array, absent: Uint8Array): Rotations {
    return this.find(capacities, absent);
  }

  /** For each rotation of the last `find`, earlier ones that it requires. They generate the whole order. */
  requirements(): Lists {
    return this.search?.requirements() ?? this.precedence.of(this.found);
  }
}
