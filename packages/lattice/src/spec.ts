import { MarketError } from './errors.js';
import { type SupervisedLists, packLists, type RankedLists } from './lists.js';
import { Names, type Side } from './names.js';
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
    /** One of the `supervisors`, whose priorities the school then has. */
    readonly supervisor?: string | null;
  }[];
  /** Each takes at most `capacity` students across their schools. */
  readonly supervisors?: readonly {
    readonly id: string;
    readonly capacity: number;
    readonly priorities?: Ranking;
  }[];
}

const RANKER_FIELDS = {
  capacity: ['seats', 'quota', 'places', 'size', 'cap', 'capacities'],
  priorities: ['priority', 'preferences', 'prefs', 'ranking', 'rankings'],
};
const PROJECT_FIELDS = { ...RANKER_FIELDS, supervisor: [] };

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
        throw new MarketError(`${who} lists ${JSON.stringify(id)}, which is no known id`, {
          code: 'unknown-id',
        });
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

/** For each of `count` lists, the students who apply to one of its schools. */
function applicantsOf(
  { start, items }: RankedLists,
  ids: readonly string[],
  count: number,
  listOf: (school: number) => number,
): string[][] {
  const applicants = Array.from({ length: count }, (): string[] => []);
  ids.forEach((id, student) => {
    for (let entry = start[student]; entry < start[student + 1]; entry++) {
      const list = applicants[listOf(items[entry])];
      // A repeated choice is the student's fault, and is reported as theirs later.
      if (list && list.at(-1) !== id) list.push(id);
    }
  });
  return applicants;
}

function checkSchool(
  school: MarketSpec['schools'][number],
  isSupervised: boolean,
  fields: typeof RANKER_FIELDS,
): void {
  refuseNearMisses(school, fields, MarketError, `school "${school.id}"`);
  if (isSupervised && school.priorities)
    throw new MarketError(
      `school "${school.id}" has a supervisor, and so cannot have priorities of its own`,
      { code: 'rules-conflict' },
    );
  if ('reserves' in school && Array.isArray(school.reserves) && school.reserves[0]?.group !== undefined)
    throw new MarketError(
      `the reserves of school "${school.id}" would be ignored; build the market with @smcut/admissions`,
      { option: 'reserves' },
    );
}

export function listsOf(spec: MarketSpec): SupervisedLists {
  refuseNearMisses(spec, ['students', 'schools', 'supervisors'], MarketError, 'the market');
  const { students, schools, supervisors } = spec;
  if (!Array.isArray(students) || !Array.isArray(schools)) {
    throw new MarketError('a market needs the arrays "students" and "schools"');
  }
  const namesOf = (side: Side, agents: readonly { id: string }[]): Names =>
    new Names(
      side,
      agents.length,
      agents.map(({ id }) => id),
    );
  const [studentNames, schoolNames] = [namesOf('student', students), namesOf('school', schools)];
  const supervisorNames = namesOf('supervisor', supervisors ?? []);
  const of = Int32Array.from(schools, ({ supervisor }) =>
    supervisors && supervisor ? supervisorNames.indexOf(supervisor) : -1,
  );
  const fields = supervisors ? PROJECT_FIELDS : RANKER_FIELDS;
  schools.forEach((school, index) => checkSchool(school, of[index] >= 0, fields));
  for (const supervisor of supervisors ?? [])
    refuseNearMisses(supervisor, RANKER_FIELDS, MarketError, `supervisor "${supervisor.id}"`);
  const preferences = rankedLists(
    students.map((student) => student.preferences),
    studentNames,
    schoolNames,
    'student',
  );

  const prioritiesOf = (
    side: Side,
    names: Names,
    given: (Ranking | undefined)[],
    listOf: (school: number) => number,
  ): RankedLists => {
    const applicants = given.every(Boolean)
      ? []
      : applicantsOf(preferences, studentNames.ids, names.count, listOf);
    return rankedLists(
      given.map((ranking, list) => ranking ?? [applicants[list]]),
      names,
      studentNames,
      side,
    );
  };
  const own = schools.map(({ priorities }, school) => (of[school] < 0 ? priorities : []));
  return {
    preferences,
    priorities: prioritiesOf('school', schoolNames, own, (school) => school),
    capacities: schools.map(({ capacity = 1 }) => capacity),
    studentIds: studentNames.ids,
    schoolIds: schoolNames.ids,
    supervisors: supervisors?.length
      ? {
          of,
          ids: supervisorNames.ids,
          capacities: supervisors.map(({ capacity }) => capacity),
          priorities: prioritiesOf(
            'supervisor',
            supervisorNames,
            supervisors.map(({ priorities }) => priorities),
            (school) => of[school],
          ),
        }
      : undefined,
  };
}
