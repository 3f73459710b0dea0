/** Each school's students, for a result that has no waiting lists to go with them. */
import { field, table } from '@smcut/report';
import type { Assignment } from '../outcomes/assignment.js';

type Rows = Assignment['matching'];

/** By period, and then by school. */
function sorted(matching: Rows, periods: readonly string[] = []): Rows {
  const place = ({ period = '' }: Rows[number]): number => periods.indexOf(period);
  const collator = new Intl.Collator('en', { numeric: true });
  return matching
    .filter(({ school }) => school !== null)
    .sort((a, b) => place(a) - place(b) || collator.compare(a.school ?? '', b.school ?? ''));
}

export const rostersTable = (
  result: { readonly matching?: Rows },
  periods?: readonly string[],
): ReturnType<typeof table> =>
  table({
    title: 'Groups',
    sheet: 'rosters',
    only: 'report',
    dense: true,
    rows: () => sorted(result.matching ?? [], periods),
    columns: [
      periods && { title: 'Period', field: 'period', value: ({ period }) => period ?? null },
      field('school', 'School'),
      field('student', 'Student'),
    ],
  });
