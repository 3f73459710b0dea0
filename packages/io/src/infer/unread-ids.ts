/** Columns that were given no role, though they hold students or schools. */
import type { Draft } from '../build/draft.js';
import { fold, type IdIndex } from '../build/ids.js';
import { isNumeric } from '../decode/numbers.js';
import { holdsLists } from './cells.js';
import { Columns } from './columns.js';
import { share } from './header.js';
import type { Table } from './table.js';

/** @param mayRank Whether the table is of those who rank students, and no other gives their lists. */
export function doubtUnreadIds(
  { plan: columns }: Table,
  { students, schools }: Draft,
  mayRank: boolean,
): void {
  if (!(columns instanceof Columns)) return;
  const own = [...columns.columnsWith('student'), ...columns.columnsWith('school')];
  const unread = columns
    .free()
    .filter(
      (column) =>
        !columns.isKept(column) &&
        !own.some(
          (other) =>
            share(columns.sample, ({ cells }) => fold(cells[column] ?? '') === fold(cells[other] ?? '')) >
            0.5,
        ),
    );
  // Small numbers are ids by chance.
  const isTelling = (cell: string): boolean => !isNumeric(cell) || /^\d{4,}$|^\d{3,}(,\d{3,})+$/.test(cell);
  const holders = (ids: IdIndex): number[] =>
    unread.filter((column) => {
      const values = columns.values(column);
      return values.some(isTelling) && (columns.hits(column, ids) > 0.5 || holdsLists(values, ids));
    });
  const ofStudents = holders(students);
  const list = ofStudents.find((column) => holdsLists(columns.values(column), students));
  if (mayRank && list !== undefined)
    columns.fail(
      `${columns.label(list)} holds lists of students; if they are the priorities, give it the role list with \`columns\`, and if not, the role ignored`,
    );
  if (mayRank && ofStudents.length > 1)
    columns.fail(
      `${ofStudents.map((column) => columns.label(column)).join(', ')} hold students; if they are the priorities, give each the role choice with \`columns\`, and if not, the role ignored`,
    );
  for (const column of new Set([...ofStudents, ...holders(schools)]))
    columns.leaveOut(
      column,
      `, which holds ${ofStudents.includes(column) ? 'students' : 'schools'}; to use it, give it a role with \`columns\` or a rule in a \`policy\``,
    );
}
