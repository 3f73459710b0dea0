// Tables as forms, offices and other tools shape them.
import { describe, expect, test } from 'vitest';
import { readProblem, withoutSamples, writeProblem } from '../src/index.js';
import { file, type Files, plain, read, refusal } from './support.js';

const schools = 'school,capacity\nash,1\nelm,2\noak,1';
const choices = 'student,choice 1,choice 2\nana,ash,elm\nben,ash,oak';
const wanted = { ana: ['ash', 'elm'], ben: ['ash', 'oak'] };
const beside = (preferences: string): Files => ({ 'schools.csv': schools, 'preferences.csv': preferences });
const [early, late] = ['3/1/2026 9:00:11', '3/1/2026 9:30:11'];
const response = (id: number, name: string): string => `${id},${early},${late},${name}@example.org,${name}`;
const FORM = 'ID,Start time,Completion time,Email,Name';

describe('the same lists are read', () => {
  test.each([
    [
      'a ranking question',
      `${FORM},Rank them\n${response(1, 'ana')},ash;elm;\n${response(2, 'ben')},ash;oak;`,
    ],
    ['questions with two numbers', 'Name,Q3. 2nd choice,Q2. 1st choice\nana,elm,ash\nben,oak,ash'],
    [
      'the present school',
      'Name,Current school,Choice 1 (2026),Choice 2 (2026)\nana,oak,ash,elm\nben,elm,ash,oak',
    ],
    ['the present school and a list', 'Name,Current school,Choices\nana,oak,ash; elm\nben,elm,ash; oak'],
    [
      'a name that is asked for',
      'Class,What is your name?,1st choice,2nd choice\n4A,ana,ash,elm\n4B,ben,ash,oak',
    ],
    [
      'an open choice',
      'Name,Choice 1,Choice 2,Choice 3\nana,ash,elm,No preference\nben,ash,oak,No third choice',
    ],
    ['a grid of choices', 'Name,Pick [1st choice],Pick [2nd choice]\nana,ash,elm\nben,ash,oak'],
    [
      'a grid of schools',
      'Name,Rank (1 = best) [oak],Rank (1 = best) [elm],Rank (1 = best) [ash]\nana,,2nd,1st\nben,Second,,First',
    ],
    ['a matrix with a row of seats', 'Name,ash,elm,oak\nCapacity,1,2,1\nana,1,2,\nben,1,,2'],
    [
      'details before an unknown header',
      'Phone,Matric,Wunsch 1,Wunsch 2\n5550100,ana,ash,elm\n5550101,ben,ash,oak',
    ],
    ['details beside a matrix', 'Matric,DOB,ash,elm,oak,Age\nana,2015-01-10,1,2,,7\nben,2015-02-11,1,,2,8'],
    [
      'details in a long table',
      'Gender,Matric,Project,Rank\nF,ana,ash,1\nF,ana,elm,2\nF,ben,ash,1\nF,ben,oak,2',
    ],
    ['a programme and a list', 'Student,Programme,Preferences\nana,Law,ash;elm\nben,Art,ash;oak'],
    [
      'a supervisor for each choice',
      'Name,Choice 1,Choice 1 tutor,Choice 2,Choice 2 tutor\nana,ash,X,elm,Y\nben,ash,X,oak,Y',
    ],
    ['columns under a title', 'Clubs 2026\n\nana,ben\nash,ash\nelm,oak'],
    ['columns beside ordinals', 'Choice,ana,ben\n1st,ash,ash\n2nd,elm,oak'],
    ["columns beside a data frame's index", ',ana,ben\n0,ash,ash\n1,elm,oak'],
  ])('from %s, with or without a table of schools', async (_, table) => {
    expect((await read(beside(table))).preferences).toEqual(wanted);
    const alone = await read({ 'export.csv': table }, { seats: 1 });
    expect(alone.preferences).toEqual(wanted);
    expect(alone.schools.map(({ id }) => id).sort()).toEqual(['ash', 'elm', 'oak']);
  });

  test.each([
    ['tuples', `Name,Choices\nana,"('ash', 'elm')"\nben,"c(""ash"", ""oak"")"`],
    ['a school to avoid', 'Name,Favourite,Next,Would not like\nana,ash,elm,oak\nben,ash,oak,elm'],
    ['lines with a colon', 'ana: ash, elm\nben: ash oak'],
    ['ranks in words', 'student,wish,school\nana,second,elm\nana,first,ash\nben,first,ash\nben,second,oak'],
    ['a level column beside rows in order', 'student,school,age\nana,ash,7\nana,elm,7\nben,ash,8\nben,oak,8'],
    [
      'a level school',
      'Student,School,Choice,Rank\nana,oak,ash,1\nana,oak,elm,2\nben,elm,ash,1\nben,elm,oak,2',
    ],
    [
      'unknown headers in another order',
      'alumno,nivel,rbd,edad,orden\nana,9,elm,7,2\nana,9,ash,7,1\nben,9,ash,8,1\nben,9,oak,8,2',
    ],
    [
      'three rows of headers',
      `StartDate,Q1,Q2_1,Q2_2,Q2_3\nStart Date,Your name,Rank - ash,Rank - elm,Rank - oak\n"{""ImportId"":""startDate""}",b,c,d,e\n${early},ana,1,2,\n${late},ben,1,,2`,
    ],
  ])('from %s', async (_, table) => expect((await read(beside(table))).preferences).toEqual(wanted));

  test.each([
    [
      'a class before the choices',
      'Name,Class,Favourite,Backup\nana,4A,ash,elm\nben,4B,elm,oak',
      ['elm', 'oak'],
    ],
    ['lists with spaces', 'student,choices\nana,ash elm\nben,elm oak ash', ['elm', 'oak', 'ash']],
    ['a list in each column', 'ana,ben\nash,elm\nelm,ash\n,oak', ['elm', 'ash', 'oak']],
    ['a matrix with marks', 'student,GPA,ash,elm,oak\nana,3.1,1,2,\nben,3.5,,,1', ['oak']],
  ])('with one capacity for all, from %s', async (_, table, ben) => {
    const { preferences, schools: found } = await read({ 'export.csv': table }, { seats: 1 });
    expect([preferences, found.length]).toEqual([{ ana: wanted.ana, ben }, 3]);
  });

  test('with ties between signs', async () => {
    expect((await read(beside('Name,Choices\nana,elm = ash > oak'))).preferences).toEqual({
      ana: [['elm', 'ash'], 'oak'],
    });
  });

  test.each<[string, Files]>([
    [
      'in another language',
      {
        'Wahl.csv': 'Kind;Wunsch A;Wunsch B\nana;ash;elm\nben;ash;oak',
        'Kurse.csv': 'Kurs;Raum;Plätze\nash;101;1\nelm;102;2\noak;103;1',
      },
    ],
    [
      'with numbers for headers',
      { 'students.csv': 'name,rank,0,1\nana,2,ash,elm\nben,1,ash,oak', 'projects.csv': schools },
    ],
    [
      'of supervisors alone',
      { 'preferences.csv': choices, 'supervisors.csv': schools.replace('school', 'supervisor') },
    ],
    [
      'keyed by id',
      { 'residents.yml': 'ana: [ash, elm]\nben: [ash, oak]', 'capacities.json': { ash: 1, elm: 2, oak: 1 } },
    ],
  ])('from files %s', async (_, files) => {
    const found = await read(files);
    expect([found.preferences, found.schools.map(({ capacity }) => capacity)]).toEqual([wanted, [1, 2, 1]]);
  });

  test("from R's matrices", async () => {
    const { preferences, priorities } = await read({
      'preferences.csv': '"","V1","V2","V3"\n"1",1,2,2\n"2",2,1,1',
      'priorities.csv': '"","V1","V2"\n"1",3,1\n"2",2,3\n"3",1,2',
      'schools.csv': 'school,capacity\n1,2\n2,1',
    });
    expect(preferences).toEqual({ 1: ['1', '2'], 2: ['2', '1'], 3: ['2', '1'] });
    expect(priorities).toEqual({ 1: ['3', '2', '1'], 2: ['1', '3', '2'] });
  });
});

