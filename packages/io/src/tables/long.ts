/** Finds the columns of a long table: a pair a row. */
import { isNumeric } from '../numbers.js';
import type { ListContext } from './context.js';
import { type Columns, share } from './header.js';
import type { Body } from './table.js';

export interface LongPlan {
  readonly layout: 'long';
  readonly body: Body;
  readonly owner: number;
  readonly item: number;
  /** -1 when the order of the rows is the ranking. */
  readonly value: number;
  /** What the header says the values are, if it does. */
  readonly meaning?: 'rank' | 'score';
}

/** A column of numbers that no header calls a rank, if it is the only one that could be. */
function unnamedRank(columns: Columns): number | undefined {
  const numeric = columns.free().filter((column) => share(columns.values(column), isNumeric) >= 0.5);
  if (numeric.length > 1) columns.fail('no column is headed "rank", and several could be it');
  if (numeric.length === 0) return undefined;
  columns.table.reporter.warn(`no column is headed "rank", so ${columns.label(numeric[0])} orders the lists`);
  return columns.claim(numeric[0]);
}

/** `namedOwner` is the column that a header names as the owner's, or -1. */
export function longPlan(
  { table, owners, items }: ListContext,
  columns: Columns,
  namedOwner: number,
): LongPlan {
  const free = columns.free();
  // In `student, choice` the second column is the school, though its header could be a rank's.
  const isPair = namedOwner >= 0 && free.length === 1;
  const found = [
    namedOwner,
    isPair && columns.hits(free[0], items) > 0
      ? columns.claim(free[0])
      : columns.named(items.side, { ids: items }),
  ];
  const rank = columns.named('rank');
  const score = rank < 0 ? columns.named('score') : -1;
  const unnamed = found.filter((column) => column < 0).length;
  let third: number | undefined = Math.max(rank, score);
  if (third < 0 && unnamed === 0) third = unnamedRank(columns);
  else if (third < 0 && columns.free().length <= unnamed) third = undefined;

  if (third === undefined)
    table.reporter.info('there is no rank column, so the order of the rows is the ranking');
  const [owner, item, value = -1] =
    third === undefined
      ? columns.fillIn([owners.side, items.side], found)
      : columns.fillIn([owners.side, items.side, 'rank'], [...found, third]);
  for (const column of columns.free()) {
    if (!/lottery|tie.?break/i.test(columns.names[column] ?? '')) columns.noteIgnored(column);
    else table.reporter.warn(`ignored ${columns.label(column)}; to break ties by it, work it into the ranks`);
  }
  const meaning = score >= 0 ? 'score' : rank >= 0 ? 'rank' : undefined;
  return { layout: 'long', body: columns, owner, item, value, meaning };
}
