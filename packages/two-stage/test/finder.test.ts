import { Market, RotationFinder } from '@smcut/lattice';
import { dice, range, richMarket } from '@smcut/testkit';
import { expect, test, vi } from 'vitest';
import { finderFor, kernelFinder } from '../src/fast/finder.js';

/** The first matching, and each rotation with all that it requires, in a form that their numbering leaves alone. */
function latticeOf(finder, { capacities, absent }) {
  const { count, firstEntries, moveStart, moveStudent, moveFrom, moveTo } = finder.find(capacities, absent);
  const { start, items } = finder.requirements(count);
  const names = range(count).map((r) =>
    range(moveStart[r + 1] - moveStart[r])
      .map((i) => [moveStudent, moveFrom, moveTo].map((moves) => moves[moveStart[r] + i]).join())
      .sort()
      .join(' '),
  );
  const earlier = [];
  for (const r of range(count))
    earlier.push(
      new Set([...items.subarray(start[r], start[r + 1])].flatMap((q) => [names[q], ...earlier[q]])),
    );
  return {
    first: [...firstEntries],
    rotations: Object.fromEntries(names.map((name, r) => [name, [...earlier[r]].sort()])),
  };
}

function completeMarket(die, students, schools, seats) {
  const ids = (letter, count) => range(count).map((i) => `${letter}${i}`);
  return {
    students: ids('a', students).map((id) => ({ id, preferences: die.shuffled(ids('b', schools)) })),
    schools: ids('b', schools).map((id) => ({
      id,
      capacity: seats,
      priorities: die.shuffled(ids('a', students)).slice(die.between(0, 2)),
    })),
  };
}

test('the kernel finds the lattice that the plain form does', () => {
  let rotations = 0;
  for (const seed of range(150)) {
    const die = dice(seed);
    const market = Market.from(
      [richMarket(seed), completeMarket(die, 40, 40, 1), completeMarket(die, 70, 14, 5)][seed % 3],
    );
    const [kernel, plain] = [kernelFinder(market), new RotationFinder(market)];
    for (const round of range(8)) {
      const some = (count) => range(count).filter(() => die.between(1, 40) < round);
      const capacities = round % 4 === 3 ? [{ school: 0, capacity: die.pick([2, 2 ** 40]) }] : [];
      const scenario = market.subMarket({
        absentStudents: some(market.studentCount),
        absentSchools: some(market.schoolCount),
        capacities,
      });
      const expected = latticeOf(plain, scenario);
      expect(latticeOf(kernel, scenario), `seed ${seed}`).toEqual(expected);
      rotations += Object.keys(expected.rotations).length;
    }
  }
  expect(rotations).toBeGreaterThan(2000);
});

test('where WebAssembly is forbidden, the plain form serves', () => {
  const market = Market.from(richMarket(1));
  expect(finderFor(market, 1e6)).not.toBeInstanceOf(RotationFinder);
  vi.stubGlobal('WebAssembly', undefined);
  const finder = finderFor(market, 1e6);
  vi.unstubAllGlobals();
  expect(finder).toBeInstanceOf(RotationFinder);
});
