/** What the page asks of a policy. All that it knows of mechanisms comes from their records. */
import { columnsIn } from '@smcut/admissions';
import type { ReadOptions } from '@smcut/io';
import { type MechanismFacts, mechanisms, type Policy, policySchema, rulesIn } from '@smcut/jobs';

export type Key = keyof Policy;

export const SCHEMAS = policySchema.properties as MechanismFacts['options'];

export const keysOf = (value: object): Key[] => Object.keys(value) as Key[];

const asksForSomething = (value: unknown): boolean =>
  (value ?? false) !== false && (typeof value !== 'object' || Object.keys(value as object).length > 0);

/** What asks for nothing is left out, as in a policy that was read from a file. */
export const amended = <Value extends object>(old: Value, change: Partial<Value>): Value =>
  Object.fromEntries(
    Object.entries({ ...old, ...change }).filter(([, value]) => asksForSomething(value)),
  ) as Value;

export const without = (policy: Policy, keys: readonly Key[]): Policy =>
  amended(policy, Object.fromEntries(keys.map((key) => [key, undefined])));

export const MECHANISM_KEYS = mechanisms.flatMap(({ options }) => keysOf(options));

/** The key that chooses it. The default has none. */
export const switchOf = ({ options }: MechanismFacts): Key | undefined => keysOf(options).at(0);

export const mechanismIn = (policy: Policy): MechanismFacts =>
  mechanisms.find((each) => keysOf(policy).some((key) => key === switchOf(each))) ?? mechanisms[0];

export const MOST_PLACED: Policy['objectives'] = ['most-placed', 'student-optimal'];

export const placesMost = ({ objectives }: Policy): boolean => String(objectives) === String(MOST_PLACED);

/** The same rules and lottery, under plain deferred acceptance. */
export const plainOf = (policy: Policy): Policy =>
  without(policy, [...MECHANISM_KEYS, 'improve', 'objectives']);

/** As in the command, the lottery is drawn while the files are read, and the reader is told which columns count. */
export const readingFor = (policy: Policy): ReadOptions => ({
  ...policy.lottery,
  attributes: [...columnsIn(rulesIn(policy)), ...(mechanismIn(policy).columns ?? [])].sort(),
});

/** What a job is given, once the lottery is drawn. */
export const afterDraw = (policy: Policy): Policy => without(policy, ['lottery']);
