import { Market, Matching } from '@smcut/lattice';
import {
  checkRepresentability,
  minimize,
  sum,
  times,
  twoStudentCost,
  weighted,
} from '@smcut/representability';
import {
  allStableMatchings,
  bestForStudents,
  dice,
  egalitarianCost,
  irvingLeather,
  keyOf,
  marketOf,
  minimaOf,
  pairsOf,
  range,
  richMarket,
  studentRank,
  sum as total,
  unionOf,
} from '@smcut/testkit';
import { expect, test } from 'vitest';
import {
  averageRank,
  baselines,
  evaluate,
  noCost,
  planFirstStage,
  reassign,
  sweepLambda,
} from '../src/index.js';

const restricted = (spec, { absentStudents = [], absentSchools = [], capacities = [] }) => ({
  students: spec.students.filter(({ id }) => !absentStudents.includes(id)),
  schools: spec.schools.map((school) => ({
    ...school,
    capacity: absentSchools.includes(school.id)
      ? 0
      : (capacities.find((change) => change.school === school.id)?.capacity ?? school.capacity),
  })),
});
const rows = (seating) => [...seating].map(([student, school]) => ({ student, school }));

/** A term, with the same thing written from its definition. */
function randomCost(spec, die) {
  const table = {};
  const unit = die.pick([0.1, 0.1, Math.SQRT2]);
  const price = (a, b) => (table[[a, b]] ??= die.between(-20, 20) * unit);
  const priced = (m) => total(pairsOf(m).map(([a, b]) => price(a, b)));
  const [a, b] = die.shuffled(spec.students).map(({ id }) => id);
  const rank = (m, id) => studentRank(spec, id, m.get(id) ?? null);
  return die.pick([
    [averageRank(), (m) => egalitarianCost(spec, m) / 2],
    [noCost(), () => 0],
    [weighted(price), priced],
    [weighted(price), priced],
    [
      sum([
        weighted(price),
        times(
          1.5,
          twoStudentCost(a, b, (x, y) => (x.rank - y.rank) ** 2),
        ),
      ]),
      (m) => priced(m) + 1.5 * (rank(m, a) - rank(m, b)) ** 2,
    ],
  ]);
}

function randomCase(seed) {
  const die = dice(seed);
  const spec = richMarket(seed);
  const some = (agents, chance) => (die.next() < chance ? [die.pick(agents).id] : []);
  const changes = (chance) => ({
    absentStudents: some(spec.students, chance),
    absentSchools: some(spec.schools, chance),
    capacities: some(spec.schools, chance / 2).map((school) => ({ school, capacity: die.between(0, 2) })),
  });
  const shares = range(3).map(() => die.between(1, 4));
  const scenarios = shares.map((share) => ({ ...changes(0.4), probability: share / total(shares) }));
  const [[firstCost, c1], [secondCost, c2]] = [randomCost(spec, die), randomCost(spec, die)];
  const scores = seed % 5 ? undefined : (student, _, rank) => 0.3 * student.length * Math.floor(rank / 2);
  const problem = {
    market: Market.from(spec),
    firstStage: changes(0.15),
    firstCost,
    secondCost,
    lambda: die.pick([0, 0.25, 1 / 3, 1, 2]),
    scores,
  };

  const score = (m, id) =>
    (scores ?? ((_, __, rank) => rank))(id, m.get(id), studentRank(spec, id, m.get(id)));
  const loss = (first, second, id) =>
    first.has(id) && second.has(id) ? Math.max(0, score(second, id) - score(first, id)) : 0;
  const drop = (first, second) => total(spec.students.map(({ id }) => loss(first, second, id)));
  const firsts = allStableMatchings(restricted(spec, problem.firstStage));
  const seconds = scenarios.map((scenario) => allStableMatchings(restricted(spec, scenario)));
  const bestOf = (stage, all, value) => bestForStudents(restricted(spec, stage), minimaOf(all, value));
  const response = (first, k, lambda = problem.lambda) =>
    bestOf(scenarios[k], seconds[k], (m) => c2(m) + lambda * drop(first, m));
  const worth = (first, k, lambda = problem.lambda) =>
    c1(first) + Math.min(...seconds[k].map((m) => c2(m) + lambda * drop(first, m)));
  const mean = (value) => total(scenarios.map(({ probability }, k) => probability * value(k)));
  const bestFirst = (value) => bestOf(problem.firstStage, firsts, value);
  return { spec, problem, scenarios, firsts, c1, c2, loss, drop, response, worth, mean, bestFirst };
}
const cases = range(120).map(randomCase);

