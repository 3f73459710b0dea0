import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { InputError, problemSchema, readProblem } from '../src/index.js';
import { file, outcome, plain, problems, read, refusal } from './support.js';

const students = [
  { id: 'ana', preferences: ['north', 'south'] },
  { id: 'ben', preferences: [['north', 'south']] },
];
const schools = [
  { id: 'north', capacity: 1, priorities: ['ben', 'ana'] },
  { id: 'south', capacity: 0, priorities: ['ana'] },
];

describe('a problem file', () => {
  test('gives flat lists in which ties share a rank', async () => {
    const { problem, notes } = await read({ 'p.json': { students, schools } });
    const { start, items, ranks = [] } = problem.lists.preferences;
    expect([[...start], [...items], [...ranks]]).toEqual([
      [0, 2, 4],
      [0, 1, 0, 1],
      [1, 2, 1, 1],
    ]);
    expect(problem.twoStage).toMatchObject({ lambda: 1, firstCost: 'average-rank', scenarios: [] });
    expect(notes).toBe(
      'p.json: the school does not list the student for 1 of 4 choices, such as "ben" at "south"',
    );
  });

  test.each<[object, RegExp]>([
    [{ students: [...students, students[0]] }, /^p.json, students\[2\]: student "ana" appears twice$/],
    [
      { students: [{ id: 'ana', preferences: ['north', ['suoth']] }] },
      /preferences\[1\]\[0\]: .*did you mean "south"/,
    ],
    [{ students: [{ id: 'ana', preferences: [[['north']]] }] }, /expected an id, found a list/],
    [{ students: [{ id: 'ana' }] }, /students\[0\].preferences: expected a list, found nothing/],
    [
      { schools: [{ id: 'north', capacity: 1, priorites: [] }] },
      /unknown field "priorites"; did you mean "priorities"/,
    ],
    [{ schools: [{ id: 'north', capacity: 1, preferences: [] }] }, /did you mean "priorities"/],
    [
      { schools: [{ id: 'north', capacity: -1 }] },
      /schools\[0\].capacity: the capacity must be a whole number/,
    ],
    [{ forbiden: [] }, /did you mean "forbidden"/],
    [{ two_stage: {} }, /did you mean "twoStage"/],
    [{ version: 4 }, /only versions 1 to 3/],
    [{ forced: [{ student: 'cy', school: 'north' }] }, /forced\[0\].student: unknown student "cy"/],
    [{ costs: [1, 2].map((cost) => ({ student: 'ana', school: 'north', cost })) }, /two costs, 1 and 2/],
    [{ twoStage: { lambda: '-1/2' } }, /twoStage.lambda: lambda must be/],
    [{ twoStage: { firstCost: 'tabel' } }, /did you mean "table"/],
    [{ twoStage: { scenarios: [{ probability: 0.5 }, { probability: 0.3 }] } }, /add up to 0.8, not 1/],
    [{ twoStage: { scenarios: [{ probability: -1 }, { probability: 2 }] } }, /scenarios\[0\].probability: /],
    [{ twoStage: { scenarios: [{ probability: 1 }, {}] } }, /scenario 2 has no probability/],
    [{ twoStage: { scenarios: [{ absentStudent: ['ana'] }] } }, /did you mean "absentStudents"/],
  ])('with %j is refused', async (change, message) => {
    expect(await refusal({ 'p.json': { students, schools, ...change } })).toMatch(message);
  });

  test('reports twenty problems together, and a repeated one once', async () => {
    const many = Array.from({ length: 50 }, (_, i) => ({
      id: `s${i}`,
      preferences: ['west', `x${i}`, 'west'],
    }));
    const error = (await outcome(read({ 'p.json': { students: many, schools } }))) as InputError;
    expect(error.problems).toHaveLength(20);
    expect(error.problems[0]).toMatchObject({
      file: 'p.json',
      place: 'students[0].preferences[0]',
      count: 39,
    });
  });

  test('has one note for any number of a kind', async () => {
    const many = Array.from({ length: 500 }, (_, i) => ({ id: i, preferences: ['NORTH ', 'north'], age: 6 }));
    const { notes, preferences } = await read({
      'p.json': { students: many, schools: [{ id: 'north', capacity: 1 }] },
    });
    expect(preferences[499]).toEqual(['north']);
    expect(notes.match(/and 499 more like it/g)).toHaveLength(3);
  });

  test('lets a school without priorities tie its applicants, and one with an empty list take nobody', async () => {
    const open = [
      { id: 'north', capacity: 1 },
      { id: 'south', capacity: 1, priorities: [] },
    ];
    expect((await read({ 'p.json': { students, schools: open } })).priorities).toEqual({
      north: [['ana', 'ben']],
      south: [],
    });
  });

  test('takes its capacities from a table that is named for them', async () => {
    const { problem } = await readProblem({
      files: [file('p.json', { students, schools })],
      schools: file('seats.csv', 'school,capacity\nsouth,5\nnorth,6'),
    });
    expect(plain(problem).schools).toEqual([
      { ...schools[1], capacity: 5 },
      { ...schools[0], capacity: 6 },
    ]);
  });

  test.each([
    ['{"students": [\n{"id": "a', /p.json, line 2: not valid JSON.*cut off/],
    ['', /the file is empty/],
    ['['.repeat(100_000) + ']'.repeat(100_000), /expected an object/],
  ])('that is no problem at all is refused (%#)', async (text, message) => {
    expect(await refusal({ 'p.json': text })).toMatch(message);
  });

  test('is read with checked options', async () => {
    expect(await refusal({}, { tieBreak: 'coin' as 'single' })).toMatch(/`tieBreak` must be one of/);
    expect(await refusal({}, { encoding: 'klingon' })).toMatch(/`encoding`/);
    expect(await refusal({}, { seed: 0.5 })).toMatch(/`seed`/);
  });
});

