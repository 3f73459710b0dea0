import { Market, Sublattice } from '@smcut/lattice';
import {
  allStableMatchings,
  bestForStudents,
  dice,
  egalitarianCost,
  figure2,
  irvingLeather,
  keyOf,
  marketOf,
  minimaOf,
  pairsOf,
  range,
  richMarket,
  rosterOf,
  schoolRank,
  studentRank,
  sum as total,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  capRank,
  capRanks,
  checkCertificate,
  checkRepresentability,
  compile,
  constrain,
  cutoffAtMost,
  egalitarian,
  ensure,
  forbidPair,
  forcePair,
  generous,
  implies,
  InfeasibleError,
  minimize,
  minRegret,
  NotRepresentableError,
  pairWeights,
  penalty,
  rankAtLeast,
  rankMaximal,
  rosterCost,
  schoolOptimal,
  studentCost,
  studentOptimal,
  sum,
  times,
  twoStudentCost,
  weighted,
} from '../src/index.js';

/** Every third market has ties, broken as listed. */
function withTies(spec, seed) {
  const tie = (list) => (seed % 3 || list.length < 3 ? list : [list[0], list.slice(1, 3), ...list.slice(3)]);
  return {
    students: spec.students.map((student) => ({ ...student, preferences: tie(student.preferences) })),
    schools: spec.schools.map((school) => ({ ...school, priorities: tie(school.priorities) })),
  };
}

const cases = range(120).map((seed) => {
  const spec = withTies(richMarket(seed), seed);
  return { seed, spec, market: Market.from(spec, { tieBreak: 'listed' }), all: allStableMatchings(spec) };
});
const ranksIn = (spec, seating) =>
  pairsOf(seating).flatMap(([a, b]) => [studentRank(spec, a, b), schoolRank(spec, a, b)]);
const profile = (spec, seating) =>
  range(12).map((i) => ranksIn(spec, seating).filter((rank) => rank === i + 1).length);
const rankOf = (spec, seating, a) => studentRank(spec, a, seating.get(a));
const cutoff = (spec, seating, b) => Math.max(0, ...rosterOf(seating, b).map((a) => schoolRank(spec, a, b)));
const someone = (spec, die) => die.pick(spec.students).id;

function randomCosts(spec, die, unit) {
  const rows = spec.students.flatMap(({ id }) =>
    spec.schools.map((school) => ({ student: id, school: school.id, cost: die.between(-2, 2) * unit })),
  );
  const kept = die.shuffled(rows).slice(3);
  return [
    weighted(kept),
    (seating) => total(kept.filter((row) => seating.get(row.student) === row.school).map((row) => row.cost)),
  ];
}

/** Each objective, with the same thing written from its definition. */
const objectives = {
  'student-optimal': (spec) => [
    studentOptimal(),
    (m) => total(pairsOf(m).map(([a, b]) => studentRank(spec, a, b))),
  ],
  'school-optimal': (spec) => [
    schoolOptimal(),
    (m) => total(pairsOf(m).map(([a, b]) => schoolRank(spec, a, b))),
  ],
  egalitarian: (spec) => [egalitarian(), (m) => egalitarianCost(spec, m)],
  'decimal costs': (spec, die) => randomCosts(spec, die, 0.1),
  'irrational costs': (spec, die) => randomCosts(spec, die, Math.SQRT2),
  'min-regret': (spec) => [minRegret(), (m) => Math.max(...ranksIn(spec, m))],
  'rank-maximal': (spec) => [rankMaximal(), (m) => profile(spec, m).map((count) => -count)],
  generous: (spec) => [generous(), (m) => profile(spec, m).reverse()],
  rosters: (spec, die) => {
    const prices = {};
    const price = (students, school) => (prices[[school, ...students]] ??= die.between(0, 3) / 3);
    return [rosterCost(price), (m) => total(spec.schools.map(({ id }) => price(rosterOf(m, id), id)))];
  },
  'a sum of student terms': (spec, die) => {
    const [a, b, c, d] = range(4).map(() => someone(spec, die));
    const school = die.pick(spec.schools).id;
    const term = sum([
      twoStudentCost(a, b, (x, y) => (x.rank - y.rank - 1) ** 2),
      times(
        0.7,
        twoStudentCost(c, d, (x, y) => Math.abs(x.rank - y.rank)),
      ),
      times(
        -1.5,
        studentCost(d, ({ rank }) => rank % 3),
      ),
      penalty(2, { when: rankAtLeast(b, 2), unless: cutoffAtMost(school, 2) }),
      penalty(-1, { when: rankAtLeast(c, 3) }),
    ]);
    const value = (m) => {
      const [ra, rb, rc, rd] = [a, b, c, d].map((id) => rankOf(spec, m, id));
      return (
        (ra - rb - 1) ** 2 +
        0.7 * Math.abs(rc - rd) -
        1.5 * (rd % 3) +
        2 * (rb >= 2 && cutoff(spec, m, school) > 2) -
        (rc >= 3)
      );
    };
    return [term, value];
  },
};

