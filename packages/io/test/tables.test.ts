import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readProblem, writeWorkbook } from '../src/index.js';
import { file, type Files, plain, read, refusal } from './support.js';

const schools = 'school,capacity\nSão João,2\nSt. Mary’s,1\n';
const preferences =
  'student,school,rank\nZoë,São João,1\nZoë,St. Mary’s,2\n"Lee, Mei",St. Mary’s,1\nOmar,São João,1\n';
const base = { 'schools.csv': schools, 'preferences.csv': preferences };
const wanted = { Zoë: ['São João', 'St. Mary’s'], 'Lee, Mei': ['St. Mary’s'], Omar: ['São João'] };

const separated = (separator: string) => (text: string) => text.replace(/,(?! )/g, separator);
const windows1252 = (text: string) => Buffer.from(text.replaceAll('’', '\x92'), 'latin1');

describe('a file as people save it', () => {
  test.each<[string, (text: string) => Files[string]]>([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${separated('\t')(text)}`, 'utf16le')],
    ['UTF-16 big-endian without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['windows-1252', windows1252],
    ['mixed line ends', (text) => text.replace('\n', '\r\n').replace(/1\n/, '1\r')],
    ['semicolons', separated(';')],
    ['a line that declares the separator', (text) => `sep=|\n${separated('|')(text)}`],
    ['spaces before quotes', (text) => text.replace(/^"/gm, '  "').replace(/,(São João)/g, ', "$1"')],
    [
      'a title, blank rows and padding',
      (text) => `Admissions 2026,,\n,,\n${text.replaceAll('\n', ',,\n')},,\n \n`,
    ],
    ['a code fence', (text) => `\`\`\`csv\n${text}\`\`\`\n`],
    ['headers in capitals', (text) => text.replace(/^.*/, (header) => header.toUpperCase())],
  ])('with %s reads like a clean one', async (_, save) => {
    const result = await read({ 'Schools.CSV': save(schools), 'preferences.csv': save(preferences) });
    expect(result.preferences).toEqual(wanted);
    expect(result.schools.map(({ capacity }) => capacity)).toEqual([2, 1]);
  });

  test('in another script is recognised, and `encoding` overrules the guess', async () => {
    const names = ['Первая гимназия', 'Школа имени Пушкина', 'Городской лицей'];
    const text = `school,capacity\n${names.map((name) => `${name},1\n`).join('')}`;
    const cyrillic = Uint8Array.from(text, (letter) => letter.charCodeAt(0) - (letter > 'z' ? 0x350 : 0));
    const guessed = await read({ 'schools.csv': cyrillic, 'preferences.csv': 'student,school,rank\na,,' });
    expect(Object.keys(guessed.priorities)).toEqual(names);
    expect(guessed.notes).toMatch(/read as windows-1251.*`encoding`/);
    const polish = {
      'schools.csv': Buffer.from('school,capacity\n\xa3\xf3d\x9f,1', 'latin1'),
      'preferences.csv': 'a,Łódź,1',
    };
    expect((await read(polish, { encoding: 'windows-1250' })).preferences).toEqual({ a: ['Łódź'] });
  });

  test('with one stray byte is refused by line', async () => {
    const mixed = Buffer.concat([Buffer.from(preferences), windows1252('José,São João,1\n')]);
    expect(await refusal({ ...base, 'preferences.csv': mixed })).toMatch(
      /preferences.csv, line 6: .*not UTF-8/,
    );
  });

  test('with an open quote is refused by row', async () => {
    expect(await refusal({ ...base, 'preferences.csv': `${preferences}"Al,São João,1\n` })).toMatch(
      /row 6: a quote/,
    );
  });

  test('keeps characters, quotes and line ends whole across chunks', async () => {
    const ids = Array.from({ length: 20_000 }, (_, i) => `学生 "${i}", é`);
    const rows = ids.map((id) => `"${id.replaceAll('"', '""')}",São João,1\r\n`).join('');
    const files = { ...base, 'preferences.csv': `student,school,rank\r\n${rows}` };
    expect((await read(files)).problem.lists.studentIds).toEqual(ids);
    files['preferences.csv'] += 'x,nowhere,1';
    expect(await refusal(files)).toMatch(/row 20002: unknown school/);
  });
});

