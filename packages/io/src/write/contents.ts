/** What a problem has to say beyond the defaults, and how it is said in tables. */
import type { RankedLists } from '@smcut/lattice';
import { rankAt } from '../lists.js';
import type { PairTable, Problem, ScenarioChanges, StageChanges, TwoStageSection } from '../problem.js';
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

/** Long rows. An empty list has a row too, or its owner would be lost. */
function* listRows(
  lists: RankedLists,
  ownerIds: readonly string[],
  itemIds: readonly string[],
): Generator<Cell[]> {
  const { start, items } = lists;
  for (const [owner, id] of ownerIds.entries()) {
    if (start[owner] === start[owner + 1]) yield [id, null, null];
    for (let i = start[owner]; i < start[owner + 1]; i++)
      yield [id, itemIds[items[i]], rankAt(lists, owner, i)];
  }
}

function* pairRows({ lists }: Problem, pairs: PairTable, third: (index: number) => Cell): Generator<Cell[]> {
  for (const [i, student] of pairs.students.entries()) {
    yield [lists.studentIds[student], lists.schoolIds[pairs.schools[i]], third(i)];
  }
}

function* stageRows({ lists, twoStage }: Problem): Generator<Cell[]> {
  const stages: ScenarioChanges[] = [twoStage.firstStage, ...twoStage.scenarios];
  for (const [number, stage] of stages.entries()) {
    const label = number || 'first';
    if (stage.probability !== undefined) yield [label, 'probability', null, stage.probability];
    else if (number > 0 && !changesSomething(stage)) yield [label, 'none', null, null];
    for (const student of stage.absentStudents)
      yield [label, 'absent student', lists.studentIds[student], null];
    for (const school of stage.absentSchools) yield [label, 'absent school', lists.schoolIds[school], null];
    for (const { school, capacity } of stage.capacities)
      yield [label, 'capacity', lists.schoolIds[school], capacity];
  }
}

/** The tables that together hold all of a problem. */
export function problemTables(problem: Problem): OutputTable[] {
  const { lists, activities, siblings, costs, forced, forbidden, twoStage } = problem;
  const { studentIds, schoolIds } = lists;
  const tables: OutputTable[] = [];
  const add = (name: string, columns: string[], rows: OutputTable['rows']): number =>
    tables.push({ name, columns, rows });

  add('preferences', ['student', 'school', 'rank'], listRows(lists.preferences, studentIds, schoolIds));
  add('priorities', ['school', 'student', 'rank'], listRows(lists.priorities, schoolIds, studentIds));
  const width = activities.some((activity) => activity !== null) ? 3 : 2;
  add(
    'schools',
    ['school', 'capacity', 'activity'].slice(0, width),
    schoolIds.map((id, school) => [id, lists.capacities[school], activities[school]].slice(0, width)),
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
  if (hasSettings(twoStage)) {
    const { lambda, firstCost, secondCost } = twoStage;
    add('settings', ['setting', 'value'], Object.entries({ lambda, firstCost, secondCost }));
  }
  if (hasStages(twoStage)) add('scenarios', ['scenario', 'change', 'id', 'value'], stageRows(problem));
  return tables;
}
