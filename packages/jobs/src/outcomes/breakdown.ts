// How students fare, by a column of their own.
import { type Attribute, columnKey } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import { type Matching, nearestWord } from '@smcut/lattice';
import { listed } from '@smcut/report';
import { type Fortune, fortuneOf } from './groups.js';

export interface GroupOptions {
  /** A column of the students. The result then says how those with each of its values fare. */
  readonly byGroup?: string;
}

export interface GroupFortune extends Fortune {
  /** As it was first spelt. It is empty for a blank. */
  readonly group: string;
  readonly students: number;
}

export interface Breakdown {
  readonly column: string;
  /** In order of first appearance. */
  readonly groups: GroupFortune[];
}

/**
 * The students with each value of a column, whatever its case.
 * @throws InputError if there is no such column.
 */
export function groupsBy(
  { attributes, rules, lists }: Problem,
  column: string,
): { group: string; members: number[] }[] {
  const { tier, score, rank } = rules?.students ?? {};
  const known = Object.entries<ArrayLike<Attribute> | undefined>({
    ...attributes?.students,
    tier,
    score,
    rank,
  }).filter(([, cells]) => cells);
  const cells = known.find(([header]) => columnKey(header) === columnKey(column))?.[1];
  if (!cells) {
    const headers = known.map(([header]) => header);
    const nearest = nearestWord(column, headers);
    throw new InputError(
      `the students have no column ${JSON.stringify(column)} for \`byGroup\`${nearest ? `; did you mean "${nearest}"?` : headers.length > 0 ? `; they have ${listed(headers, 20)}` : ''}`,
      { code: 'unknown-column' },
    );
  }
  const groups = new Map<string, { group: string; members: number[] }>();
  lists.studentIds.forEach((_, student) => {
    const group = Number.isNaN(cells[student]) ? '' : String(cells[student] ?? '').trim();
    if (!groups.get(group.toLowerCase())?.members.push(student))
      groups.set(group.toLowerCase(), { group, members: [student] });
  });
  return [...groups.values()];
}

/** A fallback seat counts as placed, and has no rank. */
export function breakdownOf(
  problem: Problem,
  column: string,
  matching: Matching,
  fallback?: Int32Array,
): Breakdown {
  const groups = groupsBy(problem, column).map(({ group, members }) => {
    const fortune = fortuneOf(members, matching);
    return {
      group,
      students: members.length,
      ...fortune,
      placed: fortune.placed + members.filter((student) => (fallback?.[student] ?? -1) >= 0).length,
    };
  });
  return { column, groups };
}
