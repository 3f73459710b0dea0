/** What stands beside the capacities of schools or supervisors, and shows only once later tables are read. */
import type { Draft } from '../../build/draft.js';
import { IdIndex } from '../../build/ids.js';
import { isNumeric } from '../../decode/numbers.js';
import { meansBlank, names, ordinalIn, wordsOf } from '../../infer/vocabulary.js';
import { holdsLists } from '../../infer/cells.js';
import { Columns } from '../../infer/columns.js';
import { share } from '../../infer/header.js';
import { readLists } from './rankings.js';
import type { Table } from '../../infer/table.js';

/** One who is named under any other header may have proposed a project, and is no ranking. */
const namesRanking = (header = ''): boolean =>
  /^\d+(st|nd|rd|th)?$/.test(header) ||
  wordsOf(header).some((word) => names(word, 'rank') || word === 'priorities');

function claimLists(columns: Columns, students: IdIndex): void {
  const ranking = columns.free().filter((column) => namesRanking(columns.names[column]));
  const [list, rival] = ranking.filter((column) => holdsLists(columns.values(column), students));
  if (rival !== undefined) columns.failBetween(list, rival, 'priorities');
  if (list !== undefined) return void columns.claim(list, 'list');
  const choices = ranking.filter((column) => columns.hits(column, students) > 0.5);
  // A lone column of numbers is more likely the school's own rank.
  if (choices.length === 1 && columns.values(choices[0]).every(isNumeric)) return;
  for (const column of choices) columns.claim(column, 'choice');
}

/** Call it once the students are known. Returns false if the table has no lists. */
export function readListsBeside(table: Table, draft: Draft, ownerField: 'school' | 'supervisor'): boolean {
  const { plan: columns } = table;
  if (!(columns instanceof Columns)) return false;
  const listed = (): number[] => [...columns.columnsWith('list'), ...columns.columnsWith('choice')];
  if (listed().length === 0) claimLists(columns, draft.students);
  const numberOf = (column: number): number => ordinalIn(columns.names[column] ?? '') ?? NaN;
  const choices = listed().sort((a, b) => numberOf(a) - numberOf(b) || 0);
  if (choices.length === 0) return false;
  if (ownerField === 'school')
    for (const column of choices) draft.attributes.schools.drop(columns.names[column]);
  table.reporter.info(
    `read the priorities from ${columns.label(choices[0])}${choices.length > 1 ? ' onwards' : ''}`,
  );
  const rankers =
    ownerField === 'school'
      ? { owners: draft.schools, schoolCount: draft.schools.ids.length }
      : { owners: new IdIndex('school', draft.rules.supervisors.ids), schoolCount: 0 };
  const [owner] = columns.columnsWith(ownerField);
  const isList = columns.columnsWith('list').length > 0;
  readLists(
    {
      table,
      draft,
      role: 'priorities',
      ...rankers,
      ownerField,
      items: draft.students,
      scores: false,
      isShared: false,
    },
    { layout: 'wide', body: columns, columns, isList, owner, choices, overflow: Infinity },
  );
  return true;
}

/** Where no header names the schools' supervisors, they are in the one column that holds those of their own table. */
export function linkSupervisors({ plan: columns }: Table, { rules, schools }: Draft): void {
  if (!(columns instanceof Columns) || rules.supervisorOf.length > 0 || rules.supervisors.ids.length === 0)
    return;
  const { table } = columns;
  const [column, rival] = columns.free().filter((each) => {
    const values = columns.values(each);
    return share(values, (cell) => rules.supervisors.has(cell)) > 0.5 && !values.every(isNumeric);
  });
  if (column === undefined) return;
  if (rival !== undefined) columns.failBetween(column, rival, 'supervisor');
  columns.noteReading(`${columns.label(columns.claim(column, 'supervisor'))} as supervisor`);
  const [school] = columns.columnsWith('school');
  table.forEachRow(columns, (cells) => {
    if (cells[column] && !meansBlank(cells[column]))
      rules.supervisorOf[schools.indexOf(cells[school])] = rules.supervisorNamed(
        cells[column],
        table.reporter,
      );
  });
}
