import { findId, type PairTable, type Problem } from '@smcut/io';
import { CodedError, type Market, type Pair } from '@smcut/lattice';
import { capRank, capRanks, type Constraint, InfeasibleError } from '@smcut/representability';
import type { Allows } from '@smcut/ties';

/** Requirements on top of the problem's own forced and forbidden pairs. Ids are as a user typed them. */
export interface ConstraintOptions {
  readonly forced?: readonly Pair[];
  readonly forbidden?: readonly Pair[];
  /** No placed student gets a worse rank. */
  readonly maxRank?: number;
  /** No school admits a student whom it ranks worse. */
  readonly maxSchoolRank?: number;
  /** Each of these students gets this rank or better. */
  readonly rankCaps?: readonly { readonly student: string; readonly rank: number }[];
}

/** No stable matching meets the constraints. */
export interface InfeasibleResult {
  readonly kind: 'infeasible';
  /** Constraints that cannot all be met, though they could if any one were dropped. */
  readonly conflict: string[];
  readonly matching: null;
}

type IndexPair = { student: number; school: number };

export interface Requirements {
  readonly forced: IndexPair[];
  readonly forbidden: IndexPair[];
  readonly constraints: Constraint[];
}

export function requirementsOf(problem: Problem, options: ConstraintOptions): Requirements {
  const pairs = ({ students, schools }: PairTable, typed: readonly Pair[] = []): IndexPair[] => [
    ...Array.from(students, (student, row) => ({ student, school: schools[row] })),
    ...typed.map(({ student, school }) => ({
      student: findId(problem, 'student', student),
      school: findId(problem, 'school', school),
    })),
  ];
  // With several seats, a student's index is that of their first.
  const firstSeats = [0];
  for (const seats of Array.from(problem.lists.needs ?? []))
    firstSeats.push(firstSeats[firstSeats.length - 1] + seats);
  const seated = ({ student, school }: IndexPair): IndexPair => ({
    student: firstSeats[student] ?? student,
    school,
  });
  const { maxRank, maxSchoolRank, rankCaps = [] } = options;
  // By id, so that a conflict is told in names.
  const constraints = rankCaps.map(({ student, rank }) =>
    capRank(problem.lists.studentIds[findId(problem, 'student', student)], rank),
  );
  if (maxRank !== undefined) constraints.push(capRanks({ students: maxRank }));
  if (maxSchoolRank !== undefined) constraints.push(capRanks({ schools: maxSchoolRank }));
  return {
    forced: pairs(problem.forced, options.forced).map(seated),
    forbidden: pairs(problem.forbidden, options.forbidden).map(seated),
    constraints,
  };
}

export function countOf({ forced, forbidden, constraints }: Requirements): number {
  return forced.length + forbidden.length + constraints.length;
}

/**
 * The same requirements as a test of one seat, for matchings outside the lattice. Undefined if there are none.
 * @param guaranteed For each student, a school or -1, where stability does not see to it that they do no worse.
 */
export function allowsOf(
  problem: Problem,
  market: Market,
  options: ConstraintOptions,
  guaranteed?: Int32Array,
): Allows | undefined {
  const requirements = requirementsOf(problem, options);
  if (countOf(requirements) === 0 && !guaranteed) return undefined;
  const { maxRank = Infinity, maxSchoolRank = Infinity, rankCaps = [] } = options;
  const { start, items } = market.preferences;
  const [isRefused, needsSeat] = [new Uint8Array(items.length), new Uint8Array(market.studentCount)];
  function demand(student: number, isMet: (entry: number) => boolean): void {
    if (!isMet(-1)) needsSeat[student] = 1;
    for (let entry = start[student]; entry < start[student + 1]; entry++)
      if (!isMet(entry)) isRefused[entry] = 1;
  }
  for (const { student, school } of requirements.forced) demand(student, (entry) => items[entry] === school);
  for (const { student, school } of requirements.forbidden)
    demand(student, (entry) => items[entry] !== school);
  for (const cap of rankCaps) {
    const student = findId(problem, 'student', cap.student);
    demand(student, (entry) => market.studentRank(student, entry) <= cap.rank);
  }
  guaranteed?.forEach((school, student) => {
    if (school < 0) return;
    const rank = market.studentRank(student, market.entryOf(student, school));
    demand(student, (entry) => entry >= 0 && market.studentRank(student, entry) <= rank);
  });
  return (student, entry) =>
    entry < 0
      ? !needsSeat[student]
      : !isRefused[entry] &&
        market.studentRank(student, entry) <= maxRank &&
        market.schoolRank(entry) <= maxSchoolRank;
}

/** Constraints that conflict are an answer, not a failure. */
export async function unlessInfeasible<Result>(
  job: () => Promise<Result>,
): Promise<Result | InfeasibleResult> {
  try {
    return await job();
  } catch (error) {
    if (!CodedError.is(error, 'infeasible')) throw error;
    return {
      kind: 'infeasible',
      conflict: (error as InfeasibleError).conflict.map(({ description }) => description),
      matching: null,
    };
  }
}
