import { type Problem, type ReadOptions, readProblem } from '@smcut/io';
import type { Placement } from '@smcut/lattice';
import {
  dice,
  pairsOf,
  range,
  richMarket,
  schoolRank,
  type Seating,
  type Spec,
  studentRank,
  sum,
} from '@smcut/testkit';
import type { ObjectiveName } from '../src/index.js';

export const seeds = range(16);

export async function problemOf(document: object, options: ReadOptions = {}): Promise<Problem> {
  const bytes = new TextEncoder().encode(JSON.stringify(document));
  return (await readProblem({ files: [{ name: 'problem.json', bytes }] }, { tieBreak: 'listed', ...options }))
    .problem;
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

export function isTogether(spec: Case, seating: Seating, family: string[], by: 'id' | 'activity'): boolean {
  const places = family.map((child) => spec.schools.find(({ id }) => id === seating.get(child))?.[by]);
  return places.every((place) => place !== undefined && place === places[0]);
}

/** Every objective from its definition. Profiles come as lists to minimise in dictionary order. */
export function valuesOf(spec: Case, seating: Seating): Record<ObjectiveName, number | number[]> {
  const pairs = pairsOf(seating);
  const [ours, theirs] = [studentRank, schoolRank].map((rank) => pairs.map(([a, b]) => rank(spec, a, b)));
  const profile = range(12).map((rank) => [...ours, ...theirs].filter((other) => other === rank + 1).length);
  return {
    'student-optimal': sum(ours),
    'school-optimal': sum(theirs),
    egalitarian: sum(ours) + sum(theirs),
    'min-regret': Math.max(0, ...ours, ...theirs),
    weighted: sum(
      spec.costs.filter(({ student, school }) => seating.get(student) === school).map(({ cost }) => cost),
    ),
    siblings: spec.siblings.filter((family) => !isTogether(spec, seating, family, 'id')).length,
    'rank-maximal': profile.map((count) => -count),
    generous: profile.toReversed(),
    'equal-sides': Math.abs(sum(ours) - sum(theirs)),
    balanced: Math.max(sum(ours), sum(theirs)),
    'most-placed': spec.students.length - pairs.length,
  };
}
