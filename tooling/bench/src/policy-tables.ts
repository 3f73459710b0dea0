// One district as an office's exports with a policy, and again with that policy worked out as tiers.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@smcut/lattice';
import { workloads } from './workloads.js';

const EARTH_RADIUS_KM = 6371;
const NEAR_KM = 2;
/** Schools stand along the equator, about 220 m apart. */
const DEGREES_APART = 0.002;
const SCHOOLS_IN_A_ZONE = 6;

const CONDITIONS = [
  { name: 'Has a sibling here', if: 'school.id in student.sibling_at' },
  { name: 'Has a parent on the staff', if: 'school.id = student.parent_works_at' },
  { name: 'Lives in the zone', if: 'student.zone = school.zone' },
  { name: 'Low income', if: 'student.low_income' },
];

interface Pupil {
  readonly id: string;
  readonly choices: Int32Array;
  /** A place on the line of schools, in their spacing. */
  readonly home: number;
  /** A school, or -1. */
  readonly siblingAt: number;
  readonly parentWorksAt: number;
  readonly hasLowIncome: boolean;
}

const zoneAt = (place: number): string => `z${Math.floor(place / SCHOOLS_IN_A_ZONE)}`;
const longitudeAt = (place: number): string => (place * DEGREES_APART).toFixed(6);

/** Each of the five rules is a binary digit, and the first is the highest. */
function tierOf({ home, siblingAt, parentWorksAt, hasLowIncome }: Pupil, school: number): number {
  const km = (Math.abs(home - school) * DEGREES_APART * Math.PI * EARTH_RADIUS_KM) / 180;
  const holds = [
    school === siblingAt,
    school === parentWorksAt,
    zoneAt(home) === zoneAt(school),
    hasLowIncome,
    km < NEAR_KM,
  ];
  return 1 + holds.reduce((tier, isMet) => 2 * tier + Number(!isMet), 0);
}

export interface PolicyTables {
  /** Folders of CSV tables. */
  readonly exported: string;
  readonly tiered: string;
  /** Policy files for `exported`. The last rule is a radius, which `tiered` has too, or the distance itself. */
  readonly withinRadius: string;
  readonly nearestFirst: string;
}

export async function writePolicyTables(folder: string): Promise<PolicyTables> {
  const { studentIds, schoolIds, capacities, preferences } = (await workloads.district.make(1)).lists;
  const random = seededRandom(1);
  const pupils = studentIds.map((id, student): Pupil => {
    const choices = preferences.items.subarray(preferences.start[student], preferences.start[student + 1]);
    const anyChoice = (): number => choices[Math.floor(random() * choices.length)];
    return {
      id,
      choices,
      home: anyChoice() + Math.floor(100 * random()) / 100,
      siblingAt: random() < 0.2 ? anyChoice() : -1,
      parentWorksAt: random() < 0.02 ? anyChoice() : -1,
      hasLowIncome: random() < 0.3,
    };
  });

  function writeTables(name: string, tables: Record<string, [header: string, rows: string[]]>): string {
    const path = join(folder, name);
    mkdirSync(path, { recursive: true });
    for (const [table, [header, rows]] of Object.entries(tables))
      writeFileSync(join(path, `${table}.csv`), `${header}\n${rows.join('\n')}\n`);
    return path;
  }
  function writePolicy(name: string, lastRule: object): string {
    const path = join(folder, name);
    writeFileSync(path, JSON.stringify({ priority: [...CONDITIONS, lastRule] }));
    return path;
  }
  const applications = (moreCells: (pupil: Pupil, school: number) => number[]): string[] =>
    pupils.map((pupil) =>
      Array.from(pupil.choices, (school, place) =>
        [pupil.id, schoolIds[school], place + 1, ...moreCells(pupil, school)].join(),
      ).join('\n'),
    );
  const studentRow = ({ id, home, siblingAt, parentWorksAt, hasLowIncome }: Pupil): string =>
    [
      id,
      schoolIds[siblingAt],
      schoolIds[parentWorksAt],
      zoneAt(home),
      hasLowIncome ? 'yes' : 'no',
      0,
      longitudeAt(home),
    ].join();

  return {
    exported: writeTables('exported', {
      preferences: ['student,school,rank', applications(() => [])],
      students: [
        'student,sibling_at,parent_works_at,zone,low_income,latitude,longitude',
        pupils.map(studentRow),
      ],
      schools: [
        'school,capacity,zone,latitude,longitude',
        schoolIds.map((id, school) =>
          [id, capacities[school], zoneAt(school), 0, longitudeAt(school)].join(),
        ),
      ],
    }),
    tiered: writeTables('tiered', {
      preferences: ['student,school,rank,tier', applications((pupil, school) => [tierOf(pupil, school)])],
      schools: ['school,capacity', schoolIds.map((id, school) => `${id},${capacities[school]}`)],
    }),
    withinRadius: writePolicy('radius.json', { name: 'Lives near', if: `distance < ${NEAR_KM}` }),
    nearestFirst: writePolicy('nearest.json', { lowest: 'distance' }),
  };
}
