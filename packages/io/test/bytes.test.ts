// Large files are read from their bytes. Whatever is in them, the general reader must give the same problem and notes.
import { dice, range } from '@smcut/testkit';
import { afterEach, expect, test, vi } from 'vitest';
import { Kernel } from '../src/decode/bytes/kernel.js';
import { outcome, read } from './support.js';

afterEach(() => void vi.unstubAllGlobals());

async function expectSame(files, label) {
  const attempt = async () => {
    const found = await outcome(read(files));
    return found instanceof Error ? found.message : { ...found, problem: undefined };
  };
  const quick = await attempt();
  vi.stubGlobal('WebAssembly', undefined);
  expect(Kernel.forFile(1e6)).toBeNull();
  expect(JSON.stringify(quick), label).toBe(JSON.stringify(await attempt()));
  vi.unstubAllGlobals();
  return typeof quick !== 'string';
}

function marketOf(die, size) {
  const id = die.pick([(a) => `${a + 1}`, (a) => `pupil-${a}`, (a) => `zoë.number.${a}@example.org`]);
  const schools = range(12).map(
    die.pick([(b) => `${900 + b}`, (b) => `Oak ${b}`, (b) => `École des Chênes, site ${b}`]),
  );
  return {
    schools,
    students: range(size).map((a) => ({
      id: id(a),
      preferences: die.shuffled(schools).slice(0, die.between(3, 5)),
    })),
  };
}

const quoted = (cell) => (/[,"\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const csv = (die, rows) =>
  rows.map((row) => (Array.isArray(row) ? row.map(quoted).join() : row)).join(die.pick(['\n', '\r\n'])) +
  die.pick(['', '\n', '\n\n']);

const FLAWS = [
  (row) => row.with(0, ` ${row[0]}`),
  (row) => row.with(1, `${row[1].toUpperCase()} `),
  (row) => row.with(0, 'O"Neil'),
  (row) => row.with(0, 'two\nlines'),
  (row) => row.with(0, "'=1"),
  (row) => row.with(2, '7'),
  (row) => row.with(2, '2.0'),
  (row) => [row[0], '', ''],
  (row) => [...row, ''],
  (row) => [...row, 'more'],
  (row) => row.with(1, 'n/a'),
  (row) => row.with(1, 'Yew'),
  (row) => `"${row[0]}" ,${row.slice(1).map(quoted)}`,
  (row) => `${row.map(quoted)}\r${row.with(0, 'late').map(quoted)}`,
  (row) => `"${row.join()}`,
  () => '',
  () => '# checked',
];

test('the kernel is there', () => expect(Kernel.forFile(1e6)).not.toBeNull());

test.each(['long', 'wide'])(
  'a %s table',
  async (layout) => {
    let readable = 0;
    for (const seed of range(2 * FLAWS.length)) {
      const die = dice(seed);
      const { students, schools } = marketOf(die, seed % 9 === 0 ? 6000 : 900);
      const rows = students.flatMap(({ id, preferences }) =>
        layout === 'long'
          ? preferences.map((school, place) => [id, school, `${place + 1}`])
          : [[id, ...preferences]],
      );
      const priorities = students
        .flatMap(({ id, preferences }, a) => preferences.map((school) => [school, id, `${a + 1}`]))
        .sort();
      for (const table of seed < FLAWS.length ? [rows] : [rows, priorities]) {
        const at = die.pick([die.between(200, table.length - 1), table.length - 1]);
        table[at] = FLAWS[seed % FLAWS.length](table[at]);
      }
      const header =
        layout === 'long' ? 'student,school,rank' : 'student,choice 1,choice 2,choice 3,choice 4,choice 5';
      const files = {
        'preferences.csv': csv(die, [
          die.pick(['', '\ufeff']) + header,
          ...rows,
          ...(seed % 4 === 0 ? ['Total,,5'] : []),
        ]),
        'priorities.csv': csv(die, ['school,student,rank', ...priorities]),
        'schools.csv': csv(die, ['school,capacity', ...schools.map((id) => [id, '9'])]),
      };
      readable += Number(await expectSame(files, `seed ${seed}`));
    }
    expect(readable).toBeGreaterThan(10);
  },
  120_000,
);

const EDITS = [
  () => undefined,
  ({ students }) => students[500].preferences.push(students[500].preferences.splice(0, 2)),
  ({ students }) => students[0].preferences.push(null, ''),
  ({ students }) => students[9].preferences.push(students[9].preferences[0]),
  ({ students }) => (students[9].preferences[0] = ` ${students[9].preferences[0]}`),
  ({ students }) => students[9].preferences.push('Yew'),
  ({ students }) => (students[9].preferences = 3),
  ({ students }) => (students[9].preferences = null),
  ({ students }) => (students[0].preferences = []),
  ({ students }) => (students[9].attributes = { preferences: ['a', 'b'], 'say "a:"': 'x\\' }),
  ({ students }) =>
    students.forEach((student) => (student.preferences = student.preferences.map((id) => Number(id) || id))),
  ({ students }) => (students[300].id = students[7].id),
  ({ students }) => (students[300].id = ''),
  ({ students }) => (students[300].id = '#N/A'),
  ({ students }) => (students[300].id = 'say "a"'),
  ({ students }) => (students.at(-1).tier = 2),
  ({ students }) => students.push(5),
  ({ students }) => students.push({ id: 'Total', preferences: [] }),
  (root) => Object.assign(root, { students: [root.students, delete root.students][0] }),
  ({ schools }) => schools[3].priorities.push('nobody'),
  ({ schools }) => delete schools[0].priorities,
  ({ twoStage }) => twoStage.scenarios[1].absentStudents.push(twoStage.scenarios[1].absentStudents[0]),
  (root) =>
    (root.students = Object.fromEntries(root.students.map(({ id, ...rest }) => [id, rest]))) &&
    (root.schools = Object.fromEntries(root.schools.map(({ id, ...rest }) => [id, rest]))),
];
const DAMAGE = [
  (text) => text.replace(/\]/, ']1'),
  (text) => text.replace(/\]/, ',]'),
  (text) => text.slice(0, -40),
  (text) => text.slice(0, 20_000),
  (text) => text.replace(/\}\s*\]/, '},]'),
  (text) => text.replace(/\},/, '}'),
  (text) => text.replace('"schools"', '"students":[],"schools"'),
  (text) => text.replace('"id"', '"preferences":[],"id"'),
];

test('a problem file', async () => {
  let readable = 0;
  for (const seed of range(2 * EDITS.length + DAMAGE.length)) {
    const die = dice(seed);
    const { students, schools } = marketOf(die, seed % 5 === 0 ? 5000 : 600);
    const some = () => die.shuffled(students.map(({ id }) => id)).slice(0, 500);
    const root = {
      students,
      schools: schools.map((id) => ({ id, capacity: 9, priorities: some() })),
      twoStage: {
        scenarios: range(3).map(() => ({ absentStudents: some(), absentSchools: [die.pick(schools)] })),
      },
    };
    EDITS[seed % EDITS.length](root);
    const text = JSON.stringify(root, null, die.pick([0, 1]));
    readable += Number(
      await expectSame({ 'problem.json': DAMAGE[seed - 2 * EDITS.length]?.(text) ?? text }, `seed ${seed}`),
    );
  }
  expect(readable).toBeGreaterThan(20);
}, 120_000);
