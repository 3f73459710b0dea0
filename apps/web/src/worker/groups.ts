/** Who is at each school, for results that no cut-off explains. */
import type { Problem } from '@smcut/io';
import { withName } from '../names.js';
import type { Seat } from './seats.js';

export interface Group {
  /** The school, after its period if there are periods. */
  readonly title: string;
  readonly seats: number;
  readonly minimum: number;
  readonly members: readonly string[];
}

export function groupsOf({ lists, periods, minimums }: Problem, seats: readonly Seat[]): Group[] {
  const keyOf = (school: string | null, period?: string): string => JSON.stringify([school, period]);
  const groups = new Map(
    (periods?.map(({ id }) => id) ?? [undefined]).flatMap((period) =>
      lists.schoolIds.map((school, index) => [
        keyOf(school, period),
        {
          title: period === undefined ? school : `${period}: ${school}`,
          seats: lists.capacities[index],
          minimum: minimums?.[index] ?? 0,
          members: [] as string[],
        },
      ]),
    ),
  );
  for (const { student, name, school, period } of seats)
    groups.get(keyOf(school, period))?.members.push(withName(student, name));
  return [...groups.values()];
}
