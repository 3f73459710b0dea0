// What each command takes of a policy, and what it asks of the mechanism. All refusals follow from this and the records.
import type { Problem } from '@smcut/io';
import type { MechanismFacts, Yield } from '../mechanisms/mechanism.js';
import { conflict, switchOf } from '../mechanisms/records.js';
import { objectiveNamed } from '../objectives/records.js';
import { countOf, requirementsOf } from './constraints.js';
import { ALL_PARTS, type Part, type Policy } from './policy.js';

export interface CommandFacts {
  readonly takes: readonly Part[];
  readonly needs?: Yield;
}

const MARKET: readonly Part[] = ['rules', 'mechanism'];
const JUDGING: readonly Part[] = [...MARKET, 'fallback'];

export const commands = {
  solve: { takes: ALL_PARTS },
  explain: { takes: ALL_PARTS },
  'explain a given matching': { takes: [...JUDGING, 'constraints'] },
  validate: { takes: ALL_PARTS },
  verify: { takes: JUDGING },
  fill: { takes: JUDGING },
  compare: { takes: [...MARKET, 'objectives', 'constraints'], needs: 'lattice' },
  siblings: { takes: [...JUDGING, 'objectives', 'constraints'], needs: 'lattice' },
  lattice: { takes: MARKET, needs: 'lattice' },
  check: { takes: MARKET, needs: 'lattice' },
  'two-stage': { takes: [...MARKET, 'constraints'], needs: 'stages' },
  reassign: { takes: MARKET, needs: 'stages' },
  chances: { takes: ALL_PARTS },
  diff: { takes: ALL_PARTS },
  'diff two results': { takes: [] },
  expand: { takes: [...MARKET, 'objectives', 'improve', 'constraints'] },
  overbook: { takes: ALL_PARTS },
} as const satisfies Record<string, CommandFacts>;

export type CommandName = keyof typeof commands;

/** Something that is asked for, in a message's words, and what it needs of the mechanism. */
export interface Demand {
  readonly what: string;
  readonly option: string;
  readonly needs: Yield;
}

const LACKS: Record<Yield, string> = {
  lattice: 'it gives one matching, and no lattice to choose from',
  ties: 'it works on one order of the ties',
  stages: 'what it offers would change with each scenario',
};

export function demandsOf(problem: Problem, policy: Policy): Demand[] {
  const { objectives = [], improve } = policy;
  const isConstrained = countOf(requirementsOf(problem, policy)) > 0;
  return [
    ...(improve ? [{ what: '`improve`', option: 'improve', needs: 'ties' } as const] : []),
    // Every mechanism gives the matching that students like best of those that it offers.
    ...objectives
      .filter((name) => name !== 'student-optimal')
      .map((name): Demand => ({
        what: `"${name}" in \`objectives\``,
        option: 'objectives',
        needs: objectiveNamed(name).usesTies ? 'ties' : 'lattice',
      })),
    ...(isConstrained
      ? [{ what: 'forced pairs, forbidden pairs or rank caps', option: 'forced', needs: 'lattice' } as const]
      : []),
  ];
}

/** @throws InputError for the first demand that cannot be met. */
export function refuseUnmet(mechanism: MechanismFacts, { lists }: Problem, demands: readonly Demand[]): void {
  const own = switchOf(mechanism);
  if (lists.supervisors && !mechanism.takesSupervisors)
    throw conflict(`\`${own}\` cannot be combined with supervisors`, own);
  for (const { what, option, needs } of demands) {
    if (!mechanism.yields.includes(needs))
      throw conflict(`\`${own}\` cannot be combined with ${what}: ${LACKS[needs]}`, own);
    if (needs === 'ties' && lists.supervisors)
      throw conflict(`${what} cannot be combined with supervisors`, option);
  }
}
