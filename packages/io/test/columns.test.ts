import { describe, expect, test } from 'vitest';
import { read } from './support.js';

const market = {
  'schools.csv': 'school,capacity\nnorth,1\nsouth,1',
  'preferences.csv': 'student,school\nana,north\nben,north\ncy,south',
};

describe('a long table with several columns of numbers', () => {
  test.each([
    ['priority,preference', '2,1', '1,2'],
    ['score,choice', '1,1', '9,2'],
    ['priority,test score', '1,1', '2,9'],
  ])('%s gives students their own order', async (headers, north, south) => {
    const table = `student,school,${headers}\nana,south,${south}\nana,north,${north}`;
    const { preferences } = await read({ ...market, 'preferences.csv': table });
    expect(preferences.ana).toEqual(['north', 'south']);
  });

  test.each([
    ['preference,priority', '2,1', '1,2'],
    ['choice,score', '2,9', '1,5'],
    ['priority points', '10', '1'],
    ['preference,test score', '2,9', '1,5'],
  ])('%s gives schools their own order', async (headers, ana, ben) => {
    const table = `student,school,${headers}\nben,north,${ben}\nana,north,${ana}`;
    const { priorities } = await read({ ...market, 'priorities.csv': table });
    expect(priorities.north).toEqual(['ana', 'ben']);
  });

  test('says so when it leaves out the priorities', async () => {
    const { notes } = await read({
      ...market,
      'priorities.csv': 'school,student,rank,priority\nnorth,ana,1,2',
    });
    expect(notes).toContain('ignored "priority"; if it orders the lists');
  });
});

test('a timestamp in words is not the student', async () => {
  const table =
    'Horodateur,Nom,Vœu A,Vœu B\n21 déc. 2026 10:00,ana,north,south\n"Dec 21, 2026 9:01",ben,south,';
  const { preferences } = await read({ ...market, 'preferences.csv': table });
  expect(preferences).toEqual({ ana: ['north', 'south'], ben: ['south'] });
});

describe('schools', () => {
  test.each(['min,max', 'lower quota,upper quota', 'minimum,plazas'])(
    '%s has the seats last',
    async (headers) => {
      const { schools, notes } = await read({
        ...market,
        'schools.csv': `school,${headers}\nnorth,0,2\nsouth,1,3`,
      });
      expect(schools.map(({ capacity }) => capacity)).toEqual([2, 3]);
      // "Lower quota" may also be a number that must be reached, and so is left to the user.
      if (headers.startsWith('lower')) expect(notes).toContain('give it the role minimum');
      else expect(schools.map(({ minimum }) => minimum)).toEqual([undefined, 1]);
    },
  );

  test('marked n/a share no activity', async () => {
    const { problem } = await read({
      ...market,
      'schools.csv': 'school,capacity,activity\nnorth,1,n/a\nsouth,1,n/a',
    });
    expect(problem.activities).toEqual([null, null]);
  });

  test.each([
    ['code,school name', 'N', 'S'],
    ['code,school name', 'North High', 'South High'],
    ['id,name', 'North High', 'South High'],
    ['id,school', '1', '2'],
  ])('headed %s go by %s if the preferences do', async (headers, north, south) => {
    const [one, two] = headers.startsWith('id') ? ['1', '2'] : ['N', 'S'];
    const { preferences } = await read({
      'schools.csv': `${headers},capacity\n${one},North High,1\n${two},South High,1`,
      'preferences.csv': `student,school,rank\nana,${south},1\nana,${north},2`,
    });
    expect(preferences.ana).toEqual([south, north]);
  });
});

test.each([
  'alumno,familia\nana,F1\nben,F1\ncy,F2',
  'student,siblings\nana,"ben, zed"',
  'student,grade,siblings\nana,1,ben;zed\ncy,2,yan;zed',
  'family,older child,younger child\nF,ana,ben',
  'family,student,grade 2025,grade 2026\nF,ana,1,2\nF,ben,1,2',
])('siblings are found in %j', async (table) => {
  expect((await read({ ...market, 'siblings.csv': table })).siblings).toEqual([['ana', 'ben']]);
});

test('a sibling who is not in the market makes no family', async () => {
  const { problem } = await read({ ...market, 'siblings.csv': 'id 1,id 2\nana,zed\nben,zed' });
  expect(problem.siblings).toEqual([]);
});

test('a student called Sum is no total', async () => {
  const { preferences, costs } = await read({
    'schools.csv': 'school,capacity\n7,1\n8,1',
    'preferences.csv': 'student,school,rank\nSum,7,1\nSum,8,2',
    'costs.csv': 'student,school,cost\nSum,7,3',
  });
  expect(preferences).toEqual({ Sum: ['7', '8'] });
  expect(costs).toEqual([{ student: 'Sum', school: '7', cost: 3 }]);
});

describe('a header with more words than ours', () => {
  test.each(['seats offered', 'planned capacity', 'size', 'enrolment limit'])(
    '%s is the capacity',
    async (name) => {
      const { schools } = await read({
        ...market,
        'schools.csv': `school,grade,${name}\nnorth,1,2\nsouth,1,3`,
      });
      expect(schools.map(({ capacity }) => capacity)).toEqual([2, 3]);
    },
  );

  test('travel cost is the cost', async () => {
    const { costs } = await read({
      ...market,
      'costs.csv': 'student,school,year,travel cost\nana,north,2026,5',
    });
    expect(costs?.[0].cost).toBe(5);
  });

  test('is refused if another fits as well', async () => {
    const table = 'school,capacity 2025,capacity 2026\nnorth,1,2\nsouth,1,3';
    await expect(read({ ...market, 'schools.csv': table })).rejects.toThrow('could be the capacity');
  });
});
