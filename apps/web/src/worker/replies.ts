/** Reads a list of replies, as a file or as pasted text. */
import { type Changes, InputError, type NamedBytes, type Problem, readChanges, writeCsv } from '@smcut/io';
import { folded } from '../names.js';
import type { Course, Upload } from '../work.js';
import { delimitedGrid } from './grid/delimited.js';
import type { Grid } from './grid/grid.js';
import { gridOf } from './grid/open.js';
import { idsByName } from './names.js';
import { bytesOf } from './read.js';
import { offersOf } from './rounds.js';

export interface Replies extends Changes {
  readonly accepts: readonly string[];
  /** Those who accept, but gave up their seat in an earlier round. */
  readonly tooLate: readonly string[];
}

type Reply = 'accepted' | 'declined' | '';

const PASTED = 'The pasted list';
const STUDENT = /^((student|pupil|applicant|child)(.?s)?( full)?( (name|id|number))?|(full |your )?name)$/i;
const STATUS = /^(status|reply|response|answer|decision)$/i;

/** As a question or an answer. No other word may stand in it: "accepted elsewhere" means the opposite. */
const saying = (verb: string): RegExp =>
  new RegExp(
    `^((yes|no), )?((do|will) you |i |we )?((want|wish) to )?((offer|seat|place) )?(${verb})( (the|this|your))?( offered)?( (offer|seat|place))?[?.]?$`,
    'i',
  );
const ACCEPTED = saying('accept(s|ed)?');
const DECLINED = saying('decline[sd]?|withdrawn');
const YES = /^(y|yes|true|1|x|✓|✔)$/i;
const NO = /^(n|no|false|0)$/i;

const isAnswer = (text: string): boolean => ACCEPTED.test(text) || DECLINED.test(text);

const isHeader = (text: string): boolean =>
  [STUDENT, STATUS, ACCEPTED, DECLINED, /^(school|seats|capacity)$/i].some((pattern) => pattern.test(text));

function rowsOf({ cells }: Grid): string[][] {
  const rows: string[][] = [];
  for (const { row, column, text } of cells) if (text !== '') (rows[row - 1] ??= [])[column - 1] = text;
  return Array.from(rows, (row = []) => Array.from(row, (text = '') => text));
}

/** Undefined if the cell is no answer. An unticked "declined" is not yet an acceptance. */
function replyIn(text: string, header: string): Reply | undefined {
  if (isAnswer(text)) return ACCEPTED.test(text) ? 'accepted' : 'declined';
  if (text === '' || /^late$/i.test(text)) return '';
  if (!isAnswer(header) || !(YES.test(text) || NO.test(text))) return undefined;
  if (ACCEPTED.test(header)) return YES.test(text) ? 'accepted' : 'declined';
  return YES.test(text) ? 'declined' : '';
}

const cellsIn = (rows: readonly string[][], column: number): string[] =>
  rows.flatMap((cells) => cells[column] || []);

/** A column of nothing but "accept" and "decline" holds answers, whatever its header. */
const answersIn = ([headers = [], ...rows]: readonly string[][]): number[] =>
  [...headers.keys()].filter((column) => {
    const cells = cellsIn(rows, column);
    return (
      STATUS.test(headers[column]) || isAnswer(headers[column]) || (cells.length > 0 && cells.every(isAnswer))
    );
  });

/** A form asks for the student in its own words, so failing a known header, it is the column that names applicants. */
function studentIn([headers = [], ...rows]: readonly string[][], { lists, names = [] }: Problem): number {
  const known = new Set([...lists.studentIds, ...names].map(folded));
  const shares = headers.map(
    (_, column) => cellsIn(rows, column).filter((cell) => known.has(folded(cell))).length,
  );
  const most = Math.max(...shares);
  const byCells =
    2 * most > rows.length && answersIn([headers, ...rows]).length > 0 ? shares.indexOf(most) : -1;
  return (
    [/^student$/i, STUDENT]
      .map((pattern) => headers.findIndex((text) => pattern.test(text)))
      .find((column) => column >= 0) ?? byCells
  );
}

