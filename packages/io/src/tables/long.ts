/** Finds the columns of a long table: a pair a row. */
import { rankAt } from '../lists.js';
import { isNumeric } from '../numbers.js';
import type { Side } from '../ids.js';
import { criterionIn, fit, mentionsScore, namePartIn, rankerIn } from '../vocabulary.js';
import type { ListContext } from './context.js';
import { type Columns } from './columns.js';
import { share } from './header.js';
import { columnsFor, CriteriaColumns } from './criteria.js';

export interface LongPlan {
  readonly layout: 'long';
  readonly body: Columns;
  readonly criteria: CriteriaColumns;
  /** In priorities, a column of tiers, which count before the values. Otherwise -1. */
  readonly tier: number;
  readonly owner: number;
  readonly item: number;
  /** -1 when the order of the rows is the ranking. */
  readonly value: number;
  /** What the header says the values are, if it does. */
  readonly meaning?: 'rank' | 'score';
}

const isTier = (header = ''): boolean => criterionIn(header) === 'tier' && fit(header, 'rank') === Infinity;
const hasOwnRole = (header: string): boolean => criterionIn(header) === 'lottery' || isTier(header);

/** Those that could order the lists. Lottery numbers and tiers have roles of their own. */
function numericColumns(columns: Columns): number[] {
  return columns
    .free()
    .filter(
      (column) => share(columns.values(column), isNumeric) >= 0.5 && !hasOwnRole(columns.names[column] ?? ''),
    );
}

/** Whether a column is the same in all the rows of each owner who has several, as no rank of their choices is. */
function staysLevel({ sample }: Columns, owner: number, column: number): boolean {
  const first = new Map<string, string>();
  const repeats = sample.filter(
    ({ cells }) => first.has(cells[owner]) || !first.set(cells[owner], cells[column]),
  );
  return repeats.length > 0 && repeats.every(({ cells }) => cells[column] === first.get(cells[owner]));
}

/** Whether a column of a priorities table only repeats each student's rank of the school. */
function repeatsChoices(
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
function namedValue(columns: Columns, owner: Side, numeric: number[]): Pick<LongPlan, 'value' | 'meaning'> {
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
function unnamedRank(columns: Columns, numeric: number[]): number | undefined {
  if (numeric.length > 1)
    columns.fail('no column is headed "rank", and several could be it; say which with `columns`');
  if (numeric.length === 0) return undefined;
  columns.table.reporter.warn(`no column is headed "rank", so ${columns.label(numeric[0])} orders the lists`);
  return columns.claim(numeric[0], 'rank');
}

/** The columns of numbers that may order the lists, going by their contents. */
function candidatesOf(context: ListContext, columns: Columns, found: number[], hasTier: boolean): number[] {
  const numeric = numericColumns(columns);
  if (found.includes(-1)) return numeric;
  if (context.role === 'priorities')
    return hasTier ? numeric.filter((column) => !repeatsChoices(context, columns, found, column)) : numeric;
  const rising = numeric.filter((column) => !staysLevel(columns, found[0], column));
  const isRank = (column: number): boolean =>
    fit(columns.names[column] ?? '', 'rank') < Infinity && rankerIn(columns.names[column]) !== 'school';
  const isChosen = (column: number): boolean => rankerIn(columns.names[column] ?? '') === 'student';
  return rising.some((column) => isRank(column) && isChosen(column)) ? rising : numeric;
}

/** `namedOwner` is the column that a header names as the owner's, or -1. */
export function longPlan(context: ListContext, columns: Columns, namedOwner: number): LongPlan {
  const { table, role, owners, ownerField, items, draft, isShared } = context;
  const free = columns.free();
  // In `student, choice` the second column is the school, though its header could be a rank's.
  const isPair =
    namedOwner >= 0 &&
    free.length === 1 &&
    columns.columnsWith(items.side).length === 0 &&
    columns.hits(free[0], items) > 0;
  let item = isPair
    ? columns.claim(free[0], items.side)
    : items.side === 'student' && columns.names.some(namePartIn)
      ? columns.student(items)
      : columns.named(items.side, { ids: items });
  if (item < 0 && namedOwner >= 0) {
    const isListed = (column: number): boolean =>
      !columns.values(column).every(isNumeric) ||
      (rankerIn(columns.names[column] ?? '') !== undefined &&
        new Set(columns.values(namedOwner)).size === columns.sample.length);
    const holders = columns
      .free()
      .filter(
        (column) =>
          !hasOwnRole(columns.names[column] ?? '') && columns.hits(column, items) > 0.5 && isListed(column),
      );
    if (holders.length === 1) item = columns.claim(holders[0], items.side);
  }
  const found = [namedOwner, item];
  const [tier = -1] =
    role === 'priorities'
      ? [
          ...columns.columnsWith('tier'),
          ...columnsFor(columns, 'tier').filter((column) => isTier(columns.names[column])),
        ]
      : [];
  columns.claim(tier, 'tier');
  const numeric = candidatesOf(context, columns, found, tier >= 0);
  const { value: named, meaning } = namedValue(
    columns,
    owners.side,
    tier < 0 ? numeric : numeric.filter((column) => rankerIn(columns.names[column] ?? '') !== 'student'),
  );
  const unnamed = found.filter((column) => column < 0).length;
  let third: number | undefined = named;
  if (third < 0 && unnamed === 0) third = tier < 0 ? unnamedRank(columns, numeric) : undefined;
  else if (third < 0 && columns.free().length <= unnamed) third = undefined;

  if (third === undefined && tier < 0)
    table.reporter.info('there is no rank column, so the order of the rows is the ranking');
  const [owner, listed, value = -1] =
    third === undefined
      ? columns.fillIn([ownerField, items.side], found)
      : columns.fillIn(
          [ownerField, items.side, meaning ?? (context.scores ? 'score' : 'rank')],
          [...found, third],
        );
  for (const column of columns.free()) {
    const header = columns.names[column] ?? '';
    if (rankerIn(header) === owners.side && (fit(header, 'rank') < Infinity || mentionsScore(header)))
      columns.leaveOut(
        column,
        '; if it orders the lists, remove the column that was read in its place, or say so with `columns`',
      );
  }
  // One table for both sides gives its merits as the priorities, and the rest as the preferences.
  const wanted =
    role === 'priorities'
      ? isShared
        ? []
        : (['lottery'] as const)
      : isShared
        ? (['lottery'] as const)
        : undefined;
  const criteria = new CriteriaColumns(
    columns,
    draft,
    wanted,
    role === 'priorities' && isShared ? [] : undefined,
  );
  return { layout: 'long', body: columns, criteria, tier, owner, item: listed, value, meaning };
}
