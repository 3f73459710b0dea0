import {
  allStableMatchings,
  bestForStudents,
  dice,
  egalitarianCost,
  minimaOf,
  type Seating,
  type Spec,
  studentRank,
  sum,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  experiment,
  formatSummary,
  generate,
  reassign,
  summarize,
  twoStage,
  type TwoStageOptions,
} from '../src/index.js';
import { caseOf, feasible, indicesOf, problemOf, seatingOf, seeds } from './cases.js';

interface Changes {
  absentStudents?: string[];
  absentSchools?: string[];
}

/** The absent stay on the lists, where they still count for ranks. */
function stableIn(
  { students, schools }: Spec,
  { absentStudents = [], absentSchools = [] }: Changes,
): Seating[] {
  return allStableMatchings({
    students: students.filter(({ id }) => !absentStudents.includes(id)),
    schools: schools.map((school) =>
      absentSchools.includes(school.id) ? { ...school, capacity: 0 } : school,
    ),
  });
}

describe.each(seeds)('market %i, against exhaustive search', async (seed) => {
  const die = dice(seed);
  const spec = caseOf(seed);
  const firstStage = { absentStudents: seed % 3 === 0 ? [die.pick(spec.students).id] : [] };
  const scenarios = [
    { probability: 0.5, absentStudents: [] },
    { probability: 0.25, absentStudents: [die.pick(spec.students).id] },
    { probability: 0.25, absentSchools: [die.pick(spec.schools).id] },
  ];
  const problem = await problemOf({ ...spec, twoStage: { lambda: 1.5, firstStage, scenarios } });
  const firsts = stableIn(spec, firstStage);
  const seconds = scenarios.map((scenario) => stableIn(spec, scenario));

  const fall = (first: Seating, second: Seating, id: string): number =>
    first.has(id) && second.has(id)
      ? studentRank(spec, id, second.get(id) ?? null) - studentRank(spec, id, first.get(id) ?? null)
      : 0;
  const secondValue = (first: Seating, second: Seating, lambda: number): number =>
    egalitarianCost(spec, second) / 2 +
    lambda * sum(spec.students.map(({ id }) => Math.max(0, fall(first, second, id))));
  const bestSecond = (first: Seating, k: number, lambda: number): Seating =>
    bestForStudents(
      spec,
      minimaOf(seconds[k], (second) => secondValue(first, second, lambda)),
    ) as Seating;
  const expected = (of: (k: number) => number): number =>
    sum(scenarios.map(({ probability }, k) => probability * of(k)));
  const valueIn = (first: Seating, k: number, lambda: number): number =>
    egalitarianCost(spec, first) / 2 + secondValue(first, bestSecond(first, k, lambda), lambda);
  const valueOf = (first: Seating, lambda = 1.5): number => expected((k) => valueIn(first, k, lambda));

  test('the plan, its baselines, its risks and a second stage', async () => {
    const best = bestForStudents(
      spec,
      minimaOf(firsts, (first) => valueOf(first)),
    ) as Seating;
    const result = feasible(await twoStage(problem, { baselines: true, risk: true, scenario: 3 }));
    expect(seatingOf(result.matching)).toEqual(best);
    expect(result.value).toBe(valueOf(best));
    expect(result.baselines).toMatchObject({
      studentOptimal: valueOf(bestForStudents(spec, firsts) as Seating),
      hindsight: expected((k) => Math.min(...firsts.map((first) => valueIn(first, k, 1.5)))),
    });
    expect(result.risk).toEqual(
      [...best.keys()].map((student) => ({
        student,
        chance: expected((k) => Number(fall(best, bestSecond(best, k, 1.5), student) > 0)),
      })),
    );
    expect(seatingOf(result.secondStage?.matching ?? [])).toEqual(bestSecond(best, 2, 1.5));
  });

  test('a list of λ, for the best first stage and for a given one', async () => {
    const lambdas = [0, 0.5, 4];
    const given = die.pick(firsts);
    const valuesWith = async (options: TwoStageOptions): Promise<unknown> =>
      feasible(await twoStage(problem, { lambdas, ...options })).sweep?.map(({ value }) => value);
    expect(await valuesWith({})).toEqual(
      lambdas.map((lambda) => Math.min(...firsts.map((first) => valueOf(first, lambda)))),
    );
    expect(await valuesWith({ given: indicesOf(spec, given) })).toEqual(
      lambdas.map((lambda) => valueOf(given, lambda)),
    );
  });

  test('reassign, from a scenario or from the same changes by name', async () => {
    const first = die.pick(firsts);
    for (const [k, scenario] of scenarios.entries()) {
      const second = bestSecond(first, k, 1.5);
      const result = await reassign(problem, indicesOf(spec, first), { scenario: k + 1 });
      expect(seatingOf(result.matching)).toEqual(second);
      expect(result).toMatchObject({
        value: secondValue(first, second, 1.5),
        arrived: [...second.keys()].filter((id) => !first.has(id)),
        left: [...first.keys()].filter((id) => !second.has(id)),
      });
      const directionOf = (id: string): string =>
        second.get(id) === null ? 'out' : fall(first, second, id) > 0 ? 'down' : 'up';
      expect(result.moved.map(({ student, direction }) => [student, direction])).toEqual(
        [...second.keys()].filter((id) => fall(first, second, id) !== 0).map((id) => [id, directionOf(id)]),
      );
      expect((await reassign(problem, indicesOf(spec, first), scenario)).matching).toEqual(result.matching);
    }
  });
});

