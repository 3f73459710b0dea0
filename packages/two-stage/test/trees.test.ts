import { marketFrom } from '@smcut/admissions';
import { Market, Sublattice, studentOptimalMatching } from '@smcut/lattice';
import { studentCost, sum, twoStudentCost } from '@smcut/representability';
import {
  dice,
  keyOf,
  range,
  reservedMarket,
  richMarket,
  supervisedMarket,
  withoutCopiedLists,
} from '@smcut/testkit';
import { expect, test } from 'vitest';
import {
  averageRank,
  baselines,
  evaluate,
  optimalityGap,
  planFirstStage,
  sampled,
  sampleSize,
} from '../src/index.js';
import { planPlainly } from '../src/plain.js';

function treeOf(market, die, depth) {
  const chances = die.pick([[1], [0.25, 0.75], [undefined, undefined, undefined], [0.1, 0.9]]);
  return chances.map((probability) => ({
    probability,
    absentStudents: market.studentIds.filter(() => die.next() < 0.08),
    absentSchools: market.schoolIds.filter(() => die.next() < 0.06),
    scenarios: depth > 1 && die.next() < 0.8 ? treeOf(market, die, depth - 1) : undefined,
  }));
}

/** From the definition: every stable matching of every node. Gives the expected cost of all that follows a matching. */
function outlookOf({ market, lambda, secondCost = averageRank() }, scenarios = []) {
  const following = scenarios.map((scenario) => {
    const later = outlookOf({ market, lambda, secondCost }, scenario.scenarios);
    return [...Sublattice.of(market.subMarket(scenario))].map((matching) => ({
      matching,
      cost: secondCost.evaluate(matching) + later(matching),
    }));
  });
  const lost = (before, after) =>
    [...before].reduce(
      (total, { student }) =>
        total +
        (after.toMap().has(student) ? Math.max(0, after.rankOf(student) - before.rankOf(student)) : 0),
      0,
    );
  return (before) =>
    following.reduce(
      (total, options, k) =>
        total +
        (scenarios[k].probability ?? 1 / scenarios.length) *
          Math.min(...options.map(({ matching, cost }) => cost + lambda * lost(before, matching))),
      0,
    );
}

const cases = range(90).map((seed) => {
  const die = dice(seed);
  const spec = [
    richMarket,
    richMarket,
    richMarket,
    reservedMarket,
    (own) => withoutCopiedLists(supervisedMarket(own)),
  ][seed % 5](seed);
  const market = marketFrom(spec);
  const general = sum([averageRank(), twoStudentCost(0, 1, (a, b) => (a.rank - b.rank) ** 2)]);
  const problem = { market, lambda: die.pick([0.5, 1, 3]), secondCost: seed % 7 === 0 ? general : undefined };
  return { problem, scenarios: treeOf(market, die, 1 + (seed % 3)) };
});

test('the fast path, the plain form and exhaustive search agree on trees', async () => {
  for (const { problem, scenarios } of cases) {
    const [lattice, outlook] = [Sublattice.of(problem.market), outlookOf(problem, scenarios)];
    const valueOf = (matching) => averageRank().evaluate(matching) + outlook(matching);
    const [fast, plain] = [
      await planFirstStage(problem, scenarios),
      planPlainly(problem, lattice, averageRank(), scenarios),
    ];
    const least = Math.min(...[...lattice].map(valueOf));
    for (const value of [fast.value, plain.value, valueOf(fast.matching)])
      expect(value).toBeCloseTo(least, 9);
    expect(keyOf(fast.matching)).toBe(keyOf(plain.matching));
    const usual = await baselines(problem, scenarios);
    expect(usual.schoolOptimal.value).toBeCloseTo(valueOf(lattice.schoolOptimal), 9);
    expect(usual.hindsight.value).toBeLessThanOrEqual(least + 1e-9);
  }
});

