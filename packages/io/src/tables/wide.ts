/** Finds the columns of a wide table: a list a row. */
import type { IdIndex } from '../ids.js';
import { isNumeric } from '../numbers.js';
import { isChoice, ordinalIn, wordsOf } from '../vocabulary.js';
import { isList } from './cells.js';
import type { ListContext } from './context.js';
import { type Columns } from './columns.js';
import { share } from './header.js';
import { CriteriaColumns } from './criteria.js';
import type { Body } from './table.js';

export interface WidePlan {
  readonly layout: 'wide';
  readonly body: Body;
  readonly columns: Columns;
  readonly criteria?: CriteriaColumns;
  /** Whether a choice is a whole list. Otherwise, several ids in it are a tie. */
  readonly isList: boolean;
  readonly owner: number;
  /** Best first. */
  readonly choices: readonly number[];
  /** Columns from here on have no header, and continue the list. */
  readonly overflow: number;
}

/**
 * The numbered columns that are choices, in the order of their numbers: those that hold ids, all that are
 * named like them, and those in our words for the numbers that are left. So "Phone 2" and "Choice 2 reason"
 * are none, and a last choice that holds only a slip is one.
 */
export function numberedColumns(columns: Columns, candidates: readonly number[], items: IdIndex): number[] {
  const numbered = candidates.flatMap((column) => {
    const name = columns.names[column] ?? '';
    const number = ordinalIn(name);
    if (number === undefined) return [];
    const stem = wordsOf(name.replace(/\d+/g, '')).join();
    return [{ column, name, number, stem, holdsIds: columns.hits(column, items) > 0.5 }];
  });
  const certain = numbered.filter(({ holdsIds }) => holdsIds);
  const stems = new Set(certain.map(({ stem }) => stem));
  const taken = new Set(numbered.filter(({ stem }) => stems.has(stem)).map(({ number }) => number));
  return numbered
    .filter(({ name, number, stem }) => stems.has(stem) || (!taken.has(number) && isChoice(name, items.side)))
    .sort((a, b) => a.number - b.number)
    .map(({ column }) => column);
}

/** Without numbers, choices run from the first column that holds an id, less those that hold other things. */
function unnumberedChoices(columns: Columns, candidates: number[], owner: number, items: IdIndex): number[] {
  const first = candidates.find((column) => columns.hits(column, items) > 0) ?? owner + 1;
  const holdsOthers = (column: number): boolean =>
    columns.values(column).length > 1 && columns.hits(column, items) === 0;
  return candidates.filter((column) => column === first || (column > first && !holdsOthers(column)));
}

/** The one column that holds whole lists, or -1. */
export function listColumn(columns: Columns, items: IdIndex): number {
  const holdsLists = (values: string[]): boolean =>
    values.some((cell) => isList(cell, items)) &&
    share(values, (cell) => items.has(cell) || isList(cell, items)) > 0.5;
  const free = columns.free();
  const [only = -1, rival] = free.filter((column) => holdsLists(columns.values(column)));
  const hasOthers = free.some(
    (column) =>
      column !== only &&
      column > 0 &&
      columns.hits(column, items) > 0.5 &&
      !columns.values(column).every(isNumeric),
  );
  return rival === undefined && !hasOthers && ordinalIn(columns.names[only] ?? '') === undefined ? only : -1;
}

/** Refuses or warns of a column that is left out, if it looks like part of the lists. */
function suspect(columns: Columns, column: number, items: IdIndex): void {
  const label = columns.label(column);
  const holdsIds = columns.hits(column, items) > 0;
  const holdsNumbers = share(columns.values(column), isNumeric) > 0.5;
  if (holdsIds && /choice|preference|option/i.test(label))
    columns.fail(`${label} has no number, unlike the other choices`);
  if (holdsIds || (holdsNumbers && isChoice(label, items.side)))
    columns.leaveOut(column, ', which is not one of the numbered choices');
}

/** `namedOwner` is the column that a header names as the owner's, or -1. */
export function widePlan(
  { ownerField, items, role, draft }: ListContext,
  columns: Columns,
  namedOwner: number,
): WidePlan {
  const headed = (): number[] => columns.free().filter((column) => column < columns.names.length);
  const numberOf = (column: number): number => ordinalIn(columns.names[column] ?? '') ?? NaN;
  const given = columns.columnsWith('choice');
  const [list = given.length > 0 ? -1 : listColumn(columns, items)] = columns.columnsWith('list');
  // A mapping made last year may lack this year's last choice.
  const takesMore = list < 0 && given.every((column) => numberOf(column) >= 0);
  const numbered = [...given, ...(takesMore ? numberedColumns(columns, headed(), items) : [])].map((column) =>
    columns.claim(column, 'choice'),
  );
  const numbers = new Set(numbered.map(numberOf));
  if (numbers.size < numbered.length && numbered.length > given.length)
    columns.fail('two columns have the same choice number');
  if (numbers.size === numbered.length && !numbers.has(NaN))
    numbered.sort((a, b) => numberOf(a) - numberOf(b));
  columns.claim(list, 'list');
  const criteria = role === 'preferences' ? new CriteriaColumns(columns, draft) : undefined;
  const [first = 0, rival = Infinity] = columns.free();
  const owner = namedOwner >= 0 ? namedOwner : columns.claim(first, ownerField);
  const choices =
    list >= 0 ? [list] : numbered.length > 0 ? numbered : unnumberedChoices(columns, headed(), owner, items);
  if (list < 0) for (const column of choices) columns.claim(column, 'choice');
  for (const column of headed()) suspect(columns, column, items);
  if (namedOwner < 0 || (numbered.length === 0 && list < 0)) {
    const level = namedOwner < 0 && rival < choices[0] ? 'warn' : 'info';
    columns.noteReading(
      `${columns.label(owner)} as the ${ownerField}, followed by a list, best first`,
      level,
    );
  }
  const overflow = Math.max(columns.names.length, owner + 1, columns.lastClaimed + 1);
  for (const column of list < 0 ? columns.free() : [])
    if (column >= overflow) columns.claim(column, 'choice');
  return {
    layout: 'wide',
    body: { from: columns.from, width: list < 0 ? Infinity : columns.width },
    columns,
    criteria,
    isList: list >= 0,
    owner,
    choices,
    overflow,
  };
}
