/** The cells of one sheet of an .xlsx workbook, so that some can be changed and all else stay as it is. */
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { limits } from '@smcut/io';
import type { Cell, Grid } from './grid.js';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const CELL = /<c\b([^>]*?)(?:\/>|>([^]*?)<\/c>)/g;

const unescaped = (xml: string): string =>
  xml.replace(/&(#?)(\w+);/g, (_, isCode: string, name: string) =>
    isCode ? String.fromCodePoint(Number(`0${name}`)) : ENTITIES[name],
  );
const escaped = (text: string): string => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const attribute = (tag: string, name: string): string =>
  unescaped(new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1] ?? '');
const textIn = (xml: string): string =>
  unescaped(Array.from(xml.matchAll(/<[tv](?: [^>]*)?>([^<]*)/g), ([, text]) => text).join(''));

/** Undefined if it is another kind of workbook, or has no such sheet. */
export function sheetGrid(bytes: Uint8Array, pick: (titles: string[]) => number): Grid | undefined {
  let size = 0;
  const entries = unzipSync(bytes, {
    filter: ({ originalSize }) => (size += originalSize) <= limits.fileBytes,
  });
  const xmlOf = (path: string): string => (path in entries ? strFromU8(entries[path]) : '');
  const sheets = xmlOf('xl/workbook.xml').match(/<sheet\b[^>]*>/g) ?? [];
  const id = attribute(sheets[pick(sheets.map((tag) => attribute(tag, 'name')))] ?? '', 'r:id');
  const link = xmlOf('xl/_rels/workbook.xml.rels')
    .match(/<Relationship\b[^>]*>/g)
    ?.find((tag) => attribute(tag, 'Id') === id);
  if (!link || size > limits.fileBytes) return undefined;
  const path = attribute(link, 'Target').replace(/^(\/xl\/)?/, 'xl/');
  const shared = (xmlOf('xl/sharedStrings.xml').match(/<si\/>|<si>[^]*?<\/si>/g) ?? []).map(textIn);

  const cellOf = (tag: string, body = ''): Cell => {
    const [, letters = '', row] = /^([A-Z]+)(\d+)$/.exec(attribute(tag, 'r')) ?? [];
    const [type, value] = [attribute(tag, 't'), textIn(body)];
    const text = type === 's' ? (shared[Number(value)] ?? '') : type === 'b' ? String(value === '1') : value;
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    return { row: Number(row), column, text: text.trim() };
  };
  const xml = xmlOf(path);
  return {
    cells: Array.from(xml.matchAll(CELL), ([, tag, body]) => cellOf(tag, body)),
    rewritten(change) {
      const sheet = xml.replace(CELL, (whole, tag: string, body?: string) => {
        const cell = cellOf(tag, body);
        const next = change(cell);
        return next === cell.text
          ? whole
          : `<c r="${attribute(tag, 'r')}" t="inlineStr"><is><t>${escaped(next)}</t></is></c>`;
      });
      return zipSync({ ...entries, [path]: strToU8(sheet) }, { level: 1 });
    },
  };
}