describe('numbers', () => {
  const costs = (...cells: string[]) => ({
    ...base,
    'costs.csv': [
      'student;school;cost',
      ...cells.map((cell, i) => `${['Zoë', 'Omar'][i]};São João;${cell}`),
    ].join('\n'),
  });

  test.each([
    [
      ['1,5', '-0,25'],
      [1.5, -0.25],
    ],
    [
      ['1.234', '2,5'],
      [1234, 2.5],
    ],
    [
      ['1,234', '2.5'],
      [1234, 2.5],
    ],
    [
      ['1.234,5', '1\u00a0000'],
      [1234.5, 1000],
    ],
    [
      ['−2', '１２'],
      [-2, 12],
    ],
    [
      ['1/4', '1e3'],
      [0.25, 1000],
    ],
  ])('%j are %j', async (cells, values) => {
    expect((await read(costs(...cells))).costs?.map(({ cost }) => cost)).toEqual(values);
  });

  test('1,234 alone needs `decimal`', async () => {
    expect(await refusal(costs('1,234'))).toMatch(/row 2: "1,234" could be 1234 or 1.234.*`decimal: point`/);
    expect((await read(costs('1,234'), { decimal: 'comma' })).costs?.[0].cost).toBe(1.234);
  });

  test.each(['', 'n/a', '#DIV/0!', 'Infinity', '0x10', '1/0', '1 2'])('%j is no cost', async (cell) => {
    expect(await refusal(costs(cell))).toMatch(/costs.csv, row 2: the cost must be a number/);
  });

  test('seats are whole, which settles 1.200 but not 1.000', async () => {
    const seats = (cell: string) => ({ ...base, 'schools.csv': schools.replace('2', cell) });
    expect((await read(seats('1.200'))).schools[0].capacity).toBe(1200);
    expect(await refusal(seats('1.000'))).toMatch(/could be 1 or 1000/);
    expect(await refusal(seats('2.5'))).toMatch(/row 2: the capacity must be a whole number/);
  });
});

describe('schools', () => {
  const activities = async (table: string, activityColumn?: string) =>
    (await read({ 'schools.csv': table, 'preferences.csv': 'ana,x,1' }, { activityColumn })).problem
      .activities;

  test('the activity goes by header, by position or by option', async () => {
    expect(await activities('Activity,Seats,School\nArt,1,x\nart ,1,y')).toEqual(['Art', 'Art']);
    expect(await activities('code,vacantes,rbd\nx,1,7', 'RBD')).toEqual(['7']);
    expect(await activities('colegio,vacantes,rbd\nx,1,7')).toEqual(['7']);
    expect(await activities('school,capacity,phone\nx,1,555')).toEqual([null]);
    await expect(activities('school,capacity,campus\nx,1,a', 'campos')).rejects.toThrow(
      /did you mean "campus"/,
    );
  });

  test('a total is no school', async () => {
    expect((await read({ ...base, 'schools.csv': `${schools}Total,3` })).schools).toHaveLength(2);
  });
});

describe('siblings', () => {
  const numbered = { 'schools.csv': 'x,4', 'preferences.csv': '1,x,1\n2,x,1\n3,x,1\n4,x,1' };

  test.each([
    'student,sibling\n1,3\n2,4',
    'mrun_1,mrun_2\n1,3\n2,4',
    '1,3\n2,4,99',
    'student,sibling 1,sibling 2,grade\n1,3,,2\n2,-,4,1',
    'student,family\n1,1\n2,2\n3,1\n4,2',
    'Student ID,Sibling group\n1,1\n2,2\n3,1\n4,2',
    'familia,alumno\nA,1\nB,2\nA,3\nB,4',
    'family,child 1,child 2\n4,1,3\n1,2,4',
  ])('%j', async (table) => {
    expect((await read({ ...numbered, 'siblings.csv': table })).siblings).toEqual([
      ['1', '3'],
      ['2', '4'],
    ]);
  });

  test('numbered families under unknown headers need a flag', async () => {
    const files = { ...numbered, 'siblings.csv': 'familia,alumno\n1,1\n1,3\n2,2\n2,4' };
    expect(await refusal(files)).toMatch(/`siblingsLayout: families`/);
    expect((await read(files, { siblingsLayout: 'families' })).siblings).toEqual([
      ['1', '3'],
      ['2', '4'],
    ]);
  });

  test('strangers are dropped with one warning', async () => {
    const { siblings, notes } = await read({ ...numbered, 'siblings.csv': 'student,sibling\n1,8\n2,9\n3,4' });
    expect(siblings).toEqual([['3', '4']]);
    expect(notes).toMatch(/row 2: sibling "8" is not in the market and is dropped \(and 1 more like it\)/);
  });
});

