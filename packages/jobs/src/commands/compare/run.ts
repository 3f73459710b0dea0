import type { Problem } from '@smcut/io';
import type { Matching } from '@smcut/lattice';
import { constrain } from '@smcut/representability';
import { startClock } from '../../job.js';
import { deferredAcceptance } from '../../mechanisms/deferred-acceptance.js';
import { forecastsOf, type MechanismForecasts } from '../../mechanisms/records.js';
import type { ClaimOptions } from '../../mechanisms/sibling-priority/outcome.js';
import { canForeseeTies, type ObjectiveName, objectivesFor } from '../../objectives/records.js';
import { type Best, goalsOf, SEARCH_OPTIONS, type Value } from '../../objectives/search.js';
import { findAmongTies, type WeakSpace } from '../../objectives/weak.js';
import { type Breakdown, breakdownOf } from '../../outcomes/breakdown.js';
import { type GroupOutcome, groupOutcomesIn } from '../../outcomes/groups.js';
import { isQuickToForesee, loadImprove } from '../../outcomes/improvement.js';
import { type Change, changesBetween, type Standing, standingOf } from '../../outcomes/outcome.js';
import { type Overview, overviewOf, type Room, roomOf } from '../../outcomes/overview.js';
import { countOf, type InfeasibleResult, unlessInfeasible } from '../../policy/constraints.js';
import { planFor, type Stamp } from '../../policy/job-plan.js';
import { choose } from '../../policy/spaces.js';
import type { SolveOptions } from '../solve/run.js';

export interface CompareOptions extends Omit<SolveOptions, 'improve' | keyof ClaimOptions> {
  /** Each is minimised on its own. @defaultValue all that the problem has data for, but the NP-hard ones */
  readonly objectives?: readonly ObjectiveName[];
}

export interface Comparison extends Standing {
  readonly objective: ObjectiveName;
  readonly value: Value;
  readonly optimal: boolean;
  /** From the student-optimal matching. */
  readonly moved: Change[];
  /** If there are reserves, how each group fared. */
  readonly reserveGroups?: GroupOutcome[];
  /** Present on the row that is the objective's matching after `improve`. */
  readonly improve?: true;
}

export interface CompareResult extends Overview, MechanismForecasts, Stamp {
  readonly kind: 'compare';
  readonly room: Room;
  readonly siblingGroups: number;
  readonly constraints: number;
  readonly tolerance: number;
  /** Plain deferred acceptance, without constraints. */
  readonly studentOptimal: Standing;
  readonly objectives: Comparison[];
  /** If no objectives were named and the ties leave room: the student-optimal matching improved, and a short `most-placed`. */
  readonly usingTies?: Comparison[];
  /** With `byGroup`, for each row in the order of `objectives` and then `usingTies`. */
  readonly byGroup?: Breakdown[];
}

interface Row
  extends Pick<Best, 'matching' | 'values' | 'optimal'>, Pick<Comparison, 'objective' | 'improve'> {}

/** The share of its usual work that `most-placed` gets when nobody asked for it. */
const GLANCE = 0.03;

/** None if the ties gain nothing over `start`. */
async function rowsUsingTies(
  problem: Problem,
  space: WeakSpace & { start: Matching },
  options: CompareOptions,
): Promise<Row[]> {
  const [ranks, unplaced] = await goalsOf(problem, ['student-optimal', 'most-placed']);
  const matching = (await loadImprove())(space.start, space.allows);
  const values = [ranks.objective.evaluate(matching)];
  const rows: Row[] = [{ objective: 'student-optimal', improve: true, matching, values, optimal: true }];
  if (isQuickToForesee(problem)) {
    const glance = { ...options, timeLimit: undefined, effort: GLANCE };
    rows.push({
      objective: 'most-placed',
      ...(await findAmongTies(problem, { ...space, start: matching }, [unplaced], glance)),
    });
  }
  return matching !== space.start || rows.some((row) => row.matching.size > matching.size) ? rows : [];
}

const applicable = (problem: Problem): ObjectiveName[] =>
  objectivesFor(problem).flatMap(({ name, hard }) => (hard ? [] : name));

/** The best stable matching by each objective, side by side. */
export function compare(
  given: Problem,
  options: CompareOptions = {},
): Promise<CompareResult | InfeasibleResult> {
  return unlessInfeasible<CompareResult>(async () => {
    const stopClock = startClock(options);
    const { plan, stamp } = planFor('compare', given, options, [...SEARCH_OPTIONS, 'byGroup']);
    const { byGroup } = options;
    const field = plan.open(options.signal);
    const { problem, lattice, requirements } = field;
    const isWhole = !plan.policy.objectives;
    const names = isWhole ? applicable(problem) : plan.objectives;
    const found: Best[] = [];
    for (const goal of await goalsOf(problem, names)) {
      options.signal?.throwIfAborted();
      found.push((await choose(field, [goal], options)).best);
    }
    const usingTies =
      isWhole && canForeseeTies(problem) && plan.mechanism.yields.includes('ties')
        ? await rowsUsingTies(
            problem,
            {
              market: lattice.market,
              allows: field.allows(),
              start: constrain(lattice, requirements).studentOptimal,
            },
            options,
          )
        : [];
    stopClock();
    const baseline = lattice.studentOptimal;
    const groupsIn = problem.rules?.reserves?.length ? groupOutcomesIn(problem, lattice.market) : null;
    const comparisonOf = ({ objective, improve, matching, values, optimal }: Row): Comparison => ({
      objective,
      value: values[0],
      optimal,
      ...standingOf(problem, matching),
      moved: changesBetween(baseline, matching),
      ...(groupsIn && { reserveGroups: groupsIn(matching) }),
      ...(improve && { improve }),
    });
    const rivals = found.map(({ matching }) => matching);
    return {
      kind: 'compare',
      ...overviewOf(problem, lattice.market),
      room: roomOf(lattice),
      siblingGroups: problem.siblings.length,
      constraints: countOf(requirements),
      tolerance: Math.max(...found.map(({ tolerance }) => tolerance)),
      studentOptimal: standingOf(problem, baseline),
      objectives: found.map((best, index) => comparisonOf({ objective: names[index], ...best })),
      ...(usingTies.length > 0 && { usingTies: usingTies.map(comparisonOf) }),
      ...(isWhole &&
        countOf(requirements) === 0 &&
        plan.mechanism === deferredAcceptance &&
        forecastsOf(problem, rivals, { signal: options.signal })),
      ...(byGroup !== undefined && {
        byGroup: [...found, ...usingTies].map(({ matching }) => breakdownOf(problem, byGroup, matching)),
      }),
      ...stamp,
    };
  });
}
