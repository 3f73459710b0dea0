// A guaranteed school is found for each student, and put on both lists if it is not there.
import { groupBy, type Lists, nearestWord, type RankedLists, type SupervisedLists } from '@smcut/lattice';
import { type Admissions, reordered } from '../rules.js';
import { folded, isBlank } from './facts.js';
import type { Rulebook } from './rulebook.js';
import { type Described, ruleError } from './stated.js';
import { treeOf } from './syntax.js';

/** For each student, a school or -1. @throws RulesError for an unknown school, and for one with too few seats. */
export function guaranteesOf(
  { facts, stated: { guarantee } }: Rulebook,
  { capacities, supervisors }: SupervisedLists,
): Int32Array | undefined {
  if (guarantee === undefined) return undefined;
  const refuse = (message: string): never => {
    throw ruleError(['guarantee'], message);
  };
  if (supervisors)
    refuse('a guarantee cannot be combined with supervisors, who have one order for all their schools');
  const tree = typeof guarantee === 'string' ? treeOf(guarantee, ['guarantee']) : null;
  if (tree && (tree.kind !== 'column' || tree.side !== 'student'))
    refuse('a guarantee names a column of the students, such as student.current_school');
  const cells =
    tree?.kind === 'column'
      ? facts.column('student', tree.name, ['guarantee']).cells
      : facts.ids.student.map((_, student) =>
          (guarantee as (student: Described) => string | null)(facts.described('student', student)),
        );
  const ids = facts.ids.school;
  const indices = new Map([
    ...ids.map((id, school) => [folded(id), school] as const),
    ...ids.map((id, school) => [id, school] as const),
  ]);
  const counts = new Int32Array(ids.length);
  const guaranteed = Int32Array.from(facts.ids.student, (id, student) => {
    const text = String(cells[student] ?? '');
    const school = indices.get(text) ?? indices.get(folded(text)) ?? -1;
    if (school >= 0) counts[school]++;
    else if (!isBlank(folded(text)) && !/^(no|none)$/.test(folded(text))) {
      const nearest = nearestWord(text, ids);
      refuse(
        `student ${JSON.stringify(id)} has a guarantee at ${JSON.stringify(text)}, which is no school here; ${nearest ? `did you mean "${nearest}"?` : 'leave the cell blank for none'}`,
      );
    }
    return school;
  });
  const over = counts.findIndex((count, school) => count > capacities[school]);
  if (over >= 0)
    refuse(
      `school ${JSON.stringify(ids[over])} has ${counts[over]} guarantees and only ${capacities[over]} seats`,
    );
  return guaranteed;
}

/** The lists with more items at their ends, each ranked after all that were there. */
function extended({ start, items, ranks }: RankedLists, more: Lists): RankedLists {
  const sum = start.map((first, list) => first + more.start[list]);
  const longer = {
    start: sum,
    items: new Int32Array(sum[sum.length - 1]),
    ranks: ranks && new Int32Array(sum[sum.length - 1]),
  };
  for (let list = 0, to = 0; list + 1 < start.length; list++) {
    for (let from = start[list]; from < start[list + 1]; from++, to++) {
      longer.items[to] = items[from];
      if (ranks && longer.ranks) longer.ranks[to] = ranks[from];
    }
    for (let from = more.start[list]; from < more.start[list + 1]; from++, to++) {
      longer.items[to] = more.items[from];
      if (longer.ranks) longer.ranks[to] = to - sum[list] + 1;
    }
  }
  return longer;
}

/** Each student, and their guaranteed school, on each other's lists. `added` marks those who had not listed it. */
export function withGuaranteesListed(
  { lists, rules = {} }: Admissions,
  guaranteed: Int32Array,
): Required<Pick<Admissions, 'lists' | 'rules'>> & { added: Uint8Array } {
  const { preferences, priorities } = lists;
  const [added, unlisted] = [
    Uint8Array.from(guaranteed, (school) => Number(school >= 0)),
    guaranteed.slice(),
  ];
  for (let student = 0, entry = 0; student < added.length; student++)
    for (; entry < preferences.start[student + 1]; entry++)
      if (preferences.items[entry] === guaranteed[student]) added[student] = 0;
  for (let school = 0, slot = 0; school + 1 < priorities.start.length; school++)
    for (; slot < priorities.start[school + 1]; slot++)
      if (guaranteed[priorities.items[slot]] === school) unlisted[priorities.items[slot]] = -1;
  const more = groupBy(
    added.length,
    guaranteed.map((_, student) => (added[student] ? student : -1)),
    guaranteed,
  );
  const formerEntries = (): Int32Array =>
    extended(
      { start: preferences.start, items: preferences.items.map((_, entry) => entry) },
      { start: more.start, items: more.items.map(() => -1) },
    ).items;
  return {
    lists: {
      ...lists,
      preferences: extended(preferences, more),
      priorities: extended(priorities, groupBy(lists.capacities.length, unlisted)),
    },
    rules: {
      ...rules,
      ...(rules.applications && { applications: reordered(rules.applications, formerEntries()) }),
    },
    added,
  };
}
