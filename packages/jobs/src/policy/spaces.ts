// Where a matching is chosen: a lattice, the weakly stable matchings, or one point.
import type { Problem } from '@smcut/io';
import { CodedError, type Matching, type Sublattice } from '@smcut/lattice';
import { constrain } from '@smcut/representability';
import type { Allows, Goal as WeakGoal } from '@smcut/ties';
import type { Offering } from '../mechanisms/mechanism.js';
import { hasTies } from '../objectives/records.js';
import { type Best, findBest, type Goal, goalsOf, type SearchOptions } from '../objectives/search.js';
import { findAmongTies } from '../objectives/weak.js';
import { loadImprove } from '../outcomes/improvement.js';
import type { Requirements } from './constraints.js';

/** One market, with what must hold in it. */
export interface Field {
  readonly problem: Problem;
  readonly lattice: Sublattice;
  readonly requirements: Requirements;
  /** The same requirements as a test of one seat. It is made only if the ties are used. */
  allows(): Allows | undefined;
  /** Present if the objectives range over all the matchings within these limits. */
  readonly range?: Offering<object>['range'];
}

export interface Choosing extends SearchOptions {
  /** Keeps some of the allowed matchings, before the objectives are minimised. */
  readonly narrow?: (allowed: Sublattice) => Sublattice;
  /** The share of its usual work that a search among the ties gets. */
  readonly effort?: number;
  /** In a search, these are minimised before the objectives. Their values are left out. */
  readonly leading?: readonly WeakGoal[];
  /** Likewise, after them. */
  readonly trailing?: readonly WeakGoal[];
}

export interface Chosen {
  readonly best: Best;
  /** The stable matchings that meet the constraints. Null if only weakly stable ones do. */
  readonly allowed: Sublattice | null;
  /** Whether ties may have fallen otherwise than the lottery had them. */
  readonly weak: boolean;
  /** With `improve`, the matching that it began from. */
  readonly start?: Matching;
}

export const valuesOf = (goals: readonly Goal[], matching: Matching): Best['values'] =>
  goals.map(({ objective }) => objective.evaluate(matching));

function constrainIfPossible({ lattice, requirements }: Field): Sublattice | null {
  try {
    return constrain(lattice, requirements);
  } catch (error) {
    if (CodedError.is(error, 'infeasible')) return null;
    throw error;
  }
}

/**
 * The best by the goals, in the space that the first of them asks for.
 * @throws InfeasibleError
 */
export async function choose(field: Field, goals: readonly Goal[], options: Choosing): Promise<Chosen> {
  const { problem, lattice, range } = field;
  if (range || (goals[0].record.usesTies && hasTies(problem))) {
    const allowed = constrainIfPossible(field);
    const space = {
      market: lattice.market,
      allows: field.allows(),
      start: range?.minimums ? undefined : allowed?.studentOptimal,
      allowed,
      ...range,
      isSearch: range !== undefined,
    };
    return { best: await findAmongTies(problem, space, goals, options), allowed, weak: true };
  }
  const allowed = constrain(lattice, field.requirements);
  return { best: await findBest(options.narrow?.(allowed) ?? allowed, goals, options), allowed, weak: false };
}

/** Then uses the ties, with nobody worse off. */
export async function withImprovement(
  field: Field,
  goals: readonly Goal[],
  chosen: Chosen,
  options: SearchOptions,
): Promise<Chosen> {
  const start = chosen.best.matching;
  // Exchanges know neither supervisors nor minimum sizes, so with those the gains are searched for.
  const space = { ...field.range, market: start.market, allows: field.allows(), start, noneWorse: true };
  const matching =
    start.market.supervisors || field.range?.minimums || field.range?.allowUnstable
      ? (
          await findAmongTies(
            field.problem,
            space,
            await goalsOf(field.problem, ['most-placed', 'student-optimal']),
            options,
          )
        ).matching
      : (await loadImprove())(start, field.allows());
  return {
    ...chosen,
    best: { ...chosen.best, matching, values: valuesOf(goals, matching) },
    weak: true,
    start,
  };
}
