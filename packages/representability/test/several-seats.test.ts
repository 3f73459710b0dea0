import { Market, Sublattice } from '@smcut/lattice';
import { dice, range, severalSeatsMarket } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { constrain, egalitarian, InfeasibleError, minimize, rosterCost, weighted } from '../src/index.js';

test('with several seats, sums, rosters and forced and forbidden pairs are minimum cuts', () => {
  for (const seed of range(120)) {
    const [spec, die] = [severalSeatsMarket(seed), dice(seed)];
    const lattice = Sublattice.of(Market.from(spec));
    const all = [...lattice];
    const costs = spec.students.flatMap(({ id: student }) =>
      spec.schools.map(({ id: school }) => ({ student, school, cost: die.between(-9, 9) })),
    );
    const holds = (matching, { student, school }) => matching.schoolsOf(student).includes(school);
    const costOf = (matching) =>
      costs.reduce((sum, pair) => sum + (holds(matching, pair) ? pair.cost : 0), 0);
    const roster = rosterCost(
      (students, school) =>
        (students.join('').length * 7 + Number(students[0]?.[1] ?? 0) * Number(school[1])) % 5,
    );
    for (const [term, valueOf] of [
      [weighted(costs), costOf],
      [roster, roster.evaluate],
      [egalitarian(), egalitarian().evaluate],
    ])
      expect(minimize(lattice, term).values, `seed ${seed}`).toEqual([Math.min(...all.map(valueOf))]);

    const part = constrain(lattice, {
      forbidden: lattice
        .stablePairs()
        .filter((pair) => !holds(all.at(-1), pair))
        .slice(0, seed % 2),
    });
    for (const pair of costs) {
      for (const [rule, wanted] of [
        ['forced', true],
        ['forbidden', false],
      ]) {
        const left = [...part]
          .filter((matching) => holds(matching, pair) === wanted)
          .map((matching) => String(matching.schools));
        const find = () =>
          [...constrain(part, { [rule]: [pair] })].map((matching) => String(matching.schools));
        if (left.length === 0) expect(find).toThrow(InfeasibleError);
        else expect(find().sort()).toEqual(left.sort());
      }
    }
  }
});
