import { type Market, Matching, refuseNearMisses } from '@smcut/lattice';
import { ModelError } from '@smcut/representability';
import type { Family } from '../families.js';
import { type Claims, claimsIn } from './check.js';
import { Contest, type PriorityOptions } from './contest.js';
import { Referee, type Ruling } from './referee.js';
import { iterate } from './rounds.js';
import { Search } from './search.js';

export interface SiblingPriority extends Claims {
  /** It is fair: only unmet claims block it. */
  readonly matching: Matching;
  /** Whether some matching meets every claim. Null if the search could not tell within its work. */
  readonly solvable: boolean | null;
}

// Work is counted in list entries, not in time, so that every run gives the same answer.
const ROUND_WORK = 3e6;
const [LEAST_ROUNDS, MOST_ROUNDS] = [10, 48];
const SEARCH_WORK = 1.5e7;
/** A search needs a few dozen passes over the lists to get anywhere. */
const LEAST_PASSES = 40;

function* subsetsOf(items: readonly number[], size: number): Generator<number[], void> {
  if (size === 0) return yield [];
  for (let first = 0; first + size <= items.length; first++)
    for (const rest of subsetsOf(items.slice(first + 1), size - 1)) yield [items[first], ...rest];
}

/** The applications to a campus that a sibling applies to as well. */
function claimable({ kin, households, campusOf, market }: Contest): number[] {
  const { start } = market.preferences;
  const applicationsOf = (student: number): number[] =>
    Array.from({ length: start[student + 1] - start[student] }, (_, i) => start[student] + i);
  const appliesTo = (student: number, campus: number): boolean =>
    campusOf.subarray(start[student], start[student + 1]).includes(campus);
  return [...kin].flatMap((student) =>
    applicationsOf(student).filter((own) =>
      households[student].some((other) => other !== student && appliesTo(other, campusOf[own])),
    ),
  );
}

/** Looks for fewer unmet claims: first by meeting one of the present ones, and in a small market by waiving any others. */
function reduce(contest: Contest, search: Search, best: Ruling, work: number): Ruling {
  const { bounds } = search;
  const limit = bounds.work + work;
  const attempt = (waived: number[], share: number): boolean => {
    const found =
      bounds.work < limit && search.find(best, waived, Math.min(limit, bounds.work + work * share));
    if (typeof found === 'object') best = found;
    return typeof found === 'object';
  };
  for (const claim of best.unmet)
    if (best.unmet.length > 1 && best.unmet.includes(claim))
      attempt(
        best.unmet.filter((other) => other !== claim),
        1 / best.unmet.length,
      );
  const candidates = claimable(contest);
  for (let size = 1; size < best.unmet.length && candidates.length ** size * contest.span < work; size++)
    for (const waived of subsetsOf(candidates, size)) if (attempt(waived, 1)) break;
  return best;
}

/**
 * A matching that is stable under the sibling priority that it gives rise to. There may be none, and deciding
 * that is NP-complete; then it is a fair one with as few unmet claims as were found.
 * @param options `effort` multiplies the work allowed, and is 1 by default.
 */
export function siblingPriority(
  market: Market,
  families: readonly Family[],
  options: PriorityOptions & { readonly signal?: AbortSignal; readonly effort?: number } = {},
): SiblingPriority {
  refuseNearMisses(options, ['activities', 'keep', 'effort', 'signal'], ModelError);
  const { signal, effort = 1 } = options;
  signal?.throwIfAborted();
  const contest = new Contest(market, families, options);
  const referee = new Referee(contest);
  const size = contest.studentOf.length + 1;
  const rounds = Math.max(LEAST_ROUNDS, Math.min(MOST_ROUNDS, Math.floor(ROUND_WORK / size)));
  let best = iterate(contest, referee, effort * rounds, signal);
  let isRefuted = false;
  if (best.unmet.length > 0 && LEAST_PASSES * size < effort * SEARCH_WORK) {
    const search = new Search(contest, referee, signal);
    const found = search.find(best, [], effort * SEARCH_WORK);
    isRefuted = found === 'none';
    best = typeof found === 'object' ? found : reduce(contest, search, best, effort * SEARCH_WORK);
  }
  const matching = Matching.fromEntries(market, best.held);
  const claims = claimsIn(contest, referee, matching);
  if (!claims.fair) throw new Error('the matching that was found is not fair');
  return { ...claims, matching, solvable: claims.stable ? true : isRefuted ? false : null };
}
