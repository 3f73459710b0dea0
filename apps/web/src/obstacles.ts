/** What in the data or the policy rules out a step, a view or a rule. */
import type { Problem } from '@smcut/io';
import { obstacleTo, type Policy } from '@smcut/jobs';
import { labelOf } from './controls.js';
import { mechanismIn, switchOf } from './policy.js';

/** The commands that cannot follow a search. Some would run, and leave the minimum sizes aside. */
const WITHOUT_SEARCH = ['fill', 'expand', 'compare', 'check', 'siblings', 'two-stage'];

/**
 * In words that follow "with".
 * @param name A command, one of its options, or a key of a policy.
 */
export function obstacleIn(name: string, problem?: Problem, policy: Policy = {}): string | undefined {
  if (!problem) return undefined;
  const needsPlain = WITHOUT_SEARCH.includes(name);
  const ofData = obstacleTo(name, problem) ?? (needsPlain && problem.minimums ? 'minimum sizes' : undefined);
  const mechanism = mechanismIn(policy);
  const key = switchOf(mechanism);
  if (ofData || !key) return ofData;
  return obstacleTo(name, problem, mechanism) || (needsPlain && mechanism.searches)
    ? `“${labelOf(key)}”`
    : undefined;
}

/** The theory's views are about the stable matchings of one market, with one seat for each student. */
export const obstacleToTheory = (problem: Problem): string | undefined =>
  ['compare', 'check', 'siblings', 'two-stage'].map((name) => obstacleIn(name, problem)).find(Boolean);
