import { checkStability, Market, Sublattice } from '@smcut/lattice';
import {
  egalitarian,
  generous,
  minRegret,
  studentOptimal,
  sum,
  twoStudentCost,
  weighted,
} from '@smcut/representability';
import {
  allStableMatchings,
  contraryMarket,
  dice,
  irvingLeather,
  minimaOf,
  pairsOf,
  range,
  richMarket,
  schoolRank,
  studentRank,
  sum as total,
  unionOf,
} from '@smcut/testkit';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Bisection } from '../src/bisect.js';
import { formulaOfTerm, Target } from '../src/formula.js';
import { balanced, equalSides, minimizeExactly } from '../src/index.js';
import { listingWork } from '../src/list.js';
import { Tally } from '../src/tally.js';
import { threadSolver } from '../src/threads.js';

vi.mock('../src/list.js', { spy: true });
afterEach(() => {
  vi.restoreAllMocks();
  vi.mocked(listingWork).mockReset();
});

function leaveOnly(method) {
  if (method !== 'enumeration') vi.mocked(listingWork).mockReturnValue(Infinity);
  if (method === 'integer-program') vi.spyOn(Bisection.prototype, 'run').mockResolvedValue(false);
}

const tangled = (seed) =>
  unionOf(irvingLeather(8), contraryMarket(dice(seed), [1, 1, 1, 1], 4, 'x'), irvingLeather(2, 'y'));

const workerUrl = new URL('../dist/worker.js', import.meta.url);

function tangle(spec, die, count) {
  const ids = spec.students.map(({ id }) => id);
  return sum(
    range(count).map(() => {
      const table = {};
      return twoStudentCost(
        die.pick(ids),
        die.pick(ids),
        (x, y) => (table[[x.rank, y.rank]] ??= die.between(0, 9) / 10),
      );
    }),
  );
}

test('equal-sides and balanced are those of exhaustive search', async () => {
  for (const seed of range(60)) {
    const spec = richMarket(seed);
    const sides = allStableMatchings(spec).map((m) =>
      [studentRank, schoolRank].map((rank) => total(pairsOf(m).map(([a, b]) => rank(spec, a, b)))),
    );
    const market = Market.from(spec);
    expect((await minimizeExactly(market, equalSides())).values).toEqual([
      Math.min(...sides.map(([s, t]) => Math.abs(s - t))),
    ]);
    expect((await minimizeExactly(market, balanced())).values).toEqual([
      Math.min(...sides.map(([s, t]) => Math.max(s, t))),
    ]);
  }
});

// Listing and bisection would take all these small markets, so they are switched off in turn.
describe.each([
  ['enumeration', 60, (seed) => richMarket(seed)],
  ['branch-and-bound', 12, tangled],
  ['integer-program', 12, tangled],
])('by %s', (method, seeds, specOf) => {
  test('any list of objectives is minimised in turn, and ties favour the students', async () => {
    const methods = new Set();
    leaveOnly(method);
    for (const seed of range(seeds)) {
      const [spec, die] = [specOf(seed), dice(seed)];
      const lattice = Sublattice.of(Market.from(spec));
      const hard = [equalSides(), balanced(), tangle(spec, die, 6)][seed % 3];
      const easy = [
        minRegret(),
        generous(),
        weighted((a, b) => (3 * a.charCodeAt(a.length - 1) + b.charCodeAt(b.length - 1) ** 2) % 4),
        egalitarian(),
      ][seed % 4];
      const objectives = seed % 5 === 4 ? [easy, hard] : [hard, easy];
      const key = (matching) =>
        [...objectives, studentOptimal()].flatMap((objective) => {
          const value = objective.evaluate(matching);
          return Array.isArray(value) ? range(10).map((i) => value[9 - i] ?? 0) : Math.round(value * 10);
        });
      const result = await minimizeExactly(lattice, objectives);
      expect(key(result.matching)).toEqual(key(minimaOf([...lattice], key)[0]));
      expect(result).toMatchObject({ optimal: true, proven: 2, bound: null });
      methods.add(result.method);
    }
    expect(methods).toContain(method);
  });
});

