/** A table of schools with a row for each quota. The rows add up to the capacity, and those of a group are its reserve. */
import type { Draft } from '../../build/draft.js';
import { fold } from '../../build/ids.js';
import { isNumeric } from '../../decode/numbers.js';
import type { Columns } from '../../infer/columns.js';
import { partsLists } from '../../infer/namesakes.js';
import { fit, keywordIn, meansBlank, namesAnId, wordsOf } from '../../infer/vocabulary.js';

const QUOTA = /^(quotas?|group|category|reserved?|type|kind|cupo|cuota|cota|kontingent)$/;
const OPEN =
  /^((regul[aä]re?|g[eé]n[eé]rale?|geral|open|ordinary|standard|normal|unreserved|main|all|any|others?|rest|allgemein|algemeen)( (seats|places|quota|education|admission))?|ampla concorrência|一般)$/i;
const TOTAL = /^(total|overall|gesamt)( (seats|places|capacity))?$/i;

/**
 * Claims the column that tells apart the rows of one school, or returns -1.
 * @param isChosen Whether the preferences name a word of this column.
 */
export function quotaColumn(columns: Columns, isChosen: (column: number) => boolean): number {
  const free = columns.free();
  const isHeaded = (column: number): boolean =>
    wordsOf(columns.names[column] ?? '').some((word) => QUOTA.test(word));
  const isWords = (column: number): boolean => !columns.values(column).every(isNumeric);
  const repeats = (column: number): boolean =>
    columns.variety(column).distinct < columns.variety(column).rows;
  const named = free.find(
    (column) => fit(columns.names[column] ?? '', 'school') < Infinity && isChosen(column),
  );
  const school =
    named ??
    free.find((column) => !isHeaded(column) && fit(columns.names[column] ?? '', 'capacity') === Infinity) ??
    0;
  const found = free.find((column) => {
    if (column === school || partsLists(columns.names[column])) return false;
    const isQuota = isHeaded(column)
      ? namesAnId(columns.names[column]) || isWords(column)
      : columns.values(column).some((cell) => OPEN.test(keywordIn(cell)));
    // If a column that could be the ids tells all rows apart, each row is a school.
    const others = free.filter(
      (other) =>
        other !== column && (isChosen(school) ? isChosen(other) : isWords(other) || other === free[0]),
    );
    return (
      isQuota &&
      [school, ...others].every(repeats) &&
      columns.variety(school, column).distinct === columns.variety(school).rows
    );
  });
  if (found !== undefined && isChosen(school)) columns.claim(school, 'school');
  return columns.claim(found ?? -1, 'group');
}

/** Adds a row's seats to its school. A row `total` gives them all, and the school's other rows are part of it. */
export function quotaAdder(
  { capacities, rules }: Draft,
  columns: Columns,
  [id, quota]: readonly [school: number, quota: number],
  seatsIn: (cells: readonly string[]) => number,
): (school: number, cells: readonly string[]) => void {
  const { reporter } = columns.table;
  const totals = new Map<string, number>();
  columns.table.forEachRow(columns, (cells) => {
    if (TOTAL.test(keywordIn(cells[quota] ?? ''))) totals.set(fold(cells[id] ?? ''), seatsIn(cells));
  });
  reporter.info(
    `read each school's rows as its quotas: ${totals.size > 0 ? 'its total is' : 'they add up to'} its seats, and a group's are reserved for it`,
  );
  return (school, cells) => {
    const [group = '', seats] = [cells[quota], seatsIn(cells)];
    capacities[school] = totals.get(fold(cells[id] ?? '')) ?? capacities[school] + seats;
    if (group !== '' && !meansBlank(group) && ![OPEN, TOTAL].some((words) => words.test(keywordIn(group))))
      rules.addReserve(school, group, seats, capacities[school], reporter);
  };
}
