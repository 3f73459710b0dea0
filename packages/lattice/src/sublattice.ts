import { Census, closedSets } from './closed-sets.js';
import { condense } from './condense.js';
import { MarketError } from './errors.js';
import { groupBy, listAt, type Lists, ownersOf } from './lists.js';
import { ALWAYS, type Implications, type Literal, NEVER } from './literals.js';
import type { Market } from './market.js';
import type { Matching, Pair } from './matching.js';
import type { Agent } from './names.js';
import { type Move, RotationPoset } from './poset.js';
import { seededRandom } from './random.js';
import { refuseNearMisses } from './spelling.js';

/**
 * The seats that a student has in the matchings of a sublattice, best first. The student is at
 * `entries[i]` or worse exactly where `literals[i]` holds, so the first literal is ALWAYS.
 * A student who is never placed has the one entry -1.
 */
export interface Chain {
  readonly entries: readonly number[];
  readonly literals: readonly Literal[];
}

export interface CountOptions {
  /** Roughly, the steps allowed. The default takes a second or two to use up. @defaultValue 2,000,000 */
  readonly budget?: number;
}

export interface SampleOptions extends CountOptions {
  /** The same seed draws the same matchings. @defaultValue 0 */
  readonly seed?: number;
}

export interface Count {
  readonly count: bigint;
  /** If false, the budget ran out and `count` is a lower bound. */
  readonly exact: boolean;
}

const DEFAULT_BUDGET = 2_000_000;

/**
 * A non-empty set of stable matchings that is closed under join and meet. Rotations that are always
 * eliminated together form a meta-rotation, and the matchings are exactly the closed sets of the
 * meta-rotations (Theorem 2). Among all stable matchings, the meta-rotations are the rotations.
 */
export class Sublattice implements Iterable<Matching> {
  readonly market: Market;
  /** The number of proper meta-rotations: those eliminated in some matchings and not in others. */
  readonly metaRotationCount: number;
  private members?: Lists;
  private search?: { readonly reachedFrom: Int32Array; origin: number; unvisited: number };

  private constructor(
    readonly poset: RotationPoset,
    /** For each rotation, the literal "it is eliminated". */
    readonly literals: Int32Array,
    /** For each meta-rotation, earlier ones that it requires. The whole order is their transitive closure. */
    readonly requires: Lists,
  ) {
    this.market = poset.market;
    this.metaRotationCount = requires.start.length - 1;
  }

  /** All the stable matchings of a market. */
  static of(market: Market): Sublattice {
    const poset = RotationPoset.of(market);
    const literals = new Int32Array(poset.count);
    for (let rotation = 0; rotation < poset.count; rotation++) literals[rotation] = rotation;
    return new Sublattice(poset, literals, poset.requires);
  }

  /** The matchings that satisfy the implications, or null if there are none. */
  restrict(implications: Implications): Sublattice | null {
    const { from, to } = implications;
    const isLiteral = (value: number): boolean =>
      Number.isInteger(value) && value >= NEVER && value < this.metaRotationCount;
    for (let i = 0; i < Math.max(from.length, to.length); i++) {
      if (!isLiteral(from[i]) || !isLiteral(to[i])) {
        throw new MarketError(
          `implication ${i}, from ${from[i]} to ${to[i]}, is not between literals of this sublattice`,
        );
      }
    }
    if (from.length === 0) return this;
    const condensed = condense(this.requires, implications);
    if (!condensed) return null;
    const literals = this.literals.map((literal) => (literal < 0 ? literal : condensed.literals[literal]));
    return new Sublattice(this.poset, literals, condensed.requires);
  }

  /** The smallest sublattice that holds these matchings: they, with all their joins and meets. */
  spannedBy(matchings: Iterable<Matching>): Sublattice {
    const sets = Array.from(matchings, (matching) => {
      const chosen = this.closedSetOf(matching);
      if (!chosen) throw new MarketError('a matching is not stable, or not in this sublattice');
      return chosen;
    });
    if (sets.length === 0) throw new MarketError('a sublattice needs at least one matching');
    const from: number[] = [];
    const to: number[] = [];
    const imply = (premise: Literal, conclusion: Literal): void => {
      from.push(premise);
      to.push(conclusion);
    };
    // Those that the same matchings eliminate go together, so only the first of each kind needs comparing.
    const firsts = new Map<string, number>();
    for (let meta = 0; meta < this.metaRotationCount; meta++) {
      const kind = sets.map((set) => set[meta]).join('');
      const first = firsts.get(kind);
      if (!kind.includes('1')) imply(meta, NEVER);
      else if (!kind.includes('0')) imply(ALWAYS, meta);
      else if (first === undefined) firsts.set(kind, meta);
      else {
        imply(meta, first);
        imply(first, meta);
      }
    }
    for (const a of firsts.values())
      for (const b of firsts.values()) if (a !== b && sets.every((set) => set[a] <= set[b])) imply(a, b);
    // The given matchings satisfy every one of these implications.
    return this.restrict({ from, to }) as Sublattice;
  }

