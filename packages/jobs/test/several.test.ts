// Several seats, periods, couples and strong stability through the jobs. The packages below are held to exhaustive search.
import { readMatching, readProblem, withLottery, writeCsv } from '@smcut/io';
import { dice, range, severalSeatsMarket } from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  chances,
  check,
  compile,
  diff,
  explain,
  explainAll,
  fill,
  lattice,
  siblings,
  solve,
  summarize,
  tablesOf,
  verify,
} from '../src/index.js';
import { problemOf } from './cases.js';

/** The verdict on a result that was written as a table and read back. */
async function verdictOn(result, problem, options = {}) {
  const round = await readMatching(
    { name: 'seats.csv', bytes: await writeCsv(tablesOf(result, problem)[0]) },
    problem,
  );
  return verify(round.lottery ? withLottery(problem, round.lottery) : problem, round.schools, {
    round,
    ...options,
  });
}
const tables = async (files, options) =>
  (
    await readProblem(
      {
        files: Object.entries(files).map(([name, text]) => ({ name, bytes: new TextEncoder().encode(text) })),
      },
      options,
    )
  ).problem;

describe('several seats', () => {
  test.each(range(12))('seed %i: the best is the best of those listed, whatever is forced', async (seed) => {
    const spec = severalSeatsMarket(seed);
    const problem = await problemOf(spec);
    const found = lattice(problem, { list: 1000 });
    const all = found.matchings.map(({ matching }) => matching.filter(({ school }) => school));
    const costOf = (rows) =>
      rows.reduce(
        (sum, { student, school }) =>
          sum +
          2 +
          spec.students.find(({ id }) => id === student).preferences.indexOf(school) +
          spec.schools.find(({ id }) => id === school).priorities.indexOf(student),
        0,
      );
    const pair = all.at(-1).at(-1);
    const has = (rows) =>
      rows.some(({ student, school }) => student === pair.student && school === pair.school);
    const best = await solve(problem, { objectives: ['egalitarian'], forced: [pair], waitlists: true });
    expect(best.values).toEqual([Math.min(...all.filter(has).map(costOf))]);
    expect(best.market).toMatchObject({ students: 5, needs: best.matching.length });
    expect(found.stablePairs).toBe(new Set(all.flat().map((row) => JSON.stringify(row))).size);
    for (const { school, admitted, waiting } of best.schools) {
      expect(admitted.toSorted()).toEqual(
        best.matching
          .filter((row) => row.school === school)
          .map(({ student }) => student)
          .sort(),
      );
      expect(new Set([...admitted, ...waiting]).size).toBe(admitted.length + waiting.length);
    }
    expect((await verdictOn(best, problem)).stable).toBe(true);
    const objective = (seats) =>
      costOf(
        seats.market.students.flatMap((student) =>
          seats.schoolsOf(student).map((school) => ({ student, school })),
        ),
      );
    expect(check(problem, { objective })).toMatchObject({
      representable: true,
      minimum: Math.min(...all.map(costOf)),
    });
  });

  test('what cannot follow is refused by name', async () => {
    const problem = await problemOf(severalSeatsMarket(1));
    const { schools } = await compile(problem).run();
    for (const job of [
      () => fill(problem, { schools }),
      () => explainAll(problem),
      () => siblings(problem),
      () => chances(problem, { draws: 2 }),
      () => diff(problem, schools, schools),
      () => solve(problem, { improve: true }),
      () => solve(problem, { waivers: 'all' }),
    ])
      await expect((async () => job())()).rejects.toThrow('several seats for a student');
  });
});

