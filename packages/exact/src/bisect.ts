// Branch and bound for deep, narrow orders, where the linear relaxation is large and weak. Deciding a middle
// meta-rotation decides half of its chain, so a few decisions leave each student a few seats. The bound
// lets every undecided coefficient have its way.
import type { Target } from './formula.js';
import type { Pace } from './pace.js';
import type { Column, Tally } from './tally.js';

const UNDECIDED = 2;
/** Work is counted in terms and arcs visited, of which a second does about 10^8. */
const WORK_BETWEEN_PAUSES = 4e6;
/** The work that it may take: about what HiGHS would, which grows much faster than its program. */
const allowanceFor = (size: number): number => Math.min(2e10, 500 * size ** 2);
/** The share of that after which its pace is judged. */
const TRIAL = 1 / 500;
/** A search this deep is in a wide order, and would outgrow the stack. */
const LEAST_SHARE = 2 ** -500;

/** The columns of each connected piece of the order, in order. */
function piecesOf(columns: readonly Column[]): Column[][] {
  const seen = new Set<Column>();
  return columns.flatMap((first) => {
    if (seen.has(first)) return [];
    const piece = new Set([first]);
    for (const column of piece) {
      seen.add(column);
      for (const other of [...column.earlier, ...column.later]) piece.add(other);
    }
    return [[...piece].sort((a, b) => a.index - b.index)];
  });
}

export class Bisection {
  /** A mark for each column, if anything has beaten the target. */
  best: Uint8Array | null = null;
  private readonly marks: Uint8Array;
  private readonly decided: Column[] = [];
  private work = 0;
  private pauseAt = WORK_BETWEEN_PAUSES;
  /** The share of the search tree that is done. */
  private done = 0;

  constructor(
    private readonly tally: Tally,
    private readonly target: Target,
  ) {
    this.marks = new Uint8Array(tally.columns.length).fill(UNDECIDED);
    for (const column of tally.columns) tally.shift(column, 0, 1);
  }

  /** Resolves to whether nothing better is left. It gives up early if its pace shows that it would not finish. */
  async run(deadline: number, pace: Pace): Promise<boolean> {
    if (!this.target.isBeatenBy(this.tally.values)) return true;
    const allowance = allowanceFor(this.tally.size);
    for (const steps = this.explore(piecesOf(this.tally.columns), 1); !steps.next().done;) {
      if (performance.now() > deadline || this.work > allowance * (TRIAL + this.done)) return false;
      if (pace.isDue) await pace.pause();
    }
    return true;
  }

  private *explore(pieces: readonly Column[][], share: number): Generator<void, void> {
    const { values } = this.tally;
    if (share < LEAST_SHARE) this.work = Infinity;
    if (this.work > this.pauseAt) {
      this.pauseAt += WORK_BETWEEN_PAUSES;
      yield;
    }
    const open = pieces.map((piece) => piece.filter(({ index }) => this.marks[index] === UNDECIDED));
    const longest = open.reduce((a, b) => (b.length > a.length ? b : a), []);
    this.work += pieces.reduce((size, piece) => size + piece.length + 25, 0);
    if (longest.length === 0) {
      this.best = this.marks.slice();
      this.target.raise(values);
      this.done += share;
      return;
    }
    const decidedBefore = this.decided.length;
    for (const mark of [0, 1]) {
      this.decide(longest[longest.length >> 1], mark);
      if (this.target.isBeatenBy(values)) yield* this.explore(open, share / 2);
      else this.done += share / 2;
      for (const column of this.decided.splice(decidedBefore)) {
        this.tally.shift(column, -mark, 1 - mark);
        this.marks[column.index] = UNDECIDED;
      }
    }
  }

  /** Eliminates the column with all that it requires, or keeps it with all that require it. */
  private decide(first: Column, mark: number): void {
    const { decided, marks } = this;
    marks[first.index] = mark;
    for (let next = decided.push(first) - 1; next < decided.length; next++) {
      const column = decided[next];
      const implied = mark ? column.earlier : column.later;
      this.tally.shift(column, mark, mark - 1);
      this.work += column.uses.length + implied.length;
      for (const other of implied) {
        if (marks[other.index] !== UNDECIDED) continue;
        marks[other.index] = mark;
        decided.push(other);
      }
    }
  }
}
