import type { Problem } from '@smcut/io';
import { counted, listed } from '@smcut/report';
import { deferredAcceptance } from '../../mechanisms/deferred-acceptance.js';
import { mechanismOf } from '../../mechanisms/records.js';
import { policyOf } from '../../policy/job-plan.js';
import { stageBefore } from '../../rounds/stage.js';
import type { EarlierRound } from '../fill/run.js';
import type { ReassignOptions, ReassignResult } from './run.js';

/** What an office that has sent its offers would not expect of a second round, as warnings. */
export function surprisesOf(
  problem: Problem,
  first: EarlierRound,
  { scenario, absentStudents = [], absentSchools = [], capacities = [] }: ReassignOptions,
  result: ReassignResult,
): string[] {
  const { lists } = problem;
  const mechanism = mechanismOf(policyOf(first));
  const firstStage = stageBefore(problem, scenario);
  const arriving = new Set(firstStage.absentStudents);
  const declined = new Set(first.declined);
  const gone = new Set(
    lists.studentIds.filter((_, student) =>
      first.mentioned?.[student] === 0 ? !arriving.has(student) : declined.has(student),
    ),
  );
  const back = result.matching.filter(({ student, school }) => school !== null && gone.has(student));
  const changes = [
    absentStudents,
    absentSchools,
    capacities,
    [...arriving].filter((student) => first.mentioned?.[student] !== 1),
    firstStage.absentSchools,
    firstStage.capacities,
  ];
  const isUnchanged =
    scenario === undefined && gone.size === 0 && changes.every(({ length }) => length === 0);
  const surprises = [
    isUnchanged &&
      result.moved.length > 0 &&
      `nothing has changed, yet this moves ${counted(result.moved.length, 'student')}, as reassign chooses a stable matching afresh`,
    back.length > 0 &&
      `this seats ${listed(back, 3, ({ student }) => JSON.stringify(student))}, who declined or had no row in the first round`,
    first.capacities !== undefined && 'the capacities that the first round records are not used',
    mechanism !== deferredAcceptance &&
      `the first round had ${mechanism.label.toLowerCase()}, and this one has none`,
    first.madeWith?.weak && 'the first round used the ties, and this one leaves them to the lottery',
  ];
  return surprises.flatMap((text) =>
    text ? `${text}; to keep every offer and every decline, use fill` : [],
  );
}
