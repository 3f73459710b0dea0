import { Market } from '@smcut/lattice';
import { irvingLeather } from '@smcut/testkit';
import { expect, test, vi } from 'vitest';
import { balanced, localSolver, minimizeExactly } from '../src/index.js';

const half = {
  cost: [-1],
  offset: 0,
  lower: [0],
  upper: [1],
  integer: [0],
  start: [0],
  rows: { start: [0, 1], columns: [0], values: [2], limit: [1] },
};
const limits = { seconds: Infinity, nodes: Infinity };

test('a program with no integer column has a true bound', async () =>
  expect(await localSolver().solve(half, limits)).toMatchObject({ bound: -0.5, optimal: true }));

test('a failed load of the solver is tried again', async () => {
  const { default: load } = await vi.importActual('highs');
  let calls = 0;
  vi.doMock('highs', () => ({
    default: (options) => (calls++ === 0 ? Promise.reject(new Error('offline')) : load(options)),
  }));
  const solver = localSolver();
  await expect(solver.solve(half, limits)).rejects.toThrow('offline');
  expect((await solver.solve(half, limits)).optimal).toBe(true);
  vi.doUnmock('highs');
});

test('beside a solver on another thread, the search lets timers run', async () => {
  let [turns, clock] = [0, 0];
  // A clock that is always due, so that the test does not depend on speed.
  const now = vi.spyOn(performance, 'now').mockImplementation(() => (clock += 25));
  const timer = setInterval(() => turns++);
  await minimizeExactly(Market.from(irvingLeather(8)), balanced(), {
    solver: { ...localSolver(), kind: 'thread' },
  });
  clearInterval(timer);
  now.mockRestore();
  expect(turns).toBeGreaterThan(0);
});
