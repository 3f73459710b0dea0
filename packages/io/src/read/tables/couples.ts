import { CouplesDraft } from '../../build/couples.js';
import type { Draft } from '../../build/draft.js';
import { isNumeric } from '../../decode/numbers.js';
import { findColumns, type Columns } from '../../infer/columns.js';
import type { Table } from '../../infer/table.js';
import { meansBlank, names, wordsOf } from '../../infer/vocabulary.js';
import type { ColumnRole } from '../../mapping.js';
import { quote } from '../../notes.js';

/** Reads a row for each pair of choices: two members, a school or a blank for each, and perhaps a rank. */

const NO_POST = /^(no (match|post|school)|un(matched|placed))$/i;
const MEMBER = /^(member|partner|spouse|name)s?$/;

/** The two columns with these roles: as a mapping gave them, or else the first candidates that are exactly two. */
function twoColumns(
  columns: Columns,
  roles: readonly ColumnRole[],
  ...tests: ((column: number) => boolean)[]
): number[] {
  const given = roles.map((role) => columns.columnsWith(role)[0]);
  const missing = given.filter((column) => column === undefined).length;
  const found =
    missing === 0
      ? []
      : tests.map((test) => columns.free().filter(test)).find(({ length }) => length === missing);
  if (!found)
    columns.fail(
      `expected the columns student, partner, school, partner school and rank; say which are "${roles.join('" and "')}" with \`columns\``,
    );
  return roles.map((role, i) => columns.claim(given[i] ?? found.shift(), role));
}

export function readCouples(table: Table, draft: Draft): void {
  const { reporter } = table;
  const { students, schools } = draft;
  const isData = (cells: readonly string[]): boolean => cells.some((cell) => schools.has(cell));
  const columns: Columns = findColumns(table, ['student', 'school', 'rank'], isData);
  const says = (column: number, test: (word: string) => boolean): boolean =>
    wordsOf(columns.names[column] ?? '').some(test);
  const isCounted = (column: number): boolean => columns.values(column).every(isNumeric);
  let rank = columns.named('rank', { among: columns.free().filter(isCounted) });
  const places = twoColumns(
    columns,
    ['school', 'partner school'],
    (column) => says(column, (word) => names(word, 'school')),
    (column) => columns.hits(column, schools) > 0.5,
  );
  const members = twoColumns(
    columns,
    ['student', 'partner'],
    (column) => says(column, (word) => names(word, 'student') || MEMBER.test(word)),
    (column) => !says(column, (word) => word === 'couple') && !isCounted(column),
    (column) => !says(column, (word) => word === 'couple'),
  );
  // "Partner's school" goes with "Partner" wherever it stands, and "School 2" with "Student 2".
  const isSecond = (column: number): boolean =>
    says(column, (word) => /^(partner|spouse|second|2|b)$/.test(word));
  const isCrossed = (pair: number[]): boolean => isSecond(pair[0]) && !isSecond(pair[1]);
  if (
    isCrossed(places) !== isCrossed(members) &&
    !columns.isSettled(places[0]) &&
    !columns.isSettled(places[1])
  ) {
    places.reverse();
    places.forEach((column, i) => columns.claim(column, i === 0 ? 'school' : 'partner school'));
  }
  const numbers = columns
    .free()
    .filter((column) => isCounted(column) && !says(column, (word) => word === 'couple'));
  if (rank < 0 && numbers.length === 1 && !columns.header) rank = columns.claim(numbers[0], 'rank');
  else if (rank < 0 && numbers.length > 0)
    columns.fail(
      `${columns.label(numbers[0])} may be the rank; give it that role, or ignore it, with \`columns\``,
    );
  columns.noteReading(
    `${members.map((member, i) => `${columns.label(places[i])} as the school of ${columns.label(member)}`).join(', and ')}${rank < 0 ? ', in the order of the rows' : ''}`,
  );

  const couples = new CouplesDraft(draft);
  table.forEachRow(columns, (cells) => {
    const pair = members
      .map((column) => cells[column] ?? '')
      .map((id) => students[students.has(id) ? 'resolve' : 'intern'](id, reporter));
    const named = places
      .map((column) => cells[column] ?? '')
      .map((id) =>
        !schools.has(id) && (id === '' || meansBlank(id) || NO_POST.test(id))
          ? null
          : schools.resolve(id, reporter),
      );
    const key = rank < 0 ? table.row : table.number(cells[rank] ?? '', rank);
    const add = couples.join(pair, reporter);
    if (named.every((school) => school === null))
      reporter.info('no posts', () => 'skipped a row with no school for either');
    else if (key === undefined) reporter.error(`the rank must be a number, not ${quote(cells[rank] ?? '')}`);
    else add(named, key);
  });
  couples.finish();
}
