/** Finds the columns of a long table: a pair a row. */
import { isNumeric } from '../../decode/numbers.js';
import { fit, isNoWish, mentionsScore, namePartIn, rankerIn } from '../../infer/vocabulary.js';
import type { ListContext } from '../../infer/context.js';
import { type Columns } from '../../infer/columns.js';
import {
  candidatesOf,
  hasOwnRole,
  isTier,
  namedValue,
  numericColumns,
  type Order,
  repeatsChoices,
  staysLevel,
  unnamedRank,
} from './long-order.js';
import { columnsFor, CriteriaColumns } from './criteria.js';
import { likeliestOwner, studentColumn } from '../../infer/student-column.js';

export interface LongPlan extends Order {
  readonly layout: 'long';
  readonly body: Columns;
  readonly criteria: CriteriaColumns;
  /** In priorities, a column of tiers, which count before the values. Otherwise -1. */
  readonly tier: number;
  readonly owner: number;
  readonly item: number;
}

/** The column of what is listed, by its header or else by its contents. Otherwise -1. */
function itemColumn({ role, items }: ListContext, columns: Columns, namedOwner: number): number {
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
      ? studentColumn(columns, items)
      : columns.named(items.side, { ids: items });
  // The school that a student is at now is the same in all their rows.
  const isPresent = (column: number): boolean =>
    role === 'preferences' &&
    (isNoWish(columns.names[column] ?? '') || staysLevel(columns, namedOwner, column));
  const varies = (column: number): boolean =>
    columns.hits(column, items) > 0.5 && !columns.values(column).every(isNumeric) && !isPresent(column);
  if (
    item >= 0 &&
    namedOwner >= 0 &&
    !columns.isSettled(item) &&
    isPresent(item) &&
    columns.free().some(varies)
  ) {
    columns.leaveOut(item, ", which is the same in all of a student's rows");
    item = -1;
  }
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
    const [only, rival] = holders.length > 1 ? holders.filter((column) => !isPresent(column)) : holders;
    if (only !== undefined && rival === undefined) item = columns.claim(only, items.side);
  }
  return item;
}

/** The owner and the item where no header names the owner, if they are not in their usual places. Otherwise -1 and `named`. */
function pairByContents({ items, ownerField }: ListContext, columns: Columns, named: number): number[] {
  const free = columns.free();
  const holders = named >= 0 ? [named] : free.slice(1).filter((column) => columns.hits(column, items) > 0.9);
  const [item] = holders;
  const leading = free.filter((column) => column < item);
  if (holders.length !== 1 || leading.length < 2 || (named < 0 && columns.hits(free[1], items) > 0))
    return [-1, named];
  const owner = likeliestOwner(columns, leading);
  columns.noteReading(
    `${columns.label(owner)} as ${ownerField}, ${columns.label(item)} as ${items.side}`,
    'warn',
  );
  return [columns.claim(owner, ownerField), columns.claim(item, items.side)];
}

/** `namedOwner` is the column that a header names as the owner's, or -1. */
export function longPlan(context: ListContext, columns: Columns, namedOwner: number): LongPlan {
  const { table, role, owners, ownerField, items, draft, isShared } = context;
  const item = itemColumn(context, columns, namedOwner);
  const found = namedOwner < 0 ? pairByContents(context, columns, item) : [namedOwner, item];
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
  if (third < 0 && unnamed === 0)
    third = tier < 0 ? unnamedRank(context, columns, found[0], numeric) : undefined;
  else if (third < 0 && columns.free().length <= unnamed) third = undefined;

  if (third === undefined && tier < 0)
    table.reporter[numericColumns(columns).length > 0 ? 'warn' : 'info'](
      'there is no rank column, so the order of the rows is the ranking',
    );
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
  if (
    role === 'priorities' &&
    isShared &&
    value >= 0 &&
    !columns.isSettled(value) &&
    rankerIn(columns.names[value] ?? '') !== 'school' &&
    repeatsChoices(context, columns, [owner, listed], value)
  )
    table.reporter.warn(
      `${columns.label(value)} orders both sides' lists, so a school prefers those who rank it higher; if another column is the schools', say so with \`columns\``,
    );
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
