// What a command does with the rules that a result was made with, and what it tells the user of them.
import type { MatchingFile, Problem, ReadOptions } from '@smcut/io';
import { type MechanismOptions, policyOf, type Round } from '@smcut/jobs';
import { mechanismFlagsOf, mechanismOptionsOf } from './flags.js';
import { tell } from './terminal.js';

type Made = Pick<MatchingFile, 'madeWith'>;

/** The reserve rule is part of the market, as the lottery is: the result's holds unless a flag gives another. */
export function withReserveRule(
  problem: Problem,
  name: string,
  { madeWith }: Made,
  flags: Pick<ReadOptions, 'reserveRule'>,
): Problem {
  const { rules } = problem;
  const reserveRule = madeWith?.reserveRule;
  if (!reserveRule || !rules?.reserves?.length || rules.reserveRule === reserveRule) return problem;
  const made = `${name} was made with --reserve-rule ${reserveRule}`;
  if (flags.reserveRule) {
    tell(`warning: ${made}, and not ${flags.reserveRule}`);
    return problem;
  }
  tell(`note: ${made}, which holds here too`);
  return { ...problem, rules: { ...rules, reserveRule } };
}

/** Says that a result's mechanism holds, or that the flags and the policy depart from it. */
export function noteMechanism(name: string, round: Round, asked: MechanismOptions): void {
  const made = mechanismOptionsOf(policyOf(round));
  const [own] = Object.keys(made);
  if (!own) return;
  const text = `${name} was made with ${mechanismFlagsOf(made)}`;
  const said = Object.entries(mechanismOptionsOf(asked)).filter(([, value]) => value !== undefined);
  if (said.some(([key, value]) => key === own && value === false))
    tell(`warning: ${text}, which is left aside here`);
  else if (said.some(([key, value]) => value !== made[key as keyof MechanismOptions]))
    tell(`warning: ${text}, and the flags here differ`);
  else if (said.length === 0) tell(`note: ${text}, which holds here too`);
}
