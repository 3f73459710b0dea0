// Exhaustive search, written from the definitions. Ties count as broken in the order listed.
import type { Spec } from './markets.js';

/** From student id to school id, or to null. */
export type Seating = Map<string, string | null>;

const byId = <T extends { id: string }>(agents: T[], id: string): T =>
  agents.find((agent) => agent.id === id) as T;

function rankIn(list: (string | string[])[], id: string | null): number {
  const place = list.findIndex((choice) => [choice].flat().includes(id as string));
  return 1 + (place < 0 ? list : list.slice(0, place)).flat().length;
}

export const studentRank = (spec: Spec, student: string, school: string | null): number =>
  rankIn(byId(spec.students, student).preferences, school);

export const schoolRank = (spec: Spec, student: string, school: string): number =>
  rankIn(byId(spec.schools, school).priorities, student);

export const pairsOf = (seating: Seating): [string, string][] =>
  [...seating].filter((pair): pair is [string, string] => pair[1] !== null);

export const rosterOf = (seating: Seating, school: string): string[] =>
  [...seating.keys()].filter((student) => seating.get(student) === school);

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export const egalitarianCost = (spec: Spec, seating: Seating): number =>
  sum(pairsOf(seating).map(([a, b]) => studentRank(spec, a, b) + schoolRank(spec, a, b)));

/** Text that is the same for equal matchings. */
export const keyOf = (matching: Seating | { toMap(): Seating }): string =>
  [...(matching instanceof Map ? matching : matching.toMap())].map(([a, b]) => `${a}:${b}`).join(' ');

/** Whether the list has `id`, and has `other` later or not at all. */
function prefers(list: string[], id: string, other: string | null): boolean {
  return list.includes(id) && !list.slice(0, list.indexOf(id) + 1).includes(other as string);
}

const strictLists = (spec: Spec): Record<'ofStudent' | 'ofSchool', Record<string, string[]>> => ({
  ofStudent: Object.fromEntries(spec.students.map(({ id, preferences }) => [id, preferences.flat()])),
  ofSchool: Object.fromEntries(spec.schools.map(({ id, priorities }) => [id, priorities.flat()])),
});

export function blockingPairsOf(spec: Spec, seating: Seating): { student: string; school: string }[] {
  const { ofStudent, ofSchool } = strictLists(spec);
  const wants = (school: string, student: string): boolean => {
    const roster = rosterOf(seating, school);
    const rivals = roster.length < byId(spec.schools, school).capacity ? [null] : roster;
    return rivals.some((rival) => prefers(ofSchool[school], student, rival));
  };
  return [...seating].flatMap(([student, own]) =>
    ofStudent[student]
      .filter((school) => prefers(ofStudent[student], school, own) && wants(school, student))
      .map((school) => ({ student, school })),
  );
}

export function allStableMatchings(spec: Spec): Seating[] {
  const { ofStudent, ofSchool } = strictLists(spec);
  type Seat = [student: string, school: string | null];
  const envies = ([student, own]: Seat, [other, school]: Seat): boolean =>
    school !== null && prefers(ofStudent[student], school, own) && prefers(ofSchool[school], student, other);
  const hasRoom = (seats: Seat[], school: string | null): boolean =>
    school === null ||
    seats.filter((seat) => seat[1] === school).length < byId(spec.schools, school).capacity;

  let partial: Seat[][] = [[]];
  for (const { id } of spec.students) {
    const options = [...ofStudent[id].filter((school) => ofSchool[school].includes(id)), null];
    partial = partial.flatMap((seats) =>
      options
        .map((school): Seat => [id, school])
        // Justified envy between two seated students can never be mended.
        .filter(
          (seat) => hasRoom(seats, seat[1]) && !seats.some((old) => envies(seat, old) || envies(old, seat)),
        )
        .map((seat) => [...seats, seat]),
    );
  }
  const wastesSeat = (seats: Seat[]): boolean =>
    seats.some(([student, own]) =>
      ofStudent[student].some(
        (school) =>
          prefers(ofStudent[student], school, own) &&
          ofSchool[school].includes(student) &&
          hasRoom(seats, school),
      ),
    );
  return partial.filter((seats) => !wastesSeat(seats)).map((seats) => new Map(seats));
}

/** Those with the least value. Lists of values compare in dictionary order. */
export function minimaOf<T>(items: T[], value: (item: T) => number | number[]): T[] {
  const order = (a: number[], b: number[]): number =>
    a.map((x, i) => x - b[i]).find((gap) => Math.abs(gap) > 1e-9) ?? 0;
  const values = items.map((item) => [value(item)].flat());
  const least = values.toSorted(order)[0];
  return items.filter((_, i) => order(values[i], least) === 0);
}

/** The matching that every student likes at least as well as all the others, if there is one. */
export function bestForStudents(spec: Spec, seatings: Seating[]): Seating | undefined {
  const position = (list: (string | null)[], school?: string | null): number => list.indexOf(school ?? null);
  return seatings.find((candidate) =>
    spec.students.every(({ id, preferences }) => {
      const list = [...preferences.flat(), null];
      return seatings.every((other) => position(list, candidate.get(id)) <= position(list, other.get(id)));
    }),
  );
}
