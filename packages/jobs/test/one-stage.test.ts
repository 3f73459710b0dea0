import {
  allStableMatchings,
  bestForStudents,
  blockingPairsOf,
  dice,
  egalitarianCost,
  keyOf,
  marketOf,
  minimaOf,
  pairsOf,
  schoolRank,
  type Seating,
  studentRank,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  check,
  compare,
  explain,
  formatSummary,
  generate,
  lattice,
  type MarketName,
  markets,
  mincut,
  type ObjectiveName,
  posetDot,
  siblings,
  solve,
  summarize,
  tablesOf,
  validate,
  verify,
} from '../src/index.js';
import { isTogether, valuesOf, caseOf, feasible, indicesOf, problemOf, seatingOf, seeds } from './cases.js';

describe.each(seeds)('market %i, against exhaustive search', async (seed) => {
  const spec = caseOf(seed);
  const problem = await problemOf(spec);
  const all = allStableMatchings(spec);
  const top = bestForStudents(spec, all) as Seating;
  const optimaOf = (name: ObjectiveName, among = all): Seating[] =>
    minimaOf(among, (seating) => valuesOf(spec, seating)[name]);
  const movers = (seating: Seating): string[] =>
    [...top.keys()].filter((id) => top.get(id) !== seating.get(id));

  test('compare and solve find the optimum that students like best', async () => {
    const { objectives } = feasible(await compare(problem));
    expect(objectives).toHaveLength(8);
    for (const { objective, value, moved, meanRank, matched, siblingsTogether } of objectives) {
      const best = bestForStudents(spec, optimaOf(objective)) as Seating;
      const values = valuesOf(spec, best);
      const solved = feasible(await solve(problem, { objectives: [objective] }));
      expect(seatingOf(solved.matching)).toEqual(best);
      expect(solved.values).toEqual([value]);
      if (typeof value === 'number') expect(value).toBeCloseTo(values[objective] as number);
      expect(moved.map(({ student }) => student)).toEqual(movers(best));
      expect(meanRank * matched).toBeCloseTo(values['student-optimal'] as number);
      expect(siblingsTogether).toBe(3 - (values.siblings as number));
    }
  });

  test.each(['equal-sides', 'balanced'] as const)('solve chooses among the optima of %s', async (hard) => {
    const { values } = feasible(await solve(problem, { objectives: [hard, 'weighted'] }));
    const best = valuesOf(spec, optimaOf('weighted', optimaOf(hard))[0]);
    expect(values).toEqual([best[hard], best.weighted]);
  });

  test('constraints are met, or reported as impossible', async () => {
    const die = dice(seed);
    const [student, school] = die.pick(pairsOf(die.pick(all)));
    for (const maxRank of [1, 2, 3, 4]) {
      const allowed = all.filter(
        (seating) =>
          seating.get(student) !== school &&
          pairsOf(seating).every(([a, b]) => studentRank(spec, a, b) <= maxRank),
      );
      const { matching } = await solve(problem, {
        objectives: ['egalitarian'],
        forbidden: [{ student, school }],
        maxRank,
      });
      expect(matching && seatingOf(matching)).toEqual(
        bestForStudents(spec, optimaOf('egalitarian', allowed)) ?? null,
      );
    }
  });

  test('lattice counts, lists and samples the stable matchings', () => {
    const keys = all.map(keyOf).sort();
    const result = lattice(problem, { list: 1000 });
    expect(result).toMatchObject({
      stableMatchings: String(all.length),
      stablePairs: new Set(all.flatMap(pairsOf).map(String)).size,
      movableStudents: new Set(all.flatMap(movers)).size,
    });
    expect(result.matchings?.map(({ matching }) => keyOf(seatingOf(matching))).sort()).toEqual(keys);
    const drawn = lattice(problem, { sample: 5, seed }).matchings ?? [];
    expect(drawn.filter(({ matching }) => keys.includes(keyOf(seatingOf(matching))))).toHaveLength(5);
  });

  test('verify finds the pairs that block when a student loses their seat', () => {
    expect(verify(problem, indicesOf(spec, top)).stable).toBe(true);
    const broken = new Map([...top, [pairsOf(top)[0][0], null]]);
    expect(verify(problem, indicesOf(spec, broken))).toMatchObject({
      stable: false,
      blockingPairs: blockingPairsOf(spec, broken),
    });
  });

  test('explain gives every stable seat, and a cut-off that each better school turned on', async () => {
    const given = dice(seed).pick(all);
    for (const { id } of spec.students) {
      const { school, stableSchools, choices } = feasible(
        await explain(problem, { student: id, given: indicesOf(spec, given) }),
      );
      expect(school).toBe(given.get(id));
      expect(new Set(stableSchools)).toEqual(new Set(all.flatMap((seating) => seating.get(id) ?? [])));
      for (const { school: wanted, cutoff, priority } of choices.filter(({ status }) => status === 'full')) {
        const admitted = pairsOf(given).filter(([, b]) => b === wanted);
        expect(cutoff).toBe(Math.max(...admitted.map(([a, b]) => schoolRank(spec, a, b))));
        expect(priority).toBeGreaterThan(cutoff as number);
      }
    }
  });

  test.each([
    ['school', 'id'],
    ['activity', 'activity'],
  ] as const)('siblings by %s', async (by, field) => {
    const united = (seating: Seating): number =>
      spec.siblings.filter((family) => isTogether(spec, seating, family, field)).length;
    const [best] = minimaOf(all, (seating) => [-united(seating), egalitarianCost(spec, seating)]);
    const result = feasible(await siblings(problem, { by, objectives: ['egalitarian'] }));
    expect(result).toMatchObject({
      together: united(best),
      baseline: united(top),
      values: [egalitarianCost(spec, best)],
      optimal: true,
    });
    const found = seatingOf(result.matching);
    expect(result.families).toMatchObject(
      spec.siblings.map((members) => {
        const possible = all.some((seating) => isTogether(spec, seating, members, field));
        const status = isTogether(spec, found, members, field)
          ? 'together'
          : possible
            ? 'trade-off'
            : 'impossible';
        return { members, status, schools: members.map((child) => found.get(child)) };
      }),
    );
  });

  test('check finds a sum over pairs linear, and minimises it', () => {
    const objective = (seating: Seating): number => egalitarianCost(spec, seating);
    expect(check(problem, { objective })).toMatchObject({
      representable: true,
      linear: true,
      minimum: Math.min(...all.map(objective)),
    });
  });
});

