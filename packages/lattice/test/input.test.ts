import { allStableMatchings, keyOf, range, richMarket } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { Market, Matching, schoolOptimalMatching, studentOptimalMatching, Sublattice } from '../src/index.js';

const seats = (input) => Object.fromEntries(studentOptimalMatching(Market.from(input)).toMap());

test('lists may be keyed by id, and scores may stand for them', () => {
  const wanted = { ana: 'south', ben: 'north' };
  expect(
    seats({
      students: { ana: ['north', 'south'], ben: ['north'] },
      schools: { north: ['ben', 'ana'], south: ['ana'] },
    }),
  ).toEqual(wanted);
  expect(
    seats({
      students: new Map([
        ['ana', { north: 9, south: 2 }],
        ['ben', { north: 1 }],
      ]),
      schools: { north: { ana: 1, ben: 5 }, south: {} },
    }),
  ).toEqual(wanted);
  expect(
    seats({
      students: {
        ana: { preferences: ['north', 'south'], score: 1 },
        ben: { preferences: ['north'], score: 2 },
      },
      schools: { north: {}, south: {} },
    }),
  ).toEqual(wanted);
  expect(
    seats({
      students: { ana: ['north'], ben: ['north'] },
      schools: { north: ['ana', 'ben'] },
      capacities: { north: 2 },
    }),
  ).toEqual({ ana: 'north', ben: 'north' });
});

test.each([
  [{ tier: 1 }, {}, /tier of student "a"/],
  [{}, { slots: 3 }, /"capacity"/],
  [{}, { minimum: 2 }, /minimum/],
  [{}, { lowerQuota: 2 }, /lowerQuota/],
  [{ capacity: 2 }, {}, /needs/],
])('a rule in %j or %j is refused', (student, school, message) =>
  expect(() =>
    Market.from({
      students: [{ id: 'a', preferences: ['x'], ...student }],
      schools: [{ id: 'x', ...school }],
    }),
  ).toThrow(message),
);

test('a restricted market has the stable matchings of the shorter lists, and the ranks of the whole', () => {
  for (const seed of range(40)) {
    const spec = richMarket(seed);
    const whole = Market.from(spec);
    Sublattice.of(whole);
    const keeps = (student, school) => (whole.entryOf(student, school) * 7 + seed) % 5 > 0;
    const market = whole.restrictedTo(
      Array.from(whole.slots, (_, entry) => Number((entry * 7 + seed) % 5 > 0)),
    );
    const students = spec.students.map(({ id, preferences }) => ({
      id,
      preferences: preferences.filter((school) => keeps(id, school)),
    }));
    expect([...Sublattice.of(market)].map(keyOf).sort()).toEqual(
      allStableMatchings({ ...spec, students })
        .map(keyOf)
        .sort(),
    );
    const matching = schoolOptimalMatching(market);
    for (const { id } of spec.students)
      expect(matching.rankOf(id)).toBe(Matching.from(whole, matching).rankOf(id));
  }
});
