import { readProblem, writeProblem } from '@smcut/io';
import {
  allSeatings,
  allStableUnderRules,
  blockingUnderRules,
  dice,
  keyOf,
  minimaOf,
  pairsOf,
  range,
  reservedMarket,
  type ReserveRule,
  type RuledSpec,
  schoolRank,
  type Seating,
  studentRank,
  supervisedMarket,
  withoutCopiedLists,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  check,
  compare,
  explain,
  generate,
  lattice,
  type ObjectiveName,
  siblings,
  solve,
  solveModule,
  twoStage,
  verify,
} from '../src/index.js';
import { type Case, feasible, indicesOf, isTogether, problemOf, seatingOf, valuesOf } from './cases.js';

const KINDS = [
  ['minimum', reservedMarket],
  ['over-and-above', reservedMarket],
  ['supervisors', supervisedMarket],
] as const;

/** The first few markets of each kind that have a real choice. */
const markets = KINDS.flatMap(([kind, make]) => {
  const rule: ReserveRule = kind === 'supervisors' ? 'minimum' : kind;
  const found: { kind: string; seed: number; rule: ReserveRule; market: RuledSpec; all: Seating[] }[] = [];
  for (let seed = 0; found.length < 8; seed++) {
    const market = make(seed);
    const all = allStableUnderRules(market, rule);
    if (all.length > 2) found.push({ kind, seed, rule, market, all });
  }
  return found;
});

