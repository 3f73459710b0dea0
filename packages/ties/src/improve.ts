import { checkStability, type Matching, refuseNearMisses } from '@smcut/lattice';
import { improveFully } from './cycles.js';
import { TiesError } from './errors.js';
import { Exchanges } from './exchanges.js';
import { type Allows, Tied } from './tied.js';

export interface ImproveOptions {
  /** Nobody is moved to a seat that this refuses. @defaultValue all are allowed */
  readonly allows?: Allows;
}

export interface Improvement {
  readonly matching: Matching;
  /** Those with a seat that they strictly prefer, in input order. Others may have moved inside a tie. */
  readonly gained: string[];
}

/** @throws TiesError */
export function requireWeaklyStable(matching: Matching): void {
  const { stable, blockingPairs, blockingAgents } = checkStability(matching, { weak: true });
  if (stable) return;
  const [pair] = [...blockingPairs, ...blockingAgents];
  const cause = pair ? `see ${pair.student} and ${pair.school}` : 'a school is over capacity';
  throw new TiesError(`the matching is not weakly stable: ${cause}`, { code: 'not-stable' });
}

/**
 * A weakly stable matching in which nobody is worse off, and which no other betters for some and worsens for
 * none. That last promise can fail in two cases: if `allows` forbids a pair to one who stands at its bar, and
 * with reserved seats if students tie schools.
 * @throws TiesError if the matching is not weakly stable, or has supervisors.
 */
export function improve(start: Matching, options: ImproveOptions = {}): Improvement {
  refuseNearMisses(options, ['allows'], TiesError);
  const { allows } = options;
  const { market } = start;
  if (market.supervisors)
    throw new TiesError(
      '`improve` cannot be combined with supervisors; give `bestAllocation` a `start` and `noneWorse`',
      { code: 'rules-conflict' },
    );
  const tied = new Tied(market);
  requireWeaklyStable(start);
  const graph = new Exchanges(tied, tied.heldIn(start), allows);
  improveFully(graph, tied.hasOwnTies);
  const matching = tied.matchingOf(graph.held);
  const gained = market.studentIds.filter(
    (_, student) =>
      market.studentRank(student, matching.entries[student]) <
      market.studentRank(student, start.entries[student]),
  );
  return { matching: gained.length > 0 ? matching : start, gained };
}
