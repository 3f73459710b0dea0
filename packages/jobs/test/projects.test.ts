// What a coordinator is told, where the search goes beyond the lattice. The search itself is held to brute force in `ties`.
import { readProblem } from '@smcut/io';
import { range, richMarket } from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import { compare, explainAll, solve, solveModule, summarize, tablesOf } from '../src/index.js';
import { problemOf } from './cases.js';

const factsOf = (result) => Object.fromEntries(summarize(result).facts);
const sheetOf = (result, problem, name) => [
  ...tablesOf(result, problem).find((table) => table.name === name).rows,
];

/** Stability leaves Ben out, for Ana's first choice. */
const ranked = {
  students: [
    { id: 'ana', preferences: ['moss', 'tides'] },
    { id: 'ben', preferences: ['moss'] },
  ],
  schools: [
    { id: 'moss', capacity: 1, priorities: ['ana', 'ben'] },
    { id: 'tides', capacity: 1, priorities: ['ana'] },
  ],
};

describe('minimum sizes', () => {
  const spec = {
    students: [
      { id: 'ana', preferences: ['comets', 'moss'] },
      { id: 'ben', preferences: ['moss'] },
    ],
    schools: [
      { id: 'comets', capacity: 2, minimum: 2 },
      { id: 'moss', capacity: 1 },
    ],
  };

  test('nobody waits for a project that does not run', async () => {
    const problem = await problemOf(spec);
    const { schools } = await solve(problem, { waitlists: true });
    expect(schools.map(({ waiting }) => waiting)).toEqual([[], ['ana']]);
    const [ana] = (await explainAll(problem)).students;
    expect(ana.choices[0]).toMatchObject({ status: 'closed', waiting: null });
  });

  test('of equal students, the lottery says who is left out', async () => {
    for (const last of range(4)) {
      const problem = await problemOf({
        students: range(4).map((a) => ({
          id: `a${a}`,
          preferences: ['x', 'y'],
          lottery: a === last ? 9 : a + 1,
        })),
        schools: [
          { id: 'x', capacity: 3 },
          { id: 'y', capacity: 2, minimum: 2 },
        ],
      });
      const { matching } = await solve(problem);
      expect(matching.filter(({ school }) => !school)).toEqual([{ student: `a${last}`, school: null }]);
    }
  });

  test('a command that does not keep to them says so', async () => {
    expect(factsOf(await compare(await problemOf(spec)))['Left aside']).toContain('below its minimum');
  });
});

describe('without stability', () => {
  test('no letter puts a gain down to ties that there never were', async () => {
    const { students } = await explainAll(await problemOf(ranked), { allowUnstable: true });
    expect(students[1].letter).toEqual(['You have a seat at moss, your 1st choice.']);
  });

  test('the price is told by each objective, a module among them', async () => {
    const problem = await problemOf(ranked);
    const result = await solve(problem, { allowUnstable: true });
    expect(factsOf(result)['If stable']).toBe('1 placed, 1 first choice; student-optimal 1');
    const objective = (seats) => Number(seats.get('ben') === null);
    const own = await solveModule(problem, { objective }, { allowUnstable: true });
    expect(own.withStability).toMatchObject({ values: [1, 1], optimal: true });
  });

  test('constraints that only it can meet have no price', async () => {
    const forced = [{ student: 'ben', school: 'moss' }];
    const result = await solve(await problemOf(ranked), { allowUnstable: true, forced });
    expect(factsOf(result)['If stable']).toBe('none was found that meets the constraints');
  });

  test('the summary warns of an objective that gains by leaving students out', async () => {
    const objectives = ['student-optimal', 'most-placed'];
    const result = await solve(await problemOf(ranked), { allowUnstable: true, objectives });
    expect(result.matched).toBe(0);
    expect(factsOf(result)['Left out']).toContain('put most-placed first');
  });
});

test.each(range(6))('seed %i: a search of the ties is no worse than a cut, however short', async (seed) => {
  const spec = richMarket(seed);
  const objectives = ['school-optimal'];
  const students = [...spec.students, { id: 'torn', preferences: [['left', 'right']] }];
  const schools = [
    ...spec.schools,
    ...['left', 'right'].map((id) => ({ id, capacity: 1, priorities: ['torn'] })),
  ];
  for (const problem of [await problemOf(spec), await problemOf({ students, schools })]) {
    const searched = await solve(problem, { objectives, searchTies: true, timeLimit: 0 });
    expect(searched.values).toEqual((await solve(problem, { objectives })).values);
  }
});