function expectOptima(spec, best, candidates, value) {
  const optima = minimaOf(candidates, value);
  expect([...best.optima].map(keyOf).sort()).toEqual(optima.map(keyOf).sort());
  expect(keyOf(best.matching)).toBe(keyOf(bestForStudents(spec, optima)));
}

describe('against exhaustive search', () => {
  test.each(Object.keys(objectives))('%s, alone and among the optima of another', (name) => {
    for (const { seed, spec, market, all } of cases) {
      const die = dice(seed);
      const [objective, value] = objectives[name](spec, die);
      const best = minimize(market, objective);
      expectOptima(spec, best, all, value);
      const expected = value(best.matching.toMap());
      if (typeof expected === 'number') expect(best.values[0]).toBeCloseTo(expected, 9);
      else
        expect([...best.values[0], ...new Array(12).fill(0)].slice(0, 12)).toEqual(
          profile(spec, best.matching.toMap()),
        );
      expect(best.tolerance).toBeLessThanOrEqual(name === 'irrational costs' ? 1e-9 : 0);

      const [first, firstValue] = die.pick(Object.values(objectives))(spec, die);
      expectOptima(spec, minimize(market, [first, objective]), all, (m) => [firstValue(m), value(m)].flat());
    }
  });

  test('constraints keep the right matchings, or name a minimal conflict', () => {
    const conflictSizes = new Set();
    for (const { seed, spec, market, all } of [...cases, ...cases]) {
      const die = dice(seed + 1000 * conflictSizes.size);
      const tests = new Map(
        range(3).map(() => {
          const [a, b] = die.pick(pairsOf(die.pick(all)));
          const [other, rank] = [someone(spec, die), die.between(1, 4)];
          return die.pick([
            [forcePair(a, b), (m) => m.get(a) === b],
            [forbidPair(a, b), (m) => m.get(a) !== b],
            [capRank(a, rank), (m) => rankOf(spec, m, a) <= rank],
            [ensure(cutoffAtMost(b, rank)), (m) => cutoff(spec, m, b) <= rank],
            [
              capRanks({ students: rank + 1 }),
              (m) => pairsOf(m).every(([x]) => rankOf(spec, m, x) <= rank + 1),
            ],
            [
              implies(rankAtLeast(a, rank), rankAtLeast(other, 2)),
              (m) => rankOf(spec, m, a) < rank || rankOf(spec, m, other) >= 2,
            ],
          ]);
        }),
      );
      const meeting = (list) => all.filter((m) => list.every((constraint) => tests.get(constraint)(m)));
      const constraints = [...tests.keys()];
      if (meeting(constraints).length > 0) {
        expect([...constrain(market, { constraints })].map(keyOf).sort()).toEqual(
          meeting(constraints).map(keyOf).sort(),
        );
        const [objective, value] = die.pick(Object.values(objectives))(spec, die);
        expectOptima(spec, minimize(market, objective, { constraints }), meeting(constraints), value);
        continue;
      }
      const error = thrownBy(() => constrain(market, { constraints }));
      expect(error).toBeInstanceOf(InfeasibleError);
      expect(meeting(error.conflict)).toEqual([]);
      for (const dropped of error.conflict)
        expect(meeting(error.conflict.filter((c) => c !== dropped))).not.toEqual([]);
      conflictSizes.add(error.conflict.length);
    }
    expect([...conflictSizes]).toEqual(expect.arrayContaining([1, 2]));
  });

  test('any two-student tables are solved, or refused just when the black-box route refuses them', () => {
    const seen = new Set();
    for (const { seed, spec, market, all } of cases) {
      const die = dice(seed);
      const term = sum(
        range(2).map(() => {
          const table = {};
          return twoStudentCost(
            someone(spec, die),
            someone(spec, die),
            (x, y) => (table[[x.school, y.school]] ??= die.between(0, 3)),
          );
        }),
      );
      const problem = { objective: term.evaluate };
      const verdict = checkRepresentability(market, problem);
      seen.add(verdict.verdict + verdict.linear);
      if (verdict.verdict === 'representable') {
        const values = new Map([...Sublattice.of(market)].map((m) => [keyOf(m), term.evaluate(m)]));
        expectOptima(spec, minimize(market, term), all, (m) => values.get(keyOf(m)));
        expect(pairWeights(market, term) !== null).toBe(verdict.linear);
        continue;
      }
      const error = thrownBy(() => minimize(market, term));
      expect(error).toBeInstanceOf(NotRepresentableError);
      expect(checkCertificate(market, problem, error.certificate)).toEqual({ valid: true });
    }
    expect(seen.size).toBe(3);
  });
});

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

