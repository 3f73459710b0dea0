/** With `seats` and no table of schools, the schools are whatever the preferences name. */
import type { Draft } from '../../build/draft.js';
import { IdIndex, nearest } from '../../build/ids.js';
import { quote } from '../../notes.js';
import { fit, isChoice } from '../../infer/vocabulary.js';
import { idInHeader, isFiller, itemsIn } from '../../infer/cells.js';
import { Columns } from '../../infer/columns.js';
import { filledCount, knownHeader, PREAMBLE_ROWS, share } from '../../infer/header.js';
import { columnsPlan, countsPlaces, rowsFromOwners } from './in-columns.js';
import { namesStudents, schoolColumns } from '../../infer/school-columns.js';
import type { Row, Table } from '../../infer/table.js';

const NONE = new IdIndex('school');

/** Whether spaces part the ids in these cells: they have no other sign, and a word that opens one stands later in another. */
function arePartedBySpaces(cells: readonly string[]): boolean {
  const lists = cells.map((cell) => cell.split(/\s+/));
  const later = new Set(lists.flatMap((words) => words.slice(1)));
  return !cells.some((cell) => /[\n;|>,[]/.test(cell)) && share(lists, ([first]) => later.has(first)) >= 0.5;
}

/** Whether each column is a list: nothing in the top row comes again, and what starts the other rows does. */
function looksLikeColumns(table: Table): boolean {
  const head = rowsFromOwners(table);
  const skipped = Number(countsPlaces(head));
  const [top, ...below] = head.map(({ cells }) => cells.slice(skipped));
  const listed = new Set(below.flatMap((cells) => cells.slice(1)));
  const isHeader = top.some((cell) => listed.has(cell) || namesStudents(cell) || isChoice(cell, 'school'));
  const isList = (column: number): boolean => {
    const list = below.map((cells) => cells[column]).filter((cell) => cell && !isFiller(cell));
    return new Set(list).size === list.length;
  };
  return (
    !isHeader && share([...top.keys()], isList) > 0.9 && share(below, ([first]) => listed.has(first)) >= 0.5
  );
}

const isKnown = (cell: string): boolean =>
  Math.min(fit(cell, 'school'), fit(cell, 'rank')) < Infinity ||
  namesStudents(cell) ||
  isChoice(cell, 'school');

/** The first full row, if no part of it comes again below, though the other rows have schools in common. */
function unlikeTheRest({ head }: Table): Row | undefined {
  const widest = Math.max(...head.slice(0, PREAMBLE_ROWS).map(filledCount));
  const at = head.findIndex((row) => filledCount(row) >= Math.max(2, widest - 1));
  if (at < 0) return undefined;
  const [top, ...below] = head
    .slice(at)
    .map(({ cells }) => new Set(cells.slice(1).flatMap((cell) => itemsIn(cell, NONE).flat())));
  const counts = new Map<string, number>();
  for (const row of below) for (const word of row) counts.set(word, (counts.get(word) ?? 0) + 1);
  const isShared = share(below, (row) => [...row].some((word) => Number(counts.get(word)) > 1)) > 0.5;
  const isApart =
    ![...top].some((word) => counts.has(word) && !/^\d+$/.test(word)) &&
    [...top].some((word) => !counts.has(word));
  const hasWord = head[at].cells.some((cell) => !/^\d*$/.test(cell));
  return hasWord &&
    isApart &&
    (isShared || head[at].cells.some(isKnown)) &&
    at === head.findIndex((row) => filledCount(row) > 1)
    ? head[at]
    : undefined;
}

/** Visits every mention of a school, and tells whether the columns were a guess. */
function forEachMention(table: Table, { options }: Draft, mention: (id: string) => void): boolean {
  const known = knownHeader(
    table,
    (cells) => cells.filter(isKnown).length + Number(isKnown(cells[0]) || cells[0] === ''),
  );
  const layout = options.preferencesLayout ?? table.wishes?.layout;
  if (layout ? layout === 'columns' : looksLikeColumns(table)) {
    const { body, lists } = columnsPlan({ table, owners: NONE });
    table.forEachRow(body, (cells) => lists.forEach(({ column }) => mention(cells[column] ?? '')));
    return false;
  }
  const columns = new Columns(table, known ?? unlikeTheRest(table));
  const { found, atTop, isGuess = false } = schoolColumns(columns, layout);
  if (atTop) {
    for (const column of found) mention(idInHeader(columns.names[column] ?? '', NONE));
    return isGuess;
  }
  const header = columns.names[found[0]] ?? '';
  const isList = found.length === 1 && fit(header, 'school') === Infinity && !isChoice(header, 'school');
  const isSpaced = isList && arePartedBySpaces(columns.values(found[0]));
  const idsIn = (cell = ''): string[] =>
    isSpaced ? cell.split(/[\s()]+/) : isList ? itemsIn(cell, NONE).flat() : [cell];
  table.scan((cells, number) => {
    if (number < columns.from) return false;
    const overflow = columns.header
      ? []
      : [...cells.keys()].filter((column) => column > 2 && !found.includes(column));
    for (const column of [...found, ...overflow]) idsIn(cells[column]).forEach(mention);
    return false;
  });
  return isGuess;
}

export function findSchools(table: Table, draft: Draft): void {
  const { schools, options } = draft;
  const reporter = table.reporter.at();
  const mentions: number[] = [];
  const isGuess = forEachMention(table, draft, (id) => {
    if (id === '' || isFiller(id)) return;
    if (!schools.has(id)) draft.addSchool(id, options.seats ?? 0, null, reporter);
    mentions[schools.find(id)] = (mentions[schools.find(id)] ?? 0) + 1;
  });
  reporter[isGuess ? 'warn' : 'info'](
    `found ${schools.ids.length} schools in the preferences, such as ${schools.ids.slice(0, 5).map(quote).join(', ')}`,
  );
  // With no list to hold them to, a slip would become a school of its own.
  const common = schools.ids.filter((_, school) => mentions[school] > 1);
  for (const id of schools.ids
    .filter((own, school) => mentions[school] === 1 && !/\d/.test(own))
    .slice(0, 1000)) {
    const meant = nearest(id, common);
    if (meant !== undefined)
      reporter.warn(
        `only one student names ${quote(id)}, which became a school of its own; is it ${quote(meant)}?`,
      );
  }
}
