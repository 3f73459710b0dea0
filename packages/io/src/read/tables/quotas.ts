/** A table of schools with a row for each quota. The rows add up to the capacity, and those of a group are its reserve. */
import type { Draft } from '../../build/draft.js';
import { isNumeric } from '../../decode/numbers.js';
import type { Columns } from '../../infer/columns.js';
import { meansBlank, namesAnId, wordsOf } from '../../infer/vocabulary.js';

const QUOTA = /^(quotas?|group|category|reserved?|type|kind|cupo|cuota|cota|kontingent)$/;
const OPEN =
  /^(regular|general|open|ordinary|standard|normal|unreserved|main|all|any|others?|rest)( (seats|places|quota))?$/i;

/** Claims the column that tells apart the rows of one school, or returns -1. */
export function quotaColumn(columns: Columns): number {
  const [school = 0] = columns.free();
  const found = columns.free().find((column) => {
    const header = columns.names[column] ?? '';
    if (column === school || !wordsOf(header).some((word) => QUOTA.test(word))) return false;
    if (!namesAnId(header) && columns.values(column).every(isNumeric)) return false;
    const others = columns
      .free()
      .filter((other) => other !== column && !columns.values(other).every(isNumeric));
    // If any column tells all rows apart, each row is a school.
    const repeats = (other: number): boolean => columns.variety(other).distinct < columns.variety(other).rows;
    return (
      [school, ...others].every(repeats) &&
      columns.variety(school, column).distinct === columns.variety(school).rows
    );
  });
  return columns.claim(found ?? -1, 'group');
}

export function addQuota(
  { capacities, rules }: Draft,
  { table }: Columns,
  school: number,
  group: string,
  seats: number,
): void {
  capacities[school] += seats;
  table.reporter.info(
    'quotas',
    () =>
      "read each school's rows as its quotas: they add up to its seats, and a group's are reserved for it",
  );
  if (group !== '' && !meansBlank(group) && !OPEN.test(group))
    rules.addReserve(school, group, seats, capacities[school], table.reporter);
}
