/** Who is new, gone or changed between two versions of the data. */
import { columnKey } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import type { Policy } from '@smcut/jobs';
import { labeller } from '../names.js';
import { readingFor } from '../policy.js';
import { type Data, replaced } from '../work.js';
import { choicesAlone, layoutOf, read } from './read.js';

/** Each student is told by id and name. */
export interface Differences {
  readonly added: readonly string[];
  readonly gone: readonly string[];
  /** Those whose choices are no longer the same. */
  readonly changed: readonly string[];
  /** Those whose tier, score, rank, lottery number, groups or columns that the policy reads are not. */
  readonly regraded: readonly string[];
}

function recordsIn(
  { lists, rules, attributes, periods, couples = [] }: Problem,
  columns: readonly string[],
): Map<string, { choices: string; standing: string }> {
  const { tier, score, rank, lottery, groups } = rules?.students ?? {};
  const cells = columns.map(
    (key) => Object.entries(attributes?.students ?? {}).find(([header]) => columnKey(header) === key)?.[1],
  );
  const listOf = (student: number, { start, items, ranks } = lists.preferences): string[] =>
    Array.from(
      items.subarray(start[student], start[student + 1]),
      (school, place) => `${ranks?.[start[student] + place] ?? place + 1} ${lists.schoolIds[school]}`,
    ).sort();
  const joint = new Map(
    couples.flatMap(({ members, preferences }) => {
      const pairs = preferences.map((pair) => pair.map((school) => lists.schoolIds[school ?? -1]));
      return members.map(
        (member) => [member, [members.map((each) => lists.studentIds[each]), pairs]] as const,
      );
    }),
  );
  const choicesOf = (student: number): unknown =>
    joint.get(student) ??
    periods
      ?.flatMap(({ id, preferences }) => listOf(student, preferences).map((entry) => `${id} ${entry}`))
      .sort() ??
    listOf(student);
  return new Map(
    lists.studentIds.map((id, student) => [
      id,
      {
        choices: JSON.stringify([choicesOf(student), lists.needs?.[student] ?? 1]),
        standing: JSON.stringify([
          [tier, score, rank, lottery].map((each) => each?.[student]),
          groups?.[student] ?? [],
          cells.map((each) =>
            String(each?.[student] ?? '')
              .trim()
              .toLowerCase(),
          ),
        ]),
      },
    ]),
  );
}

/** @param marked Those whom a later round found changed, which also covers their priority at single schools. */
export function differences(
  older: Problem,
  newer: Problem,
  policy: Policy,
  marked: readonly string[] = [],
): Differences {
  const [before, now] = [older, newer].map((each) => recordsIn(each, readingFor(policy).attributes ?? []));
  const differingIn = (part: 'choices' | 'standing'): string[] =>
    [...now]
      .filter(([id, record]) => before.has(id) && before.get(id)?.[part] !== record[part])
      .map(([id]) => id);
  const [label, changed] = [labeller(newer), new Set(differingIn('choices'))];
  return {
    added: [...now.keys()].filter((id) => !before.has(id)).map(label),
    gone: [...before.keys()].filter((id) => !now.has(id)).map(labeller(older)),
    changed: [...changed].map(label),
    regraded: [...new Set([...differingIn('standing'), ...marked.filter((id) => !changed.has(id))])].map(
      label,
    ),
  };
}

/** Where either version has faults, the choices alone are compared. Undefined if even those cannot be read. */
export async function differencesBetween(
  versions: [before: Data, now: Data],
  policy: Policy = {},
): Promise<Differences | undefined> {
  const [before, now] = await Promise.all(versions.map(read)).catch(() =>
    Promise.all(versions.map(async (data) => choicesAlone(data, await layoutOf(data)))),
  );
  return before && now && differences(before.problem, now.problem, policy);
}

/** What the files that replaced others have changed. */
export function sinceReplaced(data: Data, policy: Policy): Promise<Differences | undefined> {
  const before = data.files.reduce(
    (old, { name, replaces }) => (replaces ? replaced(old, name, replaces) : old),
    data,
  );
  return differencesBetween([before, data], policy);
}
