/** Recognises a matrix: ids along the top, ids down the side, numbers in between. */
import { fold, type IdIndex, nearest, type Side } from '../../build/ids.js';
import { isNumeric } from '../../decode/numbers.js';
import { idInHeader, isList } from '../../infer/cells.js';
import { Columns } from '../../infer/columns.js';
import type { ListContext } from '../../infer/context.js';
import { filledCount, PREAMBLE_ROWS, share } from '../../infer/header.js';
import { placeIn, tickIn } from '../../infer/languages.js';
import { claimName } from '../../infer/student-column.js';
import { isImportRow, type Row } from '../../infer/table.js';
import {
  anyNamePartIn,
  criterionIn,
  fit,
  fitAsBareId,
  isDetail,
  isNoWish,
  meansBlank,
  mentionsChoice,
  names,
  namesWholeName,
  wordsOf,
} from '../../infer/vocabulary.js';
import { CriteriaColumns } from './criteria.js';
import { senderColumn } from './resent.js';

export interface MatrixPlan {
  readonly layout: 'matrix';
  readonly body: Columns;
  /** Whether the cells say yes or no, and rank nothing. */
  readonly isTicked: boolean;
  readonly criteria?: CriteriaColumns;
  /** Whose ids run down the side. */
  readonly rows: Side;
  /** Whether most rows repeat a number, or go past the number of columns, as a ranking seldom does. */
  readonly looksRated: boolean;
  /** The column that has them. */
  readonly label: number;
  readonly columns: readonly { readonly column: number; readonly id: string }[];
}

/** The sides that a corner such as `Student \ School` names, in order. */
function sidesIn(corner: string): Side[] {
  if (/\d/.test(corner)) return [];
  return wordsOf(corner).flatMap((word) =>
    (['student', 'school'] as const).filter((side) => names(word, side)),
  );
}

/** One way to read a row as the top of a matrix. */
interface Reading {
  readonly header: Row;
  readonly below: readonly Row[];
  readonly down: IdIndex;
  readonly across: IdIndex;
  readonly label: number;
  readonly idColumns: readonly number[];
}

/** Whether a corner cell is plainly part of a header, and no id. */
function isHeading(corner: string): boolean {
  const [first] = sidesIn(corner);
  const isName = first !== undefined && (fit(corner, first) < Infinity || sidesIn(corner).length > 1);
  return corner === '' || isName || fitAsBareId(corner) < Infinity;
}

/** The header's word for the ids down the side wherever it stands, or else the nearest cell before the first id that is no detail. */
function labelColumn(cells: readonly string[], down: IdIndex, isId: (cell: string) => boolean): number {
  const fits = cells.map((cell) => Math.min(fit(cell, down.side), fitAsBareId(cell)));
  const best = fits.reduce((a, b) => Math.min(a, b));
  if (best < Infinity) return fits.indexOf(best);
  const first = cells.findIndex((cell, i) => i > 0 && isId(cell));
  const plain = cells.findLastIndex((cell, i) => i < first && !isDetail(cell) && !criterionIn(cell));
  return plain >= 0 ? plain : first - 1;
}

/** As `idInHeader`, and also where a question ends in the id: `Would you join Chess?` or `Interest: Chess`. */
function idAtTop(header: string, ids: IdIndex, isMatrix = false): string {
  const own = idInHeader(header, ids, isMatrix);
  if (ids.has(own) || !/: |\?$/.test(header) || isNoWish(header)) return own;
  const words = header.replace(/ ?\?$/, '').split(' ').slice(-12);
  const tails = words.map((_, start) => words.slice(start).join(' '));
  return tails.find((tail) => tail.length > 2 && !isNumeric(tail) && ids.has(tail)) ?? own;
}

/** Some tools mark a ticked box with its own label. */
export const tickUnder = (id: string, cell: string): boolean | undefined =>
  tickIn(cell) ?? (cell === id || undefined);

function areTicks({ header, below, across, idColumns }: Reading, mayBeLabels: boolean): boolean {
  const filled = idColumns.slice(0, 50).flatMap((column) => {
    const id = idAtTop(header.cells[column], across);
    return below.flatMap(({ cells }) => (cells[column] ? { id, cell: cells[column] } : []));
  });
  const cells = filled.map(({ cell }) => cell);
  if (cells.length === 0 || cells.some(isNumeric)) return false;
  return (
    (mayBeLabels && filled.every(({ id, cell }) => cell === id)) ||
    (share(cells, (cell) => !across.has(cell) && (tickIn(cell) !== undefined || meansBlank(cell))) > 0.5 &&
      cells.some(tickIn))
  );
}

