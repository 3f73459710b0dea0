import { readMatching, withLottery, writeCsv } from '@smcut/io';
import { summaryOf } from '@smcut/report';
import { dice, range } from '@smcut/testkit';
import { describe, expect, test } from 'vitest';
import {
  chances,
  changedSince,
  check,
  compare,
  compile,
  diff,
  documentOf,
  expand,
  explain,
  explainAll,
  fill,
  generate,
  lattice,
  overbook,
  policySchema,
  readPolicy,
  reassign,
  siblings,
  solve,
  solveModule,
  starterPolicy,
  summarize,
  tablesOf,
  twoStage,
  validate,
  verify,
  withPolicyRules,
} from '../src/index.js';
import { problemOf } from './cases.js';

/** A small town with ties, families, zones and places. */
function town(seed, size = 24) {
  const die = dice(seed);
  const names = ['x', 'y', 'z', 'w'];
  const place = () => ({
    latitude: 59 + die.between(0, 999) / 1e4,
    longitude: 18 + die.between(0, 999) / 1e4,
    zone: die.pick(['N', 'S']),
  });
  return {
    students: range(size).map((a) => {
      const list = die.shuffled(names).slice(0, die.between(1, 4));
      return {
        id: `a${a}`,
        name: `Name ${a}`,
        preferences: seed % 3 === 0 && list.length > 2 ? [list.slice(0, 2), ...list.slice(2)] : list,
        tier: die.between(1, 2),
        consent: a % 5 > 0,
        attributes: { ...place(), aid: die.pick(['yes', 'no']), now: a < 3 ? names[a] : '' },
      };
    }),
    schools: [...names, 'spare'].map((id) => ({
      id,
      capacity: id === 'spare' ? 2 : size / 6,
      attributes: place(),
    })),
    siblings: range(5).map((family) => [`a${2 * family + 4}`, `a${2 * family + 5}`]),
  };
}

const reserves = [{ name: 'Aid', if: 'student.aid', seats: '50%' }];
const office = {
  priority: [{ name: 'Lives in the zone', if: 'student.zone = school.zone' }],
  guarantee: 'student.now',
  fallback: { lowest: 'distance' },
};
const rules = [
  {},
  { reserves },
  { reserves, reserveRule: 'over-and-above' },
  office,
  { ...office, reserves, eligible: [{ at: 'school.id = "x"', if: 'distance < 6' }] },
];
const ways = [
  {},
  { objectives: ['school-optimal'] },
  { improve: true },
  { objectives: ['most-placed'] },
  { siblingPriority: true },
  { waivers: 'consenting' },
  { waivers: 'all', objectives: ['egalitarian'], noneWorse: true },
];

/** As a later command has it: only the table, and the problem as it was read. */
async function reread(result, problem, format) {
  const bytes =
    format === 'csv'
      ? await writeCsv(tablesOf(result, problem)[0])
      : new TextEncoder().encode(JSON.stringify(result));
  const round = await readMatching({ name: `result.${format}`, bytes }, problem);
  const { reserveRule } = round.madeWith ?? {};
  return { round, problem: withPolicyRules(withLottery(problem, round.lottery), { reserveRule }) };
}

describe.each(rules)('under the rules %j', (own) => {
  test.each(ways)(
    'rounds of declines after %j are accepted by verify, and their chains took place',
    async (way) => {
      for (const seed of range(9)) {
        const given = await problemOf(town(seed), { tieBreak: seed % 2 ? 'by-id' : 'multiple', seed });
        let result = await solve(given, { policy: { ...own, ...way } });
        if (result.unmetClaims?.length) continue;
        for (const step of range(3)) {
          const { problem, round } = await reread(result, given, (seed + step) % 2 ? 'csv' : 'json');
          const verdict = verify(problem, round.schools, { round });
          expect(verdict.blockingPairs, `seed ${seed}, step ${step}`).toEqual([]);
          expect(verdict.stable).toBe(true);
          const letters = await explainAll(problem, { given: round.schools, round });
          expect(letters.students.map(({ school }) => school)).toEqual(
            result.matching.map(({ school }) => school),
          );
          expect(JSON.stringify(letters.students.map(({ letter }) => letter))).not.toMatch(
            /undefined|NaN|null/,
          );

          const before = new Map(result.matching.map(({ student, school }) => [student, school]));
          const declines = dice(seed + step)
            .shuffled([...before.keys()])
            .slice(0, 3);
          result = fill(problem, round, { declines, waitlists: true });
          expect(result.changed).toBeUndefined();
          const after = new Map(result.matching.map(({ student, school }) => [student, school]));
          expect(result.offers.map(({ student }) => student)).toEqual(
            [...after.keys()].filter((id) => after.get(id) && after.get(id) !== before.get(id)),
          );
          for (const [id, school] of before)
            if (school && !declines.includes(id)) expect(after.get(id)).not.toBeNull();
          for (const { to, chain } of result.offers) {
            expect(chain.at(-1).school).toBe(to);
            chain.forEach(({ school, cause, student }, link) => {
              if (student) expect(before.get(student)).toBe(school);
              if (cause === 'declined') expect(declines).toContain(student);
              if (link > 0) expect([cause, after.get(student)]).toEqual(['moved', chain[link - 1].school]);
            });
          }
        }
      }
    },
  );
});

