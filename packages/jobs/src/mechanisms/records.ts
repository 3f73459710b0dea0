// The mechanisms. The commands, their flags and the page know of them only from here.
import { InputError, type Problem } from '@smcut/io';
import type { Matching } from '@smcut/lattice';
import type { Absent, Fact } from '@smcut/report';
import type { DocumentOptions } from '../parts/context.js';
import type { CoupleFields, CoupleVerdict } from './couples/outcome.js';
import { couplesRecord } from './couples/record.js';
import { deferredAcceptance } from './deferred-acceptance.js';
import type { Mechanism, MechanismFacts } from './mechanism.js';
import {
  limitsOnly,
  minimumSizes,
  type ProjectFields,
  type ProjectOptions,
  type ProjectVerdict,
} from './projects/record.js';
import { severalSeats } from './several-seats.js';
import type {
  ClaimOptions,
  ClaimVerdict,
  PriorityFields,
  PriorityForecast,
} from './sibling-priority/outcome.js';
import { siblingPriorityRecord } from './sibling-priority/record.js';
import { strongStability, type NotionOptions } from './strong-stability.js';
import type { WaiverFields, WaiverGain, WaiverOptions, WaiverVerdict } from './waivers/outcome.js';
import { waiversRecord } from './waivers/record.js';

export interface MechanismOptions extends ClaimOptions, WaiverOptions, ProjectOptions, NotionOptions {}
/** What a mechanism may add to a result with a matching, to that of `verify`, and to one that does not use it. */
export interface MechanismFields extends PriorityFields, WaiverFields, ProjectFields, CoupleFields {}
export interface MechanismVerdict
  extends ClaimVerdict, WaiverVerdict, ProjectVerdict, CoupleVerdict, NotionOptions {}
export interface MechanismForecasts extends PriorityForecast {
  /** Present if waivers would give some a better seat. */
  readonly waiverGain?: WaiverGain;
}
export type AnyMechanism = Mechanism<MechanismOptions, MechanismFields, MechanismVerdict, MechanismForecasts>;

export const records: readonly AnyMechanism[] = [
  deferredAcceptance,
  siblingPriorityRecord,
  waiversRecord,
  limitsOnly,
  strongStability,
];

/** No option chooses these: the problem does. */
const implied: readonly AnyMechanism[] = [couplesRecord, severalSeats];

export const mechanisms: readonly MechanismFacts[] = records;

/** The key that chooses it. */
export const switchOf = ({ options }: MechanismFacts): string => Object.keys(options)[0];

/** For messages. */
export const titleOf = (mechanism: MechanismFacts): string =>
  switchOf(mechanism) ? `\`${switchOf(mechanism)}\`` : mechanism.label.toLowerCase();

const valueIn = (options: MechanismOptions, key: string): unknown => options[key as keyof MechanismOptions];

export const conflict = (message: string, option: string): InputError =>
  new InputError(message, { code: 'cannot-combine', option });

/** @throws InputError if the options choose two, or have one that belongs to another. */
export function mechanismOf(options: MechanismOptions = {}): AnyMechanism {
  const [chosen = deferredAcceptance, rival] = records.filter((each) => valueIn(options, switchOf(each)));
  if (rival)
    throw conflict(`\`${switchOf(chosen)}\` cannot be combined with \`${switchOf(rival)}\``, switchOf(rival));
  for (const other of records.filter((each) => each !== chosen)) {
    const stray = Object.keys(other.options).find((key) => (valueIn(options, key) ?? false) !== false);
    if (stray) throw conflict(`\`${stray}\` needs \`${switchOf(other)}\``, stray);
  }
  return chosen;
}

/**
 * The one that is chosen, unless the problem asks for its own.
 * @throws InputError if it asks for two.
 */
export function mechanismFor(
  problem: Problem,
  options: MechanismOptions,
  keepsMinimums: boolean,
): AnyMechanism {
  const chosen = mechanismOf(options);
  const [own, rival = chosen] = implied.filter((each) => each.isImpliedBy?.(problem));
  if (!own) {
    if (!problem.minimums || !keepsMinimums || chosen.searches) return chosen;
    if (chosen === deferredAcceptance) return minimumSizes;
    throw conflict(`${titleOf(chosen)} cannot be combined with minimum sizes`, switchOf(chosen));
  }
  const other =
    rival === deferredAcceptance
      ? problem.minimums
        ? 'minimum sizes'
        : problem.periods && 'periods'
      : titleOf(rival);
  if (other) throw conflict(`${other} cannot be combined with ${titleOf(own)}`, switchOf(rival) ?? 'policy');
  return own;
}

/** The one that made a result. */
export const makerOf = (result: MechanismFields, policy: MechanismOptions): AnyMechanism =>
  result.couples ? couplesRecord : mechanismOf(policy);

export const impliedBy = (problem: Problem): MechanismFacts[] =>
  implied.filter((each) => each.isImpliedBy?.(problem));

/** For advice on an unstable matching that came without its policy. */
export const lookalikeOf = (problem: Problem, matching: Matching): MechanismFacts | undefined =>
  records.find((each) => each.recognises?.(problem, matching));

/** What each mechanism would gain over these matchings of deferred acceptance. */
export const forecastsOf = (
  ...question: Parameters<NonNullable<AnyMechanism['foresee']>>
): MechanismForecasts => Object.assign({}, ...records.map((each) => each.foresee?.(...question)));

export const forecastFacts = (found: MechanismForecasts, options: DocumentOptions): (Fact | Absent)[] =>
  records.map((each) => each.forecast?.(found, options));
