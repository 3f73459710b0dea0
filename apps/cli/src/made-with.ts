// What a command does with the rules that a result was made with, and what it tells the user of them.
import type { MatchingFile, Problem, ReadOptions } from '@smcut/io';
import type { ClaimOptions } from '@smcut/jobs';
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

/** Says which of a result's sibling priority holds, and where the flags depart from it. */
export function noteSiblingPriority(name: string, { madeWith }: Made, flags: ClaimOptions): void {
  const made = madeWith?.siblingPriority;
  if (!made) return;
  const kept = made.keepTiers === undefined ? '' : ` --keep-tiers ${made.keepTiers}`;
  const text = `${name} was made with --sibling-priority --by ${made.by}${kept}`;
  const { siblingPriority = true, by = made.by, keepTiers = made.keepTiers } = flags;
  if (!siblingPriority) tell(`warning: ${text}, which is left aside here`);
  else if (by !== made.by || keepTiers !== made.keepTiers)
    tell(`warning: ${text}, and the flags here differ`);
  else if (!flags.siblingPriority || flags.keepTiers !== keepTiers)
    tell(`note: ${text}, which holds here too`);
}
