import { Market, Sublattice } from '@smcut/lattice';
import {
  checkCertificate,
  checkRepresentability,
  egalitarian,
  minimize,
  weighted,
} from '@smcut/representability';
import {
  allStableMatchings,
  bestForStudents,
  contraryMarket,
  dice,
  egalitarianCost,
  figure2,
  figure5,
  figure6,
  irvingLeather,
  keyOf,
  minimaOf,
  range,
  richMarket,
  sum as total,
  unionOf,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import { allTogether, keepTogether, siblingPairWeights, siblingsApart, staysTogether } from '../src/index.js';

const activitiesOf = (spec) =>
  Object.fromEntries(spec.schools.map(({ id, activity }) => [id, activity ?? null]));
const shares = (seating, members, activities = {}) =>
  members.every((id) => seating.get(id) !== null) &&
  new Set(members.map((id) => activities[seating.get(id)] ?? seating.get(id))).size === 1;

function randomFamilies(spec, die, seed) {
  return range(die.between(1, 6)).map(() => ({
    members: die
      .shuffled(spec.students)
      .slice(0, die.pick([2, 2, 2, 3]))
      .map(({ id }) => id),
    weight: seed % 3 ? 1 : die.between(1, 9) / 10,
  }));
}
const weightApart = (seating, families, activities) =>
  total(families.map(({ members, weight }) => (shares(seating, members, activities) ? 0 : weight)));

/** Theorem 7's reduction: siblings can all share an activity just if one matching is stable in both markets. */
function reduction(first, second) {
  const spec = unionOf(first, second);
  const activities = Object.fromEntries(spec.schools.map(({ id }) => [id, id.slice(1)]));
  return {
    market: Market.from(spec),
    activities,
    families: first.students.map(({ id }) => [id, `y${id.slice(1)}`]),
  };
}

describe('same school', () => {
  const cases = range(80).map((seed) => {
    const die = dice(seed);
    const spec = seed % 2 ? richMarket(seed) : contraryMarket(die, [2, 3, 2], 7);
    return {
      spec,
      market: Market.from(spec),
      all: allStableMatchings(spec),
      families: randomFamilies(spec, die, seed),
    };
  });

  test('the term is minimised as by exhaustive search, and combines with others', async () => {
    let gains = 0;
    for (const { spec, market, all, families } of cases) {
      const best = bestForStudents(
        spec,
        minimaOf(all, (m) => [weightApart(m, families), egalitarianCost(spec, m)]),
      );
      expect(keyOf(minimize(market, [siblingsApart(families), egalitarian()]).matching)).toBe(keyOf(best));
      const result = await keepTogether(market, families, { objectives: [egalitarian()] });
      expect([keyOf(result.matching), result.method, result.values]).toEqual([
        keyOf(best),
        'minimum-cut',
        [egalitarianCost(spec, best)],
      ]);
      if (result.together > result.baseline) gains++;
    }
    expect(gains).toBeGreaterThan(8);
  });

  test('Lemma 7: ρ_in and ρ_out bound each stay, and the pair weights reproduce the term', () => {
    for (const { market, families } of cases) {
      const lattice = Sublattice.of(market);
      const weights = weighted(siblingPairWeights(lattice, families));
      for (const matching of lattice) {
        const [seating, eliminated] = [matching.toMap(), lattice.closedSetOf(matching)];
        expect(weights.evaluate(matching)).toBeCloseTo(weightApart(seating, families), 9);
        for (const { members } of families) {
          const current = staysTogether(lattice, members).filter(
            (stay) =>
              (stay.rotationIn === null || eliminated[stay.rotationIn]) && !eliminated[stay.rotationOut],
          );
          expect(current.map(({ school }) => school)).toEqual(
            shares(seating, members) ? [seating.get(members[0])] : [],
          );
        }
      }
    }
  });

  test('absent and repeated members are dropped, and bad families are named', async () => {
    const market = Market.from(figure2).subMarket({ absentStudents: ['a2'] });
    expect(
      (
        await keepTogether(market, [
          ['a1', 'a1'],
          ['a1', 'a2'],
          ['a1', 'a2', 'a3'],
        ])
      ).families.map(({ index }) => index),
    ).toEqual([2]);
    await expect(keepTogether(market, [{ members: ['a1'], weight: -1 }])).rejects.toThrow(
      /family 1 has a weight of -1/,
    );
    await expect(keepTogether(market, [], { by: 'activity' })).rejects.toThrow(/activities/);
  });
});

describe('same activity', () => {
  test('with any lists and activities, every answer is that of exhaustive search', async () => {
    const seen = new Set();
    for (const seed of range(250)) {
      const [spec, die] = [richMarket(seed), dice(seed)];
      const activities = Object.fromEntries(
        spec.schools.map(({ id }) => [id, die.pick(['judo', 'judo', 'chess', 'chess', 'art', null])]),
      );
      const [market, all, families] = [
        Market.from(spec),
        allStableMatchings(spec),
        randomFamilies(spec, die, seed),
      ];
      const uniting = (indices) =>
        all.filter((m) => indices.every((i) => shares(m, families[i].members, activities)));
      const expectMinimalConflict = (conflict) => {
        expect(uniting(conflict)).toEqual([]);
        for (const dropped of conflict)
          expect(uniting(conflict.filter((i) => i !== dropped))).not.toEqual([]);
      };

      const result = await keepTogether(market, families, { activities });
      const optima = minimaOf(all, (m) => weightApart(m, families, activities));
      expect(optima.map(keyOf)).toContain(keyOf(result.matching));
      expect(keyOf(result.matching)).toBe(keyOf(bestForStudents(spec, optima) ?? result.matching));
      expect(result.bound).toBeCloseTo(
        total(families.map(({ weight }) => weight)) - weightApart(optima[0], families, activities),
        9,
      );
      for (const { index, members, status } of result.families) {
        expect(status).toBe(
          shares(result.matching.toMap(), members, activities)
            ? 'together'
            : uniting([index]).length
              ? 'trade-off'
              : 'impossible',
        );
      }
      if (result.conflict) expectMinimalConflict(result.conflict);

      const decision = allTogether(market, families, activities);
      if (decision.answer === 'yes')
        expect([...decision.matchings].map(keyOf).sort()).toEqual(
          uniting([...families.keys()])
            .map(keyOf)
            .sort(),
        );
      if (decision.answer === 'no') expectMinimalConflict(decision.conflict);
      seen
        .add(decision.answer)
        .add(result.method)
        .add(result.conflict && 'conflict');
    }
    expect([...seen]).toEqual(
      expect.arrayContaining(['yes', 'no', 'unknown', 'minimum-cut', 'enumeration', 'conflict']),
    );
  });

  test('Theorem 6: siblings with the same order need no solver, however many matchings there are', async () => {
    const { market, activities, families } = reduction(irvingLeather(16, 'x'), irvingLeather(16, 'y'));
    const result = await keepTogether(market, families, {
      activities,
      solver: { kind: 'local' as const, solve: () => expect.unreachable() },
    });
    expect([result.together, result.method, result.optima.count().count]).toEqual([
      16,
      'minimum-cut',
      195_472n,
    ]);
  });

  test("Theorem 7's reduction is solved as by trying every pair of stable matchings", async () => {
    const methods = new Set();
    for (const seed of range(8)) {
      const die = dice(seed);
      const [first, second] = ['x', 'y'].map((prefix) =>
        seed % 2
          ? irvingLeather(8, prefix)
          : contraryMarket(
              die,
              range(6).map(() => 1),
              6,
              prefix,
            ),
      );
      const names = die.shuffled(second.schools.map(({ id }) => id));
      const rename = (id) => names[id.slice(2)];
      second.schools.forEach((school) => (school.id = rename(school.id)));
      second.students.forEach((student) => (student.preferences = student.preferences.map(rename)));

      const stable = (spec) =>
        seed % 2 ? [...Sublattice.of(Market.from(spec))].map((m) => m.toMap()) : allStableMatchings(spec);
      const [xs, ys] = [first, second].map((spec) =>
        stable(spec).map((m) => [...m.values()].map((id) => id.slice(1))),
      );
      const most = Math.max(
        ...xs.map((x) => Math.max(...ys.map((y) => x.filter((school, a) => school === y[a]).length))),
      );
      const { market, activities, families } = reduction(first, second);
      const result = await keepTogether(market, families, { activities });
      expect(result).toMatchObject({ together: most, bound: most, optimal: true });
      methods.add(result.method);

      const hurried = await keepTogether(market, families, { activities, timeLimit: 0 });
      expect(hurried.bound).toBeGreaterThanOrEqual(most);
      expect(hurried.optimal).toBe(hurried.together === hurried.bound);
    }
    expect(methods).not.toContain('minimum-cut');
  });
});

describe("the paper's lemmas, by the representability checker", () => {
  const apartIn = (figure) => (matching) =>
    figure.siblings.filter((members) => !shares(matching.toMap(), members, activitiesOf(figure))).length;

  test('Lemma 10: on Figure 2, a function whose minima are the activity-stable matchings is not linear', () => {
    const apart = apartIn(figure2);
    for (const [one, other] of [
      [1, 1],
      [0.01, 7],
      [3, 2],
    ]) {
      const objective = (matching) => apart(matching) * (matching.rankOf('a1') === 1 ? one : other);
      expect(checkRepresentability(Market.from(figure2), { objective })).toMatchObject({
        verdict: 'representable',
        linear: false,
      });
    }
  });

  test('Lemma 11: on Figure 5, the number of families apart has a negative second differential', () => {
    const [market, problem] = [Market.from(figure5), { objective: apartIn(figure5) }];
    const { certificate } = checkRepresentability(market, problem);
    expect(certificate).toMatchObject({ violated: 'second-order', differential: -3 });
    expect(checkCertificate(market, problem, certificate).valid).toBe(true);
  });

  test('Lemma 12: on Figure 6, the activity-stable matchings are no sublattice, so by Lemma 6 no minima', () => {
    const market = Market.from(figure6);
    const problem = { objective: () => 0, feasible: (matching) => apartIn(figure6)(matching) === 0 };
    const { certificate } = checkRepresentability(market, problem);
    expect(certificate.violated).toBe('sublattice');
    expect(checkCertificate(market, problem, certificate).valid).toBe(true);
    expect(allTogether(market, figure6.siblings, activitiesOf(figure6)).answer).toBe('unknown');
  });
});
