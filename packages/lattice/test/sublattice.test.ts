import {
  allStableMatchings,
  contraryMarket,
  dice,
  irvingLeather,
  keyOf,
  pairsOf,
  range,
  richMarket,
  unionOf,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  ALWAYS,
  checkStability,
  compare,
  join,
  Market,
  Matching,
  meet,
  NEVER,
  RotationFinder,
  Sublattice,
} from '../src/index.js';

const keys = (matchings) => [...matchings].map(keyOf).sort();
const latticeOf = (spec) => Sublattice.of(Market.from(spec));

/** Definitions 10 and 11, read off the matchings themselves. */
function expectMetaRotations(lattice, matchings) {
  expect(keys(lattice)).toEqual(keys(matchings));
  expect(lattice.count()).toEqual({ count: BigInt(matchings.length), exact: true });
  const sets = matchings.map((matching) => lattice.poset.closedSetOf(matching));
  const implies = (r, s) => sets.every((set) => set[r] <= set[s]);
  lattice.literals.forEach((literal, r) => {
    expect(literal === ALWAYS).toBe(sets.every((set) => set[r]));
    expect(literal === NEVER).toBe(sets.every((set) => !set[r]));
    if (literal < 0) return;
    const required = lattice.closureOf([literal]);
    lattice.literals.forEach((other, s) => {
      if (other < 0) return;
      expect(other === literal).toBe(implies(r, s) && implies(s, r));
      expect(required[other] === 1).toBe(implies(r, s));
    });
  });
  const pairs = new Set(matchings.flatMap((matching) => pairsOf(matching.toMap()).map(String)));
  expect(
    lattice
      .stablePairs()
      .map(({ student, school }) => `${student},${school}`)
      .sort(),
  ).toEqual([...pairs].sort());
}

describe('against exhaustive search', () => {
  test('the test markets are rich in rotations', () => {
    expect(range(100).filter((seed) => latticeOf(richMarket(seed)).poset.count >= 4).length).toBeGreaterThan(
      50,
    );
  });

  test('closed sets are the stable matchings, and rotations are the steps between neighbours', () => {
    for (const seed of range(150)) {
      const spec = richMarket(seed);
      const lattice = latticeOf(spec);
      const all = [...lattice];
      expect(keys(all)).toEqual(keys(allStableMatchings(spec)));
      expectMetaRotations(lattice, all);

      const steps = all.flatMap((a) => {
        const below = all.filter((b) => compare(a, b) === 'better');
        const next = below.filter((b) => !below.some((c) => compare(c, b) === 'better'));
        return next.map((b) =>
          pairsOf(a.toMap())
            .filter(([id, from]) => b.schoolOf(id) !== from)
            .map(([id, from]) => `${id} ${from} ${b.schoolOf(id)}`),
        );
      });
      const found = range(lattice.poset.count).map((r) =>
        lattice.poset.movesOf(r).map(({ student, from, to }) => `${student} ${from} ${to}`),
      );
      const text = (moves) => moves.sort().join();
      expect(found.map(text).sort()).toEqual([...new Set(steps.map(text))].sort());
    }
  });

  test('restrict keeps exactly the matchings that obey the implications', () => {
    for (const seed of range(200)) {
      const die = dice(seed);
      let lattice = latticeOf(richMarket(seed));
      for (let round = 0; round < 2 && lattice; round++) {
        const literal = () => die.between(NEVER, lattice.metaRotationCount - 1);
        const [from, to] = [range(2).map(literal), range(2).map(literal)];
        const all = [...lattice];
        const kept = all.filter((matching) => {
          const holds = (value) => value === ALWAYS || lattice.closedSetOf(matching)[value] === 1;
          return from.every((value, i) => !holds(value) || holds(to[i]));
        });
        lattice = lattice.restrict({ from, to });
        expect(lattice === null).toBe(kept.length === 0);
        if (!lattice) break;
        expectMetaRotations(lattice, kept);
        expect(all.filter((matching) => lattice.has(matching))).toEqual(kept);
      }
    }
  });

  test('spannedBy needs no arc for each pair among tens of thousands of rotations', () => {
    const lattice = latticeOf(irvingLeather(256));
    const span = lattice.spannedBy([lattice.studentOptimal, lattice.schoolOptimal]);
    expect(span.metaRotationCount).toBe(1);
    expect(span.rotationsOf(0)).toHaveLength(32_640);
  });

  test('spannedBy closes a list under join and meet', () => {
    for (const seed of range(100)) {
      const lattice = latticeOf(richMarket(seed));
      const given = dice(seed)
        .shuffled([...lattice])
        .slice(0, 1 + (seed % 3));
      const closed = new Map(given.map((matching) => [keyOf(matching), matching]));
      for (const a of closed.values()) {
        for (const b of [...closed.values()])
          for (const c of [join(a, b), meet(a, b)]) closed.set(keyOf(c), c);
      }
      expectMetaRotations(lattice.spannedBy(given), [...closed.values()]);
    }
  });
});

