import { fill, marketFrom, waitlistsOf } from '@smcut/admissions';
import { balanced, minimizeExactly } from '@smcut/exact';
import { Market, studentOptimalMatching, Sublattice } from '@smcut/lattice';
import { chances, expand } from '@smcut/planning';
import {
  checkRepresentability,
  egalitarian,
  ensure,
  minimize,
  pairWeights,
  rankAtLeast,
  rosterCost,
} from '@smcut/representability';
import { keepTogether, siblingPriority } from '@smcut/siblings';
import { range, richMarket } from '@smcut/testkit';
import { improve, mostPlaced } from '@smcut/ties';
import { planFirstStage, reassign } from '@smcut/two-stage';
import { waive } from '@smcut/waivers';
import { expect, test } from 'vitest';

/** Each package is given ids that are numbers, and again the same as text. The ids run against the indices. */
async function answers(seed, idOf) {
  const { students, schools } = richMarket(seed);
  const number = (side, id) => idOf(side.length - side.findIndex((each) => each.id === id));
  const spec = {
    students: students.map(({ id, preferences }) => ({
      id: number(students, id),
      preferences: preferences.map((school) => number(schools, school)),
    })),
    schools: schools.map(({ id, capacity, priorities }) => ({
      id: number(schools, id),
      capacity,
      priorities: priorities.map((student) => number(students, student)),
    })),
  };
  const market = Market.from(spec);
  const first = studentOptimalMatching(market);
  const [one, two] = [idOf(1), idOf(2)];
  const ruled = studentOptimalMatching(
    marketFrom({
      ...spec,
      schools: spec.schools.map((school) => ({ ...school, reserves: [{ group: 'g', seats: 0 }] })),
    }),
  );
  return JSON.stringify([
    first.schoolOf(one),
    first.studentsAt(one),
    Sublattice.of(market).stablePairs(),
    minimize(market, [egalitarian(), rosterCost((roster) => roster.length)], {
      forbidden: [],
      constraints: [ensure(rankAtLeast(one, 1))],
    }).matching,
    pairWeights(market, egalitarian()),
    checkRepresentability(market, { objective: (x) => -x.rankOf(one) * x.rankOf(two) }).verdict,
    (await minimizeExactly(market, balanced())).matching,
    (await keepTogether(market, [[one, two]], { activities: schools.map((_, b) => 'pq'[b % 2]) })).families,
    siblingPriority(market, [[one, two]]).matching,
    improve(first).gained,
    (await mostPlaced(market)).values,
    (
      await planFirstStage({ market }, [
        { absentStudents: [one] },
        { absentStudents: [two], capacities: [{ school: one, capacity: 0 }] },
      ])
    ).value,
    reassign({ market }, first, { absentStudents: [one] }).changes,
    fill(ruled, { declines: [one] }).offers,
    waitlistsOf(ruled),
    waive(market, { consenting: [one, two] }).top,
    (await chances(market, { draws: 2 })).of(one),
    (await expand(market, { extra: 1 })).value,
  ]);
}

test('where ids are numbers, every package reads a number as an id', async () => {
  for (const seed of range(12)) expect(await answers(seed, (id) => id)).toBe(await answers(seed, String));
});
