import { checkStability, Matching, redrawOf, studentOptimalMatching, Sublattice } from '@smcut/lattice';
import { allSeatings, dice, keyOf, range, sortedBy } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { admissionsFrom, fallbackSeats, marketFrom, marketOf, reasonsOf } from '../src/index.js';

const holds = (text, student = {}, school = {}) =>
  reasonsOf(
    admissionsFrom(
      {
        students: [{ id: 'a', preferences: ['x'], attributes: student }],
        schools: [{ id: 'x', attributes: school }],
      },
      { policy: { priority: [{ if: text }] } },
    ),
  ).marksOf(0, 0)[0].rule !== null;

test.each([
  ['student.home_zone = school.zone', { 'Home zone': ' n ' }, { Zone: 'N' }, true],
  ['student.zone = school.zone', { zone: '' }, { zone: '' }, false],
  ['student.zone != "S"', { zone: '' }, {}, false],
  ['NOT student.zone = "S" AND student.aid', { zone: 'N', aid: 'Yes' }, {}, true],
  ['not not student.aid or 1 > 2', { aid: 'x' }, {}, true],
  ['not school.id in student.kin', { kin: 'y; X' }, {}, false],
  ['student.grade in school.grades', { grade: 9 }, { grades: '8; 9.0' }, true],
  ['student.grade = 9', { grade: 'K' }, {}, false],
  ['25 * student.aid + student.exam >= 70', { aid: '', exam: '70' }, {}, true],

  ['student.a + student.b = 0.3', { a: '0,1', b: 0.2 }, {}, true],
  ['student.a = 1080.25 and student.b = student.a', { a: '1,080.25', b: '1.080,25' }, {}, true],
  ['student.a = 72 and student.b', { a: '７２', b: 'WAHR' }, {}, true],
  ['-student.a * 2 - 1 = -(3 + 4)', { a: 3 }, {}, true],
  ['student["Born (date)"] < "2020-09-01"', { 'Born (date)': '2020-08-31' }, {}, true],
  ['student.note = “not in”', { note: 'Not in' }, {}, true],
  [
    'distance > 111.1 and distance < 111.3',
    { latitude: 59, longitude: 18 },
    { latitude: 60, longitude: 18 },
    true,
  ],
])('%s', (text, student, school, expected) => expect(holds(text, student, school)).toBe(expected));

