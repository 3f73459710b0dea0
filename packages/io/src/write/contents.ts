/** What a problem has to say beyond the defaults, and how it is said in tables. */
import type { Attribute, Criteria } from '@smcut/admissions';
import { ownersOf, type RankedLists } from '@smcut/lattice';
import { IdIndex } from '../build/ids.js';
import { rankAt } from '../build/lists.js';
import { criteria } from '../build/rules.js';
import type { PairTable, Problem, ScenarioChanges, StageChanges, TwoStageSection } from '../problem.js';
import { derivedLists, ownLists } from './rules.js';
import type { Cell, OutputTable } from './tables.js';

function changesSomething({ absentStudents, absentSchools, capacities }: StageChanges): boolean {
  return absentStudents.length + absentSchools.length + capacities.length > 0;
}

export function hasSettings({ lambda, firstCost, secondCost }: TwoStageSection): boolean {
  return lambda !== 1 || firstCost !== 'average-rank' || secondCost !== 'average-rank';
}

export function hasStages({ firstStage, scenarios }: TwoStageSection): boolean {
  return scenarios.length > 0 || changesSomething(firstStage);
}

/** Long rows. An empty list has a row too, or its owner would be lost. An owner without an id is left out. */
function* listRows(
  lists: RankedLists,
  ownerIds: readonly (string | null)[],
  itemIds: readonly string[],
  more?: (entry: number) => Cell[],
): Generator<Cell[]> {
  const { start, items } = lists;
  for (const [owner, id] of ownerIds.entries()) {
    if (id === null) continue;
    if (start[owner] === start[owner + 1]) yield [id, null, null, ...(more?.(-1) ?? [])];
    for (let i = start[owner]; i < start[owner + 1]; i++) {
      const row = [id, itemIds[items[i]], rankAt(lists, owner, i)];
      yield more ? [...row, ...more(i)] : row;
    }
  }
}

/** A supervisor's list stands under their id, or under one of their schools if a school has that id. */
function* priorityRows(problem: Problem): Generator<Cell[]> {
  const { priorities, schoolIds, studentIds, supervisors } = problem.lists;
  const isDerived = derivedLists(problem);
  yield* listRows(
    priorities,
    schoolIds.map((id, school) => (isDerived(school) ? null : id)),
    studentIds,
  );
  if (!supervisors) return;
  const schools = new IdIndex('school', schoolIds);
  const owners = supervisors.ids.map((id, supervisor) => {
    if (isDerived(schoolIds.length + supervisor)) return null;
    return schools.has(id) ? (schoolIds[supervisors.of.indexOf(supervisor)] ?? null) : id;
  });
  yield* listRows(supervisors.priorities, owners, studentIds);
}

const HEADERS = { tier: 'tier', score: 'score', rank: 'merit rank', lottery: 'lottery' };

/** The columns that some criteria need. Each of a student's groups has one, so that any name is safe. */
function criteriaColumns(given: Criteria = {}): { columns: string[]; cellsAt: (row: number) => Cell[] } {
  const used = criteria.filter((name) => given[name]);
  const groupCount = given.groups?.reduce((most, groups) => Math.max(most, groups.length), 0) ?? 0;
  const hasSeparator = [...new Set(given.groups)].some((own) => /[;,|\n]/.test(own.join('')));
  const groups = Array.from({ length: groupCount }, (_, i) =>
    groupCount > 1 || hasSeparator ? `group ${i + 1}` : 'group',
  );
  const number = (value = NaN): Cell => (Number.isNaN(value) ? null : value);
  return {
    columns: [...used.map((name) => HEADERS[name]), ...groups],
    cellsAt: (row) => [
      ...used.map((name) => number(given[name]?.[row])),
      ...groups.map((_, i) => given.groups?.[row]?.[i] ?? null),
    ],
  };
}

function* pairRows({ lists }: Problem, pairs: PairTable, third: (index: number) => Cell): Generator<Cell[]> {
  for (const [i, student] of pairs.students.entries()) {
    yield [lists.studentIds[student], lists.schoolIds[pairs.schools[i]], third(i)];
  }
}

function* stageRows({ lists, twoStage }: Problem): Generator<Cell[]> {
  const stages: [ScenarioChanges, parent: number][] = [
    [{ ...twoStage.firstStage, scenarios: twoStage.scenarios }, 0],
  ];
  for (const [number, [stage, parent]] of stages.entries()) {
    const label = number || 'first';
    for (const next of stage.scenarios ?? []) stages.push([next, number]);
    if (parent > 0) yield [label, 'after', parent, null];
    if (stage.probability !== undefined) yield [label, 'probability', null, stage.probability];
    else if (number > 0 && !changesSomething(stage)) yield [label, 'none', null, null];
    for (const student of stage.absentStudents)
      yield [label, 'absent student', lists.studentIds[student], null];
    for (const school of stage.absentSchools) yield [label, 'absent school', lists.schoolIds[school], null];
    for (const { school, capacity } of stage.capacities)
      yield [label, 'capacity', lists.schoolIds[school], capacity];
  }
}

