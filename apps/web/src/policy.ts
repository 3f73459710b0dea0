/** What the page asks of a policy. All that it knows of mechanisms comes from their records. */
import { columnsIn } from '@smcut/admissions';
import type { Problem, ReadOptions } from '@smcut/io';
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

/** @param usual The one that the data call for, where the policy chooses none. */
export const mechanismIn = (policy: Policy, usual = mechanisms[0]): MechanismFacts =>
  mechanisms.find((each) => keysOf(policy).some((key) => key === switchOf(each))) ?? usual;

export const placesMost = ({ objectives }: Policy): boolean => objectives?.[0] === 'most-placed';

/** The objectives that are left when the ties are not used, unless that is the default. */
export function untiedAims({ objectives = [] }: Policy): Policy['objectives'] {
  const rest = objectives.filter((name) => name !== 'most-placed');
  return rest.every((name) => name === 'student-optimal') ? undefined : rest;
}

/** Whether no school ranks anybody. */
export const isAllTied = ({ lists }: Problem): boolean =>
  lists.priorities.ranks?.every((rank) => rank === 1) ?? false;

/** The same rules and lottery, with the seats given in the usual way for the data. */
export const plainOf = (policy: Policy): Policy =>
  without(policy, [...MECHANISM_KEYS, 'improve', 'searchTies', 'objectives']);

/** As in the command, the lottery is drawn while the files are read, and the reader is told which columns count. */
export const readingFor = (policy: Policy): ReadOptions => ({
  ...policy.lottery,
  isRanked: policy.priority !== undefined,
  attributes: [...columnsIn(rulesIn(policy)), ...(mechanismIn(policy).columns ?? [])].sort(),
});

/** What a job is given, once the lottery is drawn. */
export const afterDraw = (policy: Policy): Policy => without(policy, ['lottery']);
