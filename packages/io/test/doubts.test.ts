// Where another reading would change a seat, the reader asks. Each advice is followed here, and must lose nobody.
import { describe, expect, test } from 'vitest';
import { findId } from '../src/index.js';
import { read, refusal } from './support.js';

const schools = 'school,capacity\nOak,2\nElm,2\n';
const form = (text) => ({ 'schools.csv': schools, 'preferences.csv': text });
const latest = { latest: true };

describe('columns of known ids', () => {
  const preferences = 'student,choice 1\n1001,Oak\n1002,Oak\n';
  test.each([
    ['rol', '"[1002,1001]"', { rol: 'list' }],
    ['eins,zwei', '1002,1001', { eins: 'choice', zwei: 'choice' }],
  ])('under %s are asked about', async (headers, cells, columns) => {
    const files = {
      'preferences.csv': preferences,
      'schools.csv': `school,capacity,${headers}\nOak,1,${cells}\n`,
    };
    expect(await refusal(files)).toMatch(/students; if they are the priorities/);
    expect((await read(files, { columns })).priorities.Oak).toEqual(['1002', '1001']);
    const ignored = Object.fromEntries(Object.keys(columns).map((header) => [header, 'ignored']));
    expect((await read(files, { columns: ignored })).students).toHaveLength(2);
  });

  test('get a warning where they can be no ranking', async () => {
    const { notes } = await read({
      ...form(preferences),
      'students.csv': 'student,tier,near\n1001,1,Oak\n1002,2,Elm\n',
    });
    expect(notes).toMatch(/"near", which holds schools/);
  });
});

describe('namesakes', () => {
  test.each(['Name,Vorname', 'Nom,Prénom', 'Apellidos,Nombre', 'Name,First name', '姓,名'])(
    'under %s are told apart',
    async (headers) => {
      for (const options of [{}, latest])
        expect(
          (await read(form(`${headers},choice 1\nHolm,Ada,Oak\nHolm,Bo,Elm\n`), options)).preferences,
        ).toEqual({ 'Ada Holm': ['Oak'], 'Bo Holm': ['Elm'] });
    },
  );

  test.each([
    ['Block', 'morning', 'afternoon'],
    ['Term', '1', '2'],
    ['Class', '5a', '5b'],
    ['Keresztnév', 'Anna', 'Bence'],
  ])('rows that differ in %s are never merged', async (header, one, other) => {
    const files = form(`student,${header},choice 1\nAda,${one},Oak\nAda,${other},Elm\n`);
    for (const options of [{}, latest])
      expect(await refusal(files, options)).toContain(`differ in "${header}"`);
    expect((await read(files, { ...latest, columns: { [header]: 'ignored' } })).preferences).toEqual({
      Ada: ['Elm'],
    });
  });

  test('nor are they in a long table', async () =>
    expect(await refusal(form('student,week,school,rank\nAda,A,Oak,1\nAda,B,Elm,1\n'))).toContain(
      'differ in "week"',
    ));

  const sentBy = (one, other) =>
    form(
      `Email,Name,choice 1\na@example.org,${one},Oak\nb@example.org,Cy Dahl,Oak\nA@example.org,${other},Elm\n`,
    );
  test.each(['A. Holm', 'Holm, Ada', 'Åda Holm'])('%s at the address of Ada Holm is she', async (name) => {
    const files = sentBy('Ada Holm', `"${name}"`);
    expect(await refusal(files)).toContain('a@example.org');
    expect((await read(files, latest)).preferences).toEqual({ 'Cy Dahl': ['Oak'], [name]: ['Elm'] });
  });

  test('twins at one address both keep their forms', async () => {
    const files = sentBy('Maria Holm', 'Mario Holm');
    expect(await refusal(files, latest)).toContain('if two, ignore "Email"');
    expect((await read(files, { ...latest, columns: { Email: 'ignored' } })).students).toHaveLength(3);
    expect((await read(sentBy('Ada Holm', 'Bo Holm'), latest)).students).toHaveLength(3);
  });
});