/** Whether the cells under a row of ids are numbers, beside ids that seldom repeat. */
function looksLikeMatrix(reading: Reading): boolean {
  const { header, below, down, across, label, idColumns } = reading;
  const corner = header.cells[label];
  if (isNumeric(corner) || down.has(corner) || across.has(corner)) return false;
  const criteria = header.cells.filter((cell, column) => column > idColumns[0] && criterionIn(cell)).length;
  if (2 * idColumns.length < header.cells.length - criteria - idColumns[0] - (label > idColumns[0] ? 1 : 0))
    return false;
  const labels = below.map(({ cells }) => cells[label] ?? '');
  // Under a header, those that repeat are namesakes or second forms.
  const isHeaded =
    corner !== '' &&
    (isHeading(corner) || namesWholeName(corner) || anyNamePartIn(corner) !== undefined) &&
    !idColumns.some((column) => isNumeric(header.cells[column]));
  if (!isHeaded && 5 * new Set(labels).size < 4 * labels.length + 1) return false;
  if (down.ids.length > 0 && share(labels, (cell) => down.has(cell)) <= 0.5) return false;
  const values = below.flatMap(({ cells }) => idColumns.slice(0, 50).map((i) => cells[i])).filter(Boolean);
  // Beside a column of choices, they answer some other question about each school.
  const holdsChoices = (name: string, column: number): boolean =>
    !idColumns.includes(column) &&
    !isNoWish(name) &&
    share(
      below,
      ({ cells }) =>
        !isNumeric(cells[column] ?? '') &&
        (across.has(cells[column] ?? '') || isList(cells[column] ?? '', across)),
    ) > 0.5;
  if (areTicks(reading, isHeaded)) return !header.cells.some(holdsChoices);
  // Without numbers, only the corner can vouch for a matrix: a form's grid holds "1st choice" and so on.
  const isWorded = (cell: string): boolean => mentionsChoice(cell) && !across.has(cell) && !down.has(cell);
  if (!isHeading(corner))
    return share(values, (cell) => isNumeric(cell) || meansBlank(cell) || isWorded(cell)) > 0.5;
  const isOther = (cell: string): boolean =>
    !isNumeric(cell) &&
    !meansBlank(cell) &&
    (placeIn(cell) === undefined || across.has(cell) || down.has(cell));
  return share(values, isOther) < 0.5;
}

function tryReading({ table, layout }: ListContext, header: Row, down: IdIndex, across: IdIndex): Reading[] {
  const { cells } = header;
  // Preferences may have their students along the top, where there are no ids yet to check them against.
  const areNew = across.ids.length === 0 && across.side === 'student';
  const isId = (cell: string): boolean =>
    areNew ? cell !== '' : across.has(idAtTop(cell, across, layout === 'matrix'));
  const label = labelColumn(cells, down, isId);
  const idColumns = [...cells.keys()].filter((i) => i !== label && (i > 0 || label > 0) && isId(cells[i]));
  if (label < 0 || idColumns.length === 0) return [];
  const below = table.head.filter((row) => row.number > header.number && !isImportRow(row)).slice(0, 50);
  const reading = { header, below, down, across, label, idColumns };
  if (areNew) {
    const isBare = cells[label] === '' && below.every((row) => !isNumeric(row.cells[label] ?? ''));
    if (!isBare && sidesIn(cells[label])[0] !== 'school') return [];
  } else if (layout === 'matrix') return [reading];
  return looksLikeMatrix(reading) ? [reading] : [];
}

/** Picks between students down the side and schools down the side, when the ids allow both. */
function orient({ table, role, matrixRows }: ListContext, readings: Reading[]): Reading {
  const [{ header, label }] = readings;
  const side =
    role === 'priorities' && matrixRows ? matrixRows.slice(0, -1) : sidesIn(header.cells[label])[0];
  const named = readings.find(({ down }) => down.side === side);
  if (named || readings.length === 1 || role === 'preferences') return named ?? readings[0];
  const flawless = readings.filter(
    ({ below, down, idColumns }) =>
      idColumns.length === header.cells.length - idColumns[0] &&
      below.every(({ cells }) => down.has(cells[label] ?? '')),
  );
  if (flawless.length === 1) return flawless[0];
  return table.reporter
    .at(`row ${header.number}`)
    .fail(
      'the rows could be students or schools; say which with `matrixRows: students` or `matrixRows: schools`',
    );
}

