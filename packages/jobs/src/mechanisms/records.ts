// The mechanisms. The commands, their flags and the page know of them only from here.
import { InputError, type Problem } from '@smcut/io';
import type { Matching } from '@smcut/lattice';
import type { Absent, Fact } from '@smcut/report';
import type { DocumentOptions } from '../parts/context.js';
import { deferredAcceptance } from './deferred-acceptance.js';
import type { Mechanism, MechanismFacts } from './mechanism.js';
import {
  limitsOnly,
  type ProjectFields,
  type ProjectOptions,
  type ProjectVerdict,
} from './projects/record.js';
import type {
  ClaimOptions,
  ClaimVerdict,
  PriorityFields,
  PriorityForecast,
} from './sibling-priority/outcome.js';
import { siblingPriorityRecord } from './sibling-priority/record.js';
import type { WaiverFields, WaiverGain, WaiverOptions, WaiverVerdict } from './waivers/outcome.js';
import { waiversRecord } from './waivers/record.js';

export interface MechanismOptions extends ClaimOptions, WaiverOptions, ProjectOptions {}
/** What a mechanism may add to a result with a matching, to that of `verify`, and to one that does not use it. */
export interface MechanismFields extends PriorityFields, WaiverFields, ProjectFields {}
export interface MechanismVerdict extends ClaimVerdict, WaiverVerdict, ProjectVerdict {}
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
];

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

/** For advice on an unstable matching that came without its policy. */
export const lookalikeOf = (problem: Problem, matching: Matching): MechanismFacts | undefined =>
  records.find((each) => each.recognises?.(problem, matching));

/** What each mechanism would gain over these matchings of deferred acceptance. */
export const forecastsOf = (
  ...question: Parameters<NonNullable<AnyMechanism['foresee']>>
): MechanismForecasts => Object.assign({}, ...records.map((each) => each.foresee?.(...question)));

export const forecastFacts = (found: MechanismForecasts, options: DocumentOptions): (Fact | Absent)[] =>
  records.map((each) => each.forecast?.(found, options));