describe('combinations (Lemma 5)', () => {
  const market = Market.from(figure2);
  const gap = twoStudentCost('a1', 's1', (x, y) => Math.abs(x.rank - y.rank));

  test('a negative multiple of a non-linear term is refused', () => {
    expect(thrownBy(() => minimize(market, times(-2, gap))).certificate.differential).toBe(-4);
  });

  test('terms are summed before they are judged', () => {
    const mirrored = twoStudentCost('s1', 'a1', (x, y) => Math.abs(x.rank - y.rank));
    expect(minimize(market, sum([times(-1, gap), times(2, mirrored)])).optima.count().count).toBe(2n);
  });

  test('an objective that is no term cannot be added', () => {
    expect(() => sum([minRegret()])).toThrow(/"min-regret" is not a term/);
    expect(() => minimize(market, { name: 'mine' })).toThrow(/"mine" is not an objective/);
  });
});

test('an absolute difference of ranks compiles to a sparse graph', () => {
  const lattice = Sublattice.of(Market.from(irvingLeather(32)));
  const graph = compile(
    lattice,
    twoStudentCost('a0', 'a21', (x, y) => Math.abs(x.rank - y.rank)),
  );
  expect(graph.from.length).toBeLessThan(32);
});

test('decimals tie exactly', () => {
  const market = Market.from(marketOf({ a: 'x y', b: 'y x' }, { x: 'b a', y: 'a b' }));
  const costs = { ax: 0.1, by: 0.2, ay: 0.3, bx: 0 };
  const best = minimize(
    market,
    weighted((a, b) => costs[a + b]),
  );
  expect(best).toMatchObject({ values: [0.3], tolerance: 0 });
  expect(best.matching.schoolOf('a')).toBe('x');
});

test('bad costs and pairs are named', () => {
  const market = Market.from(figure2);
  const row = { student: 'a1', school: 'b1-1', cost: 1 };
  expect(() => minimize(market, weighted([row, row]))).toThrow('the cost of a1 at b1-1 is given twice');
  expect(() => minimize(market, weighted([{ ...row, cost: '1' }]))).toThrow(/not a finite number/);
  expect(() =>
    minimize(
      market,
      studentCost('a1', () => NaN),
    ),
  ).toThrow(/"cost of a1" has a cost of NaN/);
  expect(() => minimize(market, [], { forced: [{ student: 'nobody', school: 'b1-1' }] })).toThrow(
    /no student "nobody"/,
  );
  expect(() => minimize(market, [], { forced: [row], forbidden: [row] })).toThrow(
    'a1 is at b1-1; a1 is not at b1-1',
  );
});

describe('calls from JavaScript', () => {
  const market = Market.from(irvingLeather(4));

  test('constraints outside their field are refused, not ignored', () => {
    for (const misplaced of [forbidPair('a0', 'b0'), [forbidPair('a0', 'b0')]])
      expect(() => minimize(market, egalitarian(), misplaced)).toThrow(/\{ constraints:/);
  });

  test('an uncalled objective and an unbuilt market are named', () => {
    expect(() => minimize(market, egalitarian)).toThrow(/call it/);
    expect(() => minimize(irvingLeather(4), egalitarian())).toThrow(/Market.from/);
  });

  test('pairs may come as columns', () => {
    const forced = { students: Int32Array.of(0), schools: Int32Array.of(2) };
    expect(minimize(market, egalitarian(), { forced }).matching.schoolOf('a0')).toBe('b2');
  });
});
