// What a search begins with: its first matching, its moves, and the bounds that are quick to find.
import { type Market, type Matching, studentOptimalMatching } from '@smcut/lattice';
import { TiesError } from './errors.js';
import type { Level } from './goals.js';
import { requireWeaklyStable } from './improve.js';
import { admits, type Limits } from './limits.js';
import { possibleEntries } from './possible.js';
import { ProjectMoves } from './project-moves.js';
import { Relaxation } from './relaxation.js';
import { Search } from './search.js';
import { TieMoves } from './tie-moves.js';
import { type Allows, Tied } from './tied.js';

export interface Ground {
  readonly tied: Tied;
  readonly search: Search;
  /** 1 for each entry that a matching may use. */
  readonly possible: Uint8Array;
  /** About how many list entries a step reads, in units of the lists' length. */
  readonly stepCost: number;
  /** Offers the search the best flow, and returns what no matching beats on the first levels. Null if that would be slow or say nothing. */
  readonly relax: (() => { values: number[]; tolerance: number }) | null;
  readonly isProjects: boolean;
}

/** In entries. */
const SMALL_FLOW = 50_000;

export function groundOf(
  market: Market,
  levels: readonly Level[],
  limits: Limits,
  { start, allows }: { start?: Matching; allows?: Allows },
  secondsLeft: () => number,
): Ground {
  const half = secondsLeft() / 2;
  const tied = new Tied(market);
  const isProjects = Boolean(market.supervisors ?? limits.minimums) || Boolean(limits.allowUnstable);
  if (isProjects && tied.parts !== market)
    throw new TiesError(
      `${limits.allowUnstable ? '`allowUnstable`' : 'minimum sizes'} cannot be combined with ${market.choice?.name}`,
      { code: 'rules-conflict' },
    );
  if (start && !isProjects) requireWeaklyStable(start);
  else if (start && !admits(limits, start))
    throw new TiesError('`start` is not among the matchings that are searched', { code: 'not-stable' });
  // In a small market the first flow is always made. One that is only a bound must leave time for the search.
  const flowSeconds = (isWhole: boolean): number =>
    isWhole && market.slots.length <= SMALL_FLOW
      ? Infinity
      : secondsLeft() * (limits.allowUnstable || tied.isIndifferent ? 0.9 : 0.5);
  let relaxation: Relaxation | undefined;
  const relaxed = (): Relaxation => (relaxation ??= new Relaxation(tied, levels, flowSeconds));
  const moves = isProjects
    ? new ProjectMoves(tied, limits, relaxed())
    : new TieMoves(
        tied,
        levels.some(({ goal }) => goal > 0),
        allows,
      );
  const plain = tied.heldIn(start ?? studentOptimalMatching(market));
  const first =
    moves instanceof ProjectMoves && !start && limits.minimums
      ? moves.settled(new Uint8Array(market.schoolCount), plain)
      : plain;
  const search = new Search(tied, levels, first, moves, limits);
  const relax = (): { values: number[]; tolerance: number } => {
    const { costs, tolerance } = relaxed();
    const held = costs.length > 0 ? relaxed().solve() : null;
    if (!held) return { values: [], tolerance: 0 };
    search.offer(held);
    return { values: costs.map((_, level) => levels[level].valueOf(tied.matchingOf(held))), tolerance };
  };
  return {
    tied,
    search,
    isProjects,
    possible: isProjects
      ? new Uint8Array(tied.studentOf.length).map((_, entry) => Number(tied.isOpen(entry)))
      : possibleEntries(tied, () => secondsLeft() < half),
    stepCost: limits.minimums ? 300 : isProjects ? 10 : 1,
    relax: isProjects || (tied.parts === market && tied.isIndifferent) ? relax : null,
  };
}
