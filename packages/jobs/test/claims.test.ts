import { expect, test } from 'vitest';
import { compare, explain, fill, siblings, solve, summarize, verify } from '../src/index.js';
import { feasible, problemOf } from './cases.js';

// Old has a seat at the upper school on merit. Young is last in the order of the lower one.
const campus = {
  students: [
    { id: 'old', preferences: ['upper'], tier: 2, lottery: 1 },
    { id: 'first', preferences: ['lower'], tier: 1, lottery: 2 },
    { id: 'second', preferences: ['lower'], tier: 2, lottery: 3 },
    { id: 'young', preferences: ['lower'], tier: 2, lottery: 4 },
  ],
  schools: ['upper', 'lower'].map((id) => ({ id, capacity: 1, activity: 'hill' })),
  siblings: [['old', 'young']],
};
const problem = await problemOf(campus);
const [plain, claimed] = [Int32Array.of(0, 1, -1, -1), Int32Array.of(0, -1, -1, 1)];
const siblingPriority = true;

test('the gain is shown with its price', async () => {
  const result = feasible(await solve(problem, { siblingPriority, waitlists: true }));
  expect(result).toMatchObject({
    unmetClaims: [],
    siblingPriority: {
      by: 'activity',
      before: { families: 0, students: 0 },
      after: { families: 1, students: 2 },
      united: [['old', 'young']],
      gained: [{ student: 'young', to: 'lower', sibling: 'old' }],
      lost: [{ student: 'first', to: null }],
    },
  });
  expect(result.schools[1]).toMatchObject({ lastAdmitted: 'young', waiting: ['first', 'second'] });
});

test('a kept tier stays ahead of a claim, and by school there is none', async () => {
  const lowerOf = async (options) =>
    feasible(await solve(problem, { siblingPriority, waitlists: true, ...options })).schools[1];
  expect(await lowerOf({ keepTiers: 1 })).toMatchObject({
    admitted: ['first'],
    waiting: ['young', 'second'],
  });
  expect(await lowerOf({ by: 'school' })).toMatchObject({
    admitted: ['first'],
    waiting: ['second', 'young'],
  });
});

test('explain names the sibling to their family only', async () => {
  for (const given of [undefined, claimed]) {
    const letterTo = async (student) =>
      feasible(await explain(problem, { student, given, siblingPriority })).letter.join(' ');
    expect(await letterTo('young')).toContain('by sibling priority, through the seat of old');
    expect(await letterTo('first')).toMatch(/last admitted had a sibling’s claim, tier 2/);
  }
  await expect(explain(problem, { student: 'young', given: claimed })).rejects.toThrow(/`siblingPriority`/);
});

test('verify lists unmet claims, and knows a matching that was made with them', () => {
  expect(verify(problem, claimed, { siblingPriority })).toMatchObject({ stable: true, unmetClaims: [] });
  expect(verify(problem, claimed)).toMatchObject({ stable: false, fair: true });
  expect(verify(problem, plain, { siblingPriority })).toMatchObject({
    stable: false,
    fair: true,
    unmetClaims: [{ student: 'young', school: 'lower' }],
  });
});

test('fill offers a seat to a claim first, and notices if it was not told to', () => {
  const capacities = [{ school: 'lower', capacity: 2 }];
  const offered = (options) =>
    fill(problem, { schools: plain }, { capacities, ...options }).offers.map(({ student }) => student);
  expect([offered({}), offered({ siblingPriority, keepTiers: 1 })]).toEqual([['second'], ['young']]);
  expect(offered({ siblingPriority, keepTiers: 1, declines: ['old'] })).toEqual(['second']);
  expect([plain, claimed].map((schools) => fill(problem, { schools }).ignoredClaims)).toEqual([
    undefined,
    true,
  ]);
});

test('siblings and compare point to it only where it would gain', async () => {
  for (const result of [await siblings(problem, { by: 'activity' }), await compare(problem)])
    expect(summarize(result).facts).toContainEqual([
      'Policy',
      expect.stringMatching(/about 1 family on one campus, not 0/),
    ]);
  expect(await siblings(problem, { by: 'school' })).not.toHaveProperty('priorityGain');
});

test.each([
  [{ siblingPriority, improve: true }, /combined with `improve`/],
  [{ siblingPriority, objectives: ['egalitarian'] }, /combined with "egalitarian" in `objectives`/],
  [{ siblingPriority, maxRank: 3 }, /rank caps/],
  [{ keepTiers: 1 }, /needs `siblingPriority`/],
] as const)('%j is refused by name', async (options, message) => {
  await expect(solve(problem, options)).rejects.toThrow(message);
});

test('keepTiers needs tiers', async () => {
  const students = campus.students.map((student) => ({ ...student, tier: undefined }));
  await expect(
    solve(await problemOf({ ...campus, students }), { siblingPriority, keepTiers: 1 }),
  ).rejects.toThrow(/needs tiers/);
});
