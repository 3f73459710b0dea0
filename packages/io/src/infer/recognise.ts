/** Tells what a table is from its headers and contents, when its name does not say. */
import { fold } from '../build/ids.js';
import { isNumeric } from '../decode/numbers.js';
import type { TableRole } from '../mapping.js';
import { tierIn } from '../read/tables/criteria.js';
import { PREAMBLE_ROWS, share } from './header.js';
import type { Row, Table } from './table.js';
import {
  criterionIn,
  type Field,
  fit,
  fitAsBareId,
  isChoice,
  namePartIn,
  names,
  rankerIn,
  wordsOf,
} from './vocabulary.js';

const OWNERS = ['student', 'school', 'supervisor'] as const;

/** Whether a row starts with a word of ours and ends in 1, 2, 3… or 0, 1, 2… */
function countsChoices(cells: readonly string[]): boolean {
  const numbers = cells.slice(cells.findIndex(isNumeric));
  const isOurs = Math.min(fitAsBareId(cells[0]), ...OWNERS.map((field) => fit(cells[0], field))) < Infinity;
  return (
    isOurs &&
    numbers.length > 1 &&
    Number(numbers[0]) <= 1 &&
    numbers.every((cell, i) => cell === String(Number(numbers[0]) + i))
  );
}

/** What smcut itself writes must never pass for its input. */
export const isOwnHeader = (cells: readonly string[]): boolean =>
  cells.some((cell) => /^(position|status|filled|waiting|offer\w*|draws|side)$/.test(cell));

function roleUnder({ cells }: Row, below: readonly Row[]): TableRole | undefined {
  const has = (field: Field): boolean => cells.some((cell) => fit(cell, field) < Infinity);
  const isCount = (column: number): boolean =>
    share(
      below.map((row) => row.cells[column]).filter(Boolean),
      (cell) => isNumeric(cell) || tierIn(cell) !== undefined,
    ) > 0.5;
  const hasSeats = cells.some(
    (cell, column) =>
      (fit(cell, 'capacity') < Infinity || wordsOf(cell).some((word) => names(word, 'capacity'))) &&
      isCount(column),
  );
  const isNamed = cells.some((cell) => fitAsBareId(cell) < Infinity || namePartIn(cell));
  const hasList = cells.some(
    (cell, column) => fit(cell, 'rank') < Infinity && rankerIn(cell) === 'student' && !isCount(column),
  );
  if (isOwnHeader(cells)) return undefined;
  if (has('scenario') && has('change')) return 'scenarios';
  if (
    cells.some((cell) => isChoice(cell, 'school') && !criterionIn(cell)) ||
    hasList ||
    countsChoices(cells)
  ) {
    if (hasSeats && !has('student')) return has('supervisor') && !has('school') ? 'supervisors' : 'schools';
    return (has('school') || has('supervisor')) && !has('student') && !isNamed ? 'priorities' : 'preferences';
  }
  if (has('student') && has('school')) {
    if (has('cost') || has('rule')) return has('rule') ? 'constraints' : 'costs';
    const isSchools =
      fit(cells[0], 'school') < Infinity && !cells.some((cell) => rankerIn(cell) === 'student');
    return isSchools
      ? cells.some((cell) => rankerIn(cell) === 'school')
        ? 'priorities'
        : undefined
      : has('rank')
        ? 'preferences'
        : undefined;
  }
  if (hasSeats && !has('student')) {
    if (has('supervisor') && !has('school') && cells.filter(Boolean).length === 2) return 'supervisors';
    const schools = below.map((row) => row.cells[0]);
    if (
      has('group') &&
      cells.length === 3 &&
      (new Set(schools).size < schools.length || cells.some((cell) => /reserv|^seats$/i.test(cell)))
    )
      return 'reserves';
    return 'schools';
  }
  if (!(has('student') || isNamed) || has('school')) return undefined;
  if (cells.some((cell, column) => criterionIn(cell) && isCount(column))) return 'students';
  return has('sibling') || cells.some((cell) => /^(family|household)[ _-]?(id)?$/i.test(cell))
    ? 'siblings'
    : has('group')
      ? 'students'
      : undefined;
}

/** Undefined if it could be anything. */
export function recognise({ head }: Table): TableRole | undefined {
  const widest = Math.max(...head.slice(0, PREAMBLE_ROWS).map(({ cells }) => cells.length));
  const top = head.findIndex(({ cells }) => cells.filter(Boolean).length >= Math.max(2, widest / 2));
  for (let row = Math.max(0, top); row < Math.min(head.length, top + 3); row++) {
    const { cells } = head[row];
    const role =
      cells.some(isNumeric) && !countsChoices(cells) ? undefined : roleUnder(head[row], head.slice(row + 1));
    if (role) return role;
  }
  return undefined;
}

/**
 * How often the first rows of `lists` name what `table` defines: the words of a column that repeats none, in a
 * table that has numbers for them.
 */
export function mentionsOf(lists: Table, table: Table): number {
  const rows = table.head.slice(1);
  const columns = (rows.at(-1)?.cells ?? []).map((_, column) => rows.map(({ cells }) => cells[column] ?? ''));
  if (!columns.some((cells) => share(cells, isNumeric) > 0.5)) return 0;
  const words = lists.head
    .flatMap(({ cells }) => cells.flatMap((cell) => [...new Set([cell, ...cell.split(/[,;|>[\]]/)])]))
    .map(fold);
  const counts = columns
    .map((cells) => new Set(cells.filter((cell) => cell && !isNumeric(cell)).map(fold)))
    .filter((ids) => ids.size > 0.8 * rows.length)
    .map((ids) => words.filter((word) => ids.has(word)).length);
  return Math.max(0, ...counts);
}