describe('students are told apart', () => {
  const idsIn = async (table: string): Promise<string[]> =>
    (await read(beside(table))).students.map(({ id }) => id);

  test('by a key before their names, and by their names beside a shared address', async () => {
    expect(await idsIn('UPN,First name,Last name,Choice 1\nA1,Mei,Lee,ash\nA2,Mei,Lee,elm')).toEqual([
      'A1',
      'A2',
    ]);
    expect(
      await idsIn('Email,First name,Last name,Choice 1\nl@example.org,Mei,Lee,ash\nl@example.org,Jo,Lee,elm'),
    ).toEqual(['Mei Lee', 'Jo Lee']);
  });

  test('and the number of a response hides no second form', async () => {
    const once = `${FORM},First choice\n${response(1, 'ana')},ash\n${response(2, 'ben')},ash`;
    const twice = beside(`${once}\n${response(3, 'ana')},oak`);
    expect(await idsIn(once)).toEqual(['1', '2']);
    expect(await refusal(twice)).toMatch(/"ana" appears twice, in rows 2 and 4/);
    expect((await read(twice, { latest: true })).preferences).toEqual({ ana: ['oak'], ben: ['ash'] });
  });

  test('and a second form in a long table is no tie', async () => {
    const files = beside(
      `Timestamp,Name,School,Rank\n${early},ana,ash,1\n${early},ana,elm,2\n${late},ana,oak,1`,
    );
    expect(await refusal(files)).toMatch(/first choices in rows 2 and 4/);
    expect((await read(files, { latest: true })).preferences).toEqual({ ana: ['oak'] });
  });

  test('and the latest form does not replace that of a namesake', async () => {
    const files = beside('Name,Email,Choice 1\nana,a@example.org,ash\nana,b@example.org,elm');
    expect(await refusal(files, { latest: true })).toMatch(/rows 2 and 3 differ in "Email"/);
    expect((await read(files, { latest: true, columns: { Email: 'ignored' } })).preferences).toEqual({
      ana: ['elm'],
    });
  });
});

