import { marketFrom } from '@smcut/admissions';
import { Market, Matching, Sublattice } from '@smcut/lattice';
import { constrain, minimize } from '@smcut/representability';
import {
  allSeatings,
  chosenBy,
  dice,
  figure5,
  figure6,
  range,
  reservedMarket,
  rosterOf,
  supervisedMarket,
  withoutCopiedLists,
} from '@smcut/testkit';
import { expect, test } from 'vitest';
import {
  checkClaims,
  keepTogether,
  siblingPriority,
  siblingsApart,
  siblingsOutOfStep,
} from '../src/index.js';
import { Contest } from '../src/priority/contest.js';
import { Referee } from '../src/priority/referee.js';
import { Search } from '../src/priority/search.js';

/** Two grades at two campuses, with twins, overlapping groups, and now and then reserves or a kept pupil. */
function schoolsWithGrades(seed) {
  const die = dice(seed);
  const students = range(6).map((a) => ({
    id: `a${a}`,
    preferences: die
      .shuffled([0, 1])
      .slice(0, die.between(1, 3))
      .map((campus) => `c${campus}-${a % 2}`),
    groups: die.next() < 0.4 ? ['g'] : [],
  }));
  const schools = ['c0-0', 'c0-1', 'c1-0', 'c1-1'].map((id) => ({
    id,
    capacity: die.pick([1, 1, 2]),
    priorities: die.shuffled(
      students.filter(({ preferences }) => preferences.includes(id)).map((student) => student.id),
    ),
    reserves: seed % 3 === 0 && die.next() < 0.6 ? [{ group: 'g', seats: 1 }] : [],
  }));
  const ids = die.shuffled(students.map(({ id }) => id));
  const families = die
    .pick([
      [
        [0, 1],
        [2, 3],
      ],
      [
        [0, 1],
        [2, 3],
        [4, 5],
      ],
      [
        [0, 1, 2],
        [3, 4],
      ],
      [
        [0, 1],
        [1, 2],
        [3, 4],
      ],
    ])
    .map((group) => group.map((i) => ids[i]));
  const kept = seed % 5 === 0 ? 1 : 0;
  const market = marketFrom({ students, schools });
  const options = {
    activities: schools.map(({ id }) => id.slice(0, 2)),
    keep: (_, entry) => market.schoolRank(entry) <= kept,
  };
  return { spec: { students, schools }, families, kept, market, options };
}

/** From the definition: the unmet claims of a seating, or null if anything else blocks it. */
function unmetIn({ spec, families, kept }, seating) {
  const schoolOf = (id) => spec.schools.find((school) => school.id === id);
  const better = (id) => {
    const list = [...spec.students.find((student) => student.id === id).preferences, null];
    return list.slice(0, list.indexOf(seating.get(id)));
  };
  const isOn = (id, school) => seating.get(id)?.slice(0, 2) === school.slice(0, 2);
  const onMerit = (id) => {
    const school = schoolOf(seating.get(id));
    const keen = school.priorities.filter(
      (other) => seating.get(other) === school.id || better(other).includes(school.id),
    );
    return chosenBy(spec, school, keen, 'minimum').includes(id);
  };
  const hasClaim = (id, school) =>
    families.some(
      (group) =>
        group.includes(id) &&
        group.some(
          (other) =>
            other !== id &&
            isOn(other, school) &&
            (onMerit(other) || (seating.get(id) === school && onMerit(id))),
        ),
    );
  const unmet = [];
  for (const student of seating.keys()) {
    for (const school of better(student).map(schoolOf)) {
      const level = (id) => (school.priorities.indexOf(id) < kept ? 0 : hasClaim(id, school.id) ? 1 : 2);
      const order = school.priorities
        .filter((id) => id === student || seating.get(id) === school.id)
        .sort((a, b) => level(a) - level(b));
      if (!chosenBy(spec, school, order, 'minimum').includes(student)) continue;
      if (!hasClaim(student, school.id) || rosterOf(seating, school.id).length < school.capacity) return null;
      unmet.push({ student, school: school.id });
    }
  }
  return unmet;
}

const cases = range(800).map(schoolsWithGrades);

