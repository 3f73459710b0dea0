// The messages come from the reader itself, so that a new wording there cannot slip past.
import { readProblem } from '@smcut/io';
import { expect, test } from 'vitest';
import { messageOf, noteText, plain } from '../src/advice.js';

const form = 'Email,Name,1st choice,2nd choice\na@example.org,ana,north,south\n';
const schools = 'school,seats\nnorth,1\nsouth,1\n';
const twice = { 'choices.csv': `${form}b@example.org,ana,south,\n`, 'schools.csv': schools };

const CASES: [string, Record<string, string | Buffer>, latest?: boolean][] = [
  ['no choices', { 'schools.csv': schools, 'menu.csv': 'day,dish\nMonday,soup\n' }],
  ['no schools', { 'choices.csv': form }],
  ['an unknown table', { 'x.csv': 'day,dish\nMonday,soup\n' }],
  ['two forms', { 'a.csv': form, 'b.csv': form, 'schools.csv': schools }],
  ['a form sent twice', twice],
  ['namesakes', twice, true],
  [
    'another alphabet',
    { 'choices.csv': Buffer.from(form.replace('ana', 'Núñez'), 'latin1'), 'schools.csv': schools },
  ],
];

async function saidOf(
  files: Record<string, string | Buffer>,
  latest: boolean | undefined,
  isLocked: boolean,
) {
  const input = { files: Object.entries(files).map(([name, text]) => ({ name, bytes: Buffer.from(text) })) };
  return readProblem(input, { latest }).then(
    ({ notes }) => notes.map((note) => noteText(note, isLocked)).join('\n'),
    (error: unknown) => messageOf(error, isLocked),
  );
}

test.each(CASES)(
  '%s: the advice names a control in plain words, unless that is locked',
  async (_, files, latest) => {
    const advice = await saidOf(files, latest, false);
    expect(advice).toMatch(/under “|“Encoding”|the menu above/);
    expect(advice).not.toMatch(/`|UTF|\bids?\b|preferences|add \w+\.csv|mapping|the role [a-z]/);
    expect(await saidOf(files, latest, true)).not.toMatch(/under “|“Encoding”|the menu above/);
  },
);

test('a column’s role is told as its menu has it', () => {
  expect(plain('give it the role list or ignored with `columns`, or ignore "list" with `columns`')).toBe(
    'give it the role “All choices” or “Not used” with the menu above the column, or set "list" to “Not used” with the menu above the column',
  );
});

test('users’ text is left as it is', () => {
  const message = 'unknown school "add `scores`; use `encoding` \\"7\\""';
  expect(plain(message, true)).toBe(message);
});
