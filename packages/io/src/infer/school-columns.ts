/** Finds where preferences name schools, when there is no list of schools to hold them to. */
import { fold, IdIndex } from '../build/ids.js';
import type { TableLayout } from '../mapping.js';
import { isNumeric } from '../decode/numbers.js';
import {
  criterionIn,
  fit,
  fitAsBareId,
  isChoice,
  isDetail,
  isNoWish,
  namePartIn,
  ordinalIn,
  rankerIn,
} from './vocabulary.js';
import { idInHeader, isFiller, itemsIn } from './cells.js';
import type { Columns } from './columns.js';
import { share } from './header.js';
import { placeIn, tickIn } from './languages.js';
import { couldBeRanks } from './wide-doubts.js';

export interface SchoolColumns {
  readonly found: readonly number[];
  /** Whether the schools are in the headers of these columns, and not under them. */
  readonly atTop?: boolean;
  /** Whether no header vouches for them. */
  readonly isGuess?: boolean;
}

const NONE = new IdIndex('school');
const UNCLEAR =
  'no header says which columns hold the schools; give them the role choice, list or school with `columns`';

export const namesStudents = (header: string): boolean =>
  Math.min(fit(header, 'student'), fitAsBareId(header)) < Infinity || namePartIn(header) !== undefined;

const headerOf = ({ names }: Columns, column: number): string => names[column] ?? '';

const holdsRanks = (columns: Columns, column: number): boolean =>
  share(
    columns.values(column),
    (cell) => !isNumeric(cell) && !isFiller(cell) && placeIn(cell) === undefined,
  ) < 0.5;

/** Of `Choice 1` and `Choice 1 supervisor`, the plainer holds the school. */
function numberedChoices(columns: Columns, free: readonly number[]): number[] {
  const numbered = free.filter((column) => {
    const header = headerOf(columns, column);
    return isChoice(idInHeader(header, NONE), 'school') && !/reason|why|comment/i.test(header);
  });
  const plainness = (column: number): number =>
    headerOf(columns, column).length + (holdsRanks(columns, column) ? 1000 : 0);
  const numberOf = (column: number): number | undefined => ordinalIn(headerOf(columns, column));
  return numbered.filter(
    (column) =>
      !numbered.some((other) => numberOf(other) === numberOf(column) && plainness(other) < plainness(column)),
  );
}

/** Under `P1`, `P2`…, words are choices. Numbers are too if they cannot be ranks, and are ranks if they cannot be lists. */
function countedColumns(
  columns: Columns,
  free: readonly number[],
  layout?: TableLayout,
): SchoolColumns | undefined {
  const stemOf = (column: number): string => headerOf(columns, column).replace(/\d+/, '#');
  const first = free.find(
    (column) =>
      ordinalIn(headerOf(columns, column)) === 1 &&
      free.some((other) => other !== column && stemOf(other) === stemOf(column)),
  );
  if (first === undefined) return undefined;
  const found = free.filter((column) => stemOf(column) === stemOf(first));
  if (layout === 'wide' || !holdsRanks(columns, first)) return { found };
  const isList = ({ cells }: { cells: readonly string[] }): boolean => {
    const list = found.map((column) => cells[column]).filter((cell) => cell && !isFiller(cell));
    return (
      new Set(list).size === list.length &&
      list.every((cell, i) => cell === cells[found[i]] && /^\d+$/.test(cell))
    );
  };
  if (share(columns.sample, isList) <= 0.9) return { found, atTop: true };
  if (couldBeRanks(columns, found))
    columns.fail(
      `${columns.label(first)} could hold first choices, or the ranks of a school of that name; say which with \`preferencesLayout: wide\` or matrix`,
    );
  return { found, isGuess: true };
}

