import { Market } from '@smcut/lattice';
import { contraryMarket, dice, irvingLeather, keyOf, marketOf, range } from '@smcut/testkit';
import { afterAll, describe, expect, test } from 'vitest';
import {
  baselines,
  evaluate,
  experiment,
  fresh,
  noCost,
  optimalityGap,
  planFirstStage,
  sampled,
  sampleSize,
} from '../src/index.js';
import { threadPool } from '../src/threads.js';

describe('where the true optimum is known', async () => {
  const spec = irvingLeather(4);
  const problem = { market: Market.from(spec), lambda: 1, firstCost: noCost() };
  const rates = { leaveStudents: 0.25, leaveSchools: 0.25 };
  const everyScenario = range(256).map((set) => {
    const absentStudents = range(4).filter((a) => (set >> a) & 1);
    const absentSchools = range(4).filter((b) => (set >> (4 + b)) & 1);
    const gone = absentStudents.length + absentSchools.length;
    return { absentStudents, absentSchools, probability: 0.25 ** gone * 0.75 ** (8 - gone) };
  });
  const truth = await planFirstStage(problem, everyScenario);
  const trueValue = async (matching) => (await evaluate(problem, matching, everyScenario)).value;

  test('the sample size follows its formula, and is far below Lemma 14', () => {
    const { samples, paperSamples, reachableEpsilon } = sampleSize(problem, {
      epsilon: 0.5,
      alpha: 0.1,
      limit: 100,
    });
    expect(samples).toBe(Math.ceil((12 ** 2 * Math.log(10 / 0.1)) / (2 * 0.5 ** 2)));
    expect(paperSamples).toBe(
      Math.ceil(((16 * (2.5 + 4)) ** 2 * (4 * Math.log(3.88) - Math.log(0.1))) / 0.5 ** 2),
    );
    expect(reachableEpsilon).toBeCloseTo(0.5 * Math.sqrt(samples / 100), 2);
  });

  test('the ε guarantee holds, on a problem where one sample is not enough', async () => {
    const misses = async (count) => {
      const plans = await Promise.all(
        range(30).map((seed) => planFirstStage(problem, sampled(rates, { count, seed }))),
      );
      const values = await Promise.all(plans.map(({ matching }) => trueValue(matching)));
      return values.filter((value) => value > truth.value + 0.4).length;
    };
    expect(await misses(sampleSize(problem, { epsilon: 0.4, alpha: 0.1 }).samples)).toBeLessThanOrEqual(3);
    expect(await misses(1)).toBeGreaterThan(3);
  });

  test('intervals cover the true value about 95% of the time', async () => {
    let covered = 0;
    for (const seed of range(200)) {
      const [low, high] = (await evaluate(problem, truth.matching, sampled(rates, { count: 100, seed })))
        .interval;
      if (low <= truth.value && truth.value <= high) covered++;
    }
    expect(covered).toBeGreaterThan(180);
    expect(covered).toBeLessThan(199);
  });

  test('the gap bound is above the true gap, and close to it', async () => {
    const poor = (await planFirstStage({ ...problem, lambda: 0 }, [{}])).matching;
    const gap = (await trueValue(poor)) - truth.value;
    const { bound } = await optimalityGap(problem, poor, sampled(rates, { count: 500 }));
    expect(bound).toBeGreaterThan(gap);
    expect(bound).toBeLessThan(1.15 * gap);
  });
});

describe('distributions', () => {
  const market = Market.from(marketOf({ rival: 'x', a: 'x' }, { x: 'rival a' }));
  const problem = { market, firstStage: { absentStudents: ['rival'] } };
  const riskOfA = async (distribution) =>
    (await evaluate(problem, [{ student: 'a', school: 'x' }], sampled(distribution, { count: 20_000 })))
      .risks[1];

  test.each([
    [{ arriveStudents: 0.3 }, 0.3],
    [{ leaveStudents: (id) => (id === 'rival' ? 0.9 : 0.5) }, 0.05],
    [{ arriveStudents: 0, leaveSchools: 0.2 }, 0.2],
    [{ capacityShock: { rate: 0.4, factor: 2 } }, 0.6],
    [(random) => ({ absentStudents: random() < 0.25 ? ['rival'] : [] }), 0.75],
  ])('distribution %# gives the risk that its chances imply', async (distribution, risk) => {
    expect(Math.abs((await riskOfA(distribution)) - risk)).toBeLessThan(0.012);
  });

  test('bad rates and counts are refused', async () => {
    await expect(riskOfA({ leaveStudents: 25 })).rejects.toThrow(/leaveStudents must be a probability/);
    expect(() => sampled({}, { count: 0 })).toThrow(/number of samples/);
    expect(() => sampleSize(problem, { epsilon: 0, alpha: 0.1 })).toThrow(/epsilon/);
  });
});

describe('long runs', () => {
  const market = Market.from(
    contraryMarket(
      dice(1),
      range(20).map(() => 2),
      40,
    ),
  );
  const problem = { market, lambda: Math.SQRT2 };
  const sample = sampled({ leaveStudents: 0.05, leaveSchools: 0.05 }, { count: 30_000, seed: 7 });
  const pool = threadPool(3, new URL('../dist/worker.js', import.meta.url));
  afterAll(() => pool.close());

  test('give the same answer on any number of threads', async () => {
    let chunksByHelpers = 0;
    const run = async (job) => {
      const share = await pool.run(job);
      chunksByHelpers += share.chunks.filter(Boolean).length;
      return share;
    };
    const answers = [];
    for (const threads of [undefined, { size: pool.size, run }]) {
      const plan = await planFirstStage(problem, sample, { threads });
      answers.push([
        keyOf(plan.matching),
        plan.value,
        plan.downgrades,
        await evaluate(problem, plan.matching, fresh(sample), { threads }),
      ]);
    }
    expect(answers[1]).toEqual(answers[0]);
    expect(chunksByHelpers).toBeGreaterThan(0);
  });

  test('report progress, and stop on a signal', async () => {
    const reports = [];
    await baselines(problem, fresh(sample, 500), { onProgress: (progress) => reports.push(progress) });
    expect(reports.at(-1)).toEqual({ done: 500, total: 500 });
    const controller = new AbortController();
    const options = {
      threads: pool,
      signal: controller.signal,
      onProgress: () => controller.abort(new Error('enough')),
    };
    await expect(planFirstStage(problem, fresh(sample, 1e9), options)).rejects.toThrow('enough');
  });
});

test.each([1, 3])('in the experiment on %d markets, hindsight bounds all the rest', async (markets) => {
  const { points } = await experiment({
    size: 12,
    lambdas: [0.5, 2],
    samples: 200,
    freshSamples: 200,
    markets,
  });
  expect(points.map(({ lambda }) => lambda)).toEqual([0.5, 2]);
  for (const { twoStage, studentOptimal, schoolOptimal, firstStageOnly, hindsight, gain } of points) {
    for (const other of [twoStage, studentOptimal, schoolOptimal, firstStageOnly])
      expect(hindsight.value).toBeLessThanOrEqual(other.value);
    expect(gain.value).toBeCloseTo(firstStageOnly.value - twoStage.value, 9);
    expect(twoStage.interval[0]).toBeLessThan(twoStage.value);
  }
});

test('a bare market, or rates without a count, are named as the fault', async () => {
  const market = Market.from(irvingLeather(2));
  await expect(planFirstStage(market, [{}])).rejects.toThrow(/\{ market, /);
  await expect(planFirstStage({ market }, { leaveStudents: 0.1 })).rejects.toThrow(/sampled\(/);
});
