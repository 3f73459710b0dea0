import { putFirst } from '@smcut/admissions';
import { InputError, limits, type MatchingFile } from '@smcut/io';
import { checkStability, type Market, type Matching, type Pair, type Stability } from '@smcut/lattice';
import type { Judgement } from '../mechanisms/mechanism.js';
import { matchingFrom } from './stage.js';

/** What a result remembers beside its seats, as `readMatching` gives it. */
export type Round = Pick<
  MatchingFile,
  'declined' | 'capacities' | 'late' | 'madeWith' | 'policy' | 'gaveUp' | 'reinstated'
>;

/** The market as the rounds so far have left it. */
export const marketAfter = (market: Market, { declined, capacities }: Round = {}): Market =>
  market.subMarket({ absentStudents: declined, capacities });

/** Whether anything has changed since the first offers. */
export const isLater = ({ declined, late, capacities, reinstated }: Round = {}): boolean =>
  (declined ?? late ?? capacities ?? reinstated) !== undefined;

/** The same seats, where those whose decline was taken back are first in line for the seat that they gave up. */
export function withReinstated(matching: Matching, { reinstated = [], gaveUp }: Round = {}): Matching {
  const pairs = reinstated
    .map((student) => ({ student, school: gaveUp?.[student] ?? -1 }))
    .filter(({ school }) => school >= 0);
  return pairs.length > 0 ? matchingFrom(putFirst(matching.market, pairs), matching.schools) : matching;
}

/**
 * What keeps a given matching from being stable by its mechanism's lights. A later round does not offer a student
 * a seat that they like no better than their own, and takes no seat back for one who is reinstated, so such pairs are
 * then no faults.
 */
export function faultsOf(
  { ordered, excuses, isOffOffer, blockingPairs: own }: Judgement,
  weak: boolean,
  round?: Round,
): Stability {
  const { market } = ordered;
  const found = checkStability(ordered, { weak });
  const reinstated = new Set(round?.reinstated?.map((student) => market.studentIds[student]));
  const isLevel = ({ student, school }: Pair): boolean =>
    market.studentRank(market.studentIndex(student), market.entryOf(student, school)) ===
    ordered.rankOf(student);
  const blockingPairs = ((weak ? undefined : own) ?? found.blockingPairs).filter(
    (pair) => !excuses?.(pair) && !(isLater(round) && isLevel(pair)) && !reinstated.has(pair.student),
  );
  const faults = [blockingPairs, found.blockingAgents, found.overCapacity, found.overLimit ?? []];
  return { ...found, stable: !isOffOffer && faults.every(({ length }) => length === 0), blockingPairs };
}

/** @throws InputError for seats that a result could not be read back with. */
export function refuseUnwritable(
  capacities: readonly { readonly school: string; readonly capacity: number }[] = [],
): void {
  const huge = capacities.find(({ capacity }) => capacity > limits.capacity);
  if (huge)
    throw new InputError(
      `\`capacities\` can give ${JSON.stringify(huge.school)} at most ${limits.capacity} seats, not ${huge.capacity}`,
      { code: 'bad-capacity' },
    );
}
