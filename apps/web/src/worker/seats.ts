import type { Problem } from '@smcut/io';
import type { Placement } from '@smcut/lattice';

export interface Seat extends Placement {
  /** The student's rank of the school. */
  readonly rank?: number;
  readonly note?: string;
}

/** @param matching A row for every student, in the problem's order. */
export function seatsOf(
  { lists }: Problem,
  matching: readonly Placement[],
  notes: ReadonlyMap<string, string> = new Map(),
): Seat[] {
  const { start, items, ranks } = lists.preferences;
  return matching.map(({ student, school }, index) => {
    const place = items
      .subarray(start[index], start[index + 1])
      .findIndex((item) => lists.schoolIds[item] === school);
    const rank = place < 0 ? undefined : (ranks?.[start[index] + place] ?? place + 1);
    return { student, school, rank, note: notes.get(student) };
  });
}
