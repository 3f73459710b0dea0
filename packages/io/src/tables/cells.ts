/** Several ids in one cell. */
import type { IdIndex } from '../ids.js';

const SEPARATORS = ['\n', ';', '|', '>', ',', ' '];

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
  const readings = SEPARATORS.filter((separator) => text.includes(separator)).map((separator) => ({
    separator,
    parts: rejoined(text.split(separator), separator, ids),
  }));
  const best =
    readings.find(({ parts }) => parts.every((part) => ids.has(part))) ??
    readings.find(({ separator }) => separator !== ' ');
  return best?.parts ?? [unquoted(text)].filter(Boolean);
}

/** The ids in a cell such as `a, b`, `['a', 'b']` or `a (b c)`, best first, as ties. */
export function itemsIn(cell: string, ids: IdIndex): string[][] {
  if (cell === '' || ids.has(cell)) return cell === '' ? [] : [[cell]];
  const inner = /^\[(?:[^[\]]|\[[^[\]]*\])*\]$/.test(cell) ? cell.slice(1, -1) : cell;
  const plain = split(inner, ids);
  if (plain.every((id) => ids.has(id)) || (ids.ids.length === 0 && !/[[{]/.test(inner)))
    return plain.map((id) => [id]);
  return inner
    .split(/([[({][^[\](){}]*[\])}])/)
    .flatMap((piece, i) => (i % 2 ? [split(piece.slice(1, -1), ids)] : split(piece, ids).map((id) => [id])));
}

/** Whether a cell is no id, but a list of them. */
export function isList(cell: string, ids: IdIndex): boolean {
  if (ids.has(cell) || !/[\s;|>,[]/.test(cell)) return false;
  const listed = itemsIn(cell, ids).flat();
  return 2 * listed.filter((id) => ids.has(id)).length > listed.length;
}