test('scenarios are in the order of their numbers, and replace those of a problem file', async () => {
  const { problem } = await read(base);
  const twoStage = { lambda: 2, firstStage: { absentStudents: ['Omar'] }, scenarios: [{}] };
  const result = await readProblem({
    files: [file('p.json', { ...plain(problem), twoStage })],
    scenarios: file('what-if.csv', 'scenario,change,id,value\n2,Absent-Student,Zoë\n1,capacity,São João,5'),
  });
  expect(plain(result.problem).twoStage).toMatchObject({
    ...twoStage,
    scenarios: [{ capacities: [{ school: 'São João', capacity: 5 }] }, { absentStudents: ['Zoë'] }],
  });
});

describe('files', () => {
  test('are loaded once each', async () => {
    const loaded: string[] = [];
    const files = Object.entries({ ...base, 'staff.csv': '' }).map(([name, text]) => ({
      name,
      get bytes() {
        loaded.push(name);
        return Buffer.from(text);
      },
    }));
    await readProblem({ files });
    expect(loaded).toEqual(['staff.csv', 'schools.csv', 'preferences.csv']);
  });

  test('are recognised by name, and the rest are named in a warning', async () => {
    const files = {
      'in/capacities.csv': schools,
      'in/2026 student choices (1).tsv': preferences,
      'in/staff.csv': '',
      'in/result.json': '{}',
      'in/~$costs.xlsx': '',
    };
    const result = await read(files);
    expect(result.preferences).toEqual(wanted);
    expect(result.notes).toMatch(/did not read in\/staff.csv, in\/result.json;/);
  });

  test.each<[Files, RegExp]>([
    [{ 'preferences.csv': preferences }, /there are no schools: .*`schools`/],
    [{ ...base, 'old costs.csv': '', 'new costs.csv': '' }, /both .* could be the costs/],
    [{ 'data.csv': preferences }, /there are no schools: .*`seats`/],
    [{ 'data.csv': 'a,b\nc,d' }, /data.csv: .*`preferences`/],
    [{ ...base, 'costs.csv': '' }, /costs.csv: the table is empty/],
  ])('%j are refused', async (files, message) => {
    expect(await refusal(files)).toMatch(message);
  });
});

describe('a workbook', () => {
  const edited = async (edit: (xml: string) => string) => {
    const entries = unzipSync(
      await writeWorkbook([
        { name: 'Preferences', columns: ['student', 'choice 1', 'choice 2'], rows: [[1, 7, 8]] },
        {
          name: 'Schools',
          columns: ['school', 'capacity'],
          rows: [
            ['7', 1],
            [8, 1],
          ],
        },
      ]),
    );
    entries['xl/worksheets/sheet1.xml'] = strToU8(edit(strFromU8(entries['xl/worksheets/sheet1.xml'])));
    return zipSync(entries);
  };

  test('may hold ids as numbers', async () => {
    expect((await read({ 'p.xlsx': await edited((xml) => xml) })).preferences).toEqual({ 1: ['7', '8'] });
  });

  test('with an error value is refused, not read as a blank', async () => {
    const bytes = await edited((xml) => xml.replace(/<c r="C2".*?<\/c>/, '<c r="C2" t="e"><v>#N/A</v></c>'));
    expect(await refusal({ 'p.xlsx': bytes })).toMatch(
      'p.xlsx, sheet Preferences, row 2: unknown school "#N/A"',
    );
  });

  test('with a cell in the far corner is read without it, and says so', async () => {
    const far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    const { notes } = await read({ 'p.xlsx': await edited((xml) => xml.replace('</sheetData>', far)) });
    expect(notes).toContain('ignored the stray cell XFD1048576');
  });

  test('that is too large unpacked is refused before it is unpacked', async () => {
    const bytes = Buffer.from(await edited((xml) => xml));
    bytes.writeUInt32LE(2 ** 30, bytes.indexOf('PK\x01\x02') + 24);
    expect(await refusal({ 'p.xlsx': bytes })).toMatch(/unpacked, the workbook is over 400 MiB/);
  });
});
