import { describe, expect, test } from 'vitest';
import {
  findId,
  formatOf,
  lotteryTable,
  parseNumber,
  readMatching,
  readProblem,
  writeCsv,
  writeWorkbook,
} from '../src/index.js';
import { file, type Files, read } from './support.js';

const market = {
  'schools.csv': 'school,capacity\nnorth,1\n-south,1',
  'preferences.csv': 'student,choice 1\n=1+1,north\nZoë,north\n007,north\nben,-south',
};
const { problem } = await read(market);

describe('a matching', () => {
  const table = {
    name: 'matching',
    columns: ['student', 'school', 'rank'],
    rows: [
      ['=1+1', '-south', -1],
      ['Zoë', null, null],
      ['ben', 'north', 1],
    ],
  };

  test('is written with formulas as text, and a byte-order mark if it needs one', async () => {
    expect(Buffer.from(await writeCsv(table)).toString()).toBe(
      `\ufeffstudent,school,rank\n"'=1+1","'-south",-1\nZoë,,\nben,north,1\n`,
    );
    expect(Buffer.from(await writeCsv({ columns: ['a', 'b'], rows: [] })).toString()).toBe('a,b\n');
  });

  test.each<[string, () => Promise<Files[string]> | Files[string]]>([
    ['ours.csv', () => writeCsv(table)],
    ['ours.xlsx', () => writeWorkbook([lotteryTable(problem), table])],
    [
      'ours.json',
      () => ({ matched: 2, matching: table.rows.map(([student, school]) => ({ student, school })) }),
    ],
    ['bare.txt', () => 'ZOË\n=1+1\t-south\nben\tnorth'],
    ['theirs.csv', () => 'Round 1\n\nAssigned school;Pupil\n-south;=1+1\nunassigned;Zoë\nNorth;ben'],
    ['foreign.csv', () => 'alumno,colegio\n=1+1,-south\nZoë,NA\nben,north'],
  ])('is read from %s, telling unplaced from not mentioned', async (name, content) => {
    const { schools, mentioned } = await readMatching(file(name, await content()), problem);
    expect([[...schools], [...mentioned]]).toEqual([
      [1, -1, -1, 0],
      [1, 1, 0, 1],
    ]);
  });

  test.each([
    ['m.csv', 'student,school\nben,nroth', /m.csv, row 2: unknown school "nroth"; did you mean "north"/],
    ['m.csv', 'student,school\nben,north\nben,', /row 3: student "ben" appears twice/],
    ['m.json', '{"values": [1]}', /matching: expected a list/],
  ])('in %s as %j is refused', async (name, text, message) => {
    await expect(readMatching(file(name, text), problem)).rejects.toThrow(message);
  });
});

describe('the lottery table', () => {
  test.each(['single', 'multiple'] as const)('shows the %s draw that ordered the lists', async (tieBreak) => {
    const drawn = (await read(market, { tieBreak, seed: 7 })).problem;
    const north = Array.from(
      drawn.lists.priorities.items.subarray(0, 3),
      (student) => drawn.lists.studentIds[student],
    );
    const rows = [...lotteryTable(drawn).rows];
    expect(rows.map(([, id]) => id).filter((id) => id !== 'ben')).toEqual(north);
    expect(rows[0]).toEqual(['student', rows[0][1], 1, tieBreak === 'single' ? null : 'north', 7]);
  });

  test('is empty when nothing was drawn', () => {
    expect([...lotteryTable(problem).rows]).toEqual([]);
  });
});

test('findId forgives spaces, case and Unicode form, and suggests for the rest', async () => {
  expect(findId(problem, 'student', ' ZOE\u0308')).toBe(1);
  expect(findId(problem, 'school', 'north')).toBe(0);
  expect(() => findId(problem, 'student', '7')).toThrow('unknown student "7"; did you mean "007"?');
  const twins = await read({ ...market, 'preferences.csv': 'student,choice 1\nal,north\nAl,north' });
  expect(findId(twins.problem, 'student', 'Al')).toBe(1);
  expect(() => findId(twins.problem, 'student', 'AL')).toThrow('could be "al" or "Al"');
});

test.each([
  ['AB-1', 'STRASSE', '17'],
  ['ab-1', 'strasse', '17'],
  ['Ab-1', 'Strasse', '17'],
])('findId forgives the same whatever the case of all ids: %s', (...studentIds) => {
  const find = (text) => findId({ lists: { ...problem.lists, studentIds } }, 'student', text);
  expect(['aB - 1', 'ＳＴＲＡＳＳＥ', '17.0'].map(find)).toEqual([0, 1, 2]);
  expect(() => find('straße')).toThrow(/unknown student/);
});

test('parseNumber takes decimals, fractions and percentages, and nothing else', () => {
  expect(['1/3', ' -2.5e1 ', '25%', '1 / 8'].map(parseNumber)).toEqual([1 / 3, -25, 0.25, 0.125]);
  expect(['', '1/0', '1/2/3', '0x1', '1e999', '1,5', 'NaN'].map(parseNumber)).toEqual(
    Array(7).fill(undefined),
  );
});

test('formatOf goes by the extension', () => {
  expect(['a/b.TSV', 'p.yml', 'p.txt', 'p.pdf', 'csv'].map(formatOf)).toEqual([
    'csv',
    'yaml',
    'glasgow',
    undefined,
    undefined,
  ]);
});

test('text in place of bytes is named as the fault', async () => {
  await expect(readProblem({ files: [{ name: 'a.json', bytes: '{}' }] })).rejects.toThrow(
    /a.json.*Uint8Array/,
  );
});

test.each([
  ['unknown-school', { ...market, 'preferences.csv': 'student,choice 1\nana,north\nben,far away' }],
  ['duplicate-id', { ...market, 'schools.csv': 'school,capacity\nnorth,1\n-south,1\nnorth,2' }],
  ['missing-schools', { 'preferences.csv': market['preferences.csv'] }],
  ['bad-input', { ...market, 'schools.csv': 'school,capacity\nnorth,1\n-south,many' }],
])("the code %s depends on neither users' text nor our wording", async (code, files) => {
  const named = Object.entries(files).map(([name, text]) => file(name, text));
  await expect(readProblem({ files: named })).rejects.toMatchObject({ code });
});

test('a saved lottery is read whatever the case of its headers', async () => {
  const files = Object.entries(market).map(([name, text]) => file(name, text));
  const drawn = (await readProblem({ files }, { seed: 5 })).problem;
  const table = lotteryTable(drawn);
  const capitals = await writeCsv({ ...table, columns: table.columns.map((name) => name.toUpperCase()) });
  const again = await readProblem({ files, lottery: file('lottery.csv', capitals) });
  expect(drawn.lists.priorities).not.toEqual(problem.lists.priorities);
  expect(again.problem.lists.priorities).toEqual(drawn.lists.priorities);
});
