// Several seats, periods and couples, in each form that they come in.
import { describe, expect, test } from 'vitest';
import { readMatching, readProblem, writeProblem } from '../src/index.js';
import { file, read, refusal } from './support.js';

const schools = 'school,capacity\nOak,2\nElm,2\nAsh,1\n';
const form = (text, more = {}) => ({ 'schools.csv': schools, 'preferences.csv': text, ...more });
const periodsOf = ({ problem: { periods, lists } }) =>
  periods?.map(({ id, preferences: { start, items } }) => [
    id,
    ...lists.studentIds.map(
      (student, a) =>
        `${student}: ${Array.from(items.subarray(start[a], start[a + 1]), (b) => lists.schoolIds[b])}`,
    ),
  ]);
const again = async (problem, format) =>
  (
    await readProblem(await writeProblem(problem, format).then(({ files }) => ({ files })), {
      tieBreak: 'listed',
    })
  ).problem;

describe('periods', () => {
  const expected = [
    ['Mon', 'Ada: Oak,Elm', 'Bo: ', 'Cy: Elm'],
    ['Tue', 'Ada: Ash', 'Bo: Elm,Oak', 'Cy: '],
  ];
  const wide = 'Name,Day,Choice 1,Choice 2\nAda,Mon,Oak,Elm\nBo,Tue,Elm,Oak\nCy,mon,Elm,\nAda,Tue,Ash,\n';
  test.each([
    wide,
    'period,student,school,rank\nMon,Ada,Elm,2\nMon,Ada,Oak,1\nTue,Bo,Elm,1\nTue,Bo,Oak,2\nMon,Cy,Elm,1\nTue,Ada,Ash,1\n',
    'student,day,Oak,Elm,Ash\nAda,Mon,1,2,\nBo,Tue,2,1,\nCy,Mon,,1,\nAda,Tue,,,1\n',
  ])('are read from %j, and written back', async (text) => {
    const found = await read(form(text));
    expect(periodsOf(found)).toEqual(expected);
    expect(periodsOf({ problem: await again(found.problem, 'xlsx') })).toEqual(expected);
    await expect(writeProblem(found.problem, 'json')).rejects.toThrow('only tables hold periods');
  });

  test('may have any header, and need no table of schools', async () => {
    const options = { seats: 2, columns: { Block: 'period' } };
    expect(periodsOf(await read({ 'preferences.csv': wide.replace('Day', 'Block') }, options))).toEqual(
      expected,
    );
  });

  test('a second form for one period is a repeat', async () => {
    const files = form(`${wide}Ada,Tue,Oak,\n`);
    expect(await refusal(files)).toContain('"Ada" appears twice');
    const periods = periodsOf(await read(files, { latest: true }));
    expect(periods.map((period) => period[1])).toEqual(['Ada: Oak,Elm', 'Ada: Oak']);
  });

  test.each([
    'student,day,choice 1\nAda,Mon,Oak\nBo,Tue,Oak\n',
    'student,school,day,rank\nAda,Oak,Mon,1\nAda,Elm,Tue,2\nBo,Elm,Mon,1\n',
  ])('that part nobody’s lists are asked about: %j', async (text) => {
    expect(await refusal(form(text))).toContain('give it the role period');
    expect(periodsOf(await read(form(text), { columns: { day: 'period' } }))).toHaveLength(2);
    expect(periodsOf(await read(form(text), { columns: { day: 'ignored' } }))).toBeUndefined();
  });

  test.each([2, 1])(
    'that only say when each school meets leave one list, with a second rank of %i',
    async (rank) => {
      const found = await read(
        form(`student,school,day,rank\nAda,Oak,Mon,1\nAda,Elm,Tue,${rank}\nBo,Elm,Tue,1\nBo,Oak,Mon,2\n`),
      );
      expect(periodsOf(found)).toBeUndefined();
      expect(found.preferences.Bo).toEqual(['Elm', 'Oak']);
    },
  );

  test('are the same with a full stop', async () =>
    expect(periodsOf(await read(form(`${wide}Di,Tue.,Oak,\n`)))).toHaveLength(2));

  test('a row without one is refused', async () =>
    expect(await refusal(form(`${wide}Di,,Oak,\n`))).toMatch(/row 6.*"Day" is blank/));
});

