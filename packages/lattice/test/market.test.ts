import {
  allStableMatchings,
  bestForStudents,
  blockingPairsOf,
  dice,
  keyOf,
  marketOf,
  range,
  richMarket,
} from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  checkStability,
  compare,
  join,
  Market,
  Matching,
  meet,
  packLists,
  schoolOptimalMatching,
  seededRandom,
  studentOptimalMatching,
  Sublattice,
} from '../src/index.js';

const matchingOf = (market, seating) =>
  Matching.from(
    market,
    [...seating].map(([student, school]) => ({ student, school })),
  );

describe('Market', () => {
  const good = marketOf({ a: 'x y', b: 'x' }, { x: 'b a', y: 'a' });

  test.each([
    [marketOf({ a: 'x x' }, { x: 'a' }), /student "a" lists "x" twice/],
    [marketOf({ a: 'x' }, { x: 'a a' }), /school "x" lists "a" twice/],
    [marketOf({ a: 'z' }, { x: 'a' }), /student "a" lists "z"/],
    [{ ...good, students: [...good.students, good.students[0]] }, /two students have the id "a"/],
    [{ students: [], schools: [{ id: 'x', capacity: -1 }] }, /capacity of "x"/],
    [{ students: [], schools: [{ id: 'x', capacity: 1.5 }] }, /capacity of "x"/],
    [{ students: [{ id: null, preferences: [] }], schools: [] }, /must be a string or a number/],
    [{ students: [{ id: 'a' }], schools: [] }, /list of student "a"/],
  ])('names the fault in bad market %#', (spec, message) => {
    expect(() => Market.from(spec)).toThrow(message);
  });

  test('takes integer lists, and checks them', () => {
    const lists = {
      preferences: packLists([[0, 1], [0]]),
      priorities: packLists([[1, 0], [0]]),
      capacities: [1, 1],
    };
    expect(keyOf(studentOptimalMatching(Market.fromLists(lists)))).toBe('0:1 1:0');
    expect(() => Market.fromLists({ ...lists, preferences: packLists([[2], []]) })).toThrow(
      /no school number 2/,
    );
    expect(() => Market.fromLists({ ...lists, priorities: packLists([[-1], []]) })).toThrow(
      /no student number -1/,
    );
    expect(() => Market.fromLists({ ...lists, capacities: [1] })).toThrow(/1 capacities for 2 schools/);
  });

  test('does not take sides of equal length for mutual ones', () => {
    const lists = { preferences: packLists([[0], [1], [2]]), capacities: [1, 1, 1] };
    const placed = (priorities) =>
      studentOptimalMatching(Market.fromLists({ ...lists, priorities: packLists(priorities) })).schools;
    expect([...placed([[0], [0], [2]])]).toEqual([0, -1, 2]);
    expect([...placed([[1], [0], [2]])]).toEqual([-1, -1, 2]);
    expect(() => placed([[0], [1], [3]])).toThrow(/no student number 3/);
    expect(() => placed([[0, 0], [], [2]])).toThrow(/lists "0" twice/);
  });

  test('may be empty, or have a school of any size', () => {
    expect(Sublattice.of(Market.from({ students: [], schools: [] })).count().count).toBe(1n);
    const market = Market.from({
      students: good.students,
      schools: [{ id: 'x', capacity: 2 ** 40 }, { id: 'y' }],
    });
    expect(studentOptimalMatching(market).studentsAt('x')).toEqual(['a', 'b']);
  });

  test('a sub-market has the matchings of the smaller market and the ranks of the whole', () => {
    for (const seed of range(40)) {
      const spec = richMarket(seed);
      const die = dice(seed);
      const [student, closed, resized] = [
        die.pick(spec.students).id,
        ...die.shuffled(spec.schools).map(({ id }) => id),
      ];
      const market = Market.from(spec);
      const sub = market.subMarket({
        absentStudents: [student],
        absentSchools: [closed],
        capacities: [{ school: resized, capacity: 2 }],
      });
      const smaller = {
        students: spec.students.filter(({ id }) => id !== student),
        schools: spec.schools.map((school) => ({
          ...school,
          capacity: { [closed]: 0, [resized]: 2 }[school.id] ?? school.capacity,
        })),
      };
      expect([...Sublattice.of(sub)].map(keyOf).sort()).toEqual(
        allStableMatchings(smaller).map(keyOf).sort(),
      );
      expect(keyOf(schoolOptimalMatching(sub))).toBe(keyOf(Sublattice.of(sub).schoolOptimal));
      expect(sub.preferences).toBe(market.preferences);
    }
  });
});

