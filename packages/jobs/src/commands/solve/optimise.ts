/** The routes to one matching: a cut of the lattice, a search among the ties, or sibling priority. */
import { marketOf } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import { type Matching, Sublattice } from '@smcut/lattice';
import { constrain, InfeasibleError } from '@smcut/representability';
import type { PriorityOptions, SiblingPriority } from '@smcut/siblings';
import type { Allows } from '@smcut/ties';
import { hasTies, type ObjectiveName } from '../../objectives/records.js';
import {
  type Best,
  findBest,
  type Goal,
  goalsOf,
  SEARCH_OPTIONS,
  type SearchOptions,
} from '../../objectives/search.js';
import { findMostPlaced, leadsWithTies } from '../../objectives/weak.js';
import type { WaitlistOptions } from '../../running/assignment.js';
import { CLAIM_OPTIONS, type ClaimOptions, priorityOptionsOf } from '../../running/claims.js';
import {
  allowsOf,
  CONSTRAINT_OPTIONS,
  type ConstraintOptions,
  countOf,
  type Requirements,
  requirementsOf,
} from '../../running/constraints.js';
import { checkOptions, startClock } from '../../running/job.js';
import { improved } from '../../running/ties.js';

export interface SolveOptions extends ConstraintOptions, SearchOptions, WaitlistOptions, ClaimOptions {
  /** Each is minimised among the optima of those before it. @defaultValue ['student-optimal'] */
  readonly objectives?: readonly ObjectiveName[];
  /** Then use the ties to give students better seats, with nobody worse off. @defaultValue false */
  readonly improve?: boolean;
  /** @internal Keeps some of the allowed matchings, before the objectives are minimised. */
  readonly narrow?: (allowed: Sublattice) => Sublattice;
}

export const SOLVE_OPTIONS = [
  ...CONSTRAINT_OPTIONS,
  ...SEARCH_OPTIONS,
  ...CLAIM_OPTIONS,
  'objectives',
  'improve',
  'waitlists',
] as const;

interface Found {
  readonly best: Best;
  /** The stable matchings that meet the constraints. Null if only weakly stable ones do. */
  readonly allowed: Sublattice | null;
  /** Whether ties may have fallen otherwise than the lottery had them. */
  readonly weak: boolean;
  /** With `improve`, the matching that it began from. */
  readonly start?: Matching;
  readonly claims?: SiblingPriority;
}

export interface Solved extends Found {
  readonly names: ObjectiveName[];
  readonly goals: Goal[];
  readonly constraints: number;
  readonly allows?: Allows;
  readonly lattice: Sublattice;
}

function refuse(what: string, option: string, others: Readonly<Record<string, unknown>>): void {
  const other = Object.keys(others).find((name) => others[name]);
  if (other)
    throw new InputError(`${what} cannot be combined with ${other}`, { code: 'cannot-combine', option });
}

function refuseConflicts(
  { lists }: Problem,
  options: SolveOptions,
  goals: Goal[],
  constraints: number,
): void {
  const always = { '`module`': options.narrow, supervisors: lists.supervisors };
  if (options.siblingPriority)
    refuse('`siblingPriority`', 'siblingPriority', {
      ...always,
      '`improve`': options.improve,
      '`objectives`': options.objectives?.length,
      'forced pairs, forbidden pairs or rank caps': constraints,
    });
  if (options.improve) refuse('`improve`', 'improve', always);
  if (leadsWithTies(goals)) refuse(`"${goals[0].record.name}"`, 'objectives', always);
}

const valuesOf = (goals: readonly Goal[], matching: Matching): Best['values'] =>
  goals.map(({ objective }) => objective.evaluate(matching));

async function byClaims(
  problem: Problem,
  lattice: Sublattice,
  goals: readonly Goal[],
  options: PriorityOptions & Pick<SolveOptions, 'signal'>,
): Promise<Found> {
  const { siblingPriority } = await import('@smcut/siblings');
  const claims = siblingPriority(lattice.market, problem.siblings, options);
  const { matching, stable } = claims;
  const proof = { optimal: stable, bound: null, method: 'sibling-priority', tolerance: 0 };
  return {
    best: { matching, values: valuesOf(goals, matching), ...proof },
    allowed: lattice,
    weak: false,
    claims,
  };
}

function constrainIfPossible(lattice: Sublattice, requirements: Requirements): Sublattice | null {
  try {
    return constrain(lattice, requirements);
  } catch (error) {
    if (error instanceof InfeasibleError) return null;
    throw error;
  }
}

/** @throws InfeasibleError */
export async function optimise(problem: Problem, options: SolveOptions): Promise<Solved> {
  const names: ObjectiveName[] = options.objectives?.length ? [...options.objectives] : ['student-optimal'];
  const goals = await goalsOf(problem, names);
  const requirements = requirementsOf(problem, options);
  const constraints = countOf(requirements);
  const priority = priorityOptionsOf(problem, options);
  refuseConflicts(problem, options, goals, constraints);
  checkOptions(options, SOLVE_OPTIONS);
  const stopClock = startClock(options);
  const lattice = Sublattice.of(marketOf(problem));
  const { market } = lattice;
  const allows = hasTies(problem) ? allowsOf(problem, market, options) : undefined;

  async function find(): Promise<Found> {
    if (priority) return byClaims(problem, lattice, goals, { ...priority, signal: options.signal });
    if (leadsWithTies(goals) && hasTies(problem)) {
      const allowed = constrainIfPossible(lattice, requirements);
      const space = { market, allows, start: allowed?.studentOptimal };
      return { best: await findMostPlaced(problem, space, goals, options), allowed, weak: true };
    }
    const allowed = constrain(lattice, requirements);
    return {
      best: await findBest(options.narrow?.(allowed) ?? allowed, goals, options),
      allowed,
      weak: false,
    };
  }

  async function improve(found: Found): Promise<Found> {
    const start = found.best.matching;
    const matching = await improved(start, allows ?? allowsOf(problem, market, options));
    return {
      ...found,
      best: { ...found.best, matching, values: valuesOf(goals, matching) },
      weak: true,
      start,
    };
  }

  const found = await (options.improve ? find().then(improve) : find());
  stopClock();
  return { names, goals, constraints, allows, lattice, ...found };
}
