// Markets of any size, built straight into flat lists.
import { InputError, limits, type Problem } from '@smcut/io';
import type { Lists, Random } from '@smcut/lattice';
import { below, drawFirst, range } from './draw.js';

export interface Shape {
  readonly students: number;
  readonly schools: number;
  readonly capacity: number;
  readonly listLength: number;
}

export interface Extras {
  /** Pairs of siblings. @defaultValue 0 */
  readonly families?: number;
  /** Activities, which the schools take in turn. @defaultValue 0 */
  readonly activities?: number;
  /** Give every listed pair a cost from 0 to 99. @defaultValue false */
  readonly costs?: boolean;
  /** Scenarios, in each of which a tenth of the students leave on average. @defaultValue 0 */
  readonly scenarios?: number;
}

export interface Sides {
  readonly preferences: Lists;
  readonly priorities: Lists;
}

const LEAVING = 0.1;

function evenLists(count: number, length: number, listOf: (owner: number) => ArrayLike<number>): Lists {
  const items = new Int32Array(count * length);
  for (let owner = 0; owner < count; owner++) items.set(listOf(owner), owner * length);
  return { start: new Int32Array(count + 1).map((_, owner) => owner * length), items };
}

/** Each school ranks its applicants by lottery. If `opposed`, those who rank it worse come first. */
function prioritiesFor({ items: wanted }: Lists, shape: Shape, opposed: boolean, random: Random): Lists {
  const { schools, listLength } = shape;
  const start = new Int32Array(schools + 1);
  for (const school of wanted) start[school + 1]++;
  for (let school = 0; school < schools; school++) start[school + 1] += start[school];
  const next = start.slice();
  const entries = new Int32Array(wanted.length);
  wanted.forEach((school, entry) => (entries[next[school]++] = entry));
  for (let school = 0; school < schools; school++) {
    const list = entries.subarray(start[school], start[school + 1]);
    drawFirst(list, list.length, random);
    if (opposed) list.sort((a, b) => (b % listLength) - (a % listLength));
  }
  return { start, items: entries.map((entry) => entry / listLength) };
}

export function randomSides(shape: Shape, random: Random, opposed = false): Sides {
  const schools = Int32Array.from(range(shape.schools));
  const preferences = evenLists(shape.students, shape.listLength, () =>
    drawFirst(schools, shape.listLength, random),
  );
  return { preferences, priorities: prioritiesFor(preferences, shape, opposed, random) };
}

/** Students live on a ring, and choose among twice as many nearby schools as they list. */
export function citySides(shape: Shape, random: Random): Sides {
  const { students, schools, listLength } = shape;
  const steps = Int32Array.from(range(Math.min(schools, 2 * listLength)));
  const preferences = evenLists(students, listLength, (student) =>
    drawFirst(steps, listLength, random).map((step) => (student + step) % schools),
  );
  return { preferences, priorities: prioritiesFor(preferences, shape, false, random) };
}

/** Irving and Leather's family, with n(n − 1)/2 rotations. */
export function irvingLeatherSides({ students: n, schools, listLength }: Shape): Sides {
  if ((n & (n - 1)) !== 0 || schools !== n || listLength !== n)
    throw new InputError(
      'irving-leather needs `students` to be a power of two, with as many schools, all listed',
      { code: 'bad-option', option: 'students' },
    );
  return {
    preferences: evenLists(n, n, (student) => range(n).map((place) => student ^ place)),
    priorities: evenLists(n, n, (school) => range(n).map((place) => school ^ (n - 1 - place))),
  };
}

export function checkSize({ students, schools, capacity, listLength }: Shape, extras: Extras): void {
  const { families = 0, activities = 0, scenarios = 0 } = extras;
  checkRanges([
    ['students', students, 1, limits.students],
    ['schools', schools, 1, limits.schools],
    ['capacity', capacity, 0, limits.capacity],
    ['listLength', listLength, 0, Math.min(schools, Math.floor(limits.entries / students))],
    ['families', families, 0, Math.floor(students / 2)],
    ['activities', activities, 0, schools],
    ['scenarios', scenarios, 0, Math.min(1e6, Math.floor(limits.entries / students))],
  ]);
}

export function checkRanges(
  ranges: readonly [option: string, value: number, least: number, most: number][],
): void {
  for (const [option, value, least, most] of ranges) {
    if (Number.isInteger(value) && value >= least && value <= most) continue;
    throw new InputError(`\`${option}\` must be a whole number from ${least} to ${most} here, not ${value}`, {
      code: 'bad-option',
      option,
    });
  }
}

export function problemOf(sides: Sides, shape: Shape, extras: Extras, random: Random): Problem {
  const { families = 0, activities = 0, costs = false, scenarios = 0 } = extras;
  const { items } = sides.preferences;
  const [students, schools] = [range(shape.students), range(shape.schools)];
  const none = new Int32Array();
  const unchanged = { absentStudents: none, absentSchools: none, capacities: [] };
  const children = drawFirst(Int32Array.from(students), 2 * families, random);
  return {
    lists: {
      ...sides,
      capacities: schools.map(() => shape.capacity),
      studentIds: students.map((student) => `a${student + 1}`),
      schoolIds: schools.map((school) => `b${school + 1}`),
    },
    lottery: null,
    activities: schools.map((school) => (activities > 0 ? `c${(school % activities) + 1}` : null)),
    siblings: range(families).map((family) => children.slice(2 * family, 2 * family + 2)),
    costs: costs
      ? {
          students: items.map((_, entry) => entry / shape.listLength),
          schools: items,
          costs: new Float64Array(items.length).map(() => below(100, random)),
        }
      : null,
    forced: { students: none, schools: none },
    forbidden: { students: none, schools: none },
    twoStage: {
      lambda: 1,
      firstCost: 'average-rank',
      secondCost: 'average-rank',
      firstStage: unchanged,
      scenarios: range(scenarios).map(() => ({
        ...unchanged,
        absentStudents: Int32Array.from(students.filter(() => random() < LEAVING)),
      })),
    },
  };
}
