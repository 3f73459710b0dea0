/** Finds the columns of a wide table: a list a row. */
import type { IdIndex } from '../ids.js';
import { isNumeric } from '../numbers.js';
import { isChoice, ordinalIn, wordsOf } from '../vocabulary.js';
import type { ListContext } from './context.js';
import { type Columns, share } from './header.js';
import type { Body } from './table.js';

export interface WidePlan {
  readonly layout: 'wide';
  readonly body: Body;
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

/** Leaves out a column, the more loudly the more it looks like part of the lists. */
function ignore(columns: Columns, column: number, items: IdIndex): void {
  const label = columns.label(column);
  const holdsIds = columns.hits(column, items) > 0;
  const holdsNumbers = share(columns.values(column), isNumeric) > 0.5;
  if (holdsIds && /choice|preference|option/i.test(label))
    columns.fail(`${label} has no number, unlike the other choices`);
  if (holdsIds || (holdsNumbers && isChoice(label, items.side))) {
    columns.table.reporter.warn(
      'ignored choice',
      () => `ignored ${label}, which is not one of the numbered choices`,
    );
  } else columns.noteIgnored(column);
}

/** `namedOwner` is the column that a header names as the owner's, or -1. */
export function widePlan({ owners, items }: ListContext, columns: Columns, namedOwner: number): WidePlan {
  const headed = (): number[] => columns.free().filter((column) => column < columns.names.length);
  const numbered = numberedColumns(columns, headed(), items).map((column) => columns.claim(column));
  const numbers = new Set(numbered.map((column) => ordinalIn(columns.names[column])));
  if (numbers.size < numbered.length) columns.fail('two columns have the same choice number');
  const [first = 0, rival = Infinity] = columns.free();
  const owner = namedOwner >= 0 ? namedOwner : columns.claim(first);
  const choices = numbered.length > 0 ? numbered : unnumberedChoices(columns, headed(), owner, items);
  for (const column of choices) columns.claim(column);
  for (const column of headed()) ignore(columns, column, items);
  if (namedOwner < 0 || numbered.length === 0) {
    const level = namedOwner < 0 && rival < choices[0] ? 'warn' : 'info';
    columns.noteReading(
      `${columns.label(owner)} as the ${owners.side}, followed by a list, best first`,
      level,
    );
  }
  const overflow = Math.max(columns.names.length, owner + 1);
  return { layout: 'wide', body: { from: columns.from, width: Infinity }, owner, choices, overflow };
}
