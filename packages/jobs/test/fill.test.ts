import { type Problem, readMatching, withLottery, writeCsv, writeWorkbook } from '@smcut/io';
import { Sublattice } from '@smcut/lattice';
import { dice, range } from '@smcut/testkit';
import { describe, expect, test, vi } from 'vitest';
import {
  explain,
  explainAll,
  fill,
  type FillOptions,
  generate,
  type Result,
  solve,
  tablesOf,
  verify,
} from '../src/index.js';
import { cutoffsOf, renderReport } from '../src/report.js';
import { feasible, problemOf } from './cases.js';

const FORMATS = ['csv', 'xlsx', 'json'];

/** Writes a result, and reads it back as a command would. */
async function reread(result: Result, solved: Problem, format: string, problem = solved) {
  const tables = tablesOf(result, solved);
  const bytes =
    format === 'json'
      ? new TextEncoder().encode(JSON.stringify(result))
      : await (format === 'csv' ? writeCsv(tables[0]) : writeWorkbook(tables));
  const earlier = await readMatching({ name: `result.${format}`, bytes }, problem);
  return [withLottery(problem, earlier.lottery), earlier] as const;
}

describe.each([{}, { tiers: 2 }, { tiers: 2, reserves: 2 }, { supervisors: 3 }])(
  'rounds with %o',
  (rules) => {
    test.each(range(6))('in market %i, changes one by one give what they give at once', async (seed) => {
      const die = dice(seed);
      const problem = await generate('random', {
        students: 30,
        schools: 6,
        capacity: 4,
        listLength: 3,
        seed,
        ...rules,
      });
      const first = feasible(await solve(problem));
      const declines = die.shuffled([...problem.lists.studentIds]).slice(0, 3);
      const capacities = 'supervisors' in rules ? [] : [{ school: 'b1', capacity: 6 }];
      const steps: FillOptions[] = [...declines.map((id) => ({ declines: [id] })), { capacities }, {}];

      let last: Result & Pick<typeof first, 'matching'> = first;
      for (const step of die.shuffled(steps)) {
        const next = fill(...(await reread(last, problem, die.pick(FORMATS))), step);
        const moved = next.matching.filter(
          ({ student, school }, row) =>
            school !== last.matching[row].school && !step.declines?.includes(student),
        );
        expect(moved).toEqual(next.offers.map(({ student, to }) => ({ student, school: to })));
        expect(next.offers.filter(({ fromRank, toRank }) => toRank >= fromRank)).toEqual([]);
        last = next;
      }
      expect(last.matching).toEqual(
        fill(...(await reread(first, problem, 'json')), { declines, capacities }).matching,
      );
      const [, round] = await reread(last, problem, 'csv');
      expect(verify(problem, round.schools, { round }).stable).toBe(true);
    });
  },
);

const students = [
  { id: 'ana', preferences: ['north', 'south'], tier: 1, lottery: 40 },
  { id: 'ben', preferences: ['north', 'south'], tier: 3, lottery: 51 },
  { id: 'cleo', preferences: ['north', 'south'], tier: 3, lottery: 90, groups: ['rural'] },
  { id: 'dev', preferences: ['north', 'south'], tier: 3, lottery: 74 },
];
const schools = [
  { id: 'north', capacity: 3, reserves: [{ group: 'rural', seats: 1 }] },
  { id: 'south', capacity: 2 },
];
const problem = await problemOf({ students, schools });
const first = feasible(await solve(problem, { waitlists: true }));

test('a result tells the kind of seat, and what the reserves changed', () => {
  expect(first.reservedSeats).toEqual([{ student: 'cleo', group: 'rural' }]);
  expect(first.reserveGroups).toMatchObject([
    { group: 'rural', students: 1, firstChoices: 1, withoutReserves: { firstChoices: 0 } },
    { group: null, students: 3, firstChoices: 2, withoutReserves: { firstChoices: 3 } },
  ]);
  const rowsOf = (sheet: string) => [
    ...(tablesOf(first, problem).find(({ name }) => name === sheet)?.rows ?? []),
  ];
  expect(rowsOf('waiting')).toEqual([['north', 1, 'dev', 1, 3, 74, null]]);
  expect(rowsOf('schools')).toContainEqual(['north', 'open', null, 2, 2, 0, 1, 'ben', 3, 51]);
});

