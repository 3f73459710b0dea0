/** What may be amiss in a plan of a wide table. Each is refused where another reading fits, and else is a warning. */
import type { IdIndex } from '../build/ids.js';
import { isNumeric } from '../decode/numbers.js';
import { isChoice, isNoWish, mentionsChoice, names, wordsOf } from './vocabulary.js';
import { holdsLists, idInHeader, isFiller } from './cells.js';
import type { Columns } from './columns.js';
import type { ListContext } from './context.js';
import { isTimestamp, share } from './header.js';

export const ROW_FOR_EACH = 'for a list in each period, give each period a row and add a column "period"';

const PERIOD =
  /^((mon|tues|wednes|thurs|fri|satur|sun)day|(period|block|day|session|term|semester|week) \w)$/i;

/** A column that is left out, and looks like part of the lists. */
export function doubtLeftOut(columns: Columns, column: number, items: IdIndex): void {
  const label = columns.label(column);
  const holdsIds = columns.hits(column, items) > 0;
  const holdsNumbers = share(columns.values(column), isNumeric) > 0.5;
  const hasLists = holdsLists(columns.values(column), items);
  if ((holdsIds || hasLists) && isNoWish(label))
    return columns.leaveOut(
      column,
      `, as its ${items.side}s seem not to be choices; if they are, say so with \`columns\``,
    );
  if (
    hasLists &&
    columns.columnsWith('list').length === 0 &&
    !columns.columnsWith('choice').some((each) => isChoice(columns.label(each), items.side))
  )
    columns.fail(
      `${label} holds whole lists, and other columns hold single ${items.side}s; give it the role list or ignored with \`columns\``,
    );
  if (
    holdsIds &&
    (/choice|preference|option|back-? ?up|fallback|alternat/i.test(label) || mentionsChoice(label))
  )
    columns.fail(
      `${label} has no number, unlike the other choices; give it the role choice or ignored with \`columns\``,
    );
  if (holdsIds || hasLists || (holdsNumbers && isChoice(label, items.side)))
    columns.leaveOut(column, ', which is not one of the numbered choices');
}

/** Owners that look like counts, first choices or dates. */
export function doubtOwners({ ownerField, items }: ListContext, columns: Columns, owner: number): void {
  if (
    !columns.isSettled(owner) &&
    /^(count|frequency|freq|voters|multiplicity)$/i.test(columns.names[owner] ?? '')
  )
    columns.fail(
      `${columns.label(owner)} seems to count ${ownerField}s, not to name them; give each a row, or make it the ${ownerField} with \`columns\``,
    );
  const values = columns.values(owner);
  if (columns.hits(owner, items) > 0.5 && !values.some(isNumeric))
    columns.table.reporter.warn(
      `${ownerField}s have the names of ${items.side}s; if those are first choices, add a column of ${ownerField}s`,
    );
  if (!columns.isSettled(owner) && share(values, isTimestamp) > 0.5)
    columns.table.reporter.warn(
      `${ownerField}s go by the dates in ${columns.label(owner)}, as no column names them`,
    );
}

/** Lists in one cell whose order may not be what it seems. */
export function doubtOrder(columns: Columns, list: number): void {
  const { reporter } = columns.table;
  if (/all that apply|\b(tick|check|select) (all|any)\b/i.test(columns.names[list] ?? ''))
    reporter.warn(`${columns.label(list)} seems to hold ticks, and their order was read as a ranking`);
  else if (columns.values(list).every((cell) => /^(\([^'"()]*\)|\{[^{}]*\})$/.test(cell)))
    reporter.warn(
      `every list in ${columns.label(list)} is in brackets, and so one tie; to rank its ids, take them off`,
    );
}

/** Whether each row's numbers could be ranks: none is beyond the count of those in its row. */
export const couldBeRanks = ({ sample }: Columns, among: readonly number[]): boolean =>
  share(sample, ({ cells }) => {
    const numbers = among.map((column) => cells[column]).filter((cell) => cell && !isFiller(cell));
    return numbers.every((cell) => Number(cell) <= numbers.length);
  }) > 0.9;

/** With a column for every school, `Project 3` or `Rank [3]` may hold the third choice, or the rank of project 3. */
export function doubtChoices(
  { items, role, layout }: ListContext,
  columns: Columns,
  choices: readonly number[],
): void {
  if (!layout && choices.length > 1 && choices.every((column) => PERIOD.test(columns.names[column] ?? '')))
    columns.fail(
      `${columns.label(choices[0])} could be a period or a first choice; ${ROW_FOR_EACH}, and for one list, say \`${role}Layout: wide\``,
    );
  const isOwn = (header: string): boolean =>
    (header.endsWith(']') || names(wordsOf(header)[0] ?? '', items.side)) &&
    items.has(idInHeader(header, items, true));
  const isFull = choices.length > 2 && choices.length === items.ids.length;
  if (
    !layout &&
    isFull &&
    choices.every((column) => isOwn(columns.names[column] ?? '')) &&
    couldBeRanks(columns, choices)
  )
    columns.fail(
      `${columns.label(choices[0])} could hold first choices, or the ranks of that ${items.side}; say which with \`${role}Layout: wide\` or matrix`,
    );
}