test.each([{}, { reserves }, office, { waivers: 'all' }, { objectives: ['egalitarian'] }])(
  'a run with a seed is the solve of that seed, under %j',
  async (policy) => {
    for (const seed of range(6)) {
      const plan = compile(await problemOf(town(seed)), policy);
      const { schools, matching, values } = await plan.run({ seed: 7 });
      const solved = await solve(await problemOf(town(seed), { tieBreak: 'single', seed: 7 }), { policy });
      expect(Array.from(schools, (school) => plan.problem.lists.schoolIds[school] ?? null)).toEqual(
        solved.matching.map(({ school }) => school),
      );
      expect([values, matching.size]).toEqual([
        solved.values,
        solved.matched - (solved.fallback?.length ?? 0),
      ]);
    }
  },
);

describe('every option against every command', async () => {
  const problem = {
    ...(await problemOf(
      { ...town(1), twoStage: { scenarios: [{ absentStudents: ['a1'] }] } },
      { tieBreak: 'single' },
    )),
  };
  const { schools } = await compile(problem).run();
  const commands = {
    solve: (options) => solve(problem, options),
    solveModule: (options) => solveModule(problem, { objective: () => 0 }, options),
    compare: (options) => compare(problem, options),
    siblings: (options) => siblings(problem, options),
    explain: (options) => explain(problem, { student: 'a1', ...options }),
    explainGiven: (options) => explainAll(problem, { given: schools, ...options }),
    verify: (options) => verify(problem, schools, options),
    fill: (options) => fill(problem, { schools }, options),
    lattice: (options) => lattice(problem, options),
    check: (options) => check(problem, { objective: () => 0 }, options),
    validate: (options) => validate(problem, options),
    twoStage: (options) => twoStage(problem, options),
    reassign: (options) => reassign(problem, schools, options),
    chances: (options) => chances(problem, { draws: 2, ...options }),
    diff: (options) => diff(problem, schools, {}, options),
    expand: (options) => expand(problem, { extra: 1, ...options }),
    overbook: (options) => overbook(problem, { declineRate: 0.2, risk: 0.2, draws: 1, ...options }),
  };
  const pair = [{ student: 'a3', school: 'spare' }];
  const choices = {
    siblingPriority: true,
    keepTiers: 1,
    waivers: 'all',
    noneWorse: true,
    objectives: ['school-optimal'],
    improve: true,
    forced: pair,
    forbidden: pair,
    maxRank: 9,
    maxSchoolRank: 99,
    rankCaps: [{ student: 'a1', rank: 9 }],
    allowUnstable: true,
    searchTies: true,
    stability: 'strong',
    noRepeats: true,
    fairOrder: true,
  };
  const whole = {
    ...choices,
    ...office,
    reserves,
    reserveRule: 'over-and-above',
    eligible: [{ if: 'true' }],
    lottery: { seed: 3 },
  };

  test('no key of a policy is missing here', () =>
    expect(Object.keys(policySchema.properties).sort()).toEqual(
      [...Object.keys(whole), '$schema', 'by'].sort(),
    ));

  test.each(Object.keys(commands))('%s uses each, refuses it or leaves it aside by name', async (name) => {
    for (const [key, value] of Object.entries(whole)) {
      for (const options of [{ policy: { [key]: value } }, ...(key in choices ? [{ [key]: value }] : [])]) {
        const outcome = await (async () => commands[name](options))().catch((error) => error);
        if (outcome instanceof Error)
          expect(outcome.message, key).toMatch(new RegExp(`\`${key}|rank caps|not stable`));
        else if (outcome.kind !== 'infeasible')
          expect(
            [...Object.keys(outcome.policy ?? {}), ...(options.policy ? (outcome.leftAside ?? []) : [])],
            key,
          ).toContain(key);
      }
    }
  });
});

