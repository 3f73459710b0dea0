import { findId, type Problem, type ScenarioChanges } from '@smcut/io';
import type { Scenario } from '@smcut/two-stage';
import { certified, startClock } from '../../job.js';
import { type Assignment, type WaitlistOptions, withRows } from '../../outcomes/assignment.js';
import { type Change, changesBetween, type Standing, standingOf } from '../../outcomes/outcome.js';
import { type Overview, overviewOf } from '../../outcomes/overview.js';
import { planFor, type PolicyOptions, type Stamp } from '../../policy/job-plan.js';
import { refuseUnwritable } from '../../rounds/round.js';
import { type History, matchingFrom, scenarioOf, stageBefore, stepsOf } from '../../rounds/stage.js';
import { type CostOptions, loadLibrary, modelOf } from '../two-stage/model.js';

/** What happened is a scenario, further changes, or both. Ids are as a user typed them. */
export interface ReassignOptions extends PolicyOptions, WaitlistOptions, Pick<CostOptions, 'secondCost'> {
  /** One of the problem's scenarios, from 1, or a history in its tree. @defaultValue the aggregate market */
  readonly scenario?: History;
  readonly absentStudents?: readonly string[];
  readonly absentSchools?: readonly string[];
  readonly capacities?: readonly { readonly school: string; readonly capacity: number }[];
  /** @defaultValue the problem's */
  readonly lambda?: number;
}

export interface ReassignResult extends Overview, Assignment, Stamp {
  readonly kind: 'reassign';
  /** `secondCost + lambda × downgrades`. */
  readonly value: number;
  readonly secondCost: number;
  readonly downgrades: number;
  readonly lambda: number;
  readonly scenario: number | null;
  readonly matched: number;
  readonly standing: Standing;
  /** Students of both rounds whose seat changes. `level` is a move inside a tie. */
  readonly moved: (Change & { readonly direction: 'up' | 'level' | 'down' | 'out' })[];
  /** Students of one round only. */
  readonly arrived: string[];
  readonly left: string[];
  /** 0 when all arithmetic was exact. Otherwise, cost differences up to this counted as ties. */
  readonly tolerance: number;
  /** Past the second round: the scenario of each round after the first. */
  readonly history?: number[];
  /** If more rounds follow: their expected cost, which this round was also chosen for. */
  readonly outlook?: number;
  /** The seats that the further changes set, for the commands that read this result. An absent school has 0. */
  readonly capacities?: Resized[];
}

type Resized = NonNullable<ReassignOptions['capacities']>[number];

function resizedBy(problem: Problem, { capacities = [], absentSchools = [] }: ReassignOptions): Resized[] {
  const idOf = (typed: string): string => problem.lists.schoolIds[findId(problem, 'school', typed)];
  const seats = new Map(capacities.map(({ school, capacity }) => [idOf(school), capacity]));
  for (const school of absentSchools) seats.set(idOf(school), 0);
  return Array.from(seats, ([school, capacity]) => ({ school, capacity }));
}

function whatHappened(problem: Problem, options: ReassignOptions): Scenario {
  const { scenario, absentStudents = [], absentSchools = [], capacities = [] } = options;
  const known = scenario === undefined ? undefined : scenarioOf(problem, scenario);
  const schoolOf = (id: string): number => findId(problem, 'school', id);
  const students = absentStudents.map((id) => findId(problem, 'student', id));
  const schools = absentSchools.map(schoolOf);
  const seats = capacities.map(({ school, capacity }) => ({ school: schoolOf(school), capacity }));
  // The further changes hold in the rounds that follow too.
  const changed = (node?: ScenarioChanges): Scenario => ({
    probability: node?.probability,
    absentStudents: [...(node?.absentStudents ?? []), ...students],
    absentSchools: [...(node?.absentSchools ?? []), ...schools],
    capacities: [...(node?.capacities ?? []), ...seats],
    scenarios: node?.scenarios?.map(changed),
  });
  return changed(known);
}

type Direction = ReassignResult['moved'][number]['direction'];

/**
 * The next round: the best stable matching once it is known what happened, looking ahead to any that follow.
 * @param firstRound The round before. For each student a school or -1, as `readMatching` gives it. It need not be stable.
 */
export async function reassign(
  given: Problem,
  firstRound: Int32Array,
  options: ReassignOptions = {},
): Promise<ReassignResult> {
  const { plan, stamp } = planFor('reassign', given, options, [
    'scenario',
    'absentStudents',
    'absentSchools',
    'capacities',
    'lambda',
    'secondCost',
    'waitlists',
  ]);
  const { problem } = plan;
  refuseUnwritable(options.capacities);
  const { lambda = problem.twoStage.lambda, secondCost: cost } = options;
  const history = [...stepsOf(options.scenario ?? [])];
  const scenario = history.at(0) ?? null;
  const happened = whatHappened(problem, options);
  const firstStage = stageBefore(problem, history);
  const library = await loadLibrary();

  const stopClock = startClock(options);
  const model = { ...modelOf(library, plan, { firstCost: 'none', secondCost: cost }), lambda, firstStage };
  const first = matchingFrom(model.market.subMarket(firstStage), firstRound);
  const { matching, value, secondCost, downgrades, changes, tolerance, outlook } = library.reassign(
    model,
    first,
    happened,
  );
  certified(matching);
  stopClock();

  const who = (kind: string): string[] =>
    changes.flatMap(({ student, direction }) => (direction === kind ? student : []));
  const directions = new Map(changes.map(({ student, direction }) => [student, direction]));
  const standing = standingOf(problem, matching);
  const fields = {
    kind: 'reassign' as const,
    ...{ value, secondCost, downgrades, lambda, scenario, matched: standing.matched },
    ...overviewOf(problem, matching.market),
    standing,
    // These students are in both rounds, so none of them arrived or left.
    moved: changesBetween(first, matching).map((change) => ({
      ...change,
      direction: directions.get(change.student) as Direction,
    })),
    arrived: who('arrived'),
    left: who('left'),
  };
  const resized = resizedBy(problem, options);
  return withRows(fields, matching, problem, options, {
    tolerance,
    ...(history.length > 1 && { history }),
    ...(outlook !== undefined && { outlook }),
    ...(resized.length > 0 && { capacities: resized }),
    ...stamp,
  });
}
