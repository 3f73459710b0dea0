// What a mechanism must say of itself. Commands, objectives and documents ask this, and never its name.
import type { AllocationOptions } from '@smcut/ties';
import type { Problem } from '@smcut/io';
import type { Market, Matching, Pair } from '@smcut/lattice';
import type { Absent, Document, Fact } from '@smcut/report';
import type { SearchOptions } from '../objectives/search.js';
import type { Outcome } from '../outcomes/outcome.js';
import type { DocumentOptions } from '../parts/context.js';
import type { Schema } from '../policy/schema.js';

/**
 * What can be asked of a mechanism beyond one matching. `lattice`: a choice among the stable matchings of a market.
 * `ties`: a choice among the weakly stable ones. `stages`: the same rule in a market that has changed.
 */
export type Yield = 'lattice' | 'ties' | 'stages';

/** What cannot be had, beyond what follows from `yields`. */
export interface Limits {
  /** The only commands that it works with. @defaultValue all */
  readonly commands?: readonly string[];
  /** Options, and keys of a policy. */
  readonly refuses?: readonly string[];
}

/** What people are told of a mechanism, and what follows for its use. */
export interface MechanismFacts extends Limits {
  readonly name: string;
  readonly label: string;
  /** Its price, in a sentence. */
  readonly givesUp: string;
  /** Its keys in a policy. The first chooses it, and one without any is the default. */
  readonly options: Readonly<Record<string, Schema>>;
  /** The further columns of the students that it reads. */
  readonly columns?: readonly string[];
  readonly yields: readonly Yield[];
  readonly takesSupervisors: boolean;
  /** Whether objectives and constraints are met by a search of its own matchings, which form no lattice. @defaultValue false */
  readonly searches?: boolean;
  /** Present if it finds one matching by a search of its own: the objectives that it can pursue. None is its default. */
  readonly pursues?: readonly string[];
  /** Whether the stable matchings of the market's own lists are nothing to compare with. @defaultValue false */
  readonly standsAlone?: boolean;
}

/** What a mechanism has on offer under one lottery. */
export interface Offering<Fields> {
  /** Its stable matchings are those on offer. With a `point`, they are only what that is compared with. */
  readonly market: Market;
  readonly point?: { readonly matching: Matching; readonly optimal: boolean };
  /** As a `point`, for one that takes a search. `weak` says that the ties may fall otherwise than the lottery had them. */
  search?(
    objectives: readonly string[],
    options: SearchOptions,
  ): Promise<{ readonly matching: Matching; readonly optimal: boolean; readonly weak?: boolean }>;
  /** Present if what is on offer is the matchings within these limits, and the lattice is only what they are compared with. */
  readonly range?: Pick<AllocationOptions, 'minimums' | 'allowUnstable'>;
  /** The same seats, in the market whose order the waiting lists follow. @defaultValue the matching itself */
  ordered?(matching: Matching): Matching;
  /** What a result adds for the matching that was chosen. */
  fieldsFor?(matching: Matching): Fields;
}

/** What a mechanism adds to the explanation of one application. */
export interface Ground {
  readonly fields: object;
  /** What the student has in their favour, for themselves and for others to read. */
  readonly advantage?: { readonly yours: string; readonly theirs: string };
  /** Why the school did not take them, though it would by its order. */
  readonly passedOver?: {
    readonly status: 'claim-unmet' | 'waived' | 'closed' | 'allocated';
    readonly text: string;
  };
}

/** A given matching, by a mechanism's lights. */
export interface Judgement<Fields = object> {
  /** The same seats, in the market whose order the waiting lists follow. */
  readonly ordered: Matching;
  /** Whether a pair that blocks there is no fault. */
  excuses?(pair: Pair): boolean;
  /** In place of those that block under the lottery. */
  readonly blockingPairs?: readonly Pair[];
  /** For a student whose seat no list of their own explains: what stands in the place of their choices. */
  jointOf?(student: number): { readonly rank: number | null; readonly letter: string[] } | undefined;
  /** Whether the mechanism could have given it, though it is not stable. */
  readonly isBestEffort?: boolean;
  /** Whether it has a seat that the mechanism does not offer, though both sides list it. */
  readonly isOffOffer?: boolean;
  /** Whether a pair that blocks is reported, and is no fault all the same. */
  readonly allowsBlocking?: boolean;
  /** Whether a school does not run, and so has no waiting list. */
  readonly isClosed?: (school: number) => boolean;
  /** What `verify` adds. */
  readonly fields?: Fields;
  groundFor?(student: number, entry: number): Ground;
  /** What an explanation adds about a student who holds a seat, and about the last one admitted. */
  routeOf?(student: number): { readonly fields: object; readonly text: string };
  lastOf?(student: number): object;
}

/** A mechanism, made ready for one problem. */
export interface Prepared<Options, Fields, Verdict> {
  /** With its defaults filled in, as a result carries them. */
  readonly options: Options;
  offer(market: Market, signal?: AbortSignal): Offering<Fields>;
  /** @param isLater Whether offers have been made since the first, none of which was withdrawn. */
  judge(matching: Matching, isLater: boolean): Judgement<Verdict>;
  /** What the result of a later round adds. */
  readonly laterFields?: object;
}

export interface Mechanism<
  Options = object,
  Fields = object,
  Verdict = object,
  Forecast = object,
> extends MechanismFacts {
  /** @throws InputError if its options do not fit the problem. */
  prepare(problem: Problem, options: Options): Prepared<Options, Fields, Verdict>;
  /** For one that no option chooses: whether the problem does. */
  isImpliedBy?(problem: Problem): boolean;
  /** Whether a matching that came without its policy seems to be one of its own. That is only ever advice. */
  recognises?(problem: Problem, matching: Matching): boolean;
  /** What it would gain over the best of these stable matchings, for a command that does not use it. Then the same in words. */
  foresee?(
    problem: Problem,
    rivals: readonly Matching[],
    options: Options & { readonly signal?: AbortSignal },
  ): Forecast;
  forecast?(found: Forecast, options: DocumentOptions): Fact | Absent;
  /** In a line that names nobody. */
  summarise?(options: Options): Fact;
  /** Its part of the document of a result. */
  describe?(
    result: Outcome & Fields,
    options: DocumentOptions,
  ): Pick<Document, 'facts' | 'blocks'> & { readonly headline?: string };
}
