import { findId, type Problem } from '@smcut/io';
import type { MarketChanges } from '@smcut/lattice';
import { type Assignment, type WaitlistOptions, withRows } from '../../running/assignment.js';
import { certified, type JobOptions, startClock } from '../../running/job.js';
import { type Change, changesBetween, type Standing, standingOf } from '../../running/outcome.js';
import { type Overview, overviewOf } from '../../running/overview.js';
import { matchingFrom, scenarioOf } from '../../running/stage.js';
import { type CostOptions, loadLibrary, modelOf } from '../../running/two-stage-model.js';

/** What happened is a scenario, further changes, or both. Ids are as a user typed them. */
export interface ReassignOptions extends JobOptions, WaitlistOptions, Pick<CostOptions, 'secondCost'> {
  /** One of the problem's scenarios, from 1. @defaultValue the aggregate market */
  readonly scenario?: number;
  readonly absentStudents?: readonly string[];
  readonly absentSchools?: readonly string[];
  readonly capacities?: readonly { readonly school: string; readonly capacity: number }[];
  /** @defaultValue the problem's */
  readonly lambda?: number;
}

export interface ReassignResult extends Overview, Assignment {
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
}

function whatHappened(problem: Problem, options: ReassignOptions): MarketChanges {
  const { scenario, absentStudents = [], absentSchools = [], capacities = [] } = options;
  const known = scenario === undefined ? null : scenarioOf(problem, scenario);
  const schoolOf = (id: string): number => findId(problem, 'school', id);
  return {
    absentStudents: [
      ...(known?.absentStudents ?? []),
      ...absentStudents.map((id) => findId(problem, 'student', id)),
    ],
    absentSchools: [...(known?.absentSchools ?? []), ...absentSchools.map(schoolOf)],
    capacities: [
      ...(known?.capacities ?? []),
      ...capacities.map(({ school, capacity }) => ({ school: schoolOf(school), capacity })),
    ],
  };
}

type Direction = ReassignResult['moved'][number]['direction'];

/**
 * The second round: the best stable matching once it is known what happened.
 * @param firstRound For each student a school or -1, as `readMatching` gives it. It need not be stable.
 */
export async function reassign(
  problem: Problem,
  firstRound: Int32Array,
  options: ReassignOptions = {},
): Promise<ReassignResult> {
  const { lambda = problem.twoStage.lambda, scenario = null, secondCost: cost } = options;
  const happened = whatHappened(problem, options);
  const library = await loadLibrary();
  const stopClock = startClock(options);
  const model = { ...modelOf(library, problem, { firstCost: 'none', secondCost: cost }), lambda };
  const first = matchingFrom(model.market.subMarket(problem.twoStage.firstStage), firstRound);
  const { matching, value, secondCost, downgrades, changes, tolerance } = library.reassign(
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
    tolerance,
  };
  return withRows(fields, matching, problem, options);
}
