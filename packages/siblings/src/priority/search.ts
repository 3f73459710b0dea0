// The exact search. It decides one student at a time within `Bounds`, following a good matching where it can.
// Students in conflict come first, and it starts afresh at growing intervals so that they stay first.
import { Bounds } from './bounds.js';
import type { Contest } from './contest.js';
import type { Referee, Ruling } from './referee.js';

const FIRST_RESTART = 16;
/** Later conflicts count for this much more. */
const RECENCY = 1.05;

export class Search {
  readonly bounds: Bounds;

  constructor(
    private readonly contest: Contest,
    private readonly referee: Referee,
    private readonly signal?: AbortSignal,
  ) {
    this.bounds = new Bounds(contest);
  }

  /** A fair matching whose unmet claims are among `waived`. It is 'none' if there is none, and 'unknown' past the work limit. */
  find(guide: Ruling, waived: readonly number[], workLimit: number): Ruling | 'none' | 'unknown' {
    const { bounds, contest } = this;
    const { households, market } = contest;
    bounds.undo(0);
    bounds.waived = new Set(waived);
    if (!bounds.start()) return 'none';
    const open = [...bounds.top.keys()].filter((student) => bounds.top[student] < bounds.bottom[student]);
    const blame = Float64Array.from(bounds.top, (_, student) => Number(households[student].length > 0));
    let weight = 2;
    const accuse = (student: number): void => {
      blame[student] += weight;
      for (const sibling of households[student]) if (sibling !== student) blame[sibling] += weight;
    };
    for (const application of guide.unmet)
      if (!bounds.waived.has(application)) accuse(market.priorities.items[market.slots[application]]);

    const path: { student: number; mark: number; untried?: boolean }[] = [];
    for (let isSound = true, conflicts = 0, restartAt = FIRST_RESTART; bounds.work < workLimit;) {
      this.signal?.throwIfAborted();
      if (isSound) {
        const student = this.mostBlamed(open, blame);
        if (student < 0) {
          const ruling = this.referee.rule(this.held());
          if (ruling.isFair && ruling.unmet.every((application) => bounds.waived.has(application)))
            return ruling;
          isSound = false;
          continue;
        }
        const takesTop = guide.held[student] >>> 0 <= contest.applicationOf[bounds.top[student]];
        path.push({ student, mark: bounds.mark, untried: !takesTop });
        isSound = bounds.decide(student, takesTop);
        continue;
      }
      if (bounds.failed >= 0) accuse(bounds.failed);
      if (path.length > 0) accuse(path[path.length - 1].student);
      if ((weight *= RECENCY) > 1e100) {
        blame.set(blame.map((amount) => amount / weight));
        weight = 1;
      }
      while (path.length > 0 && path[path.length - 1].untried === undefined) path.pop();
      const step = path.at(-1);
      if (!step) return 'none';
      // What is refuted with nothing else assumed stays refuted.
      const first = path.findIndex(({ untried }) => untried !== undefined);
      if (++conflicts >= restartAt && path[first] !== step) {
        [conflicts, restartAt, isSound] = [0, 1.3 * restartAt, true];
        bounds.undo(path.splice(first)[0].mark);
        continue;
      }
      bounds.undo(step.mark);
      isSound = bounds.decide(step.student, step.untried === true);
      step.untried = undefined;
    }
    return 'unknown';
  }

  private mostBlamed(open: readonly number[], blame: Float64Array): number {
    const { top, bottom } = this.bounds;
    let most = -1;
    for (const student of open)
      if (top[student] < bottom[student] && (most < 0 || blame[student] > blame[most])) most = student;
    this.bounds.work += open.length >> 4;
    return most;
  }

  private held(): Int32Array {
    const { applicationOf, parts } = this.contest;
    return this.bounds.top.map((entry, student) =>
      entry < parts.preferences.start[student + 1] ? applicationOf[entry] : -1,
    );
  }
}
