// A short mark of each application, so that a later round can tell whose list or priorities a newer export changed.
import { columnKey, columnsIn, criterionOf } from '@smcut/admissions';
import type { MatchingFile, Problem } from '@smcut/io';

/** No word, number or date can be made of these, so a spreadsheet leaves them alone. */
const LETTERS = 'bcdfghjkqvwxz';
const LENGTH = 6;

const mixed = (hash: number, value: number): number => {
  const word = Math.imul(hash ^ value, 0x9e3779b1);
  return word ^ (word >>> 15);
};

function hashOf(text: string): number {
  let hash = text.length;
  for (let i = 0; i < text.length; i++) hash = mixed(hash, text.charCodeAt(i));
  return hash;
}

/** The same whatever the order of rows, and however ties were broken. */
export function fingerprintsOf({ lists, rules, attributes }: Problem): string[] {
  const { start, items, ranks } = lists.preferences;
  const schools = Int32Array.from(lists.schoolIds, hashOf);
  const criteria = (['tier', 'score', 'rank'] as const).filter(
    (name) => rules?.students?.[name] ?? rules?.applications?.[name],
  );
  const read = rules?.policy ? columnsIn(rules.policy.stated, ['student']) : [];
  const columns = Object.entries(attributes?.students ?? {}).filter(([header]) =>
    read.includes(columnKey(header)),
  );
  const sumOf = (texts: readonly string[] = []): number =>
    texts.reduce((sum, text) => (sum + hashOf(text)) | 0, 0);
  const halves = Array.from({ length: LETTERS.length ** (LENGTH / 2) }, (_, value) =>
    value
      .toString(LETTERS.length)
      .padStart(LENGTH / 2, '0')
      .replace(/./g, (digit) => LETTERS[parseInt(digit, LETTERS.length)]),
  );
  return lists.studentIds.map((_, student) => {
    let sum =
      columns.length > 0
        ? sumOf(
            columns.map(
              ([header, cells]) => `${columnKey(header)} ${String(cells[student]).trim().toLowerCase()}`,
            ),
          )
        : 0;
    sum += sumOf(rules?.students?.groups?.[student]);
    for (let entry = start[student]; entry < start[student + 1]; entry++) {
      let hash = mixed(schools[items[entry]], ranks ? ranks[entry] : entry - start[student] + 1);
      for (const name of criteria) hash = mixed(hash, (1e4 * criterionOf(rules, name, student, entry)) | 0);
      sum =
        (sum +
          (rules?.applications?.groups && !rules.policy
            ? mixed(hash, sumOf(rules.applications.groups[entry]))
            : hash)) |
        0;
    }
    const value = mixed(sum, 0) >>> 0;
    return halves[value % halves.length] + halves[Math.floor(value / halves.length) % halves.length];
  });
}

/** The students whose list or priorities are not those that a result was made from. One who has declined does not count. */
export function changedSince(
  problem: Problem,
  { fingerprints, declined }: Pick<MatchingFile, 'fingerprints' | 'declined'>,
): string[] {
  if (!fingerprints) return [];
  const [now, gone] = [fingerprintsOf(problem), new Set(declined)];
  return problem.lists.studentIds.filter(
    (_, student) => fingerprints[student] && fingerprints[student] !== now[student] && !gone.has(student),
  );
}
