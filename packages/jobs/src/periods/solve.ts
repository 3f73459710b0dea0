import { ticketsOf } from '@smcut/io';
import type { Matching } from '@smcut/lattice';
import type { ProjectFields } from '../mechanisms/projects/record.js';
import type { Best, SearchOptions, Value } from '../objectives/search.js';
import type { Assignment } from '../outcomes/assignment.js';
import type { Outcome, Standing } from '../outcomes/outcome.js';
import { overviewOf } from '../outcomes/overview.js';
import { alternativeTo, type ProjectOutcome } from '../outcomes/projects.js';
import { Compiled, type Solved } from '../policy/plan.js';
import { policyOfPeriods, Sequence } from './sequence.js';

// Solves the periods in turn, and makes one result of them.

export interface PeriodOutcome extends ProjectFields, Pick<ProjectOutcome, 'loads' | 'withStability'> {
  readonly period: string;
  readonly values: Value[];
  readonly optimal: boolean;
  readonly standing: Standing;
}

export interface PeriodFields {
  /** With periods. The result's own values, standings and room are then those of all periods together. */
  readonly periods?: PeriodOutcome[];
  /** With periods, how the luck was spread, over the students who list anything. */
  readonly luck?: {
    /** Item `i` counts the students with a first choice in just `i` periods. */
    readonly firstChoices: number[];
    /** Item `i` counts those who are without a seat in just `i` of the periods for which they have a list. */
    readonly unplaced: number[];
    /** The most places by which a student's seats, all together, fall short of first choices. */
    readonly worstShortfall: number;
  };
}

