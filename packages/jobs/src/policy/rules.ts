import { type OfficeRules, withOfficeRules } from '@smcut/admissions';
import { type Problem, withLottery } from '@smcut/io';
import { type Policy, rulesIn } from './policy.js';

const same = (one: OfficeRules, other: OfficeRules): boolean =>
  JSON.stringify({ ...one, fallback: undefined }) === JSON.stringify({ ...other, fallback: undefined });

/**
 * The problem with a policy's lottery, reserve rule and rules in its lists. Rules that are there already stay.
 * @throws InputError, or RulesError, for a rule that does not fit the problem.
 */
export function withPolicyRules(given: Problem, policy: Policy): Problem {
  const { lottery, reserveRule } = policy;
  const drawn = lottery ? withLottery(given, undefined, lottery) : given;
  const problem = reserveRule ? { ...drawn, rules: { ...drawn.rules, reserveRule } } : drawn;
  const [stated, applied] = [rulesIn(policy), problem.rules?.policy];
  if (Object.keys(stated).length === 0) return problem;
  if (!applied || !same(applied.stated, stated)) return withOfficeRules(problem, stated);
  // The fallback comes after the match, and so is not in the lists.
  const isKnown =
    JSON.stringify(stated.fallback) === JSON.stringify(applied.stated.fallback) || !stated.fallback;
  return isKnown ? problem : { ...problem, rules: { ...problem.rules, policy: { ...applied, stated } } };
}