/** Choices draw on the same schools: lists share ids with each other, and columns with other columns. */
function inWideTable(columns: Columns, free: readonly number[]): SchoolColumns {
  const lists = free.filter((column) => {
    const all = columns.values(column).map((cell) => itemsIn(cell, NONE).flat());
    const later = new Set(all.flatMap((ids) => ids.slice(1)));
    return all.some(([first]) => later.has(first));
  });
  if (lists.length === 1) return { found: lists, isGuess: true };
  const words = free.filter((column) => !holdsRanks(columns, column));
  const values = words.map(
    (column) =>
      new Set(
        columns
          .values(column)
          .filter((cell) => !isFiller(cell))
          .map(fold),
      ),
  );
  const sharing = words.filter((_, i) =>
    values.some((other, j) => i !== j && [...values[i]].some((value) => other.has(value))),
  );
  if (sharing.length > 0) return { found: sharing, isGuess: true };
  const numbers = free.filter((column) => !words.includes(column));
  if (numbers.length > 1) return { found: numbers, atTop: true, isGuess: words.length > 0 };
  if (words.length === 1 || (words.length === 0 && numbers.length === 1))
    return { found: words.length > 0 ? words : numbers, isGuess: true };
  return columns.fail(UNCLEAR);
}

/** The one column, other than the ranks, that differs in all the rows of a student. */
function inLongTable(columns: Columns, free: readonly number[], student: number): SchoolColumns {
  const { sample } = columns;
  const varying = free.filter(
    (column) =>
      fit(headerOf(columns, column), 'rank') === Infinity &&
      new Set(sample.map(({ cells }) => `${cells[student]} ${cells[column]}`)).size > 0.95 * sample.length,
  );
  const words = varying.filter((column) => !holdsRanks(columns, column));
  const found = words.length > 0 ? words : varying;
  return found.length === 1 ? { found, isGuess: true } : columns.fail(UNCLEAR);
}

export function schoolColumns(columns: Columns, layout?: TableLayout): SchoolColumns {
  const where = (among: readonly number[], test: (header: string, column: number) => boolean): number[] =>
    among.filter((column) => test(headerOf(columns, column), column));
  const given = (['school', 'choice', 'list'] as const).flatMap((role) => columns.columnsWith(role));
  if (!columns.header) {
    const rest = columns.free().filter((column) => column > 0);
    const isRanked = rest.length === 2 && !holdsRanks(columns, rest[0]) && holdsRanks(columns, rest[1]);
    return { found: given.length > 0 ? given : isRanked ? [rest[0]] : rest };
  }
  const [student = 0] = [
    ...columns.columnsWith('student'),
    ...where(columns.free(), namesStudents),
    ...where(columns.free(), (header) => !isDetail(header)),
  ];
  const free = where(
    columns.free(),
    (header, column) =>
      column !== student &&
      !namesStudents(header) &&
      !criterionIn(header) &&
      !isNoWish(header) &&
      (rankerIn(header) !== undefined || !isDetail(header)),
  );
  const choices = numberedChoices(columns, free);
  if (given.length > 0) return { found: [...given, ...choices] };
  const grid = where(
    free,
    (header, column) => (layout === 'matrix' || header.endsWith(']')) && holdsRanks(columns, column),
  );
  if (layout === 'matrix') return { found: grid, atTop: true };
  const students = columns.values(student);
  const isLong = new Set(students).size < 0.8 * students.length;
  const [named] = [
    ...where(free, (header, column) => fit(header, 'rank') < Infinity && !holdsRanks(columns, column)),
    ...where(free, (header) => fit(header, 'school') < Infinity),
  ];
  const areRanks = choices.every((column) => holdsRanks(columns, column));
  if (named !== undefined && (choices.length === 0 || (isLong && areRanks)) && (isLong || grid.length === 0))
    return { found: [named] };
  if (choices.length > 0) return { found: choices };
  const ticked = where(
    free,
    (_, column) => share(columns.values(column), (cell) => tickIn(cell) !== undefined) > 0.9,
  );
  // Any other column of words may hold the choices, and then the ticks answer something else.
  if (
    ticked.length > 1 &&
    free.every((column) => ticked.includes(column) || columns.values(column).length === 0)
  )
    return { found: ticked, atTop: true, isGuess: true };
  const counted = countedColumns(columns, free, layout);
  if (counted || grid.length > 0) return counted ?? { found: grid, atTop: true };
  return isLong ? inLongTable(columns, free, student) : inWideTable(columns, free);
}
