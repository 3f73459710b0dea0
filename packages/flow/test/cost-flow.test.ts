import { dice, range } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { minimumCostFlow } from '../src/index.js';

function networkOf(seed, nodes, arcs, most) {
  const die = dice(seed);
  const some = (count, draw) => range(count).map(draw);
  const supplies = some(nodes - 1, () => die.between(0, 2) - 1);
  const minimums = some(arcs, () => Number(die.between(0, 11) === 0));
  return {
    supplies: [...supplies, -supplies.reduce((a, b) => a + b, 0)],
    tails: some(arcs, () => die.between(0, nodes - 1)),
    heads: some(arcs, () => die.between(0, nodes - 1)),
    capacities: minimums.map((least) => least + die.between(0, most + 1 - 1)),
    costs: some(arcs, () => die.between(0, 8) - 3),
    minimums,
  };
}

function isBalanced({ supplies, tails, heads }, flows) {
  const left = [...supplies];
  flows.forEach((flow, arc) => ((left[tails[arc]] -= flow), (left[heads[arc]] += flow)));
  return left.every((amount) => amount === 0);
}

test('the cost is the least of all flows, and null only if there is none', () => {
  let solved = 0;
  for (const seed of range(400)) {
    const network = networkOf(seed, 3, 6, 2);
    const all = network.capacities.reduce(
      (flows, most, arc) =>
        flows.flatMap((flow) =>
          range(most + 1)
            .slice(network.minimums[arc])
            .map((amount) => [...flow, amount]),
        ),
      [[]],
    );
    const costs = all
      .filter((flows) => isBalanced(network, flows))
      .map((flows) => flows.reduce((sum, flow, arc) => sum + flow * network.costs[arc], 0));
    expect(minimumCostFlow(network)?.cost ?? Infinity).toBe(Math.min(...costs));
    solved += Number(costs.length > 0);
  }
  expect(solved).toBeGreaterThan(100);
});

test('the potentials prove larger answers', () => {
  for (const seed of range(30)) {
    const network = networkOf(seed, 60, 1200, 5);
    const { flows, potentials } = minimumCostFlow(network);
    expect(isBalanced(network, flows)).toBe(true);
    const isRight = (flow, arc) => {
      const reduced = network.costs[arc] + potentials[network.tails[arc]] - potentials[network.heads[arc]];
      return (
        flow >= (reduced < 0 ? network.capacities : network.minimums)[arc] &&
        flow <= (reduced > 0 ? network.minimums : network.capacities)[arc]
      );
    };
    expect(flows.every(isRight)).toBe(true);
  }
});

const arc = { supplies: [1, -1], tails: [0], heads: [1], capacities: [1], costs: [1] };
test.each([
  [{ supplies: [1, 0] }, 'add up to 0'],
  [{ costs: [0.5] }, 'cost of arc 0'],
  [{ costs: [2 ** 52] }, 'too large'],
  [{ heads: [2] }, 'arc 0 must join'],
  [{ capacities: [] }, '"capacities" has 0'],
  [{ minimums: [2] }, 'cannot be below 2'],
  [{ tails: [0, 1], heads: [1, 0], capacities: [Infinity, Infinity], costs: [1, -2] }, 'cycle'],
])('%j is refused', (change, message) =>
  expect(() => minimumCostFlow({ ...arc, ...change })).toThrow(message),
);

test('a flow stops when its time is up', () => {
  const tails = [...Array(2000).keys()];
  const [heads, ones] = [tails.map(() => tails.length), tails.map(() => 1)];
  const network = { supplies: [...ones, -tails.length], tails, heads, capacities: ones, costs: tails };
  expect(minimumCostFlow(network).cost).toBe(1999 * 1000);
  expect(() => minimumCostFlow(network, { timeLimit: 0 })).toThrow(
    expect.objectContaining({ code: 'time-limit' }),
  );
});
