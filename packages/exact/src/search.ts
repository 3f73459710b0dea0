// Minimises formulas in turn, one independent part at a time: small parts by listing, others by HiGHS.
import type { Sublattice } from '@smcut/lattice';
import { studentOptimal } from '@smcut/representability';
import { anneal } from './anneal.js';
import { type Formula, formulaOfTerm, type Maximum, trivialBound, valueOf } from './formula.js';
import { independentParts, listClosedSets, type Part } from './parts.js';
import { programOf } from './program.js';
import type { Solver } from './solver.js';

export interface Budget {
  /** By `performance.now()`. */
  readonly deadline: number;
  readonly solver: Solver;
  readonly signal?: AbortSignal;
}

export interface Found {
  readonly eliminated: Uint8Array;
  /** How many of the formulas, from the first, are proven optimal. */
  readonly proven: number;
  /** A lower bound on the next one. */
  readonly bound: number;
  readonly usedSolver: boolean;
}

/** Favouring students among equally good answers is not worth a long search. */
const TIE_BREAK_NODES = 200;
/** Of a time limit. */
const ANNEALING_SHARE = 0.25;

export function isBetter(values: readonly number[], than: readonly number[]): boolean {
  const first = values.findIndex(
    (value, i) => Math.abs(value - than[i]) > 1e-12 * Math.max(1, Math.abs(value)),
  );
  return first >= 0 && values[first] < than[first];
}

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

export async function search(
  lattice: Sublattice,
  formulas: readonly Formula[],
  { deadline, solver, signal }: Budget,
): Promise<Found> {
  const eliminated = new Uint8Array(lattice.metaRotationCount);
  const valueNow = (maxima: readonly Maximum[]): number => valueOf(maxima, (meta) => eliminated[meta]);
  const parts = independentParts(lattice, [...formulas, formulaOfTerm(lattice, studentOptimal())]);
  const large = parts.filter((part) => {
    const sets = listClosedSets(lattice, part);
    sets?.forEach((set) => adopt(lattice, part, eliminated, (bit) => (set >> bit) & 1));
    return !sets;
  });

  for (const part of large) {
    const now = performance.now();
    const until = now + (ANNEALING_SHARE * (deadline - now)) / large.length;
    const marks = anneal(lattice, part.metas, part.objectives[0], until);
    adopt(lattice, part, eliminated, (column) => marks[column]);
  }

  let usedSolver = false;
  for (let stage = 0; stage <= formulas.length; stage++) {
    const tieBreak = stage === formulas.length;
    const open = large.filter(
      ({ objectives }) => valueNow(objectives[stage]) > trivialBound(objectives[stage]),
    );
    let sizeLeft = open.reduce((size, { metas }) => size + metas.length, 0);
    let gap = 0;
    for (const part of open) {
      signal?.throwIfAborted();
      const maxima = part.objectives[stage];
      const seconds = ((deadline - performance.now()) / 1000) * (part.metas.length / sizeLeft);
      sizeLeft -= part.metas.length;
      let bound = trivialBound(maxima);
      if (seconds > 0) {
        usedSolver = true;
        const limits = { seconds, nodes: tieBreak ? TIE_BREAK_NODES : Infinity };
        const { values, ...outcome } = await solver.solve(
          programOf(lattice, part, stage, eliminated),
          limits,
          signal,
        );
        if (values) adopt(lattice, part, eliminated, (column) => Math.round(values[column]));
        bound = Math.max(bound, outcome.bound);
      }
      const shortfall = valueNow(maxima) - (isIntegral(maxima) ? Math.ceil(bound - 1e-5) : bound);
      if (shortfall > 1e-5) gap += shortfall;
    }
    if (gap > 0 && !tieBreak) {
      return {
        eliminated,
        proven: stage,
        bound: (valueNow(formulas[stage].maxima) - gap) / formulas[stage].scale,
        usedSolver,
      };
    }
  }
  return { eliminated, proven: formulas.length, bound: NaN, usedSolver };
}
