import { utils, write } from '@e965/xlsx';
import { dice, range, reservedMarket, supervisedMarket, withoutCopiedLists, withTies } from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  formatNote,
  InputError,
  lotteryTable,
  readAhead,
  readMatching,
  readProblem,
  ticketsOf,
  withLottery,
  withoutSamples,
  writeCsv,
  writeProblem,
} from '../src/index.js';
import { file, outcome, plain, read, refusal } from './support.js';

const schools = 'school,capacity\nnorth,1\nsouth,1';
const choices = 'student,choice 1,choice 2\nana,north,south\nben,north,';
const wanted = { ana: ['north', 'south'], ben: ['north'] };
const base = { 'schools.csv': schools, 'preferences.csv': choices };
const filesOf = (files) => ({ files: Object.entries(files).map(([name, content]) => file(name, content)) });
const withColumns = (...columns) => ({
  mapping: { tables: [{ columns: columns.map(([header, role]) => ({ header, role })) }] },
});
const rolesIn = ({ columns }) => columns.map(({ role }) => role);

describe('preferences load', () => {
  test.each([
    ['a list in a cell', 'preferences.csv', 'student,choices\nana,"north, south"\nben,north'],
    ['a Python list in a cell', 'preferences.csv', `student,prefs\nana,"['north', 'south']"\nben,['north']`],
    ['a list in each column', 'preferences.csv', 'ana,ben\nnorth,north\nsouth,'],
    ['columns beside their places', 'preferences.csv', 'rank,ana,ben\n1,north,north\n2,south,'],
    ['spaces', 'preferences.txt', 'ana  north south\nben north'],
    [
      'an export of any name',
      'Sheet 7 - Form Responses 1.csv',
      `Timestamp,Your name,1st choice,2nd choice\n1/2/2026 9:00,ana,north,south\n1/2/2026 9:05,ben,north,`,
    ],
    [
      'numbered extras beside a rank',
      'applications.csv',
      'student,school,choice rank,extra rank 1,extra rank 2\nana,south,2,1,1\nana,north,1,0,1\nben,north,1,0,0',
    ],
    [
      'a merit rank beside the choice',
      'preferences.csv',
      'student,school,rank,choice\nana,south,7,2\nana,north,7,1\nben,north,3,1',
    ],
  ])('from %s', async (form, name, table) => {
    expect((await read({ 'schools.csv': schools, [name]: table })).preferences).toEqual(wanted);
    if (!/column/.test(form))
      expect((await read({ [name]: table }, { seats: 2 })).preferences).toEqual(wanted);
  });

  test('with ties in a cell, and ids that have commas', async () => {
    const files = {
      'schools.csv': 'school,capacity\n"Oak, East",1\nElm,1\nAsh,1',
      'preferences.csv': 'student,list\nana,"Oak, East, Ash"\nben,"Ash (Elm; Oak, East)"',
    };
    expect((await read(files)).preferences).toEqual({
      ana: ['Oak, East', 'Ash'],
      ben: ['Ash', ['Elm', 'Oak, East']],
    });
  });

  test('with first and last names, which other tables may join', async () => {
    const { students } = await read({
      'schools.csv': schools,
      'preferences.csv': 'First name,Surname,choice 1\nAna,Diaz,north\nAna,Lund,south',
      'tiers.csv': 'Pupil,Tier\nAna Lund,Tier 1\nAna Diaz,Tier 2',
    });
    expect(students.map(({ id, tier }) => [id, tier])).toEqual([
      ['Ana Diaz', 2],
      ['Ana Lund', 1],
    ]);
  });

  test.each([
    [
      'votes.toi',
      '# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: north\n# ALTERNATIVE NAME 2: south\n2: {1,2}\n1: 2',
    ],
    ['votes.toi', '2\n1,north\n2,south\n3,3,2\n2,{1,2}\n1,2'],
  ])('from PrefLib', async (name, text) => {
    expect((await read({ 'schools.csv': schools, [name]: text })).preferences).toEqual({
      1: [['north', 'south']],
      2: [['north', 'south']],
      3: ['south'],
    });
  });

  test('from JSON keyed by id, whole or as tables', async () => {
    const whole = await read({
      'p.json': {
        resident_prefs: wanted,
        hospital_prefs: { north: ['ben', 'ana'], south: ['ana'] },
        capacities: { north: 1, south: 3 },
      },
    });
    expect([whole.preferences, whole.schools[1].capacity]).toEqual([wanted, 3]);
    const { problem } = await readProblem({
      preferences: file('a.json', wanted),
      schools: file('b.json', { north: 1, south: 3 }),
    });
    expect(plain(problem).students).toEqual(whole.students);
  });
});

