import { Market, type MarketSpec, type Matching, refuseNearMisses } from '@smcut/lattice';
import { RulesError } from './errors.js';
import { drawLottery, type Drawn, type LotteryOptions } from './lottery/draw.js';
import { withOfficeRules } from './policy/apply.js';
import type { Attribute, OfficeRules } from './policy/stated.js';
import { rankByCriteria } from './priorities.js';
import { ReserveChoice, reservesIn } from './reserves/choice.js';
import type { Admissions, Criteria, Criterion, ReserveRule, Rules } from './rules.js';

interface WithAttributes {
  /** What an office's rules may read. */
  readonly attributes?: Readonly<Record<string, Attribute>>;
}

interface Numbers extends Partial<Record<Criterion, number | null>> {
  readonly groups?: readonly string[];
}

/** A market with an office's rules, as plain objects. */
export interface AdmissionsSpec extends MarketSpec {
  readonly students: readonly (MarketSpec['students'][number] &
    Numbers &
    WithAttributes & { readonly needs?: number })[];
  readonly schools: readonly (MarketSpec['schools'][number] &
    WithAttributes & {
      readonly reserves?: readonly { readonly group: string; readonly seats: number }[];
      readonly activity?: string | null;
    })[];
  /** Numbers and groups that hold at one school only. */
  readonly applications?: readonly ({ readonly student: string; readonly school: string } & Numbers)[];
  readonly siblings?: readonly (readonly string[])[];
}

export interface AdmissionsOptions extends LotteryOptions {
  /** @defaultValue 'minimum' */
  readonly reserveRule?: ReserveRule;
  /** An office's own rules. They read each student's and school's `attributes`, and their other fields. */
  readonly policy?: OfficeRules;
}

const NUMBERS = ['tier', 'score', 'rank', 'lottery'] as const;
const NUMBER_FIELDS = { tier: [], score: [], rank: [], lottery: ['lotteryNumber'], groups: ['group'] };
const STUDENT_FIELDS = { id: [], preferences: [], ...NUMBER_FIELDS };
const APPLICATION_FIELDS = { student: [], school: [], ...NUMBER_FIELDS };
const SCHOOL_FIELDS = { reserves: ['reserved'], activity: [] };
const OPTION_FIELDS = { tieBreak: [], seed: [], familyLottery: [], reserveRule: ['rule'], policy: [] };

/** @param rows With gaps for those who have nothing. */
function criteriaOf(rows: readonly (Numbers | undefined)[], nameOf: (row: number) => string): Criteria {
  const criteria: { -readonly [Name in keyof Criteria]: Criteria[Name] } = {};
  const refuse = (row: number, field: string, kind: string): never => {
    throw new RulesError(`the ${field} of "${nameOf(row)}" must be ${kind}`, { option: field });
  };
  for (const name of NUMBERS) {
    if (rows.every((row) => (row?.[name] ?? null) === null)) continue;
    criteria[name] = Float64Array.from(rows, (row, index) => {
      const value = row?.[name] ?? null;
      return value === null ? NaN : Number.isFinite(value) ? value : refuse(index, name, 'a number');
    });
  }
  if (rows.some((row) => row?.groups))
    criteria.groups = Array.from(rows, (row, index) =>
      Array.isArray(row?.groups ?? []) ? (row?.groups ?? []) : refuse(index, 'groups', 'an array'),
    );
  return criteria;
}

function applicationsOf(plain: Market, rows: NonNullable<AdmissionsSpec['applications']>): Criteria {
  const byEntry = new Array<(typeof rows)[number] | undefined>(plain.preferences.items.length).fill(
    undefined,
  );
  for (const row of rows) {
    refuseNearMisses(row, APPLICATION_FIELDS, RulesError, `an application of "${row.student}"`);
    const entry = plain.entryOf(row.student, row.school);
    if (entry < 0 || byEntry[entry])
      throw new RulesError(
        `the application of "${row.student}" to "${row.school}" is ${entry < 0 ? 'not in their list' : 'given twice'}`,
      );
    byEntry[entry] = row;
  }
  return criteriaOf(byEntry, (entry) => byEntry[entry]?.student ?? '');
}

