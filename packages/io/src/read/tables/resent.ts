/** Forms that were sent more than once. */
import { fold, type IdIndex } from '../../build/ids.js';
import type { Columns } from '../../infer/columns.js';
import { isTimestamp, share } from '../../infer/header.js';
import {
  aliasesOf,
  fitAsSender,
  idIn,
  isAddress,
  isProperName,
  likenessOf,
  partsLists,
  signColumns,
  staysWithSender,
} from '../../infer/namesakes.js';
import { claimHalves, halvesOfName } from '../../infer/student-column.js';
import type { Row } from '../../infer/table.js';
import { conventionsOf, latestOf, momentOf, timeColumns, timestampColumn } from '../../infer/timestamps.js';
import { isChoice, namesWholeName } from '../../infer/vocabulary.js';
import { quote } from '../../notes.js';
import type { LongPlan } from './long.js';

/**
 * The column that tells who sent a form. `named` is, unless it only numbers the responses, under which a second
 * form would pass for a second student. Beside numbered choices, such a number stays the id while nobody repeats.
 */
export function senderColumn(columns: Columns, named: number, schools: IdIndex): number {
  const { names } = columns;
  const isCounter =
    named >= 0 &&
    !columns.isSettled(named) &&
    /^id$/i.test(names[named] ?? '') &&
    timeColumns(columns)[0] === named + 1;
  if (!isCounter) return named;
  const halves = halvesOfName(columns);
  const isName = (column: number): boolean => namesWholeName(names[column] ?? '') || column === halves?.[0];
  const fitOf = (column: number): number =>
    Math.min(
      fitAsSender(names[column]),
      isName(column) ? 2000 : Infinity,
      share(
        columns.values(column),
        (cell) =>
          (isAddress(cell) || isProperName(cell) || /^\p{Lu}\p{Ll}+$/u.test(cell)) && !schools.has(cell),
      ) > 0.8
        ? 3000
        : Infinity,
    );
  const [sender] = columns
    .free()
    .filter((column) => fitOf(column) < Infinity && columns.values(column).length === columns.sample.length)
    .map((column) => ({ column, ...columns.variety(...(column === halves?.[0] ? halves : [column])) }))
    .filter(({ distinct, rows }) => 2 * distinct > rows)
    .sort((a, b) => b.distinct - a.distinct || fitOf(a.column) - fitOf(b.column));
  if (!sender) return named;
  const [counter, other] = [columns.label(named), columns.label(sender.column)];
  const isPlain = fitAsSender(names[sender.column]) < Infinity;
  if (sender.distinct === sender.rows && (!isPlain || names.some((name) => isChoice(name, 'school')))) {
    if (sender.column !== halves?.[0])
      columns.table.reporter.warn(
        `${counter} seems to number the responses; for students to go by ${other}, give it that role with \`columns\``,
      );
    return named;
  }
  columns.table.reporter.info(`${counter} only numbers the responses, so students go by ${other}`);
  columns.release(named);
  return sender.column === halves?.[0]
    ? claimHalves(columns, halves)
    : columns.claim(sender.column, 'student');
}

interface Form {
  readonly id: string;
  readonly stamp: string;
  readonly rows: number[];
  readonly cells: readonly string[];
}

/** The forms of each student who has several, and every timestamp. In a long table, a form is the rows of one timestamp. */
function repeatedForms(
  columns: Columns,
  student: number,
  stamp: number,
  isLong: boolean,
  aliases: ReadonlyMap<string, string>,
): [Form[][], string[]] {
  const forms = new Map<string, Form[]>();
  const stamps = new Set<string>();
  columns.table.scan((cells, number) => {
    const id = idIn(columns, cells, student);
    if (number < columns.from || !id) return false;
    const key = aliases.get(fold(id)) ?? fold(id);
    const [own, time] = [forms.get(key) ?? [], cells[stamp] ?? ''];
    forms.set(key, own);
    stamps.add(time);
    if (!(isLong && own.find((form) => form.stamp === time)?.rows.push(number)))
      own.push({ id, stamp: time, rows: [number], cells });
    return false;
  });
  return [[...forms.values()].filter(({ length }) => length > 1), [...stamps]];
}

