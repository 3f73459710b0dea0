/** Students by name, where the data have names beside the ids. */
import { findId, InputError, type Problem } from '@smcut/io';
import { listed } from '@smcut/report';
import { folded } from '../names.js';

const plainly = (text: string): string => folded(text).replace(/\s+/g, ' ').trim();

/** Gives the id of the one student with a name, and any other text as it is. An id goes before a name. */
export function idsByName({ lists: { studentIds }, names = [] }: Problem): (typed: string) => string {
  const bearers = new Map<string, string[]>();
  names.forEach((name, student) =>
    bearers.set(plainly(name), [...(bearers.get(plainly(name)) ?? []), studentIds[student]]),
  );
  if (names.length > 0) for (const id of [...studentIds, '']) bearers.delete(plainly(id));
  return (typed) => {
    const ids = bearers.get(plainly(typed)) ?? [typed];
    if (ids.length === 1) return ids[0];
    throw new InputError(
      `${ids.length} students are called ${JSON.stringify(typed)}. Give the id: ${listed(ids, 20, (id) => JSON.stringify(id))}.`,
    );
  };
}

export const studentMeant = (problem: Problem, typed: string): string =>
  problem.lists.studentIds[findId(problem, 'student', idsByName(problem)(typed))];
