/** Holds what a user enters or opens against the last round. */
import { findId, InputError, type Note, readMatching } from '@smcut/io';
import { messageOf } from '../advice.js';
import type { Course, Round, Upload } from '../work.js';
import { type Differences, differences } from './differences.js';
import { bytesOf } from './read.js';
import { offersOf, readingOf } from './rounds.js';

/** What a round's newer files would bring, or why the round cannot be made with them. */
export type News =
  | { readonly differences: Differences; readonly notes: readonly Note[] }
  | { readonly fault: string; readonly isSentTwice: boolean };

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

export async function newsIn(course: Course, round: Round): Promise<News> {
  const next = { ...course, rounds: [...course.rounds, round] };
  const before = await offersOf(course);
  const known = new Set((await readingOf(course)).notes.map(({ message }) => message));
  try {
    return {
      differences: differences(before.problem, (await offersOf(next)).problem),
      notes: (await readingOf(next)).notes.filter(({ message }) => !known.has(message)),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      fault: messageOf(error, true),
      isSentTwice: error.problems.some(({ option }) => option === 'latest'),
    };
  }
}
