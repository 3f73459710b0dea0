import { localSolver } from '@smcut/exact';
import { Market, Matching } from '@smcut/lattice';
import { dice, range } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { bestAllocation, blockingPairsOf, fewestUnplaced, mostPlaced, stableUnder } from '../src/index.js';

/** Six students and four projects, with ties on both sides. A rank is 1 + the number who are strictly ahead. */
function caseOf(seed, { hasSupervisors, hasMinimums }) {
  const die = dice(seed);
  const tiedList = (ids, levels) => {
    const drawn = ids.map(() => die.between(1, levels));
    return range(levels)
      .map((level) => ids.filter((_, i) => drawn[i] === level + 1))
      .filter((tie) => tie.length > 0);
  };
  const [students, projects] = [range(6).map((i) => `s${i}`), range(4).map((i) => `p${i}`)];
  const levels = 1 + (seed % 4);
  const spec = {
    students: students.map((id) => ({
      id,
      preferences: tiedList(
        projects.filter(() => die.between(0, 3) > 0),
        5,
      ),
    })),
    schools: projects.map((id, i) => ({
      id,
      capacity: 1 + die.between(0, 2),
      ...(hasSupervisors && i > 0 ? { supervisor: `l${i % 2}` } : { priorities: tiedList(students, levels) }),
    })),
    ...(hasSupervisors && {
      supervisors: ['l0', 'l1'].map((id) => ({
        id,
        capacity: die.between(0, 3),
        priorities: tiedList(students, levels),
      })),
    }),
  };
  return {
    spec,
    minimums: hasMinimums ? projects.map(() => die.between(0, 3)) : undefined,
    costs: students.map(() => projects.map(() => die.between(0, 8) - 4)),
  };
}

function rankIn(list, id) {
  const at = list.findIndex((tie) => tie.includes(id));
  return 1 + (at < 0 ? list : list.slice(0, at)).flat().length;
}

/** From the definitions. A matching is a project's index, or -1, for each student. */
function matchingsOf({ spec: { students, schools, supervisors = [] }, minimums }, allowUnstable) {
  const options = students.map(({ preferences }) =>
    range(4).filter((b) => preferences.flat().includes(`p${b}`)),
  );
  const bossOf = (b) => supervisors.find(({ id }) => id === schools[b]?.supervisor);
  const priority = (a, b) => rankIn((bossOf(b) ?? schools[b]).priorities, `s${a}`);
  const rank = (a, b) => rankIn(students[a].preferences, `p${b}`);
  return options
    .reduce((all, own) => all.flatMap((x) => [-1, ...own].map((b) => [...x, b])), [[]])
    .filter((x) => {
      const at = (b) => range(6).filter((a) => x[a] === b);
      const under = (boss) => range(6).filter((a) => bossOf(x[a]) === boss);
      const isShort = (b) => at(b).length < (minimums?.[b] ?? 0);
      if (range(4).some((b) => at(b).length > schools[b].capacity || (at(b).length > 0 && isShort(b))))
        return false;
      if (supervisors.some((boss) => under(boss).length > boss.capacity)) return false;
      const wouldTake = (a, b, boss = bossOf(b)) => {
        const beats = (others) => others.some((other) => priority(a, b) < priority(other, b));
        if (at(b).length >= schools[b].capacity) return beats(at(b));
        return !boss || under(boss).length < boss.capacity || bossOf(x[a]) === boss || beats(under(boss));
      };
      return (
        allowUnstable ||
        !options.some((own, a) =>
          own.some((b) => rank(a, b) < rank(a, x[a]) && !isShort(b) && wouldTake(a, b)),
        )
      );
    });
}

const least = (rows) =>
  rows.reduce((best, row) => ((row.map((value, i) => value - best[i]).find(Boolean) ?? 0) < 0 ? row : best));
const kinds = [false, true].flatMap((hasSupervisors) =>
  [false, true].flatMap((hasMinimums) =>
    [false, true].map((allowUnstable) => ({ hasSupervisors, hasMinimums, allowUnstable })),
  ),
);

test.each(kinds)('the best allocation is found and proven: %j', { timeout: 120_000 }, async (kind) => {
  for (const seed of range(24)) {
    const given = caseOf(seed, kind);
    const market = Market.from(given.spec);
    const costOf = (x) => [...x].reduce((sum, b, a) => sum + (given.costs[a][b] ?? 0), 0);
    const cost = {
      name: 'cost',
      evaluate: ({ schools }) => costOf(schools),
      // Every third goal is a black box.
      ...(seed % 3 > 0 && {
        pairCost:
          ({ preferences }) =>
          (a, entry) =>
            given.costs[a][preferences.items[entry]],
      }),
    };
    const inOrder = (pair) => (seed % 2 ? pair : pair.toReversed());
    const all = matchingsOf(given, kind.allowUnstable);
    const found = await bestAllocation(market, {
      objectives: inOrder([fewestUnplaced, cost]),
      minimums: given.minimums,
      allowUnstable: kind.allowUnstable,
    });
    expect(found, `seed ${seed}`).toMatchObject({
      optimal: true,
      values: least(all.map((x) => inOrder([x.filter((b) => b < 0).length, costOf(x)]))),
    });
    expect(all.map(String)).toContain(String(found.matching.schools));
  }
});