test('leaves as few claims unmet as exhaustive search does, and knows when some must be', () => {
  let unsolvable = 0;
  for (const each of cases) {
    const least = Math.min(
      ...allSeatings(each.spec).map((seating) => unmetIn(each, seating)?.length ?? Infinity),
    );
    const { matching, unmetClaims, solvable } = siblingPriority(each.market, each.families, each.options);
    expect([unmetClaims, unmetClaims.length, solvable]).toEqual([
      unmetIn(each, matching.toMap()),
      least,
      least === 0,
    ]);
    unsolvable += least > 0;

    // The exact search must get there alone, too, from a guide that tells it nothing.
    const contest = new Contest(each.market, each.families, each.options);
    const found = new Search(contest, new Referee(contest)).find(
      { held: new Int32Array(6).fill(-1), unmet: [] },
      [],
      Infinity,
    );
    expect(found === 'none').toBe(least > 0);
  }
  expect(unsolvable).toBeGreaterThan(0);
});

test('judges every matching as the definition does', () => {
  for (const each of cases.slice(0, 30)) {
    for (const seating of allSeatings(each.spec)) {
      const { fair, unmetClaims } = checkClaims(
        Matching.from(each.market, seating),
        each.families,
        each.options,
      );
      expect(fair ? unmetClaims : null).toEqual(unmetIn(each, seating));
    }
  }
});

test('names the sibling whose seat gives a claim', () => {
  const students = ['ana', 'ben', 'cy'].map((id) => ({ id, preferences: ['north'] }));
  const market = Market.from({
    students,
    schools: [{ id: 'north', capacity: 2, priorities: ['ana', 'ben', 'cy'] }],
  });
  const { matching, providerOf, onMerit } = siblingPriority(market, [['ana', 'cy']]);
  expect([matching.studentsAt('north'), providerOf('cy', 'north'), providerOf('ben', 'north')]).toEqual([
    ['ana', 'cy'],
    'ana',
    null,
  ]);
  expect(['ana', 'cy'].map(onMerit)).toEqual([true, false]);
  expect(() => siblingPriority(marketFrom(withoutCopiedLists(supervisedMarket(0))), [])).toThrow(
    /cannot be combined with supervisors/,
  );
});

test('with reserves, the most families are kept at one school, by a cut where one will do', async () => {
  const methods = new Set();
  for (const seed of range(600)) {
    const lattice = Sublattice.of(marketFrom(reservedMarket(seed)));
    const families = [
      ['a0', 'a3'],
      ['a1', 'a2'],
      ['a4', 'a5'],
      ['a0', 'a4'],
    ];
    const { together, method } = await keepTogether(lattice, families);
    expect(4 - together).toBe(
      Math.min(...[...lattice].map((matching) => siblingsApart(families).evaluate(matching))),
    );
    methods.add(method);
  }
  expect(methods.size).toBeGreaterThan(1);
});

test('Lemma 9 is a term that is 0 exactly where families share an activity, in any sublattice', () => {
  const activities = figure5.schools.map(({ activity }) => activity);
  const lattice = Sublattice.of(Market.from(figure5));
  const term = siblingsOutOfStep(figure5.siblings, activities);
  for (const matching of lattice) {
    const isUnited = figure5.siblings.every(([a, b]) => matching.schoolOf(a)[1] === matching.schoolOf(b)[1]);
    expect(term.evaluate(matching) === 0).toBe(isUnited);
  }
  const apart = constrain(lattice, {
    forced: [{ student: 'a1', school: 'b3' }],
    forbidden: [{ student: 's1', school: 'd3' }],
  });
  expect(minimize(apart, term).values[0]).toBe(
    Math.min(...[...apart].map((matching) => term.evaluate(matching))),
  );
  expect(() => minimize(Market.from(figure6), siblingsOutOfStep(figure6.siblings, activities))).toThrow(
    /different orders/,
  );
});

test('over and above reserves, where a claim to a held seat frees a reserved one, the search ends with a fair matching', () => {
  const lists = 'A A BCDA DBCA BD D BDCA CB DBAC CB DCAB DB'.split(' ');
  const [members, southern] = [
    [0, 2, 3, 5, 8, 11],
    [0, 1, 7, 8, 11],
  ];
  const spec = {
    students: lists.map((list, a) => ({
      id: `p${a}`,
      preferences: [...list],
      groups: members.includes(a) ? ['low'] : [],
    })),
    schools: [...'ABCD'].map((id) => ({
      id,
      capacity: id === 'C' ? 3 : 2,
      reserves: [{ group: 'low', seats: 1 }],
      priorities: [id !== 'C', id === 'C'].map((isSouth) =>
        range(12)
          .filter((a) => southern.includes(a) === isSouth)
          .map((a) => `p${a}`),
      ),
    })),
  };
  for (const seed of range(300)) {
    const market = marketFrom(spec, { seed, reserveRule: 'over-and-above' });
    const families = [
      ['p1', 'p2'],
      ['p3', 'p4'],
    ];
    expect(checkClaims(siblingPriority(market, families).matching, families).fair).toBe(true);
  }
});
