import type { Problem } from '@smcut/io';
import type { Placement } from '@smcut/lattice';

export interface Seat extends Placement {
  readonly name?: string;
  /** The student's rank of the school, and the number that they gave it. A guaranteed school may have only a rank. */
  readonly rank?: number;
  readonly choice?: number;
  readonly note?: string;
}

/** @param matching A row for every student, in the problem's order. */
export function seatsOf(
  { lists, rules, names, choiceNumbers }: Problem,
  matching: readonly Placement[],
  notes: ReadonlyMap<string, string> = new Map(),
): Seat[] {
  const { start, items, ranks } = lists.preferences;
  return matching.map(({ student, school }, index) => {
    const place = items
      .subarray(start[index], start[index + 1])
      .findIndex((item) => lists.schoolIds[item] === school);
    const rank = place < 0 ? undefined : (ranks?.[start[index] + place] ?? place + 1);
    const isAdded = rules?.policy?.added?.[index] === 1 && start[index] + place === start[index + 1] - 1;
    const choice =
      place < 0 || isAdded ? undefined : (choiceNumbers?.items[choiceNumbers.start[index] + place] ?? rank);
    return { student, name: names?.[index], school, rank, choice, note: notes.get(student) };
  });
}
