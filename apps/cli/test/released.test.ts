// `released/format-2` has files as the first release of that format wrote them, from the made-up tables in its
// `exports` and from two generated markets. They are never written again.
import { cpSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { at, json, read } from './shell.js';

beforeEach(() => cpSync(new URL('released/format-2', import.meta.url), at('.'), { recursive: true }));

interface Seat {
  student: string;
  school: string | null;
}

const seatsOf = (seats: Seat[]): Seat[] => seats.map(({ student, school }) => ({ student, school }));

/** Reads a stored result without smcut. No id in them needs quotes. */
function seatsIn(name: string): Seat[] {
  if (name.endsWith('.json')) return JSON.parse(read(name)).matching;
  const rows = read(name).trim().split(/\r?\n/).slice(1);
  return rows.map((row) => row.split(',')).map(([student, school]) => ({ student, school: school || null }));
}

test.each([
  ['rules.json', 'rules.json'],
  ['rules.yaml', 'rules.json'],
  ['rules.xlsx', 'rules.json'],
  ['rules', 'rules.json'],
  ['exports --mapping mapping.json', 'rules.json'],
  ['projects.json', 'projects.json'],
  ['tree.json', 'tree.json'],
])('the problem %s opens whole', async (input, stored) => {
  const converted = await json(`convert ${input}`);
  // Format 2 kept no further columns.
  for (const row of [...converted.students, ...converted.schools]) delete row.attributes;
  expect(converted).toEqual(JSON.parse(read(stored)));
});

test.each([
  ['exports --mapping mapping.json --lottery lottery.csv', 'round-1.csv'],
  ['rules.json --lottery lottery.xlsx', 'round-1.csv'],
  ['rules.json --lottery round-1.json', 'round-1.csv'],
  ['rules.json --tie-break multiple --seed 5', 'round-1.csv'],
  ['rules.json --tie-break by-id --seed 3 --family-lottery', 'by-id.csv'],
  ['rules.json --reserve-rule over-and-above --seed 3', 'over-and-above.csv'],
  ['rules.json --lottery lottery.csv --improve', 'improved.csv'],
  ['rules.json --sibling-priority --seed 3', 'sibling-priority.csv'],
  ['projects.json', 'supervised.csv'],
])('solve %s gives the seats of %s', async (words, stored) => {
  expect((await json(`solve ${words}`)).matching).toEqual(seatsIn(stored));
});

/** `next` is what that release made of the result after `changes`. */
const results = [
  { name: 'round-1', hasWorkbook: true, changes: '--decline Ben', next: 'round-2' },
  { name: 'round-2', hasWorkbook: true, changes: '--decline Cy --capacity Dunmore=4', next: 'round-3' },
  { name: 'round-3', changes: '--decline Nia', next: 'round-4' },
  { name: 'by-id' },
  { name: 'over-and-above' },
  { name: 'improved' },
  { name: 'sibling-priority' },
  { name: 'supervised', problem: 'projects.json', changes: '--decline a1' },
].flatMap(
  ({ name, hasWorkbook, problem = 'rules.json', changes = '--decline Ben', next = `${name}-filled` }) =>
    ['json', 'csv', ...(hasWorkbook ? ['xlsx'] : [])].map((format) => ({
      file: `${name}.${format}`,
      name,
      problem,
      changes,
      next,
    })),
);

test.each(results)('$file is verified, explained and filled with no flag for its rules', async (result) => {
  const { file, name, problem, changes, next } = result;
  const [verified, explained, filled] = await Promise.all([
    json(`verify ${problem} --matching ${file}`),
    json(`explain ${problem} --all --matching ${file}`),
    json(`fill ${problem} --from ${file} ${changes}`),
  ]);
  expect(verified.stable).toBe(true);
  expect(seatsOf(explained.students)).toEqual(seatsIn(`${name}.json`));
  expect(seatsOf(filled.matching)).toEqual(seatsIn(`${next}.csv`));
});

test.each([
  ['stage-1.json', '1', 'stage-2.json'],
  ['stage-2.json', '1.2', 'stage-3.json'],
])('%s goes on down its tree to scenario %s', async (from, scenario, next) => {
  const { matching } = await json(`reassign tree.json --from ${from} --scenario ${scenario}`);
  expect(matching).toEqual(seatsIn(next));
});
