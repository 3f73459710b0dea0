import { Market } from '@smcut/lattice';
import { checkCertificate } from '@smcut/representability';
import {
  egalitarianCost,
  irvingLeather,
  marketOf,
  range,
  allStableMatchings,
  sum,
  unionOf,
} from '@smcut/testkit';
import { expect, test } from 'vitest';
import {
  check,
  formatSummary,
  hunt,
  type Result,
  type Seats,
  solve,
  solveModule,
  summarize,
} from '../src/index.js';
import { caseOf, problemOf, seatingOf, seeds } from './cases.js';

const textOf = (result: Result): string => formatSummary(summarize(result));
const ranksOf = (seats: Seats): number[] => seats.market.students.map((student) => seats.rankOf(student));
const bothSides = (seats: Seats): number =>
  sum(
    seats.market.students
      .filter((id) => seats.get(id))
      .map((id) => seats.rankOf(id) + (seats.schoolRankOf(id) ?? 0)),
  );

const swaps = await problemOf(
  marketOf(
    { ana: 'north south', ben: 'south north', cara: 'east west', devi: 'west east' },
    { north: 'ben ana', south: 'ana ben', east: 'devi cara', west: 'cara devi' },
  ),
);

test.each([
  ['unknown-student', 'cara', (seats) => Number(seats.get('carra') === 'east')],
  ['indexed-map', 'cara', (seats) => Number(seats['cara'] === 'east')],
  ['unknown-school', 'north', (seats) => Number(seats.get('ana') === 'norht')],
])('check points out a slip: %s', (code, nearest, objective) => {
  const result = check(swaps, { objective });
  expect(result).toMatchObject({ constant: true, slips: [{ code, nearest }] });
  expect(textOf(result)).toMatch(/^The module may have a typing mistake/);
});

test('a failed look-up is named when the module throws, and solve refuses one', async () => {
  expect(() => check(swaps, { objective: (seats) => (seats.get('carra') as string).length })).toThrow(
    'mean "cara"',
  );
  const objective = (seats: Seats): number => Number(seats.get('carra') === 'east');
  await expect(solveModule(swaps, { objective })).rejects.toMatchObject({ code: 'unknown-student' });
});

test('a sound module has no warning, and each verdict says how far it goes', () => {
  const objective = (seats: Seats): number => Number(seats.has('zed') || seats.get('ana') === 'north');
  const result = check(swaps, { objective });
  expect(result).toMatchObject({ constant: false, slips: [] });
  expect(textOf(result)).toContain('this market only');
  expect(textOf(check(swaps, { objective }, { budget: 2 }))).toContain('raise `budget`');
  expect(textOf(check(swaps, { objective: () => 3 }))).toContain('only because the objective is constant');
});

test('a module gets a plain Map that also knows the market', () => {
  const seen: Seats[] = [];
  check(swaps, { objective: (seats) => 0 * seen.push(seats) });
  const [seats] = seen;
  expect([seats instanceof Map, seats.size, Object.keys(seats)]).toEqual([true, 4, []]);
  expect(Object.fromEntries(seats)).toEqual({ ana: 'north', ben: 'south', cara: 'east', devi: 'west' });
  expect([seats.rankOf('ana'), seats.schoolRankOf('ana'), seats.studentsAt('east')]).toEqual([
    1,
    2,
    ['cara'],
  ]);
  const { preferencesOf, prioritiesOf, capacityOf, activityOf } = seats.market;
  expect([preferencesOf('ben'), prioritiesOf('east'), capacityOf('east'), activityOf('east')]).toEqual([
    ['south', 'north'],
    ['devi', 'cara'],
    1,
    null,
  ]);
  expect(() => seats.studentsAt('eest')).toThrow('did you mean "east"');
});

