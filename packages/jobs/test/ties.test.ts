import { localSolver } from '@smcut/exact';
import {
  allSeatings,
  dice,
  isWeaklyStable,
  keyOf,
  minimaOf,
  pairsOf,
  range,
  schoolRank,
  type Seating,
  studentRank,
  supervisedMarket,
  tiedMarket,
  withoutCopiedLists,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  canUseTies,
  compare,
  explain,
  fill,
  type ObjectiveName,
  objectives,
  solve,
  solveModule,
  summarize,
  tablesOf,
  verify,
} from '../src/index.js';
import { renderReport } from '../src/report.js';
import { type Case, feasible, indicesOf, problemOf, seatingOf, valuesOf } from './cases.js';

const solver = localSolver();
const followers = Object.keys(objectives).filter((name) => name !== 'most-placed') as ObjectiveName[];

describe.each(range(12))('market %i, against all weakly stable matchings', async (seed) => {
  const die = dice(seed);
  const market = tiedMarket(seed);
  const ids = market.students.map(({ id }) => id);
  const spec: Case = {
    ...market,
    siblings: [ids.slice(0, 2), ids.slice(1, 4), ids.slice(4)],
    costs: market.students.flatMap(({ id, preferences }) =>
      preferences.flat().map((school) => ({ student: id, school, cost: die.between(-8, 8) })),
    ),
  };
  const problem = await problemOf(spec);
  const all = allSeatings(spec).filter((seating) => isWeaklyStable(spec, seating));
  const unplacedIn = (seating: Seating) => valuesOf(spec, seating)['most-placed'];
  const ranksIn = (seating: Seating) =>
    market.students.map(({ id, preferences }) =>
      seating.get(id) ? studentRank(spec, id, seating.get(id)) : preferences.flat().length + 1,
    );

  test('every objective is proved after most-placed', async () => {
    for (const name of followers) {
      const result = feasible(await solve(problem, { objectives: ['most-placed', name], solver }));
      const best = minimaOf(minimaOf(all, unplacedIn), (seating) => valuesOf(spec, seating)[name]);
      expect(best.map(keyOf), name).toContain(keyOf(seatingOf(result.matching)));
      expect([name, result.optimal, result.values[0]]).toEqual([name, true, unplacedIn(best[0])]);
    }
  });

  test('most-placed meets each kind of constraint, or says that nothing does', async () => {
    const [student, school] = [ids[seed % 6], market.students[seed % 6].preferences.flat()[0]];
    const kinds = [
      [{ forced: [{ student, school }] }, (seating) => seating.get(student) === school],
      [{ forbidden: [{ student, school }] }, (seating) => seating.get(student) !== school],
      [{ rankCaps: [{ student, rank: 1 }] }, (seating) => ranksIn(seating)[seed % 6] === 1],
      [{ maxRank: 1 }, (seating) => pairsOf(seating).every(([a, b]) => studentRank(spec, a, b) <= 1)],
      [{ maxSchoolRank: 2 }, (seating) => pairsOf(seating).every(([a, b]) => schoolRank(spec, a, b) <= 2)],
    ] as const;
    for (const [constraints, isMet] of kinds) {
      const result = await solve(problem, { objectives: ['most-placed'], solver, ...constraints });
      const best = minimaOf(all.filter(isMet), unplacedIn).map(keyOf);
      if (result.kind === 'infeasible') expect(best).toEqual([]);
      else expect(best).toContain(keyOf(seatingOf(result.matching)));
      const improved = await solve(problem, { improve: true, ...constraints });
      if (improved.kind === 'solve') expect(isMet(seatingOf(improved.matching))).toBe(true);
    }
  });

  test('improve leaves nobody worse off and nothing to gain, as a plain solve foretells', async () => {
    const [plain, improved] = [
      feasible(await solve(problem)),
      feasible(await solve(problem, { improve: true })),
    ];
    const [before, after] = [plain, improved].map(({ matching }) => ranksIn(seatingOf(matching)));
    expect(after.every((rank, student) => rank <= before[student])).toBe(true);
    for (const ranks of all.map(ranksIn))
      if (ranks.every((rank, student) => rank <= after[student])) expect(ranks).toEqual(after);
    const { gained, ...gain } = improved.improvement;
    expect(gained.map(({ student }) => student)).toEqual(
      ids.filter((_, student) => after[student] < before[student]),
    );
    expect(plain.tieGain).toEqual(canUseTies(problem) ? gain : undefined);
  });
});

