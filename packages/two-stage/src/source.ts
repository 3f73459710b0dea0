// Scenarios as plain data that a thread can take, and write into reused buffers.
import { commonDenominator } from '@smcut/flow';
import { type Agent, type Lists, type Market, type MarketChanges, seededRandom } from '@smcut/lattice';
import { TwoStageError } from './errors.js';
import type { TwoStageProblem } from './problem.js';
import { isSample, type Rate, type Rates, type Sampler, type Scenario, type Scenarios } from './scenarios.js';

/** One list of each kind for each scenario. */
interface Table {
  readonly kind: 'table';
  readonly absentStudents: Lists;
  readonly absentSchools: Lists;
  readonly resized: Lists;
  /** For each item of `resized`, its capacity. */
  readonly seats: Float64Array;
}

interface Independent {
  readonly kind: 'independent';
  readonly studentAway: Float64Array;
  readonly schoolAway: Float64Array;
  readonly shockRate: Float64Array;
  readonly shockFactor: number;
}

export interface Source {
  readonly changes: Table | Independent | { readonly kind: 'sampler'; readonly sampler: Sampler };
  readonly count: number;
  readonly seed: number;
  readonly skip: number;
  /** Whole numbers in proportion to the probabilities, so that sums do not depend on their order. Null means all 1. */
  readonly weights: Float64Array | null;
  readonly totalWeight: number;
}

function weightsOf(scenarios: readonly Scenario[]): Float64Array | null {
  if (scenarios.every(({ probability }) => probability === undefined)) return null;
  const probabilities = Float64Array.from(scenarios, ({ probability }, k) => {
    if (typeof probability === 'number' && probability >= 0) return probability;
    const fault =
      probability === undefined
        ? 'no probability, though others have one'
        : `a probability of ${probability}`;
    throw new TwoStageError(`scenario ${k + 1} has ${fault}`);
  });
  const total = probabilities.reduce((a, b) => a + b);
  if (Math.abs(total - 1) > 1e-6)
    throw new TwoStageError(`the probabilities add up to ${Number(total.toPrecision(12))}, not 1`);
  const scale = Math.min(commonDenominator(probabilities), 2 ** 52);
  return probabilities.map((probability) => Math.round(probability * scale));
}

function indexed(rows: readonly ArrayLike<Agent>[], indexOf: (agent: Agent) => number): Lists {
  const start = new Int32Array(rows.length + 1);
  for (let k = 0; k < rows.length; k++) {
    // A set would otherwise corrupt the table, and one id pass for a list of its letters.
    if (typeof rows[k] === 'string' || rows[k]?.length === undefined)
      throw new TwoStageError(`scenario ${k + 1} must list who is absent in an array`);
    start[k + 1] = start[k] + rows[k].length;
  }
  const items = new Int32Array(start[rows.length]);
  for (let k = 0; k < rows.length; k++) copyIndices(rows[k], indexOf, items, start[k]);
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
    ),
    absentSchools: indexed(
      scenarios.map(({ absentSchools = none }) => absentSchools),
      schoolIndex,
    ),
    resized: indexed(resized, schoolIndex),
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

function independent({ market, firstStage = {} }: TwoStageProblem, rates: Rates): Independent {
  const { studentIds, schoolIds } = market;
  const studentAway = chances(rates.leaveStudents ?? 0, studentIds, 'leaveStudents');
  const schoolAway = chances(rates.leaveSchools ?? 0, schoolIds, 'leaveSchools');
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
  };
}

export function sourceOf(problem: TwoStageProblem, scenarios: Scenarios): Source {
  if (isSample(scenarios)) {
    const { distribution, count, seed, skip } = scenarios;
    const changes =
      typeof distribution === 'function'
        ? ({ kind: 'sampler', sampler: distribution } as const)
        : independent(problem, distribution);
    return { changes, count, seed, skip, weights: null, totalWeight: count };
  }
  const count = scenarios.length;
  if (count === 0) throw new TwoStageError('there are no scenarios');
  const weights = weightsOf(scenarios);
  const totalWeight = weights?.reduce((a, b) => a + b) ?? count;
  return { changes: tableOf(problem.market, scenarios), count, seed: 0, skip: 0, weights, totalWeight };
}

/** One scenario at a time, as a mask over the aggregate market. */
export class Mask {
  readonly absent: Uint8Array;
  readonly capacities: Float64Array;

  constructor(
    private readonly market: Market,
    private readonly source: Source,
  ) {
    this.absent = market.absent.slice();
    this.capacities = market.capacities.slice();
  }

  load(index: number): void {
    const { changes, seed, skip } = this.source;
    const base =
      changes.kind === 'sampler'
        ? this.market.subMarket(changes.sampler(seededRandom(seed, skip + index)))
        : this.market;
    this.absent.set(base.absent);
    this.capacities.set(base.capacities);
    if (changes.kind === 'table') this.copy(changes, index);
    else if (changes.kind === 'independent') this.draw(changes, index);
  }

  private copy({ absentStudents, absentSchools, resized, seats }: Table, index: number): void {
    const { absent, capacities } = this;
    for (let i = resized.start[index]; i < resized.start[index + 1]; i++)
      capacities[resized.items[i]] = seats[i];
    for (let i = absentSchools.start[index], end = absentSchools.start[index + 1]; i < end; i++)
      capacities[absentSchools.items[i]] = 0;
    for (let i = absentStudents.start[index], end = absentStudents.start[index + 1]; i < end; i++)
      absent[absentStudents.items[i]] = 1;
  }

  private draw({ studentAway, schoolAway, shockRate, shockFactor }: Independent, index: number): void {
    const { absent, capacities } = this;
    const random = seededRandom(this.source.seed, this.source.skip + index);
    for (let student = 0; student < absent.length; student++)
      absent[student] |= Number(random() < studentAway[student]);
    for (let school = 0; school < capacities.length; school++) {
      if (random() < schoolAway[school]) capacities[school] = 0;
      else if (shockRate[school] > 0 && random() < shockRate[school])
        capacities[school] = Math.round(capacities[school] * shockFactor) || 0;
    }
  }

  /** The loaded scenario, as changes to the aggregate market. */
  get changes(): MarketChanges {
    return {
      absentStudents: [...this.absent.keys()].filter((student) => this.absent[student]),
      capacities: Array.from(this.capacities, (capacity, school) => ({ school, capacity })),
    };
  }
}
