import { expect, test } from 'vitest';
import { constantOf, sentenceOf, type Term, textOf, valueOf } from '../src/steps/policy/clauses.js';

const terms = ['student.zone', 'student["2nd"]', 'school.zone', 'school.id', 'distance'].map(
  (text): Term => ({
    text,
    side: 'student',
    label: text,
    header: text,
    holds: 'text',
    values: [],
    start: text,
  }),
);

test.each([
  'student.zone',
  'not student["2nd"] or distance <= -2.5',
  'school.id in student.zone and "A" in school.zone and student.zone in school.zone',
  String.raw`student.zone != "x and \"y\" or \\"`,
])('the menus write %s as they read it', (text) => {
  const sentence = sentenceOf(text, terms);
  expect(sentence && textOf(sentence)).toBe(text);
});

test.each([
  '',
  'student.zone and',
  'student.other = 1',
  '3 < distance',
  'distance < 3 + 1',
  'not student.zone = "A"',
  'student.zone and school.zone or distance < 1',
  '(student.zone)',
])('%j stays as text', (text) => expect(sentenceOf(text, terms)).toBeUndefined());

test.each(['007', '3', '1e5', 'a "b" \\', '" or 1 or "'])('the value %s stays one value', (value) => {
  const { clauses = [] } = sentenceOf(`student.zone = ${constantOf(value)}`, terms) ?? {};
  expect(clauses.map(({ right = '' }) => valueOf(right))).toEqual([value]);
});