test.each([
  ['student.zoen = "N"', /did you mean student\.zone/],
  ['student.zone > 3', /used as a number, but student "a" has "S"/],
  ['student.zone', /yes or no/],
  ['student.broken = "x"', /#N\/A/],
  ['student.constructor.constructor("return 1")()', /can only have columns/],
  ['student.__proto__ = 1', /no column "proto"/],
  ['zone = "N"', /write student\.zone/],
  ['1 < 2 < 3', /"and"/],
  ['student.home zone = 1', /underscore/],
  ['distance', /used as a condition/],
  [`${'('.repeat(900)}1${')'.repeat(900)}`, /brackets/],
  [`${'1 + '.repeat(100)}1 > 0`, /deep/],
  ['1 '.repeat(2000), /longer/],
])('%# is refused', (text, message) =>
  expect(() => holds(text, { zone: 'S', broken: '#N/A' })).toThrow(message),
);

function town(seed) {
  const die = dice(seed);
  const names = ['x', 'y', 'z'];
  const left = { x: 2, y: 2, z: 1 };
  const students = die.shuffled(range(6)).map((lottery, a) => {
    const now = die.pick([...names, '', '']);
    return {
      id: `a${a}`,
      lottery,
      preferences: die.shuffled(names).slice(0, die.between(1, 3)),
      zone: die.pick(['N', 'S']),
      aid: die.pick([true, false]),
      exam: die.between(1, 4),
      now: left[now]-- > 0 ? now : '',
    };
  });
  return {
    students,
    schools: names.map((id) => ({ id, capacity: id === 'z' ? 1 : 2, zone: die.pick(['N', 'S']) })),
  };
}

const policy = {
  priority: [{ if: 'student.zone = school.zone' }, { highest: 'student.exam' }],
  eligible: [{ at: 'school.id = "y"', if: 'student.exam > 1' }],
  reserves: [{ name: 'aid', if: 'student.aid', seats: '50%' }],
  guarantee: 'student.now',
};

/** From the definitions: guarantees, then the reserve rule on the seats that are left. */
function chosen(school, applicants, rule) {
  const order = sortedBy(
    applicants.filter((a) => a.now === school.id || school.id !== 'y' || a.exam > 1),
    (a) => (a.zone === school.zone ? 0 : 100) - 10 * a.exam + a.lottery,
  );
  const taken = order.filter((a) => a.now === school.id);
  const take = (count, test = () => true) =>
    taken.push(
      ...order
        .filter((a) => !taken.includes(a) && test(a))
        .slice(0, Math.max(0, Math.min(count, school.capacity - taken.length))),
    );
  const reserved = Math.floor(school.capacity / 2);
  if (rule === 'over-and-above') take(school.capacity - taken.length - reserved);
  take(reserved, (a) => a.aid);
  take(Infinity);
  return taken;
}

test.each(['minimum', 'over-and-above'] as const)(
  'a policy has the stable matchings of its definition, under %s',
  (reserveRule) => {
    for (const seed of range(80)) {
      const spec = town(seed);
      const students = spec.students.map((a) => ({
        ...a,
        preferences: [...new Set([...a.preferences, a.now].filter(Boolean))],
      }));
      const everyone = students.map(({ id }) => id);
      const all = allSeatings({
        students,
        schools: spec.schools.map((school) => ({ ...school, priorities: everyone })),
      });
      const isStable = (seats) =>
        spec.schools.every((school) => {
          const own = students.filter(({ id }) => seats.get(id) === school.id);
          const wants = (a) =>
            a.preferences.includes(school.id) &&
            a.preferences.indexOf(school.id) < [...a.preferences, null].indexOf(seats.get(a.id));
          return (
            chosen(school, own, reserveRule).length === own.length &&
            students.every((a) => !wants(a) || !chosen(school, [...own, a], reserveRule).includes(a))
          );
        });
      const market = marketFrom(spec, { policy, reserveRule });
      const wanted = all.filter(isStable).map(keyOf).sort();
      expect([...Sublattice.of(market)].map(keyOf).sort()).toEqual(wanted);
      expect(
        all
          .filter((seats) => checkStability(Matching.from(market, seats)).stable)
          .map(keyOf)
          .sort(),
      ).toEqual(wanted);
    }
  },
);

test('functions give what the text does', () => {
  const called = {
    priority: [{ if: (a, b) => a.zone === b.zone }, { highest: (a) => a.exam }],
    eligible: [{ at: (_, b) => b.id === 'y', if: (a) => a.exam > 1 }],
    reserves: [{ name: 'aid', if: (a) => a.aid, seats: '50%' }],
    guarantee: (a) => a.now,
  };
  for (const seed of range(20))
    expect(keyOf(studentOptimalMatching(marketFrom(town(seed), { policy: called })))).toBe(
      keyOf(studentOptimalMatching(marketFrom(town(seed), { policy }))),
    );
});

test('the fallback gives the best pair first', () => {
  for (const seed of range(60)) {
    const die = dice(seed);
    const students = die
      .shuffled(range(12))
      .map((at, a) => ({ id: `a${a}`, preferences: [], at: at * 7 + a / 100, big: a % 3 > 0 }));
    const schools = range(4).map((b) => ({
      id: `b${b}`,
      capacity: die.between(0, 4),
      at: die.between(0, 80) + b / 1000,
    }));
    const gap = (a, b) => Math.abs(a.at - b.at);
    const admissions = admissionsFrom(
      { students, schools },
      { policy: { fallback: { lowest: gap }, eligible: [{ at: 'school.id = "b0"', if: 'student.big' }] } },
    );
    const [seats, free] = [students.map(() => -1), schools.map(({ capacity }) => capacity)];
    for (const [a, b] of sortedBy(
      range(48).map((pair) => [pair >> 2, pair & 3]),
      ([a, b]) => gap(students[a], schools[b]),
    ))
      if (seats[a] < 0 && free[b] > 0 && (b > 0 || students[a].big)) [seats[a], free[b]] = [b, free[b] - 1];
    expect([...fallbackSeats(admissions, studentOptimalMatching(marketOf(admissions)))]).toEqual(seats);
  }
});

test.each(['minimum', 'over-and-above'] as const)(
  'a redraw gives the seats of that seed, under %s',
  (reserveRule) => {
    for (const seed of range(60)) {
      const { students, schools } = town(seed);
      const spec = { students: students.map((a) => ({ ...a, lottery: undefined })), schools };
      const options = {
        reserveRule,
        policy: {
          ...policy,
          priority: policy.priority.slice(0, 1),
          reserves: seed % 2 ? policy.reserves : [],
        },
      };
      const redraw = redrawOf(marketFrom(spec, options));
      for (const draw of range(5))
        expect(redraw(draw)).toEqual(
          studentOptimalMatching(marketFrom(spec, { ...options, seed: draw })).entries,
        );
    }
  },
);
