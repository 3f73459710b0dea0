/** Several ids in one cell. */
import type { IdIndex } from '../build/ids.js';
import { meansBlank, meansNoChoice } from './vocabulary.js';
import { share } from './header.js';

const SEPARATORS = ['\n', ';', '|', '>', ','];
/** These also stand within ids. */
const RARE_SEPARATORS = ['、', '，', '；', ' - ', '/', ' '];
const NUMBERING = /(?:^|[\s,;]+)\d+[.)]\s+/;

const BRACKETED = /^\[((?:[^[\]]|\[[^[\]]*\])*)\]$/;
/** As Python and R print a list. Without quotes or the `c`, parentheses hold a tie. */
const TUPLE = /^(?:c\(|\((?=['"]))([^()]*)\)$/;

const unquoted = (text: string): string => text.trim().replace(/^(['"])(.*)\1$/s, '$2');

/** Joins neighbouring parts again where an id has the separator in it. */
function rejoined(parts: string[], separator: string, ids: IdIndex): string[] {
  const found: string[] = [];
  for (let first = 0, end; first < parts.length; first = end) {
    end = Math.min(parts.length, first + 6);
    while (end > first + 1 && !ids.has(unquoted(parts.slice(first, end).join(separator)))) end--;
    found.push(unquoted(parts.slice(first, end).join(separator)));
  }
  return found.filter(Boolean);
}

/** By the first separator that gives known ids only, or else by the first that there is. */
function split(text: string, ids: IdIndex): string[] {
  if (/^1[.)]\s/.test(text)) {
    const parts = text.split(NUMBERING).slice(1);
    if (parts.length > 1 && parts.every((part) => ids.has(part))) return parts;
  }
  const readings = [...SEPARATORS, ...RARE_SEPARATORS]
    .filter((separator) => text.includes(separator))
    .map((separator) => ({
      separator,
      parts: rejoined(text.split(separator), separator, ids),
    }));
  const best =
    readings.find(({ parts }) => parts.every((part) => ids.has(part))) ??
    readings.find(({ separator }) => SEPARATORS.includes(separator));
  return best?.parts ?? [unquoted(text)].filter(Boolean);
}

/** The ids in a cell such as `a, b`, `['a', 'b']`, `a (b c)` or `a > b = c`, best first, as ties. */
export function itemsIn(cell: string, ids: IdIndex): string[][] {
  if (cell === '' || ids.has(cell)) return cell === '' ? [] : [[cell]];
  const inner = (BRACKETED.exec(cell) ?? TUPLE.exec(cell))?.[1] ?? cell;
  const plain = split(inner, ids);
  if (plain.every((id) => ids.has(id)) || (ids.ids.length === 0 && !/[[{]/.test(inner)))
    return plain.map((id) => [id]);
  if (/[>=]/.test(inner) && !/[[({]/.test(inner))
    return inner.split('>').map((tie) => tie.split('=').flatMap((part) => split(part, ids)));
  return inner
    .split(/([[({][^[\](){}]*[\])}])/)
    .flatMap((piece, i) => (i % 2 ? [split(piece.slice(1, -1), ids)] : split(piece, ids).map((id) => [id])));
}

/** Whether a cell is no id, but a list of them. */
export function isList(cell: string, ids: IdIndex): boolean {
  if (ids.has(cell) || !/[\s;|>=,[/、，；]/.test(cell)) return false;
  const listed = itemsIn(cell, ids).flat();
  return 2 * listed.filter((id) => ids.has(id)).length > listed.length;
}

/** Whether some of these cells are lists, and most are lists or ids. */
export const holdsLists = (cells: readonly string[], ids: IdIndex): boolean =>
  cells.some((cell) => isList(cell, ids)) && share(cells, (cell) => ids.has(cell) || isList(cell, ids)) > 0.5;

/**
 * A form's grid heads each column with the question, and then the id: in brackets, or after a dash. Only in what
 * `isMatrix` for certain does `Project 3` stand for the id 3.
 */
export function idInHeader(header: string, ids: IdIndex, isMatrix = false): string {
  if (ids.has(header)) return header;
  const number = isMatrix ? /^\p{L}+[ _]?(\d+)$/u.exec(header)?.[1] : undefined;
  if (number && ids.has(number)) return number;
  const tail = / - (.+)$/s.exec(header)?.[1];
  return /\[([^[\]]+)\]$/.exec(header)?.[1] ?? (tail && ids.has(tail) && !/^\d+$/.test(tail) ? tail : header);
}

/** Whether a cell is a common way to fill up a list. */
export const isFiller = (cell: string): boolean =>
  cell === '0' || cell === '-1' || meansBlank(cell) || meansNoChoice(cell);
