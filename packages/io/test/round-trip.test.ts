import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Format, InputError, readProblem, writeProblem } from '../src/index.js';
import { outcome, problems, read } from './support.js';

const RUNS: [Format, number][] = [
  ['json', 100],
  ['yaml', 60],
  ['csv', 150],
  ['xlsx', 25],
];

test.each(RUNS)('%s loses nothing', (format, numRuns) =>
  fc.assert(
    fc.asyncProperty(problems, async (document) => {
      const { problem } = await read({ 'p.json': document });
      const { files, notes } = await writeProblem(problem, format);
      expect(notes).toEqual([]);
      expect((await readProblem({ files }, { tieBreak: 'listed' })).problem).toEqual(problem);
    }),
    { seed: 1, numRuns },
  ),
);

test('Glasgow text keeps the lists, and says what it leaves out', () =>
  fc.assert(
    fc.asyncProperty(problems, async (document) => {
      const { problem } = await read({ 'p.json': document });
      const { files, notes } = await writeProblem(problem, 'glasgow');
      const { lists } = (await readProblem({ files }, { tieBreak: 'listed' })).problem;
      const said = notes.map(({ message }) => message).join();
      expect(lists).toEqual({
        ...problem.lists,
        ...(said.includes('numbered the students') && { studentIds: lists.studentIds }),
        ...(said.includes('numbered the schools') && { schoolIds: lists.schoolIds }),
      });
      expect(said.includes('costs')).toBe(problem.costs !== null);
    }),
    { seed: 2 },
  ));

describe('a damaged file gives a problem or our own error', () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\n()[]{}:0-&*')));
  const damage = fc.record({
    which: fc.nat(),
    cut: fc.option(fc.nat(), { freq: 2 }),
    edits: fc.array(fc.tuple(fc.nat(), byte), { maxLength: 4 }),
  });

  test.each<[Format, number]>([
    ['json', 300],
    ['yaml', 100],
    ['csv', 400],
    ['xlsx', 30],
    ['glasgow', 300],
  ])('%s', (format, numRuns) =>
    fc.assert(
      fc.asyncProperty(problems, damage, async (document, { which, cut, edits }) => {
        const { files } = await writeProblem((await read({ 'p.json': document })).problem, format);
        const { name, bytes } = files[which % files.length];
        for (const [at, value] of edits) bytes[at % bytes.length] = value;
        files[which % files.length] = {
          name,
          bytes: bytes.subarray(0, cut === null ? undefined : cut % bytes.length),
        };
        const result = await outcome(readProblem({ files }));
        if (result instanceof InputError) return void expect(result.problems.length).toBeGreaterThan(0);
        const { preferences, priorities, studentIds, schoolIds } = result.problem.lists;
        expect(preferences.items.every((school) => school in schoolIds)).toBe(true);
        expect(priorities.items.every((student) => student in studentIds)).toBe(true);
        expect([preferences.start.length, priorities.start.length]).toEqual([
          studentIds.length + 1,
          schoolIds.length + 1,
        ]);
      }),
      { seed: 3, numRuns },
    ),
  );
});

test('a value of the wrong type anywhere in a problem file gives a problem or our own error', () =>
  fc.assert(
    fc.asyncProperty(problems, fc.nat(), fc.jsonValue({ maxDepth: 2 }), async (document, pick, value) => {
      let count = 0;
      JSON.stringify(document, (_, kept: unknown) => (count++, kept));
      let countdown = pick % count;
      const text = JSON.stringify(document, (_, kept: unknown) => (countdown-- === 0 ? value : kept));
      const result = await outcome(read({ 'p.json': text }));
      expect(result instanceof InputError ? result.message : result.students).toBeTruthy();
    }),
    { seed: 4, numRuns: 400 },
  ));
