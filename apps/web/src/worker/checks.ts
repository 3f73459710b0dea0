/** Holds what a user enters or opens against the last round. */
import { findId, InputError, type Note, readMatching } from '@smcut/io';
import type { Reinstated } from '@smcut/jobs';
import { messageOf } from '../advice.js';
import { labeller } from '../names.js';
import type { Course, Round, Upload } from '../work.js';
import { type Differences, differences } from './differences.js';
import { studentMeant } from './names.js';
import { bytesOf } from './read.js';
import { offersOf, readingOf } from './rounds.js';

/** What a round's newer files and declines taken back would bring, or why the round cannot be made with them. */
export type News =
  | {
      readonly differences: Differences;
      readonly notes: readonly Note[];
      readonly reinstated: readonly Reinstated[];
    }
  | { readonly fault: string; readonly isSentTwice: boolean };

/** The students whose seat in the last round is not the one that a file gives them. */
export async function differingFrom(course: Course, file: Upload): Promise<string[]> {
  const { result, problem } = await offersOf(course);
  const { schools } = await readMatching(await bytesOf(file), problem);
  const rows = result.matching.filter(
    ({ school }, index) => school !== (problem.lists.schoolIds[schools[index]] ?? null),
  );
  return [...new Set(rows.map(({ student }) => student))].map(labeller(problem));
}

export async function schoolMeant(course: Course, typed: string): Promise<string> {
  const { problem } = await offersOf(course);
  return problem.lists.schoolIds[findId(problem, 'school', typed)];
}

/** The id that was meant by what was typed, and whether they declined in an earlier round. */
export async function applicantMeant(course: Course, typed: string): Promise<[id: string, hasLeft: boolean]> {
  const { problem, result } = await offersOf(course);
  const student = studentMeant(problem, typed);
  return [student, result.kind === 'fill' && result.declined.includes(student)];
}

export async function newsIn(course: Course, round: Round): Promise<News> {
  const next = { ...course, rounds: [...course.rounds, round] };
  const before = await offersOf(course);
  const known = new Set((await readingOf(course)).notes.map(({ message }) => message));
  try {
    const { problem, result } = await offersOf(next);
    const { changed, reinstatements = [] } = result.kind === 'fill' ? result : {};
    return {
      differences: differences(before.problem, problem, course.policy, changed),
      reinstated: reinstatements,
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
