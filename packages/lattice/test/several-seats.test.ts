import { range, severalSeatsMarket } from '@smcut/testkit';
import { expect, test } from 'vitest';
import {
  checkStability,
  Market,
  Matching,
  schoolOptimalMatching,
  studentOptimalMatching,
  Sublattice,
} from '../src/index.js';

/** From the definition: each matching is, for each student, her schools in the order of her list. */
function stableOf({ students, schools }) {
  const lists = students.map(({ preferences }) =>
    preferences.map((id) => schools.findIndex((school) => school.id === id)),
  );
  const priority = schools.map(({ priorities }) => students.map(({ id }) => priorities.indexOf(id)));
  const options = lists.map((list, a) =>
    list
      .filter((b) => priority[b][a] >= 0)
      .reduce(
        (all, b) => [
          ...all,
          ...all.filter((own) => own.length < students[a].needs).map((own) => [...own, b]),
        ],
        [[]],
      ),
  );
  const [rosters, x, found] = [schools.map(() => []), [], []];
  const hasRoom = (b) => rosters[b].length < schools[b].capacity;
  const blocks = (a, b, place) =>
    !x[a].includes(b) &&
    priority[b][a] >= 0 &&
    (x[a].length < students[a].needs || place < lists[a].indexOf(x[a].at(-1))) &&
    (hasRoom(b) || rosters[b].some((other) => priority[b][other] > priority[b][a]));
  (function extend(a) {
    if (a === students.length) {
      if (!lists.some((list, each) => list.some((b, place) => blocks(each, b, place))))
        found.push(x.map((own) => own.map((b) => schools[b].id)));
      return;
    }
    for (const own of options[a].filter((each) => each.every(hasRoom))) {
      x[a] = own;
      for (const b of own) rosters[b].push(a);
      extend(a + 1);
      for (const b of own) rosters[b].pop();
    }
  })(0);
  return found;
}

const seatsIn = (spec, matching) => spec.students.map(({ id }) => matching.schoolsOf(id));
const sorted = (all) => all.map((x) => JSON.stringify(x)).sort();

test('the lattice holds exactly the stable matchings', () => {
  let rich = 0;
  for (const seed of range(150)) {
    const spec = severalSeatsMarket(seed);
    const [market, all] = [Market.from(spec), stableOf(spec)];
    const lattice = Sublattice.of(market);
    expect(sorted([...lattice].map((matching) => seatsIn(spec, matching))), `seed ${seed}`).toEqual(
      sorted(all),
    );
    expect(lattice.count().count).toBe(BigInt(all.length));
    expect(studentOptimalMatching(market).equals(lattice.studentOptimal)).toBe(true);
    expect(schoolOptimalMatching(market).equals(lattice.schoolOptimal)).toBe(true);
    expect(sorted(lattice.stablePairs())).toEqual([
      ...new Set(
        sorted(
          all.flatMap((x) =>
            x.flatMap((own, a) => own.map((school) => ({ student: spec.students[a].id, school }))),
          ),
        ),
      ),
    ]);
    for (const matching of lattice) {
      const rows = matching.toJSON();
      expect(Matching.from(market, rows.toReversed()).entries).toEqual(matching.entries);
      expect(checkStability(matching).stable).toBe(true);
      const seated = rows.findIndex(({ school }) => school);
      expect(checkStability(Matching.from(market, rows.toSpliced(seated, 1))).blockingPairs).toContainEqual(
        rows[seated],
      );
    }
    rich += Number(all.length > 3);
  }
  expect(rich).toBeGreaterThan(40);
});

const small = {
  students: [
    { id: 1, preferences: ['art', 'bio', 'chem'], needs: 2 },
    { id: 2, preferences: ['bio'], needs: 2 },
  ],
  schools: { art: { capacity: 2 }, bio: { priorities: [2, 1] }, chem: {} },
};

test('a student has a row for each need, best first, and never one school twice', () => {
  const matching = studentOptimalMatching(Market.from(small));
  expect(matching.toJSON().map(({ student, school }) => [student, school])).toEqual([
    ['1', 'art'],
    ['1', 'chem'],
    ['2', 'bio'],
    ['2', null],
  ]);
  expect([matching.schoolsOf(1), matching.studentsAt('art')]).toEqual([['art', 'chem'], ['1']]);
  expect(studentOptimalMatching(matching.market.subMarket({ absentStudents: [2] })).schoolsOf(1)).toEqual([
    'art',
    'bio',
  ]);
  expect(studentOptimalMatching(Market.fromLists(matching.market.lists)).equals(matching)).toBe(true);
  expect(() =>
    Matching.from(matching.market, [
      [1, 'art'],
      [1, 'art'],
    ]),
  ).toThrow(/twice at one school/);
  expect(() => matching.toMap()).toThrow(/several seats/);
});

test.each([0, 1.5, -1, 1e12])('a need of %s is refused', (needs) =>
  expect(() =>
    Market.from({ ...small, students: [small.students[0], { ...small.students[1], needs }] }),
  ).toThrow(`"2" needs ${needs} seats`),
);
