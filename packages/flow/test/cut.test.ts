import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  checkCut,
  commonDenominator,
  minimumClosure,
  minimumCut,
  NetworkError,
  networkFrom,
} from '../src/index.js';
import { kernelSpace } from '../src/kernel.js';
import { checkedArcs } from '../src/network.js';
import { Residual } from '../src/residual.js';
import { plainSpace } from '../src/space.js';

const subsets = (n) =>
  Array.from({ length: 2 ** n }, (_, bits) => Array.from({ length: n }, (_, v) => (bits >> v) & 1));
const leaving = (arcs, set) => arcs.reduce((sum, [u, v, c]) => (set[u] && !set[v] ? sum + c : sum), 0);
const describedBy = ({ smallest, largest, from, to }) =>
  subsets(smallest.length).filter(
    (set) =>
      set.every((x, v) => smallest[v] <= x && x <= largest[v]) && from.every((u, i) => set[u] <= set[to[i]]),
  );
const node = fc.nat(7);
const arcLists = fc.array(fc.tuple(node, node, fc.constantFrom(0, 1, 1, 2, 3, 5, 8, Infinity)), {
  maxLength: 28,
  size: 'max',
});
const terminals = { source: 0, sink: 7 };

describe('minimumCut', () => {
  test.each([1, 0.1, 1 / 3, Math.SQRT2])(
    'finds every minimum cut that brute force finds, in units of %d',
    (unit) => {
      fc.assert(
        fc.property(arcLists, (arcs) => {
          const cuts = subsets(8).filter((set) => set[0] && !set[7]);
          const least = Math.min(...cuts.map((set) => leaving(arcs, set)));
          const network = networkFrom(
            arcs.map(([u, v, c]) => [u, v, c * unit]),
            terminals,
          );
          const cut = minimumCut(network, { flow: true });
          expect(checkCut(network, cut)).toEqual({ valid: true });
          expect(cut.finite).toBe(least < Infinity);
          if (!cut.finite) return;
          expect(cut.value).toBeCloseTo(least * unit, 10);
          const optimal = cuts.filter((set) => leaving(arcs, set) === least);
          expect(describedBy(cut.all())).toEqual(optimal);
          expect([...cut.sourceSide]).toEqual(optimal[0]);
          expect([...cut.all().largest]).toEqual(optimal.at(-1));
        }),
        { seed: 1, numRuns: 400 },
      );
    },
  );

  test('is proved optimal on larger graphs', () => {
    const arc = fc.tuple(
      fc.nat(60),
      fc.nat(60),
      fc.nat(40).map((c) => (c === 40 ? Infinity : c)),
    );
    fc.assert(
      fc.property(fc.array(arc, { maxLength: 600, size: 'max' }), (arcs) => {
        const network = networkFrom(arcs, { source: 0, sink: 1 });
        expect(checkCut(network, minimumCut(network, { flow: true }))).toEqual({ valid: true });
      }),
      { seed: 2, numRuns: 200 },
    );
  });

  test('follows a path of 200,000 arcs without recursion', () => {
    const arcs = Array.from({ length: 200_000 }, (_, v) => [v, v + 1, v === 150_000 ? 2 : 5]);
    expect(minimumCut(networkFrom(arcs, { source: 0, sink: 200_000 })).value).toBe(2);
  });

  test('stays exact beside capacities that stand for infinity', () => {
    const arcs = [
      [0, 1, 1e19],
      [1, 2, 0.2],
      [1, 2, 0.1],
      [2, 3, 0.4],
      [3, 7, 1e19],
    ];
    expect(minimumCut(networkFrom(arcs, terminals))).toMatchObject({ value: 0.3, tolerance: 0 });
  });

  test('states its tolerance when it cannot be exact', () => {
    const { tolerance } = minimumCut(
      networkFrom(
        [
          [0, 1, Math.PI],
          [1, 7, Math.E],
        ],
        terminals,
      ),
    );
    expect(tolerance).toBeGreaterThan(0);
    expect(tolerance).toBeLessThan(1e-12);
  });

  test.each([
    [[[0, 1, -1]], /arc 0 has capacity -1/],
    [[[0, 1, NaN]], /capacity NaN/],
    [
      [
        [0, 1, 1],
        [-1, 1, 1],
      ],
      /arc 1 touches node -1/,
    ],
    [[[0, 1.5, 1]], /node 1.5/],
  ])('refuses %j', (arcs, message) => {
    expect(() => minimumCut(networkFrom(arcs, terminals))).toThrow(message);
  });

  test('refuses a source that is the sink', () => {
    expect(() => minimumCut(networkFrom([], { source: 1, sink: 1 }))).toThrow(NetworkError);
  });
});

