import { MarketError } from './errors.js';
import { groupBy, type Lists, ownersOf } from './lists.js';
import type { Market } from './market.js';
import { Matching } from './matching.js';
import { RotationFinder } from './kernel/rotation-finder.js';
import type { Rotations } from './kernel/rotation-log.js';

/** One student's step down their list. */
export interface Move {
  student: string;
  from: string;
  to: string;
}

/**
 * The rotations of a market, and which must come before which. The stable matchings are exactly its
 * closed sets: the sets that hold, with each rotation, all that it requires (Theorem 1).
 */
export class RotationPoset implements Rotations {
  readonly count: number;
  readonly firstEntries: Int32Array;
  readonly moveStart: Int32Array;
  readonly moveStudent: Int32Array;
  readonly moveFrom: Int32Array;
  readonly moveTo: Int32Array;
  /** For each move, its rotation. */
  readonly moveRotation: Int32Array;
  /** For each rotation, earlier ones that it requires. The whole order is their transitive closure. */
  readonly requires: Lists;
  private byStudent?: Lists;
  private bySchool?: Lists;

  private constructor(
    readonly market: Market,
    found: Rotations,
    { start, items }: Lists,
  ) {
    const { count, moveStart } = found;
    const moveCount = moveStart[count];
    this.count = count;
    this.firstEntries = found.firstEntries;
    this.moveStart = moveStart.subarray(0, count + 1);
    this.moveStudent = found.moveStudent.subarray(0, moveCount);
    this.moveFrom = found.moveFrom.subarray(0, moveCount);
    this.moveTo = found.moveTo.subarray(0, moveCount);
    this.moveRotation = ownersOf(this.moveStart);
    this.requires = { start: start.subarray(0, count + 1), items: items.subarray(0, start[count]) };
  }

  static of(market: Market): RotationPoset {
    const finder = new RotationFinder(market);
    return new RotationPoset(market, finder.find(market.capacities, market.absent), finder.requirements());
  }

  /** For each student, their moves in order. */
  get studentMoves(): Lists {
    return (this.byStudent ??= groupBy(this.market.studentCount, this.moveStudent));
  }

  /** For each school, the moves into it, in order. Without a `choice`, the next move of the same rotation is the move out. */
  get schoolMoves(): Lists {
    const schools = this.market.preferences.items;
    return (this.bySchool ??= groupBy(
      this.market.schoolCount,
      this.moveTo.map((entry) => schools[entry]),
    ));
  }

  /** With several seats: whether the move's school only passes from one of the student's rows to the one before. */
  goesOn(move: number): boolean {
    const owners = this.market.seats?.owners;
    return owners !== undefined && owners[this.moveStudent[move]] === owners[this.moveStudent[move] + 1];
  }

  /** What a rotation does, by name. Without a `choice`, each student takes the seat that the next one leaves. */
  movesOf(rotation: number): Move[] {
    if (!Number.isInteger(rotation) || rotation < 0 || rotation >= this.count) {
      throw new MarketError(`there is no rotation ${rotation}`);
    }
    const { studentIds, schoolIds, preferences } = this.market;
    const moves: Move[] = [];
    for (let move = this.moveStart[rotation]; move < this.moveStart[rotation + 1]; move++) {
      const from = schoolIds[preferences.items[this.moveFrom[move]]];
      while (this.goesOn(move)) move++;
      moves.push({
        student: studentIds[this.moveStudent[move]],
        from,
        to: schoolIds[preferences.items[this.moveTo[move]]],
      });
    }
    return moves;
  }

  /**
   * The stable matching in which exactly the marked rotations are eliminated.
   * @throws MarketError if the set is not closed.
   */
  matchingOf(eliminated: Uint8Array): Matching {
    const { count, requires, moveStart, moveStudent, moveTo } = this;
    if (eliminated.length !== count) throw new MarketError(`expected a mark for each of ${count} rotations`);
    const entries = this.firstEntries.slice();
    for (let rotation = 0; rotation < count; rotation++) {
      if (!eliminated[rotation]) continue;
      for (let arc = requires.start[rotation]; arc < requires.start[rotation + 1]; arc++) {
        if (!eliminated[requires.items[arc]]) {
          throw new MarketError(`rotation ${rotation} requires rotation ${requires.items[arc]}`);
        }
      }
      for (let move = moveStart[rotation]; move < moveStart[rotation + 1]; move++)
        entries[moveStudent[move]] = moveTo[move];
    }
    return Matching.fromEntries(this.market, entries);
  }

  /** Marks the rotations eliminated in a matching. Returns null if it is not a stable matching of this market. */
  closedSetOf(matching: Matching): Uint8Array | null {
    const { requires, moveStart, moveStudent, moveTo } = this;
    const eliminated = new Uint8Array(this.count);
    for (let rotation = 0; rotation < this.count; rotation++) {
      const move = moveStart[rotation];
      let holds = matching.entries[moveStudent[move]] >= moveTo[move];
      for (let arc = requires.start[rotation]; holds && arc < requires.start[rotation + 1]; arc++) {
        holds = eliminated[requires.items[arc]] === 1;
      }
      eliminated[rotation] = Number(holds);
    }
    return this.matchingOf(eliminated).equals(matching) ? eliminated : null;
  }
}
