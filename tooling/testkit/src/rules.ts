// Reserved seats, supervisors and ties, written from the definitions, with markets that have them.
import { rosterOf, schoolRank, type Seating, studentRank } from './exhaustive.js';
import { contraryMarket, dice, range, sortedBy, type Spec } from './markets.js';

export interface RuledSpec extends Spec {
  students: (Spec['students'][number] & { groups?: string[] })[];
  schools: (Spec['schools'][number] & {
    reserves?: { group: string; seats: number }[];
    supervisor?: string;
  })[];
  supervisors?: { id: string; capacity: number; priorities: string[] }[];
}

export type ReserveRule = 'minimum' | 'over-and-above';

type School = RuledSpec['schools'][number];

/** A supervised school has its supervisor's list for the oracle's sake, and must not for the packages. */
export const withoutCopiedLists = (
  spec: RuledSpec,
): Omit<RuledSpec, 'schools'> & { schools: (Omit<School, 'priorities'> & Partial<School>)[] } => ({
  ...spec,
  schools: spec.schools.map((school) => (school.supervisor ? { ...school, priorities: undefined } : school)),
});

/** Whom a school takes of these applicants, who are in its order. */
export function chosenBy(
  spec: RuledSpec,
  { capacity, reserves = [] }: School,
  applicants: string[],
  rule: ReserveRule,
): string[] {
  const taken: string[] = [];
  const take = (seats: number, group?: string): number =>
    taken.push(
      ...applicants
        .filter(
          (id) =>
            !taken.includes(id) &&
            (!group || spec.students.find((student) => student.id === id)?.groups?.includes(group)),
        )
        .slice(0, seats),
    );
  if (rule === 'over-and-above') take(reserves.reduce((open, { seats }) => open - seats, capacity));
  for (const { group, seats } of reserves) take(seats, group);
  take(capacity - taken.length);
  return taken;
}

const studentsOf = (spec: RuledSpec, seating: Seating, supervisor: string): string[] =>
  spec.schools
    .filter((school) => school.supervisor === supervisor)
    .flatMap(({ id }) => rosterOf(seating, id));

function wouldTake(
  spec: RuledSpec,
  seating: Seating,
  student: string,
  school: School,
  rule: ReserveRule,
): boolean {
  const order = school.priorities.flat();
  const roster = rosterOf(seating, school.id);
  const supervisor = spec.supervisors?.find(({ id }) => id === school.supervisor);
  if (!supervisor || roster.length >= school.capacity)
    return chosenBy(
      spec,
      school,
      order.filter((id) => id === student || roster.includes(id)),
      rule,
    ).includes(student);
  const own = studentsOf(spec, seating, supervisor.id);
  return (
    order.includes(student) &&
    (own.length < supervisor.capacity || own.some((id) => order.indexOf(id) >= order.indexOf(student)))
  );
}

/** Ties count as broken in the order listed. */
export function blockingUnderRules(
  spec: RuledSpec,
  seating: Seating,
  rule: ReserveRule = 'minimum',
): { student: string; school: string }[] {
  return spec.students.flatMap(({ id, preferences }) => {
    const list = [...preferences.flat(), null];
    return (list.slice(0, list.indexOf(seating.get(id) ?? null)) as string[])
      .filter((school) =>
        wouldTake(spec, seating, id, spec.schools.find((each) => each.id === school) as School, rule),
      )
      .map((school) => ({ student: id, school }));
  });
}

/** Every way to seat students at schools that list them, within all capacities. */
export function allSeatings(spec: RuledSpec): Seating[] {
  const fits = (seating: Seating, school: School): boolean =>
    rosterOf(seating, school.id).length < school.capacity &&
    (spec.supervisors ?? []).every(
      ({ id, capacity }) => id !== school.supervisor || studentsOf(spec, seating, id).length < capacity,
    );
  return spec.students.reduce(
    (partial: Seating[], { id, preferences }) => {
      const options = spec.schools.filter(
        (school) => preferences.flat().includes(school.id) && school.priorities.flat().includes(id),
      );
      return partial.flatMap((seating) =>
        [...options.filter((school) => fits(seating, school)).map((school) => school.id), null].map(
          (school) => new Map(seating).set(id, school),
        ),
      );
    },
    [new Map()],
  );
}

