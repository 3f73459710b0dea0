/** Forms that were sent more than once. */
import { fold } from '../../build/ids.js';
import { quote } from '../../notes.js';
import { fit, fitAsBareId, isChoice, namePartIn } from '../../infer/vocabulary.js';
import type { Columns } from '../../infer/columns.js';
import { isTimestamp, share } from '../../infer/header.js';
import type { LongPlan } from './long.js';

function timestampColumn(columns: Columns): number {
  const taken = new Set(columns.columnsWith('ignored'));
  const hasTimes = (column: number): boolean =>
    !taken.has(column) &&
    share(columns.values(column), (cell) => isTimestamp(cell) && /\d[:.]\d\d\b.*$/.test(cell.slice(8))) > 0.5;
  return columns.columnsWith('timestamp')[0] ?? [...columns.names.keys()].find(hasTimes) ?? -1;
}

const fitAsSender = (header = ''): number => Math.min(fit(header, 'student'), fitAsBareId(header));

/**
 * The column that tells who sent a form. `named` is, unless it only numbers the responses, under which a second
 * form would pass for a second student. Beside numbered choices, such a number stays the id while nobody repeats.
 */
export function senderColumn(columns: Columns, named: number): number {
  const { names } = columns;
  const isCounter =
    named >= 0 &&
    !columns.isSettled(named) &&
    /^id$/i.test(names[named] ?? '') &&
    timestampColumn(columns) === named + 1;
  const [sender] = (isCounter ? columns.free() : [])
    .filter(
      (column) =>
        fitAsSender(names[column]) < Infinity && columns.values(column).length === columns.sample.length,
    )
    .map((column) => ({ column, ...columns.variety(column) }))
    .filter(({ distinct, rows }) => 2 * distinct > rows)
    .sort((a, b) => b.distinct - a.distinct || fitAsSender(names[a.column]) - fitAsSender(names[b.column]));
  if (!sender) return named;
  const [counter, other] = [columns.label(named), columns.label(sender.column)];
  if (sender.distinct === sender.rows && names.some((name) => isChoice(name, 'school'))) {
    columns.table.reporter.warn(
      `${counter} seems to number the responses; for students to go by ${other}, give it that role with \`columns\``,
    );
    return named;
  }
  columns.table.reporter.info(`${counter} only numbers the responses, so students go by ${other}`);
  columns.release(named);
  return columns.claim(sender.column, 'student');
}

/** In milliseconds, read with the day first and with the month first. NaN where it cannot be read so. */
function timesOf(stamp: string): [number, number] {
  const [, a, b, c, hours = 0, minutes = 0, seconds = 0, half = ''] =
    /^(\d+)[-/.](\d+)[-/.](\d+)(?:,?[ T]+(\d+)[:.](\d+)(?:[:.](\d+))? ?([ap]m)?)?/i.exec(stamp) ?? [];
  if (a === undefined) return [Date.parse(stamp), Date.parse(stamp)];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const at = (year: string, month: string, day: string): number =>
    Number(month) > 12
      ? NaN
      : Date.UTC(Number(year), Number(month) - 1, Number(day), hour, Number(minutes), Number(seconds));
  return a.length === 4 ? [at(a, b, c), at(a, b, c)] : [at(c, b, a), at(c, a, b)];
}

/**
 * The rows that a later form of the same student replaces. In a long table, a form is the rows of one timestamp.
 * Where timestamps do not tell, the lower row is the later.
 */
export function replacedRows(columns: Columns, student: number, isLong: boolean): Set<number> {
  const { table, joined } = columns;
  const stamp = columns.claim(timestampColumn(columns), 'timestamp');
  if (isLong && stamp < 0) columns.fail('`latest` needs a timestamp in a table with a row for each choice');
  const signs = columns
    .free()
    .filter(
      (column) => fitAsSender(columns.names[column]) < Infinity || namePartIn(columns.names[column] ?? ''),
    )
    .filter((column) => !/^id$/i.test(columns.names[column]));
  const forms = new Map<string, { id: string; stamp: string; rows: number[]; cells: string[] }[]>();
  const canRead = [true, true];
  table.scan((cells, number) => {
    const id = joined ? `${cells[joined[0]]} ${cells[joined[1]]}` : cells[student];
    if (number < columns.from || !id) return false;
    const [own, time] = [forms.get(fold(id)) ?? [], cells[stamp] ?? ''];
    forms.set(fold(id), own);
    if (!(isLong && own.find((form) => form.stamp === time)?.rows.push(number)))
      own.push({ id, stamp: time, rows: [number], cells: signs.map((column) => fold(cells[column] ?? '')) });
    if (time) timesOf(time).forEach((each, way) => (canRead[way] &&= !Number.isNaN(each)));
    return false;
  });
  const replaced = new Set<number>();
  const reporter = table.reporter.at();
  for (const own of [...forms.values()].filter(({ length }) => length > 1)) {
    const latest = [0, 1]
      .filter((way) => canRead[way])
      .map((way) => own.reduce((a, b) => (timesOf(a.stamp)[way] > timesOf(b.stamp)[way] ? a : b)));
    const isClear = latest.length > 0 && latest[0] === latest.at(-1) && own.every((form) => form.stamp);
    const kept = isClear ? latest[0] : own[own.length - 1];
    const others = own.filter((form) => form !== kept);
    const text = `kept row ${kept.rows[0]} for ${quote(kept.id)}, and not row ${others.map(({ rows }) => rows[0]).join(' or ')}`;
    const differing = signs.find((_, i) => others.some(({ cells }) => cells[i] !== kept.cells[i]));
    if (differing !== undefined)
      reporter.error(
        `the forms for ${quote(kept.id)} in rows ${own.map(({ rows }) => rows[0]).join(' and ')} differ in ${columns.label(differing)}; if they are of two students give each an id, and if not, ignore that column with \`columns\``,
      );
    else if (isClear || stamp < 0) reporter.info(text);
    else reporter.warn(`${text}, as it is lower; the timestamps do not tell which is later`);
    for (const row of others.flatMap(({ rows }) => rows)) replaced.add(row);
  }
  return replaced;
}

/**
 * In a long table, a second form or a namesake would pass for ties. It shows as two first choices under different
 * dates. That is an error, unless every row has a date of its own.
 */
export function checkSentOnce({ body, owner, value }: LongPlan): void {
  const { table } = body;
  const dated = [...body.names.keys()].filter(
    (column) => !body.isSettled(column) && share(body.values(column), isTimestamp) > 0.5,
  );
  const column = [...body.columnsWith('timestamp'), ...dated][0];
  if (column === undefined) return;
  const forms = new Set(body.sample.map(({ cells }) => `${cells[owner]} ${cells[column]}`));
  const level = forms.size < body.sample.length ? 'error' : 'warn';
  const firsts = new Map<string, { date: string; row: number }>();
  table.forEachRow(body, (cells) => {
    if (cells[value] !== '1') return;
    const first = firsts.get(cells[owner]);
    if (!first) firsts.set(cells[owner], { date: cells[column], row: table.row });
    else if (first.date !== cells[column])
      table.reporter[level](
        'two forms',
        () =>
          `student ${quote(cells[owner])} has first choices in rows ${first.row} and ${table.row}, which differ in ${body.label(column)}; keep the later form with \`latest\`, give namesakes ids, or ignore that column with \`columns\``,
      );
  });
}
