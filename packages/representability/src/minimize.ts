import { arithmetic } from '@smcut/flow';
import type { Matching, Sublattice } from '@smcut/lattice';
import { compile, type CutGraph } from './compile.js';
import { constrain, type Constraints, tryConstraint } from './constrain.js';
import { cut, optimaOf } from './cut.js';
import { ModelError } from './errors.js';
import type { Term } from './builder.js';
import type { Bottleneck, Objective, Profile, Space } from './model.js';

/** The value of one objective: a list for a profile, and otherwise a number. */
export type ValueOf<O> = O extends { evaluate(matching: Matching): infer Value } ? Value : never;

export interface Optimum<Value = number | number[]> {
  /** The optimal matching that every student likes best. */
  readonly matching: Matching;
  /** One for each objective. */
  readonly values: Value[];
  /** All optimal matchings: count them, list them, or optimise over them again. */
  readonly optima: Sublattice;
  /** 0 when all arithmetic was exact. Otherwise, no matching is better by more than this. */
  readonly tolerance: number;
}

/** The optima are put off until needed, as most callers want one matching. */
interface Solved {
  best(): Matching;
  optima(): Sublattice;
  readonly tolerance: number;
  /** The value, where the graph knows it more exactly than a sum of decimals would. */
  readonly value?: number;
  /** What rounding may have done to the part of `value` that all matchings share. */
  readonly valueError?: number;
}

const settled = (lattice: Sublattice, tolerance = 0): Solved => ({
  best: () => lattice.studentOptimal,
  optima: () => lattice,
  tolerance,
});

function minimizeGraph(lattice: Sublattice, graph: CutGraph): Solved {
  const { constant, scale, error = 0, constantError = 0 } = graph;
  const isConstant = graph.from.length === 0 && graph.weights.every((weight) => weight === 0);
  const closure = isConstant ? null : cut(lattice, graph);
  let optima: Sublattice | undefined;
  return {
    best: () => (closure ? lattice.matchingOf(closure.chosen) : lattice.studentOptimal),
    optima: () => (closure ? (optima ??= optimaOf(lattice, closure)) : lattice),
    tolerance: (error + (closure?.tolerance ?? graph.tolerance)) / scale,
    value: (constant + (closure?.value ?? 0)) / scale,
    valueError: constantError / scale,
  };
}

/**
 * A rounded cut still shows which matchings come close. Among those, a huge cost is often paid by all or
 * by none, so the term is compiled again there, and the small costs that it drowned decide.
 */
function minimizeTerm(lattice: Sublattice, term: Term): Solved {
  for (let graph = compile(lattice, term); ; graph = compile(lattice, term)) {
    const solved = minimizeGraph(lattice, graph);
    if (solved.tolerance === 0) return solved;
    const close = optimaOf(lattice, cut(lattice, graph, 2 * solved.tolerance * graph.scale));
    if (close.metaRotationCount === lattice.metaRotationCount) return solved;
    lattice = close;
  }
}

function minimizeProfile(lattice: Sublattice, profile: Profile): Solved {
  if (profile.shortcut) lattice = minimizeBottleneck(lattice, profile.shortcut).optima();
  let tolerance = 0;
  for (const level of profile.levels(lattice)) {
    if (lattice.metaRotationCount === 0) break;
    const round = minimizeTerm(lattice, level);
    tolerance = Math.max(tolerance, round.tolerance);
    lattice = round.optima();
  }
  return settled(lattice, tolerance);
}

function minimizeBottleneck(lattice: Sublattice, bottleneck: Bottleneck): Solved {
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

function minimizeOne(lattice: Sublattice, objective: Objective): Solved {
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
  { value, tolerance, valueError = 0 }: Solved,
): number | number[] {
  const actual = objective.evaluate(matching);
  if (value === undefined || typeof actual !== 'number') return actual;
  const margin = arithmetic.drift(Math.max(1, Math.abs(value))) + tolerance + valueError;
  if (Math.abs(actual - value) <= 1e3 * margin)
    return tolerance + valueError > 0 || Number.isInteger(actual) ? actual : value;
  throw new ModelError(
    `"${objective.name}" is worth ${actual} in the matching where its graph says ${value}`,
    { code: 'graph-disagrees' },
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
  const rounds = [settled(constrain(space, constraints))];
  for (const objective of list) rounds.push(minimizeOne(rounds[rounds.length - 1].optima(), objective));
  const last = rounds[rounds.length - 1];
  const matching = last.best();
  const values = list.map((objective, i) => confirmedValue(objective, matching, rounds[i + 1]));
  const tolerances = rounds
    .slice(1)
    .map(({ tolerance, valueError }, i) =>
      valueError ? tolerance + arithmetic.negligible(Math.abs(values[i] as number)) : tolerance,
    );
  return {
    matching,
    values: values as ValueOf<O>[],
    tolerance: Math.max(0, ...tolerances),
    get optima() {
      return last.optima();
    },
  };
}
