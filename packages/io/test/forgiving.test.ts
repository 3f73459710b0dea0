import { expect, test } from 'vitest';
import { decodeText, writeProblem } from '../src/index.js';
import { file, read, refusal } from './support.js';

test('activities that differ only in case or spaces are one', async () => {
  const { problem, notes } = await read({
    'schools.csv': 'school,capacity,activity\nn,1,Art club\ns,1,art  CLUB\ne,1,chess\n',
    'preferences.csv': 'student,school\nana,n\n',
  });
  expect(problem.activities).toEqual(['Art club', 'Art club', 'chess']);
  expect(notes).toContain('row 3: read "art  CLUB" as activity "Art club"');
});

test('a row without a family is pointed out', async () => {
  const { siblings, notes } = await read({
    'schools.csv': 'school,capacity\nn,3\n',
    'preferences.csv': 'student,school\nana,n\nben,n\ncy,n\n',
    'siblings.csv': 'family,student\nOkafor,ana\nOkafor,ben\n,cy\n',
  });
  expect(siblings).toEqual([['ana', 'ben']]);
  expect(notes).toContain('row 4: student "cy" has no family');
});

test.each([
  ['{\n"students": [],\n"schools": [],\n"costs":\nNaN,\n"forced": []\n}', 'line 5'],
  ['\n// exported\n{"students": [], "schools": [], "forced": []}', 'line 2'],
])('a stray word in JSON is given its line', async (text, line) => {
  expect(await refusal({ 'p.json': text })).toContain(`p.json, ${line}: not valid JSON`);
});

test('any text file is decoded as a problem file is', async () => {
  const { text } = await decodeText(file('a.max', Buffer.from('\ufeffc réseau\r\n', 'utf16le')));
  expect(text).toBe('c réseau\n');
});

test('YAML that could not be read back is not written', async () => {
  const schools = Array.from({ length: 200 }, (_, index) => ({
    id: String(index).padEnd(1000, 'x'),
    capacity: 1,
  }));
  const preferences = schools.map(({ id }) => id);
  const students = Array.from({ length: 100 }, (_, index) => ({ id: `s${index}`, preferences }));
  const { problem } = await read({ 'p.json': { students, schools } });
  await expect(writeProblem(problem, 'yaml')).rejects.toThrow('too large for YAML');
});