// The listed order gives north to ana, who is as happy at south. Ben has no other choice.
const small = {
  students: [
    { id: 'ana', preferences: [['north', 'south']] },
    { id: 'ben', preferences: ['north'] },
    { id: 'cy', preferences: ['north'] },
  ],
  schools: [
    { id: 'north', capacity: 1, priorities: [['ana', 'ben'], 'cy'] },
    { id: 'south', capacity: 1, priorities: ['ana'] },
  ],
};
const seats = (...schools: number[]) => Int32Array.from(schools);

test('solve and compare show the room in the ties', async () => {
  const problem = await problemOf(small);
  expect(summarize(await solve(problem)).facts).toContainEqual([
    'Room',
    expect.stringMatching(/`improve`.*1 more placed/),
  ]);
  const [{ rows }] = tablesOf(await compare(problem));
  expect([...rows].slice(-3).map(([name, , placed]) => [name, placed])).toEqual([
    ['generous', 1],
    ['improve', 2],
    ['most-placed', 2],
  ]);
});

test('verify has three verdicts', async () => {
  const problem = await problemOf(small);
  for (const weak of [false, true])
    expect(
      [seats(0, -1, -1), seats(1, 0, -1), seats(1, -1, 0)].map(
        (given) => verify(problem, given, { weak }).verdict,
      ),
    ).toEqual(['stable', 'weakly-stable', 'unstable']);
});

test('explain says that a seat came from the ties, and fill goes on from it', async () => {
  const problem = await problemOf(small);
  const schools = indicesOf(small, seatingOf(feasible(await solve(problem, { improve: true })).matching));
  for (const route of [
    { improve: true },
    { objectives: ['most-placed'] as const },
    { given: schools, weak: true },
  ]) {
    const { byTies, letter } = feasible(await explain(problem, { student: 'ben', ...route }));
    expect([byTies, letter[0]]).toEqual([
      { from: null },
      expect.stringContaining('lottery alone gave you no seat'),
    ]);
  }
  expect(fill(problem, { schools }).offers).toEqual([]);
  expect(fill(problem, { schools }, { declines: ['ben'] }).offers).toMatchObject([
    { student: 'cy', to: 'north' },
  ]);
});

test('what does not go with the ties is refused by name', async () => {
  const [problem, supervised] = await Promise.all(
    [small, withoutCopiedLists(supervisedMarket(0))].map((spec) => problemOf(spec)),
  );
  await expect(solve(problem, { objectives: ['egalitarian', 'most-placed'] })).rejects.toThrow(
    /must be the first/,
  );
  await expect(solveModule(problem, { objective: () => 0 }, { objectives: ['most-placed'] })).rejects.toThrow(
    /`module`/,
  );
  for (const options of [{ improve: true }, { objectives: ['most-placed'] }])
    expect(await solve(supervised, options)).toMatchObject({ weak: true, notion: 'weakly-stable' });
});

test('most-placed tells its progress, and can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  const options = {
    objectives: ['most-placed', 'egalitarian'] as const,
    signal: controller.signal,
    onProgress,
  };
  await expect(solve(await problemOf(small), options)).rejects.toThrow('enough');
});

test('a report of a matching that used the ties says that the lottery gives no cut-off', async () => {
  const problem = await problemOf(tiedMarket(0));
  for (const improve of [false, true]) {
    const report = renderReport(await solve(problem, { improve, waitlists: true }), { problem });
    expect(report.includes('is no cut-off')).toBe(improve);
  }
});
