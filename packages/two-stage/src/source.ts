// Scenarios as plain data that a thread can take, and write into reused buffers.
import { commonDenominator } from '@smcut/flow';
import { type Agent, type Lists, type Market, refuseNearMisses } from '@smcut/lattice';
import { TwoStageError } from './errors.js';
import type { TwoStageProblem } from './problem.js';
import {
  isSample,
  MOST_DEPTH,
  probabilitiesOf,
  type Rate,
  type Rates,
  type Sample,
  type Sampler,
  type Scenario,
  SCENARIO_FIELDS,
  type Scenarios,
} from './scenarios.js';

/** One list of each kind for each scenario. */
export interface Table {
  readonly kind: 'table';
  readonly absentStudents: Lists;
  readonly absentSchools: Lists;
  readonly resized: Lists;
  /** For each item of `resized`, its capacity. */
  readonly seats: Float64Array;
}

export interface Independent {
  readonly kind: 'independent';
  readonly studentAway: Float64Array;
  readonly schoolAway: Float64Array;
  readonly shockRate: Float64Array;
  readonly shockFactor: number;
  /** For the stages after the second: the chance of being away, for one who was present before and for one who was not. */
  readonly later: Record<'students' | 'schools', readonly [present: Float64Array, absent: Float64Array]>;
}

/** What follows the scenarios of the second stage. A node's *share* is `scale` times its chance, given its scenario. */
export type Tree = {
  readonly scale: number;
  /** Nodes for each scenario, on average. */ readonly size: number;
} & (
  | { readonly childStart: Int32Array; readonly shares: Float64Array }
  | { readonly depth: number; readonly branching: number }
);

/** Shares are whole numbers up to this scale. Past it, their products with costs would not stay exact anyway. */
const WHOLE_SHARES = 2 ** 30;

export interface Source {
  readonly changes: Table | Independent | { readonly kind: 'sampler'; readonly sampler: Sampler };
  readonly count: number;
  readonly seed: number;
  readonly skip: number;
  /** Whole numbers in proportion to the probabilities, so that sums do not depend on their order. Null means all 1. */
  readonly weights: Float64Array | null;
  readonly totalWeight: number;
  readonly tree?: Tree;
}

function weightsOf(scenarios: readonly Scenario[]): Float64Array | null {
  if (scenarios.every(({ probability }) => probability === undefined)) return null;
  const probabilities = Float64Array.from(probabilitiesOf(scenarios));
  const scale = Math.min(commonDenominator(probabilities), 2 ** 52);
  return probabilities.map((probability) => Math.round(probability * scale));
}

/** All the nodes of a tree, stage by stage. */
function flatten(scenarios: readonly Scenario[]): { nodes: readonly Scenario[]; tree?: Tree } {
  if (!scenarios.some((scenario) => scenario.scenarios?.length)) return { nodes: scenarios };
  const nodes = [...scenarios];
  const [chances, depths, childStart] = [nodes.map(() => 1), nodes.map(() => 1), [nodes.length]];
  for (const [node, { scenarios: following = [] }] of nodes.entries()) {
    if (depths[node] > MOST_DEPTH)
      throw new TwoStageError(`a tree may have at most ${MOST_DEPTH} later stages`);
    probabilitiesOf(following).forEach((probability, k) => {
      nodes.push(following[k]);
      chances.push(chances[node] * probability);
      depths.push(depths[node] + 1);
    });
    childStart.push(nodes.length);
  }
  const denominator = commonDenominator(chances);
  const scale = denominator <= WHOLE_SHARES ? denominator : 1;
  const shares = Float64Array.from(chances, (chance) => (scale > 1 ? Math.round(chance * scale) : chance));
  return {
    nodes,
    tree: { scale, size: nodes.length / scenarios.length, childStart: Int32Array.from(childStart), shares },
  };
}

function sampledTree({ depth = 1, branching = 1 }: Sample): Tree | undefined {
  if (depth === 1) return undefined;
  const size = Array.from({ length: depth }, (_, stage) => branching ** stage).reduce((a, b) => a + b);
  return { scale: branching ** (depth - 1), size, depth, branching };
}

/** @param first How the market names its first agent, which shows whether numbers are indices there. */
function indexed(
  rows: readonly ArrayLike<Agent>[],
  indexOf: (agent: Agent) => number,
  count: number,
  first: Agent,
): Lists {
  const start = new Int32Array(rows.length + 1);
  for (let k = 0; k < rows.length; k++) {
    // A set would otherwise corrupt the table, and one id pass for a list of its letters.
    if (typeof rows[k] === 'string' || rows[k]?.length === undefined)
      throw new TwoStageError(`scenario ${k + 1} must list who is absent in an array`);
    start[k + 1] = start[k] + rows[k].length;
  }
  const items = new Int32Array(start[rows.length]);
  const areIndices = typeof first === 'number';
  // Typed rows are copied whole and checked together, as there may be millions.
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] instanceof Int32Array && areIndices) items.set(rows[k] as Int32Array, start[k]);
    else copyIndices(rows[k], indexOf, items, start[k]);
  }
  for (let i = 0; i < items.length; i++) if (items[i] >>> 0 >= count) indexOf(items[i]);
  return { start, items };
}