  /** The matching that every student likes best among these. */
  get studentOptimal(): Matching {
    return this.matchingOf(new Uint8Array(this.metaRotationCount));
  }

  /** The matching that every school likes best among these. */
  get schoolOptimal(): Matching {
    return this.matchingOf(new Uint8Array(this.metaRotationCount).fill(1));
  }

  private checked(metaRotation: number): number {
    if (Number.isInteger(metaRotation) && metaRotation >= 0 && metaRotation < this.metaRotationCount)
      return metaRotation;
    throw new MarketError(`there is no meta-rotation ${metaRotation}`);
  }

  /** The rotations that make up a meta-rotation, in order. */
  rotationsOf(metaRotation: number): Int32Array {
    this.members ??= groupBy(this.metaRotationCount, this.literals);
    return listAt(this.members, this.checked(metaRotation)).slice();
  }

  /** The earlier meta-rotations that this one requires directly. */
  requirementsOf(metaRotation: number): Int32Array {
    return listAt(this.requires, this.checked(metaRotation)).slice();
  }

  /** The whole order as arcs: `from[i]` requires `to[i]` directly. */
  orderArcs(): { from: Int32Array; to: Int32Array } {
    return { from: ownersOf(this.requires.start), to: this.requires.items.slice() };
  }

  /** Whether `later` requires `earlier`, however indirectly. Questions in a row about one `later` share a search. */
  precedes(earlier: number, later: number): boolean {
    const { start, items } = this.requires;
    const search = (this.search ??= {
      reachedFrom: new Int32Array(this.metaRotationCount).fill(-1),
      origin: -1,
      unvisited: -1,
    });
    const { reachedFrom } = search;
    if (this.checked(later) !== search.origin) reachedFrom[later] = search.origin = search.unvisited = later;
    for (this.checked(earlier); search.unvisited > earlier; search.unvisited--) {
      if (reachedFrom[search.unvisited] !== later) continue;
      for (let arc = start[search.unvisited]; arc < start[search.unvisited + 1]; arc++)
        reachedFrom[items[arc]] = later;
    }
    return earlier !== later && reachedFrom[earlier] === later;
  }

  /** Whether all that the meta-rotation requires is marked. */
  canEliminate(metaRotation: number, eliminated: Uint8Array): boolean {
    const { start, items } = this.requires;
    for (let arc = start[this.checked(metaRotation)]; arc < start[metaRotation + 1]; arc++)
      if (!eliminated[items[arc]]) return false;
    return true;
  }

  /** Marks the meta-rotation and all that it requires in a closed set, at the cost of what is new. */
  eliminate(metaRotation: number, eliminated: Uint8Array): void {
    const { start, items } = this.requires;
    if (eliminated[this.checked(metaRotation)]) return;
    eliminated[metaRotation] = 1;
    for (let stack = [metaRotation], meta; (meta = stack.pop()) !== undefined;) {
      for (let arc = start[meta]; arc < start[meta + 1]; arc++) {
        if (!eliminated[items[arc]]) stack.push(items[arc]);
        eliminated[items[arc]] = 1;
      }
    }
  }

  /** What a meta-rotation does, by name: one move for each student in it. */
  movesOf(metaRotation: number): Move[] {
    // A student who leaves a school that she has just reached goes on with that move.
    const moves: Move[] = [];
    const arrivals = new Map<string, Move>();
    for (const rotation of this.rotationsOf(metaRotation)) {
      for (const move of this.poset.movesOf(rotation)) {
        const earlier = arrivals.get(`${move.student}\n${move.from}`);
        if (earlier) earlier.to = move.to;
        else moves.push(move);
        arrivals.set(`${move.student}\n${move.to}`, earlier ?? move);
      }
    }
    return moves;
  }

  /** Marks the given meta-rotations and all that they require. */
  closureOf(metaRotations: Iterable<number>): Uint8Array {
    const chosen = new Uint8Array(this.metaRotationCount);
    for (const meta of metaRotations) this.eliminate(meta, chosen);
    return chosen;
  }

