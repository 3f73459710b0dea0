import {
  allStableMatchings,
  dice,
  egalitarianCost,
  range,
  type Seating,
  studentRank,
  sum,
} from '@smcut/testkit';
import { expect, test } from 'vitest';
import { experiment, formatSummary, generate, reassign, summarize, twoStage } from '../src/index.js';
import { caseOf, feasible, indicesOf, problemOf, seatingOf, seeds } from './cases.js';

interface Node {
  absentStudents: string[];
  scenarios?: Node[];
}

const LAMBDA = 1.5;

test.each(seeds.slice(0, 8))(
  'every round of a tree is the best by exhaustive search: market %i',
  async (seed) => {
    const [spec, die] = [caseOf(seed), dice(seed)];
    const ids = spec.students.map(({ id }) => id);
    const grow = (depth: number): Node[] =>
      range(2).map(() => ({
        absentStudents: [die.pick(ids)],
        ...(depth > 1 && { scenarios: grow(depth - 1) }),
      }));
    const root: Node = { absentStudents: [], scenarios: grow(2) };
    const problem = await problemOf({ ...spec, twoStage: { lambda: LAMBDA, scenarios: root.scenarios } });

    const stableAt = ({ absentStudents }: Node): Seating[] =>
      allStableMatchings({
        ...spec,
        students: spec.students.map((each) =>
          absentStudents.includes(each.id) ? { ...each, preferences: [] } : each,
        ),
      });
    const rankIn = (seating: Seating, id: string): number => studentRank(spec, id, seating.get(id) ?? null);
    const lost = (node: Node, before: Seating, next: Node, after: Seating): number =>
      sum(
        ids
          .filter((id) => ![...node.absentStudents, ...next.absentStudents].includes(id))
          .map((id) => Math.max(0, rankIn(after, id) - rankIn(before, id))),
      );
    const leastAt = (node: Node, before: Seating, next: Node): number =>
      Math.min(
        ...stableAt(next).map((after) => LAMBDA * lost(node, before, next, after) + costAt(next, after)),
      );
    const costAt = (node: Node, seating: Seating): number =>
      egalitarianCost(spec, seating) / 2 +
      sum((node.scenarios ?? []).map((next) => leastAt(node, seating, next) / 2));

    const plan = feasible(await twoStage(problem, { scenario: [2, 1] }));
    expect(plan).toMatchObject({ tree: { depth: 2, nodes: 6 }, secondStage: { history: [2, 1] } });
    expect(plan.value).toBeCloseTo(Math.min(...stableAt(root).map((seating) => costAt(root, seating))));

    let [node, seating] = [root, seatingOf(plan.matching)];
    for (const history of [[2], [2, 1]]) {
      const next = (node.scenarios as Node[])[history[history.length - 1] - 1];
      const round = await reassign(problem, indicesOf(spec, seating), { scenario: history });
      expect(round.value + (round.outlook ?? 0)).toBeCloseTo(leastAt(node, seating, next));
      [node, seating] = [next, seatingOf(round.matching)];
    }
    expect(seatingOf(plan.secondStage?.matching ?? [])).toEqual(seating);
    await expect(twoStage(problem, { scenario: [1, 3] })).rejects.toThrow('they go from 1.1 to 1.2');
    await expect(twoStage(problem, { scenario: [1, 1, 1] })).rejects.toThrow('nothing follows 1.1');
  },
);

const market = await generate('irving-leather', { students: 8 });

test('a sampled tree says its shape, and what it cannot promise is refused', async () => {
  const options = { leaveStudents: 0.2, depth: 3, branching: 2 };
  expect(await twoStage(market, { ...options, samples: 5 })).toMatchObject({ tree: { depth: 3, nodes: 35 } });
  await expect(twoStage(market, { ...options, epsilon: 1 })).rejects.toMatchObject({ option: 'epsilon' });
  await expect(twoStage(market, { ...options, depth: 1 })).rejects.toMatchObject({ option: 'depth' });
});

test('a gap from samples that met nothing warns of rare events', async () => {
  const result = await twoStage(market, { leaveSchools: 1e-6, samples: 20, replications: 3 });
  expect(result).toMatchObject({ sampling: { gap: { bound: 0, unseen: { matters: true } } } });
  expect(formatSummary(summarize(result))).toContain('could have missed events');
});

test('the experiment measures looking further on the same trees, and only when asked', async () => {
  const options = { size: 12, samples: 40, freshSamples: 40, lambdas: [0, 1] };
  expect((await experiment(options)).points[0]).not.toHaveProperty('depthGain');
  const result = await experiment({ ...options, depth: 2, branching: 3 });
  for (const { twoStage, oneAhead, depthGain } of result.points)
    expect(depthGain?.value).toBeCloseTo((oneAhead?.value ?? NaN) - twoStage.value);
  // Where a downgrade is free, the future has no bearing on the first stage.
  expect(result.points[0].depthGain?.value).toBe(0);
  expect(formatSummary(summarize(result))).toContain('Looking 2 rounds ahead');
});
