import type { Matching, Sublattice } from '@smcut/lattice';
import { compile } from './compile.js';
import { constrain, type Constraints, tryConstraint } from './constrain.js';
import { cut, optimaOf } from './cut.js';
import { ModelError } from './errors.js';
import type { Bottleneck, Objective, Profile, Space, Term } from './model.js';

/** The value of one objective: a list for a profile, and otherwise a number. */
export type ValueOf<O> = O extends { evaluate(matching: Matching): infer Value } ? Value : never;

export interface Optimum<Value = number | number[]> {
  /** The optimal matching that every student likes best. */
  readonly matching: Matching;
  /** One for each objective. */
  readonly values: Value[];
  /** All optimal matchings: count them, list them, or optimise over them again. */
  readonly optima: Sublattice;
  /** 0 when all arithmetic was exact. Otherwise, cost differences up to this counted as ties. */
  readonly tolerance: number;
}

/** The optima are put off until needed, as most callers want one matching. */
interface Stage {
  best(): Matching;
  optima(): Sublattice;
  readonly tolerance: number;
  /** The value, where the graph knows it more exactly than a sum of decimals would. */
  readonly value?: number;
}

const settled = (lattice: Sublattice, tolerance = 0): Stage => ({
  best: () => lattice.studentOptimal,
  optima: () => lattice,
  tolerance,
});

function minimizeTerm(lattice: Sublattice, term: Term): Stage {
  const graph = compile(lattice, term);
  if (graph.from.length === 0 && graph.weights.every((weight) => weight === 0)) {
    return { ...settled(lattice, graph.tolerance / graph.scale), value: graph.constant / graph.scale };
  }
  const closure = cut(lattice, graph);
  let optima: Sublattice | undefined;
  return {
    best: () => lattice.matchingOf(closure.chosen),
    optima: () => (optima ??= optimaOf(lattice, closure)),
    tolerance: closure.tolerance / graph.scale,
    value: (graph.constant + closure.value) / graph.scale,
  };
}

function minimizeProfile(lattice: Sublattice, profile: Profile): Stage {
  if (profile.shortcut) lattice = minimizeBottleneck(lattice, profile.shortcut).optima();
  let tolerance = 0;
  for (const level of profile.levels(lattice)) {
    if (lattice.metaRotationCount === 0) break;
    const stage = minimizeTerm(lattice, level);
    tolerance = Math.max(tolerance, stage.tolerance);
    lattice = stage.optima();
  }
  return settled(lattice, tolerance);
}

function minimizeBottleneck(lattice: Sublattice, bottleneck: Bottleneck): Stage {
  let reached = bottleneck.evaluate(lattice.studentOptimal);
  lattice = constrain(lattice, { constraints: [bottleneck.atMost(reached)] });
  for (let unreachable = -1; reached - unreachable > 1 && lattice.metaRotationCount > 0;) {
    const limit = Math.floor((unreachable + reached) / 2);
    const within = tryConstraint(lattice, bottleneck.atMost(limit));
    if (within) [lattice, reached] = [within, limit];
    else unreachable = limit;
  }
  return settled(lattice);
}

function minimizeOne(lattice: Sublattice, objective: Objective): Stage {
  if (typeof objective === 'object' && objective !== null) {
    if ('addTo' in objective) return minimizeTerm(lattice, objective);
    if ('levels' in objective) return minimizeProfile(lattice, objective);
    if ('atMost' in objective) return minimizeBottleneck(lattice, objective);
  }
  if (typeof objective === 'function')
    throw new ModelError(
      `an objective must be a term, not a function: call it, as in egalitarian(), or see assumeRepresentable`,
    );
  throw new ModelError(
    `"${(objective as Partial<Term>)?.name}" is not an objective that a minimum cut can take`,
  );
}

/** Catches a term whose graph is not its function, such as one wrongly assumed to be representable. */
function confirmedValue(
  objective: Objective,
  matching: Matching,
  { value, tolerance }: Stage,
): number | number[] {
  const actual = objective.evaluate(matching);
  if (value === undefined || typeof actual !== 'number') return actual;
  if (Math.abs(actual - value) <= 1e-6 * Math.max(1, Math.abs(value)) + 1e4 * tolerance)
    return tolerance > 0 ? actual : value;
  throw new ModelError(
    `"${objective.name}" is worth ${actual} in the matching where its graph says ${value}`,
  );
}

/**
 * The best stable matching, by minimum cut. Of several objectives, each is minimised among the optima of
 * those before it.
 * @throws InfeasibleError if no stable matching meets the constraints.
 * @throws NotRepresentableError, with a certificate, if a term has no cut graph.
 */
export function minimize<O extends Objective>(
  space: Space,
  objectives: O | readonly O[],
  constraints: Constraints = {},
): Optimum<ValueOf<O>> {
  const list = [objectives].flat() as O[];
  const stages = [settled(constrain(space, constraints))];
  for (const objective of list) stages.push(minimizeOne(stages[stages.length - 1].optima(), objective));
  const last = stages[stages.length - 1];
  const matching = last.best();
  return {
    matching,
    values: list.map((objective, i) => confirmedValue(objective, matching, stages[i + 1]) as ValueOf<O>),
    tolerance: Math.max(...stages.map((stage) => stage.tolerance)),
    get optima() {
      return last.optima();
    },
  };
}