describe('needs', () => {
  const needsOf = async (files, options) =>
    Array.from((await read(files, options)).problem.lists.needs ?? []);
  test.each([
    form('student,needs,choice 1,choice 2\nAda,2,Oak,Elm\nBo,,Oak,\n'),
    form('student,school,rank,needs\nAda,Oak,1,2\nAda,Elm,2,2\nBo,Oak,1,1\n'),
    form('student,choice 1\nAda,Oak\nBo,Oak\n', { 'students.csv': 'student,needs\nBo,1\nAda,2\n' }),
  ])('are read from %j, and written back', async (files) => {
    expect(await needsOf(files)).toEqual([2, 1]);
    for (const format of ['csv', 'json'])
      expect(Array.from((await again((await read(files)).problem, format)).lists.needs)).toEqual([2, 1]);
  });

  test('an option serves those without a number', async () =>
    expect(await needsOf(form('student,needs,choice 1\nAda,2,Oak\nBo,,Oak\n'), { needs: 3 })).toEqual([
      2, 3,
    ]));

  test('special needs are no seats', async () => {
    for (const cells of [
      ['yes', 'no'],
      ['1', '0'],
    ])
      expect(
        await needsOf(form(`student,needs,choice 1\nAda,${cells[0]},Oak\nBo,${cells[1]},Oak\n`)),
      ).toEqual([]);
    expect(await refusal(form('student,needs,choice 1\nAda,2,Oak\nBo,0,Oak\n'))).toContain(
      'if "needs" counts no seats',
    );
  });

  test('a result has no more rows than that, and no school twice', async () => {
    const { problem } = await read(form('student,needs,choice 1\nAda,2,Oak\nBo,1,Oak\n'));
    const seats = (rows) => readMatching(file('seats.csv', `student,school\n${rows}`), problem);
    expect(Array.from((await seats('Ada,\nBo,Oak\nAda,Elm\n')).schools)).toEqual([1, -1, 0]);
    await expect(seats('Ada,Oak\nAda,Oak\n')).rejects.toThrow('two seats at one school');
    await expect(seats('Ada,Oak\nAda,Elm\nAda,Ash\n')).rejects.toThrow('more than the 2 seats');
  });
});

describe('couples', () => {
  const withCouples = (text, lists = 'student,choice 1\nCy,Oak\n') => form(lists, { 'couples.csv': text });
  const couples = [
    {
      members: ['Ada', 'Bo'],
      preferences: [
        ['Oak', 'Elm'],
        ['Ash', null],
      ],
    },
  ];
  test.each([
    'student,partner,rank,school,partner school\nAda,Bo,2,Ash,\nAda,Bo,1,Oak,Elm\n',
    'Couple,Applicant 1,Program 1,Applicant 2,Program 2\n7,Ada,Oak,Bo,Elm\n7,Bo,-,Ada,Ash\n',
    'student,partner,partner school,school\nAda,Bo,Elm,Oak\nAda,Bo,,Ash\n',
    'Ada,Bo,1,Oak,Elm\nAda,Bo,2,Ash,\n',
  ])('are read from %j, and written back', async (text) => {
    const found = await read(withCouples(text));
    expect(found.couples).toEqual(couples);
    expect(found.priorities.Elm).toEqual(['Bo']);
    for (const format of ['csv', 'json'])
      expect((await again(found.problem, format)).couples).toEqual(found.problem.couples);
  });

  const header = 'student,partner,rank,school,partner school\n';
  test.each([
    ['Ada,Cy,1,Oak,Elm\n', '"Cy" is in a couple, and so cannot have a list'],
    ['Ada,Bo,1,Oak,Elm\nAda,Di,1,Oak,Elm\n', '"Ada" is in two couples'],
    ['Ada,Ada,1,Oak,Elm\n', 'two different members'],
    ['Ada,Bo,1,Oak,Elm\nAda,Bo,1,Oak,Oak\n', 'has no ties'],
    ['Ada,Bo,1,Oak,Yew\n', 'unknown school "Yew"'],
  ])('%j is refused', async (rows, message) =>
    expect(await refusal(withCouples(header + rows))).toContain(message),
  );
});