describe('Glasgow text', () => {
  const capacitiesIn = async (text, options) =>
    (await read({ 'm.txt': text }, options)).schools.map(({ capacity }) => capacity);
  const doubtful = '2 2\n1 1 2\n2 2 1\n1 2 1\n2 1 2';

  test('has dialects', async () => {
    expect(await capacitiesIn('0\n2\n2\n1 1 2\n2 2 1\n1 (2 1)\n2 1 2')).toEqual([1, 1]);
    expect(await capacitiesIn('1 2\n1: 1 2\n1: 0: 4: 1\n2: 0: 5: 1')).toEqual([4, 5]);
    const { supervisors } = await read({ 'm.txt': '2 2 1\n1 1\n2 2 1\n1 1 1\n2 1 1\n1 1 2 1' });
    expect(supervisors).toEqual([{ id: '1', capacity: 1, priorities: ['2', '1'] }]);
  });

  test('that may or may not have capacities is refused, and is never written', async () => {
    expect(await refusal({ 'm.txt': doubtful })).toMatch(/`glasgow: capacities`/);
    expect(await capacitiesIn(doubtful, { glasgow: 'one-to-one' })).toEqual([1, 1]);
    const { problem } = await read({ 'm.txt': doubtful }, { glasgow: 'capacities' });
    expect(await capacitiesIn((await writeProblem(problem, 'glasgow')).files[0].bytes)).toEqual([2, 1]);
  });
});

describe('by contents', () => {
  test.each([
    ['school,quota_id,open vacancies\nnorth,1,3\nsouth,2,4', [3, 4]],
    ['Teacher,Capacity,Program\nnorth,3,Art\nsouth,4,Art', [3, 4]],
    ['id,title,plazas\nnorth,North High,3\nsouth,South High,4', [3, 4]],
  ])('schools are read from %j', async (table, capacities) => {
    expect((await read({ ...base, 'schools.csv': table })).schools.map(({ capacity }) => capacity)).toEqual(
      capacities,
    );
  });

  test('two counts are refused by name, until one is chosen', async () => {
    const files = { ...base, 'schools.csv': 'school,cupos,plazas\nnorth,1,3\nsouth,2,4' };
    expect(await refusal(files)).toMatch(/both "cupos" and "plazas"/);
    expect((await read(files, withColumns(['plazas', 'capacity']))).schools[1].capacity).toBe(4);
    expect(await refusal(base, withColumns(['plazas', 'capacity']))).toMatch(/"plazas"/);
  });

  test('one table gives choices, tiers, scores and lottery numbers to both sides', async () => {
    const table = file(
      'apps.csv',
      'student,school,rank,tier,score,lottery\nana,north,1,2,9,1\nben,north,1,1,5,3\ncy,north,1,1,5,2\ndi,north,1,1,6,4',
    );
    for (const input of [{ preferences: table }, { preferences: table, priorities: table }]) {
      const { problem, notes } = await readProblem({ schools: file('s.csv', schools), ...input });
      expect([...problem.lists.priorities.items]).toEqual([3, 2, 1, 0]);
      expect(notes.filter(({ level }) => level === 'warning').map(formatNote)).toEqual([]);
    }
  });

  test('what smcut wrote is never taken for a table', async () => {
    const { notes, priorities } = await read({
      ...base,
      'w.csv': 'school,position,student,tier\nnorth,1,ben,1',
      'm.csv': 'student,school,rank,lottery\nana,north,1,2',
    });
    expect([priorities.north, notes]).toEqual([
      [['ana', 'ben']],
      expect.stringContaining('did not read w.csv, m.csv'),
    ]);
  });

  test('a row for one who did not apply is a warning, and a misspelt one an error', async () => {
    expect((await read({ ...base, 'students.csv': 'student,tier\nana,1\nben,1\nzoltan,2' })).notes).toMatch(
      /"zoltan", in row 4, has no preferences/,
    );
    expect(await refusal({ ...base, 'students.csv': 'student,tier\nana,1\nbem,1' })).toMatch(
      /row 3: unknown student "bem"; did you mean "ben"/,
    );
  });
});

