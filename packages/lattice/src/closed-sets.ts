// Listing, counting and sampling the closed sets of a partial order whose elements come after all that
// they require.
//
// Counting is #P-hard (Irving and Leather 1986), but quick when the order is narrow. Each connected part
// is swept in order, and the choices so far are merged whenever they rule out the same later elements.
// Dropping some of those states loses matchings but invents none, which gives the lower bound.
import { groupBy, listAt, type Lists, ownersOf } from './lists.js';
import { type Random, randomBelow } from './random.js';

/** Every closed set in lexicographic order, in one buffer that is reused. */
export function* closedSets({ start, items }: Lists): Generator<Uint8Array, void> {
  const chosen = new Uint8Array(start.length - 1);
  const canAdd = (element: number): boolean => {
    for (let arc = start[element]; arc < start[element + 1]; arc++) if (!chosen[items[arc]]) return false;
    return true;
  };
  for (;;) {
    yield chosen;
    let last = chosen.length - 1;
    while (last >= 0 && (chosen[last] || !canAdd(last))) last--;
    if (last < 0) return;
    chosen[last] = 1;
    chosen.fill(0, last + 1);
  }
}

/** The elements of each connected part, in order. */
function connectedParts(requires: Lists, requiredBy: Lists): Lists {
  const partOf = new Int32Array(requires.start.length - 1).fill(-1);
  let parts = 0;
  for (let seed = 0; seed < partOf.length; seed++) {
    if (partOf[seed] >= 0) continue;
    partOf[seed] = parts;
    const stack = [seed];
    for (let element; (element = stack.pop()) !== undefined;) {
      for (const neighbour of [...listAt(requires, element), ...listAt(requiredBy, element)]) {
        if (partOf[neighbour] < 0) stack.push(neighbour);
        partOf[neighbour] = parts;
      }
    }
    parts++;
  }
  return groupBy(parts, partOf);
}

interface State {
  /** One bit for each later element that the choices so far rule out. */
  readonly ruledOut: bigint;
  ways: bigint;
  /** The states of the previous element that lead here, kept for sampling only. */
  readonly origins?: { readonly state: State; readonly chose: boolean }[];
}

/** Counts the closed sets, and can then draw them uniformly. */
export class Census {
  readonly count: bigint = 1n;
  exact = true;
  private readonly parts: Lists;
  private readonly endStates: State[] = [];
  private readonly requiredBy: Lists;

  /** @param budget Roughly, how many states may be visited. */
  constructor(
    requires: Lists,
    private budget: number,
    private readonly forSampling: boolean,
  ) {
    this.requiredBy = groupBy(requires.start.length - 1, requires.items, ownersOf(requires.start));
    this.parts = connectedParts(requires, this.requiredBy);
    for (let part = 0; part + 1 < this.parts.start.length; part++) {
      this.endStates.push(this.sweep(listAt(this.parts, part)));
      this.count *= this.endStates[part].ways;
    }
  }

  private sweep(elements: Int32Array): State {
    // Bits are handed back once their element is passed, so that states stay short.
    const bitOf = new Map<number, bigint>();
    const spareBits: bigint[] = [];
    let states: State[] = [{ ruledOut: 0n, ways: 1n }];
    for (const element of elements) {
      const own = bitOf.get(element) ?? 0n;
      if (bitOf.delete(element)) spareBits.push(own);
      let dependents = 0n;
      for (const later of listAt(this.requiredBy, element)) {
        const bit = bitOf.get(later) ?? spareBits.pop() ?? 1n << BigInt(bitOf.size);
        bitOf.set(later, bit);
        dependents |= bit;
      }
      states = this.pruned(this.advance(states, own, dependents));
      this.budget -= states.length * (1 + (bitOf.size >> 7));
    }
    return states[0];
  }

  private advance(states: State[], own: bigint, dependents: bigint): State[] {
    // Engines hash a BigInt by its lowest word alone, so the keys are text.
    const next = new Map<string, State>();
    const reach = (ruledOut: bigint, state: State, chose: boolean): void => {
      const key = ruledOut.toString(32);
      let target = next.get(key);
      if (target) target.ways += state.ways;
      else
        next.set(key, (target = { ruledOut, ways: state.ways, origins: this.forSampling ? [] : undefined }));
      target.origins?.push({ state, chose });
    };
    for (const state of states) {
      const free = (state.ruledOut & own) === 0n;
      if (free) reach(state.ruledOut, state, true);
      reach((free ? state.ruledOut : state.ruledOut ^ own) | dependents, state, false);
    }
    return [...next.values()];
  }

  /** The first state has chosen everything so far. It always stays, or the bound would stop growing. */
  private pruned(states: State[]): State[] {
    const room = Math.max(4, Math.floor(this.budget / 16));
    if (states.length <= room) return states;
    this.exact = false;
    const others = states.slice(1).sort((a, b) => (a.ways > b.ways ? -1 : a.ways < b.ways ? 1 : 0));
    return [states[0], ...others.slice(0, room - 1)];
  }

  draw(random: Random): Uint8Array {
    const chosen = new Uint8Array(this.parts.items.length);
    this.endStates.forEach((state, part) => {
      let ticket = randomBelow(state.ways, random);
      for (const element of listAt(this.parts, part).toReversed()) {
        for (const origin of state.origins ?? []) {
          if (ticket >= origin.state.ways) {
            ticket -= origin.state.ways;
            continue;
          }
          chosen[element] = Number(origin.chose);
          state = origin.state;
          break;
        }
      }
    });
    return chosen;
  }
}