describe('sampling', async () => {
  const district = await generate('district');
  const rates = { leaveStudents: 0.1, leaveSchools: 0.1 };

  test('the value is measured on scenarios that the plan has not seen', async () => {
    const result = feasible(await twoStage(district, { ...rates, samples: 20, freshSamples: 300 }));
    const [low, high] = result.interval ?? [];
    expect(result).toMatchObject({ scenarios: 20, sampling: { freshSamples: 300 } });
    expect(result.value).toBeCloseTo(((low as number) + (high as number)) / 2);
    expect(result.inSampleValue).not.toBe(result.value);
    expect(formatSummary(summarize(result))).toContain('on 300 fresh scenarios');
  });

  test('progress is one run from start to end', async () => {
    const seen: { done: number; total: number }[] = [];
    const options = { ...rates, samples: 50, lambdas: [1, 2], baselines: true, replications: 2 };
    await twoStage(district, { ...options, onProgress: (progress) => seen.push(progress) });
    const done = seen.map((progress) => progress.done);
    expect(done).toEqual(done.toSorted((a, b) => a - b));
    expect(new Set(seen.map(({ total }) => total))).toEqual(new Set([done.at(-1)]));
  });

  test('a signal stops it', async () => {
    const controller = new AbortController();
    const options = {
      ...rates,
      samples: 1e7,
      signal: controller.signal,
      onProgress: () => controller.abort(new Error('enough')),
    };
    await expect(twoStage(district, options)).rejects.toThrow('enough');
  });

  test.each<[TwoStageOptions, RegExp]>([
    [{ ...rates, epsilon: 1e-4 }, /within reach; those guarantee `epsilon: 0\.\d+`$/],
    [{ ...rates, epsilon: 1, samples: 5 }, /not both/],
    [{ ...rates, alpha: 0.1 }, /`alpha` needs `epsilon`/],
    [{ samples: 5 }, /needs a rate/],
    [{ scenario: 5 }, /they go from 1 to 4/],
  ])('%j is refused', (options, cause) => expect(twoStage(district, options)).rejects.toThrow(cause));
});

test('in the experiment, hindsight is never beaten and the gain is a difference', async () => {
  const { points } = await experiment({ size: 12, samples: 100, freshSamples: 100, lambdas: [0.5, 2] });
  expect(points.map(({ lambda }) => lambda)).toEqual([0.5, 2]);
  for (const { hindsight, twoStage: ours, firstStageOnly, gain } of points) {
    expect(hindsight.value).toBeLessThanOrEqual(ours.value + 1e-9);
    expect(gain.value).toBeCloseTo(firstStageOnly.value - ours.value);
  }
});