/** Whether the numbers in the rows could as well be ids, which makes the table a long or a wide one. */
function couldBeLists({ owners, items, scores }: ListContext, reading: Reading): boolean {
  const { header, below, down, label, idColumns } = reading;
  const corner = header.cells[label];
  const sides = sidesIn(corner);
  if (scores || sides.length > 1 || (sides.length === 1 && sides[0] !== owners.side)) return false;
  const cornerIsHeader = isHeading(corner);
  const topCounts = idColumns.every((column, i) => header.cells[column] === String(i + 1));
  if (cornerIsHeader ? !topCounts : !idColumns.every((column) => isNumeric(header.cells[column])))
    return false;
  if (down !== owners && !below.every(({ cells }) => owners.has(cells[label] ?? ''))) return false;
  const couldBeList = ({ cells }: Row): boolean => {
    const list = cells.slice(idColumns[0], idColumns[idColumns.length - 1] + 1);
    while (list.at(-1) === '') list.pop();
    if (!cornerIsHeader && list.length === 2) return items.has(list[0]);
    return list.every((cell) => items.has(cell)) && new Set(list).size === list.length;
  };
  return share(below, couldBeList) >= 0.5;
}

/** Whether the question before an id has the words of a scale, and none of a ranking. */
function asksForRatings(header: string, ids: IdIndex): boolean {
  const question = wordsOf(header.replace(idAtTop(header, ids), '')).join(' ');
  return (
    /\b(rate|ratings?|scores?|points|stars|how (much|interested|keen))\b/.test(question) &&
    !/\b(rank\w*|order)\b/.test(question)
  );
}

/** The plan of a matrix whose top is above row `before`, or undefined if the table is no such thing. */
export function findMatrix(context: ListContext, before: number): MatrixPlan | undefined {
  const { table, role, owners, items, layout } = context;
  const top = table.head.slice(0, PREAMBLE_ROWS);
  const widest = Math.max(...top.map(filledCount));
  for (const header of top.filter(({ number }) => number < before)) {
    const readings = [
      ...tryReading(context, header, owners, items),
      ...tryReading(context, header, items, owners),
    ];
    if (readings.length === 0) {
      // A row as wide as the table is its header or its data, so there is no use in looking below it.
      if (filledCount(header) >= Math.max(2, widest - 1)) break;
      continue;
    }
    const reading = orient(context, readings);
    const columns = new Columns(table, header);
    if (layout !== 'matrix' && couldBeLists(context, reading)) {
      columns.fail(
        `the numbers could be ranks or ${items.side} ids; say which with \`${role}Layout\`: matrix, wide or long`,
      );
    }
    const { down, across, idColumns } = reading;
    if (layout !== 'matrix' && !context.scores && asksForRatings(header.cells[idColumns[0]], across))
      columns.fail(
        `${columns.label(idColumns[0])} seems to ask for ratings; if higher is better add \`scores\`, and if 1 is best \`${role}Layout: matrix\``,
      );
    const label =
      role === 'preferences' && down === owners
        ? senderColumn(columns, claimName(columns, reading.label), items)
        : columns.claim(reading.label, down.side);
    const isTicked = areTicks({ ...reading, below: columns.sample }, true);
    const known = new Set(idColumns);
    const others = columns.free().filter((column) => !known.has(column));
    const criteria =
      role === 'preferences' && down === owners
        ? new CriteriaColumns(columns, context.draft, undefined, others)
        : undefined;
    const idOf = (column: number): string => idAtTop(header.cells[column] ?? '', across, layout === 'matrix');
    const found = new Set(isTicked ? idColumns.map((column) => fold(idOf(column))) : []);
    const missing = isTicked ? across.ids.filter((id) => !found.has(fold(id))) : [];
    const kept = columns.free().filter((column) => {
      if (known.has(column)) return true;
      // A column of numbers under an unknown id is kept, to be reported.
      const isSuspect =
        column > label &&
        !/^total/i.test(header.cells[column] ?? '') &&
        !isDetail(header.cells[column] ?? '') &&
        share(columns.values(column), isNumeric) > 0.5;
      return isSuspect || (isTicked && nearest(idOf(column), missing) !== undefined);
    });
    const ids = kept.map((column) => ({
      column: columns.claim(column, 'numbers'),
      id: idOf(column),
    }));
    const isRated = ({ cells }: Row): boolean => {
      const numbers = idColumns.map((column) => Number(cells[column])).filter((number) => number > 0);
      return new Set(numbers).size < numbers.length || numbers.some((number) => number > idColumns.length);
    };
    const looksRated = down === owners && share(reading.below, isRated) > 0.5;
    return {
      layout: 'matrix',
      body: columns,
      isTicked,
      criteria,
      rows: down.side,
      looksRated,
      label,
      columns: ids,
    };
  }
  if (layout === 'matrix')
    table.reporter.fail(`a matrix starts with a row of ${items.side} ids, and none was found`);
  return undefined;
}
