import { InputError } from '@smcut/io';
import { expect, test } from 'vitest';
import {
  documentOf,
  generate,
  lattice,
  reword,
  rewordError,
  siblings,
  solve,
  twoStage,
  verify,
} from '../src/index.js';
import { problemOf } from './cases.js';

const shout = (option, value) =>
  option === 'other' ? undefined : `<${[option, value].filter(Boolean).join('=')}>`;

test.each([
  ['add `scores`, or `decimal: point`', 'add <scores>, or <decimal=point>'],
  ['`other` and `two words` stay', '`other` and `two words` stay'],
  ['"a `seed`" is no id; see `seed`', '"a `seed`" is no id; see <seed>'],
  ['"a \\" `seed`" and "`" need `seed`', '"a \\" `seed`" and "`" need <seed>'],
])('%s is reworded', (message, reworded) => expect(reword(message, shout)).toBe(reworded));

test('an error keeps the names of its files, and its last line', () => {
  const note = {
    level: 'error',
    code: 'odd',
    file: '5" `seed`.csv',
    message: 'add `scores` to "x"',
    count: 1,
  };
  const lines = rewordError(new InputError(Array(21).fill(note)), shout).split('\n');
  expect([lines[0], lines.at(-1)]).toEqual([
    '5" `seed`.csv: add <scores> to "x"',
    'Stopped after 20 problems.',
  ]);
});

const plain = await generate('irving-leather', { students: 8 });

test.each([
  ['no-cost-table', 'costs', () => solve(plain, { objectives: ['weighted'] })],
  ['unknown-objective', 'objectives', () => solve(plain, { objectives: ['best'] })],
  ['hard-objective', 'objectives', () => siblings(plain, { objectives: ['most-placed'] })],
  ['no-activities', 'activityColumn', () => siblings(plain, { by: 'activity' })],
  ['count-not-exact', 'budget', async () => lattice(plain, { sample: 1, budget: 1 })],
  ['no-scenarios', 'scenarios', () => twoStage(plain)],
  ['missing-option', 'epsilon', () => twoStage(plain, { leaveStudents: 0.1, alpha: 0.1 })],
  ['bad-option', 'listLength', () => generate('random', { listLength: 999 })],
])('the error %s concerns %s, and names no flag', async (code, option, job) => {
  await expect(job()).rejects.toMatchObject({ code, option, message: expect.not.stringContaining('--') });
});

test('advice in a document is in the words of the app', async () => {
  const problem = await problemOf({
    students: ['a', 'b'].map((id) => ({ id, preferences: ['x'] })),
    schools: [{ id: 'x', capacity: 1, priorities: [['a', 'b']] }],
  });
  const { facts } = documentOf(verify(problem, Int32Array.of(-1, 0)), { wording: shout });
  expect(facts).toContainEqual(['Ties', expect.stringContaining('<tieBreak> and <seed>')]);
});
