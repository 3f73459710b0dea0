import { utils, write } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../src/index.js';
import { outcome, read, refusal } from './support.js';

const rows = Array.from({ length: 150 }, (_, i) => [`student ${i}`, i % 3 ? 'north' : 'south', 1]);

function workbook(bookType: 'xlsx' | 'xls' | 'ods'): Buffer {
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet([['student', 'school', 'rank'], ...rows]), 'preferences');
  return write(book, { type: 'buffer', bookType, compression: true }) as Buffer;
}

test.each(['xlsx', 'xls', 'ods'] as const)(
  'a cut or blanked .%s file is refused, or read whole',
  async (type) => {
    const bytes = workbook(type);
    const open = (own: Uint8Array): ReturnType<typeof read> => read({ [`book.${type}`]: own }, { seats: 1 });
    const { preferences } = await open(bytes);
    expect(Object.keys(preferences)).toHaveLength(rows.length);
    for (let at = 100; at < bytes.length - 600; at += Math.floor(bytes.length / 25)) {
      expect(await outcome(open(bytes.subarray(0, at)))).toBeInstanceOf(InputError);
      const blanked = await outcome(open(Buffer.from(bytes).fill(0, at, at + 64)));
      if (!(blanked instanceof InputError)) expect(blanked.preferences).toEqual(preferences);
    }
  },
);

test('a sheet that was cut before it was packed, or changed after, is refused', async () => {
  const parts = unzipSync(workbook('xlsx'));
  const name = 'xl/worksheets/sheet1.xml';
  const changed = Buffer.from(zipSync(parts, { level: 0 }));
  changed.write('S', changed.indexOf('student 7'));
  for (const bytes of [changed, zipSync({ ...parts, [name]: parts[name].subarray(0, 5000) })])
    expect(await refusal({ 'book.xlsx': bytes }, { seats: 1 })).toMatch(
      /damaged, in "xl\/worksheets\/sheet1.xml"/,
    );
});

test('an .xls file whose sectors go round is refused', async () => {
  const bytes = workbook('xls');
  const table = 512 * (bytes.readInt32LE(76) + 1);
  bytes.writeInt32LE(10, table + 4 * 12);
  expect(await refusal({ 'book.xls': bytes }, { seats: 1 })).toMatch(/damaged/);
});
