import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError, type Layout, readProblem } from '../src/index.js';
import { type Entry, file, outcome, rankings, read, refusal } from './support.js';

type Lists = Record<string, Entry[]>;
type Language = 'english' | 'spanish' | 'none';

const WORDS = {
  english: { student: 'Student', school: 'School', rank: 'Rank', choice: 'Choice ' },
  spanish: { student: 'alumno', school: 'colegio', rank: 'orden', choice: 'opción ' },
  none: { student: '', school: '', rank: '', choice: '' },
};

function tableOf(
  lists: Lists,
  items: string[],
  layout: Layout,
  language: Language,
  isPriorities: boolean,
): string {
  const words = WORDS[language];
  const [owner, item] = isPriorities ? [words.school, words.student] : [words.student, words.school];
  const entries = Object.entries(lists);
  const width = Math.max(...entries.map(([, list]) => list.length));
  const [header, rows] = {
    long: () => [
      [owner, item, words.rank],
      entries.flatMap(([id, list]) => list.map((one, i) => [id, one, i + 1])),
    ],
    wide: () => [
      [owner, ...Array.from({ length: width }, (_, i) => words.choice + (i + 1))],
      entries.map(([id, list]) => [id, ...list]),
    ],
    matrix: () => [
      [owner, ...items],
      entries.map(([id, list]) => [id, ...items.map((one) => list.indexOf(one) + 1 || '')]),
    ],
  }[layout]() as [string[], unknown[][]];
  return [...(language === 'none' && layout !== 'matrix' ? [] : [header]), ...rows].join('\n');
}

const idsOf = (count: fc.Arbitrary<number>, prefix: string) =>
  fc
    .tuple(
      count,
      fc.constantFrom<(n: number) => string>(
        String,
        (n) => `${100 + 7 * n}`,
        (n) => `${prefix} ${n}`,
        (n) => prefix[0] + prefix[1] + n,
      ),
    )
    .map(([length, name]) => Array.from({ length }, (_, i) => name(i + 1)));

const listsOf = (owners: string[], items: string[]) =>
  fc.nat(2).chain((slack) => {
    const list = rankings(items, false, slack === 0 ? items.length : 1);
    return fc.record(Object.fromEntries(owners.map((id) => [id, list])), { noNullPrototype: true });
  });

const cases = fc
  .tuple(idsOf(fc.integer({ min: 3, max: 8 }), 'Student'), idsOf(fc.integer({ min: 2, max: 5 }), 'School'))
  .chain(([students, schools]) =>
    fc.record({
      students: fc.constant(students),
      schools: fc.constant(schools),
      preferences: listsOf(students, schools),
      priorities: listsOf(schools, students),
    }),
  );

