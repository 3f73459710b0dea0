import { expect, test } from 'vitest';
import { gridOf } from '../src/worker/grid/open.js';
import { workbook } from './steps.js';

const cellsOf = async (name: string, bytes: Uint8Array, sheet = 0) =>
  (await gridOf({ name, bytes }, undefined, () => sheet))?.cells.map(
    ({ row, column, text }) => `${row}.${column} ${text}`,
  );

test.each([',', ';', '\t'])('changes one cell of text parted by %j, and nothing else', async (mark) => {
  const text = 'name~"choice"~note\r\n"Lee, ""Al"""~old~"two\nlines"\r\n\r\nbo~~old'.replaceAll('~', mark);
  const grid = await gridOf({ name: 'a.csv', bytes: Buffer.from(text) }, undefined, () => 0);
  expect(grid?.cells.filter(({ row }) => row === 2).map(({ text }) => text)).toEqual([
    'Lee, "Al"',
    'old',
    'two\nlines',
  ]);
  const bytes = grid?.rewritten(({ column, text }) => (column === 2 && text === 'old' ? 'a "b", c' : text));
  expect(new TextDecoder().decode(bytes).replaceAll('\r', '')).toBe(
    text.replace('old', '"a ""b"", c"').replaceAll('\r', ''),
  );
});

test('changes one cell of one sheet, and keeps markup as text', async () => {
  const bytes = await workbook({ 'R&D': 'a,b\nold,x', Second: 'a,b\nold,old' });
  const grid = await gridOf({ name: 'a.xlsx', bytes }, undefined, (titles) => titles.indexOf('R&D'));
  const next = grid?.rewritten(({ text }) => (text === 'old' ? '</t>$& & co' : text)) ?? bytes;
  expect(await cellsOf('a.xlsx', next)).toEqual(['1.1 a', '1.2 b', '2.1 </t>$& & co', '2.2 x']);
  expect(await cellsOf('a.xlsx', next, 1)).toEqual(['1.1 a', '1.2 b', '2.1 old', '2.2 old']);
});

test('gives no cells for a damaged or older workbook', async () => {
  expect(await cellsOf('a.xlsx', Buffer.from('PK\x03\x04 cut'))).toBeUndefined();
  expect(await cellsOf('a.xls', Buffer.from('old'))).toBeUndefined();
});