test.each(seeds)(
  'a module is minimised, whether or not its matchings are listed: market %i',
  async (seed) => {
    const spec = caseOf(seed);
    const problem = await problemOf(spec);
    const apart = (seats): number => spec.siblings.filter(([a, b]) => seats.get(a) !== seats.get(b)).length;
    const costOf = (seating): number => egalitarianCost(spec, seating) + 7 * apart(seating);
    const all = allStableMatchings(spec);
    const least = Math.min(...all.map(costOf));
    for (const budget of [undefined, 1]) {
      const result = await solveModule(
        problem,
        { objective: (seats) => bothSides(seats) + 7 * apart(seats) },
        { budget },
      );
      const proved = all.length <= (budget ?? Infinity);
      expect(result).toMatchObject({ optimal: proved, module: { value: least, proved } });
      expect(costOf(seatingOf(result.matching ?? []))).toBe(least);
    }
  },
);

test('a module is minimised among millions of matchings, and the summary says what was not checked', async () => {
  const problem = await problemOf(unionOf(...range(8).map((part) => irvingLeather(4, `p${part}`))));
  const result = await solveModule(problem, { objective: (seats) => -sum(ranksOf(seats)) });
  expect(result.matching).toEqual((await solve(problem, { objectives: ['school-optimal'] })).matching);
  expect(textOf(result)).toMatch(/Unchecked +the other matchings/);
  await expect(solveModule(problem, { objective: bothSides, feasible: () => true })).rejects.toMatchObject({
    code: 'too-many-matchings',
  });
});

test('constraints and feasible hold, and a module that no cut has is refuted', async () => {
  const objective = (seats: Seats): number => Number(seats.rankOf('ana') + seats.rankOf('cara') === 4);
  expect(await solveModule(swaps, { objective })).toMatchObject({ kind: 'check', violated: 'second-order' });
  const forced = [{ student: 'ana', school: 'south' }];
  expect(await solveModule(swaps, { objective }, { forced })).toMatchObject({ module: { value: 0 } });
  const feasible = (seats: Seats): boolean => seats.get('ana') === 'south';
  expect(await solveModule(swaps, { objective: (seats) => sum(ranksOf(seats)), feasible })).toMatchObject({
    module: { value: 6, studentOptimalValue: null },
  });
  expect((await solveModule(swaps, { objective, feasible: () => false })).kind).toBe('infeasible');
});

test.each([
  ['second-order', 4, (seats: Seats) => -Math.max(...ranksOf(seats))],
  ['expansion', 6, (seats: Seats) => Math.max(...ranksOf(seats))],
])('a hunt shrinks a fault of %s to %i students', async (violated, size, objective) => {
  const { counterexample, smallest } = await hunt({ objective });
  if (!counterexample) throw new Error('none was found');
  const { certificate, ...spec } = counterexample;
  expect([certificate.violated, spec.students.length, smallest]).toEqual([violated, size, size === 4]);
  const sign = violated === 'expansion' ? 1 : -1;
  const box = {
    objective: (matching) => sign * Math.max(...spec.students.map(({ id }) => matching.rankOf(id))),
  };
  expect(checkCertificate(Market.from(spec), box, certificate)).toEqual({ valid: true });
});

test('a hunt finds no fault in a linear objective, and most of its markets could have shown one', async () => {
  const result = await hunt({ objective: bothSides }, { markets: 120 });
  expect(result).toMatchObject({ verdict: 'unrefuted', markets: 120, notLinear: 0, skipped: 0 });
  expect(result.telling).toBeGreaterThan(60);
});

test('a hunt borrows the ids that a module names', async () => {
  const objective = (seats: Seats): number =>
    Number(seats.get('ana') === 'south' && seats.get('cara') === 'west');
  await expect(hunt({ objective }, { markets: 20 })).rejects.toThrow('give a problem');
  const { counterexample } = await hunt({ objective }, { problem: swaps });
  expect(counterexample?.students.map(({ id }) => id)).toEqual(expect.arrayContaining(['ana', 'cara']));
});
