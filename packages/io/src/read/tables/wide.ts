/** Finds the columns of a wide table: a list a row. */
import { columnKey } from '@smcut/admissions';
import type { IdIndex } from '../../build/ids.js';
import { isNumeric } from '../../decode/numbers.js';
import { isChoice, isNoWish, ordinalIn, wordsOf } from '../../infer/vocabulary.js';
import { holdsLists } from '../../infer/cells.js';
import type { ListContext } from '../../infer/context.js';
import { type Columns } from '../../infer/columns.js';
import { placeIn } from '../../infer/languages.js';
import { senderColumn } from './resent.js';
import { CriteriaColumns, type NumberColumns, numbersOfChoices } from './criteria.js';
import { likeliestOwner } from '../../infer/student-column.js';
import type { Body } from '../../infer/table.js';
import {
  doubtChoices,
  doubtLeftOut,
  doubtOrder,
  doubtOwners,
  ROW_FOR_EACH,
} from '../../infer/wide-doubts.js';

export interface WidePlan {
  readonly layout: 'wide';
  readonly body: Body;
  readonly columns: Columns;
  readonly criteria?: CriteriaColumns;
  /** By the column of a choice, the numbers of that application. */
  readonly ofChoices?: ReadonlyMap<number, NumberColumns>;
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
    if (number === undefined || isNoWish(name)) return [];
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

/**
 * Without numbers, choices run from the first column that holds an id, less those that hold other things. Headers
 * in another language may say where they start, and in what order.
 */
function unnumberedChoices(columns: Columns, free: number[], owner: number, items: IdIndex): number[] {
  const candidates = free.filter((column) => !isNoWish(columns.names[column]));
  const holders = candidates.filter((column) => columns.hits(column, items) > 0);
  const placeOf = (column: number): number => placeIn(columns.names[column]) ?? NaN;
  const first =
    (holders.some((column) => placeOf(column) === 1) ? holders.find(placeOf) : holders[0]) ?? owner + 1;
  const holdsOthers = (column: number): boolean =>
    columns.values(column).length > 1 && columns.hits(column, items) === 0;
  const choices = candidates.filter((column) => column === first || (column > first && !holdsOthers(column)));
  return choices.every(placeOf) ? choices.sort((a, b) => placeOf(a) - placeOf(b)) : choices;
}

/** The one column that holds whole lists, or -1. */
export function listColumn(columns: Columns, items: IdIndex): number {
  const free = columns.free().filter((column) => !isNoWish(columns.names[column] ?? ''));
  const [only = -1, rival] = free.filter((column) => holdsLists(columns.values(column), items));
  const hasOthers = free.some(
    (column) =>
      column !== only &&
      column > 0 &&
      columns.hits(column, items) > 0.5 &&
      !columns.values(column).every(isNumeric),
  );
  return rival === undefined && !hasOthers && ordinalIn(columns.names[only] ?? '') === undefined ? only : -1;
}

/** `namedOwner` is the column that a header names as the owner's, or -1. */
export function widePlan(context: ListContext, columns: Columns, namedOwner: number): WidePlan {
  const { ownerField, items, role, draft } = context;
  const headed = (): number[] => columns.free().filter((column) => column < columns.names.length);
  const numberOf = (column: number): number => ordinalIn(columns.names[column] ?? '') ?? NaN;
  const given = columns.columnsWith('choice');
  const [list = given.length > 0 ? -1 : listColumn(columns, items)] = columns.columnsWith('list');
  // A mapping made last year may lack this year's last choice, and a user may name just the one that was left out.
  const more = list < 0 ? numberedColumns(columns, headed(), items) : [];
  const numbered = [...given, ...more];
  const numbers = numbered.map(numberOf).filter((number) => number >= 0);
  if (new Set(numbers).size < numbers.length && more.length > 0)
    columns.fail(
      `two columns have the same choice number; ${ROW_FOR_EACH}, or ignore those that are no choices with \`columns\``,
    );
  if (new Set(numbers).size === numbered.length) numbered.sort((a, b) => numberOf(a) - numberOf(b));
  else if (more.length > 0) numbered.sort((a, b) => a - b);
  for (const column of numbered) {
    if (more.length > 0) columns.release(column);
    columns.claim(column, 'choice');
  }
  columns.claim(list, 'list');
  const ofChoices = numbersOfChoices(columns, role === 'preferences' ? numbered : []);
  const others = columns.free().filter((column) => !ofChoices.taken.has(column));
  const criteria =
    role === 'preferences' ? new CriteriaColumns(columns, draft, undefined, others) : undefined;
  ofChoices.claim();
  const leading = columns
    .free()
    .filter((column, i) => i === 0 || (columns.header && column < (list >= 0 ? list : numbered[0])));
  const [first = 0, rival = Infinity] = columns.free();
  if (namedOwner < 0 && numbered.includes(first)) columns.fail(`no column names the ${ownerField}s; add one`);
  const chosen =
    namedOwner >= 0 ? namedOwner : columns.claim(likeliestOwner(columns, leading) ?? 0, ownerField);
  const owner = role === 'preferences' ? senderColumn(columns, chosen, items) : chosen;
  const choices =
    list >= 0 ? [list] : numbered.length > 0 ? numbered : unnumberedChoices(columns, headed(), owner, items);
  if (list < 0) for (const column of choices) columns.claim(column, 'choice');
  const asked = new Set(draft.options.attributes?.map(columnKey));
  for (const column of headed())
    if (!asked.has(columnKey(columns.names[column]))) doubtLeftOut(columns, column, items);
  doubtOwners(context, columns, owner);
  if (list >= 0) doubtOrder(columns, list);
  else if (given.length === 0) doubtChoices(context, columns, choices);
  if (namedOwner < 0 || (numbered.length === 0 && list < 0)) {
    const isByPosition = numbered.length === 0 && list < 0;
    const isGuess = (namedOwner < 0 && rival < choices[0]) || (isByPosition && headed().length > 0);
    const listed = choices.slice(0, 10).map((column) => columns.label(column));
    const rest =
      columns.header && isByPosition
        ? `and ${listed.join(', ')}${choices.length > 10 ? ' and so on' : ''} as`
        : 'followed by';
    columns.noteReading(
      `${columns.label(owner)} as the ${ownerField}, ${rest} a list, best first`,
      isGuess ? 'warn' : 'info',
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
    ...(ofChoices.taken.size > 0 && { ofChoices: ofChoices.byChoice }),
    isList: list >= 0,
    owner,
    choices,
    overflow,
  };
}
