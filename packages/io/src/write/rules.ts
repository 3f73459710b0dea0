/** What a problem's rules have to say, for documents and tables alike. */
import type { Criteria } from '@smcut/admissions';
import { groupBy, ownersOf, type RankedLists } from '@smcut/lattice';
import { meritsOf } from '../build/office.js';
import type { Problem } from '../problem.js';
import { criteria } from '../build/rules.js';

/** The criteria of one student or application, without the blanks. */
export function criteriaAt(
  columns: Criteria | undefined,
  row: number,
): Record<string, number | readonly string[]> {
  const fields: Record<string, number | readonly string[]> = {};
  for (const name of criteria) {
    const value = columns?.[name]?.[row] ?? NaN;
    if (!Number.isNaN(value)) fields[name] = value;
  }
  if (columns?.groups?.[row].length) fields.groups = columns.groups[row];
  return fields;
}

/** Whether a school's list, or after the schools a supervisor's, follows from other things and so is not written. */
export function derivedLists({ rules, lists }: Problem): (ranker: number) => boolean {
  const byMerit = meritsOf(rules).length > 0;
  return (ranker) =>
    (lists.supervisors?.of[ranker] ?? -1) >= 0 || (byMerit && rules?.unranked?.[ranker] === 1);
}

/** The students' lists as they were given: a member of a couple has none. */
export function ownLists({ lists: { preferences }, couples }: Problem): RankedLists {
  if (!couples) return preferences;
  const members = new Set(couples.flatMap((couple) => couple.members));
  const owners = ownersOf(preferences.start);
  const isOwn = (_: number, entry: number): boolean => !members.has(owners[entry]);
  return {
    start: groupBy(preferences.start.length - 1, owners.filter(isOwn)).start,
    items: preferences.items.filter(isOwn),
    ranks: preferences.ranks?.filter(isOwn),
  };
}

export const isTree = ({ twoStage }: Problem): boolean =>
  twoStage.scenarios.some(({ scenarios }) => scenarios?.length);