describe('the later form', () => {
  const sentAt = (one, other) => form(`Timestamp,Name,choice 1\n"${one}",Ada,Oak\n"${other}",Ada,Elm\n`);
  test.each([
    ['2026/03/05 11:00:00 a. m. GMT-3', '2026/03/05 2:15:30 p. m. GMT-3'],
    ['2026/03/05 12:30:00 午後 GMT+9', '2026/03/05 1:15:30 午後 GMT+9'],
    ['2026/03/05 午前11:00:00', '2026/03/05 午後2:15:30'],
    ['2026. 3. 5 오전 11:00:00', '2026. 3. 5 오후 2:15:30'],
    ['5. 3. 2026 10:00:00', '2. 4. 2026 10:00:00'],
    ['13/03/2026 10:00', '02/04/2026 09:00'],
    ['3/13/26 11:00 AM', '3/13/26 1:00\u202fPM'],
    ['05/03/2026 9.05.00', '05/03/2026 10.00.00'],
    ['28 de febrero de 2026 10:00', '1 de marzo de 2026 9:00'],
    ['Mar 31, 2026 10:00', 'Apr 1, 2026 9:00'],
    ['2026-03-05T12:00:00+02:00', '2026-03-05T11:00:00Z'],
    ['46086.25', '46086.5'],
  ])('of %s and %s is the second, in either row', async (earlier, later) => {
    expect((await read(sentAt(earlier, later), latest)).preferences.Ada).toEqual(['Elm']);
    expect((await read(sentAt(later, earlier), latest)).preferences.Ada).toEqual(['Oak']);
  });

  test.each([
    ['5/3/2026 10:00', '2/4/2026 10:00'],
    ['2026/03/05 11:00 asubuhi', '2026/03/05 2:00 mchana'],
    ['2026-03-05 11:00', ''],
  ])('of %s and %s is in doubt', async (one, other) =>
    expect(await refusal(sentAt(one, other), latest)).toContain('do not tell which form of "Ada" is later'),
  );

  test('goes by completion, also under a saved mapping and in a grid', async () => {
    const files = form(
      'Start time,Completion time,Name,Rank [Oak],Rank [Elm]\n2026-03-02 09:00,2026-03-02 11:30,Ada,1,\n2026-03-02 10:00,2026-03-02 10:05,Ada,,1\n2026-03-02 10:00,2026-03-02 10:05,Bo,,1\n2026-03-02 10:00,2026-03-02 10:05,Cy,,1\n2026-03-02 10:00,2026-03-02 10:05,Di,,1\n2026-03-02 10:00,2026-03-02 10:05,Ed,,1\n',
    );
    const mapping = {
      tables: [{ table: 'preferences', columns: [{ header: 'Completion time', role: 'ignored' }] }],
    };
    for (const options of [latest, { ...latest, mapping }])
      expect((await read(files, options)).preferences.Ada).toEqual(['Oak']);
  });
});

test.each(['#N/A', '#REF!', '#¡VALOR!', 'No', '0', 'unknown', 'FALSE', 'N'])(
  '%s is no family',
  async (cell) => {
    const { siblings, notes } = await read(
      form(`student,family,choice 1\nAda,${cell},Oak\nBo,${cell},Oak\nCy,F1,Elm\nDi,F1,Elm\n`),
    );
    expect(siblings).toEqual([['Cy', 'Di']]);
    expect(notes).toMatch(/as none/);
  },
);

test.each([
  [2, [['s0', 's1']]],
  [5, undefined],
])('an x on %d rows and nothing else is pointed out', async (count, expected) => {
  const rows = Array.from({ length: 6 }, (_, i) => `s${i},${i < count ? 'x' : ''},Oak`);
  const { siblings, notes } = await read(form(`student,family,choice 1\n${rows.join('\n')}`));
  expect(siblings).toEqual(expected);
  expect(notes).toContain('the family "x"');
});

test('a column of schools that a rule reads is not called ignored', async () => {
  const files = form('student,choice 1,choice 2,Sibling already at\nAda,Oak,Elm,Elm\nBo,Elm,Oak,\n');
  expect((await read(files)).notes).toContain('Sibling already at');
  expect((await read(files, { attributes: ['sibling_already_at'] })).notes).not.toContain(
    'Sibling already at',
  );
});