describe.each(markets)(
  '$kind, market $seed, against exhaustive search',
  async ({ seed, rule, market, all }) => {
    const die = dice(seed);
    const children = die.shuffled(market.students.map(({ id }) => id));
    const spec: Case & RuledSpec = {
      ...market,
      schools: market.schools.map((school) => ({ ...school, activity: die.pick(['art', 'chess']) })),
      siblings: range(4).map((first) => children.slice(first, first + 2)),
      costs: market.students.flatMap(({ id, preferences }) =>
        preferences.flat().map((school) => ({ student: id, school, cost: die.between(-8, 8) })),
      ),
    };
    const leaver = children[0];
    const twoStages = {
      lambda: 2,
      firstCost: 'table',
      secondCost: 'none',
      scenarios: [{ absentStudents: [leaver] }],
    };
    const problem = await problemOf(
      { ...withoutCopiedLists(spec), twoStage: twoStages },
      { reserveRule: rule },
    );
    const names = Object.keys(valuesOf(spec, all[0])).filter(
      (name) => name !== 'most-placed',
    ) as ObjectiveName[];
    const optimaOf = (name: ObjectiveName, among = all): Seating[] =>
      minimaOf(among, (seating) => valuesOf(spec, seating)[name]);

    test('every objective reaches its optimum, alone and after another', async () => {
      for (const name of names) {
        const next = die.pick(names);
        const { matching } = feasible(await solve(problem, { objectives: [name, next] }));
        expect(optimaOf(next, optimaOf(name)).map(keyOf), `${name}, ${next}`).toContain(
          keyOf(seatingOf(matching)),
        );
      }
      const { objectives } = feasible(await compare(problem, { objectives: ['egalitarian', 'siblings'] }));
      expect(objectives.map(({ value }) => value)).toEqual(
        (['egalitarian', 'siblings'] as const).map((name) => valuesOf(spec, optimaOf(name)[0])[name]),
      );
      const { groups, together } = feasible(await siblings(problem));
      expect(groups - together).toBe(objectives[1].value);
    });

    test('the most families share an activity', async () => {
      const counts = all.map(
        (seating) => spec.siblings.filter((family) => isTogether(spec, seating, family, 'activity')).length,
      );
      expect(feasible(await siblings(problem, { by: 'activity' })).together).toBe(Math.max(...counts));
    });

    test('a module sees schools, and its linear objective is minimised', async () => {
      const module = { objective: (seats: Seating) => Number(valuesOf(spec, seats).weighted) };
      const least = Math.min(...all.map(module.objective));
      expect(check(problem, module)).toMatchObject({ linear: true, minimum: least });
      expect(await solveModule(problem, module)).toMatchObject({ module: { value: least } });
    });

    test('every constraint keeps just the matchings that meet it', async () => {
      const [student, school] = die.pick(pairsOf(die.pick(all)));
      const within = (rankOf: typeof schoolRank, most: number) => (seating: Seating) =>
        pairsOf(seating).every(([a, b]) => rankOf(spec, a, b) <= most);
      for (const [options, meets] of [
        [{ forced: [{ student, school }] }, (seating: Seating) => seating.get(student) === school],
        [{ forbidden: [{ student, school }] }, (seating: Seating) => seating.get(student) !== school],
        [
          { rankCaps: [{ student, rank: 1 }] },
          (seating: Seating) => studentRank(spec, student, seating.get(student) ?? null) <= 1,
        ],
        [{ maxRank: 2 }, within(studentRank, 2)],
        [{ maxSchoolRank: 4 }, within(schoolRank, 4)],
      ] as const) {
        const { matching } = await solve(problem, { ...options, objectives: ['weighted'] });
        const allowed = all.filter(meets);
        expect(allowed.length > 0 ? optimaOf('weighted', allowed).map(keyOf) : [null]).toContain(
          matching && keyOf(seatingOf(matching)),
        );
      }
    });

    test('the lattice has them all, and verify finds the blocking pairs of others', () => {
      const { matchings = [] } = lattice(problem, { list: 100 });
      expect(matchings.map(({ matching }) => keyOf(seatingOf(matching))).sort()).toEqual(
        all.map(keyOf).sort(),
      );
      for (const seating of die.shuffled(allSeatings(spec)).slice(0, 10))
        expect(verify(problem, indicesOf(spec, seating)).blockingPairs).toEqual(
          blockingUnderRules(spec, seating, rule),
        );
    });

    test('an explanation names the stable schools, and only cut-offs that the student missed', async () => {
      const given = indicesOf(spec, die.pick(all));
      for (const { id } of spec.students) {
        const { choices } = feasible(await explain(problem, { student: id, given }));
        for (const { school, stable, status, priority, lastAdmitted, waiting } of choices) {
          expect(stable).toBe(all.some((seating) => seating.get(id) === school));
          expect(waiting !== null).toBe(['full', 'reserved', 'supervisor-full'].includes(status));
          if (waiting !== null)
            expect(lastAdmitted.filter((last) => last.priority >= (priority ?? 0))).toEqual([]);
        }
      }
    });

    test('two stages cost the least over all pairs of stable matchings', async () => {
      const students = spec.students.map((student) =>
        student.id === leaver ? { ...student, preferences: [] } : student,
      );
      const seconds = allStableUnderRules({ ...spec, students }, rule);
      const lost = (first: Seating, second: Seating): number =>
        children.slice(1).reduce((total, id) => {
          const [before, after] = [first, second].map((seating) =>
            studentRank(spec, id, seating.get(id) ?? null),
          );
          return total + Math.max(0, after - before);
        }, 0);
      const values = all.flatMap((first) =>
        seconds.map((second) => Number(valuesOf(spec, first).weighted) + 2 * lost(first, second)),
      );
      expect(feasible(await twoStage(problem)).value).toBeCloseTo(Math.min(...values));
    });
  },
);

test.each([{ tiers: 3, reserves: 2 }, { reserves: 1 }, { supervisors: 3 }, { tiers: 2, supervisors: 3 }])(
  'a generated market with %o is the same once it is written and read',
  async (rules) => {
    const problem = await generate('opposed', { students: 40, schools: 8, listLength: 4, ...rules });
    const { files } = await writeProblem(problem, 'json');
    const [made, read] = await Promise.all(
      [problem, (await readProblem({ files })).problem].map((each) =>
        solve(each, { objectives: ['egalitarian'] }),
      ),
    );
    expect(made).toHaveProperty('rules');
    expect({ ...read }).toEqual({ ...made });
  },
);
