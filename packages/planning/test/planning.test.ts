import { Market, studentOptimalMatching } from '@smcut/lattice';
import { dice, range } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { chances, expand, offersFor, overbook, overflowChance } from '../src/index.js';

function crowded(seed) {
  const die = dice(seed);
  const [ids, names] = [range(10).map((a) => `a${a}`), range(4).map((b) => `b${b}`)];
  return {
    students: ids.map((id) => ({ id, preferences: die.shuffled(names).slice(0, die.between(1, 4)) })),
    schools: names.map((id) => ({ id, capacity: die.between(0, 2), priorities: die.shuffled(ids) })),
  };
}

const spreads = (schools, seats) =>
  schools === 0
    ? [[]]
    : range(seats + 1).flatMap((own) => spreads(schools - 1, seats - own).map((rest) => [own, ...rest]));

test.each(['ranks', 'unplaced'] as const)(
  'expand finds and proves the best seats by %s',
  async (objective) => {
    for (const seed of range(80)) {
      const spec = crowded(seed);
      const [extra, limits] = [1 + (seed % 4), [1, 9, 0, 9].map((most) => (seed % 2 ? most : 9))];
      const valueOf = (added) => {
        const matching = studentOptimalMatching(
          Market.from({
            ...spec,
            schools: spec.schools.map((school, b) => ({ ...school, capacity: school.capacity + added[b] })),
          }),
        );
        return objective === 'ranks'
          ? spec.students.reduce((sum, { id }) => sum + matching.rankOf(id), 0)
          : 10 - matching.size;
      };
      const least = Math.min(
        ...spreads(4, extra)
          .filter((added) => added.every((seats, b) => seats <= limits[b]))
          .map(valueOf),
      );
      for (const isMonotone of [true, false]) {
        const found = await expand(Market.from(spec), { extra, objective, limits, isMonotone });
        expect([found.value, valueOf(found.added), found.bound, found.optimal]).toEqual([
          least,
          least,
          least,
          true,
        ]);
        expect(found.added.every((seats, b) => seats <= limits[b])).toBe(true);
        expect(found.added.reduce((a, b) => a + b)).toBeLessThanOrEqual(extra);
        expect(valueOf(found.obvious.added)).toBe(found.obvious.value);
      }
      const hurried = await expand(Market.from(spec), { extra, objective, limits, timeLimit: 1e-9 });
      expect(hurried.bound).toBeLessThanOrEqual(least);
      expect(hurried.value).toBe(valueOf(hurried.added));
    }
  },
);

test('chances are those over all orders, and repeat with the seed', async () => {
  const market = Market.from({
    students: { a: ['x', 'y'], b: ['x', 'y'], c: ['x'] },
    schools: { x: {}, y: {} },
  });
  const found = await chances(market, { draws: 6000, seed: 1 });
  expect(found.of('a').x).toBeCloseTo(1 / 3, 1);
  expect(found.of('a').y).toBeCloseTo(1 / 2, 1);
  expect(found.unplaced[2]).toBeCloseTo(2 / 3, 1);
  expect(found.cutoffs[0]).toMatchObject({ oversubscribed: 1, strictest: { priority: 1, admitted: 1 / 3 } });
  expect((await chances(market, { draws: 6000, seed: 1 })).byEntry).toEqual(found.byEntry);
  expect((await chances(market, { draws: 6000, seed: 2 })).byEntry).not.toEqual(found.byEntry);
});

test('offers are the most that keep to the risk', () => {
  const tail = (seats, offers, rate) => {
    let accepted = [1];
    for (let i = 0; i < offers; i++)
      accepted = [...accepted, 0].map((own, k) => own * rate + (accepted[k - 1] ?? 0) * (1 - rate));
    return accepted.slice(seats + 1).reduce((a, b) => a + b, 0);
  };
  for (const seats of [0, 1, 7, 60])
    for (const rate of [0, 0.13, 0.6])
      for (const risk of [0.01, 0.3]) {
        const offers = offersFor(seats, rate, risk);
        expect(tail(seats, offers, rate)).toBeLessThanOrEqual(risk);
        expect(tail(seats, offers + 1, rate)).toBeGreaterThan(risk);
        expect(overflowChance(seats, offers + 1, rate)).toBeCloseTo(tail(seats, offers + 1, rate), 9);
      }
  expect(offersFor(20_000, 0.2, 0.5)).toBe(25_000);
});

test('bad figures and an aborted signal stop each call', async () => {
  const [market, signal] = [Market.from(crowded(0)), AbortSignal.abort(new Error('stopped'))];
  await expect(chances(market, { draws: 0 })).rejects.toThrow(/`draws`/);
  await expect(expand(market, { extra: -1 })).rejects.toThrow(/`extra`/);
  await expect(overbook(market, { declineRate: 1, risk: 0.1 })).rejects.toThrow(/`declineRate`/);
  for (const call of [
    chances(market, { signal }),
    expand(market, { extra: 1, signal }),
    overbook(market, { declineRate: 0.1, risk: 0.1, signal }),
  ])
    await expect(call).rejects.toThrow('stopped');
});