test('the stages at every history add up to the value of the plan', async () => {
  for (const { problem, scenarios } of cases.slice(0, 30)) {
    const plan = await planFirstStage(problem, scenarios);
    const expected = (following, history) =>
      (following ?? []).reduce(
        (total, { probability = 1 / following.length, scenarios: later }, k) =>
          total + probability * (plan.stageAt([...history, k]).value + expected(later, [...history, k])),
        0,
      );
    expect(plan.firstCost + expected(scenarios, [])).toBeCloseTo(plan.value, 9);
    expect(() => plan.stageAt([0, 9])).toThrow(/no scenario 9/);
  }
});

const market = Market.from(richMarket(0));
const rates = { leaveStudents: 0.2, leaveSchools: 0.2 };

test('a sampled tree keeps those who left away, and is planned as the same tree listed', async () => {
  const plan = await planFirstStage({ market }, sampled(rates, { count: 4, depth: 3, branching: 2 }));
  const nodeAt = (history) => {
    const { absent, capacities } = plan.stageAt(history).matching.market;
    return {
      absentStudents: [...absent.keys()].filter((student) => absent[student]),
      absentSchools: [...capacities.keys()].filter((school) => capacities[school] === 0),
      scenarios: range(history.length < 3 ? 2 : 0).map((k) => nodeAt([...history, k])),
    };
  };
  const listed = range(4).map((k) => nodeAt([k]));
  for (const { absentStudents, scenarios } of listed)
    expect(scenarios[1].absentStudents).toEqual(expect.arrayContaining(absentStudents));
  expect(listed.some(({ scenarios: [a, b] }) => `${a.absentStudents}` !== `${b.absentStudents}`)).toBe(true);
  expect((await planFirstStage({ market }, listed)).value).toBeCloseTo(plan.value, 9);
});

test('a huge lambda is exact, and one that overflows is refused', async () => {
  for (const { problem, scenarios } of cases.slice(0, 20)) {
    const [large, huge] = await Promise.all(
      [1e5, 1e30].map((lambda) => planFirstStage({ ...problem, lambda }, scenarios)),
    );
    expect([keyOf(huge.matching), huge.secondCost, huge.tolerance]).toEqual([
      keyOf(large.matching),
      large.secondCost,
      0,
    ]);
  }
  await expect(
    planFirstStage({ market, lambda: 1e308 }, [{ absentSchools: [0, 1, 2] }]),
  ).rejects.toMatchObject({ code: 'overflow', option: 'lambda' });
});

test('an interval is that of its samples, whatever constant is added', async () => {
  const [first, sample] = [studentOptimalMatching(market), sampled(rates, { count: 8 })];
  const values = [];
  for (const skip of range(8))
    values.push((await evaluate({ market }, first, { ...sample, count: 1, skip })).value);
  const mean = values.reduce((a, b) => a + b) / 8;
  const margin = 2.365 * Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / 56);
  for (const constant of [0, 1e10]) {
    const { interval } = await evaluate({ market, firstCost: studentCost(0, () => constant) }, first, sample);
    expect((interval[1] - interval[0]) / 2).toBeCloseTo(margin, 4);
  }
});

test('the sample size grows with the square of lambda', () => {
  const [one, three] = [1, 3].map(
    (lambda) => sampleSize({ market, lambda }, { epsilon: 0.01, alpha: 0.05 }).samples,
  );
  expect(three / one).toBeCloseTo(9, 3);
});

test('a gap bound says when rare events could outweigh it', async () => {
  const { bound, unseen } = await optimalityGap(
    { market, lambda: 1e6, firstCost: sum([]), secondCost: sum([]) },
    studentOptimalMatching(market),
    sampled({ leaveSchools: 1e-6 }, { count: 30 }),
  );
  expect([bound, unseen.matters]).toEqual([0, true]);
  expect((1 - unseen.chance) ** 300).toBeCloseTo(0.025, 9);
});
