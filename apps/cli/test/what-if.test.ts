import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { at, json, read, smcut, write } from './shell.js';

beforeEach(() => {
  for (const name of ['riverside', 'riverside.yaml'])
    cpSync(join(import.meta.dirname, '../examples', name), at(name), { recursive: true });
});

const FIRST = 'solve riverside --policy riverside.yaml --out first.csv';

test('diff runs a policy on the lottery of the result beside it', async () => {
  write('plain.yaml', 'objectives: [student-optimal]');
  await smcut('solve riverside --seed 5 --out first.csv');
  expect(await json('diff riverside --from first.csv --to plain.yaml')).toMatchObject({ changed: [] });
  expect((await json('diff riverside --from first.csv --to plain.yaml --seed 6')).worse).toBeGreaterThan(0);
});

test('a lottery in the flags goes before those of two policies', async () => {
  write('one.yaml', 'lottery: { seed: 1 }');
  write('two.yaml', 'lottery: { seed: 2 }');
  expect((await json('diff riverside --from one.yaml --to two.yaml')).worse).toBeGreaterThan(0);
  expect(await json('diff riverside --from one.yaml --to two.yaml --seed 3')).toMatchObject({ changed: [] });
});

test('one who declined has not lost, and a fallback seat is not a choice', async () => {
  await smcut(FIRST);
  const filled = await smcut('fill riverside --from first.csv --decline p20 --out second.csv');
  const { stdout } = await smcut('diff riverside --from first.csv --to second.csv');
  expect(stdout).toContain('1 student better off, and 0 worse');
  for (const text of [filled.stdout, stdout]) expect(text).toMatch(/Dockside \(not listed\) +Cedar \(2nd\)/);
});

test('a diff says what it compares, and which columns that used', async () => {
  write('waived.yaml', 'waivers: consenting');
  const { stderr } = await smcut('diff riverside --from riverside.yaml --to waived.yaml --out diff.html');
  expect(stderr).not.toMatch(/ignored|no priorities/);
  expect(read('diff.html')).toMatch(
    /What is compared[^]*riverside\.yaml[^]*Lives in the zone[^]*waived\.yaml[^]*who consent/,
  );
  expect(read('diff.html')).toMatch(/consent&#34; → used by name/);
});

test('letters follow a round in which a newer export changed a priority', async () => {
  await smcut(FIRST);
  write(
    'riverside/students.csv',
    read('riverside/students.csv').replace('Eli Evans,East', 'Eli Evans,North'),
  );
  expect((await smcut('explain riverside --matching first.csv --all')).stderr).toContain(
    'give the lists and priorities that it was made from',
  );
  await smcut('fill riverside --from first.csv --decline p20 --out second.csv');
  const { letter } = await json('explain riverside --matching second.csv --student p05');
  expect(letter[1]).toMatch(/^Birch, .* before its order of applicants changed, and no offer is withdrawn/);
});

test('a mail merge has the place in the draw that its letters tell', async () => {
  await smcut('explain riverside --policy riverside.yaml --all --out letters.csv');
  expect(read('letters.csv')).toContain('explanation,place in the lottery,name');
  expect(read('letters.csv')).toMatch(/You have place 20 of 80 .*,20,Eli Evans/);
});

test('a public cut-off stops at the line that decided', async () => {
  write('near.yaml', 'priority:\n  - lowest: distance\n  - { name: Northing, highest: student.latitude }');
  await smcut('solve riverside --policy near.yaml --out public.html --no-names');
  expect(read('public.html')).toMatch(/\d\.\d0 km/);
  expect(read('public.html')).not.toMatch(/Northing \d|% of the lottery|&#34; → /);
});

test('chances tell of the fallback, and of cut-offs in the words of the policy', async () => {
  const { stdout } = await smcut('chances riverside --policy riverside.yaml --draws 20');
  expect(stdout).toMatch(/By the fallback +[1-9][\d.]* on average/);
  expect(stdout).toContain('none of the priorities');
  expect(stdout).not.toMatch(/priority \d/);
});
