import { checkStability, Matching, schoolOptimalMatching, studentOptimalMatching } from '@smcut/lattice';
import {
  dice,
  keyOf,
  range,
  reservedMarket,
  richMarket,
  supervisedMarket,
  withoutCopiedLists,
} from '@smcut/testkit';
import { describe, expect, it } from 'vitest';
import { fill, marketFrom } from '../src/index.js';

const kinds = {
  plain: (seed) => marketFrom(richMarket(seed)),
  minimum: (seed) => marketFrom(reservedMarket(seed)),
  'over-and-above': (seed) => marketFrom(reservedMarket(seed), { reserveRule: 'over-and-above' }),
  supervisors: (seed) => marketFrom(withoutCopiedLists(supervisedMarket(seed))),
};

describe.each(Object.keys(kinds))('filling a %s market', (kind) => {
  const rounds = range(400).map((seed) => {
    const [market, die] = [kinds[kind](seed), dice(seed)];
    const school = die.pick(range(market.schoolCount));
    const changes = [
      ...die
        .shuffled(market.studentIds)
        .slice(0, 2)
        .map((student) => ({ declines: [student] })),
      // A seat added under a full supervisor goes to one of their own students, so its timing matters.
      kind === 'supervisors' ? {} : { capacities: [{ school, capacity: market.capacities[school] + 1 }] },
    ];
    return { first: die.pick([studentOptimalMatching, schoolOptimalMatching])(market), changes };
  });
  const inTurn = (first, changes) =>
    changes.reduce((matching, change) => fill(matching, change).matching, first);

  it('moves nobody when nothing changed', () => {
    for (const { first } of rounds) expect(fill(first).offers).toEqual([]);
  });

  it('leaves nobody worse off, and the matching stable', () => {
    let moved = 0;
    for (const { first, changes } of rounds) {
      const last = inTurn(first, changes);
      for (const { student } of last) {
        expect(last.rankOf(student)).toBeLessThanOrEqual(first.rankOf(student));
        moved += last.rankOf(student) < first.rankOf(student);
      }
      expect(checkStability(last).blockingPairs).toEqual([]);
    }
    expect(moved).toBeGreaterThan(200);
  });

  it('ends alike in any order of the changes', () => {
    for (const { first, changes } of rounds) {
      const atOnce = fill(first, {
        declines: changes.flatMap(({ declines = [] }) => declines),
        capacities: changes[2].capacities,
      });
      expect(keyOf(inTurn(first, changes))).toBe(keyOf(atOnce.matching));
      expect(keyOf(inTurn(first, changes.toReversed()))).toBe(keyOf(atOnce.matching));
    }
  });
});

const market = marketFrom({
  students: ['late', 'ana', 'ben', 'cy'].map((id, lottery) => ({
    id,
    lottery,
    preferences: id === 'late' ? ['south'] : ['north', 'south'],
  })),
  schools: [{ id: 'north' }, { id: 'south' }],
});
const offered = Matching.from(market, [
  ['ana', 'north'],
  ['ben', 'south'],
]);

it('evicts nobody for a late applicant, who waits by priority, and tells the chain', () => {
  expect(fill(offered).offers).toEqual([]);
  const declined = { school: 'north', cause: 'declined', student: 'ana' };
  expect(fill(offered, { declines: ['ana'] }).offers).toEqual([
    {
      student: 'late',
      from: null,
      to: 'south',
      chain: [declined, { school: 'south', cause: 'moved', student: 'ben' }],
    },
    { student: 'ben', from: 'south', to: 'north', chain: [declined] },
  ]);
});

it('withdraws no offer from a school that shrinks', () => {
  const { matching, overCapacity } = fill(offered, { capacities: [{ school: 'north', capacity: 0 }] });
  expect([matching.schoolOf('ana'), overCapacity]).toEqual([
    'north',
    [{ school: 'north', students: 1, capacity: 0 }],
  ]);
});
