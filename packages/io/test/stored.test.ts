// Each folder of `stored` has files as that release wrote them. They are never written again.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { type NamedBytes, type Problem, readMatching, readProblem } from '../src/index.js';
import { lists, type Plain, plain } from './support.js';

const folder = new URL('stored/0.1.0/', import.meta.url);
const stored = (name: string): NamedBytes => ({ name, bytes: readFileSync(new URL(name, folder)) });
const original = JSON.parse(readFileSync(new URL('problem.json', folder), 'utf8')) as Plain;
const [mei, zoe, two] = ['Lee, Mei', 'Zoë "Z"', 'two\nlines'];

async function open(names: string[]): Promise<Problem> {
  return (await readProblem({ files: names.map(stored) }, { tieBreak: 'listed' })).problem;
}

describe('what 0.1.0 wrote opens whole', () => {
  const tables = readdirSync(new URL('tables/', folder)).map((name) => `tables/${name}`);

  test.each([[['problem.json']], [['problem.yaml']], [['problem.xlsx']], [tables]])('%j', async (names) => {
    expect(plain(await open(names))).toEqual(original);
  });

  test('problem.txt', async () => {
    const { students, schools } = plain(await open(['problem.txt']));
    expect(students).toEqual(
      original.students.map(({ preferences }, i) => ({ id: String(i + 1), preferences })),
    );
    expect(schools.map(({ capacity }) => capacity)).toEqual([1, 2, 1]);
    expect(lists(schools)).toEqual({
      '=north': [['1', '2', '4'], '3'],
      '007': ['6', '2', '1'],
      'a;b': ['1', '3', '6'],
    });
  });

  const [first, second] = [
    [0, 1, 2, -1, -1, 1],
    [0, 0, -1, -1, -1, 1],
  ];
  test.each([
    ['result.csv', first, undefined],
    ['result.json', first, undefined],
    ['result.xlsx', first, undefined],
    ['first.csv', first, undefined],
    ['first.json', first, 'first'],
    ['second.csv', second, undefined],
    ['second.json', second, 2],
    ['second.xlsx', second, undefined],
  ])('%s', async (name, seats, stage) => {
    const matching = await readMatching(stored(name), await open(['problem.json']));
    expect([[...matching.schools], matching.stage]).toEqual([seats, stage]);
  });

  test.each([
    ['lottery.csv', 'single', [mei, zoe, '1.0', 'no']],
    ['lottery.xlsx', 'single', [mei, zoe, '1.0', 'no']],
    ['lottery-multiple.csv', 'multiple', ['1.0', mei, zoe, 'no']],
  ] as const)('%s breaks ties as its seed still does', async (name, tieBreak, north) => {
    const files = [stored('problem.json')];
    const { problem } = await readProblem({ files, lottery: stored(name) });
    const { problem: drawn } = await readProblem({ files }, { tieBreak, seed: 3 });
    const { priorities, preferences, studentIds } = problem.lists;
    expect(Array.from(priorities.items.subarray(0, 5), (student) => studentIds[student])).toEqual([
      ...north,
      two,
    ]);
    expect([priorities, preferences]).toEqual([drawn.lists.priorities, drawn.lists.preferences]);
  });
});
