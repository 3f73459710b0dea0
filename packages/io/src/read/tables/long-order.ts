/** Finds the column that orders the lists of a long table, by its header and by how its numbers run. */
import type { Side } from '../../build/ids.js';
import { rankAt } from '../../build/lists.js';
import { isNumeric } from '../../decode/numbers.js';
import { criterionIn, fit, isChoice, mentionsScore, namesMarks, rankerIn } from '../../infer/vocabulary.js';
import type { Columns } from '../../infer/columns.js';
import type { ListContext } from '../../infer/context.js';
import { share } from '../../infer/header.js';

export interface Order {
  /** -1 when the order of the rows is the ranking. */
  readonly value: number;
  /** What the header says the values are, if it does. */
  readonly meaning?: 'rank' | 'score';
}

export const isTier = (header = ''): boolean =>
  criterionIn(header) === 'tier' && fit(header, 'rank') === Infinity;
export const hasOwnRole = (header: string): boolean => criterionIn(header) === 'lottery' || isTier(header);

/** Those that could order the lists. Lottery numbers and tiers have roles of their own. */
export function numericColumns(columns: Columns): number[] {
  return columns
    .free()
    .filter(
      (column) => share(columns.values(column), isNumeric) >= 0.5 && !hasOwnRole(columns.names[column] ?? ''),
    );
}

/** Whether a column is the same in all the rows of each owner who has several, as no rank of their choices is. */
export function staysLevel({ sample }: Columns, owner: number, column: number): boolean {
  const first = new Map<string, string>();
  const repeats = sample.filter(
    ({ cells }) => first.has(cells[owner]) || !first.set(cells[owner], cells[column]),
  );
  return repeats.length > 0 && repeats.every(({ cells }) => cells[column] === first.get(cells[owner]));
}

/**
 * Whether a column tells of each student and not of their choices: in the whole table it is level within every
 * student, and it differs between some who have several rows.
 */
function describesStudents(columns: Columns, student: number, column: number): boolean {
  if (!staysLevel(columns, student, column)) return false;
  const [first, repeated] = [new Map<string, string>(), new Set<string>()];
  let rises = false;
  columns.table.scan((cells, number) => {
    if (number < columns.from) return false;
    if (first.has(cells[student])) repeated.add(cells[column]);
    else first.set(cells[student], cells[column]);
    return (rises = first.get(cells[student]) !== cells[column]);
  });
  return !rises && repeated.size > 1;
}

/** Whether a column numbers the rows of each owner 1, 2, 3…, in any order. The last owner's may be cut short. */
function countsRowsOf({ sample }: Columns, owner: number, column: number): boolean {
  const lists = new Map<string, number[]>();
  for (const { cells } of sample)
    lists.set(cells[owner], [...(lists.get(cells[owner]) ?? []), Number(cells[column])]);
  const isCount = (list: number[]): boolean => list.sort((a, b) => a - b).every((rank, i) => rank === i + 1);
  return lists.size < sample.length && share([...lists.values()], isCount) > 0.9;
}

/** Whether a column of a priorities table only repeats each student's rank of the school. */
export function repeatsChoices(
  { draft }: ListContext,
  { sample }: Columns,
  [school, student]: number[],
  column: number,
): boolean {
  const lists = draft.lists.preferences;
  return sample.every(({ cells }) => {
    const index = draft.students.find(cells[student] ?? '');
    if (!lists || index < 0) return true;
    const place = lists.items
      .subarray(lists.start[index], lists.start[index + 1])
      .indexOf(draft.schools.find(cells[school] ?? ''));
    return place < 0 || rankAt(lists, index, lists.start[index] + place) === Number(cells[column]);
  });
}

/**
 * The column that a header calls a rank or a score. One table of applications often holds both sides'
 * rankings, so a column in the other side's words yields to the rest.
 */
export function namedValue(columns: Columns, owner: Side, numeric: number[]): Order {
  const header = (column: number): string => columns.names[column] ?? '';
  for (const meaning of ['rank', 'score'] as const)
    for (const value of columns.columnsWith(meaning)) return { value, meaning };
  const own = numeric.filter((column) => (rankerIn(header(column)) ?? owner) === owner);
  // A student may well call the order of their choices a priority, and is seldom the one to give scores.
  for (const among of owner === 'student' ? [own, numeric] : [own]) {
    const value = columns.named('rank', { among });
    if (value >= 0) return { value, meaning: 'rank' };
  }
  const scores = own.filter((column) => mentionsScore(header(column)));
  const score =
    scores.length === 1 ? columns.claim(scores[0], 'score') : columns.named('score', { among: scores });
  if (score >= 0) return { value: score, meaning: 'score' };
  for (const meaning of ['rank', 'score'] as const) {
    const value = columns.named(meaning, {
      among: columns
        .free()
        .filter((column) => numeric.includes(column) || share(columns.values(column), isNumeric) < 0.5),
    });
    if (value >= 0) return { value, meaning };
  }
  return { value: -1 };
}

/** A column of numbers that no header calls a rank, if it is the only one that could be. */
export function unnamedRank(
  { role, scores }: ListContext,
  columns: Columns,
  owner: number,
  numeric: number[],
): number | undefined {
  const free = columns.free();
  const counting = numeric.filter((column) => countsRowsOf(columns, owner, column));
  const [only, rival] =
    [
      role === 'preferences' && counting.length === 1 ? counting : numeric,
      free.filter((column) => share(columns.values(column), (cell) => isChoice(cell, 'rank')) > 0.9),
      // A school that has nothing but lottery numbers goes by them.
      free.filter(
        (column) => role === 'priorities' && criterionIn(columns.names[column] ?? '') === 'lottery',
      ),
    ].find(({ length }) => length > 0) ?? [];
  if (only === undefined) return undefined;
  if (rival !== undefined)
    columns.fail('no column is headed "rank", and several could be it; say which with `columns`');
  if (!scores && namesMarks(columns.names[only] ?? '') && !counting.includes(only))
    columns.fail(
      `${columns.label(only)} could hold ranks or scores; give it one of those roles with \`columns\``,
    );
  columns.table.reporter.warn(`no column is headed "rank", so ${columns.label(only)} orders the lists`);
  return columns.claim(only, 'rank');
}

/** The columns of numbers that may order the lists, going by their contents. */
export function candidatesOf(
  context: ListContext,
  columns: Columns,
  found: number[],
  hasTier: boolean,
): number[] {
  const numeric = numericColumns(columns);
  if (found.includes(-1)) return numeric;
  if (context.role === 'priorities') {
    const others = numeric.filter((column) => !repeatsChoices(context, columns, found, column));
    const hasScore = others.some((column) => criterionIn(columns.names[column] ?? '') === 'merit score');
    return hasTier || (context.isShared && hasScore) ? others : numeric;
  }
  const rising = numeric.filter((column) => !staysLevel(columns, found[0], column));
  const isRank = (column: number): boolean =>
    fit(columns.names[column] ?? '', 'rank') < Infinity && rankerIn(columns.names[column]) !== 'school';
  const isChosen = (column: number): boolean => rankerIn(columns.names[column] ?? '') === 'student';
  if (rising.some((column) => isRank(column) && isChosen(column))) return rising;
  return numeric.filter((column) => !describesStudents(columns, found[0], column));
}
