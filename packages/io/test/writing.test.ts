import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { writeCsv, writeProblem, writeWorkbook } from '../src/index.js';
import { read } from './support.js';

const marketOf = (ids: string[]) => ({
  students: ids.map((id) => ({ id, preferences: ['north'] })),
  schools: [{ id: 'north', capacity: 1, priorities: ids }],
});

test('CSV quotes whatever another program may split at', async () => {
  const bytes = await writeCsv({
    columns: ['id', 'n'],
    rows: ['a;=2+2', 'a\tb', 'a|b', 'ab'].map((id) => [id, -1]),
  });
  expect(strFromU8(bytes)).toBe('id,n\n"a;=2+2",-1\n"a\tb",-1\n"a|b",-1\nab,-1\n');
});

test('a workbook holds every character of its text', async () => {
  const texts = [
    'a\x01b',
    'a\rb',
    'a\r\nb',
    'a\x7f\x9fb',
    'a\ufffd',
    'a\uffff',
    'a\ud800',
    'a\u{1ffff}',
    '🙂',
  ];
  texts.push('_x0041_', '_x005F_x0041_', '_x0041\x01', ' a ', 'constructor', '__proto__');
  const bytes = await writeWorkbook([
    { name: 'ids', columns: ['toString'], rows: texts.map((text) => [text]) },
  ]);
  const xml = strFromU8(unzipSync(bytes)['xl/sharedStrings.xml']);
  const stored = Array.from(xml.matchAll(/<t[^>]*>([^<]*)<\/t>/g), ([, text]) =>
    text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))),
  );
  expect(stored).toEqual(['toString', ...texts]);
  expect(xml).toContain('xml:space="preserve"> a <');
  expect(xml).not.toContain('\r');
});

test('ids come back from a workbook as they went in', async () => {
  const ids = ['a\x01b', 'ab', 'a\ufffdb', '_x0041_', 'A', 'a\x7fb'];
  const { files } = await writeProblem((await read({ 'p.json': marketOf(ids) })).problem, 'xlsx');
  expect((await read({ 'p.xlsx': files[0].bytes })).problem.lists.studentIds).toEqual(ids);
});

test.each(['1.1', '1.2'] as const)('ids are text to a reader of YAML %s', async (version) => {
  const ids = [
    'no',
    'On',
    'y',
    '1:20',
    '0o7',
    '010',
    '1_000',
    '0b1',
    '2026-03-01',
    '~',
    '1e3',
    '.inf',
    '=',
    '<<',
  ];
  const { files } = await writeProblem((await read({ 'p.json': marketOf(ids) })).problem, 'yaml');
  const text = strFromU8(files[0].bytes);
  for (const id of ids) expect(text).toContain(`id: "${id}"`);
  expect(parse(text, { version })).toMatchObject(marketOf(ids));
});

test.each(['a,b', 'a\nb', ' a', 'a ', '-a', 'a"b', '\ufeffa'])(
  '%j is quoted wherever it stands in a row',
  async (cell) => {
    for (const row of [
      [cell, 'x'],
      ['x', cell],
    ]) {
      const [, ...lines] = Buffer.from(await writeCsv({ columns: ['p', 'q'], rows: [row] }))
        .toString()
        .split('\n');
      expect(lines.join('\n')).toContain('"');
    }
  },
);
