import { marketOf } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import { Market, type Matching, studentOptimalMatching } from '@smcut/lattice';

/** The mean rank is over those placed, and 0 if there are none. */
export interface Fortune {
  readonly placed: number;
  readonly firstChoices: number;
  readonly meanRank: number;
}

/** How a group with reserved seats fared. */
export interface GroupOutcome extends Fortune {
  /** Null for the students who are in no such group. */
  readonly group: string | null;
  readonly students: number;
  /** In the student-optimal matching of the same market and lottery, with every seat open. */
  readonly withoutReserves: Fortune;
}

export function fortuneOf(members: readonly number[], { market, entries }: Matching): Fortune {
  let [placed, firstChoices, ranks] = [0, 0, 0];
  for (const student of members) {
    if (entries[student] < 0) continue;
    const rank = market.studentRank(student, entries[student]);
    placed++;
    ranks += rank;
    if (rank === 1) firstChoices++;
  }
  return { placed, firstChoices, meanRank: ranks / (placed || 1) };
}

/** A student who is in a group at any one school counts as a member. */
export function groupOutcomesIn(
  { lists, rules = {} }: Problem,
  { absent, capacities, preferences }: Market,
): (matching: Matching) => GroupOutcome[] {
  const open = studentOptimalMatching(
    marketOf({ lists: { ...lists, capacities }, rules: { ...rules, reserves: undefined } }).subMarket({
      absentStudents: [...absent.keys()].filter((student) => absent[student]),
    }),
  );
  const members = new Map<string | null, number[]>(rules.reserves?.map(({ group }) => [group, []]));
  members.set(null, []);
  for (let student = 0; student < absent.length; student++) {
    if (absent[student]) continue;
    const applied = rules.applications?.groups?.slice(
      preferences.start[student],
      preferences.start[student + 1],
    );
    const groups = [...(rules.students?.groups?.[student] ?? []), ...(applied?.flat() ?? [])].filter(
      (group, index, all) => members.has(group) && all.indexOf(group) === index,
    );
    for (const group of groups.length > 0 ? groups : [null]) members.get(group)?.push(student);
  }
  return (matching) =>
    Array.from(members, ([group, students]) => ({
      group,
      students: students.length,
      ...fortuneOf(students, matching),
      withoutReserves: fortuneOf(students, open),
    }));
}
