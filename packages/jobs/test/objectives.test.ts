import { Market, Sublattice } from '@smcut/lattice';
import { expect, test } from 'vitest';
import { explorablesFor, generate, objectives, objectivesFor, solve, summarize } from '../src/index.js';
import { caseOf, feasible, problemOf, seeds } from './cases.js';

test('an objective is offered only with its data', async () => {
  const names = async (market) => objectivesFor(await generate(market)).map(({ name }) => name);
  const offered = await names('irving-leather');
  expect(await names('district')).toEqual(Object.keys(objectives).filter((name) => name !== 'most-placed'));
  expect(Object.keys(objectives).filter((name) => !offered.includes(name))).toEqual([
    'weighted',
    'siblings',
    'most-placed',
  ]);
});

test('each record says truly whether its value is a profile, and whether a cut finds it', async () => {
  const district = await generate('district');
  for (const { name, profile, hard = false } of objectivesFor(district)) {
    const { values, method } = feasible(await solve(district, { objectives: [name] }));
    expect([name, Array.isArray(values[0]), method !== 'minimum-cut']).toEqual([
      name,
      Boolean(profile),
      hard,
    ]);
  }
});

test.each(seeds.slice(0, 6))('what can be explored reaches its least value, in market %i', async (seed) => {
  const problem = await problemOf(caseOf(seed));
  const all = Sublattice.of(Market.fromLists(problem.lists));
  expect(explorablesFor(problem)).toHaveLength(10);
  for (const explorable of explorablesFor(problem)) {
    const { evaluate, minimize } = await explorable.open(problem);
    const { matching } = await minimize(all, {});
    expect(evaluate(matching)).toBe(Math.min(...Array.from(all, (each) => evaluate(each))));
  }
});

test('a summary does not build the rows of the matching', async () => {
  const result = await solve(await generate('district'));
  Object.defineProperty(result, 'matching', { get: () => expect.unreachable() });
  expect(summarize(result).headline).toContain('student-optimal');
});
