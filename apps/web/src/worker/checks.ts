/** Holds what a user enters or opens against the last round. */
import {
  type Changes,
  findId,
  InputError,
  type Note,
  type Problem,
  readChanges,
  readMatching,
} from '@smcut/io';
import type { Course, Round, Upload } from '../work.js';
import { bytesOf } from './load.js';
import { offersOf, readingOf } from './rounds.js';

export interface News {
  readonly late: readonly string[];
  /** Earlier applicants whose choices are no longer the same. */
  readonly changed: readonly string[];
  readonly notes: readonly Note[];
}

/** The students whose seat in the last round is not the one that a file gives them. */
export async function differingFrom(course: Course, file: Upload): Promise<string[]> {
  const { result, problem } = await offersOf(course);
  const { schools } = await readMatching(await bytesOf(file), problem);
  return result.matching
    .filter(({ school }, index) => school !== (problem.lists.schoolIds[schools[index]] ?? null))
    .map(({ student }) => student);
}

/** The id that was meant by what was typed. */
export async function idOf(course: Course, side: 'student' | 'school', typed: string): Promise<string> {
  const { problem } = await offersOf(course);
  return problem.lists[`${side}Ids`][findId(problem, side, typed)];
}

export async function declinerOf(course: Course, typed: string): Promise<string> {
  const student = await idOf(course, 'student', typed);
  const { result } = await offersOf(course);
  if (result.kind === 'fill' && result.declined.includes(student))
    throw new InputError(`${JSON.stringify(student)} has declined already, in an earlier round.`);
  return student;
}

export async function readReplies(course: Course, file: Upload): Promise<Changes> {
  const { problem } = await offersOf(course);
  return readChanges(await bytesOf(file), problem, { encoding: course.data.settings.encoding });
}

function choicesIn({ lists: { studentIds, schoolIds, preferences } }: Problem): Map<string, string> {
  const { start, items, ranks } = preferences;
  const listOf = (student: number): string[] =>
    Array.from(
      items.subarray(start[student], start[student + 1]),
      (school, place) => `${ranks?.[start[student] + place] ?? place + 1} ${schoolIds[school]}`,
    );
  return new Map(studentIds.map((id, student) => [id, JSON.stringify(listOf(student).sort())]));
}

/** What a round's newer files would bring. It fails as making that round would. */
export async function newsIn(course: Course, round: Round): Promise<News> {
  const next = { ...course, rounds: [...course.rounds, round] };
  const before = choicesIn((await offersOf(course)).problem);
  const now = choicesIn((await offersOf(next)).problem);
  const ids = [...now.keys()];
  const known = new Set((await readingOf(course)).notes.map(({ message }) => message));
  return {
    late: ids.filter((id) => !before.has(id)),
    changed: ids.filter((id) => before.has(id) && before.get(id) !== now.get(id)),
    notes: (await readingOf(next)).notes.filter(({ message }) => !known.has(message)),
  };
}