export const allStableUnderRules = (spec: RuledSpec, rule?: ReserveRule): Seating[] =>
  allSeatings(spec).filter((seating) => blockingUnderRules(spec, seating, rule).length === 0);

/** No student and school strictly prefer each other. It knows no reserves. */
export function isWeaklyStable(spec: Spec, seating: Seating): boolean {
  return spec.students.every(({ id }) =>
    spec.schools.every((school) => {
      if (
        !school.priorities.flat().includes(id) ||
        studentRank(spec, id, school.id) >= studentRank(spec, id, seating.get(id) ?? null)
      )
        return true;
      const roster = rosterOf(seating, school.id);
      return (
        roster.length >= school.capacity &&
        roster.every((other) => schoolRank(spec, other, school.id) <= schoolRank(spec, id, school.id))
      );
    }),
  );
}

/** Six students in two overlapping groups, and three schools with up to two reserves. */
export function reservedMarket(seed: number): RuledSpec {
  const die = dice(seed);
  const { students, schools } = contraryMarket(
    die,
    die.pick([
      [2, 2, 2],
      [3, 2, 1],
      [3, 3],
      [2, 2, 1],
      [3, 2, 2],
    ]),
    6,
  );
  return {
    students: students.map((student) => ({ ...student, groups: ['g', 'h'].filter(() => die.next() < 0.4) })),
    schools: schools.map((school) => ({
      ...school,
      reserves: die
        .shuffled(['g', 'h'])
        .slice(0, Math.min(school.capacity, die.between(0, 3)))
        .map((group) => ({ group, seats: 1 })),
    })),
  };
}

/** Five students and five projects of two or three supervisors, who favour those who like them least. */
export function supervisedMarket(seed: number): RuledSpec {
  const die = dice(seed);
  const projects = range(5).map((b) => ({
    id: `b${b}`,
    capacity: die.between(1, 2),
    supervisor: `l${b % die.between(2, 3)}`,
  }));
  const students = range(5).map((a) => ({
    id: `a${a}`,
    preferences: die
      .shuffled(projects)
      .slice(0, die.between(3, 4))
      .map(({ id }) => id),
  }));
  const supervisors = [...new Set(projects.map(({ supervisor }) => supervisor))].map((id) => {
    const keenness = (list: string[]): number =>
      list.findIndex((school) => projects[Number(school[1])].supervisor === id);
    const priorities = sortedBy(students, ({ preferences }) => 1.5 * die.next() - keenness(preferences)).map(
      (student) => student.id,
    );
    return { id, capacity: die.between(1, 3), priorities: priorities.filter(() => die.next() > 0.03) };
  });
  const schools = projects.map((project) => ({
    ...project,
    supervisor: die.next() < 0.1 ? undefined : project.supervisor,
    priorities: supervisors.find(({ id }) => id === project.supervisor)?.priorities ?? [],
  }));
  return { students, schools, supervisors };
}

/** The spec with neighbours in its lists tied at random, on each side with its own chance. */
export function withTies<S extends Spec>(spec: S, seed: number, students: number, schools: number): S {
  const die = dice(seed);
  const tied = (list: (string | string[])[], chance: number): string[][] =>
    list
      .flat()
      .reduce(
        (ties: string[][], id) =>
          ties.length > 0 && die.next() < chance
            ? [...ties.slice(0, -1), [...ties[ties.length - 1], id]]
            : [...ties, [id]],
        [],
      );
  return {
    ...spec,
    students: spec.students.map((student) => ({
      ...student,
      preferences: tied(student.preferences, students),
    })),
    schools: spec.schools.map((school) => ({ ...school, priorities: tied(school.priorities, schools) })),
  };
}

/** Six students with short lists, so that ties decide how many are placed. */
export function tiedMarket(seed: number): Spec {
  const die = dice(seed);
  const ids = range(4).map((b) => `b${b}`);
  const students = range(6).map((a) => ({
    id: `a${a}`,
    preferences: die.shuffled(ids).slice(0, die.between(1, 3)),
  }));
  const schools = ids.map((id) => ({
    id,
    capacity: die.between(1, 2),
    priorities: die
      .shuffled(students)
      .map((student) => student.id)
      .filter(() => die.next() > 0.05),
  }));
  return withTies({ students, schools }, seed, die.pick([0, 0.3, 0.6]), die.pick([0, 0.4, 0.7]));
}