test('families may be counted from 0, and a very large one is pointed out', async () => {
  const rows = [0, 0, ...Array(9).fill(1)].map((family, i) => `s${i},${family},Oak`);
  const { siblings, notes } = await read(form(`student,family,choice 1\n${rows.join('\n')}`));
  expect(siblings.map(({ length }) => length)).toEqual([2, 9]);
  expect(notes).toContain('the family "1" has 9 students');
});

test("a spreadsheet's error is no id", async () =>
  expect(await refusal(form('Name,choice 1\nAda,Oak\n#N/A,Elm\n'))).toContain("a spreadsheet's error"));

test('a comment is skipped, and a row that may be struck out is asked about', async () => {
  const head = 'student,choice 1\nAda,Oak\n# late, by post\nBo,Elm\n';
  expect(Object.keys((await read(form(head))).preferences)).toEqual(['Ada', 'Bo']);
  expect(await refusal(form(`${head}#Cy,Oak\n`))).toContain('starts with "#"');
  expect((await read(form(`${head}#Cy,Oak\n`), { columns: { student: 'student' } })).students).toHaveLength(
    3,
  );
  expect((await read(form('student,choice 1\n#1,Oak\n#2,Elm\n'))).students).toHaveLength(2);
});

test('N and NO are zones among zones', async () => {
  const { students } = await read(form('student,Zone,choice 1\nAda,N,Oak\nBo,NO,Oak\nCy,S,Oak\n'), {
    columns: { Zone: 'group' },
  });
  expect(students.map(({ groups }) => groups)).toEqual([['N'], ['NO'], ['S']]);
});

test('ticks are ties', async () =>
  expect((await read(form('Name,Oak,Elm\nAda,Yes,No\nBo,,ja\nCy,no,no\n'))).preferences).toEqual({
    Ada: ['Oak'],
    Bo: ['Elm'],
    Cy: [],
  }));

test("a school's quotas add up, and are its reserves", async () => {
  const { schools } = await read({
    'preferences.csv': 'student,group,choice 1\nAda,aid,Oak\n',
    'schools.csv': 'school,quota,vacancies\nOak,aid,1\nElm,general,2\nOak,general,3\n',
  });
  expect(schools).toMatchObject([
    { id: 'Oak', capacity: 4, reserves: [{ group: 'aid', seats: 1 }] },
    { id: 'Elm', capacity: 2 },
  ]);
});

test('"Project preferences" are the students\' if no other table is', async () => {
  const files = { 'projects.csv': schools, 'Project Preferences.csv': 'Name,choice 1\nAda,Oak\nBo,Oak\n' };
  expect((await read(files)).preferences.Ada).toEqual(['Oak']);
  const ranked = {
    'schools.csv': schools,
    'responses.csv': files['Project Preferences.csv'],
    'project preferences.csv': 'project,choice 1,choice 2\nOak,Bo,Ada\n',
  };
  expect((await read(ranked)).priorities.Oak).toEqual(['Bo', 'Ada']);
});

test("Windows' Korean syllables are kept", async () => {
  const bytes = Buffer.concat([
    Buffer.from('student,choice 1\n'),
    Buffer.from('b1e88c638141c652', 'hex'),
    Buffer.from(',Oak\n'),
  ]);
  expect((await read(form(bytes), { encoding: 'cp949' })).students[0].id).toBe('김똠갂힣');
});

test('and do not hide that the text is Korean', async () => {
  const names =
    'b1e88c63 c0ccc1f6c0ba b9dab9cebcf6 c1a4c7cfb3aa c0ccbcf6bec6 c1b6c0babcad c7d1c1f6bfec bcadc0afc1f8';
  const bytes = Buffer.concat([
    Buffer.from('student,choice 1\n'),
    ...names.split(' ').map((name) => Buffer.from(`${name}2c4f616b0a`, 'hex')),
  ]);
  expect((await read(form(bytes))).students[0].id).toBe('김똠');
});

test.each([
  'Student ID,Name,choice 1\n41,Ada Holm,Oak\n42,Bo Dahl,Elm\n',
  'Student ID,Name,school,rank\n41,Ada Holm,Oak,1\n42,Bo Dahl,Elm,1\n',
])('a name stays beside its id, and finds it', async (text) => {
  const { problem } = await read(form(text));
  expect(problem.names).toEqual(['Ada Holm', 'Bo Dahl']);
  expect(findId(problem, 'student', 'bo dahl')).toBe(1);
});
