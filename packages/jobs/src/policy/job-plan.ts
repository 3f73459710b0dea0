// From a job's options to its plan, and from the plan to the last fields of its result.
import { InputError, type Problem } from '@smcut/io';
import { refuseNearMisses } from '@smcut/lattice';
import type { JobOptions } from '../job.js';
import { conflict, titleOf } from '../mechanisms/records.js';
import type { Round } from '../rounds/round.js';
import {
  commands,
  demandsOf,
  refuseObstacles,
  type CommandFacts,
  type CommandName,
  type Demand,
} from './commands.js';
import { Compiled } from './plan.js';
import {
  ALL_PARTS,
  checkedPolicy,
  CHOICE_KEYS,
  type Choices,
  isSet,
  keysOf,
  overlaid,
  pick,
  type Policy,
} from './policy.js';

export interface PolicyOptions extends JobOptions {
  /** A whole policy. The job's other options go before it. What has no bearing on the job is named in `leftAside`. */
  readonly policy?: Policy;
}

/** The last fields of a result. */
export interface Stamp {
  /** What it was made with, unless that was all defaults. Later commands read it. */
  readonly policy?: Policy;
  /** What was given, and has no bearing on this command. */
  readonly leftAside?: string[];
}

export interface JobPlan {
  readonly plan: Compiled;
  readonly stamp: Stamp;
  /** Whether the matching that the job is given may have used the ties. */
  readonly weak: boolean;
}

interface Given extends PolicyOptions, Choices {
  readonly round?: Round;
  readonly weak?: boolean;
  readonly waitlists?: boolean;
  readonly byGroup?: string;
}

/** A policy that is passed in place of the options would lose its rules. A result's `fallback` is a list, and is none. */
function refuseLooseRules(options: object): void {
  const { priority, eligible, reserves, guarantee, fallback } = options as Policy;
  const lists = Object.entries({ priority, eligible, reserves }).filter(
    ([, rules]) => Array.isArray(rules) && rules.length > 0,
  );
  const loose =
    lists[0]?.[0] ?? (guarantee ? 'guarantee' : fallback && !Array.isArray(fallback) && 'fallback');
  if (loose) throw conflict(`"${loose}" is a rule, and is read only inside \`policy\``, 'policy');
}

/** Options that some jobs take, or the reading does. One that only repeats how the problem was read is no loss. */
function unheeded(
  options: Given & Pick<Policy, 'lottery' | 'reserveRule'>,
  { lottery, rules }: Problem,
): string[] {
  const { tieBreak = lottery?.tieBreak, seed = lottery?.seed } = options.lottery ?? {};
  const asked = {
    waitlists: options.waitlists,
    byGroup: options.byGroup,
    lottery: lottery && (tieBreak !== lottery.tieBreak || seed !== lottery.seed),
    reserveRule:
      rules?.reserves?.length &&
      options.reserveRule &&
      options.reserveRule !== (rules.reserveRule ?? 'minimum'),
  };
  return Object.entries(asked).flatMap(([key, value]) => (value ? key : []));
}

/** What a result was made with, as far as that holds for the rounds that follow. */
export function policyOf({ policy, madeWith }: Round = {}): Policy {
  const { reserveRule, siblingPriority: claims } = madeWith ?? {};
  const older = { reserveRule, ...(claims && { siblingPriority: true, ...claims }) };
  // Its lottery is carried as numbers, and is not drawn again.
  return pick(
    { ...older, ...checkedPolicy(policy ?? {}), lottery: undefined },
    keysOf(commands.verify.takes),
  );
}

/**
 * @param own The job's options that are no part of a policy.
 * @throws InputError for a slip, and for an option that the command does not take.
 */
export function planFor(
  command: CommandName,
  problem: Problem,
  options: Given,
  own: readonly string[],
  demands: readonly Demand[] = [],
): JobPlan {
  const { takes, needs, changesMarket }: CommandFacts = commands[command];
  const taken = keysOf(takes);
  refuseNearMisses(
    options,
    [...own, ...CHOICE_KEYS.filter((key) => taken.includes(key)), 'policy', 'signal', 'onTiming'],
    InputError,
  );
  const choices = Object.fromEntries(
    CHOICE_KEYS.filter((key) => !own.includes(key)).map((key) => [key, (options as Policy)[key]]),
  );
  // A problem or a result that is passed along with the options has objects under some of these names.
  for (const key in choices)
    if (typeof choices[key] === 'object' && !Array.isArray(choices[key])) choices[key] = undefined;
  const stray = CHOICE_KEYS.find((key) => isSet(choices[key]) && !taken.includes(key));
  if (stray)
    throw conflict(
      `\`${stray}\` cannot be used to ${/ /.test(command) ? command : `run "${command}"`}`,
      stray,
    );
  refuseLooseRules(options);
  const round = own.includes('round') ? options.round : undefined;
  // The reserve rule is part of the market, which the caller has read with the result's or with another.
  const carried = { ...policyOf(round), reserveRule: undefined };
  const inherited = options.weak ? pick(carried, keysOf(['rules', 'fallback'])) : carried;
  const whole = overlaid(
    overlaid({ ...inherited, ...problem.rules?.policy?.stated }, checkedPolicy(options.policy ?? {})),
    choices,
  );
  const asked = [command, ...own.filter((key) => isSet((options as Record<string, unknown>)[key]))];
  refuseObstacles(asked, problem);
  const plan = new Compiled(
    problem,
    pick(whole, taken),
    [
      ...(needs ? [{ what: `"${command}"`, option: 'policy', needs }] : []),
      ...(takes.includes('objectives') ? demandsOf(problem, pick(whole, taken)) : []),
      ...demands,
    ],
    !needs && !changesMarket,
  );
  refuseObstacles(asked, problem, plan.mechanism);
  if (changesMarket && (plan.mechanism.searches ?? (problem.minimums && round?.madeWith?.weak)))
    throw conflict(
      `"${command}" cannot be combined with ${plan.mechanism.searches ? titleOf(plan.mechanism) : 'minimum sizes'}; solve the changed problem afresh, with \`forced\` for the seats that must stay`,
      'policy',
    );
  if (options.weak && !plan.mechanism.yields.includes('ties'))
    throw conflict(`${titleOf(plan.mechanism)} cannot be combined with \`weak\``, 'weak');
  const leftAside: string[] = Object.keys(pick(whole, keysOf(ALL_PARTS))).filter(
    (key) => !taken.includes(key as keyof Policy),
  );
  if (problem.minimums && !plan.mechanism.searches) leftAside.push('minimum sizes');
  const used = pick(plan.policy, taken);
  leftAside.push(...unheeded(options, plan.problem).filter((key) => !own.includes(key)));
  return {
    plan,
    stamp: {
      ...(Object.keys(used).length > 0 && { policy: used }),
      ...(leftAside.length > 0 && { leftAside }),
    },
    weak:
      options.weak ??
      (Boolean(plan.mechanism.searches ?? round?.madeWith?.weak) && plan.mechanism.yields.includes('ties')),
  };
}
