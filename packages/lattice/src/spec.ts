import { MarketError } from './errors.js';
import { byScore, isKeyed, type MarketInput, pairsOf, type Row, rowsOf } from './input.js';
import { packLists, type RankedLists, type SupervisedLists } from './lists.js';
import { type Agent, Names, type Side } from './names.js';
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
  capacity: [
    'seats',
    'quota',
    'places',
    'size',
    'cap',
    'capacities',
    'slots',
    'spots',
    'vacancies',
    'positions',
    'limit',
    'max',
    'maximum',
  ],
  priorities: ['priority', 'preferences', 'prefs', 'ranking', 'rankings', 'scores'],
};
const PROJECT_FIELDS = { ...RANKER_FIELDS, supervisor: [] };

const MINIMUMS = ['minimum', 'min', 'minSize', 'lowerQuota', 'lower_quota'];
const RANKER_KEYS = ['priorities', ...Object.entries(PROJECT_FIELDS).flat(2), 'reserves', ...MINIMUMS];

function rankedLists(rankings: readonly unknown[], owners: Names, listed: Names, side: string): RankedLists {
  const { indices } = listed;
  const items: number[][] = [];
  const ranks: number[] = [];
  let tied = false;
  rankings.forEach((given, owner) => {
    const who = `${side} "${owners.ids[owner]}"`;
    const ranking = isKeyed(given) ? byScore(pairsOf(given), who) : given;
    if (!Array.isArray(ranking))
      throw new MarketError(`the list of ${who} must be an array, or scores by id`);
    const row: number[] = [];
    const add = (id: Agent, rank: number): void => {
      const index = indices.get(typeof id === 'number' ? String(id) : id);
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

/** Rules that this package does not apply. Ignoring one would give wrong seats. */
function refuseRule(row: Row, side: Side, field: string, advice: string): never {
  throw new MarketError(`the ${field} of ${side} "${row.id}" would be ignored; ${advice}`, { option: field });
}

const TO_ADMISSIONS = 'build the market with @smcut/admissions';

/** @param isJudged Whether some school leaves the order of its applicants to what is known of them. */
function checkStudent(student: Row, isJudged: boolean): void {
  for (const field of isJudged ? ['tier', 'rank', 'lottery'] : [])
    if (typeof student[field] === 'number') refuseRule(student, 'student', field, TO_ADMISSIONS);
  for (const field of student.needs === undefined ? ['capacity', 'quota'] : [])
    if (typeof student[field] === 'number' && student[field] > 1)
      refuseRule(student, 'student', field, 'call it `needs`');
}

function checkSchool(school: Row, isSupervised: boolean, fields: typeof RANKER_FIELDS): void {
  refuseNearMisses(school, fields, MarketError, `school "${school.id}"`);
  if (isSupervised && school.priorities)
    throw new MarketError(
      `school "${school.id}" has a supervisor, and so cannot have priorities of its own`,
      { code: 'rules-conflict' },
    );
  if (Array.isArray(school.reserves) && school.reserves[0]?.group !== undefined)
    refuseRule(school, 'school', 'reserves', TO_ADMISSIONS);
  for (const field of MINIMUMS)
    if (typeof school[field] === 'number' && school[field] > 1)
      refuseRule(school, 'school', field, 'give `minimums` to bestAllocation of @smcut/ties');
}

function capacitiesOf(schools: readonly Row[], names: Names, keyed: MarketInput['capacities']): number[] {
  const capacities = schools.map(({ capacity = 1 }) => capacity as number);
  for (const [id, seats] of isKeyed(keyed) ? pairsOf(keyed) : []) {
    const school = names.indexOf(String(id));
    if ((schools[school].capacity ?? seats) !== seats)
      throw new MarketError(`school "${id}" has two capacities`, { code: 'bad-capacity' });
    capacities[school] = seats;
  }
  return capacities;
}

export function listsOf(spec: MarketSpec | MarketInput): SupervisedLists {
  refuseNearMisses(spec, ['students', 'schools', 'supervisors'], MarketError, 'the market');
  if ('couples' in spec && spec.couples)
    throw new MarketError('the couples would be ignored; match them with @smcut/couples', {
      option: 'couples',
    });
  const students = rowsOf(spec.students, 'students', ['preferences']);
  const schools = rowsOf(spec.schools, 'schools', RANKER_KEYS);
  const supervisors = spec.supervisors && rowsOf(spec.supervisors, 'supervisors', RANKER_KEYS);
  const isNumeric = (rows: readonly Row[]): boolean => rows.some(({ id }) => typeof id === 'number');
  const namesOf = (side: Side, rows: readonly Row[]): Names =>
    new Names(
      side,
      rows.length,
      rows.map(({ id }) => (typeof id === 'number' ? String(id) : id)),
    );
  const [studentNames, schoolNames] = [namesOf('student', students), namesOf('school', schools)];
  const supervisorNames = namesOf('supervisor', supervisors ?? []);
  const of = Int32Array.from(schools, ({ supervisor }) =>
    supervisors && (supervisor || supervisor === 0) ? supervisorNames.indexOf(String(supervisor)) : -1,
  );
  const fields = supervisors ? PROJECT_FIELDS : RANKER_FIELDS;
  schools.forEach((school, index) => checkSchool(school, of[index] >= 0, fields));
  for (const supervisor of supervisors ?? [])
    refuseNearMisses(supervisor, RANKER_FIELDS, MarketError, `supervisor "${supervisor.id}"`);
  const isJudged = [...schools.filter((_, school) => of[school] < 0), ...(supervisors ?? [])].some(
    ({ priorities }) => !priorities,
  );
  for (const student of students) checkStudent(student, isJudged);
  const hasScores = isJudged && students.some(({ score }) => score !== undefined && score !== null);
  const inOrder = (applicants: string[]): Agent[][] =>
    hasScores
      ? byScore(
          applicants.map((id) => [id, students[studentNames.indexOf(id)].score ?? -Infinity]),
          'the market',
        )
      : [applicants];
  const preferences = rankedLists(
    students.map((student) => student.preferences),
    studentNames,
    schoolNames,
    'student',
  );

  const prioritiesOf = (
    side: Side,
    names: Names,
    given: unknown[],
    listOf: (school: number) => number,
  ): RankedLists => {
    const applicants = given.every(Boolean)
      ? []
      : applicantsOf(preferences, studentNames.ids, names.count, listOf);
    return rankedLists(
      given.map((ranking, list) => ranking ?? inOrder(applicants[list])),
      names,
      studentNames,
      side,
    );
  };
  const own = schools.map(({ priorities }, school) => (of[school] < 0 ? priorities : []));
  return {
    preferences,
    priorities: prioritiesOf('school', schoolNames, own, (school) => school),
    capacities: capacitiesOf(schools, schoolNames, (spec as MarketInput).capacities),
    ...((isNumeric(students) || isNumeric(schools)) && {
      numericIds: { students: isNumeric(students), schools: isNumeric(schools) },
    }),
    ...(students.some(({ needs }) => typeof needs === 'number' && needs !== 1) && {
      needs: students.map(({ needs }) => (needs ?? 1) as number),
    }),
    studentIds: studentNames.ids,
    schoolIds: schoolNames.ids,
    supervisors: supervisors?.length
      ? {
          of,
          ids: supervisorNames.ids,
          capacities: supervisors.map(({ capacity }) => capacity as number),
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
