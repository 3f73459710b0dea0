import { marketFrom } from '@smcut/admissions';
import { localSolver } from '@smcut/exact';
import { checkStability, Market, Matching, studentOptimalMatching } from '@smcut/lattice';
import {
  allSeatings,
  dice,
  isWeaklyStable,
  keyOf,
  range,
  reservedMarket,
  supervisedMarket,
  tiedMarket,
  withoutCopiedLists,
  withTies,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import { annealing } from '../src/anneal.js';
import { Cutoffs } from '../src/cutoffs.js';
import { levelsOf } from '../src/goals.js';
import { fewestUnplaced, improve, mostPlaced } from '../src/index.js';
import { possibleEntries } from '../src/possible.js';
import { roomAt } from '../src/proof.js';
import { Search } from '../src/search.js';
import { Tied } from '../src/tied.js';

const solver = localSolver();
const ranksIn = (matching) => matching.market.studentIds.map((id) => matching.rankOf(id));
const isNoWorse = (a, b) => ranksIn(a).every((rank, student) => rank <= b.rankOf(student));
const unplacedIn = (matching) => matching.market.studentCount - matching.size;

const plain = range(200).map((seed) => {
  const spec = tiedMarket(seed);
  const market = Market.from(spec, { seed });
  return {
    market,
    all: allSeatings(spec)
      .filter((seating) => isWeaklyStable(spec, seating))
      .map((seating) => Matching.from(market, seating)),
  };
});

/** Weak stability with reserves is `checkStability`'s, which the tests of admissions hold to the rule. */
const reserved = (ownTies) =>
  range(50).map((seed) => {
    const whole = reservedMarket(seed);
    const short = {
      ...whole,
      students: whole.students.map((student, a) => ({
        ...student,
        preferences: student.preferences.slice(0, 1 + ((a + seed) % 3)),
      })),
    };
    const spec = withTies(short, seed, ownTies, 0.6);
    const market = marketFrom(spec, { seed, reserveRule: seed % 2 ? 'minimum' : 'over-and-above' });
    return {
      market,
      all: allSeatings(spec)
        .map((seating) => Matching.from(market, seating))
        .filter((each) => checkStability(each, { weak: true }).stable),
    };
  });

const kinds = { 'ties alone': plain, reserves: reserved(0), 'reserves and ties of students': reserved(0.5) };

describe.each(Object.keys(kinds))('with %s', (kind) => {
  const markets = kinds[kind];

  test('improving any weakly stable matching gives one that is no worse, and that none betters', () => {
    let gains = 0;
    for (const { all } of markets) {
      for (const start of all.slice(0, 25)) {
        const { matching, gained } = improve(start);
        expect(all.map(keyOf)).toContain(keyOf(matching));
        expect(isNoWorse(matching, start)).toBe(true);
        expect(gained).toEqual(
          start.market.studentIds.filter((id) => matching.rankOf(id) < start.rankOf(id)),
        );
        if (kind !== 'reserves and ties of students')
          expect(all.filter((other) => isNoWorse(other, matching) && !isNoWorse(matching, other))).toEqual(
            [],
          );
        gains += gained.length;
      }
    }
    expect(gains).toBeGreaterThan(20);
  });

  test('the most are placed, and then a cost is least', async () => {
    for (const [seed, { market, all }] of markets.entries()) {
      const cost = (_, entry) => dice(100 * seed + entry).between(-20, 20) / 10;
      const evaluate = ({ entries }) =>
        entries.reduce((total, entry) => total + (entry < 0 ? 0 : cost(0, entry)), 0);
      const fewest = Math.min(...all.map(unplacedIn));
      const { values, optimal } = await mostPlaced(market, {
        solver,
        objectives: [{ name: 'cost', evaluate, pairCost: () => cost }],
      });
      expect([values[0], optimal]).toEqual([fewest, true]);
      expect(values[1]).toBeCloseTo(
        Math.min(...all.filter((each) => unplacedIn(each) === fewest).map(evaluate)),
        9,
      );
    }
  });
});

test('the integer program alone finds the optimum, and no entry that is ruled out is ever used', async () => {
  for (const { market, all } of plain.slice(0, 100)) {
    const [tied, levels] = [new Tied(market), levelsOf(market, [fewestUnplaced])];
    const possible = possibleEntries(tied);
    for (const { entries } of all) expect(entries.every((entry) => entry < 0 || possible[entry])).toBe(true);
    const worst = all.reduce((a, b) => (a.size <= b.size ? a : b));
    const search = new Search(tied, levels, worst.entries, { polished: (held) => held }, {});
    const { room } = await roomAt(tied, possible, search, levels, { solver, secondsLeft: () => Infinity });
    expect([room, search.best.values[0]]).toEqual([0, Math.min(...all.map(unplacedIn))]);
  }
});

test('wherever cut-offs are moved, they leave no shortfall exactly when some weakly stable matching has them', () => {
  let [sound, unsound] = [0, 0];
  for (const [seed, { market, all }] of plain.entries()) {
    const [tied, { between }] = [new Tied(market), dice(seed)];
    const usable = possibleEntries(tied);
    const present = new Cutoffs(tied, all[0].entries, usable);
    const known = all.map((each) => [new Cutoffs(tied, each.entries, usable).cutoffs, unplacedIn(each)]);
    for (const [cutoffs, most] of known.slice(0, 20)) {
      const school = between(0, market.schoolCount - 1);
      present.move(school, between(0, present.tieCounts[school]));
      const { envious, unfilled } = present.settle();
      if (envious + unfilled > 0) unsound++;
      else expect(all.map(keyOf)).toContain(keyOf(tied.matchingOf(present.held)));
      cutoffs.forEach((cutoff, each) => present.move(each, cutoff));
      const found = present.settle();
      expect(found).toMatchObject({ envious: 0, unfilled: 0 });
      expect(found.unplaced).toBeLessThanOrEqual(most);
      sound++;
    }
  }
  expect(Math.min(sound, unsound)).toBeGreaterThan(100);
});

test('annealing alone goes from the smallest weakly stable matching to the largest', () => {
  const open = plain.filter(({ all }) => all.some(({ size }) => size !== all[0].size));
  for (const { market, all } of open) {
    const tied = new Tied(market);
    const worst = all.reduce((a, b) => (a.size <= b.size ? a : b));
    const search = new Search(
      tied,
      levelsOf(market, [fewestUnplaced]),
      worst.entries,
      { polished: (held) => held },
      {},
    );
    const step = annealing(tied, possibleEntries(tied), search);
    for (const taken of range(500)) step(taken / 500);
    expect(search.best.values[0]).toBe(Math.min(...all.map(unplacedIn)));
  }
  expect(open.length).toBeGreaterThan(10);
});

test('constraints are kept, or proven impossible', async () => {
  const outcomes = new Set();
  for (const [seed, { market, all }] of plain.slice(0, 60).entries()) {
    const allows = (student, entry) => (student === 0 ? entry >= 0 : entry < 0 || (entry + seed) % 7 > 0);
    const feasible = all.filter(({ entries }) => entries.every((entry, student) => allows(student, entry)));
    const found = await mostPlaced(market, { solver, allows }).then(
      ({ values }) => values[0],
      ({ code }) => code,
    );
    expect(found).toBe(feasible.length > 0 ? Math.min(...feasible.map(unplacedIn)) : 'infeasible');
    for (const start of feasible)
      expect(feasible.map(keyOf)).toContain(keyOf(improve(start, { allows }).matching));
    outcomes.add(typeof found);
  }
  expect(outcomes.size).toBe(2);
});

test('a formula with maxima is minimised, and a goal without one is proven only by trying every matching', async () => {
  const evaluate = (matching) =>
    Math.max(0, ...ranksIn(matching).filter((_, student) => matching.entries[student] >= 0));
  const formulas = ({ preferences: { start, items, ranks } }) => [
    [
      {
        weight: 1,
        of: [...items.keys()].map((entry) => [
          [entry, ranks?.[entry] ?? entry + 1 - start.findLast((first) => first <= entry)],
        ]),
      },
    ],
  ];
  for (const { market, all } of plain.slice(0, 30)) {
    const fewest = Math.min(...all.map(unplacedIn));
    const { values } = await mostPlaced(market, {
      solver,
      objectives: [{ name: 'worst', evaluate, formulas }],
    });
    expect(values[1]).toBe(Math.min(...all.filter((each) => unplacedIn(each) === fewest).map(evaluate)));
  }
  const options = { solver, objectives: [{ name: 'worst', evaluate }] };
  expect(await mostPlaced(plain[0].market, options)).toMatchObject({ optimal: true, proven: 2 });
  const ids = range(12).map(String);
  const large = Market.from({
    students: ids.map((id) => ({ id, preferences: ids })),
    schools: ids.map((id) => ({ id })),
  });
  expect(await mostPlaced(large, options)).toMatchObject({ optimal: false, proven: 1, bound: null });
});

test('with no time, the answer is the improvement and the bound is true', async () => {
  for (const { market, all } of plain) {
    const { matching, bound, optimal } = await mostPlaced(market, { timeLimit: 0 });
    expect(matching.size).toBeGreaterThanOrEqual(improve(studentOptimalMatching(market)).matching.size);
    expect(optimal ? unplacedIn(matching) : bound).toBeLessThanOrEqual(Math.min(...all.map(unplacedIn)));
  }
});

test('refuses what it cannot do, and stops on a signal', async () => {
  expect(() => improve(Matching.from(plain[0].market, []))).toThrow(/not weakly stable/);
  expect(() => improve(studentOptimalMatching(Market.from(withoutCopiedLists(supervisedMarket(0)))))).toThrow(
    /cannot be combined with supervisors/,
  );
  const controller = new AbortController();
  const objectives = [{ name: 'any', evaluate: () => 0 }];
  await expect(
    mostPlaced(plain[0].market, {
      objectives,
      signal: controller.signal,
      onProgress: () => controller.abort(new Error('enough')),
    }),
  ).rejects.toThrow('enough');
});
