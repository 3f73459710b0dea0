import {
  type Agent,
  ALWAYS,
  type Literal,
  type Market,
  NEVER,
  refuseNearMisses,
  type Sublattice,
} from '@smcut/lattice';
import { forbidPair, forcePair } from './constraints.js';
import { InfeasibleError, ModelError } from './errors.js';
import { latticeOf, type Space } from './model.js';
import type { Constraint } from './requirements.js';

/** Pairs as rows, or by index as two columns. */
export type Pairs =
  | readonly { readonly student: Agent; readonly school: Agent }[]
  | { readonly students: Int32Array; readonly schools: Int32Array };

export interface Constraints {
  readonly forced?: Pairs;
  readonly forbidden?: Pairs;
  readonly constraints?: readonly Constraint[];
}

interface Stated {
  readonly constraint: Constraint;
  readonly from: Literal[];
  readonly to: Literal[];
}

function state(lattice: Sublattice, constraint: Constraint): Stated {
  const stated: Stated = { constraint, from: [], to: [] };
  constraint.addTo(lattice, (from, to) => {
    if (from === to || from === NEVER || to === ALWAYS) return;
    stated.from.push(from);
    stated.to.push(to);
  });
  return stated;
}

const restrict = (lattice: Sublattice, all: Stated[]): Sublattice | null =>
  lattice.restrict({ from: all.flatMap(({ from }) => from), to: all.flatMap(({ to }) => to) });

/** Each round finds by bisection the first candidate that completes a conflict, and drops those after it. */
function minimalConflict(lattice: Sublattice, candidates: Stated[]): Constraint[] {
  const conflict: Stated[] = [];
  for (let end = candidates.length; restrict(lattice, conflict); end--) {
    for (let feasible = 0; end - feasible > 1;) {
      const middle = (feasible + end) >> 1;
      if (restrict(lattice, [...conflict, ...candidates.slice(0, middle)])) feasible = middle;
      else end = middle;
    }
    conflict.unshift(candidates[end - 1]);
  }
  return conflict.map(({ constraint }) => constraint);
}

const rowsOf = (market: Market, pairs: Pairs): Extract<Pairs, readonly unknown[]> =>
  'students' in pairs
    ? Array.from(pairs.students, (student, row) => ({
        student: market.studentAt(market.seats?.start[student] ?? student),
        school: market.schoolAt(pairs.schools[row]),
      }))
    : pairs;

const FIELDS = {
  forced: ['force', 'required', 'forcedPairs'],
  forbidden: ['forbid', 'banned', 'forbiddenPairs'],
  constraints: [],
};

/** A bare constraint, or a list of them, would otherwise pass for having none. */
function checkedConstraints(given: Constraints): Constraints {
  if (Array.isArray(given) || 'addTo' in given)
    throw new ModelError('constraints go in a field of the options: { constraints: [...] }', {
      option: 'constraints',
    });
  refuseNearMisses(given, FIELDS, ModelError);
  return given;
}

/**
 * The stable matchings that meet all the constraints.
 * @throws InfeasibleError, naming constraints that conflict, if there are none.
 */
export function constrain(space: Space, given: Constraints): Sublattice {
  const { forced = [], forbidden = [], constraints = [] } = checkedConstraints(given);
  const lattice = latticeOf(space);
  const { market } = lattice;
  const studentId = (student: Agent): string => market.studentIds[market.studentIndex(student)];
  const schoolId = (school: Agent): string => market.schoolIds[market.schoolIndex(school)];
  const all = [
    ...rowsOf(market, forced).map(({ student, school }) => forcePair(studentId(student), schoolId(school))),
    ...rowsOf(market, forbidden).map(({ student, school }) =>
      forbidPair(studentId(student), schoolId(school)),
    ),
    ...constraints,
  ].map((constraint) => state(lattice, constraint));
  const feasible = restrict(lattice, all);
  if (feasible) return feasible;
  const impossible = all.find(({ from, to }) =>
    from.some((literal, i) => literal === ALWAYS && to[i] === NEVER),
  );
  throw new InfeasibleError(impossible ? [impossible.constraint] : minimalConflict(lattice, all));
}

export function tryConstraint(lattice: Sublattice, constraint: Constraint): Sublattice | null {
  return restrict(lattice, [state(lattice, constraint)]);
}