test('in larger markets with quotas, a rotation can go first exactly when the order says so', () => {
  for (const seed of range(12)) {
    const capacities = range(14).map((b) => 1 + ((b + seed) % 4));
    const spec = contraryMarket(
      dice(seed),
      capacities,
      capacities.reduce((a, b) => a + b),
    );
    const lattice = latticeOf(spec);
    const { poset, market } = lattice;
    expect(poset.count).toBeGreaterThan(10);
    for (const rotation of range(poset.count)) {
      const closure = lattice.closureOf([rotation]);
      expect(checkStability(lattice.matchingOf(closure)).stable).toBe(true);
      // Leaving out any one predecessor must break the matching.
      for (const skipped of range(rotation).filter((other) => closure[other])) {
        const entries = poset.firstEntries.slice();
        const possible = [...poset.moveRotation].every((owner, move) => {
          if (!closure[owner] || owner === skipped) return true;
          const wasThere = entries[poset.moveStudent[move]] === poset.moveFrom[move];
          entries[poset.moveStudent[move]] = poset.moveTo[move];
          return wasThere;
        });
        expect(possible && checkStability(Matching.fromEntries(market, entries)).stable).toBe(false);
      }
    }
  }
});

test('a finder gives the same rotations and order from either end of the lattice', () => {
  const described = ({ count, moveStart, moveFrom, moveTo }, { start, items }) => {
    const moves = (r) => range(moveStart[r + 1] - moveStart[r]).map((i) => moveStart[r] + i);
    const name = (r) =>
      moves(r)
        .map((move) => `${moveFrom[move]}>${moveTo[move]}`)
        .sort()
        .join();
    return range(count)
      .map((r) => `${name(r)} after ${[...items.subarray(start[r], start[r + 1])].map(name).sort()}`)
      .sort();
  };
  let rotationsFromBelow = 0;
  for (const seed of range(30)) {
    const die = dice(seed);
    const spec = unionOf(
      contraryMarket(
        die,
        range(9).map((b) => 1 + (b % 3)),
        18,
        'c',
      ),
      richMarket(seed),
    );
    const market = Market.from(spec);
    const finder = new RotationFinder(market);
    for (const round of range(4)) {
      const absentSchools = round % 2 ? [market.schoolCount - 1, market.schoolCount - 2] : [];
      const sub = market.subMarket({
        absentSchools,
        absentStudents: [die.between(12, market.studentCount - 1)],
      });
      const { poset } = Sublattice.of(sub);
      const found = finder.find(sub.capacities, sub.absent);
      expect(found.firstEntries).toEqual(poset.firstEntries);
      expect(described(found, finder.requirements())).toEqual(described(poset, poset.requires));
      if (round % 2) rotationsFromBelow += found.count;
    }
  }
  expect(rotationsFromBelow).toBeGreaterThan(200);
});

test('the search of a sub-market leaves the lattice of its market as it was', () => {
  for (const seed of range(30)) {
    const spec = richMarket(seed);
    const market = Market.from(spec);
    const lattice = Sublattice.of(market);
    Sublattice.of(market.subMarket({ absentStudents: [0, 1], absentSchools: [0] }));
    const keys = (matchings: Iterable<Matching>) => Array.from(matchings, (each) => each.schools.join());
    expect(keys(lattice)).toEqual(keys(Sublattice.of(Market.from(spec))));
  }
});

describe('counting and sampling', () => {
  test.each([
    [4, 10n],
    [8, 268n],
    [16, 195_472n],
  ])('Irving-Leather %d has %d stable matchings', (n, count) => {
    expect(latticeOf(irvingLeather(n)).count()).toEqual({ count, exact: true });
  });

  test('independent parts multiply', () => {
    const lattice = latticeOf(unionOf(...range(40).map((part) => irvingLeather(4, `p${part}`))));
    expect(lattice.count()).toEqual({ count: 10n ** 40n, exact: true });
    const [first, second] = lattice;
    expect(compare(first, second)).toBe('better');
  });

  test('a small budget gives a lower bound, and no sample', () => {
    const lattice = latticeOf(irvingLeather(16));
    const { count, exact } = lattice.count({ budget: 300 });
    expect(exact).toBe(false);
    expect(count).toBeGreaterThan(120n);
    expect(count).toBeLessThan(195_472n);
    expect(() => lattice.sample(1, { budget: 300 })).toThrow(/budget/);
  });

  test('samples are uniform', () => {
    const lattice = latticeOf(unionOf(irvingLeather(4), irvingLeather(2, 'x')));
    const tally = new Map(keys(lattice).map((key) => [key, 0]));
    for (const key of keys(lattice.sample(10_000, { seed: 1 }))) tally.set(key, tally.get(key) + 1);
    const chiSquare = [...tally.values()].reduce((total, seen) => total + (seen - 500) ** 2 / 500, 0);
    expect(chiSquare).toBeLessThan(43.8); // The 99.9th percentile at 19 degrees of freedom.
  });
});

test('refuses sets that are not closed, and matchings that are not stable', () => {
  const lattice = latticeOf(irvingLeather(4));
  const empty = Matching.from(lattice.market, []);
  expect(() => lattice.matchingOf(Uint8Array.of(0, 0, 0, 0, 0, 1))).toThrow(/rotation 5 requires/);
  expect(() => lattice.restrict({ from: [0], to: [6] })).toThrow(/implication 0/);
  expect(lattice.has(empty)).toBe(false);
  expect(() => lattice.spannedBy([empty])).toThrow(/not stable/);
});

test.each([6, 99, -1, 0.5])('there is no meta-rotation %d among six', (meta) => {
  const lattice = latticeOf(irvingLeather(4));
  expect(() => lattice.rotationsOf(meta)).toThrow(/no meta-rotation/);
  expect(() => lattice.movesOf(meta)).toThrow(/no meta-rotation/);
  expect(() => lattice.closureOf([meta])).toThrow(/no meta-rotation/);
});
