/** Finds the columns of a long table: a pair a row. */
import { isNumeric } from '../numbers.js';
import type { Side } from '../ids.js';
import { fit, mentionsScore, rankerIn } from '../vocabulary.js';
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

function numericColumns(columns: Columns): number[] {
  return columns.free().filter((column) => share(columns.values(column), isNumeric) >= 0.5);
}

/**
 * The column that a header calls a rank or a score. One table of applications often holds both sides'
 * rankings, so a column in the other side's words yields to the rest.
 */
function namedValue(columns: Columns, owner: Side): Pick<LongPlan, 'value' | 'meaning'> {
  const header = (column: number): string => columns.names[column] ?? '';
  const numeric = numericColumns(columns);
  const own = numeric.filter((column) => (rankerIn(header(column)) ?? owner) === owner);
  // A student may well call the order of their choices a priority, and is seldom the one to give scores.
  for (const among of owner === 'student' ? [own, numeric] : [own]) {
    const value = columns.named('rank', { among });
    if (value >= 0) return { value, meaning: 'rank' };
  }
  const scores = own.filter((column) => mentionsScore(header(column)));
  const score = scores.length === 1 ? columns.claim(scores[0]) : columns.named('score', { among: scores });
  if (score >= 0) return { value: score, meaning: 'score' };
  for (const meaning of ['rank', 'score'] as const) {
    const value = columns.named(meaning);
    if (value >= 0) return { value, meaning };
  }
  return { value: -1 };
}

/** Leaves out a column, with a warning if it may have been meant to order the lists. */
function ignore(columns: Columns, column: number, owner: Side): void {
  const { reporter } = columns.table;
  const header = columns.names[column] ?? '';
  const label = columns.label(column);
  if (/lottery|tie.?break/i.test(header))
    reporter.warn(`ignored ${label}; to break ties by it, work it into the ranks`);
  else if (rankerIn(header) === owner && (fit(header, 'rank') < Infinity || mentionsScore(header)))
    reporter.warn(`ignored ${label}; if it orders the lists, remove the column that was read in its place`);
  else columns.noteIgnored(column);
}

/** A column of numbers that no header calls a rank, if it is the only one that could be. */
function unnamedRank(columns: Columns): number | undefined {
  const numeric = numericColumns(columns);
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
  const { value: named, meaning } = namedValue(columns, owners.side);
  const unnamed = found.filter((column) => column < 0).length;
  let third: number | undefined = named;
  if (third < 0 && unnamed === 0) third = unnamedRank(columns);
  else if (third < 0 && columns.free().length <= unnamed) third = undefined;

  if (third === undefined)
    table.reporter.info('there is no rank column, so the order of the rows is the ranking');
  const [owner, item, value = -1] =
    third === undefined
      ? columns.fillIn([owners.side, items.side], found)
      : columns.fillIn([owners.side, items.side, 'rank'], [...found, third]);
  for (const column of columns.free()) ignore(columns, column, owners.side);
  return { layout: 'long', body: columns, owner, item, value, meaning };
}
