// A real spreadsheet saves what we read, and opens what we write.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as XLSX from '@e965/xlsx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, expect, test, vi } from 'vitest';
import { writeProblem } from '../src/index.js';
import { plain, read } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'smcut-office-'));
afterAll(() => rmSync(folder, { recursive: true }));
const isInstalled = spawnSync('soffice', ['--version']).status === 0;

function savedAs(format, bytes) {
  writeFileSync(join(folder, 'book.xlsx'), bytes);
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  spawnSync('soffice', [profile, '--headless', '--convert-to', format, '--outdir', 'saved', 'book.xlsx'], {
    cwd: folder,
  });
  return { [`book.${format}`]: readFileSync(join(folder, 'saved', `book.${format}`)) };
}

function concealing() {
  const book = XLSX.utils.book_new();
  const preferences = XLSX.utils.aoa_to_sheet([
    ['student', 'choice 1'],
    ['Ada', 'Oak'],
    ['Bo', 'Oak'],
  ]);
  preferences['!rows'] = [{}, {}, { hidden: true }];
  XLSX.utils.book_append_sheet(book, preferences, 'preferences');
  XLSX.utils.book_append_sheet(
    book,
    XLSX.utils.aoa_to_sheet([
      ['school', 'capacity'],
      ['Oak', { t: 'n', v: 0, f: '1+1' }],
    ]),
    'schools',
  );
  XLSX.utils.book_set_sheet_visibility(book, 'schools', 1);
  return XLSX.write(book, { type: 'buffer' });
}

test('a formula stored as 0 in a workbook that asks to be recalculated is pointed out', async () => {
  const parts = unzipSync(concealing());
  parts['xl/workbook.xml'] = strToU8(
    strFromU8(parts['xl/workbook.xml']).replace('</workbook>', '<calcPr fullCalcOnLoad="1"/></workbook>'),
  );
  expect((await read({ 'book.xlsx': zipSync(parts) })).notes).toContain('the formula in B2 is stored as 0');
});

for (const format of ['xlsx', 'xls', 'ods'])
  test(
    `LibreOffice keeps a problem whole as .${format}, and what it hides is pointed out`,
    { timeout: 120_000 },
    async ({ skip }) => {
      skip(!isInstalled, 'LibreOffice is not installed');
      const { problem } = await read({
        'market.json': {
          students: ['007', '=1+1', 'Zoë, 学'].map((id) => ({ id, preferences: ['1/2', 'Oak'] })),
          schools: ['1/2', 'Oak'].map((id) => ({ id, capacity: 1, priorities: ['=1+1', '007', 'Zoë, 学'] })),
        },
      });
      const {
        files: [{ bytes }],
      } = await writeProblem(problem, 'xlsx');
      const complaints = vi.spyOn(console, 'error');
      expect(plain((await read(savedAs(format, bytes))).problem)).toEqual(plain(problem));
      expect(complaints).not.toHaveBeenCalled();
      const { notes } = await read(savedAs(format, concealing()));
      expect(notes).toMatch(/sheet preferences.*row 3 is hidden/);
      expect(notes).toMatch(/sheet schools.*this sheet is hidden/);
    },
  );

for (const format of ['xlsx', 'xls', 'ods'])
  test(
    `a survey with dates, ticks and formulas is read from LibreOffice's .${format}`,
    { timeout: 120_000 },
    async ({ skip }) => {
      skip(!isInstalled, 'LibreOffice is not installed');
      const on = (day) => ({ t: 'n', v: 46_080 + day, z: 'd.m.yyyy h:mm' });
      const [empty, failed] = ['""', 'NA()'].map((f) => ({ t: 's', v: '', f }));
      const book = XLSX.utils.book_new();
      const sheets = {
        'Antworten 1': [
          ['Zeitstempel', 'Name', 'family', 'Oak', 'Elm'],
          [on(30), 'Ada', failed, true, empty],
          [on(2.5), 'Ada', failed, false, true],
          [on(3.5), 'Bo', failed, false, true],
        ],
        Kurse: [
          ['Kurs', 'Plätze'],
          ['Oak', 2],
          ['Elm', 2],
        ],
      };
      for (const [title, rows] of Object.entries(sheets))
        XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), title);
      const { preferences, problem } = await read(savedAs(format, XLSX.write(book, { type: 'buffer' })), {
        latest: true,
      });
      expect(preferences).toEqual({ Ada: ['Oak'], Bo: ['Elm'] });
      expect(problem.siblings).toHaveLength(0);
    },
  );
