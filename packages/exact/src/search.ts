// Minimises formulas in turn, one independent part at a time, each by the method that takes the least work:
// listing if it has few closed sets, bisection while its pace promises an end, and otherwise HiGHS.
import { arithmetic } from '@smcut/flow';
import type { Sublattice } from '@smcut/lattice';
import { studentOptimal } from '@smcut/representability';
import { anneal } from './anneal.js';
import { Bisection } from './bisect.js';
import {
  type Formula,
  formulaOfTerm,
  type Maximum,
  sizeOf,
  Target,
  trivialBound,
  valueOf,
} from './formula.js';
import { list, listingWork } from './list.js';
import type { Pace } from './pace.js';
import { independentParts, type Part } from './parts.js';
import { programOf } from './program.js';
import type { Solver } from './solver.js';
import { Tally } from './tally.js';

export interface Budget {
  /** By `performance.now()`. */
  readonly deadline: number;
  readonly solver: Solver;
  readonly signal?: AbortSignal;
  readonly pace: Pace;
}

type Method = 'enumeration' | 'branch-and-bound' | 'integer-program';

export interface Found {
  readonly eliminated: Uint8Array;
  /** How many of the formulas, from the first, are proven optimal. */
  readonly proven: number;
  /** A lower bound on the next one. */
  readonly bound: number;
  readonly method: Method;
  /** For each formula that is proven, how much better some matching may yet be. */
  readonly tolerances: number[];
}

/** Favouring students among equally good answers is not worth a long search. */
const TIE_BREAK_NODES = 200;
/** Of a time limit. */
const ANNEALING_SHARE = 0.25;
/** In steps, of which a second does a few hundred million. The least is done whatever the time limit. */
const LISTING_WORK = { least: 1e6, most: 2e8 };

/** Moves the part to the candidate, if that is closed and better. The solver's arithmetic is never trusted. */
function adopt(
  lattice: Sublattice,
  { metas, objectives, slacks }: Part,
  eliminated: Uint8Array,
  candidate: (column: number) => number,
): void {
  const values = (): number[] => objectives.map((maxima) => valueOf(maxima, (meta) => eliminated[meta]));
  const [target, marks] = [new Target(values(), slacks), metas.map((meta) => eliminated[meta])];
  metas.forEach((meta, column) => (eliminated[meta] = Number(candidate(column) > 0.5)));
  const isClosed = metas.every((meta) => !eliminated[meta] || lattice.canEliminate(meta, eliminated));
  if (isClosed && target.isBeatenBy(values())) return;
  metas.forEach((meta, column) => (eliminated[meta] = marks[column]));
}

/** Solves a part outright if listing is quick. */
async function solveByListing(
  lattice: Sublattice,
  part: Part,
  eliminated: Uint8Array,
  { deadline, pace }: Budget,
): Promise<boolean> {
  if (pace.isDue) await pace.pause();
  const tally = new Tally(lattice, part.metas, part.objectives);
  const work = listingWork(tally, performance.now() < deadline ? LISTING_WORK.most : LISTING_WORK.least);
  if (work === Infinity) return false;
  const target = new Target(tally.values, part.slacks);
  const { marks, finished } = await list(
    tally,
    target,
    work > LISTING_WORK.least ? deadline : Infinity,
    pace,
  );
  adopt(lattice, part, eliminated, (column) => marks[column]);
  return finished;
}

/** A lower bound on one objective of a part. A value within `doubt` of it is as good as the solver can tell. */
interface Proof {
  readonly bound: number;
  readonly doubt: number;
  readonly method: Method;
}

/** Improves one objective of a large part, holding those before it. */
async function improve(
  lattice: Sublattice,
  part: Part,
  level: number,
  eliminated: Uint8Array,
  { deadline, solver, signal, pace }: Budget,
): Promise<Proof> {
  const objectives = part.objectives.slice(0, level + 1);
  const valuesNow = (): number[] => objectives.map((maxima) => valueOf(maxima, (meta) => eliminated[meta]));
  const bisection = new Bisection(
    new Tally(lattice, part.metas, objectives),
    new Target(valuesNow(), part.slacks),
  );
  const finished = await bisection.run(deadline, pace);
  const { best } = bisection;
  if (best) adopt(lattice, part, eliminated, (column) => best[column]);
  if (finished) return { bound: valuesNow()[level], doubt: 0, method: 'branch-and-bound' };

  const stated = performance.now() < deadline && programOf(lattice, part, level, eliminated);
  const seconds = (deadline - performance.now()) / 1000;
  if (!stated || seconds <= 0) return { bound: -Infinity, doubt: 0, method: 'branch-and-bound' };
  const nodes = level === part.objectives.length - 1 ? TIE_BREAK_NODES : Infinity;
  const { values, bound } = await solver.solve(stated.program, { seconds, nodes }, signal);
  if (values) adopt(lattice, part, eliminated, (column) => values[column]);
  const drift = arithmetic.drift(Math.max(sizeOf(objectives[level]), 1e4 * stated.unit));
  // Values are whole, so a drift of less than one unit leaves no doubt.
  return {
    bound: Math.ceil(bound * stated.unit - drift),
    doubt: drift < 0.5 ? 0 : 2 * drift,
    method: 'integer-program',
  };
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
  const large: Part[] = [];
  for (const part of parts)
    if (!(await solveByListing(lattice, part, eliminated, { ...budget, deadline: after(0.5) })))
      large.push(part);
  for (const part of large) {
    const tally = new Tally(lattice, part.metas, part.objectives.slice(0, 1));
    const marks = await anneal(tally, after(ANNEALING_SHARE / large.length), budget.pace);
    adopt(lattice, part, eliminated, (column) => marks[column]);
  }

  let method: Method = 'enumeration';
  const tolerances: number[] = [];
  // The last level only breaks ties.
  for (let level = 0; level <= formulas.length; level++) {
    const open = large.filter(
      ({ objectives }) => valueNow(objectives[level]) > trivialBound(objectives[level]),
    );
    let sizeLeft = open.reduce((size, { metas }) => size + metas.length, 0);
    let [gap, doubt] = [0, 0];
    for (const part of open) {
      budget.signal?.throwIfAborted();
      const maxima = part.objectives[level];
      const deadline = after(part.metas.length / sizeLeft);
      sizeLeft -= part.metas.length;
      const proof =
        deadline > performance.now()
          ? await improve(lattice, part, level, eliminated, { ...budget, deadline })
          : null;
      if (proof && method !== 'integer-program') method = proof.method;
      const shortfall = Math.max(
        0,
        valueNow(maxima) - Math.max(trivialBound(maxima), proof?.bound ?? -Infinity),
      );
      if (shortfall > (proof?.doubt ?? 0) + part.slacks[level]) gap += shortfall;
      else doubt += shortfall;
    }
    if (level === formulas.length) break;
    const { maxima, scale, slack } = formulas[level];
    // A part may give up a slack each time that it adopts a set: twice at first, and twice for each level.
    const tolerance = (doubt + slack * (1 + 2 * (formulas.length + 2) * parts.length)) / scale;
    if (gap > 0)
      return {
        eliminated,
        proven: level,
        bound: (valueNow(maxima) - gap) / scale - tolerance,
        method,
        tolerances,
      };
    tolerances.push(tolerance);
  }
  return { eliminated, proven: formulas.length, bound: NaN, method, tolerances };
}
