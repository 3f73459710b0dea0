import {
  allSeatings,
  allStableUnderRules,
  blockingUnderRules,
  contraryMarket,
  dice,
  keyOf,
  range,
  supervisedMarket,
  withoutCopiedLists,
} from '@smcut/testkit';
import { describe, expect, it } from 'vitest';
import {
  checkStability,
  Market,
  Matching,
  schoolOptimalMatching,
  studentOptimalMatching,
  Sublattice,
} from '../src/index.js';

const marketOf = (spec) => Market.from(withoutCopiedLists(spec));

describe('supervisors', () => {
  it('have the stable matchings that exhaustive search finds', () => {
    const rich = range(2000)
      .map(supervisedMarket)
      .filter((spec, seed) => seed < 30 || Sublattice.of(marketOf(spec)).metaRotationCount > 1);
    expect(rich.length).toBeGreaterThan(60);
    for (const spec of rich.slice(0, 70)) {
      const market = marketOf(spec);
      const lattice = Sublattice.of(market);
      expect([...lattice].map(keyOf).sort()).toEqual(allStableUnderRules(spec).map(keyOf).sort());
      expect(studentOptimalMatching(market).equals(lattice.studentOptimal)).toBe(true);
      expect(schoolOptimalMatching(market).equals(lattice.schoolOptimal)).toBe(true);
    }
  });

  it('have the blocking pairs of the definition', () => {
    for (const spec of range(10).map(supervisedMarket)) {
      const market = marketOf(spec);
      for (const seating of allSeatings(spec))
        expect(checkStability(Matching.from(market, seating)).blockingPairs).toEqual(
          blockingUnderRules(spec, seating),
        );
    }
  });

  it('order the rotations of larger markets no more and no less than stability does', () => {
    let rotations = 0;
    for (const seed of range(150)) {
      const die = dice(seed);
      const plain = contraryMarket(
        die,
        range(9).map(() => die.between(1, 3)),
        14,
      );
      const supervisors = range(4).map((l) => ({
        id: `l${l}`,
        capacity: die.between(3, 4),
        priorities: plain.schools[2 * l].priorities,
      }));
      const schools = plain.schools.map(({ id, capacity }, b) => ({
        id,
        capacity,
        supervisor: `l${Math.min(3, b >> 1)}`,
      }));
      const lattice = Sublattice.of(Market.from({ students: plain.students, schools, supervisors }));
      const { count, firstEntries, moveRotation, moveStudent, moveFrom, moveTo } = lattice.poset;
      rotations += count;
      for (const closed of lattice.closedSets()) {
        const matching = lattice.matchingOf(closed);
        expect(checkStability(matching).stable).toBe(true);
        for (const rotation of range(count).filter(
          (each) => !closed[each] && !lattice.canEliminate(each, closed),
        )) {
          const moves = [...moveRotation.keys()].filter((move) => moveRotation[move] === rotation);
          if (moves.some((move) => matching.entries[moveStudent[move]] !== moveFrom[move])) continue;
          const entries = firstEntries.map(
            (_, student) =>
              moveTo[moves.find((move) => moveStudent[move] === student)] ?? matching.entries[student],
          );
          expect(checkStability(Matching.fromEntries(lattice.market, entries)).stable).toBe(false);
        }
      }
    }
    expect(rotations).toBeGreaterThan(150);
  });

  const small = {
    students: [
      { id: 'a', preferences: ['x'] },
      { id: 'b', preferences: ['y'] },
    ],
    schools: [
      { id: 'x', supervisor: 'l' },
      { id: 'y', supervisor: 'l' },
    ],
    supervisors: [{ id: 'l', capacity: 1, priorities: ['b', 'a'] }],
  };

  it('give their own ranks to their schools, and report a limit that is passed', () => {
    const market = Market.from(small);
    expect(market.schoolRank(market.entryOf('a', 'x'))).toBe(2);
    expect(
      checkStability(
        Matching.from(market, [
          ['a', 'x'],
          ['b', 'y'],
        ]),
      ),
    ).toMatchObject({
      stable: false,
      overLimit: [{ supervisor: 'l', students: 2, capacity: 1 }],
    });
  });

  it('are refused when unknown, or beside priorities of the school', () => {
    expect(() => Market.from({ ...small, schools: [{ id: 'x', supervisor: 'm' }, { id: 'y' }] })).toThrow(
      /no supervisor "m"/,
    );
    expect(() =>
      Market.from({ ...small, schools: [{ id: 'x', supervisor: 'l', priorities: [] }, { id: 'y' }] }),
    ).toThrow(/priorities of its own/);
  });
});