const rowsOf = (forms: readonly Form[], word: string): string =>
  forms.map(({ rows }) => rows[0]).join(` ${word} `);

/** Reports forms of one id that may be of namesakes or of two occasions, and tells whether these are such. */
function refusesToMerge(columns: Columns, signs: readonly number[], forms: readonly Form[]): boolean {
  const isSenders = (column: number): boolean =>
    isAddress(forms[0].id) && isProperName(forms[0].cells[column] ?? '');
  const differing = signs.find((column) => {
    const [first, ...others] = forms.map(({ cells }) => cells[column]).filter(Boolean);
    const isName = namesWholeName(columns.names[column] ?? '') || isSenders(column);
    return others.some(
      (cell) => fold(cell) !== fold(first) && !(isName && likenessOf(cell, first) === 'the same'),
    );
  });
  if (differing === undefined) return false;
  columns.table.reporter
    .at()
    .error(
      `the forms for ${quote(forms[0].id)} in rows ${rowsOf(forms, 'and')} differ in ${columns.label(differing)}; if each is to get a seat, give each an id of its own or that column the role ${isSenders(differing) ? 'student' : 'period'}, and if the later replaces the other, ignore that column with \`columns\` and use \`latest\``,
    );
  return true;
}

/** Reports the repeated ids that `latest` would not settle, and returns them folded. */
export function unmergeableIds(columns: Columns, student: number): Set<string> {
  const signs = signColumns(columns);
  const [repeated] = repeatedForms(columns, student, -1, false, new Map());
  return new Set(
    repeated.filter((forms) => refusesToMerge(columns, signs, forms)).map(([{ id }]) => fold(id)),
  );
}

/** The rows that a later form of the same student replaces. Without timestamps, the lower row is the later. */
export function replacedRows(
  columns: Columns,
  student: number,
  isLong: boolean,
  keepsLatest = false,
): Set<number> {
  const replaced = new Set<number>();
  const aliases = aliasesOf(columns, student, keepsLatest);
  if (!keepsLatest) return replaced;
  const stamp = columns.claim(timestampColumn(columns), 'timestamp');
  if (isLong && stamp < 0) columns.fail('`latest` needs a timestamp in a table with a row for each choice');
  // In a long table, other words may tell of the school in that row.
  const signs = signColumns(columns).filter((column) => !isLong || staysWithSender(columns.names[column]));
  // A saved mapping ignores whatever went unused in its year, when there may have been no namesakes.
  const muted = isLong
    ? []
    : signColumns(
        columns,
        columns.columnsWith('ignored').filter((column) => !columns.isDismissed(column)),
      );
  const [repeated, stamps] = repeatedForms(columns, student, stamp, isLong, aliases);
  const conventions = conventionsOf(stamps.map(momentOf));
  const reporter = columns.table.reporter.at();
  for (const forms of repeated) {
    const isTied = forms.every((form) => form.stamp === forms[0].stamp);
    const latest = isTied
      ? -1
      : latestOf(
          forms.map((form) => momentOf(form.stamp)),
          conventions,
        );
    const kept = forms.at(latest) as Form;
    const others = forms.filter((form) => form !== kept);
    for (const row of others.flatMap(({ rows }) => rows)) replaced.add(row);
    if (refusesToMerge(columns, signs, forms)) continue;
    const text = `kept row ${kept.rows[0]} for ${quote(kept.id)}, and not row ${rowsOf(others, 'or')}`;
    const areAlike =
      !isLong && new Set(forms.map(({ cells }) => cells.toSpliced(stamp, 1).join())).size === 1;
    const unheeded = muted.find(
      (column) => new Set(forms.map(({ cells }) => fold(cells[column] ?? ''))).size > 1,
    );
    if (unheeded !== undefined)
      reporter.warn(
        `the forms for ${quote(kept.id)} differ in ${columns.label(unheeded)}, which \`mapping\` ignores; if they are of two students, give each an id`,
      );
    if (latest >= 0 || stamp < 0 || areAlike) reporter.info(text);
    else if (isTied) reporter.warn(`${text}, as it is lower; the timestamps do not tell which is later`);
    else
      reporter.error(
        `the timestamps ${forms.map((form) => quote(form.stamp)).join(' and ')} do not tell which form of ${quote(kept.id)} is later, of rows ${rowsOf(forms, 'and')}; delete the older, or write the dates as 2026-03-05 14:15`,
      );
  }
  return replaced;
}