test('with supervisors, nobody is made worse off and no better matching is left', async () => {
  for (const seed of range(30)) {
    const given = caseOf(seed, { hasSupervisors: true });
    const market = Market.from(given.spec);
    const ranksOf = (x) => [...x].map((b, a) => rankIn(given.spec.students[a].preferences, `p${b}`));
    const { matching: start } = await mostPlaced(market, { timeLimit: 0 });
    const ranks = ranksOf((await bestAllocation(market, { start, noneWorse: true })).matching.schools);
    const isNoWorse = (own, others) => own.every((rank, a) => rank <= others[a]);
    expect(isNoWorse(ranks, ranksOf(start.schools))).toBe(true);
    expect(
      matchingsOf(given)
        .map(ranksOf)
        .filter((own) => isNoWorse(own, ranks) && !isNoWorse(ranks, own)),
    ).toEqual([]);
  }
});

/** From the definitions of Irving, and of Olaosebikan and Manlove. */
function blocksUnder(notion, { spec: { students, schools, supervisors = [] } }, x) {
  const bossOf = (b) => supervisors.find(({ id }) => id === schools[b]?.supervisor);
  return range(6).flatMap((a) =>
    range(4)
      .filter((b) => {
        const [boss, list] = [bossOf(b), students[a].preferences];
        if (b === x[a] || !list.flat().includes(`p${b}`) || rankIn(list, `p${b}`) > rankIn(list, `p${x[a]}`))
          return false;
        const mustGain = notion === 'strong' && rankIn(list, `p${b}`) === rankIn(list, `p${x[a]}`);
        const priority = (other) => rankIn((boss ?? schools[b]).priorities, `s${other}`);
        const beats = (others) => others.some((other) => priority(a) + Number(mustGain) <= priority(other));
        const [here, under] = [
          range(6).filter((other) => x[other] === b),
          range(6).filter((other) => boss && bossOf(x[other]) === boss),
        ];
        if (here.length >= schools[b].capacity) return beats(here);
        if (under.includes(a)) return !mustGain;
        return !boss || under.length < boss.capacity || beats(under);
      })
      .map((b) => ({ student: `s${a}`, school: `p${b}` })),
  );
}

test.each(
  ['strong', 'super'].flatMap((notion) => [
    [notion, false],
    [notion, true],
  ]),
)('%s stability is found exactly where it exists, with supervisors: %s', async (notion, hasSupervisors) => {
  const [solver, outcomes] = [localSolver(), new Set()];
  const sorted = (pairs) => pairs.map((pair) => JSON.stringify(pair)).sort();
  for (const seed of range(hasSupervisors ? 60 : 120)) {
    const given = caseOf(seed, { hasSupervisors });
    const market = Market.from(given.spec);
    const weak = matchingsOf(given);
    for (const x of weak.slice(0, 5)) {
      const matching = Matching.from(
        market,
        x.map((b, a) => [a, b < 0 ? null : b]),
      );
      expect(sorted(blockingPairsOf(matching, notion))).toEqual(sorted(blocksUnder(notion, given, x)));
    }
    const all = weak.filter((x) => blocksUnder(notion, given, x).length === 0).map(String);
    const found = await stableUnder(market, notion, { solver });
    expect(found ? all.includes(String(found.schools)) : all.length === 0, `seed ${seed}`).toBe(true);
    outcomes.add(found === null);
  }
  expect(outcomes.size).toBe(2);
});

test('among equally good allocations the lottery decides, and not the order of the rows', async () => {
  const spec = {
    students: range(9).map((a) => ({ id: `s${a}`, preferences: ['x', 'y'] })),
    schools: [
      { id: 'x', capacity: 2 },
      { id: 'y', capacity: 4 },
    ],
  };
  const firsts = range(9).fill(0);
  for (const seed of range(270)) {
    const { matching } = await bestAllocation(Market.from(spec, { seed }), { allowUnstable: true });
    matching.schools.forEach((school, student) => (firsts[student] += Number(school === 0)));
  }
  expect(Math.min(...firsts)).toBeGreaterThan(40);
});

test('minimums may be a Map, and a plain object is no market', async () => {
  const spec = { students: { ana: ['x'] }, schools: { x: ['ana'] } };
  const { matching } = await bestAllocation(Market.from(spec), { minimums: new Map([['x', 2]]) });
  expect(matching.size).toBe(0);
  for (const call of [bestAllocation(spec), mostPlaced(spec), stableUnder(spec, 'super')])
    await expect(call).rejects.toThrow('Market.from');
});
