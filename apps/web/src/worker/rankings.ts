import type { Matching, Sublattice } from '@smcut/lattice';

/** One agent's list, best first. */
export interface Ranking {
  readonly owner: string;
  readonly entries: readonly {
    readonly id: string;
    /** `stable`: a partner in some other stable matching. `never`: in none. `omitted`: stands for several. */
    readonly status: 'current' | 'stable' | 'never' | 'omitted';
  }[];
}

export interface Rankings {
  readonly students: readonly Ranking[];
  /** Only in a market small enough to show whole. Otherwise the lists are cut down to what can change. */
  readonly schools?: readonly Ranking[];
}

const WHOLE = { agents: 24, entries: 150 };
const MOST_STUDENTS = 60;
const MOST_SCHOOLS = 6;

const statusOf = (isCurrent: boolean, isStable: boolean): Ranking['entries'][number]['status'] =>
  isCurrent ? 'current' : isStable ? 'stable' : 'never';

/** A student's stable schools around their seat. */
function nearSeat(lattice: Sublattice, matching: Matching, student: number): Ranking {
  const schools = lattice.schoolsOf(student);
  const seat = schools.findIndex((id) => id === matching.schoolOf(student));
  const first = Math.max(0, Math.min(seat - MOST_SCHOOLS / 2, schools.length - MOST_SCHOOLS));
  const shown = schools.slice(first, first + MOST_SCHOOLS);
  const gap = (count: number): Ranking['entries'] =>
    count > 0 ? [{ id: `${count} more`, status: 'omitted' }] : [];
  const entries = shown.map((id, place) => ({ id, status: statusOf(first + place === seat, true) }));
  return {
    owner: lattice.market.studentIds[student],
    entries: [...gap(first), ...entries, ...gap(schools.length - first - shown.length)],
  };
}

/** The lists of the market, marked with a matching. */
export function rankingsOf(lattice: Sublattice, matching: Matching, movable: readonly number[]): Rankings {
  const { studentIds, schoolIds, preferences, priorities } = lattice.market;
  if (studentIds.length + schoolIds.length > WHOLE.agents || preferences.items.length > WHOLE.entries) {
    const students = movable.slice(0, MOST_STUDENTS).map((student) => nearSeat(lattice, matching, student));
    return { students };
  }
  const status = (student: number, school: number): ReturnType<typeof statusOf> =>
    statusOf(matching.schools[student] === school, lattice.schoolsOf(student).includes(schoolIds[school]));
  const listOf = ({ start, items }: typeof preferences, owner: number): number[] => [
    ...items.subarray(start[owner], start[owner + 1]),
  ];
  return {
    students: studentIds.map((owner, student) => ({
      owner,
      entries: listOf(preferences, student).map((school) => ({
        id: schoolIds[school],
        status: status(student, school),
      })),
    })),
    schools: schoolIds.map((owner, school) => ({
      owner,
      entries: listOf(priorities, school).map((student) => ({
        id: studentIds[student],
        status: status(student, school),
      })),
    })),
  };
}