test('what was refused by accident now works', async () => {
  const problem = await problemOf(town(2), { tieBreak: 'single' });
  const plain = await solve(problem, { siblingPriority: true });
  expect((await solve(problem, { siblingPriority: true, objectives: ['student-optimal'] })).matching).toEqual(
    plain.matching,
  );
  expect((await siblings(problem, { objectives: ['balanced'] })).values).toEqual(
    (await solve(problem, { objectives: ['siblings', 'balanced'] })).values.slice(1),
  );
  const ranks = (seats) => [...seats].reduce((sum, [id, school]) => sum + (school ? seats.rankOf(id) : 0), 0);
  const improved = await solveModule(problem, { objective: ranks }, { improve: true });
  expect([improved.matching, improved.module.value]).toEqual([
    (await solve(problem, { improve: true })).matching,
    improved.values[0],
  ]);
});

const two = {
  students: [
    {
      id: 'ida',
      name: 'Ida Berg',
      preferences: ['birch', 'elm'],
      attributes: { zone: 'N', latitude: 59.03, longitude: 18 },
    },
    { id: 'joe', preferences: ['birch'], attributes: { zone: 'N', latitude: 59.019, longitude: 18 } },
    {
      id: 'kim',
      preferences: [['birch', 'elm'], 'ash'],
      attributes: { zone: 'S', latitude: 59, longitude: 18 },
    },
  ],
  schools: ['birch', 'elm', 'ash'].map((id) => ({
    id,
    capacity: 1,
    attributes: { zone: 'N', latitude: 59, longitude: 18 },
  })),
};
const near = { priority: [office.priority[0], { lowest: 'distance' }] };

test("letters have the policy's words, the family's facts and their own numbers", async () => {
  const { students } = await explainAll(await problemOf(two), { policy: near });
  expect(students[0].letter[1]).toContain(
    'met “Lives in the zone”. You live 3.3 km away, and the last admitted 2.1 km.',
  );
  expect(students[2].letter[0]).toBe('You have a seat at ash, your 2nd choice.');
  expect(students[2].letter[1]).toContain('“Lives in the zone”, which you do not meet (your “zone” is “S”)');
  const barred = await explain(await problemOf(two), {
    student: 'kim',
    policy: { eligible: office.priority },
  });
  expect(barred.choices[0]).toMatchObject({ status: 'not-eligible', fails: { rule: 'Lives in the zone' } });
});

test('validate counts each rule, and a name stands beside its id', async () => {
  const problem = await problemOf(two);
  expect(validate(problem, { policy: near }).ruleCounts).toMatchObject([
    { rule: 'Lives in the zone', holds: 3, of: 6 },
    { holds: 6 },
  ]);
  const [sheet] = tablesOf(await solve(problem), problem);
  expect([sheet.columns.at(-1), [...sheet.rows][0].at(-1)]).toEqual(['name', 'Ida Berg']);
});

test('a decline is taken back without withdrawing an offer', async () => {
  const wanting = ['a', 'b', 'c', 'd'].map((id, tier) => ({
    id,
    preferences: ['x'],
    tier: id === 'b' ? 9 : tier,
  }));
  const problem = await problemOf({ students: wanting, schools: [{ id: 'x', capacity: 1 }] });
  const next = async (result, options) =>
    fill(problem, (await reread(result, problem, 'csv')).round, { ...options, waitlists: true });
  const start = { schools: Int32Array.of(-1, 0, -1, -1) };
  const gone = fill(problem, start, { declines: ['b'] });
  const back = await next(gone, { reinstate: ['b'] });
  expect(back).toMatchObject({
    offers: [],
    reinstatements: [{ gaveUp: 'x', school: null, waiting: true }],
    schools: [{ admitted: ['a'], waiting: ['b', 'c', 'd'] }],
  });
  expect((await next(back, { declines: ['a'] })).offers).toMatchObject([{ student: 'b', to: 'x' }]);
  expect(
    (await next(gone, { reinstate: ['b'], capacities: [{ school: 'x', capacity: 2 }] })).reinstatements,
  ).toMatchObject([{ school: 'x', waiting: false }]);
  await expect(next(gone, { reinstate: ['c'] })).rejects.toThrow(/has not declined/);
});

