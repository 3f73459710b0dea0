/** Holds a policy against the data, and reads and writes it as a file. */
import type { RuleCount } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import {
  canUseTies,
  compile,
  type MechanismFacts,
  mechanisms,
  type Plan,
  type Policy,
  readPolicy,
  starterPolicy,
  validate,
} from '@smcut/jobs';
import { CodedError } from '@smcut/lattice';
import { messageOf } from '../advice.js';
import { afterDraw, isAllTied, switchOf } from '../policy.js';
import type { Data, Upload } from '../work.js';
import { bytesOf, readOnce, under } from './read.js';

/** A rule is known by its path in the policy, such as `priority.1.tiers.0`. */
export interface Verdict {
  readonly counts: Readonly<Partial<Record<string, RuleCount>>>;
  readonly warnings: readonly string[];
  readonly fault?: { readonly path: string; readonly message: string };
  /** Each rule as a parent could read it. */
  readonly words: readonly { readonly part: RuleCount['part']; readonly text: string }[];
}

/** In the order in which the rules are counted. */
const pathsIn = ({ guarantee, eligible = [], priority = [], reserves = [] }: Policy): string[] => [
  ...(guarantee === undefined ? [] : ['guarantee']),
  ...eligible.map((_, index) => `eligible.${index}`),
  ...priority.flatMap((line, index) =>
    'tiers' in line ? line.tiers.map((_, tier) => `priority.${index}.tiers.${tier}`) : `priority.${index}`,
  ),
  ...reserves.map((_, index) => `reserves.${index}`),
];

/** @throws InputError also for a mechanism that would leave the minimum sizes aside, as all do but a search. */
export function planOf(problem: Problem, policy: Policy): Plan {
  const plan = compile(problem, afterDraw(policy));
  if (problem.minimums && !plan.mechanism.searches)
    throw new InputError(`\`${switchOf(plan.mechanism)}\` cannot be combined with minimum sizes`);
  return plan;
}

/** The data with the policy's lottery and rules in their lists. */
export const problemUnder = async (data: Data, policy: Policy): Promise<Problem> =>
  planOf((await readOnce(under(data, policy))).problem, policy).problem;

export async function verdictOn(data: Data, policy: Policy): Promise<Verdict> {
  try {
    const problem = await problemUnder(data, policy);
    const { ruleCounts = [], rules } = validate(problem, { policy: afterDraw(policy) });
    return {
      counts: Object.fromEntries(pathsIn(policy).map((path, index) => [path, ruleCounts[index]])),
      warnings: problem.rules?.policy?.warnings ?? [],
      words: rules?.policy ?? [],
    };
  } catch (error) {
    if (!CodedError.is(error)) throw error;
    const path = 'path' in error && Array.isArray(error.path) ? error.path.join('.') : '';
    return { counts: {}, warnings: [], words: [], fault: { path, message: messageOf(error) } };
  }
}

/** Undefined if the data do not allow the policy. */
function mechanismUnder(problem: Problem, policy: Policy): MechanismFacts | undefined {
  try {
    return planOf(problem, policy).mechanism;
  } catch (error) {
    if (CodedError.is(error)) return undefined;
    throw error;
  }
}

/** The mechanism that the data call for, without the functions that a worker cannot send. */
export function usualIn(problem: Problem): MechanismFacts | undefined {
  const mechanism = mechanismUnder(problem, {});
  return mechanism && (JSON.parse(JSON.stringify(mechanism)) as MechanismFacts);
}

/** The values that the data do not allow, by a mechanism's key. A number or a flag is known by the key alone. */
export function refusedIn(problem: Problem): string[] {
  const refused = mechanisms.flatMap((mechanism) => {
    const own = switchOf(mechanism);
    const chosen = own && { [own]: mechanism.options[own].enum?.[0] ?? true };
    return Object.entries(mechanism.options).flatMap(([key, schema]) =>
      (schema.enum ?? [schema.type === 'boolean' ? true : 1])
        .filter((value) => !mechanismUnder(problem, { ...chosen, [key]: value }))
        .map((value) => (schema.enum ? `${key}: ${value}` : key)),
    );
  });
  // These would be accepted, and be of no use.
  const hasTiesToKeep = canUseTies(problem) && !isAllTied(problem);
  return [
    ...refused,
    ...(problem.siblings.length === 0 ? ['siblingPriority'] : []),
    ...(hasTiesToKeep ? [] : ['stability: strong', 'stability: super']),
  ];
}

export const policyIn = async (file: Upload): Promise<Policy> =>
  (await readPolicy(await bytesOf(file))).policy;

const MOST_BYTES = 2 ** 20;

/** A file that is named as a policy counts as one, so that its faults are told as a policy's. */
export async function holdsPolicy(file: Upload): Promise<boolean> {
  if (!/\.(json|ya?ml)$/i.test(file.name)) return false;
  if (/policy/i.test(file.name)) return true;
  try {
    return file.contents.size < MOST_BYTES && Object.keys(await policyIn(file)).length > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export async function policyFile(data: Data, policy: Policy): Promise<Blob> {
  return new Blob([starterPolicy((await readOnce(under(data, policy))).problem, policy)]);
}
