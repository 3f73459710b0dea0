/** Forms that were sent more than once. */
import { fold } from '../ids.js';
import { quote } from '../notes.js';
import type { Columns } from './columns.js';
import { isTimestamp, share } from './header.js';

export function timestampColumn(columns: Columns): number {
  const taken = new Set(columns.columnsWith('ignored'));
  const hasTimes = (column: number): boolean =>
    !taken.has(column) &&
    share(columns.values(column), (cell) => isTimestamp(cell) && /\d[:.]\d\d\b.*$/.test(cell.slice(8))) > 0.5;
  return columns.columnsWith('timestamp')[0] ?? [...columns.names.keys()].find(hasTimes) ?? -1;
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
  const forms = new Map<string, { id: string; stamp: string; rows: number[] }[]>();
  const canRead = [true, true];
  table.scan((cells, number) => {
    const id = joined ? `${cells[joined[0]]} ${cells[joined[1]]}` : cells[student];
    if (number < columns.from || !id) return false;
    const [own, time] = [forms.get(fold(id)) ?? [], cells[stamp] ?? ''];
    forms.set(fold(id), own);
    if (!(isLong && own.find((form) => form.stamp === time)?.rows.push(number)))
      own.push({ id, stamp: time, rows: [number] });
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
    if (isClear || stamp < 0) reporter.info(text);
    else reporter.warn(`${text}, as it is lower; the timestamps do not tell which is later`);
    for (const row of others.flatMap(({ rows }) => rows)) replaced.add(row);
  }
  return replaced;
}