test('a newer export tells whose tier or list it changes', async () => {
  const spec = town(1);
  const problem = await problemOf(spec, { tieBreak: 'by-id' });
  const students = spec.students
    .map((a) =>
      a.id === 'a4'
        ? { ...a, tier: 3 }
        : a.id === 'a7'
          ? { ...a, preferences: [...a.preferences, 'spare'] }
          : a,
    )
    .reverse();
  const newer = await problemOf({ ...spec, students });
  for (const format of ['csv', 'json'])
    expect(changedSince(newer, (await reread(await solve(problem), newer, format)).round)).toEqual([
      'a7',
      'a4',
    ]);
});

test('a policy too long for one cell is read back whole', async () => {
  const problem = await problemOf(two);
  const policy = {
    priority: range(40).map((rule) => ({
      name: `${rule} ${'"long" '.repeat(60)}`,
      if: 'student.zone = "N"',
    })),
  };
  expect((await reread(await solve(problem, { policy }), problem, 'csv')).round.policy).toEqual(policy);
});

test('a starter policy changes nothing as written, and works with its rules in use', async () => {
  const problem = await problemOf(town(1));
  const text = starterPolicy(problem, { waivers: 'all', lottery: { seed: 4 } });
  const read = async (own) =>
    (await readPolicy({ name: 'policy.yaml', bytes: new TextEncoder().encode(own) })).policy;
  expect(await read(text)).toEqual({ waivers: 'all', lottery: { seed: 4 } });
  const whole = await read(text.replace(/^# /gm, ''));
  expect(compile(problem, { ...whole, eligible: [] }).policy).toMatchObject({
    guarantee: 'student.now',
    fallback: { lowest: 'distance' },
  });
});

test('a fault in a policy file is told with its line', async () => {
  const file = (text) => readPolicy({ name: 'p.yaml', bytes: new TextEncoder().encode(text) });
  await expect(file('improve: yes\nobjectivs: [egalitarian]\n')).rejects.toThrow(
    /p\.yaml, line 2: .*"objectives"/,
  );
  const { policy, placing } = await file(
    'priority:\n  - lowest: distance\n  - name: Zone\n    if: student.zoen = "N"\n',
  );
  const problem = await problemOf(two);
  expect(() => placing(() => compile(problem, policy))).toThrow(/p\.yaml, line 4: .*student\.zone/);
});

test('two policies are told apart by group, and from luck', async () => {
  const problem = await problemOf(town(1, 120), { tieBreak: 'single' });
  const result = await diff(
    problem,
    {},
    { priority: [{ if: 'student.aid' }] },
    { byGroup: 'Aid', draws: 40 },
  );
  const effect = (group) => result.overDraws.effects.find((each) => each.group === group).net;
  expect([effect('yes').mean > 0, effect('yes').luck, effect('no').mean < 0]).toEqual([true, false, true]);
  expect(result.changed.filter(({ direction }) => direction === 'better')).toHaveLength(result.better);
  expect((await diff(problem, {}, {}, { draws: 5 })).overDraws.effects[0].net).toEqual({
    mean: 0,
    interval: [0, 0],
    luck: true,
  });
  const byName = await diff(problem, {}, { waivers: 'all' }, { byGroup: 'name' });
  expect(JSON.stringify(summaryOf(documentOf(byName, { problem, names: false })))).not.toMatch(
    /Name \d|"a\d/,
  );
});

test('the chances of another list are those of the market that has it', async () => {
  const spec = town(1);
  const list = ['spare', 'x'];
  const changed = {
    ...spec,
    students: spec.students.map((a) => (a.id === 'a9' ? { ...a, preferences: list } : a)),
  };
  const options = { student: 'a9', draws: 50, policy: office };
  for (const order of [list, list.toReversed()]) {
    changed.students[9].preferences = order;
    expect((await chances(await problemOf(spec), { ...options, list: order })).chances).toEqual(
      (await chances(await problemOf(changed), options)).chances,
    );
  }
  const strict = await chances(await generate('opposed'));
  expect([strict.luck, summarize(strict).headline]).toEqual([false, expect.stringContaining('no luck')]);
});