describe('ash prefers ben', () => {
  const seats = 'elm,2,\noak,1,';
  test.each<[string, Files]>([
    [
      'by a list beside its capacity',
      { 'schools.csv': `school,capacity,preferences\nash,1,ben;ana\n${seats}` },
    ],
    [
      'by ranks beside its capacity',
      { 'schools.csv': `school,capacity,Rank 2,Rank 1\nash,1,ana,ben\n${seats}` },
    ],
    ['by its lottery alone', { 'priorities.csv': 'school,student,lottery\nash,ana,9\nash,ben,4' }],
    ['by a table with numbers for headers', { 'school rankings.csv': 'school,1,2\nash,ben,ana' }],
    [
      'by a tier for each choice',
      { 'preferences.csv': 'Name,Choice 1,Tier 1,Choice 2,Tier 2\nana,ash,2,elm,1\nben,ash,1,oak,3' },
    ],
    [
      'by a rank that is level in each student',
      { 'preferences.csv': 'student,rank,school\nana,2,ash\nana,2,elm\nben,1,ash\nben,1,oak' },
    ],
    [
      "by its supervisor's list",
      {
        'schools.csv': 'project,tutor,capacity\nash,Kay,1\nelm,Kay,2\noak,Kay,1',
        'lecturers.csv': 'name,capacity,ranking\nKay,2,ben ana',
      },
    ],
  ])('%s, and again by the mapping', async (_, own) => {
    const files = Object.entries({ ...beside(choices), ...own }).map(([name, content]) =>
      file(name, content),
    );
    const { problem, mapping } = await readProblem({ files }, { tieBreak: 'listed' });
    expect([...problem.lists.priorities.items.subarray(0, 2)]).toEqual([1, 0]);
    const again = await readProblem({ files }, { tieBreak: 'listed', mapping: withoutSamples(mapping) });
    expect(plain(again.problem)).toEqual(plain(problem));
  });

  test("by a score, and not by the students' own ranks", async () => {
    const table = file(
      'apps.csv',
      'student,school,rank,exam score\nana,ash,1,50\nana,elm,2,50\nben,ash,1,70',
    );
    const { problem } = await readProblem({
      preferences: table,
      priorities: table,
      schools: file('s.csv', schools),
    });
    expect(plain(problem).schools[0].priorities).toEqual(['ben', 'ana']);
  });
});

test('a column that names other applicants as siblings makes them so', async () => {
  const form = 'Name,Choice 1,Siblings at school,Sibling applying (name)\nana,ash,no,ben\nben,elm,yes,ana';
  expect((await read(beside(form))).siblings).toEqual([['ben', 'ana']]);
});

test('a column of yes and no is for the reserve of its name', async () => {
  const { students } = await read({
    ...beside(choices),
    'students.csv': 'student,Low_Income\nana,no\nben,yes',
    'reserves.csv': 'school,group,seats\nash,low income,1',
  });
  expect(students).toMatchObject([{ id: 'ana' }, { groups: ['low income'] }]);
  expect(students[0]).not.toHaveProperty('groups');
});

