import { localSolver } from '@smcut/exact';
import { Matching } from '@smcut/lattice';
import { dice, range } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { checkCouples, couplesMarket, matchCouples } from '../src/index.js';

/** Two couples and two singles at three small schools. Many such markets have no stable matching. */
function specOf(seed) {
  const die = dice(seed);
  const [ids, names] = [range(6).map((a) => `a${a}`), ['x', 'y', 'z']];
  const pairs = [...names, null].flatMap((one) => [...names, null].map((other) => [one, other])).slice(0, -1);
  return {
    students: ids.map((id, a) => (a < 4 ? { id } : { id, preferences: die.shuffled(names) })),
    schools: names.map((id) => ({
      id,
      capacity: die.pick([seed % 9 ? 1 : 0, 1, 2]),
      priorities: die.shuffled(ids).slice(seed % 5 ? 0 : 1),
    })),
    couples: [0, 2].map((a) => ({
      members: ids.slice(a, a + 2),
      preferences: die.shuffled(pairs).slice(0, die.between(1, 5)),
    })),
  };
}

/** From the definition: every matching, with the number of pairs that block it. */
function matchingsOf({ students, schools, couples }) {
  const lists = [
    ...couples.map(({ preferences }) => preferences),
    ...students.slice(4).map(({ preferences }) => preferences.map((school) => [school])),
  ];
  const members = [[0, 1], [2, 3], [4], [5]];
  const rosterOf = (x, school) =>
    range(6)
      .filter((a) => x[a] === school)
      .map((a) => `a${a}`);
  const chosen = ({ priorities, capacity }, from) =>
    priorities.filter((id) => from.includes(id)).slice(0, capacity);
  return lists
    .reduce(
      (all, list) => all.flatMap((places) => range(list.length + 1).map((place) => [...places, place])),
      [[]],
    )
    .map((places) => ({
      places,
      x: places.flatMap((place, i) => lists[i][place] ?? members[i].map(() => null)),
    }))
    .filter(({ x }) =>
      schools.every(
        (school) => chosen(school, rosterOf(x, school.id)).length === rosterOf(x, school.id).length,
      ),
    )
    .map(({ places, x }) => {
      const blocks = (option, who) =>
        schools.every((school) => {
          const asking = who.filter((_, member) => option[member] === school.id).map((a) => `a${a}`);
          return asking.every((id) => chosen(school, [...rosterOf(x, school.id), ...asking]).includes(id));
        });
      return {
        x,
        blocking: lists.flatMap((list, i) =>
          list.slice(0, places[i]).filter((option) => blocks(option, members[i])),
        ).length,
        unplaced: x.filter((school) => !school).length,
      };
    });
}

test('the fewest pairs block, the most are placed, and "none exists" is true', async () => {
  const solver = localSolver();
  let hopeless = 0;
  for (const seed of range(400)) {
    const [spec, mostPlaced] = [specOf(seed), seed % 2 === 0];
    const [coupled, all] = [couplesMarket(spec), matchingsOf(spec)];
    for (const { x, blocking } of dice(seed).shuffled(all).slice(0, 10))
      expect(checkCouples(coupled, Matching.from(coupled.market, x.entries())).blocking).toHaveLength(
        blocking,
      );
    const [least] = all.toSorted((a, b) => a.blocking - b.blocking || a.unplaced - b.unplaced);
    const found = await matchCouples(spec, { mostPlaced, solver });
    expect(found, `seed ${seed}`).toMatchObject({
      stable: least.blocking === 0,
      exists: least.blocking === 0,
      optimal: true,
    });
    const own = all.find(
      ({ x }) => String(x) === String(found.matching.toJSON().map(({ school }) => school)),
    );
    expect([own.blocking, found.blocking.length]).toEqual([least.blocking, least.blocking]);
    if (mostPlaced) expect(own.unplaced).toBe(least.unplaced);
    hopeless += Number(least.blocking > 0);
  }
  expect(hopeless).toBeGreaterThan(5);
});

/** Klaus and Klijn's kind of market, which has no stable matching, among `others` singles who have nothing to do with it. */
const hopeless = (others) => ({
  students: [
    { id: 'ana' },
    { id: 'bo' },
    { id: 'cy', preferences: ['north', 'moss'] },
    ...range(others).map((a) => ({ id: `a${a}`, preferences: ['far'] })),
  ],
  schools: [
    { id: 'north', priorities: ['ana', 'cy'] },
    { id: 'moss', priorities: ['cy', 'bo'] },
    { id: 'far', capacity: 9 },
  ],
  couples: [{ members: ['ana', 'bo'], preferences: [['north', 'moss']] }],
});

test('that no stable matching exists is said only with a proof', async () => {
  expect(await matchCouples(hopeless(0))).toMatchObject({ stable: false, exists: false, optimal: true });
  const large = await matchCouples(hopeless(3000));
  expect(large).toMatchObject({ stable: false, exists: null, optimal: false });
  expect(large.blocking).toHaveLength(1);
});

test('a couple that holds half of a pair is at fault', () => {
  const coupled = couplesMarket(hopeless(0));
  expect(
    checkCouples(
      coupled,
      Matching.from(coupled.market, [
        ['ana', 'north'],
        ['cy', 'moss'],
      ]),
    ),
  ).toMatchObject({ stable: false, split: [['ana', 'bo']] });
});

test.each([
  [{ members: ['ana'], preferences: [] }, 'two members'],
  [{ members: ['ana', 'ana'], preferences: [] }, /twice|array/],
  [{ members: ['ana', 'cy'], preferences: [] }, 'list of their own'],
  [{ members: ['ana', 'bo'], preferences: [[null, null]] }, 'two schools'],
  [{ members: ['ana', 'bo'], preferences: [['north', 'mos']] }, '"mos"'],
  [
    {
      members: ['ana', 'bo'],
      preferences: [
        ['north', null],
        ['north', null],
      ],
    },
    'one pair twice',
  ],
])('the couple %j is refused', (couple, message) =>
  expect(matchCouples({ ...hopeless(0), couples: [couple] })).rejects.toThrow(message),
);

test('students may be keyed by id, with or without the members', async () => {
  const rest = {
    schools: { north: ['cy', 'ana'], moss: ['bo', 'ana', 'cy'] },
    capacities: { moss: 2 },
    couples: [
      {
        members: ['ana', 'bo'],
        preferences: [
          ['north', 'moss'],
          ['moss', 'moss'],
        ],
      },
    ],
  };
  const seatsOf = async (students) => {
    const { matching } = await matchCouples({ ...rest, students });
    return ['ana', 'bo', 'cy'].map((id) => matching.schoolOf(id));
  };
  for (const students of [
    { cy: ['north', 'moss'] },
    { ana: [], bo: {}, cy: { north: 2, moss: 1 } },
    new Map([['cy', { preferences: ['north'] }]]),
  ])
    expect(await seatsOf(students)).toEqual(['moss', 'moss', 'north']);
  for (const ana of [['north'], { north: 1 }, { preferences: ['north'] }])
    await expect(seatsOf({ ana, cy: ['north'] })).rejects.toThrow('cannot have a list of their own');
});

test('a missing school is not taken for no post', () => {
  const couples = [{ members: ['ana', 'bo'], preferences: [['north', undefined]] }];
  expect(() => couplesMarket({ students: {}, schools: { north: ['ana'] }, couples })).toThrow(
    'a school and null',
  );
});
