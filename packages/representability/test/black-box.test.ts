import { minimumCut, parseDimacs } from '@smcut/flow';
import { join, Market, meet, Sublattice } from '@smcut/lattice';
import {
  dice,
  figure2,
  irvingLeather,
  keyOf,
  minimaOf,
  range,
  richMarket,
  sum as total,
  unionOf,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  assumeRepresentable,
  checkCertificate,
  checkRepresentability,
  CutDigraph,
  expand,
  minimize,
  NotRepresentableError,
  pairWeights,
  weighted,
} from '../src/index.js';

/** A random feasible set, and a random polynomial in the students' ranks. */
function randomProblem(seed) {
  const die = dice(seed);
  const spec = richMarket(seed);
  const lattice = Sublattice.of(Market.from(spec));
  const some = die.shuffled([...lattice]).slice(0, 4);
  const members = die.pick([[...lattice], [...lattice], [...lattice.spannedBy(some)], some]);
  const keys = new Set(members.map(keyOf));
  const unit = die.pick([1, 0.1]);
  const monomials = range(12).map((i) => ({
    students: range(i < 6 ? 1 : die.between(1, 1 + (seed % 3))).map(() => die.pick(spec.students).id),
    factor: unit * die.between(-3, i < 6 || seed % 5 === 0 ? 3 : 0),
  }));
  const feasible = (matching) => keys.has(keyOf(matching));
  const objective = (matching) => {
    if (!feasible(matching)) throw new Error('called on an infeasible matching');
    return total(
      monomials.map(({ students, factor }) =>
        students.reduce((product, id) => product * matching.rankOf(id), factor),
      ),
    );
  };
  return { lattice, market: lattice.market, members, problem: { objective, feasible } };
}

const cases = range(300)
  .map(randomProblem)
  .map((item) => ({ ...item, result: checkRepresentability(item.lattice, item.problem) }));
const representable = cases.filter(({ result }) => result.verdict === 'representable');

describe('Theorem 3', () => {
  test('every kind of certificate occurs, and re-checks after a trip through JSON', () => {
    const kinds = new Set();
    for (const { market, members, problem, result } of cases) {
      const closed = members.every((a) =>
        members.every((b) => problem.feasible(join(a, b)) && problem.feasible(meet(a, b))),
      );
      expect(result.certificate?.violated === 'sublattice').toBe(!closed);
      if (!result.certificate) continue;
      kinds.add(result.certificate.violated);
      const certificate = JSON.parse(JSON.stringify(result.certificate));
      expect(checkCertificate(market, problem, certificate)).toEqual({ valid: true });
      expect(checkCertificate(market, { objective: () => 0 }, certificate).valid).toBe(false);
    }
    expect(kinds).toEqual(new Set(['sublattice', 'second-order', 'expansion']));
  });

  test('the finite cuts of the digraph are exactly the feasible matchings, and cost f + C', () => {
    const small = representable.filter(({ lattice }) => lattice.poset.count <= 9);
    expect(small.filter(({ result }) => !result.linear).length).toBeGreaterThan(10);
    for (const { lattice, members, problem, result } of small) {
      const { network, constant } = CutDigraph.of(result.expansion);
      const finite = [];
      for (const bits of range(2 ** lattice.poset.count)) {
        const inside = (node) => node === network.source || ((bits >> node) & 1) === 1;
        const cost = total(
          network.capacity.filter((_, arc) => inside(network.from[arc]) && !inside(network.to[arc])),
        );
        if (cost === Infinity) continue;
        const matching = lattice.poset.matchingOf(Uint8Array.from(range(lattice.poset.count), inside));
        expect(cost).toBeCloseTo(problem.objective(matching) + constant, 8);
        finite.push(keyOf(matching));
      }
      expect(finite.sort()).toEqual(members.map(keyOf).sort());
    }
  });

  test('the digraph, its DIMACS file, the expansion and the assumed objective all give the optimum', () => {
    for (const { members, problem, result } of representable) {
      const optima = minimaOf(members, problem.objective);
      const best = keyOf(optima.reduce(join));
      const { expansion } = result;
      const digraph = CutDigraph.of(expansion);
      expect(keyOf(digraph.minimize().matching)).toBe(best);
      expect(minimumCut(parseDimacs(digraph.toDimacs())).value - digraph.constant).toBeCloseTo(
        problem.objective(optima[0]),
        8,
      );
      expect([...minimize(expansion.lattice, expansion).optima].map(keyOf).sort()).toEqual(
        optima.map(keyOf).sort(),
      );
      expect(keyOf(minimize(expansion.lattice, assumeRepresentable(problem.objective)).matching)).toBe(best);
    }
  });
});