describe.each(['preferences', 'priorities'] as const)('%s', (role) => {
  describe.each<Layout>(['long', 'wide', 'matrix'])('%s', (layout) => {
    test.each<Language>(['english', 'spanish', 'none'])(
      'with %s headers is read right, or asks for a flag',
      (language) =>
        fc.assert(
          fc.asyncProperty(cases, async (market) => {
            const isPriorities = role === 'priorities';
            const files = {
              'schools.csv': ['school,capacity', ...market.schools.map((id) => `${id},1`)].join('\n'),
              'preferences.csv': tableOf(market.preferences, market.schools, 'long', 'english', false),
              [`${role}.csv`]: tableOf(
                market[role],
                isPriorities ? market.students : market.schools,
                layout,
                language,
                isPriorities,
              ),
            };
            let result = await outcome(read(files));
            if (result instanceof InputError) {
              expect(result.message).toMatch(/say which with `/);
              expect(language !== 'english' || layout === 'matrix').toBe(true);
              result = await read(files, { [`${role}Layout`]: layout, matrixRows: 'schools' });
            }
            expect(result[role], files[`${role}.csv`]).toEqual(market[role]);
          }),
          { seed: 5, numRuns: 60, endOnFailure: true },
        ),
    );
  });
});

const schools = 'school,capacity\nnorth,1\nsouth,1\neast,1';
const wanted = { ana: ['south', 'north'], ben: ['east'] };

test.each(
  Object.entries({
    'a form export':
      'Timestamp,Email Address,Your name,First choice,Second choice,Comments\n2026/01/05 9:15:00,a@x.org,ana,south,north,thanks\n2026/01/05 9:20:11,b@x.org,ben,east,,',
    'a form export in another language':
      'Marca temporal,Nombre,Opción 1,Opción 2\n5/1/2026 9:15:00,ana,south,north\n5/1/2026 9:20:11,ben,east,',
    "a form's grid":
      'Timestamp,Name,Rank them [north],Rank them [south],Rank them [east]\n1/5/2026 9:15:00,ana,2nd choice,1st choice,\n1/5/2026 9:20:11,ben,,,1st choice',
    'choices out of order': 'Choice 2,Student,Grade,Choice 1\nnorth,ana,3,south\n,ben,4,east',
    'padded lists': 'student,1,2,3\nana,south,north,0\nben,east,-,N/A',
    'a school and an alternative': 'student,school,alternative\nana,south,north\nben,east,',
    'reasons beside choices':
      'student,Choice 1,Choice 1 reason,Choice 2,Phone 2\nana,south,near,north,555\nben,east,far,,556',
    'dates before unknown headers':
      'Fecha,Alumno,Op 1,Op 2\n05/01/2026,ana,south,north\n06/01/2026,ben,east,',
    'a ragged table': 'student,choices\nana,south,north\nben,east',
    'unnumbered choices': 'elev,primär,reserv\nana,south,north\nben,east,',
    'rows in any order, with gaps in the ranks': 'student,school,rank\nana,north,20\nben,east,1\nana,south,5',
    'no rank column': 'student,school\nana,south\nben,east\nana,north',
    'a choice and a rank': 'student,choice,rank\nana,north,2\nana,south,1\nben,east,1',
    'names beside ids':
      'Student name,StudentID,School name,School code,Preference\nAna A,ana,N. High,north,2\nAna A,ana,S. High,south,1\nBen B,ben,E. High,east,1',
    "a data frame's row numbers": ',alumno,colegio,orden\n0,ana,north,2\n1,ana,south,1\n2,ben,east,1',
    'a score column': 'student,school,score\nana,north,3\nana,south,9\nana,east,0\nben,east,1',
    'export details above unknown headers':
      'Año,2026\nFuente,SAE\n\nalumno,colegio,orden\nana,north,2\nana,south,1\nben,east,1',
    'a total below': 'student,school,rank\nana,north,2\nana,south,1\nben,east,1\nTotal,,4',
    'a matrix with its ids last': 'east,south,north,student\n,1,2,ana\n1,,,ben',
    'a matrix with a title and notes':
      'Admissions\n\nstudent,north,south,east,notes\nana,2,1,,late\nben,-,0,1,',
    'a matrix with schools down the side': 'school,ana,ben\nnorth,2,\nsouth,1,\neast,,1',
    'one student in two spellings': 'student,school,rank\nana,south,1\nben,east,1\nANA,north,2',
  }),
)('reads %s', async (_, table) => {
  expect((await read({ 'schools.csv': schools, 'preferences.csv': table })).preferences).toEqual(wanted);
});

test.each([
  ['ana,souht,1\nana,north,2\nben,east,1', /row 1: unknown school "souht"; did you mean "south"/],
  ['ana,souht\nben,east\ncy,north', /row 1: unknown school "souht"/],
  ['student,north,souht,east\nana,2,1,\nben,,,1', /row 1: unknown school "souht"/],
  ['student,north,south\nana,0.5,0.25\nben,1,0', /row 2: .*`scores`/],
  ['student,north,south\nana,0,1\nben,1,0', /every list has one 0/],
  ['student,choice 1,choice 2\nana,north,\nana,south,', /row 3: student "ana" appears twice/],
  ['student,school,rank\nana,north,1\nben,north,1,5', /row 3: 4 cells in a table of 3 columns/],
  ['student,1,2\nana,north,\nben,east,souht', /row 3: unknown school "souht"/],
  ['student,first choice,last choice\nana,north,south', /"last choice" has no number/],
  ['student\nana', /only one column/],
  ['student,school,year,age\nana,north,1,7', /no column is headed "rank"/],
])('refuses %j', async (table, message) => {
  expect(await refusal({ 'schools.csv': schools, 'preferences.csv': table })).toMatch(message);
});

test.each([
  ['student,north,south\nana,5,3\nben,2,9', /read the numbers as ranks.*`scores`/],
  ['alumno,colegio,puntaje\nana,north,650', /read the numbers as ranks.*`scores`/],
  ['student,school,rank,bonus\nana,north,1,0.3', /ignored "bonus", which looks like a priority/],
  ['student,current school,choice 1\nana,north,south', /ignored "current school"/],
  ['student,choice 1\nana,north\nExported on Monday', /"Exported on Monday" lists no school/],
])('warns about %j', async (table, message) => {
  const { notes } = await readProblem({ schools: file('s.csv', schools), preferences: file('p.csv', table) });
  expect(notes.find(({ level }) => level === 'warning')?.message).toMatch(message);
});

test('warns of a slip that makes a second student', async () => {
  const table = 'student,school,rank\nmaria,south,1\nmarai,north,2\nben,east,1';
  expect((await read({ 'schools.csv': schools, 'preferences.csv': table })).notes).toMatch(
    /"marai" starts at rank 2; did you mean "maria"/,
  );
});

test('reads score matrices with ties, students down the side of both', async () => {
  const { preferences, priorities } = await read(
    {
      'schools.csv': 'ProjectID,Capacity\n1,1\n2,1',
      'preferences.csv': 'StudentID \\ ProjectID,1,2\n1.0,0.5,0.5\n2.0,0.0,1.0',
      'priorities.csv': 'StudentID \\ ProjectID,1,2\n1,0.3,0.9\n2,0.6,0.1',
    },
    { scores: true },
  );
  expect(preferences).toEqual({ '1.0': [['1', '2']], '2.0': ['2'] });
  expect(priorities).toEqual({ 1: ['2.0', '1.0'], 2: ['1.0', '2.0'] });
});

test('asks which way round a square matrix is', async () => {
  const files = {
    'schools.csv': 'school,capacity\n1,1\n2,1',
    'preferences.csv': 'student,choice 1,choice 2\n1,1,2\n2,1,2',
    'priorities.csv': ',1,2\n1,7,9\n2,8,6',
  };
  expect(await refusal(files)).toMatch(/`matrixRows: students`/);
  expect((await read(files, { matrixRows: 'students' })).priorities).toEqual({
    1: ['1', '2'],
    2: ['2', '1'],
  });
});
