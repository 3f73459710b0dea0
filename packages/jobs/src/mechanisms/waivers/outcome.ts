/** Waivers: their options, and what they gain and cost beside plain deferred acceptance. */
import type { Problem } from '@smcut/io';
import type { Matching, Pair } from '@smcut/lattice';
import { waive, type Waived } from '@smcut/waivers';
import { type Change, changesBetween, type Standing, standingOf } from '../../outcomes/outcome.js';

export interface WaiverOptions {
  /** Students let others pass them at schools that they could not get in any case: all, or those with `consent`. */
  readonly waivers?: 'all' | 'consenting' | false;
  /** Offer only the matchings in which nobody does worse than under plain deferred acceptance. @defaultValue false */
  readonly noneWorse?: boolean;
}

/** What the top gains over plain deferred acceptance. It places the same students. */
export interface WaiverGain {
  readonly better: number;
  readonly firstChoices: number;
}

export interface WaiverOutcome {
  readonly consenting: number;
  /** From plain deferred acceptance. Somebody can lose only if an objective or a constraint chose another than the top. */
  readonly gained: Change[];
  readonly lost: Change[];
  readonly plain: Standing;
  /** What the top would gain if everyone consented. Null if they do. */
  readonly withFullConsent: WaiverGain | null;
}

export interface WaiverFields {
  /** With `waivers`: the pairs that block the matching in the market as given, by student and then by their list. */
  readonly waived?: Pair[];
  readonly waivers?: WaiverOutcome;
}

export interface WaiverVerdict extends Pick<WaiverFields, 'waived'> {
  /** With `waivers`, present if some hold a seat that is not on offer: one that they waive, or with `noneWorse` a worse one. */
  readonly notOnOffer?: Pair[];
}

export function topGainOf({ plain, top }: Waived): WaiverGain {
  const gain = { better: 0, firstChoices: 0 };
  top.entries.forEach((entry, student) => {
    const [before, after] = [plain.rankOf(student), top.market.studentRank(student, entry)];
    if (after >= before) return;
    gain.better++;
    if (after === 1) gain.firstChoices++;
  });
  return gain;
}

export function waiverOutcomeOf(
  problem: Problem,
  { plain }: Waived,
  matching: Matching,
  consents?: Uint8Array,
): WaiverOutcome {
  const changes = changesBetween(plain, matching);
  return {
    consenting: consents?.reduce((count, consent) => count + consent, 0) ?? plain.market.studentCount,
    gained: changes.filter(({ fromRank, toRank }) => toRank < fromRank),
    lost: changes.filter(({ fromRank, toRank }) => toRank > fromRank),
    plain: standingOf(problem, plain),
    withFullConsent: consents?.includes(0) ? topGainOf(waive(plain.market)) : null,
  };
}
