/** Who is new, gone or changed between two versions of the data. */
import type { Problem } from '@smcut/io';
import { type Data, replaced } from '../work.js';
import { choicesAlone, layoutOf, read } from './read.js';

export interface Differences {
  readonly added: readonly string[];
  readonly gone: readonly string[];
  /** Those whose choices are no longer the same. */
  readonly changed: readonly string[];
  /** Those whose tier, score, rank, lottery number or groups are not. */
  readonly regraded: readonly string[];
}

function recordsIn({ lists, rules }: Problem): Map<string, { choices: string; standing: string }> {
  const { start, items, ranks } = lists.preferences;
  const { tier, score, rank, lottery, groups } = rules?.students ?? {};
  const listOf = (student: number): string[] =>
    Array.from(
      items.subarray(start[student], start[student + 1]),
      (school, place) => `${ranks?.[start[student] + place] ?? place + 1} ${lists.schoolIds[school]}`,
    );
  return new Map(
    lists.studentIds.map((id, student) => [
      id,
      {
        choices: JSON.stringify(listOf(student).sort()),
        standing: JSON.stringify([
          [tier, score, rank, lottery].map((each) => each?.[student]),
          groups?.[student] ?? [],
        ]),
      },
    ]),
  );
}

export function differences(...versions: [before: Problem, now: Problem]): Differences {
  const [before, now] = versions.map(recordsIn);
  const differingIn = (part: 'choices' | 'standing'): string[] =>
    [...now]
      .filter(([id, record]) => before.has(id) && before.get(id)?.[part] !== record[part])
      .map(([id]) => id);
  return {
    added: [...now.keys()].filter((id) => !before.has(id)),
    gone: [...before.keys()].filter((id) => !now.has(id)),
    changed: differingIn('choices'),
    regraded: differingIn('standing'),
  };
}

/** Where either version has faults, the choices alone are compared. Undefined if even those cannot be read. */
export async function differencesBetween(
  ...versions: [before: Data, now: Data]
): Promise<Differences | undefined> {
  const [before, now] = await Promise.all(versions.map(read)).catch(() =>
    Promise.all(versions.map(async (data) => choicesAlone(data, await layoutOf(data)))),
  );
  return before && now && differences(before.problem, now.problem);
}

/** What the files that replaced others have changed. */
export function sinceReplaced(data: Data): Promise<Differences | undefined> {
  const before = data.files.reduce(
    (old, { name, replaces }) => (replaces ? replaced(old, name, replaces) : old),
    data,
  );
  return differencesBetween(before, data);
}