test('the plan, its split and its second stages are those of exhaustive search', async () => {
  let beatsFirstStageOnly = 0;
  for (const { problem, scenarios, c1, c2, drop, response, worth, mean, bestFirst } of cases) {
    const best = bestFirst((first) => mean((k) => worth(first, k)));
    const plan = await planFirstStage(problem, scenarios);
    expect(keyOf(plan.matching)).toBe(keyOf(best));
    expect(plan.value).toBeCloseTo(
      mean((k) => worth(best, k)),
      9,
    );
    expect(plan.firstCost).toBeCloseTo(c1(best), 9);
    expect(plan.secondCost).toBeCloseTo(
      mean((k) => c2(response(best, k))),
      9,
    );
    expect(plan.downgrades).toBeCloseTo(
      mean((k) => drop(best, response(best, k))),
      9,
    );
    expect(keyOf(plan.secondStage(1).matching)).toBe(keyOf(response(best, 1)));
    if (keyOf(best) !== keyOf(bestFirst(c1))) beatsFirstStageOnly++;
  }
  expect(beatsFirstStageOnly).toBeGreaterThan(10);
});

test('a sweep gives the optimum at each lambda', async () => {
  for (const { problem, scenarios, worth, mean, bestFirst } of cases.slice(0, 40)) {
    for (const { lambda, matching, value } of await sweepLambda(problem, scenarios, [3, 0.1, 0.7])) {
      const best = bestFirst((first) => mean((k) => worth(first, k, lambda)));
      expect(keyOf(matching)).toBe(keyOf(best));
      expect(value).toBeCloseTo(
        mean((k) => worth(best, k, lambda)),
        9,
      );
    }
  }
});

test('evaluations, risks and baselines are those of exhaustive search', async () => {
  for (const { spec, problem, scenarios, firsts, c1, loss, response, worth, mean, bestFirst } of cases) {
    const valueOf = (first) => mean((k) => worth(first, k));
    const any = firsts.at(-1);
    const evaluation = await evaluate(problem, rows(any), scenarios);
    expect(evaluation).toMatchObject({ value: expect.closeTo(valueOf(any), 9), interval: null });
    const responses = scenarios.map((_, k) => response(any, k));
    spec.students.forEach(({ id }, i) =>
      expect(evaluation.risks[i]).toBeCloseTo(
        mean((k) => Number(loss(any, responses[k], id) > 0)),
        9,
      ),
    );

    const { studentOptimal, schoolOptimal, firstStageOnly, hindsight } = await baselines(problem, scenarios);
    const rankSum = (m) => total([...m].map(([a, b]) => studentRank(spec, a, b)));
    expect(studentOptimal.value).toBeCloseTo(valueOf(bestFirst(rankSum)), 9);
    expect(schoolOptimal.value).toBeCloseTo(valueOf(bestFirst((m) => -rankSum(m))), 9);
    expect(firstStageOnly.value).toBeCloseTo(valueOf(bestFirst(c1)), 9);
    expect(hindsight.value).toBeCloseTo(
      mean((k) => Math.min(...firsts.map((first) => worth(first, k)))),
      9,
    );
  }
});

test('constraints bind the first stage', async () => {
  for (const { problem, scenarios, firsts, worth, mean } of cases.slice(0, 30)) {
    const [student, school] = pairsOf(firsts.at(-1))[0];
    const plan = await planFirstStage({ ...problem, forced: [{ student, school }] }, scenarios);
    const allowed = firsts.filter((first) => first.get(student) === school);
    expect(plan.value).toBeCloseTo(Math.min(...allowed.map((first) => mean((k) => worth(first, k)))), 9);
  }
});

