// Minimises formulas in turn, one independent part at a time: small parts by listing, deep ones by
// bisection, and the rest by HiGHS.
import type { Sublattice } from '@smcut/lattice';
import { studentOptimal } from '@smcut/representability';
import { anneal } from './anneal.js';
import { Bisection } from './bisect.js';
import { type Formula, formulaOfTerm, isBetter, type Maximum, trivialBound, valueOf } from './formula.js';
import { independentParts, listClosedSets, type Part } from './parts.js';
import { programOf } from './program.js';
import type { Solver } from './solver.js';
import { Tally } from './tally.js';

export interface Budget {
  /** By `performance.now()`. */
  readonly deadline: number;
  readonly solver: Solver;
  readonly signal?: AbortSignal;
}

type Method = 'enumeration' | 'branch-and-bound' | 'integer-program';

export interface Found {
  readonly eliminated: Uint8Array;
  /** How many of the formulas, from the first, are proven optimal. */
  readonly proven: number;
  /** A lower bound on the next one. */
  readonly bound: number;
  readonly method: Method;
}

/** Favouring students among equally good answers is not worth a long search. */
const TIE_BREAK_NODES = 200;
/** Of a time limit. */
const ANNEALING_SHARE = 0.25;
/** In meta-rotations. On fewer, HiGHS is quick, and its bounds are stronger. */
const LEAST_TO_BISECT = 128;

/** Moves the part to the candidate, if that is closed and better. The solver's arithmetic is never trusted. */
function adopt(
  { requires }: Sublattice,
  { metas, objectives }: Part,
  eliminated: Uint8Array,
  candidate: (column: number) => number,
): void {
  const values = (): number[] => objectives.map((maxima) => valueOf(maxima, (meta) => eliminated[meta]));
  const [before, marks] = [values(), metas.map((meta) => eliminated[meta])];
  metas.forEach((meta, column) => (eliminated[meta] = candidate(column)));
  const isSupported = (meta: number): boolean =>
    requires.items
      .subarray(requires.start[meta], requires.start[meta + 1])
      .every((earlier) => eliminated[earlier]);
  if (metas.every((meta) => !eliminated[meta] || isSupported(meta)) && isBetter(values(), before)) return;
  metas.forEach((meta, column) => (eliminated[meta] = marks[column]));
}

const isIntegral = (maxima: readonly Maximum[]): boolean =>
  maxima.every(({ weight, of }) =>
    of.every((linear) => linear.every(([, coefficient]) => Number.isInteger(weight * coefficient))),
  );

/** Improves one objective of a large part, holding those before it. Resolves to a lower bound on it. */
async function improve(
  lattice: Sublattice,
  part: Part,
  stage: number,
  eliminated: Uint8Array,
  { deadline, solver, signal }: Budget,
): Promise<{ bound: number; method: Method }> {
  const objectives = part.objectives.slice(0, stage + 1);
  const valuesNow = (): number[] => objectives.map((maxima) => valueOf(maxima, (meta) => eliminated[meta]));
  if (part.metas.length >= LEAST_TO_BISECT) {
    const bisection = new Bisection(new Tally(lattice, part.metas, objectives), valuesNow());
    const finished = await bisection.run(deadline, signal);
    const { best } = bisection;
    if (best) adopt(lattice, part, eliminated, (column) => best[column]);
    if (finished) return { bound: valuesNow()[stage], method: 'branch-and-bound' };
  }
  const program = performance.now() < deadline && programOf(lattice, part, stage, eliminated);
  const seconds = (deadline - performance.now()) / 1000;
  if (!program || seconds <= 0) return { bound: -Infinity, method: 'branch-and-bound' };
  const nodes = stage === part.objectives.length - 1 ? TIE_BREAK_NODES : Infinity;
  const { values, bound } = await solver.solve(program, { seconds, nodes }, signal);
  if (values) adopt(lattice, part, eliminated, (column) => Math.round(values[column]));
  return { bound, method: 'integer-program' };
}

export async function search(
  lattice: Sublattice,
  formulas: readonly Formula[],
  budget: Budget,
): Promise<Found> {
  const eliminated = new Uint8Array(lattice.metaRotationCount);
  const valueNow = (maxima: readonly Maximum[]): number => valueOf(maxima, (meta) => eliminated[meta]);
  const after = (share: number): number => performance.now() + share * (budget.deadline - performance.now());
  const parts = independentParts(lattice, [...formulas, formulaOfTerm(lattice, studentOptimal())]);
  const large = parts.filter((part) => {
    const sets = listClosedSets(lattice, part);
    sets?.forEach((set) => adopt(lattice, part, eliminated, (bit) => (set >> bit) & 1));
    return !sets;
  });
  for (const part of large) {
    const tally = new Tally(lattice, part.metas, part.objectives.slice(0, 1));
    const marks = anneal(tally, after(ANNEALING_SHARE / large.length));
    adopt(lattice, part, eliminated, (column) => marks[column]);
  }

  let method: Method = 'enumeration';
  for (let stage = 0; stage <= formulas.length; stage++) {
    const open = large.filter(
      ({ objectives }) => valueNow(objectives[stage]) > trivialBound(objectives[stage]),
    );
    let sizeLeft = open.reduce((size, { metas }) => size + metas.length, 0);
    let gap = 0;
    for (const part of open) {
      budget.signal?.throwIfAborted();
      const maxima = part.objectives[stage];
      const deadline = after(part.metas.length / sizeLeft);
      sizeLeft -= part.metas.length;
      let bound = trivialBound(maxima);
      if (deadline > performance.now()) {
        const outcome = await improve(lattice, part, stage, eliminated, { ...budget, deadline });
        bound = Math.max(bound, outcome.bound);
        if (method !== 'integer-program') method = outcome.method;
      }
      const shortfall = valueNow(maxima) - (isIntegral(maxima) ? Math.ceil(bound - 1e-5) : bound);
      if (shortfall > 1e-5) gap += shortfall;
    }
    // The last stage only breaks ties.
    if (gap > 0 && stage < formulas.length) {
      const bound = (valueNow(formulas[stage].maxima) - gap) / formulas[stage].scale;
      return { eliminated, proven: stage, bound, method };
    }
  }
  return { eliminated, proven: formulas.length, bound: NaN, method };
}
