// Why each seat that was offered was free. It is told from where students began and ended, and not from the offers
// that they held on the way, so every step of a chain is a move that took place.
import { groupBy, type Matching } from '@smcut/lattice';

/** How a seat came to be free. */
export interface Vacancy {
  readonly school: string;
  /** `empty`: it was free before these changes. `moved`: its student took another offer. */
  readonly cause: 'declined' | 'added' | 'empty' | 'moved';
  /** Who left it. */
  readonly student: string | null;
}

/** A vacancy, with the one whose offer caused it. Chains share their vacancies. */
interface Link {
  readonly school: number;
  readonly vacancy: Vacancy;
  readonly after?: Link;
  /** How many come before it. */
  readonly depth: number;
}

function chainOf(last: Link): Vacancy[] {
  const chain = new Array<Vacancy>(last.depth + 1);
  for (let link: Link | undefined = last; link; link = link.after) chain[link.depth] = link.vacancy;
  return chain;
}

/** For each student whose seat changed, the chain from a first free seat to theirs. Where students exchange seats, it starts with a move. */
export function chainsBetween(before: Matching, after: Matching): (student: number) => Vacancy[] {
  const { studentIds, schoolIds, absent, capacities, supervisors } = after.market;
  const arrivals = groupBy(
    schoolIds.length,
    after.schools.map((school, student) => (school === before.schools[student] ? -1 : school)),
  );
  const next = arrivals.start.slice();
  const unserved = (school: number): number => arrivals.start[school + 1] - next[school];
  const links = new Array<Link | undefined>(studentIds.length);
  /** Those whose seat has been passed on. */
  const hasLeft = new Uint8Array(studentIds.length);
  const spare: Link[] = [];
  const linkOf = (school: number, cause: Vacancy['cause'], student = -1, earlier?: Link): Link => ({
    school,
    vacancy: { school: schoolIds[school], cause, student: studentIds[student] ?? null },
    after: earlier,
    depth: earlier ? earlier.depth + 1 : 0,
  });

  /** Gives each vacancy to an arrival, and then the seat that they left, breadth first so that chains stay short. */
  function spread(queue: Link[], schoolFor = (link: Link): number => link.school): void {
    for (const link of queue) {
      const school = schoolFor(link);
      if (unserved(school) === 0) {
        spare.push(link);
        continue;
      }
      const student = arrivals.items[next[school]++];
      links[student] = link;
      if (before.schools[student] >= 0 && !hasLeft[student]++)
        queue.push(linkOf(before.schools[student], 'moved', student, link));
    }
  }

  const [first, empty] = [
    [] as Link[],
    before.market.capacities.map((seats, school) => Math.min(seats, capacities[school])),
  ];
  before.schools.forEach((school, student) => {
    if (school >= 0) empty[school]--;
    if (school >= 0 && absent[student]) first.push(linkOf(school, 'declined', student));
  });
  const some = (cause: Vacancy['cause'], countAt: (school: number) => number): Link[] =>
    schoolIds.flatMap((_, school) =>
      Array.from({ length: Math.max(0, Math.min(countAt(school), unserved(school))) }, () =>
        linkOf(school, cause),
      ),
    );
  spread([...first, ...some('added', (school) => capacities[school] - before.market.capacities[school])]);
  if (supervisors) {
    // A seat that was left at one school makes room with its supervisor at another.
    const projects = groupBy(supervisors.ids.length, supervisors.of);
    const cursors = projects.start.slice();
    spread(spare.splice(0), ({ school }) => {
      const own = supervisors.of[school];
      if (own < 0 || unserved(school) > 0) return school;
      const isWanted = (other: number): boolean => unserved(other) > 0 && empty[other] > 0;
      while (cursors[own] < projects.start[own + 1] && !isWanted(projects.items[cursors[own]]))
        cursors[own]++;
      if (cursors[own] === projects.start[own + 1]) return school;
      empty[projects.items[cursors[own]]]--;
      return projects.items[cursors[own]];
    });
  }
  spread(some('empty', (school) => empty[school]));
  before.schools.forEach((school, student) => {
    if (
      school >= 0 &&
      !absent[student] &&
      school !== after.schools[student] &&
      unserved(school) > 0 &&
      !hasLeft[student]++
    )
      spread([linkOf(school, 'moved', student)]);
  });
  return (student) => chainOf(links[student] as Link);
}