test('a policy that only draws the lottery still hears of the best allocation', async () => {
  const problem = await problemOf({
    ...ranked,
    schools: ranked.schools.map(({ id }) => ({ id, capacity: 1 })),
  });
  const result = await solve(problem, { policy: { lottery: { tieBreak: 'listed' } } });
  expect([result.matched, result.bestAllocation.matched]).toEqual([1, 2]);
});

describe('periods', () => {
  async function tablesWith(schools, rows, options) {
    const files = Object.entries({
      'schools.csv': schools,
      'preferences.csv': ['student,day,choice 1,choice 2,choice 3', ...rows].join('\n'),
    }).map(([name, text]) => ({ name, bytes: new TextEncoder().encode(text) }));
    return (await readProblem({ files }, options)).problem;
  }
  const week = (schools) =>
    tablesWith(
      schools,
      ['Mon', 'Tue'].flatMap((day) => [`ana,${day},moss,tides`, `ben,${day},moss`]),
      { tieBreak: 'listed' },
    );

  test.each(
    [0, 1, 2, 3].flatMap((seed) => [
      [{ searchTies: true }, seed],
      [{ allowUnstable: true }, seed],
    ]),
  )('the fair order leaves nobody out twice under %j, with seed %d', async (options, seed) => {
    const problem = await tablesWith(
      'school,capacity\nx,1\ny,1\nz,2',
      [
        ...['a,Mon,x,z,y', 'b,Mon,x,z,y', 'c,Mon,y', 'd,Mon,z,x,y', 'e,Mon,y,x'],
        ...['a,Tue,y,x,z', 'b,Tue,z', 'c,Tue,z', 'd,Tue,z', 'e,Tue,y,z'],
      ],
      { seed },
    );
    const { matching, optimal, values } = await solve(problem, { ...options, fairOrder: true });
    const leftOut = matching.filter(({ school }) => !school).map(({ student }) => student);
    expect([new Set(leftOut).size, optimal, values]).toEqual([2, true, [2, 10]]);
  });

  test('the best allocation is foretold, with a figure only if periods are independent', async () => {
    const problem = await week('school,capacity\nmoss,1\ntides,1');
    expect(await solve(problem)).toMatchObject({ matched: 2, bestAllocation: { matched: 4 } });
    expect((await solve(problem, { noRepeats: true })).bestAllocation).toBeNull();
  });

  test('who blocks, the price and the loads are told for each', async () => {
    const problem = await week('school,capacity,preferences\nmoss,1,ana;ben\ntides,1,ana');
    const result = await solve(problem, { allowUnstable: true });
    expect(result.periods.map(({ withStability }) => withStability.standing.matched)).toEqual([1, 1]);
    expect(sheetOf(result, problem, 'blocking')).toEqual([
      ['Mon', 'ana', 'moss'],
      ['Tue', 'ana', 'moss'],
    ]);
    const supervised = await week(
      'school,capacity,supervisor,supervisor capacity\nmoss,1,Botany,1\ntides,1,Botany,1',
    );
    expect(sheetOf(await solve(supervised), supervised, 'loads')).toEqual([
      ['Mon', 'Botany', 1, 1],
      ['Tue', 'Botany', 1, 1],
    ]);
  });
});

test('couples have rosters and a notion', async () => {
  const problem = await problemOf({
    students: [{ id: 'ana' }, { id: 'bo' }],
    schools: ['north', 'moss'].map((id) => ({ id, capacity: 1 })),
    couples: [{ members: ['ana', 'bo'], preferences: [['north', 'moss']] }],
  });
  const result = await solve(problem);
  expect(result.notion).toBe('stable');
  expect(sheetOf(result, problem, 'rosters')).toEqual([
    ['moss', 'bo'],
    ['north', 'ana'],
  ]);
});

test('several seats have a notion, and are compared though there are siblings', async () => {
  const students = ranked.students.map((student) => ({ ...student, needs: 2 }));
  const problem = await problemOf({ ...ranked, students, siblings: [['ana', 'ben']] });
  expect((await solve(problem)).notion).toBe('stable');
  expect(summarize(await compare(problem)).headline).toBe('6 objectives side by side');
});