/** What a result says of one market, and so of each period. */
interface Part extends Outcome, Omit<Best, 'matching'>, ProjectFields, ProjectOutcome {
  readonly studentOptimalValues: Value[];
  readonly weak?: true;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

const added = (lists: readonly (readonly number[])[]): number[] =>
  Array.from({ length: Math.max(...lists.map(({ length }) => length)) }, (_, i) =>
    sum(lists.map((list) => list[i] ?? 0)),
  );

const addedValues = (all: readonly Value[][]): Value[] =>
  all[0].map((first, i) => {
    const totals = added(all.map((values) => [values[i]].flat()));
    return typeof first === 'number' ? totals[0] : totals;
  });

function together(standings: readonly Standing[]): Standing {
  const matched = sum(standings.map((each) => each.matched));
  const mean = (of: 'meanRank' | 'meanSchoolRank'): number =>
    sum(standings.map((each) => each[of] * each.matched)) / (matched || 1);
  const rankCounts = added(standings.map((each) => each.rankCounts));
  return {
    matched,
    unplaced: sum(standings.map(({ unplaced }) => unplaced)),
    rankCounts,
    meanRank: mean('meanRank'),
    worstRank: rankCounts.length,
    meanSchoolRank: mean('meanSchoolRank'),
    siblingsTogether:
      standings[0].siblingsTogether === null
        ? null
        : sum(standings.map((each) => each.siblingsTogether ?? 0)),
  };
}

/** Without repeats a better period would change the later ones, so that a gain has no figure. */
function bestAllocationOf(parts: readonly Part[], { policy }: Compiled): ProjectOutcome {
  if (parts.some(({ bestAllocation }) => bestAllocation === undefined)) return {};
  if (parts.some(({ bestAllocation }) => bestAllocation === null)) return { bestAllocation: null };
  const [best, own] = [
    together(parts.map(({ bestAllocation, standing }) => bestAllocation ?? standing)),
    together(parts.map(({ standing }) => standing)),
  ];
  if (!policy.noRepeats) return { bestAllocation: best };
  return best.matched > own.matched || best.meanRank < own.meanRank ? { bestAllocation: null } : {};
}

/** A student without a list in a period wants no seat in it. */
const hasList = (
  {
    market: {
      preferences: { start },
    },
  }: Matching,
  student: number,
): boolean => start[student] < start[student + 1];

function luckOf(matchings: readonly Matching[], shortfall: Float64Array): PeriodFields['luck'] {
  const [firstChoices, unplaced] = [0, 1].map(() => new Array<number>(matchings.length + 1).fill(0));
  shortfall.forEach((_, student) => {
    const own = matchings.filter((matching) => hasList(matching, student));
    if (own.length === 0) return;
    firstChoices[own.filter((matching) => matching.rankOf(student) === 1).length]++;
    unplaced[own.filter(({ schools }) => schools[student] < 0).length]++;
  });
  return { firstChoices, unplaced, worstShortfall: shortfall.reduce((most, own) => Math.max(most, own), 0) };
}

/** A time limit is shared among the periods that are left. */
export async function solvePeriods(
  whole: Compiled,
  options: SearchOptions,
  resultOf: (plan: Compiled, solved: Solved) => Part,
): Promise<Part & Pick<Assignment, 'matching' | 'tickets'> & PeriodFields> {
  const { problem } = whole;
  const {
    periods = [],
    lists: { studentIds },
  } = problem;
  const sequence = new Sequence(problem, whole.policy);
  const end = performance.now() / 1000 + (options.timeLimit ?? NaN);
  const parts: { period: string; matching: Matching; result: Part }[] = [];
  for (const period of periods) {
    const plan = new Compiled(sequence.next(period), policyOfPeriods(whole.policy));
    const { start } = period.preferences;
    const market = plan.market.subMarket({
      absentStudents: [...studentIds.keys()].filter((student) => start[student] === start[student + 1]),
    });
    const timeLimit =
      options.timeLimit && Math.max(0, end - performance.now() / 1000) / (periods.length - parts.length);
    const solved = await plan.solve({ ...options, timeLimit, trailing: sequence.fairness() }, market);
    sequence.settle(plan.problem, solved.best.matching.schools);
    const alternative = await alternativeTo(plan, solved, { ...options, timeLimit });
    parts.push({
      period: period.id,
      matching: solved.best.matching,
      result: Object.assign(resultOf(plan, solved), alternative),
    });
  }
  const all = <Key extends keyof Part>(key: Key): Part[Key][] => parts.map(({ result }) => result[key]);
  const [rooms, standing] = [all('room'), together(all('standing'))];
  return {
    values: addedValues(all('values')),
    optimal: all('optimal').every(Boolean),
    bound: null,
    method: parts[0].result.method,
    tolerance: Math.max(...all('tolerance')),
    studentOptimalValues: addedValues(all('studentOptimalValues')),
    matched: standing.matched,
    ...overviewOf(problem, whole.market),
    room: {
      rotations: sum(rooms.map(({ rotations }) => rotations)),
      movableStudents: sum(rooms.map(({ movableStudents }) => movableStudents)),
      stablePairs: sum(rooms.map(({ stablePairs }) => stablePairs)),
      stableMatchings: String(rooms.reduce((count, room) => count * BigInt(room.stableMatchings), 1n)),
      // Earlier seats would change the later markets.
      countIsExact:
        rooms.every(({ countIsExact }) => countIsExact) && !whole.policy.noRepeats && !whole.policy.fairOrder,
    },
    standing,
    studentOptimal: together(all('studentOptimal')),
    eliminated: [],
    moved: all('moved').flat(),
    matching: studentIds.flatMap((student, index) =>
      parts.map(({ period, matching }) => ({ student, period, school: matching.schoolOf(index) })),
    ),
    ...(problem.lottery && { tickets: ticketsOf(problem) ?? [] }),
    ...(all('weak').includes(true) && { weak: true as const }),
    notion: all('notion').find((notion) => notion !== 'stable') ?? 'stable',
    periods: parts.map(({ period, result }) => {
      const { values, optimal, standing, closed, blockingPairs, loads, withStability } = result;
      return { period, values, optimal, standing, closed, blockingPairs, loads, withStability };
    }),
    luck: luckOf(
      parts.map(({ matching }) => matching),
      sequence.shortfall,
    ),
    ...bestAllocationOf(
      parts.map(({ result }) => result),
      whole,
    ),
  };
}
