/** The tables whose rows start with a student and a school. */
import { type Draft, PairList } from '../../build/draft.js';
import { type IdIndex, nearest, suggestion } from '../../build/ids.js';
import { quote } from '../../notes.js';
import { isNumeric } from '../../decode/numbers.js';
import type { Field } from '../../infer/vocabulary.js';
import { findColumns } from '../../infer/columns.js';
import { studentColumn } from '../../infer/student-column.js';
import type { Table } from '../../infer/table.js';

/** Visits the student, the school and, if `extra` names one, a third cell with its column. */
export function forEachPair(
  table: Table,
  { students, schools }: { students: IdIndex; schools: IdIndex },
  extra: Field | undefined,
  visit: (
    student: string,
    school: string,
    third: string,
    column: number,
    cellUnder: (header: string) => string,
  ) => void,
): void {
  const fields: Field[] = extra ? ['student', 'school', extra] : ['student', 'school'];
  const isData = (cells: readonly string[]): boolean =>
    cells.some((cell) => students.has(cell) || schools.has(cell) || isNumeric(cell)) ||
    (cells.length === 2 && cells[1].length > 7 && nearest(cells[1], schools.ids) !== undefined);
  const columns = findColumns(table, fields, isData);
  const found = [studentColumn(columns, students), columns.named('school', { ids: schools })];
  if (extra) found.push(extra === 'cost' ? columns.quantity(extra) : columns.named(extra));
  const [student, school, third] = columns.fillIn(fields, found);
  const headed = new Map(columns.names.map((name, column) => [name.toLowerCase(), column]));
  let row: readonly string[] = [];
  const cellUnder = (header: string): string => row[headed.get(header) ?? -1] ?? '';
  table.forEachRow(columns, (cells) => {
    row = cells;
    visit(cells[student] ?? '', cells[school] ?? '', cells[third] ?? '', third, cellUnder);
  });
}

/** Reads `student, school, cost`. */
export function readCosts(table: Table, draft: Draft): void {
  const { reporter } = table;
  const pairs = new PairList();
  const costs: number[] = [];
  forEachPair(table, draft, 'cost', (student, school, cell, column) => {
    const cost = table.number(cell, column);
    if (cost === undefined) reporter.error(`the cost must be a number, not ${cell ? quote(cell) : 'blank'}`);
    else if (pairs.add(draft.students.resolve(student, reporter), draft.schools.resolve(school, reporter)))
      costs.push(cost);
  });
  draft.setCosts(pairs, costs, reporter);
}

const RULES = ['forced', 'forbidden'] as const;

/** Reads `student, school, rule`. */
export function readConstraints(table: Table, draft: Draft): void {
  const { reporter } = table;
  forEachPair(table, draft, 'rule', (student, school, cell) => {
    const rule = RULES.find((name) => name === cell.toLowerCase());
    if (rule)
      draft[rule].add(draft.students.resolve(student, reporter), draft.schools.resolve(school, reporter));
    else
      reporter.error(
        `the rule must be "forced" or "forbidden", not ${quote(cell)}${suggestion(cell, RULES)}`,
      );
  });
}
