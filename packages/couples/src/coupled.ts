// A market with couples. Its applicants are the singles and the couples, each with options in order of preference.

import {
  Market,
  refuseNearMisses,
  type Agent,
  type Keyed,
  type MarketInput,
  type RankingInput,
  type TieOptions,
} from '@smcut/lattice';
import { CouplesError } from './errors.js';

/** Two students with one list. A null is no post for that member. */
export interface Couple {
  readonly members: readonly Agent[];
  /** Pairs of schools, best first, each in the order of `members`. */
  readonly preferences: readonly (readonly (Agent | null)[])[];
}

interface Student {
  readonly preferences?: RankingInput;
  readonly score?: number | null;
}

/** As `Market.from` takes it, where members have no list of their own. */
export interface CouplesSpec extends Pick<MarketInput, 'schools' | 'capacities'> {
  /** Keyed by id, they need not include the members. */
  readonly students: readonly (Student & { readonly id: Agent })[] | Keyed<Student | RankingInput>;
  readonly couples: readonly Couple[];
}

export interface Applicant {
  /** One student or two, by index. */
  readonly members: readonly number[];
  /** Best first. Each has an entry, or -1, for each member. */
  readonly options: readonly (readonly number[])[];
}

/** A market in which each member lists the schools that their couple names for them, with the couples by index. */
export interface Coupled {
  readonly market: Market;
  readonly couples: readonly Applicant[];
}

function checkShape(couples: readonly Couple[]): void {
  if (!Array.isArray(couples)) throw new CouplesError('`couples` must be an array', { option: 'couples' });
  couples.forEach((couple: Couple, index) => {
    refuseNearMisses(
      couple,
      { members: [], preferences: ['choices', 'prefs'] },
      CouplesError,
      `couple ${index + 1}`,
    );
    const isPair = (value: unknown): boolean => Array.isArray(value) && value.length === 2;
    if (!isPair(couple.members)) throw new CouplesError(`couple ${index + 1} must have two members`);
    const isChoice = (pair: readonly unknown[]): boolean =>
      isPair(pair) && !pair.includes(undefined) && pair.some((school) => school !== null);
    if (!Array.isArray(couple.preferences) || !couple.preferences.every(isChoice))
      throw new CouplesError(`each choice of couple ${index + 1} must be two schools, or a school and null`);
  });
}

/**
 * Joins some students of a market into couples. The order of a member's own list plays no part.
 * @throws CouplesError if a student is in two couples, or does not list a school that is named for them.
 */
export function withCouples(market: Market, couples: readonly Couple[]): Coupled {
  checkShape(couples);
  if (market.choice)
    throw new CouplesError(`couples cannot be combined with ${market.choice.name}`, {
      code: 'rules-conflict',
    });
  const taken = new Set<number>();
  const join = (student: Agent): number => {
    const index = market.studentIndex(student);
    if (taken.has(index) || market.absent[index])
      throw new CouplesError(
        `"${market.studentIds[index]}" is ${taken.has(index) ? 'twice among the couples' : 'in a couple, but absent'}`,
      );
    taken.add(index);
    return index;
  };
  const entryOf = (student: Agent, school: Agent | null): number => {
    const entry = school === null ? -1 : market.entryOf(student, school);
    if (entry < 0 && school !== null)
      throw new CouplesError(
        `the couple of "${student}" names "${school}", which is not in that member's list`,
      );
    return entry;
  };
  return {
    market,
    couples: couples.map(({ members, preferences }) => {
      const options = preferences.map((pair) =>
        pair.map((school, member) => entryOf(members[member], school)),
      );
      if (new Set(options.map(String)).size < options.length)
        throw new CouplesError(`the couple of "${members[0]}" lists one pair twice`, {
          code: 'listed-twice',
        });
      return { members: members.map(join), options };
    }),
  };
}

/** The students in the form that they came in, where each member lists the schools that their couple names for them. */
function withJointLists(students: CouplesSpec['students'], couples: readonly Couple[]): unknown {
  const joint = couples.flatMap(({ members, preferences }) =>
    members.map(
      (id, member) => [id, [...new Set(preferences.flatMap((pair) => pair[member] ?? []))]] as const,
    ),
  );
  const lists = new Map(joint.map(([id, list]) => [String(id), list]));
  const listed = (id: Agent, student: Student, own = student.preferences): Student => {
    const preferences = lists.get(String(id));
    if (preferences && Object.keys(own ?? []).length > 0)
      throw new CouplesError(`"${id}" is in a couple, and so cannot have a list of their own`);
    return preferences ? { ...student, preferences } : student;
  };
  if (Array.isArray(students))
    return students.map((student: Student & { id: Agent }) => listed(student.id, student));
  // `Market.from` says what is wrong with anything else.
  if (Object(students) !== students) return students;
  const isMap = Symbol.iterator in students;
  const given = isMap
    ? [...(students as ReadonlyMap<Agent, Student>)]
    : Object.entries(students as Record<string, Student>);
  const known = new Set(given.map(([id]) => String(id)));
  const all = [
    ...given.map(([id, value]) => {
      const isRow = Object(value) === value && ('preferences' in value || 'score' in value);
      return [
        id,
        isRow ? listed(id, value) : (listed(id, {}, value as RankingInput).preferences ?? value),
      ] as const;
    }),
    ...joint.filter(([id]) => !known.has(String(id))),
  ];
  return isMap ? new Map(all) : Object.fromEntries(all);
}

/** From plain objects. Ties are broken as `Market.from` breaks them. */
export function couplesMarket({ couples, students, ...rest }: CouplesSpec, ties?: TieOptions): Coupled {
  checkShape(couples);
  const listed = withJointLists(students, couples) as MarketInput['students'];
  return withCouples(Market.from({ ...rest, students: listed }, ties), couples);
}

/** The option that an applicant holds, or the number of options if they hold none of them. */
export function placeOf({ members, options }: Applicant, entries: Int32Array): number {
  const place = options.findIndex((option) =>
    option.every((entry, member) => entry === entries[members[member]]),
  );
  return place < 0 ? options.length : place;
}

/** For each student, the applicant that they are or belong to. Singles are made on demand, as few are ever disturbed. */
export function applicantsOf({ market, couples }: Coupled): (student: number) => Applicant {
  const { start } = market.preferences;
  const known = new Map(
    couples.flatMap((couple) => couple.members.map((member) => [member, couple] as const)),
  );
  return (student) => {
    let applicant = known.get(student);
    if (!applicant) {
      const options: number[][] = [];
      for (let entry = start[student]; !market.absent[student] && entry < start[student + 1]; entry++)
        options.push([entry]);
      known.set(student, (applicant = { members: [student], options }));
    }
    return applicant;
  };
}
