// What each command takes of a policy, and what it asks of the mechanism. All refusals follow from this and the records.
import type { Problem } from '@smcut/io';
import type { Limits, MechanismFacts, Yield } from '../mechanisms/mechanism.js';
import { conflict, impliedBy, switchOf, titleOf } from '../mechanisms/records.js';
import { objectiveNamed } from '../objectives/records.js';
import { countOf, requirementsOf } from './constraints.js';
import { ALL_PARTS, type Part, type Policy } from './policy.js';

export interface CommandFacts {
  readonly takes: readonly Part[];
  readonly needs?: Yield;
  /** Whether it changes the market, which a mechanism that searches cannot follow. */
  readonly changesMarket?: boolean;
}

const MARKET: readonly Part[] = ['rules', 'mechanism'];
const JUDGING: readonly Part[] = [...MARKET, 'fallback'];

export const commands = {
  solve: { takes: ALL_PARTS },
  explain: { takes: ALL_PARTS },
  'explain a given matching': { takes: [...JUDGING, 'constraints'] },
  validate: { takes: ALL_PARTS },
  verify: { takes: [...JUDGING, 'periods'] },
  fill: { takes: JUDGING, changesMarket: true },
  compare: { takes: [...MARKET, 'objectives', 'constraints'], needs: 'lattice' },
  siblings: { takes: [...JUDGING, 'objectives', 'constraints'], needs: 'lattice' },
  lattice: { takes: MARKET, needs: 'lattice' },
  check: { takes: MARKET, needs: 'lattice' },
  'two-stage': { takes: [...MARKET, 'constraints'], needs: 'stages' },
  reassign: { takes: MARKET, needs: 'stages' },
  chances: { takes: ALL_PARTS },
  diff: { takes: ALL_PARTS },
  'diff two results': { takes: [] },
  expand: { takes: [...MARKET, 'objectives', 'improve', 'constraints'], changesMarket: true },
  overbook: { takes: ALL_PARTS },
} as const satisfies Record<string, CommandFacts>;

export type CommandName = keyof typeof commands;

/** Something that is asked for, in a message's words, and what it needs of the mechanism. */
export interface Demand {
  readonly what: string;
  readonly option: string;
  readonly needs: Yield;
  /** Whether a search would meet it as well as a lattice does. */
  readonly isChoice?: boolean;
  readonly objective?: string;
}

const LACKS: Record<Yield, string> = {
  lattice: 'it gives one matching, and no lattice to choose from',
  ties: 'it works on one order of the ties',
  stages: 'what it offers would change with each scenario',
};

export function demandsOf(problem: Problem, policy: Policy): Demand[] {
  const { objectives = [], improve, searchTies } = policy;
  const isConstrained = countOf(requirementsOf(problem, policy)) > 0;
  return [
    ...(improve ? [{ what: '`improve`', option: 'improve', needs: 'ties' } as const] : []),
    ...(searchTies ? [{ what: '`searchTies`', option: 'searchTies', needs: 'ties' } as const] : []),
    // Every mechanism gives the matching that students like best of those that it offers.
    ...objectives
      .filter((name) => name !== 'student-optimal')
      .map((name): Demand => ({
        what: `"${name}" in \`objectives\``,
        option: 'objectives',
        needs: objectiveNamed(name).usesTies ? 'ties' : 'lattice',
        isChoice: true,
        objective: name,
      })),
    ...(isConstrained
      ? [
          {
            what: 'forced pairs, forbidden pairs or rank caps',
            option: 'forced',
            needs: 'lattice',
            isChoice: true,
          } as const,
        ]
      : []),
  ];
}

/** @throws InputError for the first demand that cannot be met. */
export function refuseUnmet(mechanism: MechanismFacts, { lists }: Problem, demands: readonly Demand[]): void {
  const own = switchOf(mechanism);
  if (lists.supervisors && !mechanism.takesSupervisors)
    throw conflict(`${titleOf(mechanism)} cannot be combined with supervisors`, own ?? 'supervisors');
  for (const { what, option, needs, isChoice, objective = '' } of demands)
    if (
      !mechanism.yields.includes(needs) &&
      !(isChoice && mechanism.searches) &&
      !mechanism.pursues?.includes(objective)
    )
      throw conflict(`${titleOf(mechanism)} cannot be combined with ${what}: ${LACKS[needs]}`, own ?? option);
}

const PERIODS: Limits & { title: string } = {
  title: 'periods',
  commands: ['solve', 'validate', 'verify'],
  refuses: [
    'fallback',
    'guarantee',
    'forced',
    'waitlists',
    'byGroup',
    'module',
    'siblingPriority',
    'waivers',
    'stability',
  ],
};

/** What it is in the problem, or the mechanism, that rules out a command or an option. Undefined if nothing does. */
export function obstacleTo(name: string, problem: Problem, mechanism?: MechanismFacts): string | undefined {
  const all = [
    ...(mechanism ? [mechanism] : impliedBy(problem)).map((each) => ({ ...each, title: titleOf(each) })),
    ...(problem.periods ? [PERIODS] : []),
  ];
  return all.find((limits) =>
    name in commands ? limits.commands?.includes(name) === false : limits.refuses?.includes(name),
  )?.title;
}

/** @throws InputError for the first of these commands and options that is ruled out. */
export function refuseObstacles(
  names: readonly string[],
  problem: Problem,
  mechanism?: MechanismFacts,
): void {
  for (const name of names) {
    const obstacle = obstacleTo(name, problem, mechanism);
    const isCommand = name in commands;
    if (obstacle)
      throw conflict(
        `${isCommand ? `"${name.split(' ')[0]}"` : `\`${name}\``} cannot be combined with ${obstacle}`,
        isCommand ? 'policy' : name,
      );
  }
}