describe('a form sent twice', () => {
  const form = (first, second) => ({
    ...base,
    'preferences.csv': `Timestamp,student,choice 1\n${first},ana,north\n1/1/2026 8:00,ben,north\n${second},ana,south`,
  });

  test('names both rows', async () =>
    expect(await refusal(form('1/2/2026 9:00', '1/3/2026 9:00'))).toMatch(/rows 2 and 4.*`latest`/));

  test.each([
    ['1/2/2026 9:00', '1/3/2026 9:00', 'south'],
    ['13/2/2026 9:00', '12/2/2026 9:00', 'north'],
    ['1/2/2026 1:00 PM', '1/2/2026 9:00 AM', 'north'],
  ])('at %s and %s keeps %s', async (first, second, school) => {
    expect((await read(form(first, second), { latest: true })).preferences.ana).toEqual([school]);
  });
});

test.each([
  [
    { 'p.json': '{"students":[],"schools":[{"id":"a:b","capacity":1,\n"capacity":2}]}' },
    /line 2: the key "capacity" is given twice/,
  ],
  [{ ...base, 'costs.csv': ','.repeat(3e6) }, /millions of empty cells/],
])('refuses a repeated key and an endless row', async (files, message) =>
  expect(await refusal(files)).toMatch(message),
);

test('warns of ditto marks, and names every ignored column', async () => {
  const { notes } = await read({
    ...base,
    'preferences.csv': 'student,choice 1,notes,bus\nana,north,"\nben,south,,\ncy,north,",x',
  });
  expect(notes).toMatch(/row 2: a quoted cell holds what look like rows[^]*ignored "notes", "bus"/);
});

test.each([
  ['cp850', 0x82],
  ['1252', 0xe9],
  ['Latin-1', 0xe9],
  ['MacRoman', 0x8e],
])('knows the encoding %s', async (encoding, byte) => {
  const preferences = Buffer.concat([
    Buffer.from('student,choice 1\nZo'),
    Buffer.of(byte),
    Buffer.from(',north'),
  ]);
  expect((await read({ ...base, 'preferences.csv': preferences }, { encoding })).students[0].id).toBe('Zoé');
});

describe('a workbook', () => {
  function workbook(bookType, edit = () => {}) {
    const book = utils.book_new();
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([
        ['student', 'school', 'rank'],
        ['ana', 'north', 1],
        [null, 'south', 2],
        ['ben', 'north', 1],
      ]),
      'Form 1',
    );
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([
        ['school', 'seats'],
        ['north', 0.1 * 3 * 10],
        ['south', 1],
      ]),
      'Sheet2',
    );
    book.Sheets['Form 1']['!merges'] = [utils.decode_range('A2:A3')];
    edit(book);
    return { [`p.${bookType}`]: new Uint8Array(write(book, { bookType, type: 'array' })) };
  }

  test.each(['xlsx', 'xls', 'ods'])(
    '.%s has merged cells, rounded numbers and sheets of any name',
    async (type) => {
      const { preferences, schools: found } = await read(workbook(type));
      expect([preferences, found[0].capacity]).toEqual([wanted, 3]);
    },
  );

  test('points out what it shows and does not hold', async () => {
    const { notes } = await read(
      workbook('xlsx', (book) => {
        book.Workbook = { Sheets: [{}, { Hidden: 1 }] };
        book.Sheets['Form 1'].A4 = { t: 'n', v: 7, z: '000' };
      }),
    );
    expect(notes).toMatch('A4 shows "007"');
    expect(notes).toMatch('Sheet2: this sheet is hidden');
    expect(
      await refusal(workbook('xlsx', (book) => (book.Sheets['Form 1'].B2 = { t: 'n', f: 'Sheet2!A2' }))),
    ).toMatch('B2');
  });

  test('lets a sheet be picked', async () => {
    const files = workbook('xlsx', (book) =>
      utils.book_append_sheet(
        book,
        utils.aoa_to_sheet([
          ['student', 'choice 1'],
          ['cy', 'south'],
        ]),
        'Form 2',
      ),
    );
    expect(await refusal(files)).toMatch(/both sheet "Form 1" and sheet "Form 2"/);
    expect(
      (await read(files, { mapping: { tables: [{ table: 'preferences', sheet: 'Form 2' }] } })).preferences,
    ).toEqual({ cy: ['south'] });
  });
});