test('Theorem 4: pair weights exist just for linear objectives, and reproduce them', () => {
  expect(new Set(representable.map(({ result }) => result.linear)).size).toBe(2);
  for (const { members, problem, result } of representable) {
    const rows = pairWeights(result.expansion.lattice, result.expansion);
    expect(rows !== null).toBe(result.linear);
    for (const matching of rows ? members : [])
      expect(weighted(rows).evaluate(matching)).toBeCloseTo(problem.objective(matching), 8);
  }
});

describe('beyond the budget', () => {
  const market = Market.from(unionOf(...range(30).map((part) => irvingLeather(2, `p${part}`))));
  const on = (matching, part) => matching.rankOf(`p${part}a0`) - 1;
  const options = { budget: 20_000 };

  test.each([
    ['second-order', { objective: (m) => on(m, 3) * on(m, 17) }],
    ['expansion', { objective: (m) => -on(m, 3) * on(m, 17) * on(m, 22) }],
    ['sublattice', { objective: () => 0, feasible: (m) => on(m, 3) + on(m, 17) < 2 }],
  ])('sampling finds a fault of the kind %s', (violated, problem) => {
    const { certificate } = checkRepresentability(market, problem, options);
    expect(certificate.violated).toBe(violated);
    expect(checkCertificate(market, problem, certificate)).toEqual({ valid: true });
  });

  test('a representable problem is only unrefuted', () => {
    const result = checkRepresentability(
      market,
      { objective: (m) => -on(m, 3) * on(m, 17), feasible: (m) => on(m, 1) <= on(m, 2) },
      options,
    );
    expect(result.verdict).toBe('unrefuted');
    expect(result.examined).toBeLessThanOrEqual(20_000);
  });
});

describe('on Figure 2', () => {
  const market = Market.from(figure2);
  const apart = (m) => Math.abs(m.rankOf('a1') - m.rankOf('s1'));

  test('differentials, γ and the constant follow their definitions', () => {
    const expansion = expand(market, (m) => 5 + apart(m) - 2 * m.rankOf('a1'));
    expect([expansion.base, expansion.firstDifferentials.toSorted(), expansion.secondDifferentials]).toEqual([
      3,
      [-1, 1],
      [{ first: 0, second: 1, value: 2 }],
    ]);
    const digraph = CutDigraph.of(expansion);
    expect([digraph.gamma, digraph.constant]).toEqual([2, 1]);
    expect(digraph.toDot()).toContain('r1 -> r2 [label="1"]');
    expect(() => CutDigraph.of(expand(market, (m) => -apart(m)))).toThrow(NotRepresentableError);
  });

  test('the tolerance is stated, and can be set', () => {
    const objective = (m) => Math.SQRT2 - 1e-6 * apart(m);
    expect(checkRepresentability(market, { objective: apart }).tolerance).toBe(0);
    expect(checkRepresentability(market, { objective })).toMatchObject({
      verdict: 'not-representable',
      tolerance: Math.SQRT2 * 1e-11,
    });
    expect(checkRepresentability(market, { objective }, { tolerance: 1e-3 })).toMatchObject({
      verdict: 'representable',
      linear: true,
    });
  });

  test('an empty feasible set has no expansion', () => {
    expect(checkRepresentability(market, { objective: apart, feasible: () => false })).toMatchObject({
      feasible: 0,
      expansion: null,
    });
  });

  test.each([
    [{ objective: () => JSON.parse('{') }, /objective threw .*a1 → b1-1/],
    [{ objective: () => '3' }, /returned the text "3".*a1 → b1-1/],
    [{ objective: async () => 3 }, /returned a promise/],
    [{ objective: () => NaN }, /returned NaN/],
    [{ objective: apart, feasible: () => undefined }, /feasible returned undefined/],
  ])('a faulty function %# gets a message that names the matching', (problem, message) => {
    expect(() => checkRepresentability(market, problem)).toThrow(message);
  });
});
