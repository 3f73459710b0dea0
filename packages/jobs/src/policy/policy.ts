// A policy: all that an office decides, as plain data. Flags, a file and the page each make one.
import type { LotteryOptions, OfficeRules, ReserveRule } from '@smcut/admissions';
import { type MechanismOptions, mechanisms, switchOf } from '../mechanisms/records.js';
import { type ObjectiveName, objectives } from '../objectives/records.js';
import type { ConstraintOptions } from './constraints.js';
import { conformed, flag, listOf, objectOf, oneOf, type Schema, text, whole } from './schema.js';

/** The part that a job also takes as options of its own. */
export interface Choices extends ConstraintOptions, MechanismOptions {
  /** Each is minimised among the optima of those before it. @defaultValue ['student-optimal'] */
  readonly objectives?: readonly ObjectiveName[];
  /** Then use the ties to give students better seats, with nobody worse off. @defaultValue false */
  readonly improve?: boolean;
  /** The objectives range over all weakly stable matchings, and default to most-placed and then student-optimal. @defaultValue false */
  readonly searchTies?: boolean;
  /** With periods: they are settled in order, and nobody gets a school that they have held. @defaultValue false */
  readonly noRepeats?: boolean;
  /** With periods: in each later one, ties go to those who have fared worst so far. @defaultValue false */
  readonly fairOrder?: boolean;
}

export interface Policy extends OfficeRules, Choices {
  /** Draws the ties afresh. @defaultValue the problem's lottery stands */
  readonly lottery?: LotteryOptions;
  /** @defaultValue the problem's */
  readonly reserveRule?: ReserveRule;
}

/** A command takes some of these parts of a policy. */
export type Part = 'rules' | 'fallback' | 'mechanism' | 'objectives' | 'improve' | 'constraints' | 'periods';

const pairs = (description: string): Schema =>
  listOf(description, objectOf({ student: text(), school: text() }, ['student', 'school']));

const name = text('The words that families are told.');
const condition = { name, if: text('Such as: student.zone = school.zone and distance < 3') };
const local = {
  ...condition,
  at: text('The schools where it applies, such as: school.id = "Alder". By default all.'),
};
const measure = {
  name,
  highest: text('Higher values come first, and blanks last.'),
  lowest: text('Lower values come first, and blanks last.'),
};

const PARTS: Readonly<Record<Part, Readonly<Record<string, Schema>>>> = {
  rules: {
    priority: listOf(
      "Earlier lines count first; then a school's own list or tier; then the lottery.",
      objectOf({
        ...condition,
        ...measure,
        tiers: listOf("The first that holds is the student's tier.", objectOf(condition, ['if'])),
      }),
    ),
    eligible: listOf('An application that fails one of these is dropped.', objectOf(local, ['if'])),
    reserves: listOf(
      'Seats that are held for those who meet a condition.',
      objectOf(
        {
          ...local,
          seats: {
            description: 'A number, or a share such as 40%, which is rounded down.',
            anyOf: [whole('Seats.', 0), text()],
          },
        },
        ['if', 'seats'],
      ),
    ),
    guarantee: text('The school at which a student comes before all else, such as: student.current_school'),
    reserveRule: oneOf('How reserved seats are filled.', ['minimum', 'over-and-above']),
    lottery: objectOf(
      {
        tieBreak: oneOf('How ties are broken. by-id ignores the order of rows.', [
          'by-id',
          'single',
          'multiple',
          'listed',
        ]),
        seed: whole('The same seed gives the same draw.'),
        familyLottery: flag('Siblings share one draw.'),
      },
      undefined,
      'The draw that breaks ties.',
    ),
  },
  fallback: {
    fallback: objectOf(
      measure,
      undefined,
      'After the match, unplaced students get free seats, the best pair by this measure first.',
    ),
  },
  mechanism: Object.assign({}, ...mechanisms.map(({ options }) => options)),
  objectives: {
    objectives: listOf(
      'Each is minimised among the optima of those before it.',
      oneOf('An objective.', Object.keys(objectives)),
    ),
  },
  improve: {
    improve: flag('Use the ties to give better seats, with nobody worse off.'),
    searchTies: flag('The objectives range over all weakly stable matchings.'),
  },
  constraints: {
    forced: pairs('Pairs that must be matched.'),
    forbidden: pairs('Pairs that must not be matched.'),
    maxRank: whole('No placed student gets a worse rank.', 1),
    maxSchoolRank: whole('No school admits a student whom it ranks worse.', 1),
    rankCaps: listOf(
      'Each of these students gets this rank or better.',
      objectOf({ student: text(), rank: whole('From 1.', 1) }, ['student', 'rank']),
    ),
  },
  periods: {
    noRepeats: flag('Periods are settled in order, and nobody gets a school that they have held.'),
    fairOrder: flag('In each later period, ties go to those who have fared worst so far.'),
  },
};

export const ALL_PARTS = Object.keys(PARTS) as Part[];
export const keysOf = (parts: readonly Part[]): (keyof Policy)[] =>
  parts.flatMap((part) => Object.keys(PARTS[part]) as (keyof Policy)[]);
export const CHOICE_KEYS = keysOf(['mechanism', 'objectives', 'improve', 'constraints', 'periods']);

const shape = objectOf({ $schema: text(), ...Object.assign({}, ...Object.values(PARTS)) });

/** The JSON Schema of a policy file. */
export const policySchema: Readonly<Record<string, unknown>> = {
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  title: 'smcut policy',
  ...shape,
};

/** False and an empty list ask for nothing. */
export const isSet = (value: unknown): boolean =>
  (value ?? false) !== false && !(Array.isArray(value) && value.length === 0);

/** Those of the keys that ask for something. */
export const pick = (policy: Policy, keys: readonly (keyof Policy)[]): Policy =>
  Object.fromEntries(keys.flatMap((key) => (isSet(policy[key]) ? [[key, policy[key]]] : [])));

/** @throws InputError for an unknown key or a wrong value. */
export const checkedPolicy = (value: unknown): Policy =>
  pick(conformed(value, shape) as Policy, keysOf(ALL_PARTS));

/** The part that `@smcut/admissions` applies. */
export const rulesIn = (policy: Policy): OfficeRules =>
  pick(policy, ['priority', 'eligible', 'reserves', 'guarantee', 'fallback']);

/** The later holds where both speak. One that chooses a mechanism, or turns one off, sets the earlier one's aside. */
export function overlaid(earlier: Policy, later: Policy): Policy {
  const said = Object.entries(later).filter(
    ([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0),
  );
  const own = mechanisms.find((each) => isSet(earlier[switchOf(each) as keyof Policy]));
  const isReplaced = said.some(([key, value]) =>
    mechanisms.some((each) => key === switchOf(each) && (each === own) !== isSet(value)),
  );
  const kept = keysOf(ALL_PARTS).filter((key) => !(isReplaced && own && key in own.options));
  return { ...pick(earlier, kept), ...Object.fromEntries(said) };
}
