// Small markets rich in rotations, as the plain objects of a problem file.
import type { Problem } from '@smcut/io';
import { packLists, type Random } from '@smcut/lattice';
import { below, orderBy, range } from '../generate/draw.js';

/** A problem file, with strict lists in which every mention is returned. */
export interface SmallMarket {
  readonly students: { id: string; preferences: string[] }[];
  readonly schools: { id: string; capacity: number; activity?: string; priorities: string[] }[];
  readonly siblings: string[][];
}

/** The ids that markets take first. Past these, they are made up. */
export interface Cast {
  readonly students: readonly string[];
  readonly schools: readonly string[];
  /** How many of the first students and schools the module names, so that every market must have them. */
  readonly named: { readonly students: number; readonly schools: number };
  readonly activities: readonly string[];
}

export const MOST_STUDENTS = 12;

const shuffled = <Item>(items: readonly Item[], random: Random): Item[] =>
  orderBy(items.length, random).map((index) => items[index]);

function idsFor(count: number, known: readonly string[], prefix: string): string[] {
  const ids = new Set(known.slice(0, count));
  for (let number = 1; ids.size < count; number++) ids.add(`${prefix}${number}`);
  return [...ids];
}

/**
 * Schools stand in rings of two to four. A student starts at one school and would go round its ring, and each
 * school favours those who come to it last, so the rings rotate independently. Noise then ties them together.
 * @param size The number of schools, from 4.
 */
export function drawMarket(size: number, cast: Cast, random: Random): SmallMarket {
  size = Math.max(size, cast.named.schools);
  const rings: number[][] = [];
  for (let first = 0; first < size; first += rings[rings.length - 1].length) {
    const wanted = 2 + below(first === 0 ? Math.min(3, size - 3) : 3, random);
    rings.push(range(size - first - wanted < 2 ? size - first : wanted).map((step) => first + step));
  }
  const homes = range(size);
  const seats = Math.max(cast.named.students, random() < 0.5 ? size : size + below(size + 1, random));
  while (homes.length < Math.min(seats, MOST_STUDENTS)) homes.push(below(size, random));
  const capacities = range(size).map((school) => homes.filter((home) => home === school).length);
  // One student or seat too many leaves someone unplaced, or a school short.
  if (random() < 0.2 && homes.length < MOST_STUDENTS) homes.push(below(size, random));
  else if (random() < 0.15) capacities[below(size, random)]++;

  const noise = [0, 0.6, 1.5][below(3, random)];
  const strangers = random();
  const distances = homes.map((home) => {
    const ring = rings.find((schools) => schools.includes(home)) ?? [];
    return range(size).map((school) => {
      if (ring.includes(school)) return (school - home + ring.length) % ring.length;
      return random() < strangers ? 5 * random() : Infinity;
    });
  });
  // A pair from two rings is often one that the school does not want, which pads lists and blocks nothing.
  const appeal = (student: number, school: number): number =>
    Number.isInteger(distances[student][school]) || random() < noise / 2 ? distances[student][school] : -9;
  const studentIds = shuffled(idsFor(homes.length, cast.students, 'a'), random);
  const schoolIds = shuffled(idsFor(size, cast.schools, 'b'), random);
  const children = shuffled(studentIds, random);
  const activities = idsFor(2 + below(2, random), cast.activities, 'c');
  return {
    students: studentIds.map((id, student) => ({
      id,
      preferences: orderBy(size, (school) => Math.min(99, distances[student][school]) + noise * random())
        .filter((school) => distances[student][school] < Infinity)
        .map((school) => schoolIds[school]),
    })),
    schools: schoolIds.map((id, school) => ({
      id,
      capacity: capacities[school],
      activity: activities[below(activities.length, random)],
      priorities: orderBy(homes.length, (student) => noise * random() - Math.min(99, appeal(student, school)))
        .filter((student) => distances[student][school] < Infinity)
        .map((student) => studentIds[student]),
    })),
    siblings: range(1 + below(3, random))
      .map(() => children.splice(0, random() < 0.8 ? 2 : 3))
      .filter((group) => group.length > 1),
  };
}

export function problemOf({ students, schools, siblings }: SmallMarket, plain: Problem): Problem {
  const [studentIds, schoolIds] = [students, schools].map((side) => side.map(({ id }) => id));
  const indices = (ids: string[], known: string[]): number[] => ids.map((id) => known.indexOf(id));
  return {
    ...plain,
    lists: {
      preferences: packLists(students.map(({ preferences }) => indices(preferences, schoolIds))),
      priorities: packLists(schools.map(({ priorities }) => indices(priorities, studentIds))),
      capacities: schools.map(({ capacity }) => capacity),
      studentIds,
      schoolIds,
    },
    activities: schools.map(({ activity }) => activity ?? null),
    siblings: siblings.map((group) => Int32Array.from(indices(group, studentIds))),
  };
}
