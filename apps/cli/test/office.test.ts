import { expect, test } from 'vitest';
import { json, listFolder, read, smcut, write } from './shell.js';

const students = ['ana', 'ben', 'cleo', 'dev'].map((id) => ({ id, preferences: ['north', 'south'] }));
const schools = [
  { id: 'north', capacity: 1 },
  { id: 'south', capacity: 2 },
];

test('a result keeps its lottery when the rows are sorted, and the summary advises by-id', async () => {
  write('may.json', JSON.stringify({ students, schools }));
  write('june.json', JSON.stringify({ students: students.toReversed(), schools }));
  expect((await smcut('solve may.json --seed 3 --out first.csv')).stdout).toMatch(/order of rows.*by-id/);
  expect(await json('verify june.json --matching first.csv')).toMatchObject({
    stable: true,
    lottery: { source: 'saved' },
  });
  const [may, june] = await Promise.all([
    json('solve may.json --seed 3'),
    json('solve june.json --lottery first.csv'),
  ]);
  expect(june.matching).toEqual(may.matching.toReversed());
  expect((await smcut('solve may.json --tie-break by-id')).stdout).not.toContain('order of rows');
});

test('fill takes a table of changes, and reassign warns that it undoes them', async () => {
  await smcut('solve district.json --out first.csv');
  write(
    'changes.csv',
    'student,status,school,capacity\nAna Adler,declined,,\nGus Diaz,accepted,,\n,,Dunmore,1\n',
  );
  const { stderr } = await smcut(
    'fill district.json --from first.csv --changes changes.csv --out second.csv --save-offers offers.csv',
  );
  expect(stderr).toContain('"Dunmore" is over its capacity of 1');
  expect(read('offers.csv')).toContain('student,from,to,from rank,to rank,chain');
  expect(await json('fill district.json --from second.csv')).toMatchObject({
    offers: [],
    declined: ['Ana Adler'],
    capacities: [{ school: 'Dunmore', capacity: 1 }],
  });
  expect((await smcut('reassign district.json --from second.csv')).stderr).toMatch(
    /seats "Ana Adler".*use fill/,
  );
});

test('a long example in the help stays on one line', async () => {
  expect((await smcut('fill --help')).stdout).toMatch(/^ {2}smcut fill .*--decline.*--out second\.csv$/m);
});

test('a plain list of students is a list of declines', async () => {
  await smcut('solve district.json --out first.csv');
  write('declines.csv', 'student\nAna Adler\nGus Diaz\n');
  const { declined } = await json('fill district.json --from first.csv --changes declines.csv');
  expect(declined).toEqual(['Ana Adler', 'Gus Diaz']);
});

test('reassign warns when it moves people although nothing changed', async () => {
  await smcut('generate opposed --students 12 --out market.json');
  await smcut('solve market.json --objective school-optimal --out first.csv');
  expect((await smcut('reassign market.json --from first.csv')).stderr).toMatch(
    /nothing has changed.*use fill/,
  );
});

test.each([
  ['student,answer\nAna Adler,yes\n', 'whatever stands under "answer"'],
  ['student,school\nAna Adler,Dunmore\n', 'needs a "status" column'],
  ['student,status\nAna Adler,maybe\n', 'not "maybe"'],
  ['Ana Adler\nGus Diaz\n', 'must have the header'],
])('nothing doubtful is taken for a decline: %j', async (table, message) => {
  await smcut('solve district.json --out first.csv');
  write('changes.csv', table);
  const { status, stderr } = await smcut(
    'fill district.json --from first.csv --changes changes.csv --out second.csv',
  );
  expect([status, listFolder().includes('second.csv')]).toEqual([2, false]);
  expect(stderr).toContain(message);
});

test('a report without names hides them in the notes too', async () => {
  write('may.json', JSON.stringify({ students: [...students, { id: 'zoe', preferences: [] }], schools }));
  const { stderr } = await smcut(
    'solve may.json --out public.html --no-names --title "Our town" --date "1 May"',
  );
  expect(stderr).toContain('"zoe" lists no school');
  expect(read('public.html')).toMatch(/1 May.*Our town.*lists no school/s);
  expect(read('public.html')).not.toMatch(/\b(zoe|ana|cleo)\b/);
  expect((await smcut('solve may.json --no-names')).status).toBe(2);
});

test('--help is short, and says where the other flags are', async () => {
  const [short, whole] = [await smcut('solve --help'), await smcut('help solve')];
  expect(short.stdout.split('\n').length).toBeLessThan(90);
  expect(short.stdout).toContain('smcut help solve');
  expect([short.stdout.includes('--encoding'), whole.stdout.includes('--encoding')]).toEqual([false, true]);
  expect((await smcut('solve district.json --encodng x')).stderr).toContain('Did you mean --encoding?');
});
