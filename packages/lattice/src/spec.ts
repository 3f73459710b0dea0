import { MarketError } from './errors.js';
import { type MarketLists, packLists, type RankedLists } from './lists.js';
import { Names } from './names.js';
import { refuseNearMisses } from './spelling.js';

/** Ids, best first. An inner list is a tie. */
export type Ranking = readonly (string | readonly string[])[];

/** A market as plain objects. A pair can be matched only when each side lists the other. */
export interface MarketSpec {
  readonly students: readonly { readonly id: string; readonly preferences: Ranking }[];
  readonly schools: readonly {
    readonly id: string;
    /** @defaultValue 1 */
    readonly capacity?: number;
    /** @defaultValue one tie of all who list the school */
    readonly priorities?: Ranking;
  }[];
}

const SCHOOL_FIELDS = {
 capacity: ['seats', 'quota', 'places', 'size', 'cap', 'capacities'], priorities: ['priority', 'preferences', 'prefs', 'ranking', 'rankings'] };

function rankedLists(rankings: readonly Ranking[], owners: Names, listed: Names, side: string): RankedLists {
  const { indices } = listed;
  const items: number[][] = [];
  const ranks: number[] = [];
  let tied = false;
  rankings.forEach((ranking, owner) => {
    const who = `${side} "${owners.ids[owner]}"`;
    if (!Array.isArray(ranking)) throw new MarketError(`the list of ${who} must be an array`);
    const row: number[] = [];
    const add = (id: string, rank: number): void => {
      const index = indices.get(id);
      if (index === undefined)
        throw new MarketError(`${who} lists ${JSON.stringify(id)}, which is no known id`, { code: 'unknown-id' });
      tied ||= rank <= row.length;
      row.push(index);
      ranks.push(rank);
    };
    for (const choice of ranking) {
      const rank = row.length + 1;
      if (Array.isArray(choice)) for (const id of choice) add(id, rank);
      else add(choice, rank);
    }
    items.push(row);
  });
  return { ...packLists(items), ranks: tied ? Int32Array.from(ranks) : undefined };
}

export function listsOf({ students, schools }: MarketSpec): MarketLists {
  if (!Array.isArray(students) || !Array.isArray(schools)) {
    throw new MarketError('a market needs the arrays "students" and "schools"');
  }
  for (const school of schools) refuseNearMisses(school, SCHOOL_FIELDS, MarketError, `school "${school.id}"`);
  const studentNames = new Names(
    'student',
    students.length,
    students.map(({ id }) => id),
  );
  const schoolNames = new Names(
    'school',
    schools.length,
    schools.map(({ id }) => id),
  );
  const preferences = rankedLists(
    students.map((student) => student.preferences),
    studentNames,
    schoolNames,
    'student',
  );

  const applicants = schools.map((): string[] => []);
  if (schools.some((school) => !school.priorities)) {
    const { start, items } = preferences;
    students.forEach(({ id }, student) => {
      for (let entry = start[student]; entry < start[student + 1]; entry++) {
// A repeated choice is the student's fault, and is reported as theirs later.
if (applicants[items[entry]].at(-1) !== id) applicants[items[entry]].push(id);}
    });
  }
  const rankings = schools.map(({ priorities }, school) => priorities ?? [applicants[school]]);
  return {
    preferences,
    priorities: rankedLists(rankings, schoolNames, studentNames, 'school'),
    capacities: schools.map(({ capacity = 1 }) => capacity),
    studentIds: studentNames.ids,
    schoolIds: schoolNames.ids,
  };
}