describe('periods', () => {
  const [days, clubs] = [
    ['Mon', 'Tue', 'Wed'],
    ['w', 'x', 'y', 'z'],
  ];
  function week(seed) {
    const die = dice(seed);
    const lists = range(8).map(() => days.map(() => die.shuffled(clubs).slice(0, die.between(1, 4))));
    const lottery = die.shuffled(range(8));
    const files = {
      'schools.csv': `school,capacity\n${clubs.map((club) => `${club},2\n`).join('')}`,
      'students.csv': `student,lottery\n${lottery.map((a, place) => `a${a},${place + 1}\n`).join('')}`,
      'preferences.csv': `student,day,choice 1,choice 2,choice 3,choice 4\n${lists.flatMap((own, a) => own.map((list, day) => `a${a},${days[day]},${list}\n`)).join('')}`,
    };
    return { lists, lottery, files };
  }

  test.each([{}, { noRepeats: true }, { fairOrder: true }, { noRepeats: true, fairOrder: true }])(
    'under %j, students pick in turn in each',
    async (options) => {
      for (const seed of range(10)) {
        const { lists, lottery, files } = week(seed);
        const [seats, shortfall] = [lists.map(() => []), lists.map(() => 0)];
        let order = lottery;
        days.forEach((_, day) => {
          if (options.fairOrder && day > 0)
            order = order.toReversed().sort((a, b) => shortfall[b] - shortfall[a]);
          for (const a of order) {
            const isOpen = (club) =>
              seats.filter((own) => own[day] === club).length < 2 &&
              !(options.noRepeats && seats[a].includes(club));
            const place = lists[a][day].findIndex(isOpen);
            seats[a][day] = lists[a][day][place] ?? null;
            shortfall[a] += place < 0 ? lists[a][day].length : place;
          }
        });
        const problem = await tables(files);
        const result = await solve(problem, options);
        expect(result.matching).toEqual(
          seats.flatMap((own, a) =>
            own.map((school, day) => ({ student: `a${a}`, period: days[day], school })),
          ),
        );
        expect(result.luck.worstShortfall).toBe(Math.max(...shortfall));
        expect(result.luck.firstChoices[0]).toBe(
          seats.filter((own, a) => own.every((club, day) => club !== lists[a][day][0])).length,
        );
        expect((await verdictOn(result, problem)).stable).toBe(true);
      }
    },
  );

  test('verify names the period of a fault, and later rounds are refused', async () => {
    const problem = await tables(week(1).files);
    const result = await solve(problem);
    const row = result.matching.findIndex(({ period, school }) => period === 'Tue' && school);
    const verdict = await verdictOn(
      { ...result, matching: result.matching.with(row, { ...result.matching[row], school: null }) },
      problem,
    );
    expect(verdict.stable).toBe(false);
    expect(new Set(verdict.blockingPairs.map(({ period }) => period))).toEqual(new Set(['Tue']));
    expect(() => fill(problem, { schools: new Int32Array(24) })).toThrow(
      '"fill" cannot be combined with periods',
    );
    await expect(compile(problem).run({ seed: 1 })).rejects.toThrow('periods');
  });

  test('minimum sizes hold in each', async () => {
    const problem = await tables({
      ...week(2).files,
      'schools.csv': `school,capacity,minimum\n${clubs.map((club) => `${club},4,3\n`).join('')}`,
    });
    const result = await solve(problem, { noRepeats: true });
    for (const day of days)
      for (const club of clubs)
        expect([0, 3, 4]).toContain(
          result.matching.filter(({ period, school }) => period === day && school === club).length,
        );
    expect((await verdictOn(result, problem)).stable).toBe(true);
  });
});

describe('couples', () => {
  const market = (priorities, preferences) => ({
    students: [{ id: 'ana' }, { id: 'bo' }, { id: 'cy', preferences: ['north', 'moss'] }],
    schools: ['north', 'moss'].map((id, school) => ({ id, capacity: 1, priorities: priorities[school] })),
    couples: [{ members: ['ana', 'bo'], preferences }],
  });

  test('a market without a stable matching says so, and no letter hides it', async () => {
    const problem = await problemOf(
      market(
        [
          ['ana', 'cy'],
          ['cy', 'bo'],
        ],
        [['north', 'moss']],
      ),
    );
    const result = await solve(problem);
    expect(result).toMatchObject({ stable: false, stableExists: false, optimal: true, blocking: [{}] });
    expect(summarize(result).headline).toContain('there is no stable matching');
    expect((await verdictOn(result, problem)).stable).toBe(false);
    expect(JSON.stringify((await explainAll(problem)).students.map(({ letter }) => letter))).toContain(
      'not stable',
    );
  });

  test('members are ranked, checked and told as a couple', async () => {
    const problem = await problemOf(
      market(
        [
          ['cy', 'ana'],
          ['bo', 'cy'],
        ],
        [
          ['north', 'moss'],
          [null, 'moss'],
        ],
      ),
    );
    const result = await solve(problem, { objectives: ['most-placed'] });
    expect(result).toMatchObject({
      stable: true,
      values: [1],
      couples: [{ schools: [null, 'moss'], rank: 2 }],
    });
    expect([...tablesOf(result, problem)[0].rows].map((row) => row[2])).toEqual([null, 2, 1]);
    expect((await explain(problem, { student: 'ana' })).letter).toEqual([
      'You and bo have your 2nd choice together: no post for you and moss for bo.',
      'Your 1st choice, north for you and moss for bo, was not possible: north has no seat for you.',
    ]);
    expect(verify(problem, Int32Array.of(-1, -1, 0))).toMatchObject({
      stable: false,
      blockingPairs: [],
      blockingCouples: [{ students: ['ana', 'bo'], schools: [null, 'moss'] }],
    });
    expect(verify(problem, Int32Array.of(0, -1, 1)).splitCouples).toEqual([['ana', 'bo']]);
    for (const options of [
      { waitlists: true },
      { objectives: ['student-optimal'] },
      { maxRank: 1 },
      { siblingPriority: true },
    ])
      await expect(solve(problem, options)).rejects.toThrow('couples');
  });
});

test('strong and super stability are found, ruled out and checked', async () => {
  const problem = await problemOf({
    students: ['a', 'b'].map((id) => ({ id, preferences: [['x', 'y']] })),
    schools: ['x', 'y'].map((id) => ({ id, capacity: 1 })),
  });
  const strong = await solve(problem, { stability: 'strong' });
  expect(strong).toMatchObject({ matched: 2, notion: 'strongly-stable' });
  expect(await verdictOn(strong, problem)).toMatchObject({ stable: true, stability: 'strong' });
  expect(await verdictOn(strong, problem, { stability: 'super' })).toMatchObject({
    stable: false,
    blockingPairs: [{}, {}],
  });
  expect(await solve(problem, { stability: 'super' })).toMatchObject({
    kind: 'infeasible',
    conflict: [expect.stringContaining('super-stable')],
  });
});