/** A list in a field is a cell's list. */
function columnsOf(rows: readonly WithAttributes[]): Record<string, Attribute[]> {
  const columns = new Map<string, Attribute[]>();
  rows.forEach(({ attributes, ...own }, row) => {
    for (const [name, value] of Object.entries<unknown>({ ...own, ...attributes })) {
      if (['id', 'preferences', 'priorities', 'reserves'].includes(name)) continue;
      if (!columns.has(name)) columns.set(name, new Array<Attribute>(rows.length).fill(null));
      (columns.get(name) as Attribute[])[row] = Array.isArray(value) ? value.join(';') : (value as Attribute);
    }
  });
  return Object.fromEntries(columns);
}

/** Applies the rules to plain objects: priorities from the criteria, then the lottery, and the policy before both. */
export function admissionsFrom(spec: AdmissionsSpec, options: AdmissionsOptions = {}): Drawn & Admissions {
  refuseNearMisses(
    spec,
    ['students', 'schools', 'supervisors', 'applications', 'siblings'],
    RulesError,
    'the market',
  );
  refuseNearMisses(options, OPTION_FIELDS, RulesError);
  const schools = spec.schools?.map((school) => ({ ...school, reserves: undefined }));
  const students = spec.students?.map(({ id, preferences }) => ({ id, preferences }));
  const plain = Market.from({ ...spec, students, schools }, { tieBreak: 'listed' });
  for (const student of spec.students)
    refuseNearMisses(student, STUDENT_FIELDS, RulesError, `student "${student.id}"`);
  for (const school of spec.schools)
    refuseNearMisses(school, SCHOOL_FIELDS, RulesError, `school "${school.id}"`);
  const { studentIds } = plain;
  const needs = spec.students.map((student) => student.needs ?? 1);
  const given = {
    ...plain.lists,
    ...(needs.some((seats) => seats !== 1 && typeof seats === 'number') && { needs }),
  };
  const rules: Rules = {
    students: criteriaOf(spec.students, (student) => studentIds[student]),
    applications: spec.applications && applicationsOf(plain, spec.applications),
    unranked: Uint8Array.from([...spec.schools, ...(spec.supervisors ?? [])], (ranker) =>
      Number(!ranker.priorities),
    ),
    reserves: spec.schools.flatMap(({ reserves = [] }, school) =>
      reserves.map(({ group, seats }) => ({ school, group, seats })),
    ),
    reserveRule: options.reserveRule,
  };

  const siblings = spec.siblings?.map((group) => group.map((student) => plain.studentIndex(student)));
  const activities = spec.schools.map(({ activity = null }) => activity);
  const drawn = drawLottery(
    { lists: rankByCriteria({ lists: given, rules }), rules, siblings, activities },
    options,
  );
  if (!options.policy) return drawn;
  return withOfficeRules(
    { ...drawn, attributes: { students: columnsOf(spec.students), schools: columnsOf(spec.schools) } },
    options.policy,
  );
}

/**
 * The market of lists whose ties are broken, with their reserved seats and supervisors. Every other package
 * takes it as it takes any market.
 */
export function marketOf({ lists, rules }: Admissions): Market {
  const eligible = rules?.applications?.eligible;
  const whole = Market.fromLists({ ...lists, needs: undefined });
  const market = eligible ? whole.restrictedTo(eligible) : whole;
  return (rules?.reserves?.length ? market.withChoice(new ReserveChoice(market, rules)) : market).withNeeds(
    lists.needs,
  );
}

/** `admissionsFrom`, and then `marketOf`. */
export const marketFrom = (spec: AdmissionsSpec, options?: AdmissionsOptions): Market =>
  marketOf(admissionsFrom(spec, options));

/**
 * For each student, the group whose reserved seat they hold. Null for an open seat, and for none.
 * @param options `weak` says that the matching used the ties, so that they may fall otherwise than the lottery had them.
 */
export function reservedSeatsOf(matching: Matching, options: { weak?: boolean } = {}): (string | null)[] {
  refuseNearMisses(options, ['weak'], RulesError);
  const { weak = false } = options;
  const { studentCount, priorities, slots } = matching.market;
  const choice = reservesIn(matching.market);
  const groups = new Array<string | null>(studentCount).fill(null);
  if (!choice) return groups;
  choice.seating(matching, weak).forEach((steps, school) => {
    for (const { reserve, taken } of steps)
      for (const entry of reserve < 0 ? [] : taken)
        groups[priorities.items[slots[entry]]] = choice.plan.reserves[school][reserve].group;
  });
  return groups;
}