describe('ties', () => {
  const ids = range(8).map((i) => `s${i}`);
  const spec = {
    students: ids.map((id) => ({ id, preferences: [['x', 'y'], 'z'] })),
    schools: ['x', 'y', 'z'].map((id) => ({ id })),
  };
  const orders = (options) => {
    const { items } = Market.from(spec, options).priorities;
    return [0, 8, 16].map((first) => items.slice(first, first + 8).join(''));
  };

  test('are broken by one lottery, one for each list, or as listed', () => {
    expect(new Set(orders({})).size).toBe(1);
    expect(new Set(orders({ tieBreak: 'multiple' })).size).toBe(3);
    expect(orders({ tieBreak: 'listed' })[0]).toBe('01234567');
    expect(orders({ seed: 1 })).not.toEqual(orders({ seed: 0 }));
    expect(Market.from(spec).lottery.studentOrder.join('')).toBe(orders({ seed: 0 })[0]);
    expect(Market.from(richMarket(0)).lottery).toBeNull();
  });

  test('keep their shared rank', () => {
    const matching = studentOptimalMatching(Market.from(spec));
    expect(ids.map((id) => matching.rankOf(id)).sort()).toEqual([1, 1, 3, 4, 4, 4, 4, 4]);
  });

  test('give everyone the same chance', () => {
    const wins = new Array(8).fill(0);
    for (const seed of range(4000)) wins[Market.from(spec, { seed }).lottery.studentOrder[0]]++;
    for (const count of wins) expect(Math.abs(count - 500)).toBeLessThan(80);
  });

  test('do not block a matching under weak stability', () => {
    const market = Market.from(spec, { tieBreak: 'listed' });
    const other = matchingOf(market, [
      ['s5', 'y'],
      ['s6', 'x'],
      ['s7', 'z'],
    ]);
    expect(checkStability(other).stable).toBe(false);
    expect(checkStability(other, { weak: true }).stable).toBe(true);
    expect(
      checkStability(
        matchingOf(market, [
          ['s5', 'y'],
          ['s7', 'z'],
        ]),
        { weak: true },
      ).stable,
    ).toBe(false);
  });

  test('a seed gives the same numbers in every release', () => {
    const random = seededRandom(0);
    expect(range(3).map(() => random() * 2 ** 32)).toMatchInlineSnapshot(`
      [
        2123468018,
        3355478641,
        2267665149,
      ]
    `);
  });
});

describe('matchings', () => {
  test('deferred acceptance gives the two ends of the lattice, and join and meet stay inside it', () => {
    for (const seed of range(60)) {
      const spec = richMarket(seed);
      const market = Market.from(spec);
      const seatings = allStableMatchings(spec);
      const all = seatings.map((seating) => matchingOf(market, seating));
      const [top, bottom] = [studentOptimalMatching(market), schoolOptimalMatching(market)];
      expect(keyOf(top)).toBe(keyOf(bestForStudents(spec, seatings)));
      expect(keyOf(all.reduce(join))).toBe(keyOf(top));
      expect(keyOf(all.reduce(meet))).toBe(keyOf(bottom));
      const [a, b] = [dice(seed).pick(all), dice(seed + 99).pick(all)];
      expect(seatings.map(keyOf)).toEqual(expect.arrayContaining([keyOf(join(a, b)), keyOf(meet(a, b))]));
      const relation = a.equals(b)
        ? 'equal'
        : join(a, b).equals(a)
          ? 'better'
          : join(a, b).equals(b)
            ? 'worse'
            : 'incomparable';
      expect(compare(a, b)).toBe(relation);
    }
  });

  test('checkStability finds the blocking pairs of any assignment', () => {
    for (const seed of range(200)) {
      const spec = richMarket(seed);
      const die = dice(seed);
      const seating = new Map(
        spec.students.map(({ id }) => [id, die.pick([null, ...spec.schools.map((school) => school.id)])]),
      );
      expect(checkStability(matchingOf(Market.from(spec), seating)).blockingPairs).toEqual(
        blockingPairsOf(spec, seating),
      );
    }
  });

  test('checkStability finds blocking agents and overfull schools', () => {
    const market = Market.from(marketOf({ a: 'x', b: '' }, { x: 'b' }));
    expect(
      checkStability(
        matchingOf(market, [
          ['a', 'x'],
          ['b', 'x'],
        ]),
      ),
    ).toEqual({
      stable: false,
      blockingPairs: [],
      blockingAgents: [
        { student: 'a', school: 'x', agent: 'school' },
        { student: 'b', school: 'x', agent: 'student' },
      ],
      overCapacity: [{ school: 'x', students: 2, capacity: 1 }],
    });
    expect(() =>
      matchingOf(market, [
        ['a', 'x'],
        ['a', null],
      ]),
    ).toThrow(/"a" occurs twice/);
  });
});

test('a plain object in place of a market is named as the fault, and a Map makes a matching', () => {
  const spec = richMarket(0);
  for (const call of [studentOptimalMatching, schoolOptimalMatching, Sublattice.of, Matching.from])
    expect(() => call(spec, [])).toThrow(/build one with Market.from/);
  const matching = studentOptimalMatching(Market.from(spec));
  expect(Matching.from(matching.market, matching.toMap()).equals(matching)).toBe(true);
});

test.each(['absentStudents', 'absentSchools'])('%s cannot be a set, or one id', (field) => {
  const market = Market.from(richMarket(0));
  for (const agents of [new Set([0]), '12'])
    expect(() => market.subMarket({ [field]: agents })).toThrow(`${field} must be an array`);
});
