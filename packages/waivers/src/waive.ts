import {
  checkedMarket,
  type Agent,
  checkStability,
  type Market,
  Matching,
  type Pair,
  refuseNearMisses,
  studentOptimalMatching,
} from '@smcut/lattice';
import { WaiversError } from './errors.js';
import { climb } from './top.js';

export interface WaiveOptions {
  /** The students who consent, or for each student 1 if they do. @defaultValue everyone */
  readonly consenting?: readonly Agent[] | Uint8Array;
  /** Offer only the matchings in which nobody does worse than under plain deferred acceptance. @defaultValue false */
  readonly noneWorse?: boolean;
}

export interface Waived {
  /** The market without the waived pairs. Its stable matchings are those on offer, and its ranks are as given. */
  readonly market: Market;
  /** The one of them that every student likes best. */
  readonly top: Matching;
  /** Plain deferred acceptance, in the market as given. */
  readonly plain: Matching;
  /** For each entry, 1 if it is waived: its student consents, and would rather have it than their seat in the top. */
  readonly isWaived: Uint8Array;
  /** The pairs that block a matching on offer in the market as given, by student and then by their list. */
  passedOver(matching: Matching): Pair[];
}

function consentsOf(market: Market, consenting: WaiveOptions['consenting']): Uint8Array {
  const consents = new Uint8Array(market.studentCount);
  if (consenting === undefined) return consents.fill(1);
  if (Array.isArray(consenting)) for (const student of consenting) consents[market.studentIndex(student)] = 1;
  else if (ArrayBuffer.isView(consenting) && consenting.length === consents.length) consents.set(consenting);
  else
    throw new WaiversError('`consenting` must list students, or be a Uint8Array with a mark for each', {
      option: 'consenting',
    });
  return consents;
}

function bothEnds(market: Market, consents: Uint8Array): { plain: Int32Array; top: Int32Array } {
  const split = market.choice?.split?.(market);
  if (market.choice && !split)
    throw new WaiversError(`waivers cannot be combined with ${market.choice.name}`, {
      code: 'rules-conflict',
    });
  const plain = studentOptimalMatching(split?.market ?? market).entries;
  const top = plain.slice();
  // The order in which a student takes one school's kinds of seat is the school's rule, and not theirs to waive.
  climb(
    split?.market ?? market,
    top,
    (student, entry, held) =>
      consents[student] === 1 && (!split || split.wholeEntries[entry] !== split.wholeEntries[held]),
  );
  const whole = (entries: Int32Array): Int32Array =>
    split ? entries.map((entry) => split.wholeEntries[entry] ?? -1) : entries;
  return { plain: whole(plain), top: whole(top) };
}

/**
 * Lets students waive the priorities that cannot help them, in time linear in the lists.
 * @throws WaiversError if the market has supervisors.
 */
export function waive(given: Market, options: WaiveOptions = {}): Waived {
  refuseNearMisses(options, { consenting: ['consent', 'consents'], noneWorse: [] }, WaiversError);
  const consents = consentsOf(checkedMarket(given), options.consenting);
  const { plain, top } = bothEnds(given, consents);
  const { start, items } = given.preferences;
  const [isWaived, isOpen] = [new Uint8Array(items.length), new Uint8Array(items.length)];
  for (let student = 0; student < top.length; student++) {
    const end = start[student + 1];
    const best =
      consents[student] && !given.absent[student] ? (top[student] < 0 ? end : top[student]) : start[student];
    // All on offer place the same students, so cutting a list short only rules out the matchings that use its tail.
    let last = options.noneWorse && plain[student] >= 0 ? plain[student] + 1 : end;
    while (last < end && given.studentRank(student, last) === given.studentRank(student, last - 1)) last++;
    for (let entry = start[student]; entry < last; entry++) (entry < best ? isWaived : isOpen)[entry] = 1;
  }
  const market = given.restrictedTo(isOpen);
  return {
    market,
    top: Matching.fromEntries(market, top),
    plain: Matching.fromEntries(given, plain),
    isWaived,
    passedOver: ({ entries }) => checkStability(Matching.fromEntries(given, entries)).blockingPairs,
  };
}
