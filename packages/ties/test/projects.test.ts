import { Market } from '@smcut/lattice';
import { dice, range } from '@smcut/testkit';
import { expect, test } from 'vitest';
import { bestAllocation, fewestUnplaced, mostPlaced } from '../src/index.js';

/** Six students and four projects, with ties on both sides. A rank is 1 + the number who are strictly ahead. */
function caseOf(seed, { hasSupervisors, hasMinimums }) {
  const die = dice(seed);
  const tiedList = (ids, levels) => Object.values(Object.groupBy(ids, () => die.below(levels)));
  const [students, projects] = [range(6).map((i) => `s${i}`), range(4).map((i) => `p${i}`)];
  const levels = 1 + (seed % 4);
  const spec = {
    students: students.map((id) => ({
      id,
      preferences: tiedList(
        projects.filter(() => die.below(4) > 0),
        5,
      ),
    })),
    schools: projects.map((id, i) => ({
      id,
      capacity: 1 + die.below(3),
      ...(hasSupervisors && i > 0 ? { supervisor: `l${i % 2}` } : { priorities: tiedList(students, levels) }),
    })),
    ...(hasSupervisors && {
      supervisors: ['l0', 'l1'].map((id) => ({
        id,
        capacity: die.below(4),
        priorities: tiedList(students, levels),
      })),
    }),
  };
  return {
    spec,
    minimums: hasMinimums ? projects.map(() => die.below(4)) : undefined,
    costs: students.map(() => projects.map(() => die.below(9) - 4)),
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