describe('YAML', () => {
  test('keeps ids as they are written', async () => {
    const text =
      'students:\n- {id: 007, preferences: [1.10, no]}\nschools:\n- {id: 1.10, capacity: 2}\n- {id: no, capacity: 1}';
    expect((await read({ 'p.yml': text })).preferences).toEqual({ '007': ['1.10', 'no'] });
  });

  test('with aliases that multiply, or nested too deep, is refused', async () => {
    const levels = Array.from(
      { length: 9 },
      (_, i) => `l${i + 1}: &l${i + 1} [${Array(9).fill(`*l${i}`).join()}]`,
    );
    expect(await refusal({ 'p.yaml': ['l0: &l0 [x]', ...levels].join('\n') })).toMatch(/alias/);
    expect(await refusal({ 'p.yaml': '['.repeat(20_000) })).toMatch(/not valid YAML/);
  });
});

describe('Glasgow text', () => {
  test('has ties in parentheses', async () => {
    const { preferences, priorities } = await read({
      'p.txt': '3 2\r\n1: 1 2\r\n2 1 2\r\n3\r\n\r\n1 1 (2 1) 3\r\n2 2 1 2',
    });
    expect(preferences).toEqual({ 1: ['1', '2'], 2: ['1', '2'], 3: [] });
    expect(priorities).toEqual({ 1: [['2', '1'], '3'], 2: ['1', '2'] });
  });

  test.each([
    ['2000000000 1\n', /line 1: the limits are/],
    ['2 1\n1 1\n1 1 1', /declared, but 2 lines follow/],
    ['1 1\n1 (1\n1 1 1', /line 2: a "\(" is not closed/],
    ['1 1\n1 1\n1 x 1', /line 3: the capacity/],
  ])('%j is refused', async (text, message) => {
    expect(await refusal({ 'p.txt': text })).toMatch(message);
  });
});

describe('the JSON Schema', () => {
  test('is the one in problem.schema.json', () => {
    expect(JSON.parse(readFileSync(new URL('../problem.schema.json', import.meta.url), 'utf8'))).toEqual(
      problemSchema,
    );
  });

  test('accepts what is read and written, and no misspelt field', async () => {
    const schema = z.fromJSONSchema(problemSchema);
    expect(schema.safeParse({ students, schools, sibblings: [] }).success).toBe(false);
    const accepts = fc.asyncProperty(problems, async (document) => {
      const written = plain((await read({ 'p.json': document })).problem);
      expect([schema.safeParse(document).error, schema.safeParse(written).error]).toEqual([
        undefined,
        undefined,
      ]);
    });
    await fc.assert(accepts, { seed: 6, numRuns: 40 });
  });
});
