import { marketFrom } from '@smcut/admissions';
import { Market, Sublattice } from '@smcut/lattice';
import {
  allStableUnderRules,
  chosenBy,
  dice,
  keyOf,
  range,
  reservedMarket,
  richMarket,
  supervisedMarket,
  withoutCopiedLists,
} from '@smcut/testkit';
import { expect, test } from 'vitest';
import { waive } from '../src/index.js';

/** Students propose in rounds. An interrupter is held by a school while another is turned away, and later is too. */
function rounds(spec, lists, rule) {
  const next = new Map(spec.students.map(({ id }) => [id, 0]));
  const held = new Map(spec.schools.map(({ id }) => [id, []]));
  const [interrupted, interrupters] = [new Set(), []];
  for (let step = 0; ; step++) {
    const seated = new Set([...held.values()].flat());
    const free = [...next.keys()].filter((a) => !seated.has(a) && next.get(a) < lists.get(a).length);
    if (free.length === 0) break;
    const asked = new Map(free.map((a) => [a, lists.get(a)[next.get(a)]]));
    for (const a of free) next.set(a, next.get(a) + 1);
    for (const school of spec.schools) {
      const applicants = school.priorities.filter(
        (a) => held.get(school.id).includes(a) || asked.get(a) === school.id,
      );
      const kept = chosenBy(spec, school, applicants, rule);
      const refused = applicants.filter((a) => !kept.includes(a));
      for (const a of refused)
        if (interrupted.has(`${a} ${school.id}`)) interrupters.push({ step, a, b: school.id });
      if (refused.length > 0) for (const a of kept) interrupted.add(`${a} ${school.id}`);
      held.set(school.id, kept);
    }
  }
  return {
    interrupters,
    seats: new Map(
      spec.students.map(({ id }) => [id, [...held].find(([, own]) => own.includes(id))?.[0] ?? null]),
    ),
  };
}

/** Kesten's definition: strike the last consenting interrupters' schools, and start again. */
function kesten(spec, consenting, rule) {
  const lists = new Map(
    spec.students.map(({ id, preferences }) => [
      id,
      preferences.filter((b) => spec.schools.find((school) => school.id === b).priorities.includes(id)),
    ]),
  );
  for (;;) {
    const { interrupters, seats } = rounds(spec, lists, rule);
    const willing = interrupters.filter(({ a }) => consenting.includes(a));
    if (willing.length === 0) return seats;
    for (const { a, b } of willing.filter(({ step }) => step === willing.at(-1).step))
      lists.set(
        a,
        lists.get(a).filter((school) => school !== b),
      );
  }
}

/** More students than seats, with random lists, so that many are turned away for nothing. */
function crowded(seed, hasReserves) {
  const die = dice(seed);
  const [ids, names] = [range(hasReserves ? 9 : 7).map((a) => `a${a}`), range(4).map((b) => `b${b}`)];
  return {
    students: ids.map((id) => ({
      id,
      preferences: die.shuffled(names).slice(0, die.between(2, 4)),
      groups: die.pick([[], ['g'], ['h'], ['g', 'h']]),
    })),
    schools: names.map((id) => ({
      id,
      capacity: hasReserves ? 2 : die.between(1, 2),
      priorities: die.shuffled(ids),
      reserves: hasReserves
        ? die.pick([['g'], ['h'], ['g', 'h'], []]).map((group) => ({ group, seats: 1 }))
        : [],
    })),
  };
}

const consentsFor = (spec, seed) =>
  spec.students.map(({ id }) => id).filter((_, a) => seed % 3 === 0 || (a + seed) % 4 > 0);

test.each([undefined, 'minimum', 'over-and-above'] as const)(
  "the top is Kesten's, with the reserve rule %s",
  (rule) => {
    let gains = 0;
    for (const seed of range(1500)) {
      const spec =
        seed % 5 === 0 ? (rule ? reservedMarket(seed) : richMarket(seed)) : crowded(seed, rule !== undefined);
      const consenting = consentsFor(spec, seed);
      const { top, plain, market } = waive(marketFrom(spec, { reserveRule: rule }), { consenting });
      expect(keyOf(top), `seed ${seed}`).toBe(keyOf(kesten(spec, consenting, rule)));
      expect(keyOf(Sublattice.of(market).studentOptimal)).toBe(keyOf(top));
      gains += Number(!top.equals(plain));
    }
    expect(gains).toBeGreaterThan(100);
  },
);

test.each([undefined, 'minimum'] as const)(
  'the matchings on offer are the stable ones without the waived pairs (%s)',
  (rule) => {
    for (const seed of range(40)) {
      const spec = rule ? reservedMarket(seed) : crowded(seed, false);
      const consenting = consentsFor(spec, seed);
      const given = marketFrom(spec);
      const { top, plain, market, passedOver } = waive(given, { consenting });
      const students = spec.students.map((student) => ({
        ...student,
        preferences: student.preferences.slice(
          consenting.includes(student.id) ? top.rankOf(student.id) - 1 : 0,
        ),
      }));
      const all = allStableUnderRules({ ...spec, students }, rule);
      expect([...Sublattice.of(market)].map(keyOf).sort()).toEqual(all.map(keyOf).sort());
      const harmless = [...Sublattice.of(market)].filter((each) =>
        given.studentIds.every((id) => each.rankOf(id) <= plain.rankOf(id)),
      );
      expect(
        [...Sublattice.of(waive(given, { consenting, noneWorse: true }).market)].map(keyOf).sort(),
      ).toEqual(harmless.map(keyOf).sort());
      for (const { student } of passedOver(top)) expect(consenting).toContain(student);
    }
  },
);

test("a student's consent never changes their own seat", () => {
  for (const seed of range(200)) {
    const spec = crowded(seed, seed % 2 === 0);
    const [market, consenting] = [marketFrom(spec), consentsFor(spec, seed)];
    for (const id of consenting)
      expect(waive(market, { consenting: consenting.filter((other) => other !== id) }).top.schoolOf(id)).toBe(
        waive(market, { consenting }).top.schoolOf(id),
      );
  }
});

test('supervisors and a slip are refused', () => {
  expect(() => waive(Market.from(withoutCopiedLists(supervisedMarket(0))))).toThrow(/supervisors/);
  expect(() => waive(Market.from(richMarket(0)), { consent: [] } as never)).toThrow(/consenting/);
});
