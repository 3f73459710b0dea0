import { expect, test } from 'vitest';
import { lattice, type Policy, solve, type SolveOptions, summarize, verify } from '../src/index.js';
import { feasible, problemOf } from './cases.js';

const seatsOf = ({ matching }: { matching: { school: string | null }[] }): (string | null)[] =>
  matching.map(({ school }) => school);

test('the fallback opens no school that is short of its minimum', async () => {
  const problem = await problemOf({
    students: ['ana', 'ben'].map((id) => ({ id, preferences: ['north'] })),
    schools: [
      { id: 'north', capacity: 1, priorities: ['ana', 'ben'], attributes: { miles: 0 } },
      { id: 'moss', capacity: 3, minimum: 2, priorities: [], attributes: { miles: 1 } },
      { id: 'south', capacity: 1, priorities: [], attributes: { miles: 2 } },
    ],
  });
  const policy: Policy = { fallback: { lowest: 'school.miles' } };
  expect(seatsOf(feasible(await solve(problem, { policy })))).toEqual(['north', 'south']);
  expect(verify(problem, Int32Array.of(0, 2), { policy }).stable).toBe(true);
  expect(verify(problem, Int32Array.of(0, 1), { policy }).stable).toBe(false);
});

const guarded = (minimum: number): object => ({
  students: [
    { id: 'ana', preferences: ['south'], attributes: { current: 'north' } },
    { id: 'ben', preferences: minimum > 0 ? [] : ['north'] },
    { id: 'cleo', preferences: ['south'] },
  ],
  schools: [
    { id: 'north', capacity: Math.max(1, minimum), ...(minimum > 0 && { minimum }), priorities: ['ben'] },
    { id: 'south', capacity: 1, priorities: ['cleo', 'ana'] },
  ],
});
const guarantee = 'student.current';

test('a guarantee holds where stability does not see to it', async () => {
  const best = await solve(await problemOf(guarded(0)), { policy: { guarantee, allowUnstable: true } });
  expect(seatsOf(feasible(best))).toEqual(['south', 'north', null]);
  expect((await solve(await problemOf(guarded(2)), { policy: { guarantee } })).kind).toBe('infeasible');
});

test('a rule that is given beside the policy is refused, and another option is said to be left aside', async () => {
  const problem = await problemOf(
    {
      students: ['ana', 'ben'].map((id) => ({ id, preferences: ['north'] })),
      schools: [{ id: 'north', capacity: 1 }],
    },
    { tieBreak: 'single' },
  );
  const rules: Policy[] = [
    { guarantee },
    { priority: [{ lowest: 'distance' }] },
    { eligible: [{ if: 'distance < 1' }] },
    { reserves: [{ if: 'distance < 1', seats: 1 }] },
    { fallback: { lowest: 'distance' } },
  ];
  for (const policy of rules)
    await expect(solve(problem, policy)).rejects.toThrow(`"${Object.keys(policy)[0]}" is a rule`);
  const drawn = (seed: number): SolveOptions => ({ lottery: { seed } }) as Policy;
  expect(feasible(await solve(problem, drawn(4))).leftAside).toEqual(['lottery']);
  expect(feasible(await solve(problem, drawn(0))).leftAside).toBeUndefined();
});

test('waivers are named in the headline, as the matching is not stable without them', async () => {
  const result = await solve(await problemOf(guarded(0)), { waivers: 'all' });
  expect(summarize(result).headline).toBe('The best stable matching under waivers: student-optimal');
  const problem = await problemOf(guarded(0));
  expect(summarize(verify(problem, Int32Array.of(-1, 0, 1), { waivers: 'all' })).headline).toBe(
    'The matching is stable under waivers',
  );
  expect(summarize(lattice(problem, { waivers: 'all' })).facts.map(([label]) => label)).toContain('Waivers');
});
