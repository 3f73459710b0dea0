// An office's rules as it states them, and the facts that they are about.
import { RulesError } from '../errors.js';

export type Attribute = string | number | boolean | null | undefined;

/** What is known of each student and school beyond the lists: by column, a value for each. */
export interface Attributes {
  readonly students?: Readonly<Record<string, ArrayLike<Attribute>>>;
  readonly schools?: Readonly<Record<string, ArrayLike<Attribute>>>;
}

/** One student or school, as a function sees it. */
export type Described = { readonly id: string } & Readonly<Record<string, Attribute>>;

/** Text such as `student.zone = school.zone`, or a function that gives the same. Null is a blank. */
export type Expression = string | ((student: Described, school: Described) => number | boolean | null);

export interface Condition {
  /** The words that families are told. @defaultValue the expression */
  readonly name?: string;
  readonly if: Expression;
}

/** One of the two. Blanks come last. */
export interface Measure {
  readonly name?: string;
  readonly highest?: Expression;
  readonly lowest?: Expression;
}

/** Of `tiers`, the first that holds is the student's. */
export type Priority = Condition | Measure | { readonly name?: string; readonly tiers: readonly Condition[] };

export interface LocalCondition extends Condition {
  /** The schools where it applies. @defaultValue all */
  readonly at?: Expression;
}

export interface OfficeRules {
  /** Earlier lines count first; then a school's own list or the tiers; then the lottery. */
  readonly priority?: readonly Priority[];
  /** An application that fails one of these is dropped. */
  readonly eligible?: readonly LocalCondition[];
  /** `seats` is a number, or a share such as `40%`, which is rounded down. */
  readonly reserves?: readonly (LocalCondition & { readonly seats: number | string })[];
  /** The school at which a student comes before all else: a column such as `student.current_school`, or a function. */
  readonly guarantee?: string | ((student: Described) => string | null);
  /** After the match, unplaced students get free seats, the best pair by this measure first. */
  readonly fallback?: Measure;
}

/** What is left of the rules once they are in the lists. */
export interface AppliedRules {
  readonly stated: OfficeRules;
  /** With a guarantee: for each student that school or -1, and 1 if it was added to their list. */
  readonly guaranteed?: Int32Array;
  readonly added?: Uint8Array;
  /** About rules that are likely to be mistakes. */
  readonly warnings: readonly string[];
}

/** Keys and indices, from the top of the rules. */
export type RulePath = readonly (string | number)[];

/** Its `path` lets the reader of a file tell the line. */
export const ruleError = (path: RulePath, message: string): RulesError & { path: RulePath } =>
  Object.assign(new RulesError(message, { code: 'bad-policy', option: 'policy' }), { path });