test('Lemma 13: on the disjoint union, the objective is representable and has the same minimum', async () => {
  const scenario = { absentStudents: ['a0'], absentSchools: ['b0'] };
  const away = { absentStudents: ['later-a0'], absentSchools: ['later-b0'] };
  const union = Market.from(unionOf(irvingLeather(4), irvingLeather(4, 'later-'))).subMarket(away);
  const downgrades = (m) =>
    total([1, 2, 3].map((i) => Math.max(0, m.rankOf(`later-a${i}`) - m.rankOf(`a${i}`))));
  const price = (a, b) => (7 * a.at(-1) + 3 * b.at(-1) ** 2) % 5;
  const objective = (m) => weighted(price).evaluate(m) + 0.5 * downgrades(m);
  const { verdict, linear, expansion } = checkRepresentability(union, { objective });
  expect([verdict, linear]).toEqual(['representable', false]);
  const problem = {
    market: Market.from(irvingLeather(4)),
    firstCost: weighted(price),
    secondCost: weighted(price),
    lambda: 0.5,
  };
  expect((await planFirstStage(problem, [scenario])).value).toBe(minimize(union, expansion).values[0]);
});

test('Theorem 9: the optimum counts vertex covers', async () => {
  for (const seed of range(8)) {
    const edges = dice(seed)
      .shuffled(range(5).flatMap((v) => range(v).map((u) => `${u}${v}`)))
      .slice(0, 2 + seed);
    const ends = edges.flatMap((edge) => [...edge].map((vertex) => [`${vertex}@${edge}`, edge]));
    const spec = marketOf(
      { ...Object.fromEntries(ends), a: `${edges.join(' ')} b b1`, a1: 'b1 b2', a2: 'b2 b1' },
      {
        ...Object.fromEntries(edges.map((edge) => [edge, `${edge[0]}@${edge} ${edge[1]}@${edge} a`])),
        b: 'a',
        b1: 'a a2 a1',
        b2: 'a1 a2',
      },
    );
    const scenarios = range(32).map((set) => ({
      absentSchools: ['b'],
      absentStudents: ends.map(([id]) => id).filter((id) => !((set >> id[0]) & 1)),
    }));
    const covers = range(32).filter((set) =>
      edges.every((edge) => ((set >> edge[0]) | (set >> edge[1])) & 1),
    ).length;
    const plan = await planFirstStage(
      { market: Market.from(spec), firstCost: noCost(), secondCost: noCost() },
      scenarios,
    );
    expect(plan.value * 16).toBe(covers);
  }
});

const small = Market.from(
  marketOf({ a: 'x y', b: 'x y', c: 'y z', d: 'z', e: 'z' }, { x: 'b a', y: 'a b c', z: 'c d e' }),
);

test('reassign takes an unstable first round, and says who moves', () => {
  const problem = { market: small, secondCost: noCost(), lambda: 2, firstStage: { absentStudents: ['e'] } };
  const first = rows(Object.entries({ a: 'x', b: 'y', d: 'z' }));
  const { changes, value, downgrades } = reassign(problem, first, {});
  expect(changes.map(({ student, direction }) => `${student} ${direction}`)).toEqual([
    'a down',
    'b up',
    'c up',
    'd out',
    'e arrived',
  ]);
  expect([value, downgrades]).toEqual([4, 2]);
  expect(reassign(problem, first, { absentStudents: ['d'] }).changes).toContainEqual({
    student: 'd',
    from: 'z',
    to: null,
    direction: 'left',
  });
});

test.each([
  [{}, [], /no scenarios/],
  [{}, [{ probability: 0.5 }, { probability: 0.3 }], /add up to 0.8/],
  [{}, [{ probability: 1.5 }, { probability: -0.5 }], /scenario 2 has a probability of -0.5/],
  [{}, [{ probability: 1 }, {}], /scenario 2 has no probability/],
  [{}, [{ absentStudents: ['nobody'] }], /no student "nobody"/],
  [{}, [{ capacities: [{ school: 'x', capacity: -1 }] }], /capacity of -1/],
  [{}, [{}, { absentStudents: new Set(['a']) }], /scenario 2 must list who is absent in an array/],
  [{}, [{ absentSchools: 'x' }], /scenario 1 must list who is absent in an array/],
  [{ secondCost: () => 0 }, [{}], /secondCost must be a term/],
  [{ lambda: -1 }, [{}], /lambda/],
  [{ scores: (_, __, rank) => -rank }, [{}], /score of a falls from -1 to -2 at y/],
])('bad problem %# is refused with its cause', async (fields, scenarios, message) => {
  await expect(planFirstStage({ market: small, ...fields }, scenarios)).rejects.toThrow(message);
});

test('an unstable first stage cannot be evaluated', async () => {
  await expect(evaluate({ market: small }, Matching.from(small, []), [{}])).rejects.toThrow(
    /not stable: see a and x/,
  );
});
