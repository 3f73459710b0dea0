import { expect, test } from 'vitest';
import { json, read, smcut, write } from './shell.js';

test('a plain solve points to --improve, whose result verify, explain and fill take', async () => {
  const students = [
    { id: 'ana', preferences: [['north', 'south']], lottery: 1 },
    { id: 'ben', preferences: ['north'], lottery: 2, groups: ['near'] },
    { id: 'cy', preferences: ['north'], lottery: 3, groups: ['near'] },
    { id: 'dee', preferences: ['north'], lottery: 4 },
  ];
  const schools = [
    { id: 'north', capacity: 2, reserves: [{ group: 'near', seats: 1 }] },
    { id: 'south', capacity: 1 },
  ];
  write('city.json', JSON.stringify({ students, schools }));
  expect((await smcut('solve city.json --tie-break listed')).stdout).toMatch(
    /--improve would leave 1 student better off/,
  );
  const { improvement } = await json('solve city.json --tie-break listed --improve --out seats.csv');
  const { student } = improvement.gained[0];
  expect(await json('verify city.json --matching seats.csv')).toMatchObject({
    stable: true,
    verdict: 'weakly-stable',
  });
  expect(await json('verify city.json --matching seats.csv --no-weak', 1)).toMatchObject({ stable: false });
  expect(await json(`explain city.json --matching seats.csv --weak --student ${student}`)).toHaveProperty(
    'byTies',
  );
  await json(`fill city.json --from seats.csv --decline ${student} --out next.csv`);
  expect(await json('verify city.json --matching next.csv --weak')).toMatchObject({ stable: true });
});

test('compare points to --sibling-priority, whose result verify and fill take', async () => {
  expect((await smcut('compare district.json')).stdout).toContain('solve --sibling-priority');
  expect(await json('solve district.json --sibling-priority --out seats.csv')).toMatchObject({
    unmetClaims: [],
  });
  expect(await json('verify district.json --matching seats.csv --sibling-priority')).toMatchObject({
    stable: true,
  });
  write('bare.csv', read('seats.csv').replace('made with', 'remark'));
  expect((await smcut('fill district.json --from bare.csv')).stderr).toContain('add --sibling-priority');
  expect(await smcut('solve district.json --sibling-priority --improve')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--sibling-priority cannot be combined with --improve'),
  });
});
