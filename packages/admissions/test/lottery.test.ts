import { dice, range } from '@smcut/testkit';
import { expect, it } from 'vitest';
import { admissionsFrom, drawLottery, saveLottery } from '../src/index.js';

const ordersOf = ({
  lists: {
    priorities: { start, items },
    studentIds,
    schoolIds,
  },
}) =>
  schoolIds.map((_, school) =>
    Array.from(items.subarray(start[school], start[school + 1]), (student) => studentIds[student]),
  );
const schools = [{ id: 'x', activity: 'east' }, { id: 'y', activity: 'east' }, { id: 'z' }];
const open = (count) => ({
  students: range(count).map((a) => ({ id: `a${a}`, preferences: ['x', 'y', 'z'] })),
  schools,
});
const withNumbers = (rows, more = {}) => ({
  students: rows.map((row, a) => ({ ...open(rows.length).students[a], ...row })),
  schools,
  ...more,
});

it('orders by tier, then score, then lottery number, with blanks last and shared ranks', () => {
  const drawn = admissionsFrom(
    withNumbers([
      { score: 9, lottery: 1 },
      { tier: 2, score: 5, lottery: 4 },
      { tier: 2, score: 5, lottery: 3 },
      { tier: 2, score: 7, lottery: 9 },
      { tier: 1, lottery: 8 },
    ]),
  );
  expect(ordersOf(drawn)[0]).toEqual(['a4', 'a3', 'a2', 'a1', 'a0']);
  expect([...drawn.lists.priorities.ranks.subarray(0, 5)]).toEqual([1, 2, 3, 3, 5]);
  expect(drawn.lottery.source).toBe('given');
});

it('lets an application have its own tier or number', () => {
  const applications = [
    { student: 'a1', school: 'y', tier: 1 },
    { student: 'a1', school: 'z', lottery: 0 },
  ];
  const drawn = admissionsFrom(
    withNumbers(
      [
        { tier: 2, lottery: 1 },
        { tier: 2, lottery: 2 },
      ],
      { applications },
    ),
  );
  expect(ordersOf(drawn).map(([first]) => first)).toEqual(['a0', 'a1', 'a1']);
});

it('draws among equal and missing numbers, and says so', () => {
  const spec = withNumbers([{}, { lottery: 7 }, { lottery: 7 }, { lottery: 2 }]);
  const draws = range(20).map((seed) => admissionsFrom(spec, { seed }));
  expect(new Set(draws.map((drawn) => ordersOf(drawn)[0].join()))).toEqual(
    new Set(['a3,a1,a2,a0', 'a3,a2,a1,a0']),
  );
  expect([draws[0].lottery.source, [...draws[0].lottery.numbers].sort()]).toEqual([
    'partly given',
    [2, 7, 7.1, 8],
  ]);
});

it('keeps every number by id when rows are sorted or added, and favours nobody', () => {
  const spec = open(30);
  const [before] = ordersOf(admissionsFrom(spec, { tieBreak: 'by-id', seed: 5 }));
  const [after] = ordersOf(
    admissionsFrom(
      { schools, students: dice(1).shuffled(open(31).students) },
      { tieBreak: 'by-id', seed: 5 },
    ),
  );
  expect(after.filter((id) => id !== 'a30')).toEqual(before);
  const winners = range(2000).map(
    (seed) => ordersOf(admissionsFrom(open(4), { tieBreak: 'by-id', seed }))[0][0],
  );
  for (const { id } of open(4).students)
    expect(Math.abs(winners.filter((winner) => winner === id).length - 500)).toBeLessThan(70);
});

it.each(['single', 'multiple', 'by-id'])('gives linked siblings one %s draw', (tieBreak) => {
  const orders = ordersOf(
    admissionsFrom(
      {
        ...open(30),
        siblings: [
          ['a3', 'a9'],
          ['a9', 'a20'],
        ],
      },
      { tieBreak, familyLottery: true },
    ),
  );
  const places = orders.map((order) =>
    ['a3', 'a9', 'a20'].map((id) => order.indexOf(id)).sort((a, b) => a - b),
  );
  for (const [first, , last] of places) expect(last - first).toBe(2);
  expect(places[0]).toEqual(places[1]);
  expect(orders[0].join() === orders[2].join()).toBe(tieBreak !== 'multiple');
});

it.each(['single', 'multiple', 'by-id'])(
  'restores a saved %s lottery, and fits a newcomer in',
  (tieBreak) => {
    const first = admissionsFrom(open(20), { tieBreak, seed: 3 });
    const { students, atSchool } = saveLottery(first);
    const saved = {
      students: students && Float64Array.of(...students, NaN),
      atSchool: atSchool && Float64Array.of(...atSchool, NaN, NaN, NaN),
    };
    const places = range(30).map((seed) => {
      const again = drawLottery(admissionsFrom(open(21), { tieBreak: 'listed' }), { seed }, saved);
      expect(ordersOf(again).map((order) => order.filter((id) => id !== 'a20'))).toEqual(ordersOf(first));
      expect(again.lottery).toMatchObject({ source: 'saved', newcomers: 1 });
      return ordersOf(again)[0].indexOf('a20');
    });
    expect(new Set(places).size).toBeGreaterThan(8);
  },
);

it.each(range(5))('places a newcomer by the numbers of their applications, with seed %i', (seed) => {
  const numbered = (numbers) => ({
    ...open(numbers.length),
    applications: numbers.flatMap((lottery, a) =>
      schools.map(({ id }) => ({ student: `a${a}`, school: id, lottery: id === 'y' ? -lottery : lottery })),
    ),
  });
  const { atSchool } = saveLottery(admissionsFrom(numbered([10, 20, 30, 40])));
  const saved = { atSchool: Float64Array.of(...atSchool, ...range(6).map(() => NaN)) };
  const [x, y] = ordersOf(drawLottery(admissionsFrom(numbered([10, 20, 30, 40, 17, 15])), { seed }, saved));
  expect(x).toEqual(['a0', 'a5', 'a4', 'a1', 'a2', 'a3']);
  expect(y).toEqual(x.toReversed());
});

it.each(['single', 'by-id'])(
  'puts a late sibling just behind their family in a saved %s lottery',
  (tieBreak) => {
    const options = { tieBreak, familyLottery: true };
    const first = admissionsFrom({ ...open(20), siblings: [['a3', 'a9']] }, options);
    const saved = { students: Float64Array.of(...saveLottery(first).students, NaN) };
    const later = { ...admissionsFrom(open(21), { tieBreak: 'listed' }), siblings: [[3, 9, 20]] };
    const [before] = ordersOf(first);
    const behind = Math.max(before.indexOf('a3'), before.indexOf('a9')) + 1;
    expect(ordersOf(drawLottery(later, options, saved))[0]).toEqual(before.toSpliced(behind, 0, 'a20'));
  },
);

it('refuses what it cannot follow', () => {
  expect(() => admissionsFrom(withNumbers([{ lottery: 1 }]), { familyLottery: true })).toThrow(
    /given lottery numbers/,
  );
  expect(() => admissionsFrom(withNumbers([{ group: 'near' }]))).toThrow(/did you mean "groups"/);
  expect(() => admissionsFrom(withNumbers([{ tier: 'one' }]))).toThrow(/tier of "a0" must be a number/);
});
