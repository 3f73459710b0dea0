import { refuseNearMisses, requireOneSeat, type Agent, type Market, type Matching } from '@smcut/lattice';
import { ModelError } from '@smcut/representability';

/** Students who want to stay together, with a weight (by default 1) if some families count for more. */
export type Family = ArrayLike<Agent> | { readonly members: ArrayLike<Agent>; readonly weight?: number };

/** By school id, or one for each school in order. A school without an activity is an activity of its own. */
export type Activities = Readonly<Record<string, string | null>> | readonly (string | null)[];

/** A family that counts: two or more different students who are present. */
export interface Group {
  /** Its place among the families given. */
  readonly index: number;
  readonly members: readonly number[];
  readonly weight: number;
}

function presentMembers(market: Market, given: ArrayLike<Agent>): number[] {
  // Sized at once: an array that grows takes room for 17, and there may be one for every pair of students.
  const members = new Array<number>(given.length);
  let count = 0;
  for (let i = 0; i < given.length; i++) {
    const student = market.studentIndex(given[i]);
    if (!market.absent[student] && !members.includes(student)) members[count++] = student;
  }
  return count < members.length ? members.slice(0, count) : members;
}

export function groupsOf(market: Market, families: readonly Family[]): Group[] {
  requireOneSeat(market, 'siblings');
  const groups: Group[] = [];
  families.forEach((family, index) => {
    if (typeof family !== 'object') throw new ModelError(`family ${index + 1} must be a list of students`);
    if (!('length' in family))
      refuseNearMisses(family, ['members', 'weight'], ModelError, `family ${index + 1}`);
    const { members: given, weight = 1 } = 'members' in family ? family : { members: family };
    if (!(weight >= 0 && weight < Infinity))
      throw new ModelError(`family ${index + 1} has a weight of ${weight}; it must be zero or more`, {
        code: 'bad-weight',
      });
    const members = presentMembers(market, given);
    if (members.length > 1) groups.push({ index, members, weight });
  });
  return groups;
}

/** For each school, a number that it shares with the other schools of its activity. */
export function activityNumbers(market: Market, activities: Activities = {}): Int32Array {
  if (Array.isArray(activities) && activities.length !== market.schoolCount) {
    throw new ModelError(`there are ${activities.length} activities for ${market.schoolCount} schools`, {
      option: 'activities',
    });
  }
  const numbers = Int32Array.from(market.capacities.keys());
  const firstSchool = new Map<string, number>();
  for (const [school, activity] of Array.isArray(activities)
    ? activities.entries()
    : Object.entries(activities)) {
    if (!activity) continue;
    const index = typeof school === 'number' ? school : market.schoolIndex(school);
    if (!firstSchool.has(activity)) firstSchool.set(activity, index);
    numbers[index] = firstSchool.get(activity) ?? index;
  }
  return numbers;
}

export function isTogether({ schools }: Matching, { members }: Group, activityOf: Int32Array): boolean {
  const activity = activityOf[schools[members[0]]];
  return members.every((student) => schools[student] >= 0 && activityOf[schools[student]] === activity);
}

export function weightApart(matching: Matching, groups: readonly Group[], activityOf: Int32Array): number {
  return groups.reduce(
    (total, group) => (isTogether(matching, group, activityOf) ? total : total + group.weight),
    0,
  );
}
