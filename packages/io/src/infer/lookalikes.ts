import type { Draft } from '../build/draft.js';
import { IdIndex } from '../build/ids.js';
import type { ListBuilder } from '../build/lists.js';
import { quote, type Reporter } from '../notes.js';

/**
 * A long table names a student on every row, so "Ana" and "ana" may be one student or two. They are one
 * if their rows fit together as one list: each has some, and no school or rank occurs under both. The rest,
 * and all look-alikes in other layouts (no `builder`), stay apart with a warning. In a form's responses,
 * where people type their own names, they are an error.
 */
export function mergeLookalikes(
  draft: Draft,
  builder: ListBuilder | undefined,
  reporter: Reporter,
  isForm: () => boolean,
): void {
  const { students, rules } = draft;
  const { ids } = students;
  const groups = students.lookalikes();
  if (groups.length === 0) return;
  const marks = new Map(groups.flat().map((student) => [student, new Set<string>()]));
  builder?.forEach(
    (student) => marks.has(student),
    (student, school, key) => marks.get(student)?.add(`school ${school}`).add(`rank ${key}`),
  );
  const mergedInto = new Map<number, number>();
  for (const group of groups) {
    const lists = group.map((student) => [...(marks.get(student) ?? [])]);
    const all = lists.flat();
    const pair = (): string => `${quote(ids[group[0]])} and ${quote(ids[group[1]])}`;
    if (lists.every((list) => list.length > 0) && new Set(all).size === all.length) {
      for (const student of group.slice(1)) mergedInto.set(student, group[0]);
      reporter.warn('merged', () => `read ${pair()} as one student`);
    } else if (!builder && /^\D+$|@/.test(ids[group[0]]) && isForm())
      reporter.error(
        'apart',
        () =>
          `${pair()} each sent a form; if they are one student, keep the later with \`latest\`, and if two, give each an id of its own`,
      );
    else reporter.warn('apart', () => `read ${pair()} as two students, as each has a list`);
  }
  if (mergedInto.size === 0) return;
  const kept: string[] = [];
  const renumbered = new Int32Array(ids.length);
  ids.forEach((id, student) => {
    const first = mergedInto.get(student);
    renumbered[student] = first === undefined ? kept.push(id) - 1 : renumbered[first];
  });
  builder?.renumber(renumbered);
  rules.applicants.forEach((student, row) => (rules.applicants[row] = renumbered[student]));
  draft.students = new IdIndex('student', kept);
}