const twoSwaps = marketOf(
  { a: 'w x', b: 'x w', c: 'y z', d: 'z y' },
  { w: 'b a', x: 'a b', y: 'd c', z: 'c d' },
);

test('check refutes a cost that needs two independent changes', async () => {
  const result = check(await problemOf(twoSwaps), {
    objective: (seats) => Number(seats.get('a') === 'x' && seats.get('c') === 'z'),
  });
  expect(result).toMatchObject({ representable: false, violated: 'second-order', minimum: null });
  expect(formatSummary(summarize(result))).toContain('cost 1 more together than apart');
});

test('explain refuses a matching that is not stable', async () => {
  await expect(
    explain(await problemOf(twoSwaps), { student: 'a', given: Int32Array.of(-1, 1, 2, 3) }),
  ).rejects.toThrow('not stable');
});

test('validate counts one-sided mentions out', async () => {
  const problem = await problemOf(marketOf({ a: 'x y', b: 'x' }, { x: 'a', y: 'a b' }));
  expect(validate(problem)).toMatchObject({ preferences: 3, acceptablePairs: 2, studentsWithoutOptions: 1 });
});

test('mincut gives either extreme side, or the path that no cut stops', () => {
  const path = (...capacity: number[]) => ({
    nodeCount: 3,
    source: 0,
    sink: 2,
    from: Int32Array.of(0, 1),
    to: Int32Array.of(1, 2),
    capacity: Float64Array.from(capacity),
  });
  expect(mincut(path(2, 2))).toMatchObject({ value: 2, sourceSide: [1] });
  expect(mincut(path(2, 2), { largest: true, flow: true })).toMatchObject({
    sourceSide: [1, 2],
    flow: [2, 2],
  });
  expect(mincut(path(Infinity, Infinity))).toMatchObject({ value: null, infinitePath: [1, 2, 3] });
});

test('ids stay text in summaries, drawings and tables', async () => {
  const odd = 'a"\u001b[2J';
  const problem = await problemOf(
    JSON.parse(JSON.stringify(twoSwaps).replaceAll('"a"', JSON.stringify(odd))),
  );
  const result = await solve(problem, { objectives: ['school-optimal'] });
  expect(formatSummary(summarize(result))).toContain('a"\\u001b[2J');
  expect(posetDot(lattice(problem, { poset: true }).poset ?? [])).toContain('a\\" [2J: w → x');
  expect([...tablesOf(result, problem)[0].rows][0]).toEqual([odd, 'x', 2]);
});

describe('generate', () => {
  test.each(Object.keys(markets) as MarketName[])('%s is a sound market, and repeats', async (name) => {
    const options = name === 'city' ? { students: 2000 } : {};
    const problem = await generate(name, options);
    expect(validate(problem).studentsWithoutOptions).toBe(0);
    expect(await generate(name, options)).toEqual(problem);
  });

  test('makes markets rich in rotations', async () => {
    expect(lattice(await generate('irving-leather', { students: 8 }))).toMatchObject({
      rotations: 28,
      stableMatchings: '268',
    });
    const [opposed, random] = [await generate('opposed'), await generate('random')].map(
      (problem) => lattice(problem).rotations,
    );
    expect(opposed).toBeGreaterThan(3 * random);
  });

  test('the objectives disagree on the district', async () => {
    const { objectives } = feasible(await compare(await generate('district')));
    expect(new Set(objectives.map(({ moved }) => JSON.stringify(moved))).size).toBeGreaterThan(5);
  });
});
