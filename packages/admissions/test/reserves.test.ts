import {
  checkStability,
  Matching,
  schoolOptimalMatching,
  studentOptimalMatching,
  Sublattice,
} from '@smcut/lattice';
import {
  allSeatings,
  allStableUnderRules,
  blockingUnderRules,
  keyOf,
  range,
  reservedMarket,
} from '@smcut/testkit';
import { describe, expect, it } from 'vitest';
import { marketFrom, reservedSeatsOf, waitlistsOf } from '../src/index.js';

describe.each(['minimum', 'over-and-above'])('reserves under %s', (reserveRule) => {
  it('have the stable matchings that exhaustive search finds', () => {
    let count = 0;
    for (const spec of range(40).map(reservedMarket)) {
      const market = marketFrom(spec, { reserveRule });
      const lattice = Sublattice.of(market);
      expect([...lattice].map(keyOf).sort()).toEqual(
        allStableUnderRules(spec, reserveRule).map(keyOf).sort(),
      );
      expect(studentOptimalMatching(market).equals(lattice.studentOptimal)).toBe(true);
      expect(schoolOptimalMatching(market).equals(lattice.schoolOptimal)).toBe(true);
      for (const matching of lattice) expect(lattice.has(matching)).toBe(true);
      count += lattice.metaRotationCount;
    }
    expect(count).toBeGreaterThan(45);
  });

  it('have the blocking pairs of the definition', () => {
    for (const spec of range(3).map(reservedMarket)) {
      const market = marketFrom(spec, { reserveRule });
      for (const seating of allSeatings(spec))
        expect(checkStability(Matching.from(market, seating)).blockingPairs).toEqual(
          blockingUnderRules(spec, seating, reserveRule),
        );
    }
  });
});

const office = (reserves, capacity = 2) => ({
  students: [
    { id: 'ana', preferences: ['north'], lottery: 1, groups: ['near'] },
    { id: 'ben', preferences: ['north'], lottery: 2 },
    { id: 'cy', preferences: ['north'], lottery: 3, groups: ['near'] },
  ],
  schools: [{ id: 'north', capacity, reserves }],
});
const near = [{ group: 'near', seats: 1 }];

it('tells which seats are reserved, and who waits for them', () => {
  const [least, above] = ['minimum', 'over-and-above'].map((reserveRule) =>
    studentOptimalMatching(marketFrom(office(near), { reserveRule })),
  );
  expect([least, above].map((matching) => reservedSeatsOf(matching))).toEqual([
    ['near', null, null],
    [null, null, 'near'],
  ]);
  expect(waitlistsOf(least)).toEqual([
    {
      school: 'north',
      seats: 2,
      filled: 2,
      lastAdmitted: 'ben',
      waiting: ['cy'],
      lastOpen: 'ben',
      reserves: [{ group: 'near', seats: 1, filled: 1, lastAdmitted: 'ana', waiting: ['cy'] }],
    },
  ]);
});

it('takes open seats away first from a school that shrinks', () => {
  const spec = office([{ group: 'far', seats: 1 }]);
  spec.students[2].groups = ['far'];
  const smaller = marketFrom(spec).subMarket({ capacities: [{ school: 'north', capacity: 1 }] });
  expect(studentOptimalMatching(smaller).studentsAt('north')).toEqual(['cy']);
});

it('lets ties fall in favour of a matching when it is judged weakly', () => {
  const spec = office(near);
  spec.schools[0].priorities = [['ana', 'ben'], 'cy'];
  const given = Matching.from(marketFrom(spec, { reserveRule: 'over-and-above' }), [
    ['ana', 'north'],
    ['ben', 'north'],
  ]);
  expect([checkStability(given).stable, checkStability(given, { weak: true }).stable]).toEqual([false, true]);
});

it('refuses reserves that make no sense', () => {
  expect(() => marketFrom(office([{ group: 'near', seats: 3 }]))).toThrow(/reserves 3 seats, but has only 2/);
  expect(() => marketFrom(office([...near, ...near]))).toThrow(/two reserves/);
  const supervised = {
    ...office(near),
    schools: [{ id: 'north', reserves: near, supervisor: 'l' }],
    supervisors: [{ id: 'l', capacity: 1 }],
  };
  expect(() => marketFrom(supervised)).toThrow('reserved seats cannot be combined with supervisors');
});
