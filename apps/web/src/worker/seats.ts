import type { Problem } from '@smcut/io';
import type { SolveResult } from '@smcut/jobs';
import type { Placement } from '@smcut/lattice';

export interface Seat extends Placement {
  readonly name?: string;
  readonly period?: string;
  /** The student's rank of the school, and the number that they gave it. A guaranteed school may have only a rank. */
  readonly rank?: number;
  readonly choice?: number;
  readonly note?: string;
  /** In a period for which the student chose nothing. */
  readonly isUnwanted?: boolean;
}

/**
 * One for each row of the matching, which has several for a student with periods or several seats.
 * A member of a couple has the couple's rank of the pair that they hold.
 */
export function seatsOf(
  { lists, rules, names, choiceNumbers, periods = [] }: Problem,
  { matching, couples = [] }: Pick<SolveResult, 'matching' | 'couples'>,
  notes: ReadonlyMap<string, string> = new Map(),
): Seat[] {
  const listsIn = new Map<string | undefined, typeof lists.preferences>(
    periods.map(({ id, preferences }) => [id, preferences]),
  );
  const joint = new Map(couples.flatMap(({ members, rank }) => members.map((id) => [id, rank ?? undefined])));
  let index = 0;
  return matching.map(({ student, school, period }) => {
    // The rows are in the problem's order.
    index = lists.studentIds.indexOf(student, index);
    const seat = { student, name: names?.[index], school, period, note: notes.get(student) };
    if (joint.has(student)) return { ...seat, rank: joint.get(student), choice: joint.get(student) };
    const { start, items, ranks } = listsIn.get(period) ?? lists.preferences;
    const own = items.subarray(start[index], start[index + 1]);
    const place = own.findIndex((item) => lists.schoolIds[item] === school);
    if (place < 0) return { ...seat, isUnwanted: period !== undefined && own.length === 0 };
    const rank = ranks?.[start[index] + place] ?? place + 1;
    if (period !== undefined) return { ...seat, rank, choice: rank };
    const isAdded = rules?.policy?.added?.[index] === 1 && place === own.length - 1;
    const choice = isAdded ? undefined : (choiceNumbers?.items[choiceNumbers.start[index] + place] ?? rank);
    return { ...seat, rank, choice };
  });
}