describe('by branch and bound', () => {
  test('two objectives in turn are those of exhaustive search', async () => {
    for (const seed of range(60)) {
      const spec = seed % 3 ? richMarket(seed) : unionOf(irvingLeather(8), irvingLeather(2, 'y'));
      const lattice = Sublattice.of(Market.from(spec));
      const terms = [tangle(spec, dice(seed), 1 + (seed % 7)), tangle(spec, dice(-seed), 9)];
      const key = (matching) => terms.map((term) => Math.round(10 * term.evaluate(matching)));
      const objectives = terms.map((term) => formulaOfTerm(lattice, term).maxima);
      const bisection = new Bisection(
        new Tally(lattice, range(lattice.metaRotationCount), objectives),
        new Target([1e9, 1e9], [0, 0]),
      );
      expect(await bisection.run(Infinity)).toBe(true);
      expect(key(lattice.matchingOf(bisection.best))).toEqual(key(minimaOf([...lattice], key)[0]));
    }
  });

  test('a few thousand matchings of many rotations are listed without the solver, and ties favour the students', async () => {
    const chain = (prefix, n = 66) => ({
      students: range(n).map((a) => ({
        id: `${prefix}a${a}`,
        preferences: range(n).map((k) => `${prefix}b${(a + k) % n}`),
      })),
      schools: range(n).map((b) => ({
        id: `${prefix}b${b}`,
        priorities: range(n).map((k) => `${prefix}a${(b + 1 + k) % n}`),
      })),
    });
    const spec = unionOf(chain('x'), chain('y'));
    const lattice = Sublattice.of(Market.from(spec));
    const objective = tangle(spec, dice(1), 8);
    const key = (matching) => [
      Math.round(10 * objective.evaluate(matching)),
      studentOptimal().evaluate(matching),
    ];
    const result = await minimizeExactly(lattice, objective, { signal: new AbortController().signal });
    expect(result).toMatchObject({ optimal: true, method: 'enumeration' });
    expect(key(result.matching)).toEqual(key(minimaOf([...lattice], key)[0]));
  });
});

test('a representable objective needs no solver, and constraints hold', async () => {
  const market = Market.from(irvingLeather(16));
  const solver = { kind: 'local' as const, solve: () => expect.unreachable() };
  expect((await minimizeExactly(market, egalitarian(), { solver })).method).toBe('minimum-cut');
  const { matching } = await minimizeExactly(market, balanced(), {
    forced: [{ student: 'a0', school: 'b2' }],
  });
  expect(matching.schoolOf('a0')).toBe('b2');
});

describe('limits', () => {
  const spec = irvingLeather(32);
  const market = Market.from(spec);
  const objective = tangle(spec, dice(1), 100);

  test.each([0, 0.3])(
    'a time limit of %d s gives a stable matching and a bound, and no claim',
    async (timeLimit) => {
      const result = await minimizeExactly(market, objective, { timeLimit, solver: threadSolver(workerUrl) });
      expect(result).toMatchObject({ optimal: false, proven: 0 });
      expect(checkStability(result.matching).stable).toBe(true);
      expect(Number.isFinite(result.bound)).toBe(true);
      expect(result.bound).toBeLessThan(result.values[0]);
    },
  );

  test('with no time to search, the answer still beats both ends of the lattice', async () => {
    const { values, bound } = await minimizeExactly(market, equalSides(), { timeLimit: 0 });
    // The ends are 32 × 31 apart, and each rotation takes 4 off that.
    expect(values).toEqual([0]);
    expect(bound).toBeNull();
  });

  test('a signal stops the thread, and the solver can be used again', async () => {
    const solver = threadSolver(workerUrl);
    await expect(
      minimizeExactly(market, objective, { solver, signal: AbortSignal.timeout(300) }),
    ).rejects.toThrow(/timeout/);
    expect(await minimizeExactly(Market.from(irvingLeather(16)), balanced(), { solver })).toMatchObject({
      values: [136],
      optimal: true,
    });
  });
});

test.each([0, 1, 2])("a solver of one's own that leaves a gap of %i proves only as much", async (gap) => {
  leaveOnly('integer-program');
  const solver = {
    kind: 'local' as const,
    solve: async ({ offset, cost, start }) => ({
      values: null,
      bound: cost.reduce((value, amount, column) => value + amount * start[column], offset) - gap,
      optimal: false,
    }),
  };
  const { values, optimal, bound } = await minimizeExactly(Market.from(irvingLeather(8)), balanced(), {
    solver,
  });
  expect([optimal, bound]).toEqual(gap === 0 ? [true, null] : [false, values[0] - gap]);
});