test('a cut-off gives the place on a school’s own list before the lottery number', async () => {
  const listed = await problemOf({
    students: students.map(({ id, lottery }) => ({ id, preferences: ['north'], lottery })),
    schools: [{ id: 'north', capacity: 2, priorities: ['dev', ['cleo', 'ben'], 'ana'] }],
  });
  expect(cutoffsOf(feasible(await solve(listed, { waitlists: true })), listed)).toEqual([
    ['ben (no. 2 on its list, lottery number 51)'],
  ]);
  expect(cutoffsOf(first, problem)[0]).toContain('Open seats: ben (tier 3, lottery number 51)');
});

test('a letter speaks in the student’s own numbers', async () => {
  expect(feasible(await explainAll(problem)).students[3].letter).toEqual([
    'You have a seat at south, your 2nd choice.',
    'north, your 1st choice, is full. You have tier 3 and lottery number 74; the last admitted to an open seat had tier 3 and lottery number 51. You are 1st on its waiting list.',
  ]);
});

test('explaining everyone builds the lottery’s matching once, and not for each student', async () => {
  const built = vi.spyOn(Sublattice.prototype, 'studentOptimal', 'get');
  await explainAll(problem, { given: Int32Array.of(0, 0, 0, 1), weak: true });
  expect(built).toHaveBeenCalledTimes(1);
  built.mockRestore();
});

test.each(FORMATS)('a late applicant evicts nobody, and is still known as late in %s', async (format) => {
  const later = await problemOf({
    students: [{ id: 'ivo', preferences: ['north'], tier: 1, lottery: 2 }, ...students],
    schools,
  });
  const second = fill(...(await reread(first, problem, format, later)));
  expect(second.offers).toEqual([]);
  expect(second.lateApplicants).toEqual([{ student: 'ivo', school: null, onTime: 'north', lostOut: true }]);
  const [again, round] = await reread(second, later, format);
  const { choices } = feasible(await explain(again, { student: 'ivo', given: round.schools, round }));
  expect(choices).toMatchObject([{ status: 'offers-stand', waiting: 1 }]);
  expect(fill(again, round, { declines: ['ben'] })).toMatchObject({
    offers: [{ student: 'ivo', to: 'north' }],
    lateApplicants: [],
    late: ['ivo'],
  });
});

test.each(['strict lists', 'tied lists'])(
  'every result format keeps a lottery of each school (%s)',
  async (kind) => {
    const tied = range(12).map((a) => ({
      id: `a${a}`,
      preferences: kind === 'strict lists' ? ['north', 'south'] : [['north', 'south']],
    }));
    const plain = schools.map(({ id, capacity }) => ({ id, capacity }));
    const drawn = await problemOf({ students: tied, schools: plain }, { tieBreak: 'multiple', seed: 5 });
    const sorted = await problemOf({ students: tied.toReversed(), schools: plain }, { tieBreak: 'single' });
    const result = feasible(await solve(drawn, { waitlists: true }));
    for (const format of FORMATS)
      expect(fill(...(await reread(result, drawn, format, sorted)), { waitlists: true }).schools).toEqual(
        result.schools,
      );
  },
);

test.each([
  [{ improve: true }, 'not by lottery alone'],
  [{ siblingPriority: true, keepTiers: 1 }, 'those with a claim go first; tiers up to 1 stay ahead'],
])('a report without names gives the rule %o in every round', async (options, words) => {
  const result = feasible(await solve(problem, options));
  for (const round of [result, fill(...(await reread(result, problem, 'csv')))])
    expect(renderReport(round, { problem, names: false })).toContain(words);
  expect(renderReport(first, { problem, names: false })).not.toContain(words);
});

test('a report without names has none, and no number that would tell of one student', async () => {
  const second = fill(...(await reread(first, problem, 'csv')), { declines: ['ana'], waitlists: true });
  for (const result of [first, second]) {
    expect(renderReport(result, { problem })).toMatch(/\bcleo\b/);
    const page = renderReport(result, { problem, names: false });
    expect(page).not.toMatch(/\b(ana|ben|cleo|dev)\b/);
    expect(renderReport(result, { problem })).toContain('<td>74');
    expect(page).not.toMatch(/\b74\b(?![%.\d]|px|em)/);
  }
});