function copyIndices(
  row: ArrayLike<Agent>,
  indexOf: (agent: Agent) => number,
  items: Int32Array,
  first: number,
): void {
  for (let i = 0; i < row.length; i++) items[first + i] = indexOf(row[i]);
}

function tableOf(market: Market, scenarios: readonly Scenario[]): Table {
  const none = new Int32Array(0);
  const seats: number[] = [];
  const resized = scenarios.map(({ capacities }, k) => {
    if (!capacities?.length) return none;
    return capacities.map(({ school, capacity }) => {
      seats.push(capacity);
      if (capacity >= 0 && Math.floor(capacity) === capacity) return school;
      throw new TwoStageError(
        `scenario ${k + 1} has a capacity of ${capacity}; it must be a whole number, zero or more`,
      );
    });
  });
  const schoolIndex = (school: Agent): number => market.schoolIndex(school);
  return {
    kind: 'table',
    absentStudents: indexed(
      scenarios.map(({ absentStudents = none }) => absentStudents),
      (student) => market.studentIndex(student),
      market.studentCount,
      market.studentAt(0),
    ),
    absentSchools: indexed(
      scenarios.map(({ absentSchools = none }) => absentSchools),
      schoolIndex,
      market.schoolCount,
      market.schoolAt(0),
    ),
    resized: indexed(resized, schoolIndex, market.schoolCount, market.schoolAt(0)),
    seats: Float64Array.from(seats),
  };
}

function chances(rate: Rate, ids: readonly string[], name: keyof Rates): Float64Array {
  return Float64Array.from(ids, (id) => {
    const chance = typeof rate === 'function' ? rate(id) : rate;
    if (typeof chance === 'number' && chance >= 0 && chance <= 1) return chance;
    throw new TwoStageError(
      `${name} must be a probability from 0 to 1, not ${chance}${typeof rate === 'function' ? ` for ${id}` : ''}`,
    );
  });
}

/** Only those who were not in the first stage may still come. */
function staysAway(
  away: Float64Array,
  late: ArrayLike<Agent> | undefined,
  indexOf: (agent: Agent) => number,
): Float64Array {
  const chances = away.map(() => 1);
  for (const index of Array.from(late ?? [], indexOf)) chances[index] = away[index];
  return chances;
}

function independent({ market, firstStage = {} }: TwoStageProblem, rates: Rates): Independent {
  refuseNearMisses(
    rates,
    ['leaveStudents', 'leaveSchools', 'arriveStudents', 'arriveSchools', 'capacityShock'],
    TwoStageError,
    'the rates',
  );
  const { studentIds, schoolIds } = market;
  const studentAway = chances(rates.leaveStudents ?? 0, studentIds, 'leaveStudents');
  const schoolAway = chances(rates.leaveSchools ?? 0, schoolIds, 'leaveSchools');
  const [studentLeaves, schoolLeaves] = [studentAway.slice(), schoolAway.slice()];
  if (rates.arriveStudents !== undefined) {
    const late = Array.from(firstStage.absentStudents ?? [], (student) => market.studentIndex(student));
    chances(
      rates.arriveStudents,
      late.map((index) => studentIds[index]),
      'arriveStudents',
    ).forEach((chance, i) => (studentAway[late[i]] = 1 - chance));
  }
  if (rates.arriveSchools !== undefined) {
    const late = Array.from(firstStage.absentSchools ?? [], (school) => market.schoolIndex(school));
    chances(
      rates.arriveSchools,
      late.map((index) => schoolIds[index]),
      'arriveSchools',
    ).forEach((chance, i) => (schoolAway[late[i]] = 1 - chance));
  }
  const { rate = 0, factor = 1 } = rates.capacityShock ?? {};
  if (!(factor >= 0 && factor < Infinity))
    throw new TwoStageError(`a capacity shock's factor must be zero or more, not ${factor}`);
  return {
    kind: 'independent',
    studentAway,
    schoolAway,
    shockRate: chances(rate, schoolIds, 'capacityShock'),
    shockFactor: factor,
    later: {
      students: [
        studentLeaves,
        staysAway(studentAway, firstStage.absentStudents, (student) => market.studentIndex(student)),
      ],
      schools: [
        schoolLeaves,
        staysAway(schoolAway, firstStage.absentSchools, (school) => market.schoolIndex(school)),
      ],
    },
  };
}

export function sourceOf(problem: TwoStageProblem, scenarios: Scenarios): Source {
  if (isSample(scenarios)) {
    const { distribution, count, seed, skip } = scenarios;
    const changes =
      typeof distribution === 'function'
        ? ({ kind: 'sampler', sampler: distribution } as const)
        : independent(problem, distribution);
    return { changes, count, seed, skip, weights: null, totalWeight: count, tree: sampledTree(scenarios) };
  }
  const count = scenarios.length;
  if (count === 0) throw new TwoStageError('there are no scenarios');
  const weights = weightsOf(scenarios);
  const totalWeight = weights?.reduce((a, b) => a + b) ?? count;
  const { nodes, tree } = flatten(scenarios);
  for (const node of nodes) refuseNearMisses(node, SCENARIO_FIELDS, TwoStageError, 'a scenario');
  return { changes: tableOf(problem.market, nodes), count, seed: 0, skip: 0, weights, totalWeight, tree };
}