describe('a mapping', () => {
  const odd = {
    'a.csv': 'Sitio,Cupo,Sala\nnorth,1,7\nsouth,1,8',
    'b.csv': 'Nivel,Quién,Segunda,Primera\n2,ana,south,north\n1,ben,,north',
  };
  const columns = (...pairs) => pairs.map(([header, role]) => ({ header, role }));
  const mapping = {
    tables: [
      {
        file: 'a.csv',
        table: 'schools',
        columns: columns(['Sitio', 'school'], ['Cupo', 'capacity'], ['Sala', 'ignored']),
      },
      {
        file: 'b.csv',
        table: 'preferences',
        columns: columns(
          ['Nivel', 'tier'],
          ['Quién', 'student'],
          ['Primera', 'choice'],
          ['Segunda', 'choice'],
        ),
      },
    ],
  };

  test('decides every part, and serves for next year', async () => {
    const first = await readProblem(filesOf(odd), { mapping });
    expect(plain(first.problem).students[0]).toMatchObject({ id: 'ana', preferences: wanted.ana, tier: 2 });
    expect(first.mapping.tables.map(rolesIn)).toEqual([
      ['school', 'capacity', 'ignored'],
      ['tier', 'student', 'choice', 'choice'],
    ]);
    const saved = JSON.parse(JSON.stringify(withoutSamples(first.mapping)));
    expect(JSON.stringify(saved)).not.toContain('ana');
    const input = {
      schools: file('x.csv', odd['a.csv']),
      preferences: file('2027.csv', 'Title\n\nQuién,Segunda,Primera,Nivel\ncy,north,south,1'),
    };
    expect(plain((await readProblem(input, { mapping: saved })).problem).students).toMatchObject([
      { id: 'cy', preferences: ['south', 'north'], tier: 1 },
    ]);
    expect(
      await refusal({ ...odd, 'b.csv': 'Quién,Segunda,Primera\ncy,north,south' }, { mapping: saved }),
    ).toMatch(/no column is headed "Nivel"/);
  });

  test('comes with an error too', async () => {
    const error = await outcome(readProblem(filesOf({ ...base, 'preferences.csv': `${choices}\ncy,west,` })));
    expect(error.mapping.tables[1]).toMatchObject({
      table: 'preferences',
      layout: 'wide',
      columns: [{ sample: 'ana' }, { role: 'choice' }, { role: 'choice' }],
    });
  });

  test.each([
    [{ tables: [{ table: 'school' }] }, /did you mean "schools"/],
    [{ tables: [{ colums: [] }] }, /did you mean "columns"/],
    [[], /"tables"/],
  ])('%j is refused', async (bad, message) => expect(await refusal(base, { mapping: bad })).toMatch(message));
});