  /**
   * The matching in which exactly the marked meta-rotations are eliminated.
   * @throws MarketError if the set is not closed.
   */
  matchingOf(eliminated: Uint8Array): Matching {
    const { literals, requires, metaRotationCount } = this;
    if (eliminated.length !== metaRotationCount) {
      throw new MarketError(`expected a mark for each of ${metaRotationCount} meta-rotations`);
    }
    // The poset checks its own order.
    if (requires === this.poset.requires) return this.poset.matchingOf(eliminated);
    const missing = this.firstMissing(eliminated);
    if (missing >= 0)
      throw new MarketError(`the set is not closed: it lacks meta-rotation ${missing}`, {
        code: 'not-closed',
      });
    const rotations = new Uint8Array(literals.length);
    literals.forEach(
      (literal, rotation) =>
        (rotations[rotation] = literal >= 0 ? eliminated[literal] : Number(literal === ALWAYS)),
    );
    return this.poset.matchingOf(rotations);
  }

  private firstMissing(eliminated: Uint8Array): number {
    const { start, items } = this.requires;
    for (let meta = 0; meta < eliminated.length; meta++) {
      if (!eliminated[meta]) continue;
      for (let arc = start[meta]; arc < start[meta + 1]; arc++)
        if (!eliminated[items[arc]]) return items[arc];
    }
    return -1;
  }

  /** Marks the meta-rotations eliminated in a matching. Returns null if it is not in this sublattice. */
  closedSetOf(matching: Matching): Uint8Array | null {
    const rotations = this.poset.closedSetOf(matching);
    if (!rotations) return null;
    const eliminated = new Uint8Array(this.metaRotationCount);
    this.literals.forEach((literal, rotation) => literal >= 0 && (eliminated[literal] = rotations[rotation]));
    const agrees = this.literals.every(
      (literal, rotation) =>
        rotations[rotation] === (literal >= 0 ? eliminated[literal] : Number(literal === ALWAYS)),
    );
    return agrees && this.firstMissing(eliminated) < 0 ? eliminated : null;
  }

  has(matching: Matching): boolean {
    return this.closedSetOf(matching) !== null;
  }

  chainOf(student: Agent): Chain {
    return this.chainAt(this.market.studentIndex(student));
  }

  /** The same by index, and so for any row of a student with several seats. */
  chainAt(index: number): Chain {
    const { studentMoves, firstEntries, moveRotation, moveTo } = this.poset;
    const entries = [firstEntries[index]];
    const literals = [ALWAYS];
    for (let i = studentMoves.start[index]; i < studentMoves.start[index + 1]; i++) {
      const move = studentMoves.items[i];
      const literal = this.literals[moveRotation[move]];
      if (literal === NEVER) break;
      if (literal !== literals[literals.length - 1]) literals.push(literal);
      entries[literals.length - 1] = moveTo[move];
    }
    return { entries, literals };
  }

  /** The schools that the student has in some matching, best first. */
  schoolsOf(student: Agent): string[] {
    const { schoolIds, preferences } = this.market;
    const places = this.market
      .rowsOf(student)
      .flatMap((row) =>
        this.chainAt(row).entries.flatMap((entry) => (entry < 0 ? [] : entry - preferences.start[row])),
      );
    const first = preferences.start[this.market.studentIndex(student)];
    return [...new Set(places)]
      .sort((a, b) => a - b)
      .map((place) => schoolIds[preferences.items[first + place]]);
  }

  /** The pairs that are matched in some matching, by student and then by preference. */
  stablePairs(): Pair[] {
    const { market } = this;
    return market.studentIds.flatMap((student, index) =>
      market.seats && student === market.studentIds[index - 1]
        ? []
        : this.schoolsOf(market.studentAt(index)).map((school) => ({ student, school })),
    );
  }

  /** Every matching, one at a time, starting with the student-optimal one. Memory does not grow. */
  *[Symbol.iterator](): Generator<Matching, void> {
    for (const eliminated of this.closedSets()) yield this.matchingOf(eliminated);
  }

  /** Every closed set of meta-rotations, in the order of the matchings. One buffer is reused for all. */
  closedSets(): Generator<Uint8Array, void> {
    return closedSets(this.requires);
  }

  /** How many matchings there are, without listing them. */
  count(options: CountOptions = {}): Count {
    refuseNearMisses(options, ['budget'], MarketError);
    const { budget = DEFAULT_BUDGET } = options;
    const { count, exact } = new Census(this.requires, budget, false);
    return { count, exact };
  }

  /**
   * Draws matchings independently, each with the same chance.
   * @throws MarketError if the budget is too small to count them exactly.
   */
  sample(count: number, options: SampleOptions = {}): Matching[] {
    refuseNearMisses(options, ['budget', 'seed'], MarketError);
    const { budget = DEFAULT_BUDGET, seed = 0 } = options;
    const census = new Census(this.requires, budget, true);
    if (!census.exact)
      throw new MarketError(`uniform sampling needs an exact count, and a budget of ${budget} is too small`, {
        code: 'budget-too-small',
        option: 'budget',
      });
    const random = seededRandom(seed);
    return Array.from({ length: count }, () => this.matchingOf(census.draw(random)));
  }
}
