import { MarketError } from '../errors.js';
import {
  groupBy,
  listAt,
  type SupervisedLists,
  ownersOf,
  type RankedLists,
  type Supervisors,
} from '../lists.js';

function checkSupervisors({ of, capacities, priorities, ids }: Supervisors, schoolCount: number): void {
  if (of.length !== schoolCount || of.some((supervisor) => supervisor < -1 || supervisor >= ids.length))
    throw new MarketError('supervisors.of must have a supervisor, or -1, for each school');
  if (capacities.length !== ids.length || priorities.start.length !== ids.length + 1)
    throw new MarketError('there must be a capacity and a list for each supervisor');
  ids.forEach((id, supervisor) => {
    const seats = capacities[supervisor];
    if (seats >= 0 && Math.floor(seats) === seats) return;
    throw new MarketError(
      `the capacity of supervisor "${id}" must be a whole number, zero or more, not ${seats}`,
      {
        code: 'bad-capacity',
      },
    );
  });
}

/** For each entry, the student's index in the list of the school's supervisor, or -1. */
function findPositions(
  { preferences, studentIds }: SupervisedLists,
  { of, priorities, ids }: Supervisors,
): Int32Array {
  const studentOf = ownersOf(preferences.start);
  const entries = groupBy(
    ids.length,
    preferences.items.map((school) => of[school] ?? -1),
  );
  const positions = new Int32Array(preferences.items.length).fill(-1);
  const latest = new Int32Array(preferences.start.length - 1).fill(-1);
  for (let supervisor = 0; supervisor < ids.length; supervisor++) {
    const first = priorities.start[supervisor];
    for (let position = first; position < priorities.start[supervisor + 1]; position++) {
      const student = priorities.items[position];
      if (student < 0 || student >= latest.length)
        throw new MarketError(`there is no student number ${student}`);
      if (latest[student] >= first)
        throw new MarketError(
          `supervisor "${ids[supervisor]}" lists "${studentIds?.[student] ?? student}" twice`,
          {
            code: 'listed-twice',
          },
        );
      latest[student] = position;
    }
    for (let i = entries.start[supervisor]; i < entries.start[supervisor + 1]; i++) {
      const entry = entries.items[i];
      if (latest[studentOf[entry]] >= first) positions[entry] = latest[studentOf[entry]];
    }
  }
  return positions;
}

/** The schools' lists, where each supervised one has its applicants in the supervisor's order and at their ranks. */
export function supervisedLists(
  lists: SupervisedLists,
  supervisors: Supervisors,
): { priorities: RankedLists; positions: Int32Array } {
  const { preferences, priorities: own } = lists;
  const { of, priorities: theirs } = supervisors;
  const schoolCount = own.start.length - 1;
  checkSupervisors(supervisors, schoolCount);
  const positions = findPositions(lists, supervisors);
  const listed = groupBy(
    schoolCount,
    preferences.items.map((school, entry) => (positions[entry] < 0 ? -1 : school)),
    positions,
  );
  const start = new Int32Array(schoolCount + 1);
  for (let school = 0; school < schoolCount; school++) {
    const source = of[school] < 0 ? own : listed;
    start[school + 1] = start[school] + source.start[school + 1] - source.start[school];
  }
  const items = new Int32Array(start[schoolCount]);
  const ranks = new Int32Array(items.length);
  for (let school = 0; school < schoolCount; school++) {
    const [source, list] = of[school] < 0 ? [own, school] : [theirs, of[school]];
    const chosen = of[school] < 0 ? null : listAt(listed, school).sort();
    for (let slot = start[school], i = 0; slot < start[school + 1]; slot++, i++) {
      const position = chosen ? chosen[i] : own.start[school] + i;
      items[slot] = source.items[position];
      ranks[slot] = source.ranks ? source.ranks[position] : position - source.start[list] + 1;
    }
  }
  return { priorities: { start, items, ranks }, positions };
}