/** A problem with every kind of rule, by turns. */
function ruled(seed) {
  const die = dice(seed);
  const spec =
    seed % 2 ? withTies(reservedMarket(seed), seed, 0.2, 0.4) : withoutCopiedLists(supervisedMarket(seed));
  const byMerit = seed % 3 > 0;
  const students = spec.students.map((student, a) => ({
    ...student,
    ...(byMerit && { tier: die.between(1, 2), score: die.pick([1.5, 0, null]) }),
    ...(seed % 5 > 1 && { lottery: a * 7 }),
  }));
  const unlisted = (rankers) =>
    rankers?.map((ranker) => (byMerit && die.next() < 0.7 ? { ...ranker, priorities: undefined } : ranker));
  const applications =
    seed % 6 === 1
      ? [{ student: 'a0', school: [students[0].preferences].flat(2)[0], tier: 0, groups: ['x, y'] }]
      : undefined;
  const twoStage =
    seed % 4 === 0
      ? {
          scenarios: [
            {
              scenarios: [
                { probability: 0.25, absentStudents: ['a1'], scenarios: [{}] },
                { probability: 0.75 },
              ],
            },
            {},
          ],
        }
      : undefined;
  return {
    students,
    schools: unlisted(spec.schools),
    supervisors: unlisted(spec.supervisors),
    applications,
    twoStage,
    reserveRule: seed % 4 === 1 ? 'over-and-above' : undefined,
  };
}

test.each(['json', 'yaml', 'csv', 'xlsx'])('rules and trees survive %s', async (format) => {
  for (const seed of range(format === 'xlsx' ? 12 : 60)) {
    const { problem } = await read({ 'p.json': ruled(seed) });
    const back = await readProblem(
      { files: (await writeProblem(problem, format)).files },
      { tieBreak: 'listed' },
    );
    const sorted = (document) => ({
      ...document,
      supervisors: document.supervisors?.toSorted((a, b) => a.id.localeCompare(b.id)),
    });
    expect(sorted(plain(back.problem))).toEqual(sorted(plain(problem)));
    expect(back.problem.lists.priorities).toEqual(problem.lists.priorities);
  }
});

test.each(['single', 'multiple', 'by-id'])(
  'a %s lottery comes back from its table and from a result, whatever the order of the rows',
  async (tieBreak) => {
    for (const seed of range(30)) {
      const spec = ruled(seed);
      const { problem } = await readProblem({ files: [file('p.json', spec)] }, { tieBreak, seed });
      if (!problem.lottery) continue;
      const input = { files: [file('p.json', { ...spec, students: spec.students.toReversed() })] };
      const ordersOf = ({ lists: { priorities, preferences, studentIds, schoolIds } }) => [
        Array.from(priorities.items, (student) => studentIds[student]),
        studentIds
          .map(
            (id, a) =>
              `${id} ${Array.from(preferences.items.subarray(preferences.start[a], preferences.start[a + 1]), (b) => schoolIds[b])}`,
          )
          .sort(),
      ];
      const fromTable = await readProblem(
        { ...input, lottery: file('l.csv', await writeCsv(lotteryTable(problem))) },
        { seed: 99 },
      );
      const other = (await readProblem(input, { seed: 99 })).problem;
      const { lottery } = await readMatching(
        file('r.json', { matching: [], tickets: ticketsOf(problem) }),
        other,
      );
      for (const back of [fromTable.problem, withLottery(other, lottery)])
        expect(ordersOf(back)).toEqual(ordersOf(problem));
    }
  },
);