test('minimumClosure finds every optimal set that brute force finds', () => {
  const weight = fc.constantFrom(-Infinity, Infinity, -4, -3, -2, -1, -1, 0, 0, 1, 1, 2, 3, 4);
  fc.assert(
    fc.property(arcLists, fc.array(weight, { minLength: 8, maxLength: 8 }), (arcs, weights) => {
      const price = (w, x) => (Number.isFinite(w) ? w * x : w < 0 === Boolean(x) ? 0 : Infinity);
      const cost = (set) => weights.reduce((sum, w, v) => sum + price(w, set[v]), leaving(arcs, set));
      const least = Math.min(...subsets(8).map(cost));
      const closure = minimumClosure({ ...networkFrom(arcs, terminals), weights });
      expect(closure.value).toBe(least);
      if (closure.finite)
        expect(describedBy(closure.all())).toEqual(subsets(8).filter((set) => cost(set) === least));
    }),
    { seed: 3, numRuns: 500 },
  );
});

test('checkCut rejects each kind of wrong answer', () => {
  const network = networkFrom(
    [
      [0, 1, 3],
      [1, 2, 2],
    ],
    { source: 0, sink: 2 },
  );
  const good = minimumCut(network, { flow: true });
  const reason = (change) => checkCut(network, { ...good, ...change }).reason;
  expect(reason({ flow: undefined })).toMatch(/no flow/);
  expect(reason({ flow: Float64Array.of(3, 3) })).toMatch(/arc 1 carries 3/);
  expect(reason({ flow: Float64Array.of(3, 2) })).toMatch(/balance at node 1/);
  expect(reason({ value: 1 })).toMatch(/add up to 2/);
  expect(reason({ value: 3, sourceSide: Uint8Array.of(1, 0, 0) })).toMatch(/flow is 2/);
  expect(reason({ sourceSide: Uint8Array.of(1, 1, 1) })).toMatch(/separate/);
  expect(reason({ finite: false, path: [0, 1] })).toMatch(/finite capacity/);
});

test.each([
  [[1, -2, Infinity], 1],
  [[0.1, 0.25], 20],
  [[0.1 + 0.2, -1 / 3], 30],
  [[0.123456789], 1e9],
  [[1 / 49_999], 49_999],
  [[Math.PI], Infinity],
  [[1e-300], Infinity],
])('the common denominator of %j is %d', (amounts, denominator) => {
  expect(commonDenominator(amounts)).toBe(denominator);
});

test('the kernel in WebAssembly leaves the very flow that the plain pseudoflow does', () => {
  const amount = fc.constantFrom(0, 1, 2, 3, 8, 0.3, Infinity);
  const weights = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 40, maxLength: 40 });
  const arcs = fc.array(fc.tuple(fc.nat(39), fc.nat(39), amount), { maxLength: 150, size: 'max' });
  fc.assert(
    fc.property(weights, arcs, (excess, triples) => {
      const typed = checkedArcs(networkFrom(triples, terminals), 40);
      const [plain, quick] = [plainSpace, kernelSpace].map((spaceFor) => {
        const space = spaceFor(40, 2 * triples.length);
        space.excess.set(excess);
        new Residual(typed, space, new Uint8Array(40));
        space.run();
        return [...space.room, ...space.excess];
      });
      expect(quick).toEqual(plain);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a large closure is the same where WebAssembly is forbidden', () => {
  const nodes = [...Array(20_000).keys()];
  const problem = {
    weights: nodes.map((v) => ((v * 7919) % 201) - 100),
    from: [...nodes, ...nodes],
    to: [...nodes.map((v) => v >> 1), ...nodes.map((v) => Math.max(0, v - 1 - (v % 13)))],
    capacity: [...nodes.map(() => Infinity), ...nodes.map((v) => v % 50)],
  };
  const solved = () =>
    [minimumClosure(problem)].map(({ value, all }) => [
      value,
      all().smallest.join(''),
      all().largest.join(''),
    ]);
  const quick = solved();
  vi.stubGlobal('WebAssembly', undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  expect(solved()).toEqual(quick);
  expect(quick[0][0]).toBeLessThan(0);
});
