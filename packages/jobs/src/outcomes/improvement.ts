/** What the ties, which a lottery throws away, can do for a matching. */
import type { Problem } from '@smcut/io';
import type { Matching } from '@smcut/lattice';
import type { Allows } from '@smcut/ties';
import { certified } from '../job.js';
import { type Change, changesBetween, standingOf } from './outcome.js';

/** What `improve` gains over the same solve without it. */
export interface TieGain {
  /** Students with a seat that they strictly prefer. */
  readonly improved: number;
  /** How many more are placed, and how many more have a first choice. */
  readonly placed: number;
  readonly firstChoices: number;
}

export interface Improvement extends TieGain {
  readonly gained: Change[];
}

/** In list entries. In a larger market, finding the gain would hold up those who did not ask for it. */
const MOST_TO_FORESEE = 250_000;
/** Where only schools have ties, improving costs about one more solve, which is little beside reading. */
const MOST_WITH_STRICT_STUDENTS = 5_000_000;

export const isQuickToForesee = ({ lists }: Problem): boolean =>
  lists.preferences.items.length <= MOST_TO_FORESEE;

export type Improve = (start: Matching, allows?: Allows) => Matching;

export async function loadImprove(): Promise<Improve> {
  const { improve } = await import('@smcut/ties');
  return (start, allows) => certified(improve(start, { allows }).matching, { weak: true });
}

export function improvementOf(problem: Problem, start: Matching, end: Matching): Improvement {
  const [before, after] = [start, end].map((matching) => standingOf(problem, matching));
  const gained = changesBetween(start, end).filter(({ fromRank, toRank }) => toRank < fromRank);
  return {
    improved: gained.length,
    placed: after.matched - before.matched,
    firstChoices: (after.rankCounts[0] ?? 0) - (before.rankCounts[0] ?? 0),
    gained,
  };
}

/** Null if the market is too large to look. */
export function tieGainOf(
  problem: Problem,
  start: Matching,
  improve: (start: Matching) => Matching,
): TieGain | null {
  const { items, ranks } = problem.lists.preferences;
  if (items.length > (ranks ? MOST_TO_FORESEE : MOST_WITH_STRICT_STUDENTS)) return null;
  const { improved: count, placed, firstChoices } = improvementOf(problem, start, improve(start));
  return { improved: count, placed, firstChoices };
}