/** Whether a column has one value for each school, as a school's name or day has. */
export const tellsOfSchools = (columns: Columns, school: number, column: number): boolean =>
  columns.variety(school, column).distinct === columns.variety(school).distinct;

/** Whether a student's ranks start from 1 under each value of a column, as those of separate lists do. */
export function startsAfresh({ sample }: Columns, student: number, rank: number, column: number): boolean {
  const lists = (rows: readonly Row[]): number =>
    new Set(rows.map(({ cells }) => fold(`${cells[student]},${cells[column]}`))).size;
  return lists(sample.filter(({ cells }) => cells[rank] === '1')) > 0.9 * lists(sample);
}

/**
 * In a long table, a second form or a namesake would pass for ties. It shows as two first choices under different
 * dates. That is an error, unless every row of a longer list has a date of its own.
 */
export function checkSentOnce({ body, owner, item, value }: LongPlan): void {
  const { table } = body;
  // Without ranks every row is a first choice, and only a period or a class can show a second list.
  const signs = body
    .unclaimed()
    .filter(
      (each) =>
        (value < 0 ? partsLists : staysWithSender)(body.names[each]) &&
        !isTimestamp(body.values(each)[0] ?? ''),
    )
    .filter((each) =>
      value >= 0 ? startsAfresh(body, owner, value, each) : !tellsOfSchools(body, item, each),
    );
  for (const column of signs)
    forEachSecondFirst(body, owner, value, column, (place) =>
      table.reporter.error(
        'two lists',
        () =>
          `${place}; if each list is to get a seat, give each an id of its own or that column the role period, and if they are one, ignore that column with \`columns\``,
      ),
    );
  const dated = [...body.names.keys()].filter(
    (column) => !body.isSettled(column) && share(body.values(column), isTimestamp) > 0.5,
  );
  const column = [...body.columnsWith('timestamp'), ...dated][0];
  if (column === undefined) return;
  const forms = new Set(body.sample.map(({ cells }) => `${cells[owner]} ${cells[column]}`));
  const hasOneEach = value < 0 && 3 * new Set(body.values(owner)).size > 2 * body.sample.length;
  if (value < 0 && !hasOneEach) return;
  const level = hasOneEach || forms.size < body.sample.length ? 'error' : 'warn';
  forEachSecondFirst(body, owner, value, column, (place) =>
    table.reporter[level](
      'two forms',
      () =>
        `${place}; keep the later form with \`latest\`, give namesakes ids, or ignore that column with \`columns\``,
    ),
  );
}

/** Visits the first choices that differ in `column` from an earlier one of the same student. */
function forEachSecondFirst(
  body: Columns,
  owner: number,
  value: number,
  column: number,
  visit: (place: string) => void,
): void {
  const { table } = body;
  const firsts = new Map<string, { cell: string; row: number }>();
  table.forEachRow(body, (cells) => {
    if (value >= 0 && cells[value] !== '1') return;
    const [first, cell] = [firsts.get(fold(cells[owner] ?? '')), fold(cells[column] ?? '')];
    if (!first) firsts.set(fold(cells[owner] ?? ''), { cell, row: table.row });
    else if (first.cell !== cell)
      visit(
        `student ${quote(cells[owner])} has ${value < 0 ? '' : 'first '}choices in rows ${first.row} and ${table.row}, which differ in ${body.label(column)}`,
      );
  });
}
