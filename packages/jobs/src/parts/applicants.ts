import type { Problem } from '@smcut/io';
import { type Credentials, credentialsIn } from '../outcomes/credentials.js';

/** A student at a school. Without the problem, only the ids are known. */
export interface Applicant extends Credentials {
  readonly school: string;
  readonly student: string;
  /** The student's rank of the school. */
  readonly rank: number | null;
}

/** Looks up what a result leaves to its problem. The index is made on first use. */
export function applicantsOf(problem?: Problem): (student: string, school: string) => Applicant {
  if (!problem) return (student, school) => ({ school, student, rank: null });
  const { studentIds, schoolIds, preferences } = problem.lists;
  const { start, items, ranks } = preferences;
  let indices: Map<string, number> | undefined;
  let credentialsAt: ReturnType<typeof credentialsIn> | undefined;
  return (student, school) => {
    indices ??= new Map(studentIds.map((id, index) => [id, index]));
    credentialsAt ??= credentialsIn(problem);
    const index = indices.get(student) ?? -1;
    const place = items
      .subarray(start[index], start[index + 1])
      .findIndex((item) => schoolIds[item] === school);
    if (index < 0 || place < 0) return { school, student, rank: null };
    const entry = start[index] + place;
    return { school, student, rank: ranks?.[entry] ?? place + 1, ...credentialsAt(index, entry) };
  };
}
