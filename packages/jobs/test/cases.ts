import { type Problem, readProblem } from '@smcut/io';
import type { Placement } from '@smcut/lattice';
import { dice, range, richMarket, type Seating, type Spec } from '@smcut/testkit';

export const seeds = range(16);

export async function problemOf(document: object): Promise<Problem> {
  const bytes = new TextEncoder().encode(JSON.stringify(document));
  return (await readProblem({ files: [{ name: 'problem.json', bytes }] }, { tieBreak: 'listed' })).problem;
}

export interface Case extends Spec {
  siblings: string[][];
  costs: { student: string; school: string; cost: number }[];
}

/** A small market rich in rotations, with activities, three families and costs. */
export function caseOf(seed: number): Case {
  const die = dice(seed);
  const { students, schools } = richMarket(seed);
  const children = die.shuffled(students.map(({ id }) => id));
  return {
    students,
    schools: schools.map((school) => ({ ...school, activity: die.pick(['art', 'chess']) })),
    siblings: range(3).map((first) => children.slice(first, first + 2)),
    costs: students.flatMap(({ id, preferences }) =>
      preferences.flat().map((school) => ({ student: id, school, cost: die.between(-8, 8) / 4 })),
    ),
  };
}

export const seatingOf = (rows: readonly Placement[]): Seating =>
  new Map(rows.map(({ student, school }) => [student, school]));

/** As `readMatching` would give it. */
export const indicesOf = ({ students, schools }: Spec, seating: Seating): Int32Array =>
  Int32Array.from(students, ({ id }) => schools.findIndex((school) => school.id === seating.get(id)));

export function feasible<Result extends { kind: string }>(
  result: Result,
): Exclude<Result, { kind: 'infeasible' }> {
  if (result.kind === 'infeasible') throw new Error('no matching meets the constraints');
  return result as Exclude<Result, { kind: 'infeasible' }>;
}