/** The reader knows one column of replies and tells only of declines, so it is asked once for each answer. */
async function repliesIn(
  name: string,
  rows: string[][],
  problem: Problem,
): Promise<Omit<Replies, 'tooLate'>> {
  const top = Math.max(
    0,
    rows.findIndex((row) => row.length > 0),
  );
  const headers = rows[top] ?? [];
  // The reader would part a lone column at the spaces in its names.
  if (headers.length === 1 && STUDENT.test(headers[0]) && rows.every((cells) => cells.length <= 1))
    return repliesIn(
      name,
      rows.map((cells, row) => cells.flatMap((id) => [id, row === top ? 'status' : 'declined'])),
      problem,
    );
  const [answers, named] = [answersIn(rows.slice(top)), studentIn(rows.slice(top), problem)];
  const refuse = (row: number, message: string): never => {
    throw new InputError([{ level: 'error', file: name, place: `row ${row + 1}`, message, count: 1 }]);
  };
  const replyOf = (cells: string[], row: number): Reply => {
    const given = answers.map(
      (column) =>
        replyIn(cells[column] ?? '', headers[column]) ??
        refuse(
          row,
          `${JSON.stringify(cells[column])} under ${JSON.stringify(headers[column])} says neither that they accept nor that they decline`,
        ),
    );
    if (given.includes('accepted') && given.includes('declined'))
      refuse(row, 'this row both accepts and declines');
    return given.find(Boolean) ?? '';
  };
  const idOf = idsByName(problem);
  const those = async (wanted: Reply): Promise<Changes> => {
    const [columns = [], ...rest] = rows.map((cells, row) => {
      const others = cells
        .map((text, column) => (column !== named ? text : row === top ? 'student' : idOf(text)))
        .filter((_, column) => !answers.includes(column));
      if (answers.length === 0 || cells.length === 0) return others;
      return [row === top ? 'status' : replyOf(cells, row) === wanted ? 'declined' : '', ...others];
    });
    return readChanges({ name, bytes: await writeCsv({ columns, rows: rest }) }, problem, {
      encoding: 'utf-8',
    });
  };
  const changes = await those('declined');
  const accepts = answers.length > 0 ? (await those('accepted')).declines : [];
  const declines = new Set(changes.declines);
  const torn = accepts.find((id) => declines.has(id));
  if (torn !== undefined) throw new InputError(`${name}: ${JSON.stringify(torn)} both accepts and declines`);
  return { ...changes, accepts };
}

/** Without headers it is a name a line, and a name may have a comma in it. */
async function pastedReplies(text: string, problem: Problem): Promise<Omit<Replies, 'tooLate'>> {
  const rows = rowsOf(delimitedGrid(text.trim()));
  if (rows[0]?.some(isHeader)) return repliesIn(PASTED, rows, problem);
  const names = rowsOf(delimitedGrid(text.trim(), '\t'));
  if (names.some((cells) => cells.length > 1))
    throw new InputError(
      'This list has several columns. Paste it with its headers, such as “student” and “accepted”.',
    );
  return repliesIn(PASTED, [['student'], ...names], problem).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    // The header that was put in is no row of the user's.
    const earlier = (place?: string): string | undefined =>
      place?.replace(/\d+/, (row) => String(Number(row) - 1));
    throw new InputError(error.problems.map((note) => ({ ...note, place: earlier(note.place) })));
  });
}

async function fileReplies(
  file: NamedBytes,
  problem: Problem,
  encoding?: string,
): Promise<Omit<Replies, 'tooLate'>> {
  const grid = await gridOf(file, encoding, (titles) =>
    titles.length === 1 ? 0 : titles.findIndex((title) => /^changes$/i.test(title.trim())),
  );
  if (grid) return repliesIn(file.name.replace(/\.xls[xm]$/i, ''), rowsOf(grid), problem);
  return { ...(await readChanges(file, problem, { encoding })), accepts: [] };
}

/** Whether a file's headers ask who accepts or declines. */
export const asksForReplies = (headers: readonly string[]): boolean => headers.some(isAnswer);

export async function readReplies(course: Course, source: Upload | string): Promise<Replies> {
  const { problem, result } = await offersOf(course);
  const replies = await (typeof source === 'string'
    ? pastedReplies(source, problem)
    : fileReplies(await bytesOf(source), problem, course.data.settings.encoding));
  const gone = new Set(result.kind === 'fill' ? result.declined : []);
  return {
    ...replies,
    declines: replies.declines.filter((id) => !gone.has(id)),
    tooLate: replies.accepts.filter((id) => gone.has(id)),
  };
}