test.each<[Files, RegExp]>([
  [
    { 'preferences.csv': 'count,choice 1,choice 2\n12,ash,elm\n5,elm,ash' },
    /"count" seems to count students/,
  ],
  [{ 'preferences.csv': 'choice 1,choice 2\nash,elm\nelm,ash' }, /no column names the students/],
  [{ 'preferences.csv': 'Name,Rate [ash],Rate [elm]\nana,5,1\nben,1,4' }, /ask for ratings.*`scores`/],
  [{ 'preferences.csv': 'Name,Near,Wanted\nana,oak,ash;elm\nben,elm,ash;oak' }, /"Wanted" holds whole lists/],
  [{ 'preferences.csv': 'Name,Choice 1\nana,ash - Ash Road' }, /did you mean "ash"/],
  [
    {
      'preferences.csv': 'Name,Project 1,Project 2,Project 3\nana,2,3,1',
      'schools.csv': 'project,capacity\n1,1\n2,1\n3,1',
    },
    /first choices, or the ranks/,
  ],
  [
    {
      'preferences.csv': 'student,1,2,3,Notes\nana,2,3,1,x\nben,1,3,2,y',
      'schools.csv': 'school,capacity\n1,1\n2,1\n3,1',
    },
    /ranks or school ids/,
  ],
  [{ 'schools.csv': 'school,room\nash,101\nelm,102\noak,103' }, /"room" seems to be none/],
  [{ 'schools.csv': 'rbd,nivel,cupos,vacantes\n1,9,40,2\n2,9,35,1' }, /both "cupos" and "vacantes"/],
  [
    { 'priorities.csv': 'school,student,grade\nash,ana,55\nash,ben,91' },
    /"grade" could hold ranks or scores/,
  ],
  [{ 'reserves.csv': 'school,near,staff\nash,1,0' }, /"near" seems to count a group's seats/],
  [{ 'reserves.csv': 'school,group,seats\nelm,near,100%' }, /not "100%"/],
])('%j is refused', async (own, cause) =>
  expect(await refusal({ ...beside(choices), ...own })).toMatch(cause),
);

test.each([
  ['Name,Distance,Choice 1\nana,0.4,ash', /"Distance", which looks like a priority/],
  ['Name,Clubs (tick all that apply)\nana,"ash, elm"', /seems to hold ticks/],
  ['Name,Choices\nana,"{ash,elm}"', /and so one tie/],
  ['ash,elm,oak\nelm,oak,ash', /students have the names of schools/],
])('%j has a warning', async (table, warning) => expect((await read(beside(table))).notes).toMatch(warning));

describe('Glasgow text', () => {
  const inText = (text: string): ReturnType<typeof read> => read({ 'm.txt': text });

  test.each([
    ['a tie for each place', '0\n2\n2\n1 (1) (2)\n2 (1 2)\n1 (2) (1)\n2 (1 2)'],
    ['one count', '2\n1 1 2\n2 2 1\n1 2 1\n2 1 2'],
    ['lists that agree only without capacities', '3 3\n1 1 2\n2 1 3\n3 2\n1 2 1\n2 3 1\n3 2'],
  ])('with %s is one-to-one', async (_, text) => {
    expect((await inText(text)).schools[0]).toEqual({ id: '1', capacity: 1, priorities: ['2', '1'] });
  });

  test('keeps its capacities where lists would not agree without them', async () => {
    expect((await inText('2 2\n3 1 2\n4 2 1\n1 3\n2 3 4')).schools.map(({ capacity }) => capacity)).toEqual([
      3, 3,
    ]);
  });

  test("has lecturers' quotas, a signature, and no lists if it is one-sided", async () => {
    expect(
      await inText(
        '2 1 1\n1: 1\n2: 1\n1: 0: 2: 1\n1: 0: 1: 2: 2 1\n\ninstance generation parameters\nsize: 2',
      ),
    ).toMatchObject({
      supervisors: [{ capacity: 2, priorities: ['2', '1'] }],
    });
    expect((await inText('2 1\n1: 1\n2: 1\n1: 0: 2:')).priorities).toEqual({ 1: [['1', '2']] });
  });

  test('in which lecturers rank projects is refused, and is never written', async () => {
    const text = '3 2 1\n1 1\n2 2\n3 1\n1 1 1\n2 1 1\n1 2 2 1';
    expect(await refusal({ 'm.txt': text })).toMatch(/line 7: the lecturers seem to rank their projects/);
    const { problem } = await inText(text.replace(/1 2 2 1$/, '1: 2 2 1'));
    const { files } = await writeProblem(problem, 'glasgow');
    expect(plain((await read({ 'm.txt': files[0].bytes })).problem)).toEqual(plain(problem));
  });
});

test('PrefLib is known by its heading, and goes by numbers where they fit better', async () => {
  const orders = (type: string): Files => ({
    'preferences.txt': `# DATA TYPE: ${type}\n# ALTERNATIVE NAME 1: 0\n# ALTERNATIVE NAME 2: 1\n2: 2`,
    'schools.csv': 'school,capacity\n1,1\n2,1',
  });
  expect((await read(orders('soi'))).preferences).toEqual({ 1: ['2'], 2: ['2'] });
  expect(await refusal(orders('cat'))).toMatch(/but not "cat"/);
});

test('keyed JSON takes bare capacities and priorities, and no list twice', async () => {
  const students = { ana: ['ash'], ben: ['ash'] };
  for (const rest of [
    { schools: { ash: 2 }, priorities: { ash: ['ben', 'ana'] } },
    { projects: { ash: { upper_quota: 2, ranking: ['ben', 'ana'] } } },
  ])
    expect((await read({ 'm.json': { students, ...rest } })).schools).toEqual([
      { id: 'ash', capacity: 2, priorities: ['ben', 'ana'] },
    ]);
  expect(
    await refusal({ 'm.json': { students, student_priorities: students, capacities: { ash: 1 } } }),
  ).toMatch(/both "students" and "student_priorities"/);
});