/** Those that have no role, as the others are written under the name of theirs. */
export const furtherColumns = (
  { attributes }: Problem,
  side: 'students' | 'schools',
): [string, ArrayLike<Attribute>][] =>
  Object.entries(attributes?.[side] ?? {}).filter(([header]) => !attributes?.taken?.[side].includes(header));

/** The tables that together hold all of a problem. */
export function problemTables(problem: Problem): OutputTable[] {
  const { lists, activities, siblings, costs, forced, forbidden, twoStage, rules: office } = problem;
  const { studentIds, schoolIds, supervisors } = lists;
  const tables: OutputTable[] = [];
  const add = (name: string, columns: string[], rows: OutputTable['rows']): number =>
    tables.push({ name, columns, rows });

  const [own, applied] = [office?.students, office?.applications].map((given) => criteriaColumns(given));
  const more = applied.columns.length > 0 ? applied.cellsAt : undefined;
  const { periods, couples } = problem;
  const given = ownLists(problem);
  const entryOf = (student: number, school: number): number =>
    school < 0 ? -1 : lists.preferences.items.indexOf(school, lists.preferences.start[student]);
  // The numbers of applications go by the entries of the whole lists.
  const rowsOf = (own: RankedLists): Generator<Cell[]> => {
    const owners = ownersOf(own.start);
    return listRows(
      own,
      studentIds,
      schoolIds,
      more && ((entry) => more(entryOf(owners[entry], own.items[entry] ?? -1))),
    );
  };
  add(
    'preferences',
    ['student', 'school', 'rank', ...applied.columns, ...(periods ? ['period'] : [])],
    periods?.flatMap(({ id, preferences }) => Array.from(rowsOf(preferences), (row) => [...row, id])) ??
      rowsOf({ ...given, ranks: problem.choiceNumbers?.items ?? given.ranks }),
  );
  if (couples)
    add(
      'couples',
      ['student', 'partner', 'rank', 'school', 'partner school'],
      couples.flatMap(({ members, preferences }) =>
        preferences.map((pair, place) => [
          ...members.map((member) => studentIds[member]),
          place + 1,
          ...pair.map((school) => schoolIds[school ?? -1] ?? null),
        ]),
      ),
    );
  if (schoolIds.length === 0 || !priorityRows(problem).next().done)
    add('priorities', ['school', 'student', 'rank'], priorityRows(problem));
  const [ofStudents, ofSchools] = [furtherColumns(problem, 'students'), furtherColumns(problem, 'schools')];
  if (problem.minimums) ofSchools.unshift(['minimum', problem.minimums]);
  if (lists.needs) ofStudents.unshift(['needs', lists.needs]);
  const cellsIn = (columns: typeof ofStudents, row: number): Cell[] =>
    columns.map(([, cells]) => cells[row] ?? null);
  const kept = [true, true, activities.some((activity) => activity !== null), Boolean(supervisors)];
  add(
    'schools',
    ['school', 'capacity', 'activity', 'supervisor', ...ofSchools.map(([header]) => header)].filter(
      (_, column) => kept[column] ?? true,
    ),
    schoolIds.map((id, school) =>
      [
        id,
        lists.capacities[school],
        activities[school],
        supervisors?.ids[supervisors.of[school]] ?? null,
        ...cellsIn(ofSchools, school),
      ].filter((_, column) => kept[column] ?? true),
    ),
  );
  if (own.columns.length + ofStudents.length > 0)
    add(
      'students',
      ['student', ...own.columns, ...ofStudents.map(([header]) => header)],
      studentIds.map((id, student) => [id, ...own.cellsAt(student), ...cellsIn(ofStudents, student)]),
    );
  if (office?.reserves)
    add(
      'reserves',
      ['school', 'group', 'seats'],
      office.reserves.map(({ school, group, seats }) => [schoolIds[school], group, seats]),
    );
  if (supervisors)
    add(
      'supervisors',
      ['supervisor', 'capacity'],
      supervisors.ids.map((id, index) => [id, supervisors.capacities[index]]),
    );
  if (siblings.length > 0) {
    const rows = siblings.flatMap((group, family) =>
      Array.from(group, (student) => [family + 1, studentIds[student]]),
    );
    add('siblings', ['family', 'student'], rows);
  }
  if (costs)
    add(
      'costs',
      ['student', 'school', 'cost'],
      pairRows(problem, costs, (i) => costs.costs[i]),
    );
  const rules = [
    ...pairRows(problem, forced, () => 'forced'),
    ...pairRows(problem, forbidden, () => 'forbidden'),
  ];
  if (rules.length > 0) add('constraints', ['student', 'school', 'rule'], rules);
  const { lambda, firstCost, secondCost } = twoStage;
  const settings = Object.entries({
    ...(hasSettings(twoStage) && { lambda, firstCost, secondCost }),
    ...(office?.reserveRule === 'over-and-above' && { reserveRule: office.reserveRule }),
  });
  if (settings.length > 0) add('settings', ['setting', 'value'], settings);
  if (hasStages(twoStage)) add('scenarios', ['scenario', 'change', 'id', 'value'], stageRows(problem));
  return tables;
}
