// Proves one level after another with an integer program, in independent pieces where the level is a sum.
import type { Solver } from '@smcut/exact';
import { groupBy } from '@smcut/lattice';
import type { Formula, Level } from './goals.js';
import { Model } from './program.js';
import type { Search } from './search.js';
import type { Tied } from './tied.js';

export interface Budget {
  readonly solver?: Solver;
  readonly signal?: AbortSignal;
  /** Infinity if there is no time limit. */
  secondsLeft(): number;
}

/** Without a time limit: the largest program, in coefficients, and its branch-and-bound nodes times its size. */
const FIXED_SIZE = 30_000;
const FIXED_WORK = 1e7;
/** Where minimum sizes meet rankings, the first node alone of a larger program can take minutes. */
const FIXED_SIZE_WITH_MINIMUMS = 3000;
/** With one: a program of more possible entries would not get past its first relaxation. */
const MOST_ENTRIES = 200_000;
/** Writing a program and handing it over cannot be stopped, so there must be a second left for each so many entries. */
const ENTRIES_PER_SECOND = 10_000;
const SMALL_PIECE = 100;

/** Groups of students who never compete with another group. */
function piecesOf(tied: Tied): Int32Array[] {
  const { preferences, schoolCount, studentCount, supervisors } = tied.parts;
  const rankerOf = (part: number): number =>
    (supervisors?.of[part] ?? -1) < 0 ? part : schoolCount + (supervisors?.of[part] ?? 0);
  const leaders = new Int32Array(studentCount + schoolCount + (supervisors?.ids.length ?? 0)).map(
    (_, node) => node,
  );
  const leaderOf = (node: number): number => {
    while (leaders[node] !== node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  tied.studentOf.forEach((student, entry) => {
    if (tied.isOpen(entry))
      leaders[leaderOf(student)] = leaderOf(studentCount + rankerOf(preferences.items[entry]));
  });
  const { start, items } = groupBy(
    leaders.length,
    leaders.subarray(0, studentCount).map((_, student) => leaderOf(student)),
  );
  return [...leaders.keys()]
    .filter((node) => start[node] < start[node + 1])
    .map((node) => items.subarray(start[node], start[node + 1]));
}

/** The most by which the best matching can still gain on a level, with those before it held. Infinity if nothing is known. */
export async function roomAt(
  tied: Tied,
  possible: Uint8Array,
  search: Search,
  levels: readonly Level[],
  budget: Budget,
): Promise<{ room: number; tolerance: number }> {
  const unknown = { room: Infinity, tolerance: 0 };
  const isTimed = budget.secondsLeft() < Infinity;
  const { start } = tied.parts.preferences;
  const sizeOf = (students: Int32Array): number =>
    students.reduce((size, student) => size + start[student + 1] - start[student], 0);
  const most = isTimed ? Math.min(MOST_ENTRIES, ENTRIES_PER_SECOND * budget.secondsLeft()) : FIXED_SIZE;
  if (budget.secondsLeft() <= 0) return unknown;
  const pieces = piecesOf(tied).filter((students) => sizeOf(students) > 0);
  if (levels.some(({ formula }) => !formula) || pieces.some((students) => sizeOf(students) > most))
    return unknown;
  const formulas = levels.map(({ formula }) => formula?.() as Formula);
  const isSum = formulas.every((formula) => formula.every(({ of }) => of.length === 1));
  const batches = isSum ? batched(pieces, sizeOf) : [Int32Array.from(tied.parts.absent.keys())];
  const { localSolver, ProgramBuilder } = await import('@smcut/exact');
  const solver = budget.solver ?? localSolver();

  const { minimums, allowUnstable } = search.limits;
  const isKnotty = minimums && !allowUnstable && !tied.isIndifferent;
  const total = { room: 0, tolerance: 0 };
  for (const [index, students] of batches.entries()) {
    const seconds = budget.secondsLeft() / (batches.length - index);
    if (seconds <= 0 || sizeOf(students) > most) return unknown;
    const builder = new ProgramBuilder();
    const model = new Model(builder, tied, possible, students, search.best.held, search.limits);
    for (const held of formulas.slice(0, -1)) model.hold(held);
    const { program, scale, tolerance } = model.minimising(formulas[formulas.length - 1]);
    if (!isTimed && builder.size > (isKnotty ? FIXED_SIZE_WITH_MINIMUMS : FIXED_SIZE)) return unknown;
    if (program.cost.every((cost) => cost === 0)) continue;
    const nodes = isTimed ? Infinity : Math.ceil(FIXED_WORK / builder.size / batches.length);
    const { values, bound, optimal } = await solver.solve(program, { seconds, nodes }, budget.signal);
    const isTaken = values !== null && search.offer(model.heldIn(values));
    const reached = isTaken
      ? program.cost.reduce((value, cost, column) => value + cost * values[column], program.offset)
      : 0;
    // Where amounts are whole, a gain of less than one is none.
    const gap = tolerance > 0 ? reached - bound : Math.floor(reached - bound + 0.01);
    total.room += optimal && isTaken ? 0 : Math.max(0, gap) / scale;
    total.tolerance += tolerance;
  }
  return total;
}

/** Small pieces are solved together, as each call of the solver has a cost of its own. */
function batched(pieces: Int32Array[], sizeOf: (students: Int32Array) => number): Int32Array[] {
  const batches: { students: number[]; size: number }[] = [];
  for (const piece of pieces) {
    const last = batches.at(-1);
    const batch =
      last && last.size + sizeOf(piece) <= SMALL_PIECE
        ? last
        : batches[batches.push({ students: [], size: 0 }) - 1];
    for (const student of piece) batch.students.push(student);
    batch.size += sizeOf(piece);
  }
  return batches.map(({ students }) => Int32Array.from(students));
}
