/** Finds the column that tells the students apart. */
import type { IdIndex } from '../build/ids.js';
import type { Columns } from './columns.js';
import { isTimestamp, share } from './header.js';
import { joinName } from './table.js';
import {
  anyNamePartIn,
  criterionIn,
  fitAsBareId,
  isDetail,
  namePartIn,
  names,
  namesWholeName,
  wordsOf,
} from './vocabulary.js';

type Name = readonly [first: number, last: number];

/** A first column such as `UPN` or `Roll no`, if each of its values has one name. */
function keyBefore(columns: Columns, name: Name): number {
  const [key] = columns.free();
  const header = columns.names[key] ?? '';
  const looksLikeKey =
    /^[A-Z]{3,5}$/.test(header) ||
    wordsOf(header).some((word) => /^(id|code|number|no|nr|ref|username)$/.test(word)) ||
    columns.values(key).every((cell) => /^\w*\d{5}\w*$/.test(cell));
  if (key >= Math.min(...name) || !looksLikeKey || isDetail(header) || criterionIn(header)) return -1;
  if (columns.variety(key).distinct < columns.variety(key, ...name).distinct) return -1;
  columns.noteReading(`${columns.label(key)} as the student`);
  return columns.claim(key, 'student');
}

/** A column that serves better than first and last names, or -1. */
function idBeside(columns: Columns, name: Name, ids?: IdIndex): number {
  const among = columns.free().filter((column) => !name.includes(column));
  const own = columns.named('student', { ids, bare: true, among });
  if (own < 0) return keyBefore(columns, name);
  const isOfChild = wordsOf(columns.names[name[0]] ?? '').some((word) => names(word, 'student'));
  // Siblings share a parent's address.
  const isShared =
    /mail/i.test(columns.names[own]) &&
    !(ids && columns.hits(own, ids) > 0.5) &&
    columns.variety(own).distinct < columns.variety(...(isOfChild ? [own] : []), ...name).distinct;
  if (isShared) columns.release(own);
  return isShared ? -1 : own;
}

export function claimHalves(columns: Columns, [first, last]: Name): number {
  columns.claim(first, 'first name');
  columns.claim(last, 'last name');
  columns.joined = [first, last];
  return first;
}

/** The free columns of first and last names, under any headers that we know. */
export function halvesOfName(columns: Columns): Name | undefined {
  const find = (test: (header: string) => boolean): number | undefined =>
    columns.free().find((column) => test(columns.names[column] ?? '') && columns.values(column).length > 0);
  const bare = find(namesWholeName);
  const [first = bare, last = bare] = (['first name', 'last name'] as const).map((part) =>
    find((header) => anyNamePartIn(header) === part),
  );
  return first === undefined || last === undefined || first === last ? undefined : [first, last];
}

/** Claims `column` for the students, or both halves of their name if it is one and leaves namesakes. */
export function claimName(columns: Columns, column: number): number {
  const name = halvesOfName(columns);
  return name?.includes(column) && columns.variety(column).distinct < columns.variety(...name).distinct
    ? claimHalves(columns, name)
    : columns.claim(column, 'student');
}

/**
 * The halves of a name under looser headers, such as `Name` beside `Vorname`. They are the id only where one half
 * will not do: it leaves namesakes, or the students are known by both.
 */
function looseName(columns: Columns, ids?: IdIndex): Name | undefined {
  const name = halvesOfName(columns);
  if (!name) return undefined;
  if (ids && ids.ids.length > 0)
    return share(columns.sample, ({ cells }) => ids.has(joinName(cells, name)[name[0]])) > 0.5
      ? name
      : undefined;
  // A column of codes before them is the id, whatever its header.
  const [key] = columns.free();
  const isCode = key < Math.min(...name) && columns.values(key).every((cell) => /\d/.test(cell));
  if (
    isCode &&
    likeliestOwner(columns, [key, ...name]) === key &&
    columns.variety(key).distinct === columns.variety(key, ...name).distinct
  )
    return undefined;
  const alone = name.find((column) => fitAsBareId(columns.names[column]) < Infinity) ?? Math.min(...name);
  return columns.variety(alone).distinct < columns.variety(...name).distinct ? name : undefined;
}

/** The students' column, or that of their first names, which then holds whole names. It is -1 if no header names one. */
export function studentColumn(columns: Columns, ids?: IdIndex): number {
  const [given = -1] = columns.columnsWith('student');
  if (given >= 0) return given;
  const halves = (['first name', 'last name'] as const).flatMap(
    (part) =>
      columns.columnsWith(part)[0] ??
      columns.free().find((column) => namePartIn(columns.names[column] ?? '') === part) ??
      [],
  );
  const [first, last] = halves.length === 2 ? halves : (looseName(columns, ids) ?? []);
  if (first === undefined) return columns.named('student', { ids, bare: true });
  const whole = columns.sample.map(({ cells }) => joinName(cells, [first, last])[first]);
  const isWanted =
    columns.isSettled(first) || (ids !== undefined && share(whole, (name) => ids.has(name)) > 0.5);
  const own = isWanted ? -1 : idBeside(columns, [first, last], ids);
  return own >= 0 ? own : claimHalves(columns, [first, last]);
}

/**
 * Of columns that no header calls the owners', the first that could name them: it has no gaps or dates, is no
 * personal detail, and tells about as many rows apart as any. Failing that, the first.
 */
export function likeliestOwner(columns: Columns, candidates: readonly number[]): number {
  const able = candidates.filter((column) => {
    const values = columns.values(column);
    return (
      !isDetail(columns.names[column] ?? '') &&
      values.length > 0.9 * columns.sample.length &&
      share(values, isTimestamp) < 0.5
    );
  });
  const counts = able.map((column) => new Set(columns.values(column)).size);
  return able.find((_, i) => counts[i] > 0.75 * Math.max(...counts)) ?? candidates[0];
}