test('any layout, with shuffled and extra columns, reads back the same or is refused; and its mapping reads it again', async () => {
  let loaded = 0;
  for (const seed of range(400)) {
    const die = dice(seed);
    const ids = die.pick([
      ['north', 'south', 'east'],
      ['1', '2', '3'],
      ['N 1', 'S-2', 'Ünï'],
    ]);
    const students = range(die.between(2, 5)).map((a) => ({
      id: seed % 3 ? `p${a}` : `${a + 1}`,
      preferences: die.shuffled(ids).slice(0, die.between(1, 3)),
      tier: die.between(1, 3),
    }));
    const own = ({ id, tier }) => ({ student: id, tier });
    const layouts = {
      long: students.flatMap((student) =>
        student.preferences.map((school, i) => ({ ...own(student), school, rank: i + 1 })),
      ),
      wide: students.map((student) => ({
        ...own(student),
        ...Object.fromEntries(range(3).map((i) => [`choice ${i + 1}`, student.preferences[i]])),
      })),
      cell: students.map((student) => ({ ...own(student), choices: student.preferences.join('; ') })),
      matrix: students.map((student) => ({
        ...own(student),
        ...Object.fromEntries(ids.map((id) => [id, student.preferences.indexOf(id) + 1 || ''])),
      })),
    };
    const csv = (rows) => {
      const extras = die
        .shuffled([
          ['bus', () => die.pick(['yes', 'no'])],
          ['born', () => '2015-03-04'],
          ['age', () => die.between(5, 9)],
        ])
        .slice(0, die.between(0, 2));
      const full = rows.map((row) => ({
        ...row,
        ...Object.fromEntries(extras.map(([name, value]) => [name, value()])),
      }));
      const headers = die.shuffled(Object.keys(full[0]));
      return [headers, ...full.map((row) => headers.map((header) => row[header] ?? ''))]
        .map((cells) => cells.join(','))
        .join('\n');
    };
    const files = {
      'preferences.csv': csv(layouts[die.pick(Object.keys(layouts))]),
      'schools.csv': csv(ids.map((school) => ({ school, capacity: 2 }))),
    };
    const result = await outcome(readProblem(filesOf(files)));
    if (result instanceof InputError) continue;
    loaded++;
    const found = plain(result.problem).students.map((student) => ({ ...student, attributes: undefined }));
    expect(found, files['preferences.csv']).toEqual(students);
    expect(
      (await readProblem(filesOf(files), { mapping: result.mapping })).problem,
      files['preferences.csv'],
    ).toEqual(result.problem);
  }
  expect(loaded).toBeGreaterThan(300);
});

test('reading by the byte gives what the general reader gives, on awkward bytes', async () => {
  const AWKWARD = [
    '"',
    '""',
    ' ',
    '\r',
    '\r\n',
    '\n',
    ',',
    ';',
    "'",
    '0',
    '1',
    '.5',
    'é',
    '\u00a0',
    '\ufeff',
    'Total',
    '-',
    'a',
    '\u2028',
  ];
  // Pieces of 100 bytes cut through rows.
  const aheadOf =
    ({ bytes }) =>
    async () => {
      let at = 0;
      return readAhead(
        (buffer) => -at + (at += bytes.copy(buffer, 0, at, Math.min(bytes.length, at + 100))),
        bytes.length,
      );
    };
  const stateOf = async (files, isAhead) => {
    const result = await outcome(
      readProblem({
        files: filesOf(files).files.map((each) => (isAhead ? { ...each, ahead: aheadOf(each) } : each)),
      }),
    );
    return result instanceof InputError
      ? result.message
      : [plain(result.problem), result.notes.map(formatNote)];
  };
  for (const seed of range(700)) {
    const die = dice(seed);
    const students = die
      .shuffled(['a', 'Zoë', 'elevenbytes', 'twelve-bytes', 'twelve-bytez', 'a very long name, quoted'])
      .slice(0, 4);
    const cell = (text) => (text.includes(',') || die.next() < 0.1 ? `"${text}"` : text);
    const table = (header, owners, items) => {
      const rows = owners.flatMap((owner) =>
        die.shuffled(items).map((item, i) => `${cell(owner)},${cell(item)},${die.next() < 0.9 ? i + 1 : 1}`),
      );
      let text =
        (seed % 4 ? rows : die.shuffled(rows)).join(seed % 2 ? '\n' : '\r\n') + die.pick(['', '\n', '\n\n']);
      for (let edits = die.between(-1, 2); edits > 0; edits--) {
        const at = die.between(0, text.length);
        text = text.slice(0, at) + die.pick(AWKWARD) + text.slice(at + die.between(0, 1));
      }
      return `\ufeff${header}\n${text}`;
    };
    const tables = {
      'preferences.csv': table('student,school,rank', students, ['north', 'south']),
      'priorities.csv': table('school,student,rank', ['north', 'south'], students),
    };
    // UTF-16 never goes by the byte.
    const general = Object.fromEntries(
      Object.entries(tables).map(([name, text]) => [name, Buffer.from(text, 'utf16le')]),
    );
    const wantedState = await stateOf({ ...base, ...general });
    for (const isAhead of [false, true])
      expect(await stateOf({ ...base, ...tables }, isAhead), JSON.stringify(tables)).toEqual(wantedState);
  }
});
