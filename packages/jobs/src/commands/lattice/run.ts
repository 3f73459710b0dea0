import { InputError, type Problem } from '@smcut/io';
import { type Matching, type Placement, Sublattice } from '@smcut/lattice';
import { certified, startClock } from '../../job.js';
import type { MechanismOptions } from '../../mechanisms/records.js';
import {
  numbersOf,
  type Overview,
  overviewOf,
  type Room,
  roomOf,
  type Rotation,
  rotationsOf,
} from '../../outcomes/overview.js';
import { planFor, type PolicyOptions, type Stamp } from '../../policy/job-plan.js';

export interface LatticeOptions extends PolicyOptions, MechanismOptions {
  /** Roughly, the steps allowed for counting. @defaultValue 2,000,000 */
  readonly budget?: number;
  /** Include every rotation. @defaultValue false */
  readonly poset?: boolean;
  /** List up to this many matchings, starting with the student-optimal one. */
  readonly list?: number;
  /** Draw this many matchings, independently and uniformly. */
  readonly sample?: number;
  /** For the sample. @defaultValue 0 */
  readonly seed?: number;
}

export interface ListedMatching {
  /** The rotations, from 1, that lead here from the student-optimal matching. */
  readonly eliminated: number[];
  readonly matching: Placement[];
}

export interface LatticeResult extends Overview, Room, Stamp {
  readonly kind: 'lattice';
  readonly matched: number;
  readonly poset?: Rotation[];
  /** Those listed or drawn. */
  readonly matchings?: ListedMatching[];
  /** Present if they were drawn. */
  readonly sampleSeed?: number;
}

/** Rows and rotation numbers in all the matchings of one result. */
const MOST_ROWS = 5_000_000;

function* firstOf(lattice: Sublattice, count: number): Generator<Matching> {
  for (const matching of lattice) {
    if (count-- <= 0) return;
    yield matching;
  }
}

function matchingsOf(lattice: Sublattice, room: Room, options: LatticeOptions): ListedMatching[] {
  const { list = 0, sample, seed = 0, budget } = options;
  const count = sample ?? (room.countIsExact ? Math.min(list, Number(room.stableMatchings)) : list);
  const most = Math.max(1, Math.floor(MOST_ROWS / (lattice.market.studentCount + room.rotations + 1)));
  if (count > most)
    throw new InputError(`at most ${most} matchings of this market fit in one result; ask for fewer`, {
      code: 'too-many-matchings',
      option: sample === undefined ? 'list' : 'sample',
    });
  if (sample !== undefined && !room.countIsExact)
    throw new InputError('uniform sampling needs an exact count, and the budget ran out; raise `budget`', {
      code: 'count-not-exact',
      option: 'budget',
    });
  const matchings = sample === undefined ? firstOf(lattice, count) : lattice.sample(count, { budget, seed });
  return Array.from(matchings, (matching) => ({
    eliminated: numbersOf(lattice.closedSetOf(certified(matching)) ?? new Uint8Array()),
    matching: matching.toJSON(),
  }));
}

/** All the stable matchings of a market. The problem's forced and forbidden pairs play no part. */
export function lattice(given: Problem, options: LatticeOptions = {}): LatticeResult {
  const { budget = 2_000_000, list, sample, seed = 0 } = options;
  const stopClock = startClock(options);
  const { plan, stamp } = planFor('lattice', given, options, ['budget', 'poset', 'list', 'sample', 'seed']);
  const { problem, lattice: all } = plan.open();
  const room = roomOf(all, budget);
  stopClock();
  return {
    kind: 'lattice',
    ...room,
    matched: all.studentOptimal.size,
    ...overviewOf(problem, all.market),
    ...(options.poset && { poset: rotationsOf(all) }),
    ...(sample !== undefined && { sampleSeed: seed }),
    ...((list ?? sample) !== undefined && { matchings: matchingsOf(all, room, options) }),
    ...stamp,
  };
}
