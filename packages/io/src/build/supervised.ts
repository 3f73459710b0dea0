/** From what was read of supervisors to their capacities and their one list each. */
import { groupBy, type Lists, type RankedLists, type Supervisors } from '@smcut/lattice';
import type { Draft } from './draft.js';
import { ListBuilder, rankAt } from './lists.js';
import { quote } from '../notes.js';

/** Whether list `other` has only students of list `main`, in the same order and with the same ties. */
function agrees(main: RankedLists, mainOwner: number, other: RankedLists, otherOwner: number): boolean {
  const ranks = new Map<number, number>();
  for (let i = main.start[mainOwner]; i < main.start[mainOwner + 1]; i++)
    ranks.set(main.items[i], rankAt(main, mainOwner, i));
  for (let i = other.start[otherOwner], before = 0; i < other.start[otherOwner + 1]; i++) {
    const rank = ranks.get(other.items[i]) ?? NaN;
    const isTied =
      i > other.start[otherOwner] && rankAt(other, otherOwner, i) === rankAt(other, otherOwner, i - 1);
    if (!(isTied ? rank === before : rank > before)) return false;
    before = rank;
  }
  return true;
}

/**
 * A supervisor's list is their own, or else the longest of their schools', which the others must agree with.
 * With neither, they tie all applicants and are `unranked`.
 */
export function supervisorsOf(
  draft: Draft,
  findApplicants: () => Lists,
): { supervisors: Supervisors; unranked: number[] } | null {
  const { supervisors: index, supervisorOf, supervisorCapacities, supervisorLists } = draft.rules;
  if (index.ids.length === 0) return null;
  if (supervisorCapacities.length === 0) {
    draft.log
      .at()
      .warn('ignored the supervisors, as none has a capacity; give their limits in a table of `supervisors`');
    return null;
  }
  const reporter = draft.log.at(draft.origins.priorities);
  const of = Int32Array.from(draft.schools.ids, (_, school) => supervisorOf[school] ?? -1);
  const projects = groupBy(index.ids.length, of);
  const applicants = findApplicants();
  const ofSchools = draft.lists.priorities;
  const builder = new ListBuilder(reporter);
  const unranked: number[] = [];
  const capacities = index.ids.map((id, supervisor) => {
    const own = [...projects.items.subarray(projects.start[supervisor], projects.start[supervisor + 1])];
    const length = (school: number): number =>
      ofSchools ? ofSchools.start[school + 1] - ofSchools.start[school] : 0;
    const listing = own.filter((school) => length(school) > 0).sort((a, b) => length(b) - length(a));
    const [source, owner] = supervisorLists?.given.has(supervisor)
      ? [supervisorLists.lists, supervisor]
      : [ofSchools, listing[0]];
    if (source && owner !== undefined) {
      for (let i = source.start[owner]; i < source.start[owner + 1]; i++)
        builder.add(supervisor, source.items[i], rankAt(source, owner, i));
      for (const school of listing.filter((each) => ofSchools && !agrees(source, owner, ofSchools, each)))
        reporter.error(
          `the list of ${quote(draft.schools.ids[school])} differs from that of its supervisor ${quote(id)}, who has one order for all their schools`,
        );
    } else {
      unranked.push(supervisor);
      const students = own.flatMap((school) => [
        ...applicants.items.subarray(applicants.start[school], applicants.start[school + 1]),
      ]);
      for (const student of Int32Array.from(new Set(students)).sort()) builder.add(supervisor, student, 1);
    }
    if (own.length === 0) reporter.warn('idle', () => `supervisor ${quote(id)} has no school`);
    return supervisorCapacities[supervisor];
  });
  capacities.forEach((capacity, supervisor) => {
    if (capacity === undefined)
      draft.log.at().error(`supervisor ${quote(index.ids[supervisor])} has no capacity`);
  });
  const priorities = builder.build(index.ids.length, draft.students.ids.length, () => undefined);
  return {
    supervisors: {
      of,
      ids: index.ids,
      priorities,
      capacities: Int32Array.from(capacities, (seats = 0) => seats),
    },
    unranked,
  };
}
