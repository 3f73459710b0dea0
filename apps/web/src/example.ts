/** A made-up form export: the page opens on it, and its first rows make the template. */
import type { OutputTable, TableMapping } from '@smcut/io';
import { seededRandom } from '@smcut/lattice';
import { uploadOf, type Work, workOn } from './work.js';

const GIVEN = 'Ana Ben Cleo Dev Elif Femi Gus Hana Ivo Jun Kira Leo Mina Noor Omar Pia Rui'.split(' ');
const FAMILIES =
  `Adler Brandt Castro Diallo Engel Farah Grant Haddad Ito Jensen Kovac Lund Mensah Novak Okafor
  Petit Quinn Rossi Silva Tanaka Usman Vega Walsh Xu Yilmaz Zeman Abbas Bauer Costa Dunn Ekman Flores Gill
  Horvat Iqbal Joshi Khan Lopez Moreau Nagy Olsen Park Reyes Sato Tran`.split(/\s+/);
const SCHOOLS = [
  { name: 'Ashgrove', seats: 12, appeal: 1 },
  { name: 'Brookfield', seats: 12, appeal: 0.85 },
  { name: 'Cedar Hill', seats: 12, appeal: 0.7 },
  { name: 'Dunmore', seats: 11, appeal: 0.6 },
  { name: 'Eastgate', seats: 12, appeal: 0.4 },
];
const GROUP = 'low income';

interface Table extends OutputTable {
  readonly rows: (string | number)[][];
}

function responses(): Table {
  const random = seededRandom(80);
  const rows: Table['rows'] = [];
  FAMILIES.forEach((family, index) => {
    const choices = SCHOOLS.map(({ name, appeal }) => ({ name, liking: appeal + random() }))
      .sort((a, b) => b.liking - a.liking)
      .map(({ name }, place) => (place < 2 || index % 4 !== 1 ? name : ''))
      .slice(0, 3);
    const children = index % 3 === 0 ? 2 : 1;
    for (let child = 0; child < children; child++)
      rows.push([
        `2026-03-${String(2 + (index >> 1)).padStart(2, '0')} ${10 + (rows.length % 9)}:${10 + index}`,
        `${GIVEN[rows.length % GIVEN.length]} ${family}`,
        ...choices,
        index % 5 === 2 ? 1 : 2,
        index % 4 === 3 ? GROUP : '',
        children > 1 ? family : '',
        index === 1 ? 'We move house in June' : '',
      ]);
  });
  const choices = ['First choice', 'Second choice', 'Third choice'];
  const columns = ['Timestamp', 'Student name', ...choices, 'Tier', 'Group', 'Family', 'Comments'];
  return { name: 'Form responses', columns, rows };
}

/** @param share Of the example's seats. */
const seatTables = (share: number): Table[] => [
  {
    name: 'Schools',
    columns: ['School', 'Seats'],
    rows: SCHOOLS.map(({ name, seats }) => [name, Math.ceil(seats * share)]),
  },
  {
    name: 'Reserves',
    columns: ['School', 'Group', 'Seats'],
    rows: SCHOOLS.slice(0, 2).map(({ name }) => [name, GROUP, Math.ceil(4 * share)]),
  },
];

/** What the office knows of the students, and of the schools, beyond the form. */
function registers(): Table[] {
  const zoneOf = (school: number): string => ['North', 'South', 'East'][school % 3];
  const [schools, reserves] = seatTables(1);
  const students = responses().rows.map(([, name]) => {
    const family = FAMILIES.indexOf(String(name).split(' ')[1]);
    return [name, zoneOf(family >> 1), family % 7 === 3 ? 'yes' : 'no'];
  });
  return [
    { name: 'Students', columns: ['Student name', 'Zone', 'Child of staff'], rows: students },
    {
      ...schools,
      columns: [...schools.columns, 'Zone'],
      rows: schools.rows.map((row, school) => [...row, zoneOf(school)]),
    },
    reserves,
  ];
}

export function exampleWork(): Work {
  const files = [responses(), ...registers()].map(({ name, columns, rows }) =>
    uploadOf(`${name}.csv`, [columns, ...rows].map((cells) => `${cells.join()}\n`).join('')),
  );
  const priority = [
    { name: 'Child of staff', if: 'student.child_of_staff' },
    { name: 'Lives in the zone', if: 'student.zone = school.zone' },
  ];
  return { ...workOn(files), policy: { priority }, isExample: true };
}

const NOTES = [
  [
    'Form responses',
    'One row for each student. Replace these rows, or paste your own export over the sheet.',
  ],
  ['Student name', 'A name or a number, different for each student.'],
  [
    'First choice…',
    'Schools as they are spelt under Schools. Add columns for more choices, or leave some blank.',
  ],
  ['Tier', 'Optional. Tier 1 goes before tier 2 at every school, and a lottery settles the rest.'],
  ['Group', 'Optional. The group that a student counts in for reserved seats.'],
  ['Family', 'Optional. Siblings have the same word or number here.'],
  ['Other columns', 'They may stay. The page shows how it reads each column, and you can change that.'],
  ['Schools', 'One row for each school, with all its seats.'],
  [
    'Reserves',
    `Optional. A row for each school that holds seats for a group, such as: Ashgrove, ${GROUP}, 4.`,
  ],
  ['Notes', 'This sheet is not read. It may stay.'],
];

const NOTES_HEADERS = ['Where', 'What goes there'];

export const isTemplateNotes = ({ sheet, columns }: TableMapping): boolean =>
  sheet === 'Notes' && columns?.map(({ header }) => header).join() === NOTES_HEADERS.join();

/** The reserves are left empty, or the example's would stay behind in real work. */
export function templateTables(): OutputTable[] {
  const form = responses();
  const [schools, reserves] = seatTables(1 / 6);
  return [
    { ...form, rows: form.rows.slice(0, 8) },
    schools,
    { ...reserves, rows: [] },
    { name: 'Notes', columns: NOTES_HEADERS, rows: NOTES },
  ];
}
