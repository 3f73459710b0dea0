import { Market } from '@smcut/lattice';
import { dice, keyOf, range, richMarket } from '@smcut/testkit';
import { expect, test } from 'vitest';
import {
  checkCertificate,
  checkRepresentability,
  egalitarian,
  generous,
  minimize,
  minRegret,
  rankMaximal,
  weighted,
} from '../src/index.js';

const cases = range(60).map((seed) => {
  const [spec, die] = [richMarket(seed), dice(seed)];
  const costs = spec.students.flatMap(({ id, preferences }) =>
    preferences.map((school) => ({ student: id, school, cost: die.between(-9, 9) })),
  );
  return { spec, die, costs, market: Market.from(spec) };
});
const optimaOf = (market, costs) => [...minimize(market, weighted(costs)).optima].map(keyOf).sort();

test.each([1e-300, 1e-7, 0.1, 1 / 3, Math.PI, 1e13, 1e21, 1e290])(
  'multiplying costs by %d changes no optimum',
  (factor) => {
    for (const { market, costs } of cases)
      expect(
        optimaOf(
          market,
          costs.map((row) => ({ ...row, cost: factor * row.cost })),
        ),
      ).toEqual(optimaOf(market, costs));
  },
);

test.each([0.5, -1e9, 1e14])('adding %d to every cost changes no optimum', (shift) => {
  for (const { market, costs } of cases)
    expect(
      optimaOf(
        market,
        costs.map((row) => ({ ...row, cost: shift + row.cost })),
      ),
    ).toEqual(optimaOf(market, costs));
});

test.each([1e13, Number.MAX_SAFE_INTEGER, 1e21, 1e300])(
  'a cost of %d that can be avoided drowns no other',
  (huge) => {
    for (const { market, costs } of cases) {
      const best = minimize(market, weighted(costs)).matching;
      const unpaid = costs.findIndex(({ student, school }) => best.schoolOf(student) !== school);
      const { matching } = minimize(market, weighted(costs.with(unpaid, { ...costs[unpaid], cost: huge })));
      expect(keyOf(matching)).toBe(keyOf(best));
    }
  },
);

test('costs whose sum would overflow are refused', () => {
  const { market, costs } = cases[0];
  expect(() => minimize(market, weighted(costs.map((row) => ({ ...row, cost: 1e308 }))))).toThrow(
    /too large/,
  );
});

test('renaming agents and reordering rows change no answer', () => {
  for (const { spec, die, market } of cases) {
    const name = (id) => [...`${id}!`].reverse().join('');
    const other = Market.from({
      students: die
        .shuffled(spec.students)
        .map(({ id, preferences }) => ({ id: name(id), preferences: preferences.map(name) })),
      schools: die.shuffled(spec.schools).map(({ id, capacity, priorities }) => ({
        id: name(id),
        capacity,
        priorities: priorities.map(name),
      })),
    });
    for (const objective of [egalitarian, minRegret, generous, rankMaximal]) {
      const [mine, theirs] = [market, other].map((each) => minimize(each, objective()));
      expect(theirs.values).toEqual(mine.values);
      for (const { student, school } of mine.matching)
        expect(theirs.matching.schoolOf(name(student))).toBe(school && name(school));
    }
  }
});

test('a linear objective of mixed scales is never refuted, and every certificate passes its re-check', () => {
  let refuted = 0;
  for (const { market, costs } of cases.slice(0, 20)) {
    const linear = weighted(costs.map((row, i) => ({ ...row, cost: row.cost * (i % 5 ? 0.007 : 1e9) })));
    expect(
      checkRepresentability(market, { objective: (matching) => linear.evaluate(matching) }).verdict,
    ).toBe('representable');
    const squared = { objective: (matching) => weighted(costs).evaluate(matching) ** 2 };
    const { certificate } = checkRepresentability(market, squared);
    if (certificate) expect(checkCertificate(market, squared, certificate)).toEqual({ valid: true });
    refuted += Boolean(certificate);
  }
  expect(refuted).toBeGreaterThan(0);
});
